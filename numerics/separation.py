"""Do the sets meet at all? Slow progress never counts as evidence that they do not."""

from functools import cached_property

import numpy as np

from numerics.sets.base import Constraints
from numerics.task import Task
from numerics.vectors import EPS, Array, Mask, as_batch, dot, norm


class Separator:
    """Looks for proof that X and Y are apart. `index` says which starts of the batch the rows belong to."""

    def __init__(self, task: Task, x: Array) -> None:
        self._task = task
        self._witness = x.copy()
        self._next_try = np.zeros(len(x), dtype=int)

    def approach(self, index: np.ndarray, steps: int) -> Array:
        """Move each witness within X towards Y: alternating projections with Nesterov's restarted momentum.

        On disjoint sets many methods never settle, so the witness is a sequence of its own.
        """
        X, Y, x = self._task.X, self._task.Y, as_batch(self._witness[index])
        ahead, age = x, np.zeros((len(x), 1))
        for _ in range(steps):
            x, previous = X.project_rows(Y.project_rows(ahead)), x
            move = x - previous
            age = (age + 1) * (dot(ahead - x, move) <= 0)
            ahead = x + age / (age + 3) * move
        self._witness[index] = x
        return x

    def gap(self, index: np.ndarray, x: Array, nit: int) -> Array:
        """For points x of X: the gap if they show the sets to be apart, else NaN.

        With y = P_Y x and x' = P_X y, every w in X∩Y has ⟨x − y, w − y⟩ ≤ 0 and ⟨y − x', w − x'⟩ ≤ 0. Their
        sum gives ‖w − y‖ ≥ ‖y − x'‖²/‖x − x'‖: a ball around y holds no common point.
        """
        task, X, Y = self._task, self._task.X, self._task.Y
        y = Y.project_rows(x)
        back = X.project_rows(y)
        gap, tilt, scale = norm(y - back), norm(x - back), np.maximum(norm(x), norm(y))
        horizon, placing = task.horizon(gap), X.rounding + Y.rounding
        # The factor pins the gap to four digits.
        settled = gap**2 > 1e4 * np.minimum(horizon, scale + gap) * (tilt + 4 * (EPS * scale + placing))
        if not settled.any():
            return np.full(len(x), np.nan)

        def cleared(radius: Array) -> Mask:
            """Whether the ball has this radius, even if rounding has moved or turned the user's sets."""
            return (gap**2 > radius * (tilt + rounding)) & (gap > 16 * uncertainty * (radius + scale))

        rounding = 4 * (max(X.precision, Y.precision) * scale + placing)
        uncertainty = max(C.uncertainty() for C in (X, Y, *task.members))
        apart = (settled & cleared(2 * horizon))[:, 0]
        if (open_rows := np.flatnonzero(settled[:, 0] & ~apart)).size and self._constraints:
            for row in open_rows[self._next_try[index[open_rows]] <= nit]:
                self._next_try[index[row]] = 2 * nit  # it costs as much as many steps
                apart[row] = self._contradict(self._constraints, x[row], y[row])
        elif open_rows.size:
            # Unbounded sets that are known only by their projections: the most that float64 can show is that
            # they are parallel to rounding, and have no common point far beyond the points at hand.
            parallel = np.isinf(horizon) & (tilt <= 8 * rounding)
            apart |= (settled & parallel & cleared(np.maximum(1e10 * gap, 1e3 * scale)))[:, 0]
        return np.where(apart, task.reported_gap(x, gap)[:, 0], np.nan)

    @cached_property
    def _constraints(self) -> list[Constraints]:
        """Those of all the user's sets, or none unless each has them."""
        parts = [part for member in self._task.members if (part := member.constraints()) is not None]
        return parts if len(parts) == len(self._task.members) else []

    def _contradict(self, parts: list[Constraints], x: Array, y: Array) -> bool:
        from numerics.farkas import contradict

        return contradict(parts, self._task.multipliers(parts, x - y), self._task.point(x[None])[0])
