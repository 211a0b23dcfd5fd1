"""The modes of a series, and the largest eigenpairs of a matrix."""

import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.linalg
from numpy.testing import assert_allclose, assert_array_equal

import acsa

T = 0.01 * np.arange(200)
NOISE = np.random.default_rng(0).normal(size=1201)


def signal(t):
    return 2 * np.exp(-t + 1j * (14 * np.pi * t + 0.5)) + np.exp(0.1 * t - 40j * np.pi * t) / 2


@pytest.mark.parametrize(("part", "rank", "sign"), [(np.real, 4, 1), (np.asarray, 2, -1)])
def test_an_exact_series_is_recovered_and_continued(part, rank, sign):
    r = acsa.modes(part(signal(T) + 3 - 1j), dt=0.01, offset=True)
    r = pickle.loads(pickle.dumps(r))
    table = pd.DataFrame(r.modes)[["frequency", "decay", "amplitude", "phase"]]
    assert_allclose(table, [[7, 1, 2, 0.5], [sign * 20, -0.1, 0.5, 0]], atol=1e-9)
    assert r.rank == rank and r.offset == pytest.approx(part(3 - 1j))
    assert_allclose(r.predict([0.123, 5]), part(signal(np.array([0.123, 5])) + 3 - 1j))
    assert_allclose(r.predict(0, mode=1), 0.5)
    assert abs(r.residual).max() < 1e-11 and "strongest period 0.1429" in repr(r)


def test_it_gives_the_numbers_of_the_command(cli):
    series = signal(T).real + 0.1 * NOISE[:200]
    expected, r = cli("modes", series, dt=0.01), acsa.modes(pd.DataFrame(series), dt=0.01)
    for name, column in pd.DataFrame(expected["modes"]).items():
        assert_array_equal(r.modes[name], column.astype(float))
    for name in ("rank", "noise", "residual_sum_of_squares", "unexplained", "singular_values"):
        assert_array_equal(getattr(r, name), expected[name])
    assert r.residual @ r.residual == pytest.approx(r.residual_sum_of_squares)


def test_noise_has_no_modes():
    r = acsa.modes(NOISE[:300])
    assert pd.DataFrame(r.modes).empty and r.unexplained == 1 and not r.fit.any()


def test_a_mode_may_grow_from_below_the_smallest_float():
    series = np.exp(np.arange(-999.0, 1))
    assert_allclose(acsa.modes(series).fit, series, atol=1e-11)


def test_a_gap_in_a_complex_series_is_a_gap_in_both_parts():
    series = signal(T)
    series[5] = np.nan
    with pytest.warns(UserWarning, match="filled 1 of"):
        r = acsa.modes(series, rank=2, fill="linear")
    assert r.series[5] == pytest.approx((series[4] + series[6]) / 2)
    assert_allclose(r.modes["amplitude"], [2, 0.5])


def test_none_and_nan_are_gaps():
    series = list(signal(T))
    series[0], series[7], series[9] = None, None, complex(1, np.nan)
    r = acsa.modes(series, dt=0.01)
    assert r.gaps == 3 and np.isnan(r.residual).sum() == 3
    assert_allclose(r.modes["amplitude"], [2, 0.5])


@pytest.mark.parametrize(
    ("index", "dt", "unit"),
    [
        (pd.Index(5 + T, name="time (ms)"), 0.01, "ms"),
        (pd.date_range("2021-03-25", periods=200, freq="h"), 1, "h"),
        (pd.date_range("2021-03-25", periods=200, freq="250ms"), 0.25, "s"),
        (pd.date_range("2021-03-01", periods=200, tz="Europe/London"), 1, "d"),
        (pd.period_range("1990-01", periods=200, freq="M"), 1 / 12, "year"),
        (pd.timedelta_range(0, periods=200, freq="2s"), 2, "s"),
    ],
)
def test_an_index_gives_the_unit_the_gaps_and_the_stretch(index, dt, unit):
    k = np.arange(200)
    series = pd.Series(np.exp(-0.01 * k) * np.cos(k), index).drop(index[60:70])[::-1]
    r = acsa.modes(series, time=series.index, start=index[20], end=index[119])
    assert (r.dt, r.time_unit, r.gaps, len(r.series)) == (pytest.approx(dt), unit, 10, 100)
    table = pd.DataFrame(r.modes)[["period", "lifetime", "amplitude"]]
    assert_allclose(table, [[2 * np.pi * dt, 100 * dt, np.exp(-0.2)]])
    assert any("10 rows are absent" in notice for notice in r.notices)


def test_shape_band_and_noise_reach_the_fit():
    series = np.cos(14 * np.pi * T) + np.cos(60 * np.pi * T) + 0.01 * NOISE[:200]
    r = acsa.modes(series, dt=0.01, shape="steady", band=(20, 40), noise="white")
    assert_allclose(r.modes["frequency"], [30], atol=0.02)
    assert r.modes["decay"][0] == 0 and r.noise["kind"] == "white"


@pytest.mark.parametrize(
    ("series", "keywords", "message"),
    [
        ([1, 2], {}, "series: a fit needs at least 3"),
        (np.ones((9, 2)), {}, r"series has shape \(9, 2\)"),
        ([1, np.inf, 3], {}, r"series\[1\] is inf"),
        (T, dict(time=T[1:]), "200 values and 199 times"),
        (T, dict(time=T**2), "time: .* leave out `time`"),
        (T[:3], dict(time=pd.to_datetime(["2020-01-01", None, "2020-01-03"])), "entry 2"),
        (T, dict(start=200), "runs from 0 to 199; leave out `start`"),
        (T, dict(band=(0.3, 0.1)), "band"),
        (T, dict(noise="pink"), "noise must be one of"),
        (T, dict(dt=0), "dt: "),
        (T, dict(rank=100), "at most 99; lower `rank`"),
        (T, dict(imag=T[1:]), "imag: "),
        (T + 1j, dict(imag=T), "leave out `imag`"),
        (T, dict(threads=0), "threads"),
    ],
)
def test_bad_input(series, keywords, message):
    with pytest.raises(ValueError, match=message):
        acsa.modes(series, **keywords)


def test_a_count_finds_the_eigenvalues_of_largest_magnitude():
    with pytest.raises(ValueError, match="use count=10"):
        acsa.spectrum(NOISE, order=2)
    matrix = scipy.linalg.hankel(NOISE[:601], NOISE[600:])
    expected = np.sort(sorted(np.linalg.eigvalsh(matrix), key=abs)[-10:])
    r = acsa.spectrum(NOISE, order=2, count=10)
    assert_allclose(r.eigenvalues, expected, rtol=1e-12)
    assert_allclose(matrix @ r.eigenvectors, r.eigenvectors * expected, atol=1e-9)
