"""Callbacks, Ctrl-C, threads and processes."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import acsa

NOISE = np.random.default_rng(0).normal(size=200_001)
# Each would take far longer than the tests do.
ENDLESS = {
    "solve": lambda **more: acsa.solve(NOISE, order=4, starts=1e6, **more),
    "check": lambda **more: acsa.check(NOISE, order=4, starts=1e6, **more),
    "spectrum": lambda **more: acsa.spectrum(NOISE[:37], order=4, **more),
}


def test_a_callback_follows_the_run_on_the_calling_thread(sine):
    seen, threads = [], set()

    def follow(progress):
        seen.append(progress)
        threads.add(threading.current_thread())

    r = acsa.solve(sine, order=4, starts=10_000, callback=follow)
    assert r.complete and threads == {threading.current_thread()}
    done = [progress.done for progress in seen]
    assert done == sorted(done) and done[-1] == seen[-1].total == 10_000
    assert seen[-1].eigenvalue == pytest.approx(r.eigenvalue)


def test_a_stopped_solve_keeps_its_starts(sine):
    r = acsa.solve(sine, order=4, starts=1e6, callback=lambda at: at.eigenvalue is not None)
    assert not r.complete and 0 < len(r.starts["start"]) < 1e6 and "stopped" in repr(r)


@pytest.mark.parametrize("name", ["check", "spectrum"])
def test_other_stopped_work_has_no_answer(name):
    with pytest.raises(acsa.StoppedError):
        ENDLESS[name](callback=lambda _: True)


@pytest.mark.parametrize("name", ENDLESS)
def test_the_exception_of_a_callback_reaches_the_caller(name):
    with pytest.raises(ZeroDivisionError):
        ENDLESS[name](callback=lambda _: 1 / 0)


@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_from_a_thread_that_needs_the_gil(name, sine):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            ENDLESS[name]()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert acsa.solve(sine, order=4).eigenvalue == pytest.approx(-8.846334727)


def everything(threads):
    v = 1 / np.arange(1, 400_002)
    r = acsa.solve(v, order=4, target="max", method="auto", threads=threads)
    product = acsa.product(v, r.eigenvector, order=4, threads=threads)
    return r, product, acsa.classify(v, r.eigenvector, order=4, threads=threads)


def assert_same(first, second):
    assert (first[0].eigenvalue, first[2]) == (second[0].eigenvalue, second[2])
    assert np.array_equal(first[1], second[1])


def test_calls_run_side_by_side():
    with ThreadPoolExecutor(2) as pool:
        assert_same(*pool.map(everything, [1, 3]))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork")
def test_a_forked_child_works_after_its_parent_has():
    ours = everything(2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_same(ours, pool.apply_async(everything, [2]).get(timeout=300))
