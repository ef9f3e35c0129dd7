"""The angles at which a value of critical damping lies in the range of convergence."""

from dataclasses import dataclass

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.domains import NONZERO_ANGLE
from carpa_theory.algebra.polynomials import is_root
from carpa_theory.algebra.symbols import t
from carpa_theory.proof.inequality import ContradictoryHypotheses, prove
from carpa_theory.proof.verdicts import Outcome, Verdict, all_of
from carpa_theory.schemes.intervals import boundaries, roots_of, true_at, union_of_cells
from carpa_theory.schemes.regions import domain, has_value


@dataclass(frozen=True)
class Usable:
    """For 0 < t ≤ 1, the value is a real number in the range of convergence exactly if `where` holds."""

    where: Boolean
    proof: Outcome


def where_usable(value: sp.Expr, discriminant: sp.Expr, x: sp.Symbol, converges: Boolean) -> Usable | None:
    """`value` is a zero of the discriminant in x, as a function of t. None if this is not decided."""
    if converges is sp.false:
        return Usable(sp.false, prove(~converges, NONZERO_ANGLE))
    if value.has(sp.I):
        return None
    factors = sp.Poly(sp.numer(sp.together(discriminant)), x, t, domain=sp.QQ).factor_list()[1]
    edges = [t, 1 - t]
    for factor in (factor for factor, _ in factors if factor.degree(x) in (1, 2)):
        in_x = sp.Poly(factor.as_expr(), x)
        edges += [in_x.LC(), in_x.TC(), in_x.discriminant()]
        edges += [
            sp.resultant(in_x.as_expr(), sp.numer(sp.together(edge)), x) for edge in boundaries(converges, x)
        ]
    is_real = has_value(value)
    inside = sp.And(t > 0, t <= 1, is_real, converges.xreplace({x: value}))
    where = union_of_cells(t, roots_of(edges, t), lambda place: true_at(inside, t, place))
    try:
        steps = [prove(sp.Equivalent(converges, where), NONZERO_ANGLE.where(sp.Eq(x, value)))]
    except ContradictoryHypotheses:  # the value is real at no angle
        negative = (power.base < 0 for power in value.atoms(sp.Pow) if is_root(power))
        steps = [prove(sp.Or(*negative), NONZERO_ANGLE)]
    steps += [] if where is sp.false else [prove(is_real, domain(where))]
    return Usable(where, all_of(*steps)) if all(step.verdict is Verdict.PROVED for step in steps) else None
