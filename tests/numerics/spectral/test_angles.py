import numpy as np
import pytest

from numerics import Subspace
from numerics.spectral import principal_angles


@pytest.mark.parametrize("seed", range(20))
def test_shared_directions_give_exact_zeros(rotated_pair, seed):
    U, V = rotated_pair([0, 0, np.pi / 2], (5, 3, 3), np.random.default_rng(seed))
    assert principal_angles(U, V).tolist() == [0, 0, np.pi / 2]


@pytest.mark.parametrize("dims", [(4, 2, 2), (9, 2, 5), (9, 5, 2)])
def test_a_tiny_and_a_large_angle_together(rotated_pair, dims):
    for seed in range(20):
        U, V = rotated_pair([1e-10, 1.2], dims, np.random.default_rng(seed))
        assert principal_angles(U, V) == pytest.approx([1e-10, 1.2], abs=1e-15, rel=0)


def test_an_angle_just_short_of_right_keeps_its_digits(rotated_pair):
    angles = [0.3, np.pi / 2 - 1e-10]
    U, V = rotated_pair(angles, (6, 2, 3), np.random.default_rng(0))
    assert principal_angles(U, V) == pytest.approx(angles, abs=1e-15, rel=0)


@pytest.mark.parametrize(("n", "p", "q", "shared"), [(3, 2, 2, 1), (12, 5, 4, 2), (120, 70, 90, 45)])
def test_zeros_count_the_intersection_in_skewed_bases(n, p, q, shared):
    rng = np.random.default_rng(n)
    for _ in range(10):
        common = rng.standard_normal((n, shared))
        U, V = (
            np.hstack([common, rng.standard_normal((n, k - shared))]) @ rng.standard_normal((k, k))
            for k in (p, q)
        )
        assert np.count_nonzero(principal_angles(U, V) == 0) == shared


def test_an_ill_conditioned_basis_does_not_hide_a_small_angle_elsewhere():
    U = [[1, 1], [0, 1e-8], [0, 0]]
    assert principal_angles(U, [1, 0, 1e-10]) == pytest.approx([1e-10], abs=1e-15, rel=0)


def test_dependent_zero_and_badly_scaled_columns():
    U = np.array([[1e140, 0, 0, 3], [0, 1e-200, 0, 3], [0, 0, 0, 0]])
    assert principal_angles(U, [[1, 0], [0, 1], [0, 1]]) == pytest.approx([0, np.pi / 4])


def test_subspace_objects_will_do():
    assert principal_angles(Subspace([1, 0]), Subspace([1, 1])) == pytest.approx([np.pi / 4])


def test_the_zero_subspace_has_no_angles():
    assert principal_angles(np.zeros((3, 0)), np.eye(3)).size == 0
    assert principal_angles(np.eye(3), np.zeros(3)).size == 0


@pytest.mark.parametrize(
    "V", [[1, np.nan], [1, np.inf], [1, 1j], ["1", "0"], [1, 0, 0], [[[1]]], [], [[1, 0], [1]], None]
)
def test_bad_bases_are_refused_by_name(V):
    with pytest.raises(ValueError, match="V must"):
        principal_angles([1, 0], V)


def test_single_precision_adds_no_dimension(rotated_pair):
    U, V = rotated_pair([0, 1e-3, 1], (9, 3, 4), np.random.default_rng(0))
    angles = principal_angles(np.float32(U @ U.T), np.float32(V))
    assert angles[0] == 0 and angles == pytest.approx([0, 1e-3, 1], abs=1e-6)
