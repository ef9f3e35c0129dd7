"""What both the range of convergence and the best rate say about the blocks."""

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.blocks import Corner
from carpa_theory.algebra.spectrum import Spectrum
from carpa_theory.algebra.symbols import t

# There P_X = P_Y, so that a component may stay fixed without spoiling the answer P_X·z.
MAY_STAY = (Corner.X_Y, Corner.XPERP_YPERP)

SPLITTING = (
    "Two subspaces split their space into the four intersections and planes, and each piece can occur."
)
HAS_MINIMUM = "A polynomial takes its least value on a closed interval, at an end or where it is stationary."
_PROBES = 4


def is_affine(derived: Spectrum) -> bool:
    """Whether trace and determinant are affine in t, as they are if each projection is called once."""
    return all(sp.degree(part, t) <= 1 for part in (derived.trace, derived.det))


def margins(derived: Spectrum, r: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """For r > 0, the block's spectral radius is below r exactly if these three are positive."""
    trace, det = derived.trace, derived.det
    return r**2 - det, r**2 - r * trace + det, r**2 + r * trace + det


def least_at(polynomial: sp.Expr, w: sp.Symbol, low: sp.Expr) -> Boolean:
    """Some of what is true of a point w at which a polynomial in w is least on [low, 1]."""
    slope = polynomial.diff(w)
    probes = _PROBES if sp.degree(polynomial, w) > 3 else 1
    others = (low + (1 - low) * sp.Rational(k, probes) for k in range(probes + 1))
    return sp.And(
        w >= low,
        w <= 1,
        sp.Or(
            sp.Eq(w, low) & (slope >= 0), sp.Eq(w, 1) & (slope <= 0), sp.Eq(slope, 0) & (slope.diff(w) >= 0)
        ),
        *(polynomial <= polynomial.xreplace({w: other}) for other in others if sp.degree(polynomial, w) > 1),
    )
