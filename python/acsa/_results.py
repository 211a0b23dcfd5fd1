"""What the functions return. Names and words are those of the command line's JSON."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Columns: TypeAlias = dict[str, NDArray[Any]]
PointType: TypeAlias = Literal["min", "max", "saddle", "degenerate"] | None


@dataclass(frozen=True)
class Progress:
    """What a callback is told."""

    done: int
    """The starts that have ended. In `spectrum` and `modes`, the finished parts of a stage."""
    total: int
    eigenvalue: float | None
    """The best of the starts that have converged."""
    seconds: float


@dataclass(frozen=True)
class Extreme:
    """An interval that holds the true smallest or largest eigenvalue."""

    proved: bool
    """Both bounds are within `tol`, or rounding level, of the best eigenvalue."""
    lower_bound: float
    upper_bound: float
    evidence: str
    untried: dict[str, Any] | None = None
    """What prove="always" would try next: `bound`, `seconds`, `failing_seconds`, `may_prove`."""


@dataclass(frozen=True, eq=False, repr=False)
class Certificate:
    """States that sign·(H x^m - shift·B x^m)·‖x‖^(2·level) is a sum of squares of polynomials."""

    shift: float
    sign: Literal[1, -1]
    """1 for the smallest eigenvalue, and -1 for the largest."""
    level: int
    monomials: list[list[int]]
    """Each as its indices: [0, 2] is x[0]·x[2]."""
    squares: Floats
    """A row for each polynomial, with a coefficient for each monomial."""
    remainder: float
    """At every unit x, the two sides differ by at most this."""
    exact: bool
    """The remainder is negligible. Otherwise the certificate proves only a weaker bound."""

    def __repr__(self) -> str:
        claim = "exact" if self.exact else "not exact"
        return f"<Certificate: {len(self.squares)} squares at level {self.level}, {claim}>"


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """What a search did, whether or not a start converged."""

    order: int
    dimension: int
    kind: Literal["z", "h", "generalized"]
    target: Literal["min", "max"]
    method: str
    extreme: Extreme | None
    """None if bounds were not asked for, or none applies."""
    eigenvalues: Floats
    """The distinct eigenvalues of the converged starts, best first."""
    counts: NDArray[np.int64]
    """How many starts found each of them."""
    starts: Columns
    """A row for each start, for `pandas.DataFrame`. `eigenvalue` is NaN unless it converged."""
    trace: Columns | None
    """With `trace=True`, a row for each iteration of each start."""
    complete: bool
    """False if the callback stopped the starts."""
    seconds: float

    def __repr__(self) -> str:
        return f"<Run: {self._summary()}>"

    def _summary(self) -> str:
        return (
            f"m = {self.order}, n = {self.dimension}, "
            f"{self.counts.sum()} of {len(self.starts['start'])} starts converged"
            + ("" if self.complete else ", stopped")
        )


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Run):
    """The best eigenpair of a search. It is the extreme one for certain if `extreme.proved`."""

    eigenvalue: float
    """Exactly 0 if it is zero to within rounding."""
    eigenvector: Floats
    """Of unit 2-norm. For an even order its largest entry is positive."""
    residual: float
    """Relative to H x^(m-1)."""
    uncertainty: float
    """The absolute error in the eigenvalue: a bound if it is proved, and otherwise an estimate."""
    start: int
    """The number of the start that found it."""
    type: PointType
    """None if it was not sought, or has no meaning."""
    rate: dict[str, Any] | None
    """How fast that start converged, as in {"kind": "linear", "factor": 0.4}."""
    certificate: Certificate | None = None
    """With `certificate=True`, a proof that no eigenvalue lies beyond this one."""

    def __repr__(self) -> str:
        end = "smallest" if self.target == "min" else "largest"
        if self.extreme and self.extreme.proved:
            claim = f"{_certain_digits(self.eigenvalue, self.uncertainty)}, proved {end}"
        else:
            claim = f"{self.eigenvalue:.10g}, {end} found"
        kind = self.kind + " " if self.kind == "generalized" else self.kind.upper() + "-"
        return f"<Solution: {kind}eigenvalue {claim}; {self._summary()}>"


def _certain_digits(value: float, uncertainty: float) -> str:
    """Up to ten digits of `value`, as many as every number within `uncertainty` of it shares."""
    for digits in range(10, 0, -1):
        low, high = (f"{value + sign * uncertainty:.{digits}g}" for sign in (-1, 1))
        if low == high:
            return low
    # The factor keeps the radius from being rounded down.
    return f"0 ± {1.05 * (abs(value) + uncertainty):.2g}"


@dataclass(frozen=True, eq=False, repr=False)
class Definiteness:
    """A verdict on the sign of H x^m, with an interval that holds the smallest Z-eigenvalue."""

    verdict: Literal["definite", "semidefinite", "not_semidefinite", "undecided"]
    lower_bound: float
    upper_bound: float
    evidence: str
    witness: Floats | None
    """With "not_semidefinite", a unit x whose H x^m is negative beyond rounding."""
    within_input_precision: bool = False
    """The negative value is so small that the rounding of the entries could explain it."""
    certificate: Certificate | None = None
    """With `certificate=True`. Its shift is 0, or `upper_bound` if not semidefinite."""

    def __repr__(self) -> str:
        # Rounded bounds might not enclose.
        return f"<Definiteness: {self.verdict}, [{self.lower_bound!r}, {self.upper_bound!r}]>"

    def __bool__(self) -> bool:
        raise TypeError("there are four verdicts; compare `verdict` with the ones you mean")


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum:
    """The real eigenpairs, ascending, with x and -x counted once."""

    eigenvalues: Floats
    eigenvectors: Floats
    """Column i belongs to eigenvalue i, as in `numpy.linalg.eigh`."""
    residuals: Floats
    uncertainties: Floats
    types: list[PointType]
    complete: bool
    """No real eigenvalue is missing."""
    expected: int
    """The number of complex eigenpairs of a generic tensor of this shape."""
    regular: int
    """The number of distinct regular complex eigenpairs that were found."""
    rank: int | None
    """The dimension of the core, if the tensor has a low rank. The counts are then the core's."""
    complex_eigenvalues: NDArray[np.complex128] | None
    """With `complex=True`, all the eigenvalues, the real ones too."""
    complex_eigenvectors: NDArray[np.complex128] | None

    def __repr__(self) -> str:
        values = self.eigenvalues
        span = f" from {values[0]:.7g} to {values[-1]:.7g}" if len(values) else ""
        claim = "complete" if self.complete else "perhaps not all"
        return f"<Spectrum: {len(values)} real eigenpair{'s' * (len(values) != 1)}{span}, {claim}>"


@dataclass(frozen=True, eq=False, repr=False)
class Modes:
    """A series as an offset plus a sum of damped oscillations and exponentials."""

    series: NDArray[Any]
    """The values that were fitted, with NaN at unfilled gaps. Sample k is at t = k·dt."""
    rank: int
    """The number of complex exponentials. A real oscillation counts as two."""
    dt: float
    offset: float | complex | None
    """None unless it was fitted."""
    offset_error: float | None
    modes: Columns
    """A row for each mode, strongest first, for `pandas.DataFrame`. Errors are standard errors."""
    residual_sum_of_squares: float
    unexplained: float
    """The residual's share of the energy. With the modes' shares it adds up to 1."""
    singular_values: Floats
    """The leading ones of the Hankel matrix, descending."""
    strongest_period: float | None
    """The period of the strongest mode that shows at least two cycles."""
    notices: list[str]
    """Reasons to read the result with care."""
    time_unit: str | None = None
    """The unit of `dt`, if `time` gave one."""
    start: str | None = None
    """The time or date at which t is 0, if `time` was given."""
    gaps: int = 0
    """The number of samples that have no value."""
    noise: dict[str, Any] | None = None
    """Its `kind`, and its `resonances`: each a `frequency`, `period`, `decay` and `amplitude`."""

    @cached_property
    def fit(self) -> NDArray[Any]:
        """The fit at the times of the samples."""
        return self.predict(self.dt * np.arange(len(self.series)))

    @property
    def residual(self) -> NDArray[Any]:
        """The series less the fit."""
        return np.asarray(self.series - self.fit)

    def predict(self, t: ArrayLike, mode: int | None = None) -> NDArray[Any]:
        """The fit at any times `t`, or only the mode in this row of `modes`."""
        times = np.asarray(t, dtype=float)
        total = np.full(times.shape, (self.offset or 0) if mode is None else 0, self.series.dtype)
        for row in range(len(self.modes["share"])) if mode is None else [mode]:
            at = {name: column[row] for name, column in self.modes.items()}
            angle = 2 * np.pi * at["frequency"] * times + at["phase"]
            wave = np.exp(1j * angle) if np.iscomplexobj(total) else np.cos(angle)
            # The amplitude of a growing mode can underflow, and its growth overflow.
            if at["decay"] * self.dt * len(self.series) < -100:
                total += np.exp(at["log_amplitude"] - at["decay"] * times) * wave
            else:
                total += at["amplitude"] * np.exp(-at["decay"] * times) * wave
        return total

    def __repr__(self) -> str:
        count = len(self.modes["share"])
        parts = [f"{count} mode{'s' * (count != 1)}", f"rank {self.rank}"]
        if self.strongest_period is not None:
            unit = f" {self.time_unit}" if self.time_unit else ""
            parts.append(f"strongest period {self.strongest_period:.4g}{unit}")
        parts.append(f"{100 * self.unexplained:.3g}% unexplained")
        return f"<Modes: {'; '.join([', '.join(parts), *self.notices])}>"


class NotConvergedError(RuntimeError):
    """No start converged. `result` says how each one ended."""

    result: Run

    def __init__(self, message: str, result: Run) -> None:
        # With both among `args`, it can be pickled on its way out of a worker process.
        super().__init__(message, result)
        self.result = result

    def __str__(self) -> str:
        return str(self.args[0])
