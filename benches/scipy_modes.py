"""The rivals of `acsa modes`. Each prints the frequencies and amplitudes that it finds, as JSON.

Usage: scipy_modes.py scipy|hlsvdpropy|hlsvdpropy-sparse|harminv SERIES.npy RANK

`scipy` is acsa's own method for a real series of oscillations: a truncated SVD by transforms,
ESPRIT, and variable projection.
"""

import importlib
import json
import subprocess
import sys
import time
from functools import lru_cache
from typing import Any

import numpy as np
import scipy.fft
import scipy.linalg
import scipy.optimize
import scipy.sparse.linalg
from numpy.typing import NDArray

Array = NDArray[Any]


def esprit(series: Array, rank: int) -> Array:
    """The logarithm of one pole of each conjugate pair."""
    n = (len(series) + 1) // 2
    size = scipy.fft.next_fast_len(2 * n - 1, real=True)
    transform = scipy.fft.rfft(series[: 2 * n - 1], size)

    def correlate(x: Array) -> Array:
        return scipy.fft.irfft(transform * scipy.fft.rfft(x.ravel(), size).conj(), size)[:n]

    operator: Any = scipy.sparse.linalg.LinearOperator
    start = np.random.default_rng(0).normal(size=n)
    vectors = scipy.sparse.linalg.eigsh(operator((n, n), correlate, dtype=float), rank, v0=start)[1]
    poles = np.linalg.eigvals(np.linalg.lstsq(vectors[:-1], vectors[1:])[0])
    return np.asarray(np.log(poles[poles.imag > 0]))


def with_scipy(series: Array, rank: int) -> tuple[Array, Array]:
    times = np.linspace(0, 1, len(series))[:, None]

    @lru_cache(maxsize=1)
    def project(packed: bytes) -> tuple[Array, Array, Array]:
        waves = np.exp(times * np.frombuffer(packed, complex))
        q, r = scipy.linalg.qr(waves.view(float), mode="economic", check_finite=False)
        amplitudes = np.linalg.solve(r, q.T @ series).view(complex).conj()
        return waves, q, amplitudes

    def residual(rates: Array) -> Array:
        q = project(rates.tobytes())[1]
        return np.asarray(q @ (q.T @ series) - series)

    def jacobian(rates: Array) -> Array:
        waves, q, amplitudes = project(rates.tobytes())
        slopes = (times * waves * amplitudes).conj().view(float)
        return np.asarray(slopes - q @ (q.T @ slopes))

    first = (esprit(series, rank) * (len(series) - 1)).view(float)
    least_squares: Any = scipy.optimize.least_squares
    rates = least_squares(residual, first, jacobian, method="lm", xtol=1e-14, ftol=1e-14).x
    return rates[1::2] / (2 * np.pi * (len(series) - 1)), abs(project(rates.tobytes())[2])


def with_hlsvdpropy(series: Array, rank: int, sparse: bool) -> tuple[Array, Array]:
    package = importlib.import_module("hlsvdpropy")
    found = package.hlsvdpro(series.astype(complex), rank, sparse=sparse)
    return found[2], 2 * found[4]


def with_harminv(series: Array) -> tuple[Array, Array]:
    text = "\n".join(map(repr, series.tolist()))
    output = subprocess.run(
        ["harminv", "0-0.5"], input=text, text=True, capture_output=True, check=True
    ).stdout
    table = np.array([line.split(",") for line in output.splitlines()[1:]], float).reshape(-1, 6)
    return table[:, 0], 2 * table[:, 3]


def main() -> None:
    rival, series, rank = sys.argv[1], np.load(sys.argv[2]), int(sys.argv[3])
    if rival.startswith("hlsvdpropy"):
        importlib.import_module("hlsvdpropy")
    began = time.perf_counter()
    if rival == "scipy":
        frequencies, amplitudes = with_scipy(series, rank)
    elif rival == "harminv":
        frequencies, amplitudes = with_harminv(series)
    else:
        frequencies, amplitudes = with_hlsvdpropy(series, rank, rival.endswith("sparse"))
    modes = [
        {"frequency": frequency, "amplitude": amplitude}
        for frequency, amplitude in zip(frequencies, amplitudes, strict=True)
        if frequency >= 0
    ]
    print(json.dumps({"modes": modes, "seconds": time.perf_counter() - began}))


if __name__ == "__main__":
    main()
