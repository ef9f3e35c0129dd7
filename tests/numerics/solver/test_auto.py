import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.linalg import norm
from numpy.testing import assert_allclose, assert_array_equal

import numerics as nm
from numerics.methods import auto
from numerics.problems import (
    SENSING_SETTINGS,
    ball_and_line,
    canonical_subspaces,
    compressed_sensing,
    sensing_instance,
    subspace_pair,
)

seeds = st.integers(0, 2**32)
scales = st.sampled_from([1e-8, 1.0, 1e8])


@settings(max_examples=max(100, settings().max_examples))
@given(seeds, scales, st.booleans())
def test_each_step_makes_the_decrease_that_the_proof_needs(meeting_pair, seed, scale, opaque):
    X, Y, z0, w = meeting_pair(seed, scale)
    X, Y = (nm.CustomSet(X.project), nm.CustomSet(Y.project)) if opaque else (X, Y)
    step = nm.Auto().advance(z0[None], X, Y, 0, {})
    for k in range(1, 10):
        z, dual = step.z, step.memory["dual"]
        step = nm.Auto().advance(z, X, Y, k, step.memory)
        before, after = (norm([a - w, u]) ** 2 for a, u in [(z, dual), (step.z, step.memory["dual"])])
        whole = min(norm(dual + step.y - step.x), norm(dual + step.x - step.y))  # the sets may swap roles
        drop = min(norm(z - step.y), norm(z - step.x)) ** 2 + (1 - auto._DAMPING**2) * whole**2
        assert after <= before * (1 + 1e-11) - drop + 1e-11 * scale**2
        normals, depths, errors = (step.memory[name][0] for name in ("normals", "depths", "errors"))
        slack = 1e-11 * scale + 4 * errors * norm(step.z - w)
        assert np.all(normals @ (step.z[0] - w) >= depths - slack)  # every cut holds w


@settings(max_examples=max(100, settings().max_examples))
@given(seeds, scales)
def test_it_solves_random_pairs_at_every_scale(meeting_pair, seed, scale):
    X, Y, z0, _ = meeting_pair(seed, scale)
    result = nm.solve(X, Y, z0)
    assert result.success
    assert max(X.distance(result.x), Y.distance(result.x)) <= 1e-8 * scale


@pytest.mark.parametrize(("degrees", "steps"), [(10, 95), (20, 50), (45, 22), (60, 15)])
def test_steps_on_the_subspace_table(degrees, steps):
    p = subspace_pair(np.radians(degrees), starts=10)
    result = nm.solve(p.X, p.Y, p.z0, tol=1e-12)
    assert result.success.all()
    assert np.median(result.nit) <= steps


def test_on_subspaces_it_ends_like_conjugate_gradients_at_the_projection():
    rng = np.random.default_rng(0)
    shared, z0 = rng.standard_normal((20, 2)), rng.standard_normal(20)
    X, Y = (nm.Subspace(np.hstack([shared, rng.standard_normal((20, 5))])) for _ in range(2))
    result = nm.solve(X, Y, z0)
    assert result.nit <= 5 + 1
    assert_allclose(result.x, nm.Subspace(shared).project(z0), atol=1e-10)


def test_small_angles_keep_their_speed_despite_rounding():
    rng = np.random.default_rng(0)
    rotation = np.linalg.qr(rng.standard_normal((20, 20)))[0]
    X, Y = (nm.Subspace(rotation @ S.basis) for S in canonical_subspaces(np.geomspace(1e-4, 1.5, 10)))
    assert nm.solve(X, Y, rng.standard_normal((5, 20)), max_iter=100).success.all()


@pytest.mark.parametrize("swap", [False, True])
def test_steps_on_the_ball_and_line(swap):
    p = ball_and_line(starts=500)
    result = nm.solve(*((p.Y, p.X) if swap else (p.X, p.Y)), p.z0, tol=1e-12)
    assert result.success.all()
    assert result.nit.mean() <= 35
    assert norm(result.x - p.solution, axis=1).max() < 1e-6


def test_tangents_are_quick_for_two_balls_and_for_plain_functions():
    p = ball_and_line(starts=10)
    for X, Y in [(nm.Ball([1, 0], 1), nm.Ball([-2, 0], 2)), (p.X.project, p.Y.project)]:
        assert nm.solve(X, Y, p.z0, max_iter=50).success.all()


@pytest.mark.parametrize("name", SENSING_SETTINGS)
def test_it_recovers_the_papers_sparse_vectors(name):
    p = compressed_sensing(name)
    finished, plain = (nm.solve(p.X, p.Y, p.z0, nm.Auto(finish), tol=1e-12) for finish in (True, False))
    assert finished.success and plain.success
    assert finished.nit <= 10 < plain.nit <= (120 if name == "toy" else 200)
    assert norm(finished.x - p.solution) < 1e-12
    assert norm(plain.x - p.solution) < 1e-9


@pytest.mark.parametrize("scale", [1e-8, 1e8])
def test_the_finish_is_free_of_scale_order_and_batch(scale):
    s = sensing_instance(80, 200, 8)
    X, Y = nm.Affine(s.A, scale * s.b), nm.L1Ball(scale * s.radius)
    batch = nm.solve(Y, X, [0 * s.z0, scale * s.z0])
    assert batch.nit.max() <= 10
    assert_allclose(batch.x[0] / scale, s.solution, atol=1e-12)
    assert_array_equal(batch.x[1], nm.solve(Y, X, scale * s.z0).x)


def test_a_sparse_solution_outside_the_ball_is_not_taken():
    s = sensing_instance(80, 200, 8)
    X, Y = nm.Affine(s.A, s.b), nm.L1Ball(0.9 * s.radius)
    with_finish, without = (nm.solve(X, Y, s.z0, nm.Auto(finish), max_iter=20) for finish in (True, False))
    assert_array_equal(with_finish.z, without.z)
    assert nm.solve(X, Y, s.z0).status == "disjoint"


def test_a_vector_too_dense_to_recover_still_gives_a_feasible_point():
    p = sensing_instance(40, 100, 35).problem()
    result = nm.solve(p.X, p.Y, p.z0)
    assert result.success and p.X.contains(result.x) and p.Y.contains(result.x)


@pytest.mark.parametrize(
    ("X", "Y", "n"),
    [
        (nm.HalfSpace(np.logspace(-4, 0, 20), 0), nm.Box(0, 1), 20),
        (nm.Simplex(1), nm.Hyperplane(np.arange(50), 48.9), 50),
        (nm.Simplex(1), nm.HalfSpace(-np.arange(50), -49), 50),
    ],
)
def test_thin_corners_of_polytopes_are_quick(X, Y, n):
    z0 = np.vstack([np.zeros(n), np.ones(n), 3 * np.random.default_rng(0).standard_normal((2, n))])
    for sets in [(X, Y), (Y, X)]:
        assert nm.solve(*sets, z0, max_iter=120).success.all()


def test_a_long_run_evens_out_the_columns():
    rng = np.random.default_rng(0)
    units, A = np.logspace(0, 6, 60), rng.standard_normal((25, 60))
    X, Y = nm.Affine(A / units, A @ (np.arange(60) % 4 == 0)), nm.Box(lower=0)
    z0 = np.vstack([np.zeros(60), units])
    batch = nm.solve(X, Y, z0, max_iter=120)
    assert batch.success.all() and batch.nit.min() > auto._RESCALE_AT
    assert_array_equal(batch.x[1], nm.solve(X, Y, z0[1]).x)
    assert not nm.solve(X.project, Y, z0[0], max_iter=120).success


def test_the_cuts_of_a_large_problem_take_little_memory(monkeypatch):
    monkeypatch.setattr(auto, "_MOST_NUMBERS", 1000)
    p, memory = sensing_instance(100, 500, 30).problem(), {}
    z = p.z0[None]
    for k in range(6):
        z, _, _, _, memory = nm.Auto(finish=False).advance(z, p.X, p.Y, k, memory)
    assert sum(value.size for value in memory.values()) < 3.1 * z.size


@pytest.mark.parametrize(("shortfall", "tol"), [(1e-11, 1e-10), (1e-7, 1e-6)])
def test_sets_that_miss_by_less_than_the_tolerance_are_solved(shortfall, tol):
    s = sensing_instance(40, 100, 6)
    X, Y = nm.Affine(s.A, s.b), nm.L1Ball((1 - shortfall) * s.radius)
    assert nm.solve(X, Y, s.z0, tol=tol, max_iter=100).success


def test_a_ball_that_touches_a_polytope_is_quick_in_either_order():
    center, box = 2 * np.random.default_rng(0).standard_normal(30), nm.Box(-1, 1)
    ball = nm.Ball(center, box.distance(center))
    assert all(nm.solve(*sets, -center, max_iter=50).success for sets in [(ball, box), (box, ball)])
