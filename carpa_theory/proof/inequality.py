"""Statements about real variables, decided over a whole domain by z3."""

from functools import lru_cache

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import ANGLE_IN_T
from carpa_theory.proof.exact import SIMPLE_VALUES, Point, Undefined, admissible, holds_at, in_order
from carpa_theory.proof.smt import Translation, Unsupported, negation
from carpa_theory.proof.verdicts import Outcome, Verdict, describe

METHOD = "z3 over the reals"
_LONGEST_QUOTED = 30  # operations in a statement that the evidence repeats
_SECONDS_TO_SIMPLIFY = 2.0


class ContradictoryHypotheses(ValueError):
    """No point meets the hypotheses, so anything at all would follow from them."""


def _assume(given: Domain) -> tuple[Translation, list[str]]:
    translation = Translation()
    hypotheses = [translation(condition) for condition in given.conditions] + translation.requirements
    translation.requirements = []
    return translation, hypotheses


@lru_cache(maxsize=256)
def require_consistent(given: Domain) -> None:
    """Raise unless some point meets the hypotheses."""
    translation, hypotheses = _assume(given)
    answer = translation.satisfy(hypotheses)
    if answer.impossible:
        raise ContradictoryHypotheses(f"these hypotheses cannot all hold: {given}")
    if answer.model is None:
        raise Unsupported("z3 could not tell in time whether the hypotheses can all hold")


def _rational_witness(translation: Translation, constraints: list[str], model: Point) -> Point:
    """Fix the variables one at a time, each at the simplest value that leaves a solution."""
    point = {}
    for symbol in in_order(key for key in model if key.is_Symbol):
        for value in (*SIMPLE_VALUES, model[symbol]):
            fixed = [*constraints, f"(= {translation(symbol)} {translation(value)})"]
            if solution := translation.satisfy(fixed, _SECONDS_TO_SIMPLIFY).model:
                constraints, model = fixed, solution
                break
        point[symbol] = value
    return point


def _confirmed(statement: Boolean, given: Domain, point: Point) -> bool:
    try:
        return admissible(point, given) and not holds_at(statement, point)
    except Undefined:
        return False


def prove(statement: Boolean, given: Domain) -> Outcome:
    """Decide whether `statement` is defined and true at every point of `given`."""

    def outcome(verdict: Verdict, evidence: str, witness: Point | None = None) -> Outcome:
        return Outcome(verdict, METHOD, (evidence,), str(given), witness or {})

    statement = statement.xreplace(ANGLE_IN_T)
    try:
        require_consistent(given)
        translation, hypotheses = _assume(given)
        conclusion = translation(statement)
    except Unsupported as reason:
        return outcome(Verdict.UNDECIDED, f"Not decided: {reason}.")
    defined = translation.requirements
    if defined and not translation.satisfy([*hypotheses, negation(*defined)]).impossible:
        return outcome(Verdict.UNDECIDED, "A denominator may vanish, or a square root may not be real.")

    constraints = [*hypotheses, *defined, negation(conclusion)]
    answer = translation.satisfy(constraints)
    if answer.impossible:
        quoted = plain(statement) if sp.count_ops(statement) <= _LONGEST_QUOTED else "the statement"
        return outcome(Verdict.PROVED, f"No point that meets the hypotheses violates {quoted}.")
    if answer.model is None:
        return outcome(Verdict.UNDECIDED, "z3 reached its time limit.")

    point = _rational_witness(translation, constraints, answer.model)
    if not _confirmed(statement, given, point):
        return outcome(Verdict.UNDECIDED, "Exact arithmetic did not confirm z3's counterexample.")
    evidence = f"False at {describe(point)}: found by z3, confirmed in exact arithmetic."
    return outcome(Verdict.REFUTED, evidence, point)


@lru_cache(maxsize=1024)
def is_nonnegative(expr: sp.Expr, given: Domain) -> bool:
    """True only if `expr` is proved to be defined and at least 0 on the whole domain."""
    try:
        translation, hypotheses = _assume(given)
        conclusion = f"(>= {translation(expr)} 0)"
    except Unsupported:
        return False
    return translation.satisfy([*hypotheses, negation(conclusion, *translation.requirements)]).impossible
