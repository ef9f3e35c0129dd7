"""Critical damping of any scheme: the values of one parameter at which a block's two eigenvalues meet."""

from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from carpa_theory.algebra.operators import Operator
from carpa_theory.algebra.polynomials import complete_square, factored
from carpa_theory.algebra.spectrum import spectrum


@dataclass(frozen=True)
class CriticalDamping:
    """The zeros of the discriminant in `parameter`, as functions of t and the other parameters."""

    parameter: sp.Symbol
    values: tuple[sp.Expr, ...]
    idle: tuple[sp.Expr, ...]  # further zeros, at which the block is the identity and nothing moves
    unsolved: tuple[sp.Expr, ...]  # irreducible polynomials of degree 3 or more, whose roots are zeros too
    always: bool  # the discriminant is 0 whatever the parameter


def _roots(factor: sp.Poly) -> tuple[sp.Expr, ...]:
    if factor.degree() == 2:
        return complete_square(factor.as_expr(), factor.gen).roots()
    slope, constant = factor.all_coeffs()
    return (factored(-constant / slope),)


def _divides(factor: sp.Poly, polynomial: sp.Expr) -> bool:
    return bool(sp.Poly(polynomial, factor.gen).prem(factor).is_zero)


@lru_cache(maxsize=64)
def solve_damping(scheme: Operator, parameter: sp.Symbol) -> CriticalDamping:
    derived = spectrum(scheme)
    # The factor √(t(1 − t)) of the off-diagonal entries vanishes for no value of the parameter.
    moves = [
        sp.fraction(sp.together(entry.replace(lambda x: x.is_Pow and not x.exp.is_Integer, lambda _: 1)))
        for entry in derived.block - sp.eye(2)
    ]
    values: list[sp.Expr] = []
    idle: list[sp.Expr] = []
    unsolved = []
    for power in sp.Mul.make_args(sp.numer(derived.discriminant)):
        for base, _ in sp.factor_list(power)[1] if power.has(parameter) else ():
            factor = sp.Poly(base, parameter)
            if factor.degree() < 1 or any(_divides(factor, below) for _, below in moves):
                continue
            if factor.degree() > 2:
                unsolved.append(base)
            else:
                (idle if all(_divides(factor, above) for above, _ in moves) else values).extend(
                    _roots(factor)
                )
    return CriticalDamping(parameter, tuple(values), tuple(idle), tuple(unsolved), derived.discriminant == 0)


def critical_values(scheme: Operator, parameter: sp.Symbol) -> tuple[sp.Expr, ...]:
    """The critical-damping values that have a closed form. A quadratic gives its + root, then its − root."""
    return solve_damping(scheme, parameter).values
