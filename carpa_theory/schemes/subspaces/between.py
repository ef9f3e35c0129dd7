"""The sign of a polynomial in the angle, from the Friedrichs angle to 90°, without that second variable.

z3 is quick on one variable with roots in it, and can be very slow on two. A polynomial of degree at most 2 is
b₀(1 − v)² + 2b₁v(1 − v) + b₂v² for some v in [0, 1], and the three coefficients decide its sign.
"""

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.domains import REALS, Domain
from carpa_theory.algebra.symbols import t
from carpa_theory.proof.identity import prove_equal
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.verdicts import Outcome, all_of

OTHER_ANGLE = sp.Symbol("t′")

_V = sp.Symbol("v′")
_ANY = sp.symbols("b₀ b₁ b₂")

Coefficients = tuple[sp.Expr, sp.Expr, sp.Expr]


def _quadratic(b: Coefficients, v: sp.Expr) -> sp.Expr:
    return b[0] * (1 - v) ** 2 + 2 * b[1] * v * (1 - v) + b[2] * v**2


def coefficients(polynomial: sp.Expr, given: Domain) -> tuple[Coefficients, Outcome]:
    """For a polynomial in `OTHER_ANGLE`, with the proof that they are right."""
    first, slope, last = (x.xreplace({OTHER_ANGLE: end}) for x, end in
                          ((polynomial, t), (polynomial.diff(OTHER_ANGLE), t), (polynomial, 1)))  # fmt: skip
    b = (first, first + (1 - t) * slope / 2, last)
    return b, prove_equal(polynomial.xreplace({OTHER_ANGLE: t + (1 - t) * _V}), _quadratic(b, _V), given)


def stays(b: Coefficients, relation: type[sp.Rel]) -> Boolean:
    """That the polynomial is ≥ 0, or > 0, all the way."""
    return relation(b[0], 0) & relation(b[2], 0) & (relation(b[1], 0) | relation(b[0] * b[2], b[1] ** 2))


def coefficients_decide() -> Outcome:
    """`stays` is enough for ≥ 0. It is needed for > 0, as the ends and the vertex show."""
    inside = REALS.where(_V >= 0, _V <= 1)
    enough = prove(_quadratic(_ANY, _V) >= 0, inside.where(stays(_ANY, sp.Ge)))
    vertex = (_ANY[0] - _ANY[1]) / (_ANY[0] - 2 * _ANY[1] + _ANY[2])
    dips = REALS.where(_ANY[0] > 0, _ANY[2] > 0, ~stays(_ANY, sp.Gt))
    needed = prove((vertex >= 0) & (vertex <= 1) & (_quadratic(_ANY, vertex) <= 0), dips)
    return all_of(enough.as_lemma(), needed.as_lemma())
