"""Statements with square roots and quotients, made easier for z3 by identities that are proved apart."""

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.domains import Domain
from carpa_theory.proof.engine import time_limit
from carpa_theory.proof.identity import prove_equal
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.verdicts import Outcome, Verdict, all_of
from carpa_theory.schemes.budget import check_time

_FIRST_TRY = 0.15  # seconds; z3 answers most statements at once or not at all
_SAME_SIGN = "Multiplying by a positive number keeps the sign."


def _cleared(relation: sp.Rel, given: Domain) -> tuple[Boolean, list[Outcome]]:
    """The comparison with no denominator and no power of a root. One that is tight becomes 0 ≥ 0."""
    check_time()
    difference = relation.lhs - relation.rhs
    above, below = sp.fraction(sp.together(difference))
    for scale in (1, -1, below):
        if (positive := prove(scale * below > 0, given)).verdict is Verdict.PROVED:
            break
    polynomial = sp.expand(scale * above)
    return relation.func(polynomial, 0), [
        positive,
        prove_equal(difference * scale * below, polynomial, given),
    ]


def prove_with_roots(statement: Boolean, given: Domain) -> Outcome:
    with time_limit(_FIRST_TRY):
        outcome = prove(statement, given)
    if outcome.verdict is not Verdict.UNDECIDED:
        return outcome
    cleared = {relation: _cleared(relation, given) for relation in sp.ordered(statement.atoms(sp.Rel))}
    plainer = statement.xreplace({relation: new for relation, (new, _) in cleared.items()})
    identities = (step for _, steps in cleared.values() for step in steps)
    return all_of(prove(plainer, given), *identities).using(_SAME_SIGN)
