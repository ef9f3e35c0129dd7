"""The tests that end a run, beyond the length of its steps: is x feasible, and do the sets meet at all?"""

from typing import NamedTuple

import numpy as np

from numerics.methods.base import Step
from numerics.sets.base import ConvexSet
from numerics.vectors import EPS, Array, norm


class Inspection(NamedTuple):
    """One entry for each point inspected."""

    feasibility: Array
    gap: Array
    """The distance between the sets where they appear disjoint, else NaN."""


def unit_length(X: ConvexSet, Y: ConvexSet, z0: Array, first: Step) -> Array:
    """What replaces the 1 in max(1, ‖z‖), so that a tiny problem does not pass for a solved one.

    It is the size of the sets or, if they have none, of the first step's points; but never more than 1.
    """
    size = np.full((len(z0), 1), max(X.size, Y.size))
    if not size.any():
        size = np.maximum.reduce([norm(z0), norm(first.x), norm(first.y)])
    return np.where((size > 0) & (size < 1), size, 1.0)


def inspect(x: Array, X: ConvexSet, Y: ConvexSet, unit: Array, tol: float) -> Inspection:
    """How far each point x of X is from Y and, where that is more than `tol`, whether the sets are apart."""
    y = Y.project_rows(x)
    feasibility = (norm(x - y) / np.maximum(unit, norm(x)))[:, 0]
    gap = np.full(len(x), np.nan)
    if (outside := feasibility > tol).any():
        gap[outside] = _certified_gap(x[outside], y[outside], X, Y)[:, 0]
    return Inspection(feasibility, gap)


def _certified_gap(x: Array, y: Array, X: ConvexSet, Y: ConvexSet) -> Array:
    """With y = P_Y x and x' = P_X y, every w in X∩Y has ⟨x − y, w − y⟩ ≤ 0 and ⟨y − x', w − x'⟩ ≤ 0.

    Their sum gives ‖w − y‖ ≥ ‖y − x'‖²/‖x − x'‖: a ball around y holds no common point. Slow progress alone
    can never make that ball larger than the true distance to X∩Y.
    """
    back = X.project_rows(y)
    gap, scale = norm(y - back), np.maximum(norm(x), norm(y))
    rounding = 4 * (EPS * scale + X.rounding + Y.rounding)
    # Beyond a diameter it is a proof, and the factor pins the gap to four digits. Unbounded sets could
    # always meet further out: they must look parallel to 1e-10, far beyond the points at hand.
    far = np.minimum(1e4 * (min(X.diameter, Y.diameter) + rounding), np.maximum(1e10 * gap, 1e3 * scale))
    return np.where(gap**2 > far * (norm(x - back) + rounding), gap, np.nan)
