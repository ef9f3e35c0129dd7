"""Equalities between expressions or matrices, decided exactly."""

from collections.abc import Iterator

import sympy as sp

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import ANGLE_IN_T
from carpa_theory.proof.exact import Point, Undefined, is_zero, sample_points, value_at
from carpa_theory.proof.inequality import prove, require_consistent
from carpa_theory.proof.reduction import reduces_to_zero
from carpa_theory.proof.smt import Unsupported
from carpa_theory.proof.verdicts import Outcome, Verdict, all_of, describe

METHOD = "exact polynomial reduction"


def _values(left: sp.Expr, right: sp.Expr, given: Domain) -> Iterator[tuple[Point, sp.Expr, sp.Expr, bool]]:
    """Points of the domain where both sides are defined, with their values and whether those are equal."""
    for point in sample_points(left.free_symbols | right.free_symbols, given):
        try:
            first, second = value_at(left, point), value_at(right, point)
            yield point, first, second, is_zero(first - second)
        except Undefined:
            continue


def _prove_scalars(left: sp.Expr, right: sp.Expr, given: Domain, names: tuple[str, str]) -> Outcome:
    def outcome(verdict: Verdict, evidence: str, witness: Point | None = None) -> Outcome:
        return Outcome(verdict, METHOD, (evidence,), str(given), witness or {})

    try:
        require_consistent(given)
        # Unevaluated, so that a part with no value does not cancel against its twin.
        vanishes = reduces_to_zero(sp.Add(left, -right, evaluate=False), given)
    except Unsupported:
        vanishes = False
    proof = f"The difference of {names[0]} and {names[1]} reduces to the zero polynomial"
    if vanishes and not any(power.exp.is_negative for power in sp.Tuple(left, right).atoms(sp.Pow)):
        return outcome(Verdict.PROVED, f"{proof}.")
    for point, first, second, equal in _values(left, right, given):
        if not equal:
            values = f"{names[0]} is {plain(sp.expand(first))} and {names[1]} is {plain(sp.expand(second))}"
            return outcome(Verdict.REFUTED, f"At {describe(point) or 'every point'}, {values}.", point)
        if vanishes:  # and this point shows that no denominator is zero in disguise
            return outcome(Verdict.PROVED, f"{proof}, so they are equal wherever no denominator vanishes.")
    return prove(sp.Eq(left, right, evaluate=False), given)


def prove_equal(
    left: sp.Basic | int,
    right: sp.Basic | int,
    given: Domain,
    names: tuple[str, str] = ("the left side", "the right side"),
) -> Outcome:
    """Decide whether two expressions, or two matrices, are equal on the domain.

    c and s stand for √(1 − t) and √t. Square roots are principal ones, and may be imaginary.
    """
    sides = [(sp.S.One * side).xreplace(ANGLE_IN_T) for side in (left, right)]
    shapes = [getattr(side, "shape", None) for side in sides]
    if shapes[0] != shapes[1]:
        return Outcome(
            Verdict.REFUTED, METHOD, (f"The shapes of {names[0]} and {names[1]} differ.",), str(given)
        )
    if shapes[0] is None:
        return _prove_scalars(sides[0], sides[1], given, names)
    rows, columns = shapes[0]
    entries = {
        f"Entry ({i + 1}, {j + 1})": _prove_scalars(sides[0][i, j], sides[1][i, j], given, names)
        for i in range(rows)
        for j in range(columns)
    }
    return all_of(*(e if e.verdict is Verdict.PROVED else e.step(where) for where, e in entries.items()))


def prove_equal_where_defined(left: sp.Basic | int, right: sp.Basic | int, given: Domain) -> Outcome:
    """The same on the part of the domain where no denominator vanishes, which must not be empty."""
    return prove_equal(left, right, given)
