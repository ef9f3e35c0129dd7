import itertools
from fractions import Fraction

import numpy as np
import pytest

from numerics.spectral import rate, rate_gap

RIGHT = np.pi / 2
ALL_DIMS = [(n, p, q) for n in range(1, 7) for p in range(n + 1) for q in range(n + 1)]


def test_rate_is_that_of_the_full_operator_in_every_shape(operator, rotated_pair, random_parameters):
    rng = np.random.default_rng(0)
    for n, p, q in ALL_DIMS * 2:
        forced = max(p + q - n, 0)
        choices = [0, RIGHT, 0.7, *rng.uniform(0.1, RIGHT, 3)]
        angles = [0] * forced + list(rng.choice(choices, min(p, q) - forced))
        U, V = rotated_pair(angles, (n, p, q), rng)
        parameters = random_parameters(rng)
        eigenvalues = np.linalg.eigvals(operator(U, V, **parameters))
        expected = np.abs(eigenvalues[np.abs(eigenvalues - 1) > 1e-9]).max(initial=0)
        assert rate(angles, dims=(n, p, q), **parameters) == pytest.approx(expected, abs=1e-7)
        assert rate(subspaces=(U, V), **parameters) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    ("degrees", "dims", "parameters", "expected"),
    [
        ([30], (3, 1, 1), {"gamma": 0.8}, 15**0.5 / 10),  # no block on X⊥∩Y, whose eigenvalue is −4/5
        ([0, 60], (3, 2, 2), {"gamma": 0.4}, 15**0.5 / 10),
        ([60], (3, 2, 2), {"gamma": 0.4}, 15**0.5 / 10),  # the forced zero may go unlisted
        ([0, 60], (4, 2, 2), {"gamma": 0.4}, 0.6),  # lifting adds a block
        ([60], (3, 1, 1), {"gamma": 0}, 0.5),  # Douglas–Rachford fixes X⊥∩Y⊥
        ([60], (3, 1, 1), {"gamma": 1e-9}, 1 - 1e-9),
        ([10, 90], (100, 50, 50), {"gamma": 1, "theta": 0.5}, np.cos(np.pi / 18) ** 2),
        ([10, 90], None, {"gamma": 1}, 1),  # the eigenvalue −1 counts
        ([10], None, {"gamma": 0, "mu": 2}, 1),
        ([90], None, {"gamma": 0, "mu": 2}, 1),
        ([90], None, {"gamma": 0}, 0),
        ([15, 90], None, {"gamma": 0.5}, (1 + 3**0.5) / 4),  # critically damped
        ([], (2, 2, 2), {"gamma": 0.5}, 0),
    ],
)
def test_known_rates(degrees, dims, parameters, expected):
    found = rate(np.radians(degrees), dims=dims, **parameters)
    assert type(found) is float
    assert found == pytest.approx(expected, abs=1e-15)


@pytest.mark.parametrize("angle", [1e-6, 1e-9])
def test_the_gap_keeps_its_digits_at_small_angles(precise_gap, angle):
    near_one = 1 - angle / 2
    values = [0, angle, 0.3, 1], [0.2, 0.5, near_one, 1], [0.6, near_one, 1], [0.7, 1]
    cases = [*itertools.product(*values), (0, near_one, near_one, 2), (0, near_one, 1, 2)]
    for case, angles in itertools.product(cases, ([angle], [angle, RIGHT])):
        parameters = dict(zip(("gamma", "theta", "eta", "mu"), case, strict=True))
        expected = precise_gap(angles, **parameters)
        assert rate_gap(angles, **parameters) == pytest.approx(expected, rel=1e-12, abs=1e-70)


def test_middle_angles_are_never_the_worst(precise_gap, random_parameters):
    rng = np.random.default_rng(1)
    for _ in range(40):
        angles, parameters = rng.uniform(0, RIGHT, 6), random_parameters(rng)
        assert rate_gap(angles, **parameters) == pytest.approx(precise_gap(angles, **parameters), abs=1e-14)


def test_arrays_broadcast_across_chunks():
    gamma, theta = np.linspace(0, 1, 301)[:, None], np.linspace(0.01, 1, 70)
    rates = rate([0.2, 1.1], gamma=gamma, theta=theta, eta=Fraction(7, 10), dims=(9, 2, 3))
    assert rates.shape == (301, 70)
    for i, j in [(0, 0), (117, 3), (200, 69), (300, 69)]:
        assert rates[i, j] == rate([0.2, 1.1], gamma=gamma[i, 0], theta=theta[j], eta=0.7, dims=(9, 2, 3))
    assert rate(0.2, gamma=[]).shape == (0,)


def test_the_callers_angles_are_left_alone():
    angles = np.array([1.0, 1e-9])
    rate(angles, gamma=0.5, dims=(3, 2, 2))
    assert angles.tolist() == [1.0, 1e-9]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"angles": []}, "at least one nonzero"),
        ({"angles": [0]}, "at least one nonzero"),
        ({"angles": None}, "give angles"),
        ({"angles": [10]}, r"\[0, pi/2\] radians, got 10"),
        ({"angles": [-0.1]}, "angles must be in"),
        ({"angles": [1e-200]}, "at least 1e-60"),
        ({"angles": [np.nan]}, "angles must not contain NaN"),
        ({"angles": [[0.1], [0.2]]}, "flat list"),
        ({"gamma": [0.5, 1.5]}, r"gamma must be in \[0, 1\]"),
        ({"gamma": [0.1, 0.2], "mu": [1, 1, 1]}, r"gamma \(2,\), mu \(3,\)"),
        ({"mu": 1.5}, "mu must be in"),
        ({"dims": (3, 1)}, "three integers"),
        ({"dims": (3.5, 1, 1)}, "three integers"),
        ({"dims": (3, 4, 1)}, r"in \[0, n\]"),
        ({"angles": [0.1, 0.2], "dims": (5, 1, 2)}, "allow min"),
        ({"angles": [0.1, 0.2], "dims": (3, 2, 2)}, "force 1 of the 2"),
        ({"angles": [0], "dims": (5, 2, 2)}, "unlisted"),
        ({"subspaces": ([1, 0], [1, 1])}, "one or the other"),
        ({"angles": None, "subspaces": np.eye(2)}, "a pair"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        rate(**{"angles": [0.3], "gamma": 0.5, **arguments})


def test_without_dims_a_zero_angle_brings_a_direction_orthogonal_to_both():
    angles = [0, np.pi / 3]
    assert rate(angles, gamma=0.1) == rate(angles, gamma=0.1, dims=(4, 2, 2)) == pytest.approx(0.9)
