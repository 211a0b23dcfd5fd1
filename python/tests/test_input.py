"""What is taken, and how the rest is refused."""

import array
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import pyttb
import scipy.sparse
from numpy.testing import assert_allclose
from tensors import contracted, symmetric, written_out

import acsa

V, X = np.arange(1, 10), np.array([1.0, -2.0, 4.0])
CUBE, SQUARE = symmetric(3, 3), symmetric(2, 3)
UNALIGNED = np.frombuffer(b"\0" + V.astype(float).tobytes(), offset=1)


def spoilt(values, index, value):
    values = np.array(values, dtype=type(value))
    values[index] = value
    return values


@pytest.mark.parametrize(
    "vector",
    [
        V.tolist(),
        tuple(V),
        range(1, 10),
        array.array("i", V),
        [Fraction(1), Decimal(2), *V[2:]],
        *(V.astype(dtype) for dtype in ("u1", "f2", "f4", ">f8", "g", "O")),
        np.repeat(V, 3).astype(float)[::3],
        np.arange(9.0, 0, -1)[::-1],
        UNALIGNED,
        V[:, None],
        pd.DataFrame({"v": V}),
        np.ma.array(V, mask=False),
        *(pd.Series(V, index=-V, dtype=dtype) for dtype in ("f8", "Int64", "Float32", "category")),
    ],
)
def test_any_real_vector(vector):
    assert_allclose(acsa.product(vector, X, order=4), contracted(written_out(V, 4), X))


@pytest.mark.parametrize(
    ("tensor", "entries"),
    [
        (CUBE.tolist(), CUBE),
        (np.asfortranarray(CUBE), CUBE),
        (pyttb.tensor(CUBE), CUBE),
        (pyttb.tensor(CUBE).to_sptensor(), CUBE),
        (pyttb.sptensor(shape=(3, 3, 3)), 0 * CUBE),
        (pyttb.ktensor([X[:, None]] * 3), np.einsum("i,j,k", X, X, X)),
        (pd.DataFrame(SQUARE, dtype="Float64"), SQUARE),
        (scipy.sparse.csr_matrix(SQUARE), SQUARE),
        (np.eye(3, dtype=bool), np.eye(3)),
    ],
)
def test_any_dense_tensor(tensor, entries):
    assert_allclose(acsa.product(tensor, X), contracted(entries, X))


def test_arrays_of_several_chunks():
    v, x = np.arange(200_001, dtype="f4"), np.eye(1, 100_001, 7)[0]
    assert_allclose(acsa.product(v, x, order=2), v[7:100_008], atol=1e-6)
    with pytest.raises(ValueError, match=r"tensor\[199999\] is NaN"):
        acsa.product(spoilt(v, 199_999, np.nan), x, order=2)
    matrix, x = symmetric(2, 300), np.arange(300)
    assert_allclose(acsa.product(matrix, x), matrix @ x)
    with pytest.raises(ValueError, match=r"tensor\[5, 290\] is masked"):
        acsa.product(np.ma.array(matrix, mask=spoilt(0 * matrix, (5, 290), True)), x)


@pytest.mark.parametrize(
    ("tensor", "error", "message"),
    [
        (spoilt(V, 3, np.nan), ValueError, r"tensor\[3\] is NaN"),
        ([*V, -np.inf], ValueError, r"tensor\[9\] is -inf"),
        (spoilt(symmetric(4, 2), (0, 1, 0, 0), np.nan), ValueError, r"tensor\[0, 1, 0, 0\] is NaN"),
        (np.ma.masked_equal(V, 5), ValueError, r"tensor\[4\] is masked"),
        (pd.Series([1, None, 3, 4, 5], dtype="Int64"), ValueError, r"tensor\[1\] is (NaN|missing)"),
        (pd.Series([True, None], dtype="boolean"), ValueError, r"tensor\[1\] is missing"),
        ([1, 2, None, 4, 5], ValueError, r"tensor\[2\] is missing"),
        ([1, 2, 10**400, 4, 5], ValueError, r"tensor\[2\]"),
        (V + 0j, TypeError, "tensor must hold real numbers, not complex128"),
        (pyttb.tensor(np.ones([2] * 4) * 1j), TypeError, "tensor must hold real numbers"),
        (np.array([1, 1j], dtype=object), TypeError, r"tensor\[1\] must be a real number"),
        (pd.Series(["1", "2"]), TypeError, r"tensor\[0\] must be a real number, not str"),
        (["1", "2"], TypeError, "tensor must hold real numbers, not text"),
        (pd.date_range("2020", periods=5), TypeError, "tensor must hold real numbers"),
        *((bad, TypeError, "tensor must be an array") for bad in (None, 3, "v.csv", {1}, iter(V))),
        ([], ValueError, "tensor has no values"),
        ([[1, 2], [3]], ValueError, "tensor is no array"),
        (np.ones((9, 2)), ValueError, r"tensor has shape \(9, 2\)"),
        (np.ones((0, 0)), ValueError, "tensor: the dimension n is 0"),
        (SQUARE, ValueError, r"tensor has shape \(3, 3\), but order is 4"),
        (np.arange(16).reshape([2] * 4), ValueError, "tensor: with indices from 1: .* symmetric"),
    ],
)
def test_bad_tensors(tensor, error, message):
    with pytest.raises(error, match=message):
        acsa.solve(tensor, order=4)


@pytest.mark.parametrize(
    ("vector", "missing"),
    [
        (spoilt(V, 3, np.nan), None),
        (np.ma.masked_equal(V, 4), None),
        ([1, 2, 3, None, *V[4:]], None),
        (pd.DataFrame({"v": [1, 2, 3, None, *V[4:]]}, dtype="Int64"), None),
        (spoilt(V, 3, np.float32(-99.99)), -99.99),
        (spoilt(V, 3, -1), -1),
    ],
)
def test_gaps_are_filled_on_request(vector, missing):
    with pytest.raises(ValueError, match=r'tensor\[3\] is .*; use fill="linear"'):
        acsa.product(vector, X, order=4, missing=missing)
    with pytest.warns(UserWarning, match="filled 1 of the 9 values") as caught:
        product = acsa.product(vector, X, order=4, missing=missing, fill="linear")
    assert caught[0].filename == __file__
    assert_allclose(product, contracted(written_out(V, 4), X))


def test_what_cannot_be_filled():
    for tensor, message in [
        (spoilt(V, 0, np.nan), "tensor: the first value is missing"),
        (spoilt(V, 3, np.inf), r"tensor\[3\] is inf"),
        (SQUARE, "fill needs a vector"),
    ]:
        with pytest.raises(ValueError, match=message):
            acsa.solve(tensor, order=2, fill="linear")


def test_a_mask_inside_a_list_is_seen():
    with pytest.raises(ValueError, match=r"tensor\[1, 0\] is masked"):
        acsa.spectrum([[1, 2], np.ma.masked_equal([2, 1], 2)])


@pytest.mark.parametrize(
    ("name", "error", "values"),
    [
        ("order", ValueError, [0, 1, 65, -4, 2.5, 10**30]),
        ("order", TypeError, [None, "4", True]),
        ("dimension", ValueError, [0, 4, 10**12]),
        ("starts", ValueError, [0, -1, 1e8, np.nan, 10**400]),
        ("seed", ValueError, [-1, 2**64, 1e17]),
        ("threads", ValueError, [0, 10**6]),
        ("tol", ValueError, [0, 1, np.nan]),
        ("eta", TypeError, ["0.1", np.complex128(0.1), [0.1]]),
        ("method", ValueError, ["newton"]),
        ("classify", ValueError, ["yes"]),
        ("shard", ValueError, ["3/2"]),
        ("kind", TypeError, [1]),
        ("fill", ValueError, ["cubic"]),
        ("missing", TypeError, ["NA", True]),
        ("trace", TypeError, ["steps.csv"]),
        ("callback", TypeError, [3]),
        ("initial", ValueError, [[1, 2], [0, 0, 0], [1, np.nan, 1], np.ones((3, 1))]),
        ("b_tensor", ValueError, [V, CUBE, -np.ones([3] * 4), np.arange(81).reshape([3] * 4)]),
        ("family", TypeError, ["sin"]),
    ],
)
def test_bad_keywords_are_named(name, error, values):
    for value in values:
        with pytest.raises(error, match=name):
            acsa.solve(V, **{"order": 4, name: value})


def test_numbers_of_any_type_are_keywords(sine):
    r = acsa.solve(sine, order=np.int8(4), starts=1e1, tol=np.float32(1e-6), dense=np.True_)
    assert len(r.starts["start"]) == 10


def test_bad_points_and_combinations():
    for function in (acsa.product, acsa.classify):
        with pytest.raises(ValueError, match=r"x has shape \(2,\)"):
            function(V, [1, 2], order=4)
        with pytest.raises(TypeError, match="x must be an array"):
            function(V, None, order=4)
    with pytest.raises(ValueError, match="x: this is no eigenvector"):
        acsa.classify(V, X, order=4)
    with pytest.raises(ValueError, match="kind or b_tensor"):
        acsa.solve(SQUARE, kind="h", b_tensor=np.eye(3))
    with pytest.raises(ValueError, match='use method="acsa", or use method="lbfgs"'):
        acsa.solve(CUBE, method="han")


def test_a_trimmed_vector_warns_its_caller():
    with pytest.warns(UserWarning, match="first 9 of 11 values; 2 left out") as caught:
        product = acsa.product(range(1, 12), X, order=4)
    assert caught[0].filename == __file__
    assert_allclose(product, contracted(written_out(V, 4), X))
    with pytest.warns(UserWarning, match="first 9 of 1000000000000000 values"):
        assert list(acsa.product(range(1, 10**15 + 1), X, order=4, dimension=3)) == list(product)


@pytest.mark.parametrize("function", [acsa.solve, acsa.check, acsa.spectrum])
@pytest.mark.parametrize(
    ("tensor", "order", "message"),
    [
        (np.broadcast_to(np.nan, 10**13), 4, "dimension"),
        (range(10**13), 4, "dimension"),
        (np.broadcast_to(np.nan, 16 * (10**9 - 1) + 1), 16, "GB of memory.*lower `dimension`"),
        (np.broadcast_to(np.nan, [1000] * 4), 4, "tensor: .* entries allowed$"),
        (pyttb.sptensor(shape=(1000,) * 4), 4, "entries allowed"),
    ],
    ids=["view", "range", "memory", "dense", "sparse"],
)
def test_what_is_too_large_is_refused_before_a_value_is_read(function, tensor, order, message):
    with pytest.raises(ValueError, match=message):
        function(tensor, order=order)


def test_no_convergence_is_an_exception_with_the_result(sine):
    with pytest.raises(acsa.NotConvergedError, match=r"\(7 max_iter\).*`max_iter`") as caught:
        acsa.solve(sine, order=4, starts=7, max_iter=1)
    run = pickle.loads(pickle.dumps(caught.value)).result
    assert np.isnan(run.starts["eigenvalue"]).all() and np.isfinite(run.starts["value"]).all()
    assert not hasattr(run, "eigenvalue") and "0 of 7" in repr(run)


def test_a_bound_beyond_the_answer_warns():
    # The only start begins at an eigenvector of 0, but the first diagonal entry is -1.
    with pytest.warns(RuntimeWarning, match='beyond the eigenvalue 0; use method="auto"'):
        acsa.solve([-1] + [0] * 8, order=4, initial=[0, 0, 1], starts=1)


def test_a_start_beyond_the_answer_warns():
    # Start 0 begins at the largest eigenvalue's vector, and the others get one iteration.
    with pytest.warns(RuntimeWarning, match="beyond the eigenvalue 9;"):
        acsa.solve(np.diag([9, 5, 3, 1]), initial=[1, 0, 0, 0], starts=3, max_iter=1)
