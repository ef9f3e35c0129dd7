"""Test a step of your own against the exact theory: `check_step`, and strategies for Hypothesis."""

from carpa_theory.installation import require_numerics

try:
    import hypothesis  # noqa: F401
except ImportError as error:
    raise ModuleNotFoundError(
        "carpa_theory.testing needs the extra carpa-theory[testing]: pip install hypothesis",
        name="hypothesis",
    ) from error
else:
    require_numerics()

from carpa_theory.testing.check import check_step
from carpa_theory.testing.convex import Ball, Box, ConvexPair, HalfSpace, Hyperplane
from carpa_theory.testing.strategies import convex_pairs, parameters, points, subspace_pairs
from carpa_theory.testing.subspaces import SubspacePair

__all__ = [
    "Ball",
    "Box",
    "ConvexPair",
    "HalfSpace",
    "Hyperplane",
    "SubspacePair",
    "check_step",
    "convex_pairs",
    "parameters",
    "points",
    "subspace_pairs",
]
