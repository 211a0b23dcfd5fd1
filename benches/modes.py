"""Times `acsa modes` beside its rivals, on five waves in noise. Start it with benches/run modes."""

import argparse
import importlib.util
import os
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from ratios import REPEATS, Measured, acsa, baseline, measure, table

FREQUENCIES = [0.013, 0.071, 0.123, 0.257, 0.411]
RANK = 2 * len(FREQUENCIES)
CHUNK = 50_000
# Red noise is predicted from the sample before with this coefficient.
RED = 0.95
BAND = "0.06..0.08"
RIVALS = {
    4096: ["scipy", "hlsvdpropy", "hlsvdpropy-sparse", "harminv"],
    100_000: ["scipy", "harminv"],
    1_000_000: ["scipy"],
    10_000_000: [],
}


def write_series(path: Path, samples: int, coefficient: float = 0.0) -> None:
    """Writes in chunks, since a child's peak memory is only known if it is above this process's."""
    generator = np.random.default_rng(0)
    response = coefficient ** np.arange(500 if coefficient else 1)
    innovations = np.zeros(len(response) - 1)
    with path.open("wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (samples,)}
        np.lib.format.write_array_header_1_0(file, header)
        for first in range(0, samples, CHUNK):
            k = np.arange(first, min(first + CHUNK, samples))
            innovations = np.append(innovations, 0.5 * generator.normal(size=len(k)))
            values = np.convolve(innovations, response, "valid")
            innovations = innovations[len(k) :]
            for j, frequency in enumerate(FREQUENCIES):
                envelope = (1 - 0.15 * j) * np.exp(-0.5 * j * k / samples)
                values += envelope * np.cos(2 * np.pi * frequency * k + j)
            file.write(values.astype("<f8").tobytes())


def row(name: str, samples: int, run: Measured, ours: Measured) -> list[str]:
    """The error is the largest distance from a true frequency to the nearest that was found."""
    found = [mode["frequency"] for mode in run.result["modes"]]
    error = max(min((abs(f - true) for f in found), default=np.inf) for true in FREQUENCIES)
    # A rival is timed by its own clock, which leaves out starting Python and reading the file.
    seconds = run.wall if name.startswith("acsa") else run.seconds
    # For harminv the peak would be that of the script which starts it.
    memory = "" if name == "harminv" or np.isnan(run.megabytes) else f"{run.megabytes:.0f} MB"
    figures = [f"{seconds:.3g} s", f"{seconds / ours.wall:.3g}", memory]
    return [f"{samples:,}", name, *figures, str(len(found)), f"{error:.1e}"]


def modes() -> None:
    optional = {
        "hlsvdpropy": importlib.util.find_spec("hlsvdpropy"),
        "harminv": shutil.which("harminv"),
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "series.npy")
        for samples, rivals in RIVALS.items():
            write_series(path, samples)
            command = f"modes --vector {path} --threads 1"
            ours = acsa(f"{command} --rank {RANK}", REPEATS)
            rows.append(row("acsa", samples, ours, ours))
            rows.append(row("acsa, choosing the rank", samples, acsa(command, REPEATS), ours))
            for rival in rivals:
                if optional.get(rival.removesuffix("-sparse"), True):
                    run = baseline("scipy_modes.py", rival, str(path), str(RANK))
                    rows.append(row(rival, samples, run, ours))
                else:
                    rows.append([f"{samples:,}", rival, "not installed", "", "", "", ""])
    table(["Samples", "Program", "Time", "Ratio", "Memory", "Modes", "Frequency error"], rows)


def noise() -> None:
    """What coloured noise and a band cost, beside white noise. The rank is chosen."""
    runs = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "series.npy")
        for name, coefficient in [("white", 0.0), ("red", RED)]:
            write_series(path, 1_000_000, coefficient)
            for flags in ["", f" --band {BAND}"]:
                runs[name + flags] = acsa(f"modes {path} --threads 1{flags}", REPEATS)
    white = runs["white"].wall
    rows = [
        [name, f"{run.wall:.3g} s", f"{run.wall / white:.2f}", str(len(run.result["modes"]))]
        for name, run in runs.items()
    ]
    table(["Noise", "Time", "Ratio", "Modes"], rows)


def record(path: Path, rival: Path) -> None:
    """Both are timed as whole processes."""
    ours = acsa(f"modes {path} --threads 1", REPEATS)
    with tempfile.TemporaryDirectory() as folder:
        fit, values = Path(folder, "fit.csv"), Path(folder, "values.npy")
        acsa(f"modes {path} --fit {fit}")
        np.save(values, np.genfromtxt(fit, delimiter=",", skip_header=1, usecols=[1]))
        theirs = measure([sys.executable, str(rival), str(values)])
    times = [f"{ours.wall:.3g} s", f"{theirs.wall:.3g} s", f"{theirs.wall / ours.wall:.0f}×"]
    table(["Record", "acsa", rival.name, "Ratio"], [[path.name, *times]])


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/run modes", description=__doc__)
    parser.add_argument("--noise", action="store_true", help="time only the kinds of noise")
    parser.add_argument(
        "--record",
        nargs=2,
        type=Path,
        metavar=("FILE", "SCRIPT"),
        help="time only a real record, beside a script that takes it as .npy and prints JSON",
    )
    arguments = parser.parse_args()
    # Every program gets one thread.
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if arguments.record:
        record(*arguments.record)
    else:
        noise()
        if not arguments.noise:
            modes()


if __name__ == "__main__":
    main()
