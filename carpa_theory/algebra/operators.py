"""Operator expressions in the identity and two projections.

An expression is a tree that is never expanded, because a projection onto a convex set is not linear:
P(a + b) is not P(a) + P(b). `apply` gives the tree its meaning on any kind of vector.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

import sympy as sp

Vector = TypeVar("Vector", bound=Any)
SetName = Literal["X", "Y"]


class Operator:
    """`A + B` is a sum, `A * B` applies B and then A, and a number or SymPy expression scales."""

    def __add__(self, other: "Operator") -> "Operator":
        return Sum(self, other) if isinstance(other, Operator) else NotImplemented

    def __neg__(self) -> "Operator":
        return -1 * self

    def __sub__(self, other: "Operator") -> "Operator":
        return self + -other

    def __mul__(self, other: "Operator | sp.Expr | int") -> "Operator":
        return Composition(self, other) if isinstance(other, Operator) else self.__rmul__(other)

    def __rmul__(self, factor: sp.Expr | int) -> "Operator":
        return Scaled(sp.S.One * factor, self)

    def __truediv__(self, divisor: sp.Expr | int) -> "Operator":
        return (sp.S.One / divisor) * self

    def subs(self, values: Mapping[sp.Symbol, sp.Expr]) -> "Operator":
        """The same expression with values put in for parameters."""
        match self:
            case Scaled(factor, operator):
                return Scaled(factor.subs(values, simultaneous=True), operator.subs(values))
            case Sum(first, second) | Composition(first, second):
                return type(self)(first.subs(values), second.subs(values))
        return self

    @property
    def parameters(self) -> set[sp.Symbol]:
        match self:
            case Scaled(factor, operator):
                return factor.free_symbols | operator.parameters
            case Sum(first, second) | Composition(first, second):
                return first.parameters | second.parameters
        return set()


@dataclass(frozen=True)
class Identity(Operator):
    pass


@dataclass(frozen=True)
class Projection(Operator):
    onto: SetName


@dataclass(frozen=True)
class Scaled(Operator):
    factor: sp.Expr
    operator: Operator


@dataclass(frozen=True)
class Sum(Operator):
    first: Operator
    second: Operator


@dataclass(frozen=True)
class Composition(Operator):
    outer: Operator
    inner: Operator


I = Identity()
PX = Projection("X")
PY = Projection("Y")
RX = 2 * PX - I
RY = 2 * PY - I


def relaxed(operator: Operator, weight: sp.Expr) -> Operator:
    """(1 − weight)·I + weight·operator."""
    return (1 - weight) * I + weight * operator


def apply(
    operator: Operator,
    z: Vector,
    project: Callable[[SetName, Vector], Vector],
    number: Callable[[sp.Expr], Any] = lambda factor: factor,
) -> Vector:
    """The image of `z`. `number` turns a factor into something that can multiply a vector."""
    match operator:
        case Identity():
            return z
        case Projection(onto):
            return project(onto, z)
        case Scaled(factor, inner):
            return apply(inner, z, project, number) * number(factor)
        case Sum(first, second):
            return apply(first, z, project, number) + apply(second, z, project, number)
        case Composition(outer, inner):
            return apply(outer, apply(inner, z, project, number), project, number)
    raise TypeError(f"not an operator expression: {operator!r}")
