"""The public functions. A keyword left at None takes the library's default."""

import warnings
from collections import Counter
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Values, split_complex, time_keywords, time_text
from ._results import (
    Certificate,
    Definiteness,
    Extreme,
    Floats,
    Modes,
    NotConvergedError,
    PointType,
    Progress,
    Run,
    Solution,
    Spectrum,
)

Time: TypeAlias = float | str | date | timedelta | np.datetime64 | np.timedelta64


class Shaped(Protocol):
    """A tensor of pyttb, or a sparse matrix of SciPy."""

    @property
    def shape(self) -> tuple[int, ...]: ...


Tensor: TypeAlias = ArrayLike | Shaped
Callback: TypeAlias = Callable[[Progress], object]


def solve(
    tensor: Tensor,
    *,
    order: int | None = None,
    dimension: int | None = None,
    missing: float | None = None,
    fill: Literal["linear"] | None = None,
    kind: Literal["z", "h"] | None = None,
    b_tensor: Tensor | None = None,
    target: Literal["min", "max"] | None = None,
    method: Literal["acsa", "lbfgs", "power", "han", "auto"] | None = None,
    eta: float | None = None,
    beta: float | None = None,
    alpha_max: float | None = None,
    starts: int | None = None,
    seed: int | None = None,
    init: Literal["random", "guided"] | None = None,
    stop: Literal["residual", "paper"] | None = None,
    tol: float | None = None,
    max_iter: int | None = None,
    prove: Literal["auto", "always", "never"] | None = None,
    dense: bool | None = None,
    initial: ArrayLike | None = None,
    threads: int | None = None,
    shard: str | None = None,
    classify: Literal["auto", "always", "never"] | None = None,
    certificate: bool | None = None,
    trace: bool | None = None,
    callback: Callback | None = None,
) -> Solution:
    """Find the smallest or largest eigenvalue of H x^(m-1) = λ B x^(m-1) from many starts.

    Keywords are the flags of `acsa solve`, whose `--help` gives their ranges and defaults.

    Args:
        tensor: A generating vector, or a dense symmetric tensor of two or more axes.
        order: m. A generating vector needs it.
        dimension: n. The default is the largest that the vector's length allows.
        missing: A number that marks a missing value, as NaN, None and a mask always do.
        fill: Interpolate a vector's missing values. Without it they are an error.
        kind: Z- or H-eigenvalues.
        b_tensor: A dense positive definite B, in place of `kind`.
        target: The smallest eigenvalue or the largest.
        method: The local search. "auto" picks one, and stops as soon as its answer is proved.
        eta: The sufficient decrease in the line search of method "acsa".
        beta: The factor that shortens a rejected step length.
        alpha_max: The longest step length that the line search tries.
        starts: The number of starting points.
        seed: Fixes the random starting points.
        init: Starts at random, or guided by the spectrum of the vector.
        stop: Stop on the residual, or on the paper's change in λ.
        tol: The relative residual that counts as converged.
        max_iter: The most iterations that a start may take.
        prove: When to bound the extreme eigenvalue. "auto" does where that costs little.
        dense: Write the tensor out in full and ignore its Hankel structure.
        initial: The point of start 0, which is the only start unless `starts` is given.
        threads: The default is all cores. Results do not depend on it.
        shard: "I/N" runs one share of the starts.
        classify: When to find the eigenpair's `type`. "auto" does where that is quick.
        certificate: Find a sum of squares that proves the answer. It needs an even order.
        trace: Record every iteration of every start.
        callback: Gets a `Progress` about every 50 ms and at the end. Returning True stops the run.

    Raises:
        ValueError, TypeError: An argument is bad, or the problem is too large.
        NotConvergedError: No start converged.
    """
    fields = _native.solve(_prepared(locals()))
    best, overshoot = fields.pop("best"), fields.pop("overshoot")
    better_value = fields.pop("better_value")
    fields["extreme"] = fields["extreme"] and Extreme(**fields["extreme"])
    if best is None:
        run = Run(**fields)
        raise NotConvergedError(_why_unconverged(run), run)
    solution = Solution(**fields, **_with_certificate(best))
    if overshoot is not None:
        warnings.warn(
            f"an unconverged start reached {overshoot:.6g}, beyond the eigenvalue "
            f"{solution.eigenvalue:.6g}; {_advice(solution)}",
            RuntimeWarning,
            stacklevel=2,
        )
    elif better_value is not None:
        advice = "" if solution.method == "auto" else '; use method="auto"'
        warnings.warn(
            f"the bounds show a value of {better_value:.6g}, beyond the eigenvalue "
            f"{solution.eigenvalue:.6g}{advice}",
            RuntimeWarning,
            stacklevel=2,
        )
    return solution


def check(
    tensor: Tensor,
    *,
    order: int | None = None,
    dimension: int | None = None,
    missing: float | None = None,
    fill: Literal["linear"] | None = None,
    method: Literal["acsa", "lbfgs", "power", "han", "auto"] | None = None,
    eta: float | None = None,
    beta: float | None = None,
    alpha_max: float | None = None,
    starts: int | None = None,
    seed: int | None = None,
    init: Literal["random", "guided"] | None = None,
    stop: Literal["residual", "paper"] | None = None,
    tol: float | None = None,
    max_iter: int | None = None,
    dense: bool | None = None,
    initial: ArrayLike | None = None,
    threads: int | None = None,
    certificate: bool | None = None,
    callback: Callback | None = None,
) -> Definiteness:
    """Decide whether H x^m ≥ 0 for all x, as far as it can be proved.

    The keywords are those of `solve`. They control the search for a negative value, which is
    short by default.

    Raises:
        StoppedError: The callback returned True.
    """
    return Definiteness(**_with_certificate(_native.check(_prepared(locals()))))


def spectrum(
    tensor: Tensor,
    *,
    order: int | None = None,
    dimension: int | None = None,
    missing: float | None = None,
    fill: Literal["linear"] | None = None,
    kind: Literal["z", "h"] | None = None,
    b_tensor: Tensor | None = None,
    complex: bool | None = None,
    count: int | None = None,
    threads: int | None = None,
    callback: Callback | None = None,
) -> Spectrum:
    """Find all real eigenpairs of a small tensor, or the Z-eigenpairs of one of low rank.

    `complex=True` lists the complex eigenpairs too. At m = 2 and any n, `count` finds only that
    many eigenpairs, those of largest magnitude. The other keywords are those of `solve`.

    Raises:
        ValueError: The tensor has too many complex eigenpairs to follow.
        StoppedError: The callback returned True.
    """
    return Spectrum(**_native.spectrum(_prepared(locals())))


def modes(
    series: ArrayLike,
    *,
    time: ArrayLike | None = None,
    dt: float | None = None,
    start: Time | None = None,
    end: Time | None = None,
    rank: int | None = None,
    offset: bool | None = None,
    noise: Literal["auto", "white", "coloured", "counts"] | None = None,
    shape: Literal["damped", "steady", "exponential"] | None = None,
    band: tuple[float, float] | None = None,
    imag: ArrayLike | None = None,
    missing: float | None = None,
    fill: Literal["linear"] | None = None,
    threads: int | None = None,
    callback: Callback | None = None,
) -> Modes:
    """Fit a series by a sum of damped oscillations and exponentials, by least squares.

    With t = k·dt, each mode is amplitude · exp(-decay·t) · cos(2π·frequency·t + phase). In a
    complex series, exp(i·…) takes the place of the cosine.

    Args:
        series: Real or complex samples, as a vector or one column. NaN and None are gaps.
        time: The time of each sample: numbers, dates or durations, such as a pandas index. They
            give dt and its unit, and times that are absent from their equal steps become gaps.
        dt: The time between samples, 1 by default. With `time`, what one of its steps is called.
        start, end: Fit only this stretch, including both ends. They are times like those of
            `time`, or else k·dt. The model's t is 0 at the first sample of the stretch.
        rank: The number of complex exponentials, of which a real oscillation has two. The default
            is to choose it.
        offset: Fit a constant as well.
        noise: The model of the noise. The default is "auto", or "white" if `rank` is given.
        shape: "steady" gives oscillations no decay, and "exponential" allows no oscillation.
        band: Fit only the modes with frequencies from the first number to the second.
        imag: The imaginary parts, if `series` holds only the real ones.
        fill: Interpolate the gaps in the result's `series`. The fit ignores those values.

    The other keywords are those of `solve`.

    Raises:
        ValueError, TypeError: An argument is bad, or the series is too short for the rank.
        StoppedError: The callback returned True.
    """
    arguments = dict(locals())
    arguments["series"], own_imag = split_complex(series)
    if own_imag is not None:
        if imag is not None:
            raise ValueError("series is complex already, so leave out `imag`")
        arguments["imag"] = own_imag
    arguments |= {"start": time_text(start), "end": time_text(end)}
    if time is not None:
        arguments |= time_keywords(time)
    fields = _native.modes(_prepared(arguments))
    imag_values, imag_offset = fields.pop("imag"), fields.pop("offset_imag")
    if imag_values is not None:
        fields["series"] = fields["series"] + 1j * imag_values
    if imag_offset is not None:
        fields["offset"] += 1j * imag_offset
    return Modes(**fields)


def classify(
    tensor: Tensor,
    x: ArrayLike,
    *,
    order: int | None = None,
    dimension: int | None = None,
    missing: float | None = None,
    fill: Literal["linear"] | None = None,
    kind: Literal["z", "h"] | None = None,
    b_tensor: Tensor | None = None,
    threads: int | None = None,
) -> PointType:
    """Say what kind of critical point of H x^m / B x^m the eigenvector `x` is.

    It is None where that has no meaning (n = 1, and H-eigenvalues of odd order), and where the
    Lanczos iteration of a large problem does not settle. The keywords are those of `solve`.

    Raises:
        ValueError: `x` is no eigenvector.
    """
    return _native.classify(_prepared(locals()))


def product(
    tensor: Tensor,
    x: ArrayLike,
    *,
    order: int | None = None,
    dimension: int | None = None,
    missing: float | None = None,
    fill: Literal["linear"] | None = None,
    threads: int | None = None,
) -> Floats:
    """H x^(m-1), whose entry i is the sum of H[i, j, k, ...] x[j] x[k] ...

    The keywords are those of `solve`.
    """
    return _native.product(_prepared(locals()))


def _prepared(arguments: dict[str, Any]) -> dict[str, Any]:
    """The arguments as the native functions take them."""
    keywords = dict(arguments)
    for name, value in arguments.items():
        is_given = name in ("b_tensor", "initial", "imag") and value is not None
        if is_given or name in ("tensor", "series", "x"):
            keywords[name] = values = Values(name, value)
            if name in ("tensor", "series", "imag"):
                if name != "tensor" or arguments["order"] is not None:
                    values.flatten_column()
                missing, fill = arguments["missing"], arguments["fill"]
                values.expect_gaps(missing, fill, is_fitted=name != "tensor")
    if callable(callback := arguments.get("callback")):
        keywords["callback"] = lambda *fields: callback(Progress(*fields))
    return keywords


def _with_certificate(fields: dict[str, Any]) -> dict[str, Any]:
    return fields | {"certificate": fields["certificate"] and Certificate(**fields["certificate"])}


def _why_unconverged(run: Run) -> str:
    if not run.complete:
        return "the callback stopped the run before any start converged"
    endings = Counter(run.starts["status"])
    if not endings:
        return "this shard is empty, since there are more shards than starts"
    counts = ", ".join(f"{count} {status}" for status, count in endings.most_common())
    return f"no start converged ({counts}); {_advice(run)}"


def _advice(run: Run) -> str:
    endings = set(run.starts["status"])
    remedies = {
        'use method="auto"': run.method != "auto",
        "raise `max_iter`": "max_iter" in endings,
        "raise `tol`": "stalled" in endings,
        'use stop="residual"': "stopped_early" in endings,
    }
    helpful = [remedy for remedy, helps in remedies.items() if helps]
    return ", or ".join(helpful) or "the tensor is badly scaled, or B is not definite"
