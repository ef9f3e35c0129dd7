"""The paper's stationary baselines that lie outside gCARPA's range of parameters."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from numerics.errors import InputError
from numerics.methods.base import Memory, Method, Step
from numerics.methods.gcarpa import gcarpa_step
from numerics.sets.base import ConvexSet
from numerics.sets.custom import CustomSet
from numerics.sets.flat import FlatSet
from numerics.validation import points, real_array
from numerics.vectors import EPS, Array, norm, ratio


@dataclass(frozen=True)
class SP(Method):
    """Simultaneous projections: z⁺ = (P_X z + P_Y z)/2."""

    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        x, y = X.project_rows(z), Y.project_rows(z)
        return Step((x + y) / 2, x, y)


@dataclass(frozen=True)
class RAP(Method):
    """Relaxed alternating projections: z⁺ = (1−μ)z + μ P_Y P_X z.

    It converges for μ < 3/2 on any convex sets that meet, and for μ < 2 on subspaces.
    """

    mu: float = 1.0

    def __post_init__(self) -> None:
        self._check(mu="(0, 2]")

    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        return gcarpa_step(z, X, Y, gamma=1, theta=0.5, eta=1, mu=self.mu)._replace(parameters=vars(self))


@dataclass(frozen=True)
class PRAP(Method):
    """Partially relaxed alternating projections: z⁺ = (1−μ)P_Y z + μ P_Y P_X z.

    It is meant for subspaces, where it converges for μ < 2/sin²φ_p.
    """

    mu: float = 1.0

    def __post_init__(self) -> None:
        self._check(mu="(0, inf)")

    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        x = X.project_rows(z)
        y = Y.project_rows(x)
        return Step((1 - self.mu) * Y.project_rows(z) + self.mu * y, x, y, vars(self))


@dataclass(frozen=True)
class RAAR(Method):
    """Relaxed averaged alternating reflections (Luke): z⁺ = β·DR(z) + (1−β)P_X z."""

    beta: float = 0.9

    def __post_init__(self) -> None:
        self._check(beta="(0, 1]")

    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        dr = gcarpa_step(z, X, Y, gamma=0, theta=1, eta=1, mu=1)
        return Step(self.beta * dr.z + (1 - self.beta) * dr.x, dr.x, dr.y, vars(self))


@dataclass(frozen=True)
class AAMR(Method):
    """Averaged alternating modified reflections (Aragón Artacho and Campoy).

    z⁺ = (1−α)z + α(2βP_Y − I)(2βP_X − I)z on the sets shifted by −`anchor`. For β < 1 the answer,
    P_X(z + anchor), is the point of X∩Y nearest to the anchor, whatever the start.
    """

    alpha: float = 0.9
    beta: float = 0.9
    anchor: ArrayLike = 0.0
    any_point = False

    def __post_init__(self) -> None:
        self._check(alpha="(0, 1]", beta="(0, 1]")
        anchor = real_array("anchor", self.anchor, ndim=min(np.ndim(self.anchor), 1))
        object.__setattr__(self, "anchor", tuple(anchor.tolist()) if anchor.ndim else float(anchor))

    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        q = np.asarray(self.anchor, dtype=float)
        if k == 0 and q.ndim:
            points("anchor", q, z.shape[-1])
        x = X.project_rows(z + q)
        u = 2 * self.beta * (x - q) - z
        y = Y.project_rows(u + q)
        v = 2 * self.beta * (y - q) - u
        return Step(z + self.alpha * (v - z), x, y, {"alpha": self.alpha, "beta": self.beta})

    def answer(self, z: Array, X: ConvexSet) -> Array:
        return X.project_far_rows(z + np.asarray(self.anchor, dtype=float))


@dataclass(frozen=True)
class CRM(Method):
    """Circumcentred reflections (Behling, Bello-Cruz and Santos), for an affine X.

    From x = P_X z, z⁺ is the circumcentre of x, R_Y x and R_X R_Y x. It lies on the line from x through
    P_X P_Y x. Starting from x and not z keeps rounding errors from carrying the iterates off X.
    """

    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        if not isinstance(X, FlatSet | CustomSet):
            raise InputError(f"X must be affine for CRM, got {X}")
        x = X.project_rows(z)
        y = Y.project_rows(x)
        direction = X.project_rows(y) - x
        # A direction no longer than its rounding error has no circumcentre on it: alternate instead.
        length = norm(direction)
        stretch = ratio(norm(y - x), length * (length > 8 * EPS * norm(x)), otherwise=1.0) ** 2
        return Step(x + stretch * direction, x, y, {"stretch": stretch})
