"""What the functions return. Names and words are those of the command line's JSON."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Columns: TypeAlias = dict[str, NDArray[Any]]
PointType: TypeAlias = Literal["min", "max", "saddle", "degenerate"] | None


@dataclass(frozen=True)
class Progress:
    """What a callback is told."""

    done: int
    """The starts that have ended. In `spectrum`, the finished parts of the present stage."""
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
    """With `trace=True`, a row for each point of each start, with the step that leaves it."""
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
    """An estimate of the absolute error in the eigenvalue."""
    start: int
    """The number of the start that found it."""
    type: PointType
    """None if it was not sought, or has no meaning."""
    rate: dict[str, Any] | None
    """How fast that start converged, as in {"kind": "linear", "factor": 0.4}."""

    def __repr__(self) -> str:
        end = "smallest" if self.target == "min" else "largest"
        claim = f"proved {end}" if self.extreme and self.extreme.proved else f"{end} found"
        kind = self.kind + " " if self.kind == "generalized" else self.kind.upper() + "-"
        return f"<Solution: {kind}eigenvalue {self.eigenvalue:.10g}, {claim}; {self._summary()}>"


@dataclass(frozen=True, eq=False, repr=False)
class Definiteness:
    """A verdict on the sign of H x^m, with an interval that holds the smallest Z-eigenvalue."""

    verdict: Literal["definite", "semidefinite", "not_semidefinite", "undecided"]
    lower_bound: float
    upper_bound: float
    evidence: str
    witness: Floats | None
    """With "not_semidefinite", a unit x whose H x^m is negative beyond rounding."""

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


class NotConvergedError(RuntimeError):
    """No start converged. `result` says how each one ended."""

    result: Run

    def __init__(self, message: str, result: Run) -> None:
        # With both among `args`, it can be pickled on its way out of a worker process.
        super().__init__(message, result)
        self.result = result

    def __str__(self) -> str:
        return str(self.args[0])
