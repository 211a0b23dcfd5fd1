"""Converts any real array-like to floats, and reports the values that are missing or bad."""

import sys
from collections.abc import Callable, Iterator
from datetime import timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Values are converted this many at a time, so only one full copy is made and Ctrl-C works.
CHUNK = 1 << 16
COMPLEX = (complex, np.complexfloating)


class Values:
    """An array argument. Its shape is known at once, and its values are read only on request."""

    shape: tuple[int, ...]
    _array: Callable[[int], NDArray[Any]]

    def __init__(self, name: str, value: Any) -> None:
        self._name = name
        self._missing: float | None = None
        self._keeps_gaps = self._could_fill = False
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

    def flatten_column(self) -> None:
        """Takes a single column as a vector."""
        if self.shape[1:] == (1,):
            self.shape = self.shape[:1]

    def expect_gaps(self, missing: Any, fill: Any, *, is_fitted: bool) -> None:
        """Applies the two keywords. Gaps that will be filled or fitted around are passed as NaN."""
        if missing is not None:
            if isinstance(missing, bool) or not isinstance(missing, Real):
                raise TypeError(f"missing must be a real number, not {type(missing).__name__}")
            self._missing = float(missing)
        self._could_fill = len(self.shape) == 1
        if fill is not None and not self._could_fill:
            raise ValueError(f"fill needs a vector, but {self._name} has shape {self.shape}")
        self._keeps_gaps = is_fitted or fill is not None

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
            mask = np.ma.getmaskarray(chunk)
            chunk = np.where(mask, self._gap(begin + int(mask.argmax()), "masked"), chunk.data)
        chunk = np.asarray(chunk)
        if chunk.dtype == object:
            chunk = np.array([self._float(item, at) for at, item in enumerate(chunk, begin)])
        with np.errstate(all="ignore"):
            floats: NDArray[np.float64] = np.require(chunk, np.float64, ["C", "A"])
            # Compared in the array's own type, because float32 does not hold -99.99 exactly.
            if self._missing is not None and (marked := chunk == self._missing).any():
                gap = self._gap(begin + int(marked.argmax()), f"{self._missing}, a missing value")
                floats = np.where(marked, gap, floats)
        bad = np.isinf(floats) if self._keeps_gaps else ~np.isfinite(floats)
        if bad.any():
            offset = int(bad.argmax())
            if np.isnan(value := floats[offset]):
                self._gap(begin + offset, "NaN")
            raise ValueError(f"{self._entry(begin + offset)} is {value}; all must be finite")
        return floats

    def _gap(self, offset: int, what: str) -> float:
        """The NaN that stands for a missing value, if gaps are allowed."""
        if self._keeps_gaps:
            return np.nan
        advice = 'use fill="linear"' if self._could_fill else "every value is needed"
        raise ValueError(f"{self._entry(offset)} is {what}; {advice}")

    def _float(self, item: object, offset: int) -> float:
        if item is None or item is np.ma.masked or item is _pandas_missing():
            return self._gap(offset, "missing")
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


def split_complex(series: Any) -> tuple[Any, Any]:
    """The real and imaginary parts of a series. The second is None if the series is real."""
    if isinstance(series, range):
        return series, None
    try:
        array = np.asanyarray(series)
    except ValueError:
        # `Values` explains why this is no array.
        return series, None
    if array.dtype == object and any(isinstance(item, COMPLEX) for item in array.flat):
        # `Values` judges the other items, of which None is a gap.
        real = np.frompyfunc(lambda item: item.real if isinstance(item, COMPLEX) else item, 1, 1)
        imag = np.frompyfunc(lambda item: item.imag if isinstance(item, COMPLEX) else 0, 1, 1)
        return real(array), imag(array)
    return (array.real, array.imag) if array.dtype.kind == "c" else (series, None)


def time_keywords(time: Any) -> dict[str, Any]:
    """The times as numbers or as text, and the heading that may give their unit."""
    array, name = np.asarray(time), getattr(time, "name", None)
    if array.ndim != 1:
        raise TypeError("time must be an array or an index, with one time for each value")
    first = array[0] if len(array) else None
    if isinstance(first, timedelta | np.timedelta64):
        seconds = array.astype("m8[us]") if array.dtype == object else array
        return {"time": Values("time", seconds / np.timedelta64(1, "s")), "heading": "(s)"}
    if array.dtype.kind in "biufc" or isinstance(first, Real | Decimal):
        return {"time": Values("time", time), "heading": name if isinstance(name, str) else None}
    if array.dtype.kind == "M":
        array = np.datetime_as_string(array, unit="auto")
    return {"time": None, "dates": [str(item) for item in array.tolist()]}


def time_text(time: Any) -> str | None:
    """One time, as the command line would take it."""
    if isinstance(time, timedelta):
        time = time.total_seconds()
    elif isinstance(time, np.timedelta64):
        time = time / np.timedelta64(1, "s")
    return None if time is None else str(time)


def _pandas_missing() -> object:
    return getattr(sys.modules.get("pandas"), "NA", None)
