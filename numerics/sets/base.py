"""What every set offers, built on its one job: projecting the rows of a matrix."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from numerics.validation import number, points
from numerics.vectors import EPS, Array, Mask, as_batch, norm


class ConvexSet(ABC):
    """A nonempty closed convex set. Vectors lie along the last axis; leading axes are a batch."""

    dim: int | None = None
    """The length of its vectors, or None if any will do."""
    size: float = 0.0
    """The magnitude of the data that place it; 0 for a cone, or if unknown."""
    diameter: float = np.inf
    """An upper bound on the distance between two of its points."""
    rounding: float = 0.0
    """The error of a projection that comes from the set's data, however small the point."""
    exact_normals: bool = False
    """Whether the direction from `normal_rows` keeps its digits however near to the set the point is."""

    @abstractmethod
    def project_rows(self, z: Array) -> Array:
        """Project each row of a float64 matrix, with no checks. It must not write to `z`."""

    def normal_rows(self, z: Array, nearest: Array) -> Array:
        """A positive multiple of z − nearest, where `nearest` is the projection of `z`."""
        return z - nearest

    def for_first_steps(self) -> "ConvexSet":
        """The same set, without any preparation that pays off only in a long run."""
        return self

    def project_far_rows(self, z: Array) -> Array:
        """`project_rows`, repeated where z is so far away that cancellation leaves the result off the set."""
        nearest = self.project_rows(z)
        cancelled = (norm(nearest) < 1e-2 * norm(z))[:, 0]
        if cancelled.any():
            nearest[cancelled] = self.project_rows(self.project_rows(nearest[cancelled]))
        return nearest

    def project(self, z: ArrayLike) -> Array:
        """The nearest point of the set."""
        z = points("z", z, self.dim)
        return self.project_far_rows(as_batch(z)).reshape(z.shape) if z.size else z.copy()

    def distance(self, z: ArrayLike) -> Array | float:
        """The distance to the set."""
        z = points("z", z, self.dim)
        return norm(z - self.project(z))[..., 0][()]

    def contains(self, z: ArrayLike, tol: float = 1e-9) -> Mask | bool:
        """Whether the distance is at most tol·max(1, ‖z‖). For a set smaller than 1, its size replaces 1."""
        z = points("z", z, self.dim)
        scale = np.maximum(min(self.size, 1) or 1, norm(z)[..., 0])
        inside = self.distance(z) <= number("tol", tol, "[0, inf)") * scale + 4 * (
            EPS * scale + self.rounding
        )
        return inside if z.ndim > 1 else bool(inside)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}{f' in R^{self.dim}' if self.dim else ''}>"
