"""The verdict on one claim: every link of its chain, on each branch that it speaks of."""

from dataclasses import replace
from functools import lru_cache

import sympy as sp

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.symbols import gamma, t
from carpa_theory.drafts import explanations
from carpa_theory.drafts.claims import Claim, Settings
from carpa_theory.drafts.comparison import Comparison, Verdict, compare
from carpa_theory.drafts.evaluation import Reader, Reading
from carpa_theory.drafts.findings import Part
from carpa_theory.drafts.quantities import BRANCHES, Quantity
from carpa_theory.errors import InputError
from carpa_theory.proof.exact import Point
from carpa_theory.proof.verdicts import describe
from carpa_theory.tex.limits import Malformed, TooLarge, Unreadable
from carpa_theory.tex.maths.definitions import is_number
from carpa_theory.tex.maths.lexemes import written
from carpa_theory.tex.maths.names import BOTH_SIGNS
from carpa_theory.tex.maths.statements import Member

Readings = dict[int, Reading]  # by the sign that ± is read as

_SIGNS = {1: "+", -1: "−"}


@lru_cache(maxsize=256)
def _at(domain: Domain, *values: tuple[sp.Symbol, sp.Expr]) -> Domain:
    """The domain of the other variables. A value on the edge of its range, such as γ = 1, is let be."""
    fixed = dict(values)
    try:
        conditions = domain.at(fixed).conditions
    except TypeError:  # SymPy's answer to an inequality with an imaginary side
        raise Unreadable(f"it has no real value at {describe(fixed)}") from None
    return Domain(tuple(condition for condition in conditions if condition.free_symbols))


def _compare_on(branch: int, value: sp.Basic, quantity: Quantity, fixed: Point) -> Comparison:
    if quantity.damping:
        value = value.xreplace({gamma: quantity.damping[branch]})
    value, *right = (x.xreplace(fixed) for x in (value, *quantity.values[branch]))
    if sp.Tuple(value, *right).has(sp.nan, sp.zoo):
        raise Unreadable(f"it has no value at {describe(fixed)}")
    domain, where = quantity.domain, quantity.admissible.get(branch, quantity.domain)
    if fixed:
        domain, where = _at(domain, *fixed.items()), _at(where, *fixed.items())
    return compare(value, tuple(right), domain, where)


def _is_damped(claim: Claim, readings: Readings) -> bool:
    return bool(claim.quantity.damping) and readings[1].value.has(gamma)


def _signs(claim: Claim, links: list[Readings]) -> list[int]:
    """Both, unless nothing in the claim has two values: a plain ψ or γ* is the + branch."""
    has_two = any(link[1].value != link[-1].value or _is_damped(claim, link) for link in links)
    return list(BRANCHES) if has_two or claim.name.sign in BOTH_SIGNS else [1]


def _notes(claim: Claim, readings: Readings, fixed: Point) -> tuple[str, ...]:
    """Each choice that was made in reading a link."""
    quantity = claim.quantity
    notes = [note for reading in readings.values() for note in reading.notes]
    if fixed:
        notes.append(f"read at {describe(fixed)}")
    if _is_damped(claim, readings):
        notes.append("γ is read as γ±, its value at critical damping")
    if quantity.has_branches and len(readings) == 1 and not (claim.name.sign or quantity.only):
        notes.append(f"{claim.left or 'it'} has no ±, so it is read as the + branch")
    return tuple(dict.fromkeys(notes))


def _entry_start(member: Member, entry: int | None) -> int:
    breaks = [i + 1 for i, lexeme in enumerate(member) if lexeme.kind in ("MATRIX", "AMP", "ROW")]
    return breaks[entry] if entry is not None and member[0].kind == "MATRIX" and len(breaks) <= 5 else 0


class Judge:
    def __init__(self, reader: Reader, settings: Settings) -> None:
        self.reader, self.theory, self.settings = reader, reader.theory, settings

    def readings(self, claim: Claim) -> list[Readings | Unreadable]:
        """For each link, its values or why it has none."""
        found: list[Readings | Unreadable] = []
        for link in claim.links:
            try:
                found.append({sign: self.reader.read(link, claim.statement, sign) for sign in BRANCHES})
            except Unreadable as failure:
                found.append(failure)
        return found

    def judge(self, claim: Claim, required: bool = False) -> list[Part]:
        """A part for each link. A numbered or tagged claim is `required` to be readable in any case."""
        statement, readings = claim.statement, self.readings(claim)
        required = required or statement.row.numbered or statement.tag is not None
        signs = _signs(claim, [reading for reading in readings if isinstance(reading, dict)])
        parts = []
        for link, reading in zip(claim.links, readings, strict=True):
            place = link[0].place if link else statement.place
            formula = f"{claim.left} = {written(link)}" if claim.left else written(link)
            part = Part(statement, place, Verdict.UNREAD, formula, claim.quantity.name, required=required)
            try:
                if isinstance(reading, Unreadable):
                    raise reading
                self._check_form(claim, link, reading)
                parts.append(self._compare(claim, link, {sign: reading[sign] for sign in signs}, part))
            except TooLarge as failure:
                raise InputError(f"{place}: {failure}") from None
            except Unreadable as failure:
                is_required = required or isinstance(failure, Malformed)
                parts.append(replace(part, reason=str(failure), required=is_required))
        return parts

    def _arguments(self, claim: Claim) -> list[sp.Basic | None]:
        return [self.theory.value_of(name) for name in claim.subject.arguments] if claim.subject else []

    def _check_form(self, claim: Claim, link: Member, readings: Readings) -> None:
        """Refuse a left side that says something else than the quantity, and a mere condition on it."""
        quantity, function = claim.quantity, claim.subject.function if claim.subject else ""
        if function not in quantity.name:
            raise Unreadable(f"its left side is a {function}, but the comment above says {quantity.name}")
        if quantity.is_any_of and claim.name.sign in BOTH_SIGNS and readings[1].value == readings[-1].value:
            raise Unreadable("its left side has ±, but its right side has one value")
        if claim.statement.tag:
            return
        arguments = self._arguments(claim)
        if any(argument not in self.theory.variables for argument in arguments):
            raise Unreadable("the arguments on its left side are not t and the parameters")
        if arguments and t not in arguments and t in quantity.symbols and not claim.name.index:
            raise Unreadable("t is missing from the arguments on its left side")
        if is_number(link) and quantity.symbols and not quantity.is_abbreviation:
            raise Unreadable("it sets the quantity to a number: a condition, and not a formula for it")

    def _assumed(self, claim: Claim, readings: Readings) -> Point:
        """Values for parameters that the formula lacks, where the document or its notation gives them."""
        offered = {
            **claim.quantity.defaults,
            **self.theory.implied_by(self._arguments(claim)),
            **self.settings.around(claim.statement.math),
        }
        lacking = claim.quantity.symbols - sp.Tuple(*(x.value for x in readings.values())).free_symbols
        return {**{symbol: value for symbol, value in offered.items() if symbol in lacking}, **claim.fixed}

    def _compare(self, claim: Claim, link: Member, readings: Readings, part: Part) -> Part:
        quantity, fixed = claim.quantity, self._assumed(claim, readings)
        branches = {sign: quantity.only or claim.name.branch(sign) for sign in readings}
        results = {s: _compare_on(branches[s], readings[s].value, quantity, fixed) for s in readings}
        sign = max(results, key=lambda sign: results[sign].verdict.severity)
        result = results[sign]
        uses = tuple(dict.fromkeys(used for reading in readings.values() for used in reading.uses))
        notes = _notes(claim, readings, fixed)
        part = replace(part, verdict=result.verdict, reason=result.reason, uses=uses, notes=notes)
        if result.verdict is not Verdict.DIFFERS:
            return part

        point, reason = explanations.witness(result, quantity, branches[sign], fixed)
        if results[1] != results.get(-1, result):
            reason = f"with {_SIGNS[sign]} for ±, {reason}"
        shown = sorted(set(branches.values()), reverse=True)
        is_ours = self.theory.is_gcarpa and quantity.source == Quantity.source
        short = explanations.in_notation(quantity, shown, fixed) if is_ours else ()
        return replace(
            part,
            place=link[_entry_start(link, result.entry)].place,
            reason=reason,
            witness={**point, **fixed},
            right=short or explanations.written_out(claim.left, quantity, shown, fixed),
        )
