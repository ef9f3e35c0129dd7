"""Corners of the step and the sets where mutation testing showed that a fault would go unnoticed.

Sets are built inside the tests, never at import: a mutation tester changes the code only after that.
"""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import numerics as nm
from numerics.sets import factoring


def test_the_step_reports_its_parameters():
    given = {"gamma": 0.3, "theta": 0.8, "eta": 0.7, "mu": 1.2}
    result = nm.solve(nm.Ball(), nm.Box(), [3, 4], nm.GCarpa(**given), max_iter=1, history="parameters")
    assert {name: values.item() for name, values in result.history.parameters.items()} == given


def test_named_methods_have_their_defaults_and_pass_mu_on():
    assert nm.Carpa() == nm.GCarpa(0.5, 1, 1, 1)
    assert nm.Carpa(0.2, 1.5) == nm.GCarpa(0.2, 1, 1, 1.5)
    assert nm.DR(1.5) == nm.GCarpa(0, 1, 1, 1.5)
    assert nm.GRAP() == nm.GCarpa(0, 0.75, 0.75, 2)


@pytest.mark.parametrize(
    ("build", "shown", "size", "diameter"),
    [
        (lambda: nm.Ball([3, 4], 2), "<Ball in R^2>", 7, 4),
        (lambda: nm.L1Ball(3), "<L1Ball>", 3, 6),
        (lambda: nm.L1Ball(), "<L1Ball>", 1, 2),
        (lambda: nm.Simplex(3), "<Simplex>", 3, 6),
        (lambda: nm.Simplex(), "<Simplex>", 1, 2),
        (lambda: nm.Box([1, 2], [4, 6]), "<Box in R^2>", 6, 5),
        (lambda: nm.Box([1, 2], [1, 2]), "<Box in R^2>", 2, 0),
        (lambda: nm.Box(), "<Box>", 0, np.inf),
        (lambda: nm.Affine([[3, 4]], [10]), "<Affine in R^2>", 2, np.inf),
    ],
)
def test_a_set_knows_its_dimension_size_and_diameter(build, shown, size, diameter):
    C = build()
    assert (repr(C), C.size, C.diameter) == (shown, pytest.approx(size), diameter)


def test_a_balls_normal_is_zero_in_just_the_rows_inside():
    ball, z = nm.Ball(), np.array([[0.1, 0.2], [3.0, 0.0], [0.0, 0.5]])
    assert_array_equal(np.sign(ball.normal_rows(z, ball.project_rows(z))), [[0, 0], [1, 0], [0, 0]])


def test_the_tolerance_of_contains_is_absolute_for_large_sets_and_for_cones():
    for C in (nm.Box(0, 10), nm.Box(0)):
        assert C.contains([[-0.09], [-0.11]], tol=0.1).tolist() == [True, False]


def test_a_custom_projection_gets_one_finite_vector_at_a_time():
    seen = []
    C = nm.CustomSet(lambda z: seen.append(z.tolist()) or z)
    assert_array_equal(C.project_rows(np.array([[1, np.inf], [1, 2]])), [[np.nan, np.nan], [1, 2]])
    assert seen == [[1, 2]]


def test_a_basis_may_be_a_vector_or_have_zero_columns():
    for basis in ([0, 3], [[0, 0, 0], [0, 3, 1]]):
        assert_allclose(nm.Subspace(basis).project([1, 2]), [0, 2], atol=1e-15)


def test_columns_that_differ_by_rounding_span_a_line():
    assert nm.Subspace([[1, 1], [1, 1 + 4e-15]]).basis.shape == (2, 1)


def test_a_line_in_a_large_space_forms_no_square_matrix():
    direction = np.ones(1000)
    tracemalloc.start()
    nm.Subspace(direction)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100 * direction.nbytes


@pytest.fixture
def large(monkeypatch):
    """Treat every sparse matrix and operator as too large to make dense."""
    monkeypatch.setattr(factoring, "_DENSE_ENTRIES", 0)


def forbid(monkeypatch, owner, name):
    monkeypatch.setattr(owner, name, lambda *_, **__: pytest.fail(f"{name} was called"))


def test_many_well_conditioned_rows_need_no_svd(monkeypatch):
    A = np.random.default_rng(0).standard_normal((64, 128))
    forbid(monkeypatch, np.linalg, "svd")
    assert_allclose(A @ nm.Affine(A, np.ones(64)).project(np.ones(128)), 1)


def test_a_slowly_converging_sparse_matrix_is_factored(large, monkeypatch):
    A = sparse.csr_array(np.diff(np.eye(300), axis=0))
    forbid(monkeypatch, factoring, "_least_squares")
    z = np.random.default_rng(0).standard_normal(300)
    for scale in (1e-20, 1, 1e20):
        assert_allclose(nm.Affine(A, np.zeros(299)).project(scale * z), scale * z.mean(), rtol=1e-11)


def test_a_large_operator_is_not_made_dense(monkeypatch):
    forbid(monkeypatch, factoring, "_dense")
    X = nm.Affine(aslinearoperator(2 * sparse.eye_array(2000)), np.zeros(2000))
    assert_allclose(X.project(np.ones(2000)), 0, atol=1e-14)
    assert not X.project(np.zeros(2000)).any()


def test_an_ill_conditioned_operator_is_refused(large):
    left, _, right = np.linalg.svd(np.random.default_rng(0).standard_normal((40, 40)))
    A = aslinearoperator(left * np.logspace(0, -12, 40) @ right)
    with pytest.raises(ValueError, match=r"^A is too ill-conditioned to be used as an operator"):
        nm.Affine(A, np.ones(40))


def test_an_operator_may_have_no_rows():
    assert nm.Affine(aslinearoperator(np.zeros((0, 2))), []).project([1, 2]).tolist() == [1, 2]


def test_rounding_in_a_nearly_singular_system_is_no_contradiction():
    A = np.array([[1, 1], [1, 1 + 1e-9]])
    assert_allclose(nm.Affine(A, [0, 1e-9]).project([0, 0]), [-1, 1], rtol=1e-5)


@pytest.mark.parametrize(
    ("build", "start"),
    [
        (lambda: nm.L1Ball(-1), "radius must be in"),
        (lambda: nm.Simplex(-1), "total must be in"),
        (lambda: nm.Box(np.nan), "lower must not contain NaN"),
        (lambda: nm.Box([[0]]), "lower and upper must be numbers or vectors"),
        (lambda: nm.Box([]), "lower and upper must be numbers or vectors"),
        (lambda: nm.Box(1, 0), "the box is empty"),
        (lambda: nm.Hyperplane([[1, 2]]), "normal must be a vector"),
        (lambda: nm.Hyperplane([0]), "normal must not be zero"),
        (lambda: nm.Hyperplane([1], np.nan), "offset must not contain NaN"),
        (lambda: nm.Ball().distance([np.nan]), "z must not contain NaN"),
        (lambda: nm.Ball().contains([np.nan]), "z must not contain NaN"),
        (lambda: nm.CustomSet(3), "project must be a function, got int"),
        (lambda: nm.DR().step([1], 3, nm.Ball()), "X must be a set, .* got 3"),
        (lambda: nm.DR().step([1], nm.Ball(), nm.Ball), "Y must be a set"),
        (lambda: nm.Affine([[]], [1]), "A must be a matrix with at least one column"),
        (lambda: nm.Affine(sparse.coo_array([1, 2]), [1]), "A must be a matrix"),
        (lambda: nm.Affine(LinearOperator((1, 2), lambda x: x[:1]), [1]), "A must define rmatvec"),
        (lambda: nm.Affine([[1, 2]], [[1]]), "b must be a vector"),
        (lambda: nm.Affine([[1, 2, 3]], [1, 2]), "b must have one entry for each of the 1 rows"),
        (lambda: nm.Affine([[1], [1]], [0, 10]), r"the set is empty: .* residual 0\.71\)"),
    ],
)
def test_errors_name_their_cause(build, start):
    with pytest.raises(ValueError, match=f"^{start}"):
        build()
