"""Whether the value that was read is the derived one: a proof, or an admissible point where it is not."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import lru_cache
from itertools import islice

import sympy as sp

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.plain import plain
from carpa_theory.drafts.arithmetic import is_matrix
from carpa_theory.proof import verdicts
from carpa_theory.proof.exact import Point, Undefined, admissible, is_zero, sample_points, value_at
from carpa_theory.proof.identity import prove_equal_where_defined
from carpa_theory.proof.inequality import ContradictoryHypotheses
from carpa_theory.tex.limits import MAX_ROOTS, TooLarge

_QUICK_POINTS = 6


class Verdict(StrEnum):
    """From best to worst."""

    AGREES = "agrees"
    UNREAD = "unread"
    DIFFERS = "differs"

    @property
    def severity(self) -> int:
        return list(Verdict).index(self)


@dataclass(frozen=True)
class Comparison:
    verdict: Verdict
    reason: str = ""
    witness: Point = field(default_factory=dict)
    values: tuple[str, ...] = ()  # at the witness: as read, and as it should be
    entry: int | None = None  # of a matrix, counted along the rows from 0


@lru_cache(maxsize=256)
def _points(symbols: frozenset[sp.Symbol], domain: Domain) -> tuple[Point, ...]:
    """Points for a first try. Those with no 0 or 1 come first, as most typos show there."""
    points = islice(sample_points(symbols, domain), _QUICK_POINTS)
    return tuple(sorted(points, key=lambda point: sum(x in (0, 1) for x in point.values())))


@lru_cache(maxsize=4096)
def _exact(expr: sp.Expr, point: tuple[tuple[sp.Symbol, sp.Expr], ...]) -> sp.Expr:
    return sp.expand(value_at(expr, dict(point)))


def _differs_at(read: sp.Expr, right: tuple[sp.Expr, ...], point: Point) -> Comparison | None:
    try:
        first, *others = (_exact(expr, tuple(point.items())) for expr in (read, *right))
        if any(is_zero(first - other) for other in others):
            return None
    except (Undefined, KeyError):  # KeyError: the witness against one value lacks a symbol of another
        return None
    values = plain(first), " or ".join(dict.fromkeys(map(plain, others)))
    symbols = sp.Tuple(read, *right).free_symbols
    witness = {symbol: value for symbol, value in point.items() if symbol in symbols}
    return Comparison(Verdict.DIFFERS, witness=witness, values=values)


def _compare_numbers(read: sp.Expr, right: tuple[sp.Expr, ...], domain: Domain, where: Domain) -> Comparison:
    roots = [power for power in read.atoms(sp.Pow) if not power.exp.is_Integer]
    if any(root.exp.q > 2 for root in roots):
        return Comparison(Verdict.UNREAD, "it holds a root other than a square root")
    if len({root.base for root in roots}) > MAX_ROOTS:
        raise TooLarge(f"the formula is past the limit of {MAX_ROOTS} different square roots")
    for point in _points(frozenset(sp.Tuple(read, *right).free_symbols | where.symbols), where):
        if found := _differs_at(read, right, point):
            return found
    for value in right:
        # The larger domain has simpler conditions, and what holds on it holds on the smaller.
        outcome = prove_equal_where_defined(read, value, domain)
        if outcome.verdict is verdicts.Verdict.REFUTED and where != domain:
            outcome = prove_equal_where_defined(read, value, where)
        if outcome.verdict is verdicts.Verdict.PROVED:
            return Comparison(Verdict.AGREES)
        is_refuted = outcome.verdict is verdicts.Verdict.REFUTED and admissible(outcome.witness, where)
        if is_refuted and (found := _differs_at(read, right, outcome.witness)):
            return found
    return Comparison(Verdict.UNREAD, "it was neither proved equal to the derived value nor refuted")


@lru_cache(maxsize=1024)
def compare(read: sp.Basic, right: tuple[sp.Basic, ...], domain: Domain, where: Domain) -> Comparison:
    """Whether `read` is one of the `right` values at every point of `where`, a part of `domain`."""
    if is_matrix(read) != is_matrix(right[0]):
        return Comparison(Verdict.UNREAD, "one side is a matrix and the other a number")
    if is_matrix(read):
        entries = [compare(x, (y,), domain, where) for x, y in zip(read, right[0], strict=True)]
        worst = max(entries, key=lambda entry: entry.verdict.severity)
        return worst if worst.verdict is Verdict.AGREES else replace(worst, entry=entries.index(worst))
    try:
        return _compare_numbers(read, right, domain, where)
    except ContradictoryHypotheses:
        return Comparison(Verdict.UNREAD, "no admissible parameters have the values that are assumed")
