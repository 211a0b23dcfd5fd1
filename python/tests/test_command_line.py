"""The installed command, and that the functions give its numbers to the last bit."""

import inspect
import os
import re
import select
import signal
import subprocess
import sys
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from tensors import symmetric

import acsa

NOISE = np.random.default_rng(1).normal(size=25)
posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals or a pseudo-terminal")


@pytest.mark.filterwarnings("ignore:tensor. m =", "ignore:an unconverged start")
@pytest.mark.parametrize(
    ("tensor", "keywords"),
    [
        (NOISE, dict(order=4)),
        (NOISE, dict(order=5, target="max", method="auto", prove="always")),
        (NOISE, dict(order=4, dimension=3, kind="h", method="lbfgs", seed=2**64 - 1, tol=1e-11)),
        (NOISE, dict(order=4, eta=0.2, beta=0.3, alpha_max=2, stop="paper", max_iter=30)),
        (NOISE, dict(order=4, init="guided", starts=9, shard="2/3", threads=1, classify="never")),
        (NOISE, dict(order=4, initial=np.arange(7.0), dense=True, prove="never")),
        (NOISE, dict(order=4, initial=np.arange(7.0), starts=3)),
        (symmetric(3, 4), dict(method="power")),
        (symmetric(2, 4), dict(b_tensor=np.diag([1.0, 2, 3, 4]))),
        # On either side of the length up to which the type is found.
        (1 / np.arange(1, 100_001), dict(order=3, target="max", method="auto")),
        (1 / np.arange(1, 100_002), dict(order=4, target="max", method="auto")),
    ],
)
def test_solve(cli, tmp_path, tensor, keywords):
    x, trace = tmp_path / "x.npy", tmp_path / "trace.csv"
    expected = cli("solve", tensor, **keywords, eigenvector=x, trace=trace)
    r = acsa.solve(tensor, **keywords, trace=True)
    assert {name: getattr(r, name) for name in expected["best"]} == expected["best"]
    assert (r.extreme and asdict(r.extreme)) == expected["extreme"]
    for name in ("order", "dimension", "kind", "target", "method", "complete"):
        assert getattr(r, name) == expected[name]
    assert_array_equal(r.eigenvector, np.load(x))
    found = [(each["eigenvalue"], each["count"]) for each in expected["eigenvalues"]]
    assert list(zip(r.eigenvalues, r.counts, strict=True)) == found
    for name, column in pd.DataFrame(expected["starts"]).items():
        assert_array_equal(r.starts[name], column)
    steps = pd.DataFrame(np.genfromtxt(trace, delimiter=",", names=True)).fillna({"trials": 0})
    pd.testing.assert_frame_equal(pd.DataFrame(r.trace), steps, check_dtype=False, check_exact=True)


@pytest.mark.parametrize(
    "keywords", [{}, dict(method="acsa", starts=3, max_iter=300), dict(initial=np.ones(7))]
)
@pytest.mark.parametrize("vector", [NOISE, 1 / np.arange(1, 26)])
def test_check(cli, vector, keywords):
    expected = cli("check", vector, order=4, **keywords)
    answer = acsa.check(vector, order=4, **keywords)
    for name in ("verdict", "lower_bound", "upper_bound", "evidence"):
        assert getattr(answer, name) == expected[name]


@pytest.mark.parametrize("vector", [NOISE[:9], np.sin(np.arange(397))])
def test_spectrum(cli, vector):
    expected, spectrum = cli("spectrum", vector, order=4), acsa.spectrum(vector, order=4)
    for name in ("complete", "expected", "regular", "rank"):
        assert getattr(spectrum, name) == expected[name]
    pairs = expected["eigenpairs"]
    assert list(spectrum.eigenvalues) == [pair["eigenvalue"] for pair in pairs]
    assert spectrum.eigenvectors.T.tolist() == [pair["eigenvector"] for pair in pairs]
    assert spectrum.types == [pair["type"] for pair in pairs]


@pytest.mark.parametrize("function", [acsa.solve, acsa.check, acsa.spectrum])
def test_keywords_are_the_flags_that_do_not_name_files_or_make_data(command, function):
    text = subprocess.check_output([command, function.__name__, "--help"], text=True)
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +(?:-\w, )?--([\w-]+)", text, re.M)}
    flags -= {"family", "epsilon", "tensor_seed", "formula", "t", "vector", "column", "skip"}
    flags -= {
        "lines",
        "csv",
        "fit",
        "forecast",
        "symmetrize",
        "json",
        "eigenvector",
        "plot",
        "help",
    }
    if function is acsa.check:
        flags.discard("prove")
    assert set(inspect.signature(function).parameters) - {"callback"} == flags


def test_exit_codes_and_streams(command):
    def run(*words):
        return subprocess.run([command, *words], capture_output=True, text=True)

    assert run("--version").stdout == f"acsa {acsa.__version__}\n"
    assert run("solve", "--max-iter", "1").returncode == 1
    refused = run("solve", "--eta", "7")
    assert (refused.returncode, refused.stdout) == (2, "") and "eta" in refused.stderr


def test_the_command_does_not_wait_for_numpy():
    code = "import sys, acsa.__main__; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@posix
def test_ctrl_c_ends_the_command_without_a_traceback(command):
    pipes = dict(stdin=subprocess.PIPE, stderr=subprocess.PIPE)
    # A background job inherits an ignored SIGINT, which the program would leave ignored.
    pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([command, "solve", "--vector", "-"], **pipes) as process:
        # More than a pipe holds, so the program is reading when this returns.
        process.stdin.write(b"1\n" * 1_000_000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == -signal.SIGINT
        assert process.stderr.read() == b""


@posix
def test_the_explorer_runs(command, monkeypatch):
    import pty
    import termios

    monkeypatch.setenv("TERM", "xterm-256color")
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (30, 100))
    streams = dict(stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True)
    process = subprocess.Popen([command, "sine"], **streams)
    try:
        screen = b""
        while b"-8.8463" not in screen:
            assert select.select([ours], [], [], 60)[0], screen
            screen += os.read(ours, 1 << 16)
        os.write(ours, b"q")
        assert process.wait(timeout=60) == 0
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)
