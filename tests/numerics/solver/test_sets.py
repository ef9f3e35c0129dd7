from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import numerics as nm

seeds = st.integers(0, 2**32)
SCALES = [1e-8, 1.0, 1e8]


def naive_simplex(z, total):
    """Michelot's method in exact arithmetic: drop the entries below the level until none is."""
    kept = values = [Fraction(value) for value in z]
    while True:
        level = (sum(kept) - Fraction(total)) / len(kept)
        if min(kept) >= level:
            return np.array([float(max(value - level, 0)) for value in values])
        kept = [value for value in kept if value >= level]


def naive_affine(A, b, z):
    return z - np.linalg.pinv(A) @ (A @ z - b)


def twins(rng, n, scale):
    """Each kind of set at a scale, with a naive projection of one vector."""
    a, c, r = rng.standard_normal(n), scale * rng.standard_normal(n), scale * rng.uniform(0.1, 3)
    A = rng.standard_normal((rng.integers(1, n + 1), n))
    return [
        (nm.Ball(c, r), lambda z: c + (z - c) * min(1, r / np.linalg.norm(z - c))),
        (nm.Box(c, c + r), lambda z: np.median([c, z, c + r], axis=0)),
        (nm.Hyperplane(a, r), lambda z: naive_affine(a[None], r, z)),
        (nm.HalfSpace(a, r), lambda z: z if a @ z <= r else naive_affine(a[None], r, z)),
        (nm.Subspace(A.T), lambda z: A.T @ np.linalg.lstsq(A.T, z)[0]),
        (nm.Affine(A, A @ c), lambda z: naive_affine(A, A @ c, z)),
        (nm.Simplex(r), lambda z: naive_simplex(z, r)),
        (nm.L1Ball(r), lambda z: z if sum(abs(z)) <= r else np.sign(z) * naive_simplex(abs(z), r)),
        (nm.CustomSet(lambda z: np.maximum(z, 0, out=z)), lambda z: z * (z > 0)),
        (nm.CustomSet(lambda z: z.clip(0), vectorized=True), lambda z: z * (z > 0)),
    ]


@given(seeds, st.integers(1, 12), st.sampled_from(SCALES))
def test_each_projection_equals_its_naive_twin(seed, n, scale):
    rng = np.random.default_rng(seed)
    z = scale * rng.standard_normal((2, 2, n)) * [[[0.1], [1]], [[3], [10]]]
    z.flags.writeable = False
    for C, naive in twins(rng, n, scale):
        batch = C.project(z)
        assert not np.shares_memory(batch, z)
        for i in np.ndindex(2, 2):
            assert_allclose(batch[i], naive(z[i]), rtol=0, atol=1e-10 * scale, err_msg=repr(C))
            assert_array_equal(batch[i], C.project(z[i]))
        assert_allclose(C.distance(z), np.linalg.norm(z - batch, axis=-1))
        assert C.project(np.empty((0, n))).shape == (0, n)


@pytest.mark.parametrize("set_scale", SCALES)
@pytest.mark.parametrize("point_scale", SCALES)
def test_a_set_contains_its_projections_at_every_scale(set_scale, point_scale):
    rng = np.random.default_rng(0)
    for n in (1, 2, 3, 30):
        for C, _ in twins(rng, n, set_scale):
            assert C.contains(C.project(point_scale * rng.standard_normal((20, n)))).all(), C


@pytest.mark.parametrize(
    ("C", "z"),
    [
        (nm.Ball([1e8, 1e8], np.sqrt(2) * 1e8), [-0.3, -0.7]),
        (nm.Hyperplane([1, 3], 1e-8), [1e8, 3e8]),
        (nm.Affine([[1, 3], [2, 1]], [1e-8, 0]), [1e8, 3e8]),
    ],
)
def test_a_small_projection_of_large_data_is_contained(C, z):
    assert C.contains(C.project(z)) is True


@pytest.mark.parametrize("scale", SCALES)
def test_contains_refuses_a_point_just_outside(scale):
    for C in (nm.Ball(0, scale), nm.L1Ball(scale), nm.Box(-scale, scale), nm.HalfSpace([1, 0], scale)):
        assert C.contains([[scale, 0], [1.000001 * scale, 0]]).tolist() == [True, False]
    assert not nm.Box(0, 1e20).contains([-1e-3])


@pytest.mark.parametrize(
    ("C", "z", "nearest"),
    [
        (nm.L1Ball(1), [0.1, -0.2], [0.1, -0.2]),
        (nm.Ball(0, 1), [0.1, -0.2], [0.1, -0.2]),
        (nm.L1Ball(1), [0, 0], [0, 0]),
        (nm.Ball([1, 2], 1), [1, 2], [1, 2]),
        (nm.Ball([1, 2], 0), [1, 2], [1, 2]),
        (nm.Ball([1, 2], 0), [5, 5], [1, 2]),
        (nm.L1Ball(2.5), [3, 2, 0], [1.75, 0.75, 0]),
        (nm.L1Ball(1), [1e17, 1], [1, 0]),
        (nm.L1Ball(1), [-1e17, 1e17], [-0.5, 0.5]),
        (nm.L1Ball(1e-8), [3, -4], [0, -1e-8]),
        (nm.L1Ball(0), [3, -4], [0, 0]),
        (nm.Simplex(), [-1e17, -2e17], [1, 0]),
        (nm.Simplex(), [0, 0], [0.5, 0.5]),
        (nm.Box(lower=0), [-1, 2], [0, 2]),
        (nm.Subspace(np.zeros((2, 0))), [1, 2], [0, 0]),
        (nm.Subspace([0, 3]), [1, 2], [0, 2]),
        (nm.Subspace([[1e-20, 0, 0], [0, 1, 0]]), [1, 2], [1, 2]),
    ],
)
def test_hard_projections_are_exact(C, z, nearest):
    assert C.project(z).tolist() == nearest


@pytest.mark.parametrize("total", [0.1, 30, 200, 700])
def test_long_vectors_are_projected_exactly_however_many_entries_remain(total):
    z = np.random.default_rng(0).standard_normal((2, 1000)) * [[1], [0.1]]
    batch = nm.Simplex(total).project(z)
    assert_allclose(batch[0], naive_simplex(z[0], total), rtol=0, atol=1e-14)
    assert_array_equal(batch[0], nm.Simplex(total).project(z[0]))


def test_many_tiny_entries_are_not_lost_in_a_large_sum():
    z = np.append(1000, np.full(10**5 - 1, 1e-14))
    assert_allclose(nm.L1Ball(1000).project(z)[1:], 1e-14 / 10**5, rtol=1e-3)


def test_a_set_keeps_its_own_copy_of_its_data():
    data = np.array([1.0, 2.0])
    sets = [nm.Ball(data, 1), nm.Box(data, 9), nm.Hyperplane(data), nm.Affine(np.eye(2), data)]
    before = [C.project([0, -5]) for C in sets]
    data[0] = 7
    assert_array_equal([C.project([0, -5]) for C in sets], before)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: nm.Ball([0, np.nan], 1), "center must not contain NaN"),
        (lambda: nm.Ball([[0, 0]], 1), "center must be a vector"),
        (lambda: nm.Ball(0, -1), "radius must be in"),
        (lambda: nm.L1Ball(np.inf), "radius must not contain infinity"),
        (lambda: nm.L1Ball([1, 2]), "radius must be a number"),
        (lambda: nm.Simplex("1"), "total must hold real numbers"),
        (lambda: nm.Box(1, 0), "empty"),
        (lambda: nm.Box(np.inf), "empty"),
        (lambda: nm.Box([0, 0], [1, 1, 1]), "lower and upper"),
        (lambda: nm.Box(0, np.nan), "upper must not contain NaN"),
        (lambda: nm.Hyperplane([0, 0], 1), "normal must not be zero"),
        (lambda: nm.HalfSpace([1j, 0], 1), "normal must hold real numbers"),
        (lambda: nm.Subspace(3), "basis must be a matrix"),
        (lambda: nm.Subspace([[1, 2], [3]]), "basis must hold real numbers"),
        (lambda: nm.Ball([0, 0], 1).project([1, 2, 3]), "z must have length 2"),
        (lambda: nm.Ball().project([1e200]), "z has an entry of size"),
        (lambda: nm.Ball().contains([1], tol=-1), "tol must be in"),
        (lambda: nm.CustomSet(3), "project must be a function"),
        (lambda: nm.CustomSet(lambda z: 0.0).project([1, 2]), "project must return"),
        (lambda: nm.CustomSet(lambda z: z + 1j).project([1, 2]), "project must return"),
    ],
)
def test_bad_sets_are_refused(build, words):
    with pytest.raises(ValueError, match=words):
        build()
