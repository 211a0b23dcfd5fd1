"""Eigenvalues of large Hankel tensors.

A Hankel tensor of order m and dimension n has entries v[i1 + ... + im], so a generating vector v
of m(n-1)+1 numbers holds all of them. Every function but `modes` takes that vector with `order`,
or a dense symmetric tensor.

    solve       the smallest or largest eigenvalue
    check       whether the tensor is positive semidefinite
    spectrum    all real eigenpairs of a small or low-rank tensor
    classify    whether an eigenvector is a minimum, a maximum or a saddle
    product     H x^(m-1)
    modes       the frequencies, decay rates and amplitudes in a series
"""

from typing import TYPE_CHECKING

from ._native import StoppedError, __version__

__all__ = [
    "Certificate",
    "Definiteness",
    "Extreme",
    "Modes",
    "NotConvergedError",
    "Progress",
    "Run",
    "Solution",
    "Spectrum",
    "StoppedError",
    "__version__",
    "check",
    "classify",
    "modes",
    "product",
    "solve",
    "spectrum",
]

if TYPE_CHECKING:
    from ._functions import check, classify, modes, product, solve, spectrum
    from ._results import (
        Certificate,
        Definiteness,
        Extreme,
        Modes,
        NotConvergedError,
        Progress,
        Run,
        Solution,
        Spectrum,
    )
else:
    # Importing NumPy takes longer than most runs of the `acsa` command, which has no use for it.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'acsa' has no attribute {name!r}")
        from . import _functions, _results

        globals()[name] = getattr(_results if hasattr(_results, name) else _functions, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
