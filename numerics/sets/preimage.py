"""The points that a matrix maps into a set."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numerics.errors import InputError
from numerics.sets.base import Constraints, ConvexSet, Miss
from numerics.sets.box import Box
from numerics.sets.custom import Projection, as_set
from numerics.validation import number, points
from numerics.vectors import Array, Mask, as_batch, norm


class Preimage:
    """{x : Ax ∈ C}, for a dense matrix, a SciPy sparse matrix or a `LinearOperator`.

    `Preimage(A, Box(l, u))` is l ≤ Ax ≤ u, and `Preimage(A, Ball(b, sigma))` is ‖Ax − b‖ ≤ sigma. Projecting
    onto it is a problem of its own, so it is a member of `intersect`, and not a set for `solve`.
    """

    needs_intersect = True

    def __init__(self, A: Any, C: ConvexSet | Projection) -> None:
        from numerics.sets.maps import linear_map

        if isinstance(C, Preimage):
            raise InputError("C must not be a Preimage itself; multiply the two matrices")
        self.map, self.C = linear_map(A), as_set("C", C)
        rows, self.dim = self.map.rows.shape
        if not rows or self.C.dim not in (None, rows):
            raise InputError(f"C must lie in the space of Ax, got {self.C} and {rows} rows of A")
        self.precision = max(self.map.precision, self.C.precision)
        self.factor = self.factor_for(self.map.lengths)
        """What turns distances in the space of Ax into distances of x."""
        typical = float(np.median(self.factor))
        self.size, self.rounding = self.C.size * typical, self.C.rounding * typical
        self._least_size = self.C.least_size() * typical
        if isinstance(self.C, Box):
            self._least_size = self.C.in_units(np.asarray(1 / self.factor)).least_size()

    def factor_for(self, lengths: Array) -> Array | float:
        """What makes rows of these lengths 1 long: one number, as only a box keeps its shape under more."""
        typical = float(np.hypot.reduce(lengths)) / len(lengths) ** 0.5 or 1.0
        return 1 / np.where(lengths > 0, lengths, typical) if isinstance(self.C, Box) else 1 / typical

    def contains(self, z: ArrayLike, tol: float = 1e-9) -> Mask | bool:
        """Whether Az misses C by at most tol·max(1, ‖z‖), in units of the lengths of A's rows."""
        z = points("z", z, self.dim)
        scale = np.maximum(min(self.least_size() or self.size, 1) or 1, norm(z)[..., 0])
        allowed = (number("tol", tol, "[0, inf)") + 4 * self.precision) * scale + 4 * self.rounding
        distance = self.miss_rows(as_batch(z)).distance if z.size else np.empty(0)
        inside = distance.reshape(z.shape[:-1]) <= allowed
        return inside if z.ndim > 1 else bool(inside)

    def miss_rows(self, x: Array, projected: bool = False) -> Miss:
        """How far each row is from the set, as Ax shows it."""
        image = self.map.times(x) / self.map.scale
        distance, violation = self.C.miss_rows(image)
        if isinstance(self.C, Box):
            return Miss(norm((image - self.C.project_rows(image)) * self.factor), violation)
        return Miss(distance * self.factor, violation)

    def constraints(self) -> Constraints | None:
        """The set as linear inequalities, if it was given so."""
        if not isinstance(self.C, Box) or (rows := self.map.matrix()) is None:
            return None
        scale = self.map.scale
        return Constraints(self.C.lower * scale, self.C.upper * scale, rows, precision=self.map.stored)

    def uncertainty(self) -> float:
        """How far, relative to a point, rounding may have moved the set."""
        return max(self.map.stored, self.C.uncertainty())

    def least_size(self) -> float:
        """`size`, without the data that only say how far from the origin the set ends."""
        return self._least_size

    def diameter_in(self, dim: int) -> float:
        """Unknown: it would take the least singular value of A."""
        return np.inf

    def __repr__(self) -> str:
        return f"<Preimage in R^{self.dim} of {self.C}>"
