"""The best value of a scheme's one parameter, over all pairs of subspaces with a given Friedrichs angle.

The rate of a value is the largest modulus of an eigenvalue: of the blocks at every angle from the Friedrichs
angle to 90°, and on the four intersections. An eigenvalue 1 on X∩Y or X⊥∩Y⊥ does not count.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.operators import Operator
from carpa_theory.algebra.spectrum import Spectrum, spectrum
from carpa_theory.algebra.symbols import t
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.radius import radius_at_most, radius_below, triangle_is_right
from carpa_theory.proof.verdicts import Outcome, Verdict, all_of
from carpa_theory.schemes.budget import check_time
from carpa_theory.schemes.calls import defined
from carpa_theory.schemes.intervals import Root
from carpa_theory.schemes.regions import domain, follows, has_value
from carpa_theory.schemes.subspaces.blocks import (
    HAS_MINIMUM,
    MAY_STAY,
    SPLITTING,
    least_at,
    margins,
)
from carpa_theory.schemes.subspaces.candidates import Candidates
from carpa_theory.schemes.subspaces.pieces import Piece, guess_pieces

_OTHER_ANGLE = sp.Symbol("t′")


@dataclass(frozen=True)
class Best:
    """Where the t of the Friedrichs angle meets `where`, `value` has this `rate` < 1, and none a smaller one."""

    value: sp.Expr
    rate: sp.Expr
    where: Boolean
    ends: tuple[float, float]  # of that interval
    reached: Outcome
    unbeatable: Outcome


def _prove_all(statement: Boolean, given: Domain) -> Outcome:
    """Part by part, as far as the first that fails."""
    outcomes = []
    for part in sp.ordered(sp.And.make_args(statement)):
        check_time()
        outcomes.append(prove(part, given))
        if outcomes[-1].verdict is not Verdict.PROVED:
            break
    return all_of(*outcomes)


def _scalars_within(derived: Spectrum, rate: sp.Expr, relation: type[sp.Rel]) -> Boolean:
    return sp.And(
        *(
            (relation(scalar, rate) & relation(-scalar, rate)) | (sp.Eq(scalar, 1) & (corner in MAY_STAY))
            for corner, scalar in derived.scalars.items()
        )
    )


def prove_reached(rule: Operator, x: sp.Symbol, value: sp.Expr, rate: sp.Expr, given: Domain) -> Outcome:
    derived = spectrum(rule)
    trace, det = (part.xreplace({t: _OTHER_ANGLE}) for part in (derived.trace, derived.det))
    within = radius_at_most(trace, det, rate) & _scalars_within(derived, rate, sp.Le)
    at_value = given.where(sp.Eq(x, value), t <= _OTHER_ANGLE, _OTHER_ANGLE <= 1)
    exists = sp.And(rate >= 0, rate < 1, has_value(value))
    steps = _prove_all(exists, given), _prove_all(defined(rule), at_value), _prove_all(within, at_value)
    return all_of(*steps, triangle_is_right()).using(SPLITTING)


def prove_unbeatable(rule: Operator, rate: sp.Expr, given: Domain) -> Outcome:
    """Each value has a modulus of at least `rate`: at the ends if that is enough, or at its worst angles."""
    derived = spectrum(rule)
    better = radius_below(derived.trace, derived.det, rate) & _scalars_within(derived, rate, sp.Lt)
    given &= domain(defined(rule))
    outcome = prove(~better, given)
    r = sp.Dummy()
    worst = []
    for index, margin in enumerate(margins(derived, r), 1):
        if sp.degree(margin, t) > 1:
            w = sp.Symbol(f"t′{index}")
            there = margin.xreplace({t: w})
            worst.append((least_at(there, w, t) & (there > 0)).xreplace({r: rate}))
    for inner in dict.fromkeys([*worst, sp.And(*worst)] if worst else ()):
        if outcome.verdict is not Verdict.PROVED:
            check_time()
            outcome = prove(~(better & inner), given).using(HAS_MINIMUM)
    return all_of(outcome, triangle_is_right()).using(SPLITTING)


def _attempts(piece: Piece, low_is_taken: bool) -> Iterator[tuple[sp.Expr, sp.Expr, Boolean, bool]]:
    """Forms of the value and the rate that are defined on the piece, with its ends if they can be."""
    lows = (sp.Gt,) if low_is_taken else (sp.Ge, sp.Gt)
    for below, above in product((sp.Le, sp.Lt), lows):
        where = piece.low.bound(above) & piece.high.bound(below)
        value, rate = (
            next((x for x in formula.forms if follows(has_value(x), domain(where))), None)
            for formula in (piece.choice.value, piece.choice.rate)
        )
        if value is not None and rate is not None:
            yield value, rate, where, below is sp.Le


def best_pieces(rule: Operator) -> Iterator[Best]:
    """Those pieces that are proved, from small angles to large. They need not cover 0 < t ≤ 1."""
    (x,) = rule.parameters
    taken: Root | None = None
    for piece in guess_pieces(Candidates(rule, x)):
        for value, rate, where, is_closed in _attempts(piece, piece.low == taken or piece.low.near == 0):
            reached = prove_reached(rule, x, value, rate, domain(where))
            if reached.verdict is not Verdict.PROVED:
                continue
            unbeatable = prove_unbeatable(rule, rate, domain(where))
            if unbeatable.verdict is Verdict.PROVED:
                yield Best(
                    value, rate, where, (float(piece.low.near), float(piece.high.near)), reached, unbeatable
                )
                taken = piece.high if is_closed else None
                break
