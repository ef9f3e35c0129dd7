"""Convex sets whose projections are plainly right, and pairs of them with a known common point.

They share no code with `numerics`, which is tested against them. Like many projections in the wild,
they return the very array that they were given if it lies in the set.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from carpa_theory.testing.subspaces import Array

Point = tuple[float, ...]


@dataclass(frozen=True)
class Ball:
    """{x : ‖x − center‖ ≤ radius}."""

    center: Point
    radius: float

    def project(self, z: Array) -> Array:
        spoke = z - self.center
        length = np.linalg.norm(spoke)
        return z if length <= self.radius else self.center + self.radius / length * spoke


@dataclass(frozen=True)
class Box:
    """{x : lower ≤ x ≤ upper}."""

    lower: Point
    upper: Point

    def project(self, z: Array) -> Array:
        nearest = np.clip(z, self.lower, self.upper)
        return z if np.array_equal(nearest, z) else nearest


@dataclass(frozen=True)
class Hyperplane:
    """{x : ⟨normal, x⟩ = offset}."""

    normal: Point
    offset: float

    def project(self, z: Array) -> Array:
        normal = np.array(self.normal)
        excess = normal @ z - self.offset
        return z - excess / (normal @ normal) * normal if excess else z


@dataclass(frozen=True)
class HalfSpace:
    """{x : ⟨normal, x⟩ ≤ offset}."""

    normal: Point
    offset: float

    def project(self, z: Array) -> Array:
        return z if z @ self.normal <= self.offset else Hyperplane(self.normal, self.offset).project(z)


ConvexSet = Ball | Box | HalfSpace | Hyperplane


@dataclass(frozen=True)
class ConvexPair:
    """Two closed convex sets, a point of both (up to rounding), and the unit of length of their data."""

    X: ConvexSet
    Y: ConvexSet
    common: Point
    scale: float = 1.0

    @property
    def dim(self) -> int:
        return len(self.common)

    def project_x(self, z: ArrayLike) -> Array:
        return self.X.project(np.asarray(z, dtype=float))

    def project_y(self, z: ArrayLike) -> Array:
        return self.Y.project(np.asarray(z, dtype=float))
