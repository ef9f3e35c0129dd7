import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose, assert_array_equal

import numerics as nm
from numerics import problems


def test_the_subspaces_have_the_scheduled_angles():
    p = problems.subspace_pair(np.radians(10), p=5, starts=3)
    assert_allclose(np.degrees(nm.principal_angles(p.X.basis, p.Y.basis)), [10, 30, 50, 70, 90])
    assert_allclose(norm(p.z0, axis=1), [1, 1, 1])


def test_the_line_touches_the_ball_ten_from_each_start():
    p = problems.ball_and_line(starts=4)
    assert_allclose(p.X.project([0, 0]), p.solution)
    assert_allclose(p.Y.project([5, 5]), p.solution)
    assert_allclose(norm(p.z0 - p.solution, axis=1), [10] * 4)


@pytest.mark.parametrize("dct", [False, True])
def test_a_sensing_instance_is_feasible_and_set_by_its_seed(dct):
    first, again, other = (problems.sensing_instance(20, 50, 4, dct, seed=seed) for seed in (1, 1, 2))
    p = first.problem()
    assert np.count_nonzero(p.solution) == 4
    assert p.X.contains(p.solution) and p.Y.contains(p.solution) and not p.Y.contains(1.001 * p.solution)
    assert_array_equal(first.b, again.b)
    assert not np.allclose(first.b, other.b)


def test_the_partial_dct_is_rows_of_the_cosine_matrix():
    rows = np.array([5, 0, 2])
    matrix = np.cos(np.pi * np.outer(rows, np.arange(8) + 0.5) / 8)
    matrix /= norm(matrix, axis=1, keepdims=True)
    A = problems.partial_dct(8, rows)
    assert_allclose(A @ np.eye(8), matrix, atol=1e-14)
    assert_allclose(A.T @ np.eye(3), matrix.T, atol=1e-14)


@pytest.mark.parametrize(
    ("build", "name"),
    [
        (lambda: problems.subspace_pair(10), "friedrichs"),
        (lambda: problems.ball_and_line(starts=0), "starts"),
        (lambda: problems.compressed_sensing(5), "name"),
        (lambda: problems.sensing_instance(9, 4, 1), "m"),
        (lambda: problems.partial_dct(4, [1, 1]), "rows"),
        (lambda: problems.partial_dct(4, [4]), "rows"),
    ],
)
def test_bad_problems_are_refused_by_name(build, name):
    with pytest.raises(ValueError, match=f"^{name} "):
        build()
