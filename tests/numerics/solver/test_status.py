"""A status is held against the user's own data: success, disjoint, and "the set is empty"."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.fft import dct, idct
from scipy.linalg import hilbert, pascal
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import numerics as nm
from numerics.sets import factoring, maps

rng = np.random.default_rng(0)
WIDE, INSIDE = rng.standard_normal((20, 50)), rng.random(50)
ORTHONORMAL = np.linalg.qr(WIDE.T)[0].T
METHODS = [nm.Auto(), nm.DR(), nm.MAP()]


@pytest.fixture(params=["small", "large"])
def size(request, monkeypatch):
    if request.param == "large":
        monkeypatch.setattr(factoring, "_DENSE_ENTRIES", 0)


def operator(A, transpose):
    return LinearOperator(A.shape, A.dot, transpose.dot, dtype=float)


def solves(given, A, atol=1e-8):
    result = nm.solve(nm.Affine(given, A @ INSIDE), nm.Box(0, 1), np.full(50, 3.0))
    assert result.success
    assert_allclose((A @ (result.x - INSIDE)) / np.abs(A).max(axis=1), 0, atol=atol)
    return result


@pytest.mark.parametrize(
    ("A", "transpose"),
    [
        (WIDE, 2 * WIDE.T),
        (WIDE, WIDE.T + 1e-4 * np.eye(50, 20, 19)),
        (WIDE, np.linalg.pinv(WIDE)),  # A·rmatvec is the identity, as for orthonormal rows
        (np.vstack([WIDE, 1e-15 * INSIDE]), np.vstack([WIDE, -1e-15 * INSIDE]).T),
    ],
)
def test_a_wrong_adjoint_is_refused(A, transpose, size):
    with pytest.raises(ValueError, match="adjoint"):
        nm.Affine(operator(A, transpose), A @ INSIDE)
    with pytest.raises(ValueError, match="adjoint"):
        nm.Preimage(operator(A, transpose), nm.Box(0, 1))


def test_an_operator_that_is_not_linear_is_refused():
    with pytest.raises(ValueError, match="must be linear"):
        nm.Affine(LinearOperator(WIDE.shape, lambda x: WIDE @ x + 1, WIDE.T.dot), np.ones(20))


@pytest.mark.parametrize("A", [WIDE, ORTHONORMAL])
def test_an_operator_may_reuse_its_output_and_spoil_its_input(A, size):
    def into(buffer, matrix):
        def product(v):
            np.dot(matrix, v, out=buffer)
            v[:] = np.nan
            return buffer

        return product

    shared = np.empty(50)
    solves(LinearOperator(A.shape, into(shared[:20], A), into(shared, A.T.copy()), dtype=float), A)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize("factor", [1e-15, 1e15, 1e-200])
def test_a_row_counts_whatever_its_units(form, factor, size):
    A = WIDE * np.append(factor, np.ones(19))[:, None]
    solves(form(A), A)


def test_an_operator_that_fools_the_probe_is_still_solved(monkeypatch):
    monkeypatch.setattr(maps, "_same", lambda *_: True)
    solves(aslinearoperator(WIDE), WIDE)


@pytest.mark.parametrize("swap", [False, True])
def test_the_answer_is_held_against_matvec_and_not_the_factorization(swap):
    A = WIDE.copy()
    sets = [nm.Affine(operator(A, A.T), A @ INSIDE), nm.Box(0, 1)]
    A[0] *= 2
    result = nm.solve(*(sets[::-1] if swap else sets), np.zeros(50), max_iter=40)
    assert result.status == "max_iter"
    assert result.violation == pytest.approx(abs(WIDE[0] @ INSIDE))


def test_a_function_that_does_not_project_gives_no_success():
    assert not nm.solve(lambda z: z / 2 + 1, nm.Box(-9, 1), [0.0, 0.0], nm.MAP(), max_iter=40).success


@pytest.mark.parametrize("upper", [1, 1e20, np.inf])
@pytest.mark.parametrize("z0", [[0, 0], [3, -1]])
def test_a_far_bound_does_not_hide_a_tiny_gap(upper, z0):
    result = nm.solve(nm.Hyperplane([1, 2], 2e-11), nm.Box([1e-11, 2e-11], upper), z0)
    assert result.status == "disjoint"
    assert result.gap == pytest.approx(3e-11 / 5**0.5, rel=1e-4)


@pytest.mark.parametrize("upper", [1, 1e20, np.inf])
def test_a_far_bound_does_not_loosen_a_tiny_set_around_the_origin(upper):
    result = nm.solve(nm.Box(0, upper), nm.L1Ball(1e-11), [3, 1], nm.SP())
    assert result.success and np.abs(result.x).sum() <= 1e-11 * (1 + 1e-8)


def test_the_result_shows_the_absolute_violation():
    result = nm.solve(nm.Affine(np.eye(2), [1e7, 5e-4]), nm.Box(0, [2e7, 1e-4]), [0, 0])
    assert result.violation == pytest.approx(4e-4)
    assert "largest violation 0.0004" in result.message


@pytest.mark.parametrize(
    ("C", "violation"),
    [
        (nm.Affine([[10, 0], [0, 1]], [0, 0]), 30),
        (nm.Hyperplane([10, 0], 50), 20),
        (nm.HalfSpace([10, 0], 5), 25),
        (nm.Box(0, 1), 4),
        (nm.Ball(0, 1), 4),
        (nm.L1Ball(1), 6),
        (nm.Simplex(9), 10),
        (nm.Preimage([[2, 0]], nm.Box(0, 1)), 5),
    ],
)
def test_a_violation_is_in_the_units_of_its_constraint(C, violation):
    assert C.miss_rows(np.array([[3.0, -4.0]])).violation.item() == pytest.approx(violation)


def doubling(n):
    return np.eye(n - 1, n, 1) - 2 * np.eye(n - 1, n)


def far_meetings():
    for A in (pascal(14).astype(float), pascal(17).astype(float), hilbert(11)):
        yield nm.Affine(A, A @ (np.arange(len(A)) % 2)), nm.Box(0, 1)
    for slope in (1e11, 1e17):
        yield nm.Affine([[slope, -1]], [0]), nm.Box([1, 0], [2, 2 * slope])
        yield nm.Subspace([1, slope]), nm.Box([1, 0])
    for n in (36, 80):
        yield nm.Affine(doubling(n), np.zeros(n - 1)), nm.Box(np.eye(n)[0])
        yield nm.Affine(doubling(n), np.zeros(n - 1)), nm.HalfSpace(-np.eye(n)[0], -1)
    yield nm.Affine(doubling(36), np.zeros(35)), nm.CustomSet(nm.Box(np.eye(36)[0]).project)
    yield nm.Hyperplane([1, 1], 0), nm.Hyperplane([1, 1 + 1e-12], 1)


@pytest.mark.parametrize(("X", "Y"), list(far_meetings()))
def test_sets_that_meet_are_not_called_disjoint(X, Y):
    for method, sets in [(nm.Auto(), (X, Y)), (nm.DR(), (Y, X)), (nm.MAP(), (X, Y))]:
        assert nm.solve(*sets, np.zeros(X.dim), method, max_iter=65).status != "disjoint"


@pytest.mark.parametrize("seed", range(4))
def test_an_infeasible_linear_program_is_shown_to_be_so(seed):
    rng = np.random.default_rng(seed)
    A = rng.standard_normal((8, 20)) * (rng.random((8, 20)) < 0.5)
    b = A @ rng.random(20)
    A[0], b[0] = -A[1:].sum(axis=0) + rng.random(20) * (np.arange(20) > 9), -b[1:].sum() - 1
    assert nm.solve(nm.Affine(A, b), nm.Box(lower=0), np.zeros(20)).status == "disjoint"


@pytest.mark.parametrize("kind", [np.float32, float])
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_margins_rounded_to_single_precision_are_solved_to_it(form, kind, size):
    table = np.random.default_rng(0).random((6, 7))
    A = np.vstack([np.kron(np.eye(6), np.ones(7)), np.kron(np.ones(6), np.eye(7))])
    b = (A @ table.ravel()).astype(np.float32).astype(kind)
    result = nm.solve(nm.Affine(form(A), b), nm.Box(0), -np.arange(42.0))
    assert result.success and result.violation < 1e-5
    assert "precision of the data" in result.message
    b[0] *= 1.001
    with pytest.raises(ValueError, match="empty"):
        nm.Affine(form(A), b)


def test_rows_that_are_dependent_in_single_precision_count_as_dependent():
    A = np.vstack([WIDE, WIDE[:10] / 3 + WIDE[10:]])
    solves(A.astype(np.float32), A, atol=1e-5)


def test_exact_data_in_single_precision_keep_the_full_tolerance():
    A = WIDE.astype(np.float32)
    assert "precision" not in solves(A, A.astype(float), atol=1e-9).message
    with pytest.raises(ValueError, match="empty"):
        nm.Affine([[1], [1]], [10_000_000, 10_000_001])


@pytest.mark.parametrize("gain", [1, 3])
@pytest.mark.parametrize("declared", [np.float32, float])
def test_an_operator_that_computes_in_single_precision_is_solved_to_it(declared, gain, size):
    def measure(x):
        return (gain * dct(x.astype(np.float32), norm="ortho")[:20]).astype(declared)

    def spread(r):
        return (gain * idct(r.astype(np.float32), 2, 50, norm="ortho")).astype(declared)

    A = gain * dct(np.eye(50), axis=0, norm="ortho")[:20]
    solves(LinearOperator(A.shape, measure, spread, dtype=declared), A, atol=1e-4)


def test_a_feasible_answer_ends_the_run_while_z_still_moves():
    class Drifting(nm.Method):
        def advance(self, z, X, Y, k, memory):
            return nm.Step(z + np.array([0, 1e-3]), X.project_rows(z), Y.project_rows(z))

    problem = nm.Hyperplane([0, 1]), nm.Box(-1, 1), [0.5, 0], Drifting()
    assert (nm.solve(*problem).status, nm.solve(*problem).nit) == ("converged", 32)
    assert nm.solve(*problem, stop="residual", max_iter=50).status == "max_iter"


def test_an_iterate_that_is_settling_is_left_to_settle():
    point = nm.Subspace(np.zeros((1, 0)))
    assert abs(nm.solve(point, point, [2], nm.Carpa(mu=0.1)).z) < 1e-8


def test_aamr_goes_on_to_the_nearest_point_though_its_answer_is_feasible():
    result = nm.solve(nm.Box(-9, 9), nm.Ball(0, 9), [5, 5], nm.AAMR(0.1, anchor=[1, 2]))
    assert_allclose(result.x, [1, 2], atol=1e-7)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize(("length", "target"), [(1, 1), (1e12, 1e12), (1, 1e12), (1e-12, 1)])
def test_a_zero_row_cannot_be_met_whatever_the_other_rows(form, length, target):
    A = form(np.array([[length, length], [0.0, 0.0]]))
    with pytest.raises(ValueError, match=r"empty.*row 1 of A is zero"):
        nm.Affine(A, [target, 1])
    assert nm.Affine(A, [target, 1e-17 * target]).project([0, 0]) == pytest.approx(target / length / 2)
    member = nm.Preimage(A, nm.Box([target, 1], [2 * target, 2]))
    assert nm.intersect([member], [0, 0]).status == "disjoint"
    assert not member.contains([target / length, 0])
    assert nm.intersect([nm.Preimage(A, nm.Box([target, 0], [2 * target, 2]))], [0, 0]).success


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize("short", [0, 1])
def test_a_long_row_does_not_hide_what_a_short_one_breaks(form, short):
    A = form(np.diag([1e12, short]))
    member = nm.Preimage(A, nm.Ball([1e12, 5], 0.1))
    assert not nm.intersect([member, nm.Box(0, 1)], [0, 0], max_iter=40).success
    assert not member.contains([1, 1]) and member.contains([1, 5]) == bool(short)


@pytest.mark.parametrize("C", [nm.Ball([1e12, 5], 0), lambda z: np.maximum(z, [1e12, 5])])
def test_nor_does_it_for_a_point_or_an_unbounded_set(C):
    member = nm.Preimage(np.diag([1e12, 1]), C)
    assert member.contains([1, 5]) and not member.contains([1, 1])


def test_a_large_b_does_not_make_exact_halves_pass_for_rounding():
    with pytest.raises(ValueError, match="empty"):
        nm.Affine([[1, 0], [0, 1], [0, 1]], [1e6, 0.5, 1.5])


@pytest.mark.parametrize("X", [nm.Box(INSIDE, INSIDE), nm.Affine(WIDE, WIDE @ INSIDE)])
def test_a_function_that_returns_single_precision_is_solved_to_it(X):
    def clip(z):
        return z.clip(0, 1).astype(np.float32)

    for sets in ([X, clip], [clip, X], [X, X, clip], [X, nm.Preimage(np.eye(50), clip)]):
        result = nm.intersect(sets, np.zeros(50), max_iter=100)
        assert result.success and "precision of the data" in result.message
        assert_allclose(WIDE @ result.x, WIDE @ INSIDE, atol=1e-4)


def test_a_bound_may_be_huge_unless_it_makes_every_point_so():
    assert nm.solve(nm.Box([-1.7e308] * 2, 1.7e308), nm.Box(-1.7e308, 1.7e308), [0, 0]).success
    with pytest.raises(ValueError, match=r"^lower has an entry of size"):
        nm.Box(1e200)
    with pytest.raises(ValueError, match=r"^upper has an entry of size"):
        nm.Box(upper=[0, -1e200])


MASKED = np.ma.masked_greater([1.0, 2.0], 1.5)


@pytest.mark.parametrize(
    "build",
    [
        lambda: nm.solve(nm.Ball(), nm.Ball(), MASKED),
        lambda: nm.Box(0, MASKED),
        lambda: nm.Affine([MASKED], [1]),
        lambda: nm.Affine(np.eye(2), MASKED),
        lambda: nm.Ball([0, np.ma.masked]),
        lambda: nm.CustomSet(lambda z: MASKED).project([0, 0]),
    ],
)
def test_masked_entries_are_refused(build):
    with pytest.raises(ValueError, match="masked"):
        build()


def test_duplicate_entries_of_a_small_integer_type_are_summed_as_floats():
    A = sparse.coo_array((np.int8([100, 100]), ([0, 0], [0, 0])), shape=(1, 1))
    assert nm.Affine(A, [400]).project([0]) == pytest.approx(2)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, aslinearoperator])
def test_a_set_can_be_sent_to_another_process(form):
    X = nm.Affine(form(WIDE), WIDE @ INSIDE)
    assert pickle.loads(pickle.dumps(X)).contains(INSIDE)


def test_douglas_rachford_ends_on_a_transport_problem_whose_iterate_drifts():
    supply, demand = np.random.default_rng(0).lognormal(0, 3, (2, 10))
    A = np.vstack([np.kron(np.eye(10), np.ones(10)), np.kron(np.ones(10), np.eye(10))])
    b = np.append(supply / supply.sum(), demand / demand.sum())
    result = nm.solve(nm.Affine(A, b), nm.Box(0), np.zeros(100), nm.DR())
    assert result.success and result.residual > 1e-10
    assert result.x.min() > -1e-10 and np.abs(A @ result.x - b).max() < 1e-10
