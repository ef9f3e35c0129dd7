"""The verdict on one claim: every link of its chain, on each branch that it speaks of."""

from dataclasses import replace

import sympy as sp

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import gamma, t
from carpa_theory.proof.exact import Point, Undefined, value_at
from carpa_theory.proof.verdicts import describe
from carpa_theory.tex.reading import corrections
from carpa_theory.tex.reading.claims import Claim, Settings
from carpa_theory.tex.reading.comparison import Comparison, Verdict, compare
from carpa_theory.tex.reading.definitions import is_number
from carpa_theory.tex.reading.evaluation import Reader, Reading
from carpa_theory.tex.reading.findings import Part
from carpa_theory.tex.reading.lexemes import written
from carpa_theory.tex.reading.limits import Malformed, TooLarge, Unreadable
from carpa_theory.tex.reading.quantities import BRANCHES
from carpa_theory.tex.reading.statements import Member

Readings = dict[int, Reading]  # by the sign that ± is read as

_SIGNS = {1: "+", -1: "−"}
_SUBSCRIPTS = {1: "₊", -1: "₋"}


def _at(domain: Domain, fixed: Point) -> Domain:
    """The domain of the other variables. A value on the edge of its range, such as γ = 1, is let be."""
    return Domain(tuple(condition for condition in domain.at(fixed).conditions if condition.free_symbols))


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
        left = "" if claim.position is None else f"{written(statement.members[claim.position])} = "
        signs = self._signs(claim, [reading for reading in readings if isinstance(reading, dict)])
        parts = []
        for link, reading in zip(claim.links, readings, strict=True):
            place = link[0].place if link else statement.place
            part = Part(statement, place, Verdict.UNREAD, left + written(link), claim.quantity.name)
            try:
                if isinstance(reading, Unreadable):
                    raise reading
                self._check_form(claim, link)
                part = self._compare(claim, link, {sign: reading[sign] for sign in signs}, part)
            except TooLarge as failure:
                raise ValueError(f"{place}: {failure}") from None
            except Unreadable as failure:
                part = replace(part, reason=str(failure), required=isinstance(failure, Malformed))
            parts.append(replace(part, required=required or part.required))
        return parts

    def _signs(self, claim: Claim, readings: list[Readings]) -> list[int]:
        """Both, unless nothing in the claim has two values: a plain ψ or γ* is the + branch."""
        has_two = any(
            values[1].value != values[-1].value or (claim.quantity.damping and values[1].value.has(gamma))
            for values in readings
        )
        return list(BRANCHES) if has_two or claim.name.sign in (r"\pm", r"\mp") else [1]

    def _check_form(self, claim: Claim, link: Member) -> None:
        """Refuse a left side that says something else than the quantity, and a mere condition on it."""
        subject, quantity = claim.subject, claim.quantity
        if subject and subject.function and subject.function not in quantity.name:
            raise Unreadable(
                f"its left side is a {subject.function}, but the comment above says {quantity.name}"
            )
        arguments = [self.theory.value_of(name) for name in subject.arguments] if subject else []
        if not claim.statement.tag and any(argument not in self.theory.variables for argument in arguments):
            raise Unreadable("the arguments on its left side are not t and the parameters")
        needs_t = quantity.values[1][0].has(t) and not (claim.name.index or claim.statement.tag)
        if arguments and needs_t and t not in arguments:
            raise Unreadable("t is missing from the arguments on its left side")
        is_condition = is_number(link) and any(value.free_symbols for value in quantity.values[1])
        if is_condition and not (quantity.is_abbreviation or claim.statement.tag):
            raise Unreadable("it sets the quantity to a number: a condition, and not a formula for it")

    def _assumed(self, claim: Claim, readings: Readings) -> Point:
        """Values for parameters that the formula lacks, where the document or its notation gives them."""
        arguments = [self.theory.value_of(name) for name in claim.subject.arguments] if claim.subject else []
        offered = {
            **claim.quantity.defaults,
            **self.theory.implied_by(arguments),
            **self.settings.around(claim.statement.math),
        }
        read = sp.Tuple(*(reading.value for reading in readings.values())).free_symbols
        needed = sp.Tuple(*claim.quantity.values[1]).free_symbols - read
        return {**{symbol: value for symbol, value in offered.items() if symbol in needed}, **claim.fixed}

    def _compare(self, claim: Claim, link: Member, readings: Readings, part: Part) -> Part:
        quantity, fixed = claim.quantity, self._assumed(claim, readings)
        branches = {sign: quantity.only or claim.name.branch(sign) for sign in readings}
        notes = [note for reading in readings.values() for note in reading.notes]
        notes += [f"read at {describe(fixed)}"] * bool(fixed)
        if quantity.damping and readings[1].value.has(gamma):
            notes.append("γ is read as γ±, its value at critical damping")
        if quantity.has_branches and len(readings) == 1 and not (claim.name.sign or quantity.only):
            notes += ["there is no ±, so this is read as the + branch"] * (
                quantity.values[1] != quantity.values[-1]
            )
        uses = dict.fromkeys(used for reading in readings.values() for used in reading.uses)
        part = replace(part, notes=tuple(dict.fromkeys(notes)), uses=tuple(uses))

        results = {
            sign: self._on_branch(claim, readings[sign].value, branches[sign], fixed) for sign in readings
        }
        sign = max(results, key=lambda sign: list(Verdict).index(results[sign].verdict))
        if results[sign].verdict is Verdict.UNREAD:
            raise Unreadable(results[sign].reason)
        if results[sign].verdict is Verdict.AGREES:
            is_single = readings[1].value == readings.get(-1, Reading(sp.nan)).value
            if is_single and len(set(quantity.values[1] + quantity.values[-1])) > 1 == len(
                {*quantity.values.values()}
            ):
                raise Unreadable("its left side has ± but its right side has one value")
            return replace(part, verdict=Verdict.AGREES)
        part = replace(part, place=link[_entry_start(link, results[sign].entry)].place)
        part = self._difference(claim, part, results, sign, branches[sign])
        return replace(part, right=self._right(claim, sorted(set(branches.values()), reverse=True), fixed))

    def _on_branch(self, claim: Claim, value: sp.Basic, branch: int, fixed: Point) -> Comparison:
        quantity = claim.quantity
        if quantity.damping:
            value = value.xreplace({gamma: quantity.damping[branch]})
        value, *right = (x.xreplace(fixed) for x in (value, *quantity.values[branch]))
        if sp.Tuple(value, *right).has(sp.nan, sp.zoo):
            raise Unreadable(f"it has no value at {describe(fixed)}")
        domains = quantity.domain, quantity.admissible(branch)
        try:
            return compare(
                value, tuple(right), *(_at(domain, fixed) if fixed else domain for domain in domains)
            )
        except TypeError:  # SymPy's answer to a condition such as γ± ≥ 0, where γ± is not real
            raise Unreadable(f"it has no real value at {describe(fixed)}") from None

    def _difference(
        self, claim: Claim, part: Part, results: dict[int, Comparison], sign: int, branch: int
    ) -> Part:
        result, quantity = results[sign], claim.quantity
        witness = {symbol.name: str(value) for symbol, value in result.witness.items()}
        where = f"at {describe(result.witness)}" if witness else "everywhere"
        if quantity.damping and not quantity.is_abbreviation:
            try:
                damped = sp.expand(value_at(quantity.damping[branch], result.witness))
                witness["gamma"] = str(damped)
                where += f", where γ{_SUBSCRIPTS[branch]} = {plain(damped)}"
            except (Undefined, KeyError):  # a parameter was fixed, and the notes say so
                pass
        if results[1] != results.get(-1, results[1]):
            where = f"with {_SIGNS[sign]} for ±, {where}"
        what = (
            "it"
            if result.entry is None
            else "entry ({}, {})".format(*(i + 1 for i in divmod(result.entry, 2)))
        )
        reason = f"{where}, {what} is {result.values[0]}, but {quantity.source} is {result.values[1]}"
        return replace(part, verdict=Verdict.DIFFERS, reason=reason, witness=witness)

    def _right(self, claim: Claim, branches: list[int], fixed: Point) -> tuple[str, ...]:
        quantity = claim.quantity
        if self.theory.is_gcarpa and self.theory.quantities.get(quantity.name) == replace(
            quantity, only=None
        ):
            if short := corrections.in_notation(quantity, branches, fixed):
                return short
        left = "" if claim.position is None else written(claim.statement.members[claim.position])
        first_only = slice(None if quantity.values[1] == quantity.values[-1] else 1)
        values = tuple(x.xreplace(fixed) for branch in branches for x in quantity.values[branch][first_only])
        return corrections.written_out(left, values)
