"""The value of a formula, with the document's own definitions put in for its abbreviations."""

from collections import deque
from dataclasses import dataclass, field
from typing import Any

import sympy as sp
from lark import Token, Tree

from carpa_theory.algebra.symbols import HALF
from carpa_theory.drafts import arithmetic
from carpa_theory.drafts.quantities import BLOCK, Theory
from carpa_theory.tex.limits import MAX_NESTING, Malformed, TooLarge, Unreadable, within_limits
from carpa_theory.tex.maths.definitions import Definition, Definitions
from carpa_theory.tex.maths.grammar import parse
from carpa_theory.tex.maths.lexemes import Lexeme, written
from carpa_theory.tex.maths.names import BOTH_SIGNS, Name
from carpa_theory.tex.maths.statements import Member, Statement

Node = Any  # a Lark tree, or a token whose value is a lexeme


@dataclass
class Reading:
    """A value, with the definitions that went into it and each choice that was made in reading it."""

    value: sp.Basic = sp.S.Zero
    uses: dict[Definition, None] = field(default_factory=dict)  # dicts, as sets that keep their order
    notes: dict[str, None] = field(default_factory=dict)
    is_signed: bool = False  # a ± went into it, so it may be another on the other branch


class Reader:
    def __init__(self, theory: Theory, definitions: Definitions) -> None:
        self.theory = theory
        self.definitions = definitions
        self._meanings: dict[tuple[Definition, int], Reading | Unreadable] = {}
        self._readings: dict[tuple[int, int], Reading] = {}  # by the id of a member, and the sign
        self._open: list[Definition] = []

    def read(self, member: Member, statement: Statement, sign: int) -> Reading:
        """The value of one member, with ± read as `sign`."""
        if (id(member), sign) not in self._readings:
            evaluation = _Evaluation(self, statement, sign)
            reading = evaluation.reading
            try:
                reading.value = evaluation.value(parse(member))
            except RecursionError:
                raise TooLarge("brackets and abbreviations together are nested too deeply") from None
            if arithmetic.PHI not in self.theory.variables and reading.value.has(arithmetic.PHI):
                raise Unreadable("the angle φ stands outside a sine or cosine")
            for served in (sign,) if reading.is_signed else (1, -1):
                self._readings[id(member), served] = reading
        return self._readings[id(member), sign]

    def meaning(self, definition: Definition, branch: int) -> Reading:
        """The value that a definition gives its name on one branch."""
        key = (definition, definition.subject.name.branch(branch))
        if key not in self._meanings:
            if definition in self._open:
                raise Unreadable(f"{written(definition.member)} is defined in terms of itself")
            if len(self._open) >= MAX_NESTING:
                raise TooLarge(f"abbreviations are nested past the limit of {MAX_NESTING}")
            self._open.append(definition)
            self._meanings[key] = self._first_readable(*key)
            self._open.pop()
        if isinstance(known := self._meanings[key], Unreadable):
            raise known
        return known

    def _first_readable(self, definition: Definition, sign: int) -> Reading | Unreadable:
        failures, variable = [], Name(definition.subject.name.head)
        for member in definition.meanings:
            if len(member) == 1 and member[0].name == variable and variable in self.theory.parameters:
                continue  # γ = γ± := … does not define γ± to be γ
            try:
                return self.read(member, definition.statement, sign)
            except Unreadable as failure:
                failures.append(failure)
        return failures[0] if failures else Unreadable("it holds no formula")


def _lexeme(node: Node, kind: str) -> Lexeme | None:
    return node.value if isinstance(node, Token) and node.type == kind else None


def _atom(factor: Node) -> Node:
    return factor.children[0] if isinstance(factor, Tree) else None


def _in_parentheses(factor: Node) -> list[Node]:
    atom = _atom(factor)
    return atom.children if isinstance(atom, Tree) and atom.data == "parentheses" else []


def _lone(node: Node) -> Lexeme | None:
    """The name or number that is all of a sum, but for arguments of its own: the γ± of γ±(t)."""
    first, *rest = node.children[0].children if len(node.children) == 1 else [None]
    if first is None or len(first.children) > 1 or len(rest) > 1 or not all(map(_in_parentheses, rest)):
        return None
    lone = _lexeme(_atom(first), "NAME") or _lexeme(_atom(first), "NUMBER")
    # γ(1 − η) is a product.
    return None if rest and lone and not (lone.name.sign or lone.name.sup) else lone


class _Evaluation:
    def __init__(self, reader: Reader, statement: Statement, sign: int) -> None:
        self.reader, self.theory, self.statement, self.sign = reader, reader.theory, statement, sign
        self.reading = Reading()
        self.indices = {lexeme.name.index for lexeme in statement.members[0][:1]} - {""}

    def note(self, text: str) -> None:
        self.reading.notes[text] = None

    def value(self, node: Node) -> sp.Basic:
        if isinstance(node, Token):
            return arithmetic.number(node.value.text)
        if node.data == "sum":
            return self._sum(node.children)
        if node.data == "term":
            return self._term(deque(node.children))
        if node.data == "matrix":
            return arithmetic.matrix([list(map(self.value, row.children)) for row in node.children])
        first, *others = map(self.value, node.children)
        if node.data == "fraction":
            return arithmetic.product([first, arithmetic.reciprocal(others[0])])
        if others:
            raise Unreadable("a list in parentheses follows nothing that takes arguments")
        if node.data == "root":
            return arithmetic.power(first, HALF)
        return sp.Abs(arithmetic.scalar(first), evaluate=False) if node.data == "absolute" else first

    def _sum(self, children: list[Node]) -> sp.Basic:
        terms, sign = [], 1
        for child in children:
            if operator := _lexeme(child, "SIGN"):
                sign = Name("", sign=operator.text).branch(self.sign)
                self.reading.is_signed |= operator.text in BOTH_SIGNS
            else:
                terms.append(sign * self.value(child))
        return arithmetic.total(terms)

    def _term(self, rest: deque[Node]) -> sp.Basic:
        factors = []
        while rest:
            divides = isinstance(rest[0], Token) and rest.popleft().type == "SLASH"
            factor = self._factor(rest)
            if divides and rest and isinstance(rest[0], Tree):
                raise Unreadable(r"a/bc may be a/(bc) or (a/b)c: use \frac or brackets")
            factors.append(arithmetic.reciprocal(factor) if divides else factor)
        return arithmetic.product(factors)

    def _factor(self, rest: deque[Node]) -> sp.Basic:
        """Take the next factor, with whatever follows it that is its argument."""
        atom, *exponents = rest.popleft().children
        if function := _lexeme(atom, "FUNCTION"):
            if exponents and not (self.value(exponents[0]).is_Integer and self.value(exponents[0]) > 0):
                raise Unreadable(f"a power of {function} must be a positive whole number")
            value = arithmetic.function(function.name.head, self._operand(function, rest))
        elif name := _lexeme(atom, "NAME"):
            arguments = _in_parentheses(rest[0]) if rest else []
            value, is_applied = self._name(name, arguments)
            if is_applied:
                exponents += rest.popleft().children[1:]
        else:
            value = self.value(atom)
        for exponent in exponents:
            value = arithmetic.power(value, self.value(exponent))
        return value

    def _operand(self, function: Lexeme, rest: deque[Node]) -> sp.Basic:
        factors = []
        while rest and _atom(rest[0]) is not None and _atom(rest[0]) != function:
            if _in_parentheses(rest[0]) and len(rest[0].children) > 1:
                raise Unreadable(f"the power after {function}(…) may be inside or outside it")
            if _lexeme(_atom(rest[0]), "FUNCTION"):
                break
            factors.append(self._factor(rest))
            if not factors[-1].is_number or len(factors) > 1:  # sin 2φ has two
                break
        return arithmetic.product(factors)

    def _name(self, lexeme: Lexeme, arguments: list[Node]) -> tuple[sp.Basic, bool]:
        """The value of a name, and whether the parentheses after it held its arguments."""
        name = lexeme.name
        self.indices |= {name.index} - {""}
        if len(self.indices) > 1:
            raise Unreadable(f"it mixes the indices {' and '.join(sorted(self.indices))}")
        if (known := self.theory.value_of(name)) is not None:
            return known, False
        formals: tuple[Name, ...] = ()
        if name == BLOCK:
            value = self.theory.block
        else:
            definition, value = self._abbreviation(lexeme)
            formals = definition.subject.arguments
        values = self._arguments(value, formals, arguments)
        if values is None:
            if formals and arguments:
                self.note(f"{lexeme} is defined as a function, but {lexeme}(…) is read as a product here")
            return value, False
        if not formals and name != BLOCK and len(arguments) == 1:
            self.note(f"{lexeme} is defined without arguments, but {lexeme}(…) is read as a function here")
        if name == BLOCK:
            values = {**self.theory.implied_by(list(values)), **values}
        value = value.xreplace(values)
        if value.has(sp.nan, sp.zoo):
            raise Unreadable("the formula divides by zero")
        return within_limits(value), True

    def _arguments(
        self, value: sp.Basic, formals: tuple[Name, ...], arguments: list[Node]
    ) -> dict[sp.Symbol, sp.Basic] | None:
        """What each variable is set to, or None if the parentheses hold a factor.

        One argument must be a number or a form of the variable itself: κ(0) and κ(γ±) are values of κ(γ),
        and κ(1 − t) is a product.
        """
        lone = [_lone(argument) for argument in arguments]
        heads = [self.theory.variable_behind(lexeme.name) if lexeme else None for lexeme in lone]
        variables = [self.theory.variable_behind(formal) for formal in formals] or heads
        if len(arguments) == 1:
            is_number = bool(formals and lone[0] and lone[0].kind == "NUMBER")
            if not is_number and (heads != variables or not (formals or heads[0] in value.free_symbols)):
                return None
        if not arguments or None in variables or len(set(variables)) != len(arguments):
            return None
        return {v: arithmetic.scalar(self.value(a)) for v, a in zip(variables, arguments, strict=False)}

    def _abbreviation(self, lexeme: Lexeme) -> tuple[Definition, sp.Basic]:
        name, branch = lexeme.name, lexeme.name.branch(self.sign)
        definition = self.reader.definitions.in_force(
            name, branch, self.statement, prefer_formal=self.theory.quantity_name(name) is not None
        )
        if definition is None:
            raise Unreadable(f"{lexeme} is not a parameter, and the document does not define it here")
        defined = f"{written(definition.member)} of {definition.statement.place.seen_from(lexeme.place)}"
        try:
            meaning = self.reader.meaning(definition, branch)
            sign_is_added = name.sign and not definition.subject.name.sign
            if sign_is_added and meaning.value == self.reader.meaning(definition, -branch).value:
                raise Unreadable("it has no ±")
        except TooLarge:
            raise
        except Unreadable as failure:
            kind = Malformed if isinstance(failure, Malformed) else Unreadable
            cause = str(failure).rpartition(", which cannot be read: ")[2]
            raise kind(f"{lexeme} would be {defined}, which cannot be read: {cause}") from None
        if bool(name.sign) != bool(definition.subject.name.sign):
            self.note(f"{lexeme} is read as {defined}")
        self.reading.uses |= {definition: None, **meaning.uses}
        self.reading.notes |= meaning.notes
        self.reading.is_signed |= meaning.is_signed or bool(name.sign or definition.subject.name.sign)
        return definition, meaning.value
