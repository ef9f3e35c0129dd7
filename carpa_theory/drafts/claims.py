"""Which statements claim to give a derived quantity, and at which values of the parameters."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

import sympy as sp

from carpa_theory.algebra.assignments import exact_values
from carpa_theory.algebra.formulas import unknown_name
from carpa_theory.drafts.evaluation import Reader
from carpa_theory.drafts.quantities import BLOCK, Quantity, Theory, plain_quantity
from carpa_theory.errors import InputError
from carpa_theory.proof.exact import Point
from carpa_theory.tex.limits import Unreadable
from carpa_theory.tex.maths.definitions import is_number
from carpa_theory.tex.maths.lexemes import written
from carpa_theory.tex.maths.names import Name
from carpa_theory.tex.maths.statements import SKIP, Member, Statement, Subject, has_arithmetic, subject_of
from carpa_theory.tex.source.displays import Math

_VALUE = re.compile(r"\\?(\w+)\s*=\s*(-?[0-9]+(?:\.[0-9]+|/[1-9][0-9]*)?)(?![^\s,])")


@dataclass(frozen=True, eq=False)
class Claim:
    statement: Statement
    quantity: Quantity
    position: int | None  # of the member that names the quantity, if one does
    fixed: Point = field(default_factory=dict)  # by a `% carpa:` comment

    @property
    def subject(self) -> Subject | None:
        return None if self.position is None else subject_of(self.statement.members[self.position])

    @property
    def name(self) -> Name:
        return self.subject.name if self.subject else Name("")

    @property
    def left(self) -> str:
        return "" if self.position is None else written(self.statement.members[self.position])

    @property
    def links(self) -> list[Member]:
        """The members that are said to equal the quantity."""
        return [self.statement.members[i] for i in self.statement.equal or [0] if i != self.position]


def _values_in(text: str, theory: Theory) -> Point:
    """Read `theta=1, mu=1/2`."""
    if rest := _VALUE.sub("", text).strip(" ,"):
        raise InputError(f"expected values such as `at mu=1`, not {rest!r}")
    return exact_values({name: Fraction(value) for name, value in _VALUE.findall(text)}, theory.variables)


def _tagged(statement: Statement, theory: Theory) -> Claim:
    word, values = re.findall(r"(\S*)\s*(?:at\s)?(.*)", statement.says)[0]
    if (quantity := theory.named(word)) is None:
        raise unknown_name("quantity", word, [*theory.quantities, SKIP])
    # Under a comment the left side may be any name. If it is a formula, it is checked like the others.
    members = {position: statement.members[position] for position in statement.equal}
    first = [position for position in statement.equal[:1] if not has_arithmetic(members[position])]
    named = [position for position, member in members.items() if subject_of(member)]
    return Claim(statement, quantity, next(iter(first + named), None), _values_in(values, theory))


def claim_in(statement: Statement, theory: Theory) -> Claim | None:
    """The claim that a statement makes, by its comment or by the name on one of its sides."""
    if statement.tag:
        try:
            return _tagged(statement, theory)
        except InputError as error:
            raise InputError(f"{statement.tag.place}: {error}") from None
    members = {position: statement.members[position] for position in statement.equal}
    for position, member in members.items():
        subject = subject_of(member)
        if subject and (name := theory.quantity_name(subject.name, subject.function)):
            # ρ(M)² = |λ₊|² = det M ends in a quantity, but gives no formula for it.
            gives_formula = any(has_arithmetic(other) for other in members.values())
            if position == statement.equal[0] or gives_formula:
                return Claim(statement, theory.quantities[name], position)
    return None


def identity_in(statement: Statement, reader: Reader) -> Claim | None:
    """A claim whose left side is made of the block's trace and determinant: (tr M)² − 4 det M = …"""
    left = statement.members[0]
    if 0 not in statement.equal or not any(
        x.kind == "FUNCTION" and x.name.head in ("det", "tr") for x in left
    ):
        return None
    try:
        reading = reader.read(left, statement, 1)
    except Unreadable:
        return None
    # With one of the document's own symbols in it, as in det(M − λI) = 0, it is not a derived value.
    if reading.uses or reading.is_signed or not any(x.name == BLOCK for x in left):
        return None
    return Claim(statement, plain_quantity("identity", reading.value, reader.theory.domain), 0)


def setting_in(statement: Statement, reader: Reader) -> Point:
    """The values that a statement such as θ = η = 1 gives to parameters."""
    *names, value = [statement.members[position] for position in statement.equal] or [()]
    symbols = [reader.theory.parameters.get(name[0].name) if len(name) == 1 else None for name in names]
    if not is_number(value) or None in symbols:
        return {}
    try:
        return dict.fromkeys(symbols, reader.read(value, statement, 1).value)
    except Unreadable:
        return {}


class Settings:
    """The parameters that are set in a display, in the text that leads up to it, or in a "where" after it."""

    def __init__(self, statements: Iterable[Statement], reader: Reader) -> None:
        self._values: dict[object, dict[sp.Symbol, sp.Expr]] = defaultdict(dict)
        for statement in statements:
            if values := setting_in(statement, reader):
                math = statement.math
                self._values[math.displays_before, math.paragraph] |= values
                if math.explains and not math.is_display:
                    self._values[math.displays_before - 1] |= values

    def around(self, math: Math) -> Point:
        after = self._values.get(math.displays_before, {}) if math.is_display else {}
        stretches = range(math.sentence_from, math.displays_before + 1)
        before = (self._values.get((stretch, math.paragraph), {}) for stretch in stretches)
        return {symbol: value for values in (*before, after) for symbol, value in values.items()}
