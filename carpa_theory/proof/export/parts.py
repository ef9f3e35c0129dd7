"""One statement of the kernel as a part of a theorem in Coq: its hypotheses, its conclusion and its proof."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.operators import Operator
from carpa_theory.algebra.polynomials import factored
from carpa_theory.proof.export.cases import assume, prove, require
from carpa_theory.proof.export.maps import Named, VectorPrinter
from carpa_theory.proof.export.numbers import Rewriter
from carpa_theory.proof.export.signs import State
from carpa_theory.proof.export.space import MEET, prove_in_space
from carpa_theory.proof.export.syntax import (
    Atom,
    Compound,
    Printer,
    Unproved,
    argument,
)
from carpa_theory.proof.kernel import Theorem
from carpa_theory.proof.statements import AtMost, Equal, Holds, InSpace
from carpa_theory.proof.vectors import Vector, generators, image, norm2


class Hypotheses(dict[str, str]):
    """The names of a theorem's hypotheses, by their text. Its parts share them."""

    def __missing__(self, text: str) -> str:
        return self.setdefault(text, f"H'{len(self) + 1}")


class Stated(Printer):
    """Notes the variables too."""

    def __init__(self) -> None:
        super().__init__()
        self.variables: set[sp.Symbol] = set()

    def symbol(self, symbol: sp.Symbol) -> str:
        self.variables.add(symbol)
        return super().symbol(symbol)


@dataclass(frozen=True)
class Part:
    """For all `variables` that meet `hypotheses`, and all `points` that meet `assumptions`, `conclusion`."""

    variables: frozenset[sp.Symbol]
    hypotheses: tuple[str, ...]
    conclusion: str
    script: list[str]  # once all those are introduced
    faithful: bool
    in_space: bool = False
    points: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    needs: tuple[Boolean, ...] = ()  # for the conclusion to have a value


def formula_of(statement: Holds | Equal) -> Boolean:
    if isinstance(statement, Holds):
        return statement.formula
    return sp.Eq(statement.left, statement.right, evaluate=False)


def _needs(condition: Boolean) -> list[Boolean]:
    printer = Printer()
    printer.formula(condition)
    return list(printer.needs)


def conditions_of(given: Domain) -> list[Boolean]:
    """Those that are polynomial come first: they are what gives the others a value."""
    single = (each for condition in given.conditions for each in sp.ordered(sp.And.make_args(condition)))
    return sorted(
        (each for each in dict.fromkeys(single) if each is not sp.true), key=lambda x: bool(_needs(x))
    )


class _Setting:
    """A proof that has taken in the conditions of a domain."""

    def __init__(self, given: Domain, names: Hypotheses) -> None:
        self.names, self.printer, self.numbers = names, Stated(), Rewriter(State())
        self.state = self.numbers.state
        self.hypotheses: list[str] = []
        for condition in conditions_of(given):
            # To assume a comparison is to assume that it has a value. That is not so for a side of an `or`.
            self.have_values(_needs(condition), or_assume=condition.is_Relational)
            self._assume(condition)

    def have_values(self, needs: Sequence[Boolean], or_assume: bool) -> None:
        for need in needs:
            try:
                prove(self.state, self.numbers.formula(need))
            except Unproved:
                if not or_assume:
                    raise
                self._assume(need)

    def _assume(self, condition: Boolean) -> None:
        if (text := str(self.printer.formula(condition))) not in self.hypotheses:
            self.hypotheses.append(text)
            assume(self.state, self.names[text], self.numbers.formula(condition))


def part(theorem: Theorem, names: Hypotheses, named: Sequence[Named]) -> Part:
    setting, statement = _Setting(theorem.given, names), theorem.statement
    state, printer = setting.state, Stated()
    if isinstance(statement, InSpace):
        conclusion, points, assumptions = _in_space(theorem, statement, setting, printer, named)
    elif isinstance(statement, Holds | Equal):
        conclusion, points, assumptions = str(printer.formula(formula_of(statement))), (), ()
        if isinstance(statement, Equal) and statement.where_defined:
            setting.have_values([need for need in printer.needs if isinstance(need, sp.Ne)], or_assume=True)
        state.lines += prove(state, setting.numbers.formula(formula_of(statement)))
    else:
        raise Unproved("it is no single statement")
    return Part(
        frozenset(printer.variables | setting.printer.variables),
        (*setting.hypotheses, *[MEET] * (isinstance(statement, InSpace) and statement.meeting)),
        conclusion,
        state.lines,
        printer.faithful and setting.printer.faithful,
        isinstance(statement, InSpace),
        points,
        assumptions,
        tuple(need for need in printer.needs if str(Printer().formula(need)) not in setting.hypotheses),
    )


def _in_space(
    theorem: Theorem, statement: InSpace, setting: _Setting, printer: Printer, named: Sequence[Named]
) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
    vectors, state, names = VectorPrinter(printer, named), setting.state, setting.names
    conclusion = vectors.statement(statement.conclusion)
    assumed = [vectors.statement(each) for each in statement.assuming]
    points = tuple(vectors.points.values())
    members = [f"{name} ∈ {onto}" for point, name in vectors.points.items() for onto in point.inside]
    known = {text: names[text] for text in (*members, *[MEET] * statement.meeting)}
    averaged = _averaged(statement)
    if averaged:
        operator, point, weight = averaged
        function, constant = vectors.function(operator, point), factored(1 / (1 + weight))
        if weight == 0:
            conclusion = f"nonexpansive {function}"
        else:
            conclusion = f"averaged {argument(printer.number(constant))} {function}"
            beta, factor = setting.numbers.read(constant), setting.numbers.quotient(weight)
            positive = require(state, Atom("0", "<", *beta))
            state.lines.append(f"refine (by_inequality _ ({factor}) _ {positive} _ _); [{state.identity}|].")
        state.lines.append(f"intros {' '.join(points)}; cbv beta.")
    prove_in_space(statement, theorem.certificate, setting.numbers, named, known, [names[x] for x in assumed])
    return conclusion, () if averaged else points, (*members, *assumed)


def _averaged(statement: InSpace) -> tuple[Operator, Vector, sp.Expr] | None:
    """T, z and k, if the statement is ‖Tz − Tz′‖² ≤ ‖z − z′‖² − k‖(z − Tz) − (z′ − Tz′)‖² for all z and z′."""
    conclusion = statement.conclusion
    if not isinstance(conclusion, AtMost) or statement.assuming:
        return None
    try:
        first, second = conclusion.small.written.operands[0].written.operands
        (operator, z, _), (_, other, _) = first.written.operands, second.written.operands
        weight, _ = conclusion.large.written.operands[1].written.operands
    except (AttributeError, IndexError, ValueError):
        return None
    if not (isinstance(operator, Operator) and isinstance(weight, sp.Expr) and isinstance(other, Vector)):
        return None
    after, other_after = image(operator, z), image(operator, other)
    bound = norm2(z - other) - weight * norm2((z - after) - (other - other_after))
    points = generators(z, other)
    free = len(points) == len(z.terms) + len(other.terms) == 2 and not any(point.inside for point in points)
    is_it = free and conclusion == AtMost(norm2(after - other_after), bound) and weight.is_rational_function()
    return (operator, z, weight) if is_it else None


def defined(needs: Sequence[Boolean], given: Domain, names: Hypotheses) -> Part:
    """That each divisor of a conclusion is not 0 and each radicand not negative."""
    setting, printer = _Setting(given, names), Stated()
    stated = Compound("/\\", tuple(map(printer.formula, needs)))
    goal = Compound("/\\", tuple(map(setting.numbers.formula, needs)))
    script = prove(setting.state, goal if len(needs) > 1 else goal.parts[0])
    return Part(
        frozenset(printer.variables | setting.printer.variables),
        tuple(setting.hypotheses),
        str(stated if len(needs) > 1 else stated.parts[0]),
        setting.state.lines + script,
        True,
    )
