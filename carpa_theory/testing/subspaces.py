"""Two subspaces that are built from their principal angles, so that the angles are known."""

import math
from dataclasses import dataclass
from functools import cached_property
from random import Random

import numpy as np
from numpy.typing import ArrayLike, NDArray

from carpa_theory.errors import InputError

Array = NDArray[np.float64]


@dataclass(frozen=True)
class SubspacePair:
    """Subspaces X and Y with `dims` = (n, dim X, dim Y) and all their principal `angles`, ascending.

    `rotation` seeds a random rotation of the whole space; with None, X is spanned by coordinate axes.
    """

    angles: tuple[float, ...]
    dims: tuple[int, int, int]
    rotation: int | None = None

    def __post_init__(self) -> None:
        n, p, q = self.dims
        ordered = [0, *self.angles, math.pi / 2]
        if len(self.angles) != min(p, q) or sorted(ordered) != ordered or not np.isfinite(ordered).all():
            raise InputError(f"angles must be min(p, q) = {min(p, q)} ascending values in [0, pi/2]")
        if n < max(1, p + q - self.angles.count(0)):
            raise InputError(f"dims {self.dims} leave no room for these angles")

    @property
    def dim(self) -> int:
        return self.dims[0]

    @cached_property
    def frame(self) -> Array:
        """Orthonormal columns: two for each nonzero angle, then X∩Y, X∩Y⊥, X⊥∩Y and X⊥∩Y⊥ in turn."""
        if self.rotation is None:
            return np.eye(self.dim)
        random = Random(self.rotation)
        return np.linalg.qr([[random.gauss() for _ in range(self.dim)] for _ in range(self.dim)]).Q

    @property
    def planes(self) -> tuple[float, ...]:
        """The nonzero angles."""
        return tuple(angle for angle in self.angles if angle)

    @property
    def corners(self) -> tuple[int, int, int, int]:
        """The dimensions of X∩Y, X∩Y⊥, X⊥∩Y and X⊥∩Y⊥ outside the planes."""
        n, p, q = self.dims
        shared = self.angles.count(0)
        return shared, p - len(self.angles), q - len(self.angles), n - p - q + shared

    @cached_property
    def _bases(self) -> tuple[Array, Array, Array]:
        in_planes, both, x_only, y_only, _ = np.hsplit(
            self.frame, np.cumsum([2 * len(self.planes), *self.corners[:3]])
        )
        along, across = in_planes[:, ::2], in_planes[:, 1::2]
        tilted = along * np.cos(self.planes) + across * np.sin(self.planes)
        return np.hstack([along, both, x_only]), np.hstack([tilted, both, y_only]), both

    @property
    def basis_x(self) -> Array:
        """Orthonormal columns that span X."""
        return self._bases[0]

    @property
    def basis_y(self) -> Array:
        """Orthonormal columns that span Y."""
        return self._bases[1]

    @property
    def basis_common(self) -> Array:
        """Orthonormal columns that span X∩Y."""
        return self._bases[2]

    @property
    def common(self) -> tuple[float, ...]:
        """A point of both, which is not 0 if there is another."""
        return tuple(self.basis_common.sum(axis=1).tolist())

    def project_x(self, z: ArrayLike) -> Array:
        return self.basis_x @ (self.basis_x.T @ np.asarray(z, dtype=float))

    def project_y(self, z: ArrayLike) -> Array:
        return self.basis_y @ (self.basis_y.T @ np.asarray(z, dtype=float))
