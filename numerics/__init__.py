"""Projection methods in float64: find a point of X∩Y with `solve(X, Y, z0)`."""

from numerics.driver import solve
from numerics.history import History
from numerics.intersection import intersect
from numerics.methods import (
    AAMR,
    CRM,
    DR,
    GRAP,
    MAP,
    PRAP,
    RAAR,
    RAP,
    SP,
    Auto,
    Carpa,
    GCarpa,
    Method,
    MultiplicativeRule,
    NsCarpa,
    NsDR,
    NsGCarpa,
    Schedule,
)
from numerics.methods.base import Step
from numerics.result import Progress, Result, Status
from numerics.sets import (
    Affine,
    Ball,
    Box,
    ConvexSet,
    CustomSet,
    HalfSpace,
    Hyperplane,
    L1Ball,
    Preimage,
    PSDCone,
    Simplex,
    Subspace,
)
from numerics.spectral import Tuning, principal_angles, rate, tune

__version__ = "0.1.0"

__all__ = [
    "AAMR",
    "CRM",
    "DR",
    "GRAP",
    "MAP",
    "PRAP",
    "RAAR",
    "RAP",
    "SP",
    "Affine",
    "Auto",
    "Ball",
    "Box",
    "Carpa",
    "ConvexSet",
    "CustomSet",
    "GCarpa",
    "HalfSpace",
    "History",
    "Hyperplane",
    "L1Ball",
    "Method",
    "MultiplicativeRule",
    "NsCarpa",
    "NsDR",
    "NsGCarpa",
    "PSDCone",
    "Preimage",
    "Progress",
    "Result",
    "Schedule",
    "Simplex",
    "Status",
    "Step",
    "Subspace",
    "Tuning",
    "intersect",
    "principal_angles",
    "rate",
    "solve",
    "tune",
]
