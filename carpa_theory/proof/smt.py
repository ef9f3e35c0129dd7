"""SymPy statements about real numbers, put to z3's decision procedure for real closed fields."""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import sympy as sp
import z3
from sympy.logic.boolalg import BooleanAtom

TIMEOUT_SECONDS = 30.0


class Unsupported(Exception):
    """An expression lies outside what the provers handle, such as a logarithm or a float."""


_CONNECTIVES: dict[type, Callable[..., Any]] = {
    sp.And: z3.And,
    sp.Or: z3.Or,
    sp.Not: z3.Not,
    sp.Implies: z3.Implies,
    sp.Equivalent: lambda first, *others: z3.And(*(first == other for other in others)),
    sp.Eq: operator.eq,
    sp.Ne: operator.ne,
    sp.Lt: operator.lt,
    sp.Le: operator.le,
    sp.Gt: operator.gt,
    sp.Ge: operator.ge,
    sp.Add: z3.Sum,
    sp.Mul: z3.Product,
    sp.Abs: lambda x: z3.If(x >= 0, x, -x),
    sp.Max: lambda *terms: reduce(lambda x, y: z3.If(x >= y, x, y), terms),
    sp.Min: lambda *terms: reduce(lambda x, y: z3.If(x <= y, x, y), terms),
}


@dataclass
class Translation:
    """Translates statements one by one, and gathers what their roots and quotients need.

    `definitions` can always be met, so they never exclude a point. `requirements` say where the statements
    mean something: z3 gives x/0 an arbitrary value, and a proof must not lean on that.
    """

    variables: dict[sp.Expr, Any] = field(default_factory=dict)
    definitions: list[Any] = field(default_factory=list)
    requirements: list[Any] = field(default_factory=list)

    def __call__(self, expr: sp.Basic) -> Any:
        if isinstance(expr, BooleanAtom):
            return z3.BoolVal(bool(expr))
        if expr.is_Rational:
            return z3.Q(expr.p, expr.q)
        if expr.is_Symbol:
            return self._variable(expr)
        if expr.is_Pow and expr.exp.is_Rational and expr.exp.q <= 2:
            return self._power(expr.base, expr.exp)
        if type(expr) in _CONNECTIVES:
            return _CONNECTIVES[type(expr)](*map(self, expr.args))
        raise Unsupported(f"{expr} is not built from sums, products, quotients and square roots")

    def _variable(self, key: sp.Expr) -> Any:
        return self.variables.setdefault(key, z3.Real(f"x{len(self.variables)}"))

    def _power(self, base: sp.Expr, exponent: sp.Rational) -> Any:
        value = self(base)
        if exponent.q == 2:
            root = self._variable(sp.Pow(base, sp.S.Half, evaluate=False))
            self.definitions += [root >= 0, z3.Or(value < 0, root * root == value)]
            self.requirements.append(value >= 0)
            value = root
        power = z3.Product(*[value] * abs(exponent.p))
        if exponent > 0:
            return power
        self.requirements.append(value != 0)
        return 1 / power


def satisfy(constraints: Iterable[Any], timeout: float | None = None) -> tuple[Any, Any]:
    """z3's answer (sat, unsat or unknown), and a model if it is sat."""
    solver = z3.Tactic("qfnra-nlsat").solver()
    # Without ctrl_c=False, z3 would swallow Ctrl-C and answer "unknown".
    solver.set(timeout=max(1, round(1000 * (timeout or TIMEOUT_SECONDS))), ctrl_c=False)
    solver.add(*constraints)
    answer = solver.check()
    return answer, solver.model() if answer == z3.sat else None
