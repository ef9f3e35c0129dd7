"""Hypothesis strategies for gCARPA's parameters, pairs of sets and points."""

import math

from hypothesis import strategies as st

from carpa_theory.errors import InputError
from carpa_theory.testing import draws
from carpa_theory.testing.convex import ConvexPair
from carpa_theory.testing.subspaces import Array, SubspacePair
from numerics.validation import count, number

# Hypothesis chooses, and shrinks, each value that these generators give.
_RANDOMS = st.randoms(use_true_random=False)


def parameters(
    *,
    gamma: float | None = None,
    theta: float | None = None,
    eta: float | None = None,
    mu: float | None = None,
) -> st.SearchStrategy[draws.Parameters]:
    """Dictionaries with γ ∈ [0, 1], θ, η ∈ (0, 1] and 0 < μ ≤ 2/(1+γ). Those given are fixed."""
    fixed = draws.fixed_parameters(gamma=gamma, theta=theta, eta=eta, mu=mu)
    return st.builds(draws.draw_parameters, _RANDOMS, st.just(fixed))


def subspace_pairs(*, max_dim: int = 8, min_angle: float = draws.NEAR) -> st.SearchStrategy[SubspacePair]:
    """Pairs of subspaces with known principal angles, each of which is 0 or at least `min_angle` radians."""
    min_angle = number("min_angle", min_angle, f"(0, {math.pi / 2}]")
    return st.builds(draws.draw_subspace_pair, _RANDOMS, _dims(max_dim), st.just(min_angle))


def convex_pairs(*, max_dim: int = 8) -> st.SearchStrategy[ConvexPair]:
    """Pairs of balls, boxes, half-spaces and hyperplanes with a known common point. Many only touch."""
    return st.builds(draws.draw_convex_pair, _RANDOMS, _dims(max_dim))


def points(pair: draws.SetPair) -> st.SearchStrategy[Array]:
    """Vectors in the space of `pair`: anywhere, in one set, in both or nearly so, far off, and 0."""
    if not isinstance(pair, draws.SetPair):
        raise InputError(f"pair must be a SubspacePair or a ConvexPair, got {pair!r:.40}")
    return st.builds(draws.draw_point, _RANDOMS, st.just(pair))


def _dims(max_dim: int) -> st.SearchStrategy[int]:
    return st.integers(1, count("max_dim", max_dim))
