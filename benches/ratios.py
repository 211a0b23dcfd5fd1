"""Runs acsa beside its baselines and prints Markdown tables. Start it with benches/run."""

import argparse
import json
import math
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
ACSA = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / "acsa"
REPEATS = 3


@dataclass
class Measured:
    result: dict[str, Any]
    wall: float
    megabytes: float

    @property
    def seconds(self) -> float:
        """The program's own clock, which leaves out the start of a process or an interpreter."""
        return float(self.result["seconds"])

    @property
    def best(self) -> float:
        return float(self.result["best"]["eigenvalue"]) if self.result["best"] else 0.0


def measure(command: list[str]) -> Measured:
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert process.stdout is not None
    output = process.stdout.read()
    usage = os.wait4(process.pid, 0)[2]
    wall = time.perf_counter() - began
    if not output:
        raise SystemExit(f"no result from {' '.join(command)}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Measured(json.loads(output), wall, peak / 1e6)


def acsa(line: str, repeats: int = 1) -> Measured:
    """The run with the median time."""
    runs = [measure([str(ACSA), *line.split(), "--json"]) for _ in range(repeats)]
    return sorted(runs, key=lambda run: run.wall)[repeats // 2]


def table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def race(case: str, variants: list[str]) -> tuple[list[str], list[float]]:
    """One row: the baseline's time, then ours and its ratio for each variant."""
    family, m, n, kind, target, starts = case.split()
    baseline = measure([sys.executable, str(ROOT / "benches" / "scipy_acsa.py"), *case.split()])
    problem = f"--family {family} -m {m} -n {n} --kind {kind} --target {target} --starts {starts}"
    row, ratios = [f"{family}, n = {n}, {kind.upper()} {target}", f"{baseline.seconds:.3g} s"], []
    for variant in variants:
        ours = acsa(f"solve {problem} {variant}", REPEATS)
        if not math.isclose(ours.best, baseline.result["eigenvalue"], rel_tol=1e-7):
            raise SystemExit(f"{case} {variant}: {ours.best} differs from {baseline.result}")
        ratios.append(baseline.seconds / ours.seconds)
        memory = f", {ours.megabytes:.0f} MB" if ours.megabytes > 100 else ""
        row.append(f"{ours.seconds:.3g} s, {ratios[-1]:.0f}×{memory}")
    return row, ratios


VARIANTS = {
    "acsa": "--stop paper",
    "lbfgs": "--method lbfgs",
    "acsa, 1 thread": "--stop paper --threads 1",
    "lbfgs, 1 thread": "--method lbfgs --threads 1",
}


def large() -> None:
    cases = ["vandermonde 4 1000000 z", "hilbert 4 100000 z", "hilbert 4 100000 h"]
    races = [race(f"{case} max 10", list(VARIANTS.values())) for case in cases]
    columns = zip(*(ratios for _, ratios in races), strict=True)
    means = [f"**{statistics.geometric_mean(column):.0f}×**" for column in columns]
    rows = [row for row, _ in races] + [["geometric mean", "", *means]]
    table(["10 starts, m = 4", "SciPy", *VARIANTS], rows)


def small() -> None:
    row, _ = race("sin 4 5 z min 10000", list(VARIANTS.values()))
    table(["10,000 starts, m = 4", "SciPy", *VARIANTS], [row])


def kernel() -> None:
    subprocess.run(["cargo", "bench", "--quiet", "--bench", "kernel"], cwd=ROOT, check=True)


def growth() -> None:
    """A random tensor does not converge within these steps, so the difference is 20 of them."""
    steps, peaks = [], []
    for n in ["1e6", "1e7"]:
        line = f"solve --family random -n {n} --starts 1 --max-iter"
        short, long = acsa(f"{line} 4", REPEATS), acsa(f"{line} 24", REPEATS)
        steps.append((long.seconds - short.seconds) / 20 * 1e3)
        peaks.append(long.megabytes)
    rows = [
        [name, f"{low:.0f} {unit}", f"{high:.0f} {unit}", f"{high / low:.1f}×"]
        for name, unit, (low, high) in [("iteration", "ms", steps), ("memory", "MB", peaks)]
    ]
    table(["One start, m = 4", "n = 1e6", "n = 1e7", "growth"], rows)


def huge() -> None:
    n = 10**8
    run = acsa(f"solve --family vandermonde -n {n} --target max --starts 2")
    rate = 2 * math.log1p(1 / (n - 1))
    error = abs(run.best / (math.expm1(n * rate) / math.expm1(rate)) ** 2 - 1)
    row = [
        f"{run.best:.12e}",
        f"{error:.0e}",
        f"{run.seconds:.0f} s",
        f"{run.megabytes / 1e3:.1f} GB",
    ]
    table(
        ["Vandermonde, n = 1e8, 2 starts", "error against the closed form", "time", "memory"], [row]
    )


def guided() -> None:
    """Keep these seeds for measuring, and tune on seeds below 1000."""
    rows = []
    for m, kind in product([4, 6], "zh"):
        wins = Counter[str]()
        seeds = range(5000, 5010 if kind == "z" else 5004)
        cases = list(product([300, 1000, 3000], seeds))
        for n, seed in cases:
            problem = f"solve --family random -m {m} -n {n} --kind {kind} --seed {seed}"
            problem += f" --target {['min', 'max'][seed % 2]} --classify never"
            rival = abs(acsa(f"{problem} --starts 200").best) * (1 - 1e-9)
            wins["guided"] += abs(acsa(f"{problem} --starts 20 --init guided").best) >= rival
            wins["random"] += abs(acsa(f"{problem} --starts 20").best) >= rival
        shares = [f"{wins[init]} of {len(cases)}" for init in ["guided", "random"]]
        rows.append([f"m = {m}, {kind.upper()}", *shares])
    table(["As good as 200 random starts", "20 guided", "20 random"], rows)


def eigen_system(v: list[int], m: int, n: int) -> str:
    """H x^(m-1) = λ x with ‖x‖ = 1, in PHCpack's format."""
    equations = []
    for i in range(n):
        terms = Counter[str]()
        for indices in product(range(n), repeat=m - 1):
            terms["*".join(f"x{j}" for j in sorted(indices))] += v[i + sum(indices)]
        equations.append(" ".join(f"{c:+}*{x}" for x, c in terms.items() if c) + f" - y*x{i};")
    return "\n".join([str(n + 1), *equations, " + ".join(f"x{j}^2" for j in range(n)) + " - 1;\n"])


def spectrum() -> None:
    v = random.Random(0).choices(range(-99, 100), k=21)
    ours = acsa(f"spectrum --vector {str(v).replace(' ', '')}", REPEATS)
    single = acsa(f"spectrum --vector {str(v).replace(' ', '')} --threads 1", REPEATS)
    rival = "not installed"
    if shutil.which("phc"):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "system").write_text(eigen_system(v, 4, 6))
            began = time.perf_counter()
            subprocess.run(["phc", "-b", "system", "roots"], cwd=folder, check=True)
            wall = time.perf_counter() - began
        rival = f"{wall:.3g} s: {wall / ours.wall:.0f}× ours, {wall / single.wall:.0f}× on 1 thread"
    bigger = acsa("spectrum --family random -n 10")
    rows = [
        [f"n = {n}", str(run.result["expected"]), str(run.result["complete"]).lower()]
        + [f"{run.wall:.3g} s", other]
        for n, run, other in [(6, ours, rival), (10, bigger, "")]
    ]
    table(["Z spectrum, m = 4", "paths", "complete", "acsa", "`phc -b`"], rows)


def main() -> None:
    usual: list[Callable[[], None]] = [large, small, kernel, growth, guided, spectrum]
    parts = {part.__name__: part for part in [*usual, huge]}
    parser = argparse.ArgumentParser(prog="benches/run")
    parser.add_argument("part", nargs="*", help=f"{', '.join(parts)}; huge needs 20 GB")
    for name in parser.parse_args().part or [part.__name__ for part in usual]:
        parts.get(name, lambda: parser.error("there is no such part"))()


if __name__ == "__main__":
    main()
