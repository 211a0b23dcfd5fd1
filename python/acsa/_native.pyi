from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._results import PointType

__all__ = [
    "StoppedError",
    "__version__",
    "check",
    "classify",
    "main",
    "modes",
    "product",
    "solve",
    "spectrum",
]
__version__: str

class StoppedError(RuntimeError): ...

def solve(keywords: dict[str, Any]) -> dict[str, Any]: ...
def check(keywords: dict[str, Any]) -> dict[str, Any]: ...
def spectrum(keywords: dict[str, Any]) -> dict[str, Any]: ...
def modes(keywords: dict[str, Any]) -> dict[str, Any]: ...
def classify(keywords: dict[str, Any]) -> PointType: ...
def product(keywords: dict[str, Any]) -> NDArray[np.float64]: ...
def main(arguments: list[str]) -> int: ...
