"""The order in which an author writes terms and factors: 1 − γ, 2θ − 1, 2(1 − θ)κt."""

import re
from functools import lru_cache

import sympy as sp

# Parameters come first in a product, then sums of them, then abbreviations, then what holds the angle.
_PARAMETERS = ("mu", "alpha", "beta", "gamma", "theta", "eta")
_ABBREVIATIONS = ("a", "b", "kappa", "tau", "Delta")
_OF_THE_ANGLE = ("t", "c", "s", "w", "psi")


def _stem(symbol: sp.Symbol) -> str:
    return re.split(r"[_\d]", symbol.name)[0]


def _rank(symbol: sp.Symbol) -> tuple[int, int, str]:
    stem = _stem(symbol)
    if symbol.name.endswith(("_plus", "_minus")):  # a function of t
        return 4, len(_OF_THE_ANGLE), symbol.name
    for place, stems in ((0, _PARAMETERS), (2, _ABBREVIATIONS), (4, _OF_THE_ANGLE)):
        if stem in stems:
            return place, stems.index(stem), symbol.name
    return 0, len(_PARAMETERS), symbol.name


def _ranks(expr: sp.Expr) -> list[tuple[int, int, str]]:
    return sorted(map(_rank, expr.free_symbols))


def _has_root(expr: sp.Expr) -> bool:
    return any(not power.exp.is_Integer for power in expr.atoms(sp.Pow)) or expr.has(sp.I)


@lru_cache(maxsize=1 << 16)
def size(expr: sp.Expr) -> int:
    """About how many signs it takes to write `expr`."""
    if expr.is_Rational:
        return len(str(expr))
    if expr.is_Add:
        minuses = sum(map(is_negative, expr.args))
        return sum(map(size, expr.args)) + max(0, len(expr.args) - minuses - 1)
    if expr.is_Mul:
        return sum(1 if factor == -1 else size(factor) + 2 * factor.is_Add for factor in expr.args)
    if expr.is_Pow:
        return size(expr.base) + 1 + 2 * (expr.base.is_Add and expr.exp.is_Integer and expr.exp != -1)
    return 1 + sum(map(size, expr.args))


def split_product(expr: sp.Expr) -> tuple[sp.Rational, list[sp.Expr]]:
    """The rational coefficient of a product and its other factors, even if it was left unevaluated."""
    if expr.is_Rational:
        return expr, []
    if not expr.is_Mul:
        return sp.S.One, [expr]
    coefficient, factors = sp.S.One, []
    for number, others in map(split_product, expr.args):
        coefficient *= number
        factors += others
    return coefficient, factors


def is_negative(term: sp.Expr) -> bool:
    """Whether a term is written with a minus sign."""
    return bool(split_product(term)[0].p < 0)


def product(*parts: sp.Expr) -> sp.Expr:
    """A product that stays as it is written: SymPy would turn 2(1 − θ) into 2 − 2θ."""
    coefficient, factors = split_product(sp.Mul(*parts, evaluate=False))
    if coefficient == 0:
        return coefficient
    return sp.Mul(*[coefficient] * (coefficient != 1), *factors, evaluate=False)


def negated(term: sp.Expr) -> sp.Expr:
    return product(sp.S.NegativeOne, term)


@lru_cache(maxsize=1 << 16)
def term_order(term: sp.Expr) -> tuple[object, ...]:
    """Constants first, then terms without the angle, with the short before the long; roots last."""
    bare = product(*split_product(term)[1])
    ranks = _ranks(term)
    has_angle = any(place == 4 for place, *_ in ranks)
    is_offset = any(name in ("tau", "Delta_min") for *_, name in ranks) and bare.is_Symbol
    return _has_root(term), is_offset, bool(ranks), has_angle, size(bare), ranks


def ordered_terms(total: sp.Expr) -> list[sp.Expr]:
    """The terms of a sum. It opens with a minus sign only if it must."""
    terms = sorted(total.args, key=term_order)
    first = next((i for i, term in enumerate(terms) if not is_negative(term)), 0)
    return [terms[first], *terms[:first], *terms[first + 1 :]]


def _factor_order(factor: sp.Expr) -> tuple[object, ...]:
    base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
    ranks = _ranks(base)
    if not ranks:
        return -1, factor is sp.I, []
    if not exponent.is_Integer:
        return 6, size(base), ranks
    if base.is_Symbol:
        return ranks[0][0], 0, ranks
    return (1 if ranks[-1][0] == 0 else 5), size(base) > 5, ranks


def split_quotient(expr: sp.Expr) -> tuple[sp.Rational, list[sp.Expr], list[sp.Expr]]:
    """The coefficient of a product, and the factors above and below the line, in order."""
    coefficient, factors = split_product(expr)
    above, below = [], []
    for factor in sorted(factors, key=_factor_order):
        if factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
            below.append(
                factor.base if factor.exp == -1 else sp.Pow(factor.base, -factor.exp, evaluate=False)
            )
        else:
            above.append(factor)
    return coefficient, above, below
