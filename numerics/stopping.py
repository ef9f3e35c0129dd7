"""The tests that end a run, beyond the length of its steps: is x feasible, and has the run stalled?"""

from typing import NamedTuple

import numpy as np

from numerics.methods.base import Step
from numerics.separation import Separator
from numerics.task import Task
from numerics.vectors import EPS, Array, Mask, norm, ratio


class Finding(NamedTuple):
    """What is known of some points of X, with an entry for each."""

    x: Array
    feasibility: Array
    violation: Array
    gap: Array
    """NaN unless the sets prove to be apart."""


class Inspector:
    """Judges the answers of a batch. `index` always says which of its starts the rows belong to."""

    def __init__(self, task: Task, z0: Array, first: Step, tol: float) -> None:
        self._task, self._tol, members = task, tol, task.members
        extent = np.maximum.reduce([norm(task.point(z)) for z in (z0, first.x, first.y)])
        self._diameter = min(C.diameter_in(task.dim) for C in members)
        # A far bound says nothing of the problem's size, unless every set holds the origin and none is small.
        widest = min(max(C.size for C in members), self._diameter or np.inf)
        size = max(C.least_size() for C in members) or widest
        sizes = np.full_like(extent, size) if size else extent
        self.unit = np.where((sizes > 0) & (sizes < 1), sizes, 1.0)
        """What replaces the 1 in max(1, ‖z‖), so that a tiny problem does not pass for a solved one."""
        # Nor may a run make a gap look small by going far away: beyond this, ‖x‖ earns no more tolerance.
        self._reach = 1e3 * np.maximum(extent, self.unit)
        self._rounding = sum(C.rounding for C in members)
        self._precision = max(C.precision for C in members)
        self._separator = Separator(task, first.x)
        self._least = np.full(len(z0), np.inf)
        self._earlier_residual = np.full(len(z0), np.inf)

    def inspect(self, index: np.ndarray, x: Array, nit: int, checkpoint: bool) -> Finding:
        """Judge points x of X. At a checkpoint, a run that has stalled gets a search for a better x."""
        feasibility, violation = self._feasibility(index, x)
        gap = np.full(len(x), np.nan)
        if (outside := feasibility > self._tol).any():
            gap[outside] = self._separator.gap(index[outside], x[outside], nit)
        if not checkpoint:
            return Finding(x, feasibility, violation, gap)

        stalled = np.flatnonzero(outside & (feasibility > 0.75 * self._least[index]) & np.isnan(gap))
        self._least[index] = np.minimum(self._least[index], feasibility)
        if len(stalled):
            witness = self._separator.approach(index[stalled], steps=nit // 2)
            found = self.inspect(index[stalled], witness, nit, checkpoint=False)
            x, apart = x.copy(), found.gap > 0
            for ours, theirs in zip((x, feasibility, violation, gap), found, strict=True):
                ours[stalled[apart]] = theirs[apart]
        return Finding(x, feasibility, violation, gap)

    def accepted(self, index: np.ndarray, z: Array) -> Array:
        """About how far from Y an answer near z may be, in the space of the iterates."""
        unit, length = self.unit[index], norm(self._task.point(z))
        scale = np.minimum(np.minimum(length, self._reach[index]), 1e3 * self._diameter)
        return self._tol * np.maximum(scale, unit) / self._task.largest_unit

    def drifts(self, index: np.ndarray, residual: Array, nit: int, steps_left: int) -> Mask:
        """At a checkpoint: whether z will not settle in time, at its rate since the last one."""
        rate = ratio(residual, self._earlier_residual[index]) ** (2 / nit)
        self._earlier_residual[index] = residual
        return residual * np.minimum(rate, 1) ** float(steps_left) > self._tol

    def _feasibility(self, index: np.ndarray, x: Array) -> tuple[Array, Array]:
        """The largest distance to one of the user's sets, relative to x, and the largest violation."""
        distance, violation = np.maximum.reduce(self._task.misses(x))
        length, reach, unit = norm(self._task.point(x)), self._reach[index], self.unit[index]
        distance = distance + EPS * np.maximum(length - reach, 0)
        relative = distance / np.minimum(np.maximum(length, unit), reach)
        # Nor may a small set pass for touching because it lies far from the origin.
        beyond_rounding = distance - 16 * (self._precision * length + self._rounding)
        size = np.maximum(1e3 * self._diameter, unit)
        return np.fmax(relative, beyond_rounding / size)[:, 0], violation[:, 0]
