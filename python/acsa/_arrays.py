"""From any real array-like to finite floats."""

import sys
from collections.abc import Callable, Iterator
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Values are converted this many at a time, so there is one whole copy and Ctrl-C is heard.
CHUNK = 1 << 16


class Values:
    """An array argument. Its shape is known at once, and its values are read only on request."""

    shape: tuple[int, ...]
    _array: Callable[[int], NDArray[Any]]

    def __init__(self, name: str, value: Any) -> None:
        self._name = name
        if isinstance(value, range):
            self.shape, self._array = (len(value),), lambda count: np.asarray(value[:count])
        elif type(value).__module__.startswith("pyttb.") and hasattr(value, "full"):
            self._require_real(getattr(value, "vals", np.empty(0)).dtype)
            self.shape, self._array = value.shape, lambda _: value.full().data
        elif hasattr(value, "toarray"):
            self.shape, self._array = value.shape, lambda _: value.toarray()
        else:
            array = self._as_array(value)
            self.shape, self._array = array.shape, lambda _: array
        self.shape = tuple(map(int, self.shape))

    def chunks(self, count: int) -> Iterator[NDArray[np.float64]]:
        """The first `count` values, the first index running fastest."""
        array = self._array(count)
        self._require_real(array.dtype)
        would_copy = array.ndim > 1 and array.size > CHUNK
        flat = array.T.flat if would_copy else array.reshape(-1, order="F")
        for begin in range(0, count, CHUNK):
            yield self._floats(flat[begin : min(begin + CHUNK, count)], begin)

    def _as_array(self, value: Any) -> NDArray[Any]:
        try:
            array = np.asarray(value)
        except ValueError as error:
            raise ValueError(f"{self._name} is no array: {error}") from None
        if array.ndim == 0:
            raise TypeError(f"{self._name} must be an array of numbers, not {type(value).__name__}")
        self._require_real(array.dtype)
        has_rows = isinstance(value, list | tuple) and array.ndim > 1
        if has_rows or isinstance(value, np.ma.MaskedArray):
            return np.ma.array(array, mask=np.ma.getmask(np.ma.asarray(value)))
        return array

    def _require_real(self, dtype: np.dtype[Any]) -> None:
        if dtype.kind not in "biufO":
            held = "text" if dtype.kind in "SUT" else dtype.name
            raise TypeError(f"{self._name} must hold real numbers, not {held}")

    def _floats(self, chunk: NDArray[Any], begin: int) -> NDArray[np.float64]:
        if np.ma.is_masked(chunk):
            offset = int(np.ma.getmaskarray(chunk).argmax())
            raise ValueError(f"{self._entry(begin + offset)} is masked; every value is needed")
        chunk = np.asarray(chunk)
        if chunk.dtype == object:
            chunk = np.array([self._float(item, at) for at, item in enumerate(chunk, begin)])
        with np.errstate(all="ignore"):
            floats: NDArray[np.float64] = np.require(chunk, np.float64, ["C", "A"])
        finite = np.isfinite(floats)
        if not finite.all():
            offset = int(finite.argmin())
            shown = "NaN" if np.isnan(floats[offset]) else floats[offset]
            raise ValueError(f"{self._entry(begin + offset)} is {shown}; all must be finite")
        return floats

    def _float(self, item: object, offset: int) -> float:
        if item is None or item is np.ma.masked or item is _pandas_missing():
            raise ValueError(f"{self._entry(offset)} is missing; every value is needed")
        if not isinstance(item, Real | Decimal | np.bool_):
            kind = type(item).__name__
            raise TypeError(f"{self._entry(offset)} must be a real number, not {kind}")
        try:
            return float(item)
        except (OverflowError, ValueError) as error:
            raise ValueError(f"{self._entry(offset)}: {error}") from None

    def _entry(self, offset: int) -> str:
        indices = np.unravel_index(offset, self.shape, order="F")
        return f"{self._name}[{', '.join(map(str, indices))}]"


def _pandas_missing() -> object:
    return getattr(sys.modules.get("pandas"), "NA", None)
