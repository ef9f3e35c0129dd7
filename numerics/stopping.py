"""The tests that end a run, beyond the length of its steps: is x feasible, and do the sets meet at all?"""

import numpy as np

from numerics.methods.base import Step
from numerics.sets.base import ConvexSet
from numerics.vectors import EPS, Array, as_batch, dot, norm


class Inspector:
    """Judges the answers of a batch. `index` always says which of its starts the rows belong to."""

    def __init__(self, X: ConvexSet, Y: ConvexSet, z0: Array, first: Step, tol: float) -> None:
        self._X, self._Y, self._tol = X, Y, tol
        extent = np.maximum.reduce([norm(z0), norm(first.x), norm(first.y)])
        size = np.full_like(extent, max(X.size, Y.size)) if X.size or Y.size else extent
        self.unit = np.where((size > 0) & (size < 1), size, 1.0)
        """What replaces the 1 in max(1, ‖z‖), so that a tiny problem does not pass for a solved one."""
        # Nor may a run make a gap look small by going far away: beyond this, ‖x‖ earns no more tolerance.
        self._reach = 1e3 * np.maximum(extent, self.unit)
        self._witness = first.x.copy()
        self._least = np.full(len(z0), np.inf)

    def inspect(self, index: np.ndarray, x: Array) -> tuple[Array, Array]:
        """For points x of X: the relative distance to Y, and the gap if the sets prove apart, else NaN."""
        y, feasibility = self._feasibility(index, x)
        gap = np.full(len(x), np.nan)
        if (outside := feasibility > self._tol).any():
            gap[outside] = self._certified_gap(x[outside], y[outside])
        return feasibility, gap

    def search(self, index: np.ndarray, x: Array, steps: int) -> Array:
        """`x`, with a better witness in each row where the run has stalled and the sets prove to be apart.

        On disjoint sets many methods never settle, so the witness is a sequence of its own.
        """
        feasibility = self._feasibility(index, x)[1]
        stalled = np.flatnonzero(feasibility > np.maximum(0.75 * self._least[index], self._tol))
        self._least[index] = np.minimum(self._least[index], feasibility)
        if len(stalled):
            starts = index[stalled]
            self._witness[starts] = self._approach(as_batch(self._witness[starts]), steps)
            apart = self.inspect(starts, self._witness[starts])[1] > 0
            x[stalled[apart]] = self._witness[starts[apart]]
        return x

    def _feasibility(self, index: np.ndarray, x: Array) -> tuple[Array, Array]:
        """P_Y x, and the relative distance to it."""
        y, length, reach = self._Y.project_rows(x), norm(x), self._reach[index]
        distance = norm(x - y) + EPS * np.maximum(length - reach, 0)
        relative = distance / np.clip(length, self.unit[index], reach)
        # Nor may a small set pass for touching because it lies far from the origin.
        beyond_rounding = distance - 16 * (EPS * length + self._X.rounding + self._Y.rounding)
        size = np.maximum(1e3 * min(self._X.diameter, self._Y.diameter), self.unit[index])
        return y, np.fmax(relative, beyond_rounding / size)[:, 0]

    def _approach(self, x: Array, steps: int) -> Array:
        """Move x within X towards Y: alternating projections with Nesterov's momentum, restarted uphill."""
        ahead, age = x, np.zeros((len(x), 1))
        for _ in range(steps):
            x, previous = self._X.project_rows(self._Y.project_rows(ahead)), x
            age = (age + 1) * (dot(ahead - x, x - previous) <= 0)
            ahead = x + age / (age + 3) * (x - previous)
        return x

    def _certified_gap(self, x: Array, y: Array) -> Array:
        """With y = P_Y x and x' = P_X y, every w in X∩Y has ⟨x − y, w − y⟩ ≤ 0 and ⟨y − x', w − x'⟩ ≤ 0.

        Their sum gives ‖w − y‖ ≥ ‖y − x'‖²/‖x − x'‖: a ball around y holds no common point. Slow progress
        alone can never make that ball larger than the true distance to X∩Y.
        """
        X, Y = self._X, self._Y
        back = X.project_rows(y)
        gap, scale = norm(y - back), np.maximum(norm(x), norm(y))
        rounding = 4 * (EPS * scale + X.rounding + Y.rounding)
        # Beyond a diameter it is a proof, and the factor pins the gap to four digits. Unbounded sets could
        # always meet further out: they must look parallel to 1e-10, far beyond the points at hand.
        far = np.minimum(1e4 * (min(X.diameter, Y.diameter) + rounding), np.maximum(1e10 * gap, 1e3 * scale))
        return np.where(gap**2 > far * (norm(x - back) + rounding), gap, np.nan)[:, 0]
