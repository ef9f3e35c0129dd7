import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.linalg import norm
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

import numerics as nm
from numerics.problems import partial_dct
from numerics.sets import maps
from numerics.sets.units import column_units

FORMS = [np.asarray, sparse.csr_array, aslinearoperator]


@pytest.fixture(params=["small", "large"])
def size(request, monkeypatch):
    if request.param == "large":
        monkeypatch.setattr(maps, "DENSE_ENTRIES", 0)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("rows", [8, 40])
def test_two_sided_inequalities(form, rows, size):
    rng = np.random.default_rng(0)
    A = rng.standard_normal((rows, 20)) * np.logspace(-6, 6, rows)[:, None]
    middle, width = A @ rng.random(20), 0.01 * norm(A, axis=1)
    result = nm.intersect([nm.Preimage(form(A), nm.Box(middle - width, middle + width))], np.zeros(20))
    assert result.success and result.x.shape == result.z.shape == (20,)
    assert np.all(np.abs(A @ result.x - middle) <= width * (1 + 1e-7))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("scale", [1e-8, 1, 1e8])
def test_noisy_sensing_in_a_box(form, scale, size):
    rng = np.random.default_rng(0)
    A, signal = 7 * rng.standard_normal((15, 40)), scale * (np.arange(40) < 3)
    b = A @ signal + 0.1 * scale * rng.standard_normal(15)
    sigma = norm(A @ signal - b)
    sets = [nm.Box(0, scale), nm.Preimage(form(A), nm.Ball(b, sigma)), nm.L1Ball(3 * scale)]
    result = nm.intersect(sets, np.zeros(40))
    x = result.x
    violation = max(-x.min(), x.max() - scale, norm(A @ x - b) - sigma, norm(x, 1) - 3 * scale, 0)
    assert result.success and violation <= 1e-8 * scale
    assert result.violation == pytest.approx(violation, abs=1e-13 * scale)
    assert all(C.contains(x) for C in sets) and not sets[1].contains(0 * x)


def test_matrices_and_operators_mix(size):
    rng = np.random.default_rng(0)
    w, A, D = rng.random(64), partial_dct(64, np.arange(20)), sparse.csr_array(np.diff(np.eye(64), axis=0))
    members = [nm.Preimage(A, nm.Ball(A @ w, 0.01)), nm.Preimage(D, nm.L1Ball(norm(D @ w, 1) / 2))]
    result = nm.intersect([*members, nm.Preimage(np.ones((1, 64)), lambda s: 0 * s + w.sum())], np.zeros(64))
    assert result.success and result.x.sum() == pytest.approx(w.sum())
    assert norm(A @ (result.x - w)) < 0.01 + 1e-8 and norm(D @ result.x, 1) < norm(D @ w, 1) / 2 + 1e-7


@settings(max_examples=25)
@given(st.integers(0, 2**32), st.integers(1, 5))
def test_any_number_of_sets(seed, count):
    rng = np.random.default_rng(seed)
    w, normals = rng.standard_normal(6), rng.standard_normal((5, 6))
    sets = [
        nm.HalfSpace(normals[0], normals[0] @ w),
        nm.Ball(w + normals[1], norm(normals[1])).project,
        nm.Affine(normals[2:4], normals[2:4] @ w),
        nm.Box(w - 1, w + np.maximum(normals[4], 0)),
        nm.L1Ball(norm(w, 1)),
    ]
    chosen = [sets[i] for i in rng.permutation(5)[:count]]
    result = nm.intersect(iter(chosen), 5 * rng.standard_normal(6))
    assert result.success
    assert all(norm(result.x - getattr(C, "project", C)(result.x)) < 1e-8 for C in chosen)


def test_a_linear_program_with_columns_of_all_sizes():
    rng = np.random.default_rng(0)
    units = np.logspace(-3, 3, 30)
    (E, G), w = rng.standard_normal((2, 12, 30)) / units, units * rng.random(30)
    sets = [nm.Affine(E, E @ w), nm.Preimage(G, nm.Box(upper=G @ w)), nm.Box(0), nm.HalfSpace(1 / units, 30)]
    result = nm.intersect(sets, np.zeros(30), max_iter=100)
    assert result.success and result.violation < 1e-6


def sparse_program():
    rng = np.random.default_rng(1)
    A = rng.standard_normal((30, 60)) * (rng.random((30, 60)) < 0.08)
    return A, A @ (rng.random(60) * (rng.random(60) < 0.4)), rng


@pytest.mark.parametrize(("row_decades", "column_decades"), [(6, 0), (0, 6), (6, 6)])
def test_the_units_of_a_sparse_programs_rows_and_columns_do_not_matter(row_decades, column_decades):
    A, b, rng = sparse_program()
    rows, units = (
        10 ** (row_decades * rng.uniform(-1, 1, 30)),
        10 ** (column_decades * rng.uniform(-1, 1, 60)),
    )
    member = nm.Preimage(rows[:, None] * A / units, nm.Box(rows * b, rows * (b + 0.01)))
    result = nm.intersect([member, nm.Box(0, units)], np.zeros(60), max_iter=60)
    assert result.success
    assert_allclose(A @ (result.x / units), b + 0.005, atol=0.0051)


def test_a_column_of_mere_rounding_keeps_its_units():
    A = np.array([[1, 2, 1e-17, 0], [3, 1, 0, 1e-17], [1, 1e-17, 1e-17, 0], [2, 1, 1e-17, 1]])
    assert column_units([maps.linear_map(A)]) is None


def test_it_has_the_keywords_of_solve_and_shows_the_users_space():
    sets = [nm.Ball([1, 0, 0], 1), nm.Preimage([[1, 1, 0]], nm.Box(2, 3)), nm.Box(0, 2)]
    z0, seen = 5 * np.random.default_rng(0).standard_normal((2, 2, 3)), []
    batch = nm.intersect(sets, z0, nm.DR(), tol=1e-8, history=True, callback=lambda now: seen.append(now.y))
    assert batch.success.all() and seen[0].shape == (4, 3)
    assert batch.history.z.shape == (batch.nit.max() + 1, 2, 2, 3)
    assert_array_equal(nm.intersect(sets, z0).x[1, 0], nm.intersect(sets, z0[1, 0]).x)
    assert nm.intersect(sets, z0[0, 0], max_iter=1).status == "max_iter"
    assert nm.intersect(sets, np.empty((0, 3))).x.shape == (0, 3)


def test_every_method_runs_on_it(method):
    sets = [nm.Ball([1, 0], 1), nm.HalfSpace([1, 1], 1), nm.Preimage([[0, 2]], nm.Box(0.5))]
    result = nm.intersect(sets, [4, -3], method, tol=1e-6)
    assert result.success and all(C.contains(result.x, 1e-5) for C in sets)


def test_aamr_finds_the_point_nearest_to_its_anchor():
    sets = [nm.Ball(), nm.Box(lower=[0.6, -9]), nm.HalfSpace([0, 1], 5)]
    assert_allclose(nm.intersect(sets, [5, -7], nm.AAMR(anchor=[0, 3])).x, [0.6, 0.8], atol=1e-8)


@pytest.mark.parametrize(
    "sets",
    [
        [nm.Ball([0, 0], 1.1), nm.Ball([2, 0], 1.1), nm.Ball([1, 3**0.5], 1.1)],  # each two meet
        [nm.HalfSpace([1, 1], -1), nm.HalfSpace([-1, 0]), nm.HalfSpace([0, -1])],
        [nm.Preimage([[1, 1e3], [-1, 0], [0, -1]], nm.Box(upper=[-1, 0, 0]))],
        [nm.Affine([[1, 1e3]], [-1]), nm.Box(0), nm.Preimage([[1, 1]], nm.Box(-5, 5))],
        [nm.Preimage([[1, 0], [1, 0]], nm.Ball([1, -1], 1))],
        [nm.Box(0, 1), nm.Preimage(aslinearoperator(np.ones((1, 2))), nm.Ball(5, 1))],
    ],
)
def test_sets_with_no_common_point(sets):
    result = nm.intersect(sets, [3, -2])
    assert result.status == "disjoint" and result.gap > 0 and result.violation > 0


def test_a_far_solution_is_not_called_disjoint():
    chain = np.eye(59, 60, 1) - 2 * np.eye(59, 60)
    sets = [nm.Preimage(chain, nm.Box(0)), nm.Box(np.eye(60)[0])]
    assert nm.intersect(sets, np.zeros(60), max_iter=300).status == "max_iter"


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: nm.intersect([], [0]), "sets must be a list of one or more"),
        (lambda: nm.intersect(nm.Ball(), [0]), "sets must be a list"),
        (lambda: nm.intersect([nm.Ball(), 3], [0]), r"sets\[1\] must be a set"),
        (lambda: nm.intersect([nm.Ball([0]), nm.Preimage([[1, 2]], nm.Box())], [0]), "one space"),
        (lambda: nm.intersect([nm.Preimage([[1, 2]], nm.Box())], [0]), "z0 must have length 2"),
        (lambda: nm.intersect([nm.Ball()] * 3, [0], tol=-1), "tol must be"),
        (lambda: nm.solve(nm.Preimage([[1]], nm.Box()), nm.Ball(), [0]), "pass it to intersect"),
        (lambda: nm.Preimage([[1, 2]], nm.Ball([0, 0])), "C must lie in the space of Ax"),
        (lambda: nm.Preimage([[np.nan]], nm.Box()), "A must not contain NaN"),
        (lambda: nm.Preimage([[1]], nm.Preimage([[1]], nm.Box())), "multiply the two"),
        (lambda: nm.Preimage(np.empty((0, 2)), nm.Box()), "at least one row"),
        (lambda: nm.PSDCone(0), "n must be"),
        (lambda: nm.PSDCone(2).project(np.eye(2)), "z must have length 4"),
    ],
)
def test_bad_input_is_refused(build, words):
    with pytest.raises(ValueError, match=words):
        build()


def test_the_cone_splits_a_matrix_into_orthogonal_parts():
    z = np.random.default_rng(0).standard_normal((3, 25))
    for M, P in zip(z.reshape(3, 5, 5), nm.PSDCone(5).project(z).reshape(3, 5, 5), strict=True):
        rest = (M + M.T) / 2 - P
        assert_array_equal(P, P.T)
        assert np.linalg.eigvalsh(P)[0] > -1e-14 and np.linalg.eigvalsh(rest)[-1] < 1e-14
        assert abs(np.sum(P * rest)) < 1e-13
    assert np.isnan(nm.PSDCone(1).project_rows(np.array([[np.inf], [1]]))).tolist() == [[True], [False]]


@pytest.mark.parametrize(("corner", "status"), [(0.7, "converged"), (-0.9, "disjoint")])
def test_a_correlation_matrix_is_completed_or_shown_impossible(corner, status):
    known = np.full((4, 4), np.nan)
    known[:3, :3], known[3, 3] = [[1, 0.9, corner], [0.9, 1, 0.9], [corner, 0.9, 1]], 1
    entries = nm.Box(np.nan_to_num(known, nan=-1).ravel(), np.nan_to_num(known, nan=1).ravel())
    assert (
        nm.intersect([entries, nm.PSDCone(4), nm.HalfSpace(np.ones(16), 7.1)], np.ones(16)).status == status
    )
