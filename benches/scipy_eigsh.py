"""Speed baseline at m = 2: the largest eigenvalue of a Hankel matrix by SciPy's eigsh.

Products use real FFTs of a fast length, and the tolerance is acsa's default.
Usage: scipy_eigsh.py VECTOR.npy
"""

import json
import sys

import numpy as np
from scipy import fft
from scipy.sparse.linalg import LinearOperator, eigsh


def main() -> None:
    v = np.load(sys.argv[1])
    n, length = len(v) // 2 + 1, fft.next_fast_len(len(v), real=True)
    spectrum = fft.rfft(v, length)

    def product(x: np.ndarray) -> np.ndarray:
        return np.asarray(fft.irfft(spectrum * fft.rfft(x, length).conj(), length)[:n])

    operator = LinearOperator((n, n), matvec=product, dtype=np.float64)
    start = np.random.default_rng(0).standard_normal(n)
    values, _ = eigsh(operator, k=1, which="LA", tol=1e-8, v0=start)
    print(json.dumps({"eigenvalue": values[0]}))


if __name__ == "__main__":
    main()
