"""Factoring, completing the square and the quadratic formula, with results that read well."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp


def _lowest_terms(expr: sp.Expr) -> Any:
    """`expr` in a field of fractions. Its arithmetic is far quicker than expanding for `sympy.cancel`."""
    if expr.free_symbols and expr.is_rational_function() and not expr.has(sp.I):
        with suppress(ValueError):  # a coefficient such as √2 needs a larger field
            return sp.field(list(sp.ordered(expr.free_symbols)), sp.QQ)[0].from_expr(expr)
    return sp.sfield(expr)[1]


def _factors(expr: sp.Expr) -> tuple[sp.Expr, list[tuple[sp.Expr, int]]]:
    """A constant and powers of irreducible factors, each written as 1 − γ rather than γ − 1."""
    if expr.is_Rational:
        return expr, []
    quotient = _lowest_terms(expr)
    typical = dict.fromkeys(expr.free_symbols, sp.Rational(4, 5))
    constant, powers = sp.S.One, []
    for part, side in ((quotient.numer, 1), (quotient.denom, -1)):
        content, factors = (part.LC, []) if part.is_ground else part.factor_list()
        constant *= part.ring.domain.to_sympy(content) ** side
        for factor, power in factors:
            sign = -1 if factor.as_expr().xreplace(typical).is_negative else 1
            constant *= sign**power
            powers.append(((sign * factor).as_expr(), side * power))
    return constant, powers


@lru_cache(maxsize=4096)
def factored(expr: sp.Expr) -> sp.Expr:
    """A rational function in lowest terms, as a product."""
    constant, powers = _factors(expr)
    return sp.Mul(constant, *(factor**power for factor, power in powers))


def is_root(expr: sp.Basic) -> bool:
    """Whether `expr` is a fractional power; √−1 is one."""
    return expr is sp.I or bool(expr.is_Pow and not expr.exp.is_Integer)


def some_square_root(expr: sp.Expr) -> sp.Expr:
    """One of the two square roots of a rational function, with its square factors taken outside."""
    constant, powers = _factors(expr)
    outside = sp.Mul(*(factor ** (power // 2) for factor, power in powers))
    inside = sp.Mul(sp.sign(constant), *(factor for factor, power in powers if power % 2))
    return sp.sqrt(abs(constant)) * outside * sp.sqrt(inside)


@dataclass(frozen=True)
class VertexForm:
    """curvature·(variable − vertex)² + extremum."""

    variable: sp.Symbol
    curvature: sp.Expr
    vertex: sp.Expr
    extremum: sp.Expr

    @property
    def expr(self) -> sp.Expr:
        return self.curvature * (self.variable - self.vertex) ** 2 + self.extremum

    def roots(self) -> tuple[sp.Expr, sp.Expr]:
        """The two zeros, as vertex + offset and vertex − offset."""
        offset = some_square_root(-self.extremum / self.curvature)
        return self.vertex + offset, self.vertex - offset


def complete_square(quadratic: sp.Expr, variable: sp.Symbol) -> VertexForm:
    coefficients = sp.Poly(quadratic, variable).all_coeffs()
    if len(coefficients) != 3:
        raise ValueError(f"{quadratic} is not quadratic in {variable}")
    second, first, constant = coefficients
    vertex = -first / (2 * second)
    return VertexForm(variable, factored(second), factored(vertex), factored(constant + first * vertex / 2))
