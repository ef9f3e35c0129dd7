"""Theorems about one point: a counterexample, or values that meet a theorem's hypotheses."""

from collections.abc import Sequence
from itertools import islice

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.domains import Domain
from carpa_theory.proof.exact import Point, in_order, sample_points
from carpa_theory.proof.export.cases import prove, split
from carpa_theory.proof.export.maps import Named, VectorPrinter
from carpa_theory.proof.export.numbers import Number, Rewriter
from carpa_theory.proof.export.parts import Stated, conditions_of, formula_of
from carpa_theory.proof.export.signs import State, braced
from carpa_theory.proof.export.syntax import Unproved, argument, identifier, wrapped, written
from carpa_theory.proof.export.theorems import SPACE, CoqTheorem, chained, reals
from carpa_theory.proof.line import INTERVALS
from carpa_theory.proof.statements import Equal, Holds, InSpace, Statement


def counterexample(statement: Statement, given: Domain, witness: Point, named: Sequence[Named]) -> CoqTheorem:
    """At the witness the hypotheses hold, and the statement has a value and is false."""
    if isinstance(statement, InSpace):
        return _on_the_line(statement, given, witness, named)
    if not isinstance(statement, Holds | Equal):
        raise Unproved("it is no single statement")
    return _at(witness, [*conditions_of(given), sp.Not(formula_of(statement), evaluate=False)])


def satisfiable(given: Domain) -> CoqTheorem:
    """Some values meet these hypotheses, so a theorem that has them is not empty."""
    for point in islice(sample_points((), given), bool(given.symbols)):
        return _at(point, conditions_of(given))
    raise Unproved("no simple values meet the hypotheses")


def _values(point: Point, symbols: set[sp.Symbol]) -> dict[sp.Symbol, Number]:
    if not all(symbol in point and point[symbol].is_Rational for symbol in symbols):
        raise Unproved("the witness is not rational")
    return {symbol: Number(written(point[symbol]), point[symbol]) for symbol in in_order(symbols)}


def _at(point: Point, conditions: Sequence[Boolean]) -> CoqTheorem:
    printer = Stated()
    for condition in conditions:
        printer.formula(condition)
    stated = {
        str(printer.formula(each)): each for each in (*conditions[:-1], *list(printer.needs), conditions[-1])
    }
    values = _values(point, printer.variables)
    equations = [f"{identifier(symbol)} = {number.text}" for symbol, number in values.items()]
    numbers = Rewriter(State(), values)
    goals = [numbers.formula(each) for each in stated.values()]
    scripts = [*[["reflexivity."]] * len(equations), *(prove(numbers.state, goal) for goal in goals)]
    *first, last = [
        *equations,
        *(f"({text})" if "/\\" in text or "\\/" in text or "->" in text else text for text in stated),
    ]
    witness = ", ".join(argument(number.text) for number in values.values())
    return CoqTheorem(
        (
            *[f"  exists {' '.join(reals(values))} : R,"] * bool(values),
            *chained(first, "/\\", 2),
            *wrapped(last, 2),
        ),
        (
            *[f"exists {witness}."] * bool(values),
            *numbers.state.lines,
            split(len(scripts)),
            *(line for script in scripts for line in braced(script)),
        ),
        printer.faithful,
    )


def _on_the_line(statement: InSpace, given: Domain, witness: Point, named: Sequence[Named]) -> CoqTheorem:
    printer = Stated()
    vectors = VectorPrinter(printer, named)
    conditions = [f"({printer.formula(each)})" for each in conditions_of(given)]
    failure = f"~ ({vectors.statement(statement.conclusion)})"
    assumed = [vectors.statement(each) for each in statement.assuming]
    if printer.needs or statement.meeting or any(word in failure for word in ("Rabs", "Rmax", "Rmin")):
        raise Unproved("only a counterexample with polynomial coefficients is exported")
    members = [f"{name} ∈ {onto}" for point, name in vectors.points.items() for onto in point.inside]
    values = _values(witness, printer.variables)
    places = [witness.get(sp.Symbol(point.name)) for point in vectors.points]
    if None in places:
        raise Unproved("the witness does not place every point")
    points = list(vectors.points.values())
    variables = f" ({' '.join(reals(values, points))} : R)" * bool(values)
    sets = [f"(interval {low} {high} ltac:(lra))" for low, high in INTERVALS.values()]
    chosen = [
        "reals",
        *sets,
        *(argument(written(x)) for x in (*(each.value for each in values.values()), *places)),
    ]
    return CoqTheorem(
        (
            f"  exists {SPACE}{variables} ({' '.join(points)} : H),",
            *chained([*conditions, *members, *assumed], "/\\", 2),
            *wrapped(failure, 2),
        ),
        (f"exists {', '.join(chosen)}.", "on_the_line."),
        printer.faithful,
    )
