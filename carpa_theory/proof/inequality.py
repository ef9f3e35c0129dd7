"""Statements about real variables, decided over a whole domain by z3."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import sympy as sp
import z3
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.plain import plain
from carpa_theory.proof.exact import SIMPLE_VALUES, Point, Undefined, admissible, holds_at, in_order
from carpa_theory.proof.smt import Translation, Unsupported, satisfy
from carpa_theory.proof.verdicts import Outcome, Verdict, describe

METHOD = "z3, nonlinear real arithmetic"
_LONGEST_QUOTED = 110  # characters of a statement that evidence repeats
_SECONDS_TO_SIMPLIFY = 2.0


class ContradictoryHypotheses(ValueError):
    """No point meets the hypotheses, so anything at all would follow from them."""


def _assume(given: Domain) -> tuple[Translation, list[Any]]:
    translate = Translation()
    hypotheses = [translate(condition) for condition in given.conditions] + translate.requirements
    translate.requirements = []
    return translate, hypotheses


@lru_cache(maxsize=256)
def require_consistent(given: Domain) -> None:
    """Raise unless some point meets the hypotheses."""
    translate, hypotheses = _assume(given)
    answer, _ = satisfy(hypotheses + translate.definitions)
    if answer == z3.unsat:
        raise ContradictoryHypotheses(f"these hypotheses cannot all hold: {given}")
    if answer != z3.sat:
        raise Unsupported("z3 could not tell in time whether the hypotheses can all hold")


def _rational_witness(
    constraints: list[Any], model: Any, variables: Sequence[tuple[sp.Symbol, Any]]
) -> Point:
    """Fix the variables one at a time, each at the simplest value that leaves a solution."""
    point = {}
    for symbol, variable in variables:
        found = model.eval(variable, model_completion=True)
        own = sp.Rational((found if z3.is_rational_value(found) else found.approx(12)).as_fraction())
        for value in (*SIMPLE_VALUES, own):
            fixed = [*constraints, variable == z3.Q(value.p, value.q)]
            answer, next_model = satisfy(fixed, _SECONDS_TO_SIMPLIFY)
            if answer == z3.sat:
                constraints, model = fixed, next_model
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

    try:
        require_consistent(given)
        translate, hypotheses = _assume(given)
        conclusion = translate(statement)
    except Unsupported as reason:
        return outcome(Verdict.UNDECIDED, f"Not decided: {reason}.")
    hypotheses += translate.definitions
    defined = z3.And(*translate.requirements)
    if translate.requirements and satisfy([*hypotheses, z3.Not(defined)])[0] != z3.unsat:
        return outcome(Verdict.UNDECIDED, "A denominator may vanish, or a square root may not be real.")

    constraints = [*hypotheses, defined, z3.Not(conclusion)]
    answer, model = satisfy(constraints)
    if answer == z3.unsat:
        quoted = text if len(text := plain(statement)) <= _LONGEST_QUOTED else "the statement"
        return outcome(
            Verdict.PROVED, f"The hypotheses can all hold, and no real point meets them and breaks {quoted}."
        )
    if answer != z3.sat:
        return outcome(Verdict.UNDECIDED, "z3 reached its time limit.")

    symbols = in_order(statement.free_symbols | given.symbols)
    point = _rational_witness(constraints, model, [(symbol, translate(symbol)) for symbol in symbols])
    if not _confirmed(statement, given, point):
        return outcome(
            Verdict.UNDECIDED, "z3 reports a counterexample that exact arithmetic did not confirm."
        )
    return outcome(
        Verdict.REFUTED, f"False at {describe(point)}: found by z3, confirmed in exact arithmetic.", point
    )


@lru_cache(maxsize=1024)
def is_nonnegative(expr: sp.Expr, given: Domain) -> bool:
    """True only if `expr` is proved to be defined and at least 0 on the whole domain."""
    try:
        translate, hypotheses = _assume(given)
        conclusion = z3.And(translate(expr) >= 0, *translate.requirements)
    except Unsupported:
        return False
    return satisfy([*hypotheses, *translate.definitions, z3.Not(conclusion)])[0] == z3.unsat
