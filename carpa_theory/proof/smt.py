"""SymPy statements about real numbers, put to z3's decision procedure for real closed fields.

They travel as SMT-LIB text, which z3 reads many times faster than its Python objects can be built.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce

import sympy as sp
import z3
from sympy.logic.boolalg import BooleanAtom

TIMEOUT_SECONDS = 30.0


class Unsupported(Exception):
    """An expression lies outside what the provers handle, such as a logarithm or a float."""


_OPERATORS = {
    sp.And: "and",
    sp.Or: "or",
    sp.Not: "not",
    sp.Equivalent: "=",
    sp.Eq: "=",
    sp.Ne: "distinct",
    sp.Lt: "<",
    sp.Le: "<=",
    sp.Gt: ">",
    sp.Ge: ">=",
    sp.Add: "+",
    sp.Mul: "*",
}


@dataclass(frozen=True)
class Answer:
    """Either `impossible`, or a `model` with a rational near each value, or neither after a time-out."""

    impossible: bool
    model: dict[sp.Expr, sp.Rational] | None


@dataclass
class Translation:
    """Translates statements one by one, and gathers what their roots and quotients need.

    `definitions` can always be met, so they never exclude a point. `requirements` say where the statements
    mean something: z3 gives x/0 an arbitrary value, and a proof must not lean on that.
    """

    variables: dict[sp.Expr, str] = field(default_factory=dict)
    definitions: list[str] = field(default_factory=list)
    requirements: list[str] = field(default_factory=list)

    def __call__(self, expr: sp.Basic) -> str:
        if isinstance(expr, BooleanAtom):
            return str(expr).lower()
        if expr.is_Rational:
            magnitude = f"(/ {abs(expr.p)}.0 {expr.q}.0)"
            return f"(- {magnitude})" if expr.p < 0 else magnitude
        if expr.is_Symbol:
            return self._variable(expr)
        if expr.is_Pow and expr.exp.is_Rational and expr.exp.q <= 2:
            return self._power(expr.base, expr.exp)
        if isinstance(expr, sp.Abs):
            return _choose(">=", self(expr.args[0]), self(-expr.args[0]))
        if isinstance(expr, sp.Max | sp.Min):
            order = ">=" if isinstance(expr, sp.Max) else "<="
            return reduce(lambda first, second: _choose(order, first, second), map(self, expr.args))
        if type(expr) in _OPERATORS:
            return f"({_OPERATORS[type(expr)]} {' '.join(map(self, expr.args))})"
        raise Unsupported(f"{expr} is not built from sums, products, quotients and square roots")

    def _variable(self, key: sp.Expr) -> str:
        return self.variables.setdefault(key, f"x{len(self.variables)}")

    def _power(self, base: sp.Expr, exponent: sp.Rational) -> str:
        value = self(base)
        if exponent.q == 2:
            root = self._variable(sp.Pow(base, sp.S.Half, evaluate=False))
            self.definitions.append(f"(and (>= {root} 0) (or (< {value} 0) (= (* {root} {root}) {value})))")
            self.requirements.append(f"(>= {value} 0)")
            value = root
        power = f"(* 1.0 {' '.join([value] * abs(exponent.p))})"
        if exponent >= 0:
            return power
        self.requirements.append(f"(distinct {value} 0)")
        return f"(/ 1.0 {power})"

    def satisfy(self, constraints: Iterable[str], timeout: float | None = None) -> Answer:
        """Can the constraints all hold, together with the definitions?"""
        solver = z3.Tactic("qfnra-nlsat").solver()
        # Without ctrl_c=False, z3 would swallow Ctrl-C and report a time-out.
        solver.set(timeout=max(1, round(1000 * (timeout or TIMEOUT_SECONDS))), ctrl_c=False)
        script = [f"(declare-const {name} Real)" for name in self.variables.values()]
        script += (
            f"(assert {constraint})" for constraint in dict.fromkeys([*self.definitions, *constraints])
        )
        solver.from_string("\n".join(script))
        if (result := solver.check()) != z3.sat:
            return Answer(result == z3.unsat, None)
        model = solver.model()
        values = {
            key: model.eval(z3.Real(name), model_completion=True) for key, name in self.variables.items()
        }
        return Answer(False, {key: _rational(value) for key, value in values.items()})


def negation(*statements: str) -> str:
    """That not all of the statements hold."""
    return f"(not (and true {' '.join(statements)}))"


def _choose(order: str, first: str, second: str) -> str:
    return f"(ite ({order} {first} {second}) {first} {second})"


def _rational(value: z3.ArithRef) -> sp.Rational:
    return sp.Rational((value if z3.is_rational_value(value) else value.approx(12)).as_fraction())
