"""The default method: project onto the half-spaces that the projections reveal.

The proof of convergence is in docs/methods.md.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from numerics.methods.base import Memory, Method, Step
from numerics.methods.sparse_finish import finish_sparse
from numerics.sets import Affine, ConvexSet, L1Ball
from numerics.sets.flat import FlatSet
from numerics.vectors import EPS, TINY, Array, dot, norm

# Normals that agree this closely count as parallel: where their half-spaces seem to meet is mere rounding.
_PARALLEL = 1e-13


class Cut(NamedTuple):
    """The half-space {w : ⟨normal, z − w⟩ ≥ depth}, which holds all of X∩Y. One for each row of z."""

    normal: Array
    """Of length 1, or 0 for a cut that says nothing."""
    depth: Array
    """How far z lies outside."""
    error: Array
    """An estimate of the rounding error in `normal`."""


@dataclass(frozen=True)
class Auto(Method):
    """A method with nothing to tune, which converges for any two convex sets that meet.

    A step projects onto each set once. Each projection gives a half-space that holds X∩Y, and so does the
    previous step; z moves into them. If one set is affine this is CRM with momentum, and on two subspaces it
    is the conjugate gradient method.

    For an `Affine` set and an `L1Ball`, it now and then solves the equations on the largest entries alone,
    and jumps there if that point lies in both sets. `finish=False` turns this off.
    """

    finish: bool = True

    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        if isinstance(Y, FlatSet) and not isinstance(X, FlatSet):
            step = self.advance(z, Y, X, k, memory)  # the iterates should stay in the flat set
            return step._replace(x=step.y, y=step.x)
        if k == 0:
            z = X.project_rows(z)
        elif (rows := memory["drifted"][:, 0]).any():
            z = z.copy(order="K")
            z[rows] = X.project_rows(z[rows])
        y = Y.project_rows(z)
        x = X.project_rows(y)

        rounding = EPS * norm(z) + (X.rounding + Y.rounding)
        from_x = _supporting(X, y, x, z, rounding)
        cut = _deepest(_supporting(Y, z, y, z, rounding), from_x)
        if k > 0:  # the previous step ended on the boundary of its own cut
            cut = _deepest(cut, Cut(memory["normal"], -rounding, memory["error"]))
        length = np.maximum(cut.depth, 0)
        following, normal = z - length * cut.normal, cut.normal * (length > 0)

        if self.finish and isinstance(X, Affine) and isinstance(Y, L1Ball):
            for row, point in finish_sparse(z, y, X, Y, k):
                following[row], normal[row] = point, 0
        # In a flat X only rounding moves z off it. At small angles long steps amplify that, which spoils
        # the momentum: a run that shows it pays for one more projection a step from then on.
        drifted = memory.get("drifted", False) | (np.abs(from_x.depth) > 300 * rounding)
        drifted &= isinstance(X, FlatSet)
        return Step(following, x, y, memory={"normal": normal, "error": cut.error, "drifted": drifted})


def _supporting(C: ConvexSet, probe: Array, nearest: Array, z: Array, rounding: Array) -> Cut:
    """The half-space that touches C at `nearest`, the projection of `probe`."""
    normal = C.normal_rows(probe, nearest)
    length = norm(normal)
    scale = (length > 0) / np.maximum(length, TINY)
    normal = scale * normal
    error = _PARALLEL + (not C.exact_normals) * rounding * scale
    return Cut(normal, dot(normal, z - nearest) - rounding, error)


def _deepest(a: Cut, b: Cut) -> Cut:
    """The deepest cut that two imply. Projecting z onto it is projecting z onto their intersection."""
    cosine = dot(a.normal, b.normal)
    weight_a, weight_b = a.depth - cosine * b.depth, b.depth - cosine * a.depth
    normal = weight_a * a.normal + weight_b * b.normal
    length, error = norm(normal), weight_a * a.error + weight_b * b.error
    # Both count unless one implies the other near z, or their normals cancel to mere rounding errors.
    both = (np.minimum(weight_a, weight_b) > 0) & (length > 2 * error)
    scale = both / np.maximum(length, TINY)
    joint = Cut(scale * normal, scale * (weight_a * a.depth + weight_b * b.depth), scale * error)
    if both.all():
        return joint
    deeper = a.depth >= b.depth
    return Cut(*(np.where(both, j, np.where(deeper, p, q)) for j, p, q in zip(joint, a, b, strict=True)))
