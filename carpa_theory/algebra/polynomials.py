"""Factoring, completing the square and the quadratic formula, with results that read well."""

from dataclasses import dataclass

import sympy as sp


def _factors(expr: sp.Expr) -> tuple[sp.Expr, list[tuple[sp.Expr, int]]]:
    """A constant and powers of irreducible factors, each written as 1 − γ rather than γ − 1."""
    numerator, denominator = sp.fraction(sp.cancel(expr))
    typical = dict.fromkeys(expr.free_symbols, sp.Rational(4, 5))
    constant, powers = sp.S.One, []
    for part, side in ((numerator, 1), (denominator, -1)):
        content, factors = sp.factor_list(part)
        constant *= content**side
        for factor, power in factors:
            sign = -1 if factor.xreplace(typical).is_negative else 1
            constant *= sign**power
            powers.append((sign * factor, side * power))
    return constant, powers


def factored(expr: sp.Expr) -> sp.Expr:
    """A rational function in lowest terms, as a product."""
    constant, powers = _factors(expr)
    return sp.Mul(constant, *(factor**power for factor, power in powers))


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
