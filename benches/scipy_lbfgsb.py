"""Speed baseline on rough data: the largest eigenvalue by SciPy's L-BFGS-B from random starts.

Products use real FFTs of a fast length. A start ends once f gains less than 1e-11 of itself, which
is sooner than acsa's residual of 1e-8 would end it.
Usage: scipy_lbfgsb.py VECTOR.npy M KIND STARTS
"""

import json
import sys

import numpy as np
from scipy.optimize import minimize
from scipy_acsa import Objective


def main() -> None:
    path, order, kind, starts = sys.argv[1:]
    v, m = np.load(path), int(order)
    objective, rng = Objective(-v, m, kind), np.random.default_rng(0)
    best = np.inf
    for _ in range(int(starts)):
        x = rng.standard_normal((len(v) - 1) // m + 1)
        end = minimize(
            objective,
            x / np.linalg.norm(x),
            jac=True,
            method="L-BFGS-B",
            # Five pairs, as acsa keeps, make an iteration cheaper than the default of ten.
            options={"ftol": 1e-11, "gtol": 0, "maxiter": 1000, "maxcor": 5},
        )
        best = min(best, end.fun)
    print(json.dumps({"eigenvalue": -best}))


if __name__ == "__main__":
    main()
