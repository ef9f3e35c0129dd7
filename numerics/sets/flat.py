"""Subspaces, hyperplanes and half-spaces."""

from abc import abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from numerics.sets.base import ConvexSet
from numerics.validation import number, points, real_array
from numerics.vectors import EPS, Array, apply, dot


class FlatSet(ConvexSet):
    """A translate of a subspace. Methods that move inside such a set can take longer steps."""

    @abstractmethod
    def parallel_part(self, v: Array) -> Array:
        """Project each row onto the subspace parallel to the set."""


class Subspace(FlatSet):
    """The span of the columns of `basis`, which need not be independent. A vector spans a line."""

    def __init__(self, basis: ArrayLike) -> None:
        columns = real_array("basis", basis)
        if columns.ndim not in (1, 2) or not len(columns):
            raise ValueError(f"basis must be a matrix whose columns span the set, got shape {columns.shape}")
        self.dim = len(columns)
        columns = columns.reshape(self.dim, -1)
        lengths = np.abs(columns).max(axis=0)  # a short column spans as much as a long one
        left, singular, _ = np.linalg.svd(columns[:, lengths > 0] / lengths[lengths > 0], full_matrices=False)
        self.basis = np.ascontiguousarray(left[:, : numerical_rank(singular, columns.shape)])
        """Orthonormal columns."""

    def project_rows(self, z: Array) -> Array:
        return apply(self.basis, apply(self.basis.T, z))

    def parallel_part(self, v: Array) -> Array:
        return self.project_rows(v)


class _OneNormal(ConvexSet):
    """A set described by ⟨normal, x⟩ and `offset`; both are stored scaled to a unit normal."""

    def __init__(self, normal: ArrayLike, offset: float = 0.0) -> None:
        normal = points("normal", normal, ndim=1)
        length = float(np.hypot.reduce(normal, initial=0.0))
        if not length:
            raise ValueError("normal must not be zero")
        self.normal, self.offset = normal / length, number("offset", offset) / length
        self.dim, self.size = len(normal), abs(self.offset)

    def _lower(self, z: Array, height: Array) -> Array:
        move = np.multiply(height, self.normal, out=np.empty_like(z))  # keeps the memory order of z
        return np.subtract(z, move, out=move)


class Hyperplane(_OneNormal, FlatSet):
    """{x : ⟨normal, x⟩ = offset}."""

    def project_rows(self, z: Array) -> Array:
        return self._lower(z, dot(z, self.normal) - self.offset)

    def parallel_part(self, v: Array) -> Array:
        return self._lower(v, dot(v, self.normal))


class HalfSpace(_OneNormal):
    """{x : ⟨normal, x⟩ ≤ offset}."""

    def project_rows(self, z: Array) -> Array:
        return self._lower(z, np.maximum(dot(z, self.normal) - self.offset, 0))


def numerical_rank(singular: Array, shape: tuple[int, ...]) -> int:
    """How many singular values of a matrix stand clear of its rounding errors."""
    return int(np.sum(singular > max(*shape, 8) * EPS * singular.max(initial=0)))
