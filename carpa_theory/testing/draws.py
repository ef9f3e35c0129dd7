"""Random parameters, pairs of sets and points, with much of the weight on the edges.

`check_step` runs these on a seeded generator, and the strategies on one that Hypothesis steers. In every
list the plainest choice comes first, because that is where Hypothesis shrinks to.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from random import Random

import numpy as np

from carpa_theory.errors import InputError
from carpa_theory.testing.convex import Ball, Box, ConvexPair, ConvexSet, HalfSpace, Hyperplane, Point
from carpa_theory.testing.subspaces import Array, SubspacePair
from numerics.parameters import check_parameters

Parameters = dict[str, float]
SetPair = SubspacePair | ConvexPair

NEAR = 1e-9  # how closely an edge is approached

_GAMMAS = (0.5, 0.0, 1.0, NEAR, 1 - NEAR)
_RELAXATIONS = (1.0, 0.5, NEAR, 1 - NEAR)
_MU_SHARES = (None, 1.0, 1 - NEAR, NEAR)  # of the largest μ; None stands for μ = 1
_EDGES = (_GAMMAS, _RELAXATIONS, _RELAXATIONS, _MU_SHARES)
_SCALES = (1.0, 1.0, 1.0, 1.0, 1e-3, 1e3, 1e-12, 1e12)


def fixed_parameters(**given: float | None) -> Parameters:
    """Those that are not None, once they are known to be admissible."""
    fixed = {name: value for name, value in given.items() if value is not None}
    for name, value in fixed.items():
        if np.ndim(value):
            raise InputError(f"{name} must be one number, got {value!r:.40}")
    check_parameters(**fixed)
    return {name: float(value) for name, value in fixed.items()}


def _parameters(fixed: Mapping[str, float], choices: Sequence) -> Parameters:
    gamma_share, theta, eta, mu_share = choices
    gamma = fixed.get("gamma", gamma_share * min(1.0, max(0.0, 2 / fixed.get("mu", 1) - 1)))
    mu = 1.0 if mu_share is None else mu_share * (2 / (1 + gamma))
    return {"gamma": gamma, "theta": theta, "eta": eta, "mu": mu, **fixed}


def edge_parameters(fixed: Mapping[str, float]) -> list[Parameters]:
    """Every combination of the parameters' edges."""
    return [_parameters(fixed, choices) for choices in product(*_EDGES)]


def inside(random: Random) -> float:
    """A number in (0, 1): a short decimal, or one with all its digits."""
    return random.randint(1, 9) / 10 if random.randint(0, 2) < 2 else random.uniform(0.001, 0.999)


def draw_parameters(random: Random, fixed: Mapping[str, float]) -> Parameters:
    return _parameters(
        fixed, [inside(random) if random.randint(0, 1) else random.choice(edges) for edges in _EDGES]
    )


def draw_subspace_pair(random: Random, dim: int, min_angle: float = NEAR) -> SubspacePair:
    # Mostly neither subspace is {0} or the whole space, which would otherwise crowd the low dimensions.
    margin = int(dim > 1 and random.randint(0, 3) < 3)
    p, q = random.randint(margin, dim - margin), random.randint(margin, dim - margin)
    angles = [0.0] * max(0, p + q - dim)
    while len(angles) < min(p, q):
        edges = (math.pi / 2, 0.0, min_angle, math.pi / 2 - NEAR, *angles[-1:])
        angle = random.choice(edges) if random.randint(0, 1) else 1.5 * inside(random)
        angles.append(angle and max(min_angle, round(angle, 2) if angle not in edges else angle))
    return SubspacePair(tuple(sorted(angles)), (dim, p, q), random.choice((None, random.randint(0, 999))))


def _whole_numbers(random: Random, dim: int) -> Array:
    return np.array([random.choice((1.0, 0.0, -1.0, 2.0, -2.0, 3.0, -3.0)) for _ in range(dim)])


def _direction(random: Random, dim: int) -> Array:
    direction = _whole_numbers(random, dim)
    return direction if direction.any() else np.ones(dim)


def _point(array: Array) -> Point:
    return tuple((array + 0.0).tolist())  # adding 0 turns −0 into 0


def _draw_set(random: Random, common: Array, outward: Array, scale: float) -> ConvexSet:
    """A set that holds `common`: on its boundary, facing `outward`, or at some depth inside."""
    depth = scale * random.choice((0.0, 0.0, 1.0, NEAR))
    match random.choice(("ball", "box", "half-space", "hyperplane")):
        case "ball":
            spoke = scale * outward * random.choice((1, 1, 1, 0))
            return Ball(_point(common - spoke), float(np.linalg.norm(spoke)) + depth)
        case "box":
            lower, upper = np.sort([common, common - scale * outward], axis=0)
            return Box(_point(lower - depth), _point(upper + depth))
        case "half-space":
            return HalfSpace(_point(outward), float(outward @ common) + depth)
    return Hyperplane(_point(outward), float(outward @ common))


def draw_convex_pair(random: Random, dim: int) -> ConvexPair:
    scale = random.choice(_SCALES)
    common, outward = scale * _whole_numbers(random, dim), _direction(random, dim)
    # Opposite normals make the sets touch and no more.
    other = _direction(random, dim) if random.randint(0, 2) < 2 else -outward
    X, Y = (_draw_set(random, common, normal, scale) for normal in (outward, other))
    return ConvexPair(X, Y, _point(common), scale)


def draw_point(random: Random, pair: SetPair) -> Array:
    """A point anywhere, or in one of the sets, or on or next to a common point, or far off, or 0."""
    scale = pair.scale if isinstance(pair, ConvexPair) else random.choice(_SCALES)
    common = np.array(pair.common) * (1 if isinstance(pair, ConvexPair) else scale)
    away = scale * _direction(random, pair.dim)
    anywhere = 2 * away if random.randint(0, 2) < 2 else away * [4 * inside(random) for _ in away]
    special = (
        pair.project_x(anywhere),
        pair.project_y(anywhere),
        common,
        common + NEAR * away,
        common + away / 8,
        1e6 * away,
        0 * away,
    )
    return (random.choice(special) if random.randint(0, 2) == 2 else anywhere) + 0.0
