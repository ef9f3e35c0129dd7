"""Closed convex sets and their projections."""

from numerics.sets.affine import Affine
from numerics.sets.balls import Ball, L1Ball, Simplex
from numerics.sets.base import ConvexSet
from numerics.sets.box import Box
from numerics.sets.cone import PSDCone
from numerics.sets.custom import CustomSet
from numerics.sets.flat import HalfSpace, Hyperplane, Subspace
from numerics.sets.preimage import Preimage

__all__ = [
    "Affine",
    "Ball",
    "Box",
    "ConvexSet",
    "CustomSet",
    "HalfSpace",
    "Hyperplane",
    "L1Ball",
    "PSDCone",
    "Preimage",
    "Simplex",
    "Subspace",
]
