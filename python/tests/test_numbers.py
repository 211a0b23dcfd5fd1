"""Results against NumPy, SciPy and the reference values."""

import dataclasses
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.linalg
from numpy.testing import assert_allclose
from tensors import contracted, symmetric, written_out

import acsa


def reference(name):
    path = Path(__file__).parents[2] / "tests" / "fixtures" / name
    return json.loads(path.read_text())["cases"]


@pytest.mark.parametrize("tensor", [symmetric(2, 7), written_out(np.cos(np.arange(13) ** 2), 2)])
def test_a_matrix_has_the_eigenpairs_that_numpy_finds(tensor):
    expected = np.linalg.eigvalsh(tensor)
    assert acsa.solve(tensor).eigenvalue == pytest.approx(expected[0], rel=1e-10)
    assert acsa.solve(tensor, target="max").eigenvalue == pytest.approx(expected[-1], rel=1e-10)
    spectrum = acsa.spectrum(tensor)
    assert_allclose(spectrum.eigenvalues, expected, rtol=1e-10)
    assert_allclose(tensor @ spectrum.eigenvectors, spectrum.eigenvectors * expected, atol=1e-10)
    assert spectrum.types == ["min", *["saddle"] * 5, "max"]
    assert [acsa.classify(tensor, x) for x in spectrum.eigenvectors.T] == spectrum.types


def test_a_pencil_has_the_eigenvalues_that_scipy_finds():
    a, b = symmetric(2, 4), symmetric(2, 4, seed=1) + 12 * np.eye(4)
    expected = scipy.linalg.eigvalsh(a, b)
    solution = acsa.solve(a, b_tensor=b)
    assert (solution.eigenvalue, solution.kind) == (pytest.approx(expected[0]), "generalized")
    assert_allclose(acsa.spectrum(a, b_tensor=b).eigenvalues, expected)


@pytest.mark.parametrize("order", [2, 3, 4, 5])
@pytest.mark.parametrize("dimension", [1, 2, 6])
def test_product_is_einsum(order, dimension):
    random = np.random.default_rng(order)
    v, x = random.normal(size=order * (dimension - 1) + 1), random.normal(size=dimension)
    assert_allclose(acsa.product(v, x, order=order), contracted(written_out(v, order), x))
    dense = symmetric(order, dimension)
    assert_allclose(acsa.product(dense, x), contracted(dense, x))


@pytest.mark.parametrize(
    ("kind", "power", "smallest"), [("z", 1, -8.8463347), ("H", 3, -38.517298)]
)
def test_the_eigenpair_satisfies_its_equation(sine, kind, power, smallest):
    r = acsa.solve(sine, order=4, kind=kind)
    assert (r.eigenvalue, r.type) == (pytest.approx(smallest, rel=1e-7), "min")
    product = contracted(written_out(sine, 4), r.eigenvector)
    assert_allclose(product, r.eigenvalue * r.eigenvector**power, atol=1e-6)


@pytest.mark.parametrize("case", reference("spectra.json"))
def test_reference_spectra(case):
    spectrum = acsa.spectrum(case["vector"], order=case["order"], kind=case["kind"], complex=True)
    assert spectrum.complete and spectrum.regular == case["complex_count"]
    assert_allclose(spectrum.eigenvalues, case["eigenvalues"], rtol=1e-9)
    tensor = written_out(np.array(case["vector"]), case["order"])
    power = 1 if case["kind"] == "z" else case["order"] - 1
    assert len(spectrum.complex_eigenvalues) == case["complex_count"]
    for value, x in zip(spectrum.complex_eigenvalues, spectrum.complex_eigenvectors.T, strict=True):
        assert_allclose(contracted(tensor, x), value * x**power, rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize(
    "case", [case for case in reference("global.json") if case["formula"] == "1/(k+1)"]
)
def test_the_largest_eigenvalue_of_a_hilbert_tensor_is_proved(case):
    order, largest = case["order"], case["largest"]
    v = 1 / np.arange(1, order * (case["dimension"] - 1) + 2)
    r = acsa.solve(v, order=order, kind=case["kind"], target="max", method="auto")
    assert r.extreme.proved and "proved largest" in repr(r)
    bounds = [r.extreme.lower_bound, r.eigenvalue, r.extreme.upper_bound]
    assert_allclose(bounds, largest, rtol=2e-8)


def test_check_gives_a_witness_or_a_proof(sine):
    answer = acsa.check(sine, order=4)
    assert answer.verdict == "not_semidefinite"
    assert contracted(written_out(sine, 4), answer.witness) @ answer.witness < 0
    answer = acsa.check(1 / np.arange(1, 10), order=4)
    assert (answer.verdict, answer.witness) == ("definite", None)
    assert 0 < answer.lower_bound <= 1.38579700577e-05 <= answer.upper_bound * (1 + 1e-10)
    with pytest.raises(TypeError, match="verdict"):
        bool(answer)


def test_a_spectrum_may_be_empty():
    # At x = (1, t), H x² = λ x² reads t⁴ - 2t³ + 9t² - 2t + 1 = 0, which has no real root.
    spectrum = acsa.spectrum([9, -1, 1, 0], order=3, kind="h")
    assert spectrum.eigenvectors.shape == (2, 0) and "0 real eigenpairs" in repr(spectrum)


def test_results_are_short_to_show_and_fit_pandas(sine):
    r = acsa.solve(sine, order=4, starts=5000, trace=True)
    starts, trace = pd.DataFrame(r.starts), pd.DataFrame(r.trace)
    assert list(starts.start) == list(range(5000))
    assert list(trace.groupby("start").k.max()) == list(starts.iterations)
    assert (starts.status == "converged").sum() == r.counts.sum()
    for result in (r, acsa.check(sine, order=4), acsa.spectrum(sine, order=4)):
        assert len(repr(result)) < 120
    assert acsa.solve(sine, order=4).trace is None


def test_a_proved_eigenvalue_is_shown_only_to_its_certain_digits(sine):
    r = acsa.solve(sine, order=4)
    assert r.extreme.proved
    for eigenvalue, uncertainty, shown in [
        (-8.846334727, 1e-13, "-8.846334727"),
        (-8.846334727, 1e-5, "-8.8463"),
        (1e-9, 2e-8, "0 ± 2.2e-08"),
    ]:
        text = repr(dataclasses.replace(r, eigenvalue=eigenvalue, uncertainty=uncertainty))
        assert f"eigenvalue {shown}, proved" in text


def test_a_certificate_of_semidefiniteness():
    hilbert, x = 1 / np.arange(1, 10), np.array([2, -1, 2]) / 3
    proof = acsa.check(hilbert, order=4, certificate=True).certificate
    squares = (proof.squares @ [x[monomial].prod() for monomial in proof.monomials]) ** 2
    assert proof.shift == 0 and proof.exact
    assert squares.sum() == pytest.approx(x @ acsa.product(hilbert, x, order=4))
    with pytest.raises(ValueError, match="even order"):
        acsa.solve(hilbert[:7], order=3, certificate=True)
