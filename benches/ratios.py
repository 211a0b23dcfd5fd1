"""Runs acsa beside its baselines and prints Markdown tables. Start it with benches/run."""

import argparse
import json
import math
import os
import random
import resource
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

import numpy as np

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
        """The program's own clock, for differences between two runs."""
        return float(self.result["seconds"])

    @property
    def best(self) -> float:
        return float(self.result["best"]["eigenvalue"]) if self.result["best"] else 0.0

    @property
    def proved(self) -> bool:
        return bool(self.result["extreme"] and self.result["extreme"]["proved"])


def measure(command: list[str]) -> Measured:
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert process.stdout is not None
    output = process.stdout.read()
    usage = os.wait4(process.pid, 0)[2]
    wall = time.perf_counter() - began
    if not output:
        raise SystemExit(f"no result from {' '.join(command)}")
    # A child's peak begins at this process's own, so one that is no higher says nothing.
    known = usage.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) if known else math.nan
    return Measured(json.loads(output), wall, peak / 1e6)


def acsa(line: str, repeats: int = 1) -> Measured:
    """The run with the median time."""
    runs = [measure([str(ACSA), *line.split(), "--json"]) for _ in range(repeats)]
    return sorted(runs, key=lambda run: run.wall)[repeats // 2]


def table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def baseline(script: str, *arguments: str) -> Measured:
    return measure([sys.executable, str(ROOT / "benches" / script), *arguments])


def race(rival: Measured, lines: list[str], repeats: int) -> tuple[list[str], list[float]]:
    """The rival's time, then ours and its ratio for each line. Whole processes are timed."""
    cells, ratios = [f"{rival.wall:.3g} s"], []
    for line in lines:
        ours = acsa(f"solve {line}", repeats)
        if not math.isclose(ours.best, rival.result["eigenvalue"], rel_tol=1e-7):
            raise SystemExit(f"{line}: {ours.best} differs from {rival.result}")
        if line.endswith(AUTO) and not ours.proved:
            raise SystemExit(f"{line}: not proved")
        ratios.append(rival.wall / ours.wall)
        memory = f", {ours.megabytes:.0f} MB" if ours.megabytes > 100 else ""
        cells.append(f"{ours.wall:.3g} s, {ratios[-1]:.0f}×{memory}")
    return cells, ratios


AUTO = "--method auto"
SAME_WORK = {
    "acsa": "--stop paper",
    "lbfgs": "--method lbfgs",
    "acsa, 1 thread": "--stop paper --threads 1",
    "lbfgs, 1 thread": "--method lbfgs --threads 1",
}
LARGE = [
    f"{case} max 10"
    for case in ["vandermonde 4 1000000 z", "hilbert 4 100000 z", "hilbert 4 100000 h"]
]


def pose(case: str) -> tuple[str, str]:
    """A case's name in a table, and its flags."""
    family, m, n, kind, target, starts = case.split()
    flags = f"--family {family} -m {m} -n {n} --kind {kind} --target {target} --starts {starts}"
    return f"{family}, n = {n}, {kind.upper()} {target}", flags


def races(title: str, cases: dict[str, Measured], variants: dict[str, str], repeats: int) -> None:
    rows, ratios = [], []
    for case, rival in cases.items():
        name, flags = pose(case)
        cells, row = race(rival, [f"{flags} {variant}" for variant in variants.values()], repeats)
        rows.append([name, *cells])
        ratios.append(row)
    if len(cases) > 1:
        means = map(statistics.geometric_mean, zip(*ratios, strict=True))
        rows.append(["geometric mean", "", *(f"**{mean:.0f}×**" for mean in means)])
    table([title, "SciPy", *variants], rows)


def large() -> None:
    cases = {case: baseline("scipy_acsa.py", *case.split()) for case in LARGE}
    races("The same work: 10 starts, m = 4", cases, SAME_WORK, REPEATS)
    variants = {"auto": AUTO, "auto, 1 thread": f"--threads 1 {AUTO}"}
    races("Less work: auto stops at its proof", cases, variants, 3 * REPEATS)


def small() -> None:
    case = "sin 4 5 z min 10000"
    races("10,000 starts, m = 4", {case: baseline("scipy_acsa.py", *case.split())}, SAME_WORK, 21)


def matrix() -> None:
    """eigsh gives one eigenpair and no bound, so acsa is asked for no more."""
    noise = np.random.default_rng(1).standard_normal(2 * 10**6 - 1)
    vectors = {
        "noise, n = 100000": noise[: 2 * 10**5 - 1],
        "cos(0.3k) + noise, n = 1000000": np.cos(0.3 * np.arange(len(noise))) + noise,
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "v.npy"))
        for name, vector in vectors.items():
            np.save(path, vector)
            flags = f"--vector {path} -m 2 --target max {AUTO} --prove never"
            cells, _ = race(baseline("scipy_eigsh.py", path), [flags, f"{flags} --threads 1"], 5)
            rows.append([name, *cells])
    table(["The largest eigenvalue, m = 2", "eigsh", "auto", "auto, 1 thread"], rows)


def noise() -> None:
    """Different starts end at different local maxima, so each cell also compares its eigenvalue."""
    gaussian = np.random.default_rng(1).standard_normal(4 * (10**5 - 1) + 1)
    wave = np.cos(0.7 * np.arange(len(gaussian)) + 0.3)
    vectors = {"noise": gaussian, "wave in noise": wave + math.sqrt(0.5) * gaussian}
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "v.npy"))
        for (name, vector), kind in product(vectors.items(), "zh"):
            np.save(path, vector)
            rival = baseline("scipy_lbfgsb.py", path, "4", kind, "10")
            row = [f"{name}, {kind.upper()} max", f"{rival.wall:.3g} s"]
            for method in ["lbfgs", "auto"]:
                flags = f"--kind {kind} --target max --starts 10 --method {method}"
                ours = acsa(f"solve --vector {path} {flags}", REPEATS)
                share = ours.best / rival.result["eigenvalue"]
                row.append(f"{ours.wall:.3g} s, {rival.wall / ours.wall:.0f}×, λ {share:.3f}")
            rows.append(row)
    table(["10 starts, m = 4, n = 100000", "L-BFGS-B", "lbfgs", "auto"], rows)


def route() -> None:
    line = "solve --family random -n 100000 --kind h --method"
    plain, auto = acsa(f"{line} lbfgs --init guided"), acsa(f"{line} auto", REPEATS)
    rows = [
        [name, f"{run.wall:.3g} s", f"{plain.wall / run.wall:.1f}×", f"{run.best:.10g}"]
        for name, run in [("lbfgs --init guided", plain), ("auto", auto)]
    ]
    table(["Noise, n = 100000, H min, 100 starts", "time", "ratio", "eigenvalue"], rows)


def iteration(flags: str, repeats: int) -> tuple[float, Measured]:
    """Milliseconds for one iteration. A random tensor does not converge within the 24 that run."""
    line = f"solve --family random {flags} --starts 1 --prove never --max-iter"
    short, long = acsa(f"{line} 4", repeats), acsa(f"{line} 24", repeats)
    return (long.seconds - short.seconds) / 20 * 1e3, long


def avx2() -> None:
    """On a CPU without AVX-512 the two columns measure the same thing."""
    rows = []
    for n in ["1e5", "1e6"]:
        widest, _ = iteration(f"-n {n} --threads 1", 5)
        os.environ["ACSA_NO_AVX512"] = "1"
        narrow, _ = iteration(f"-n {n} --threads 1", 5)
        del os.environ["ACSA_NO_AVX512"]
        rows.append([f"n = {n}", f"{widest:.3g} ms", f"{narrow:.3g} ms", f"{narrow / widest:.2f}"])
    table(["An iteration, m = 4, 1 thread", "AVX-512", "AVX2", "ratio"], rows)


def proofs() -> None:
    """The least time of alternating runs, since the difference is below the noise of one."""
    rows = []
    for name, flags in map(pose, LARGE):
        row = [name]
        for variant in ["acsa", "lbfgs"]:
            line = f"solve {flags} {SAME_WORK[variant]} --prove"
            pairs = [(acsa(f"{line} auto").wall, acsa(f"{line} never").wall) for _ in range(7)]
            proving, plain = map(min, zip(*pairs, strict=True))
            row.append(f"{proving / plain - 1:+.1%}")
        rows.append(row)
    table(["--prove auto beside never", "acsa", "lbfgs"], rows)


def kernel() -> None:
    subprocess.run(["cargo", "bench", "--quiet", "--bench", "kernel"], cwd=ROOT, check=True)


def growth() -> None:
    runs = [iteration(f"-n {n}", REPEATS) for n in ["1e6", "1e7"]]
    times, peaks = [milliseconds for milliseconds, _ in runs], [run.megabytes for _, run in runs]
    rows = [
        [name, f"{low:.0f} {unit}", f"{high:.0f} {unit}", f"{high / low:.1f}×"]
        for name, unit, (low, high) in [("iteration", "ms", times), ("memory", "MB", peaks)]
    ]
    table(["One start, m = 4", "n = 1e6", "n = 1e7", "growth"], rows)


def huge() -> None:
    n = 10**8
    rate = 2 * math.log1p(1 / (n - 1))
    closed_form = (math.expm1(n * rate) / math.expm1(rate)) ** 2
    rows = []
    for name, flags in [("one acsa start", "--starts 1 --prove never"), ("auto", AUTO)]:
        run = acsa(f"solve --family vandermonde -n {n} --target max {flags}")
        error = f"{abs(run.best / closed_form - 1):.0e}"
        cost = [f"{run.wall:.0f} s", f"{run.megabytes / 1e3:.1f} GB"]
        rows.append([name, str(run.proved).lower(), error, *cost])
    table(
        ["Vandermonde, n = 1e8", "proved", "error against the closed form", "time", "memory"], rows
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
            problem += f" --target {['min', 'max'][seed % 2]} --classify never --prove never"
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
    usual: list[Callable[[], None]] = [
        large,
        growth,
        small,
        matrix,
        noise,
        route,
        proofs,
        kernel,
        avx2,
        guided,
        spectrum,
    ]
    parts = {part.__name__: part for part in [*usual, huge]}
    parser = argparse.ArgumentParser(prog="benches/run")
    parser.add_argument(
        "part", nargs="*", help=f"{', '.join(parts)}; huge is not run unless it is named"
    )
    for name in parser.parse_args().part or [part.__name__ for part in usual]:
        parts.get(name, lambda: parser.error("there is no such part"))()


if __name__ == "__main__":
    main()
