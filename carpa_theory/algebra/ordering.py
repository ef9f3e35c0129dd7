"""The order in which an author writes terms and factors: 1 − γ, 2θ − 1, 2(1 − θ)κt."""

from functools import lru_cache
from string import digits

import sympy as sp

from carpa_theory.algebra.polynomials import is_root

# The places in a product, from left to right.
_NUMBER, _PARAMETER, _SUM, _ABBREVIATION, _ANGLE, _LONG_SUM, _ROOT, _OPERATOR = range(8)
_STEMS = {
    _PARAMETER: ("mu", "alpha", "beta", "gamma", "theta", "eta"),
    _ABBREVIATION: ("kappa", "tau"),
    _ANGLE: ("t", "c", "s"),
}
# What a letter or an exponent costs, and a pair of brackets: θ(1 + γ) just beats θ + γθ.
LETTER, _BRACKETS = 5, 3


def _is_function(symbol: sp.Symbol) -> bool:
    """Whether a symbol is one of the paper's functions of t, such as w₊(t)."""
    return bool(symbol.name.endswith(("_plus", "_minus")))


def _rank(symbol: sp.Symbol) -> tuple[int, int, str]:
    if _is_function(symbol):
        return _ANGLE, len(_STEMS[_ANGLE]), symbol.name
    for place, stems in _STEMS.items():
        if (stem := symbol.name.rstrip(digits) if place == _PARAMETER else symbol.name) in stems:
            return place, stems.index(stem), symbol.name
    return _PARAMETER, len(_STEMS[_PARAMETER]), symbol.name


@lru_cache(maxsize=1 << 16)
def _ranks(expr: sp.Expr) -> list[tuple[int, int, str]]:
    return sorted(map(_rank, expr.free_symbols))


@lru_cache(maxsize=1 << 16)
def _has_root(expr: sp.Expr) -> bool:
    return is_root(expr) or any(map(_has_root, expr.args))


def _has_angle(expr: sp.Expr) -> bool:
    return any(place == _ANGLE for place, *_ in _ranks(expr))


@lru_cache(maxsize=1 << 16)
def _depth(expr: sp.Expr) -> int:
    return expr.is_Add + max(map(_depth, expr.args), default=0)


def _brackets(expr: sp.Expr) -> int:
    """The cost of the brackets round a factor, which grows with those inside them."""
    return _BRACKETS + 2 * (_depth(expr) - 1) if expr.is_Add else 0


@lru_cache(maxsize=1 << 16)
def size(expr: sp.Expr) -> int:
    """The effort of reading `expr`. A digit or a sign costs 1."""
    if expr.is_Rational:
        return len(str(expr.p)) + (expr.q != 1 and 1 + len(str(expr.q)))
    if expr.is_Add:
        pluses = sum(not is_negative(term) for term in expr.args)
        return sum(map(size, expr.args)) + max(0, pluses - 1)
    if expr.is_Mul:
        return sum(1 if factor == -1 else size(factor) + _brackets(factor) for factor in expr.args)
    if expr.is_Pow:
        return size(expr.base) + (1 if expr.exp == -1 else LETTER + _brackets(expr.base))
    if expr.is_Symbol and _is_function(expr):
        return 2 * LETTER
    return LETTER + sum(map(size, expr.args))


def split_product(*parts: sp.Expr) -> tuple[sp.Rational, list[sp.Expr]]:
    """The rational coefficient of a product and its other factors, even if it was left unevaluated."""
    coefficient, factors, waiting = sp.S.One, [], list(parts)
    while waiting:
        part = waiting.pop(0)
        if part.is_Rational:
            coefficient *= part
        elif part.is_Mul:
            waiting[:0] = part.args
        else:
            factors.append(part)
    return coefficient, factors


def is_negative(term: sp.Expr) -> bool:
    """Whether a term is written with a minus sign."""
    return bool(split_product(term)[0].p < 0)


@lru_cache(maxsize=1 << 16)
def term_order(term: sp.Expr) -> tuple[object, ...]:
    """A constant, a completed square, terms without the angle, those with it, roots; short before long."""
    factors = split_product(term)[1]
    ranks = _ranks(term)
    is_square = any(x.is_Pow and x.base.is_Add and x.exp == 2 and _has_angle(x) for x in factors)
    return (
        _has_root(term),
        bool(ranks),
        not is_square,
        _has_angle(term),
        sum(map(size, factors)),
        ranks,
    )


def ordered_terms(total: sp.Expr) -> list[sp.Expr]:
    """The terms of a sum. It opens with a minus sign only if it must."""
    terms = sorted(total.args, key=term_order)
    first = next((i for i, term in enumerate(terms) if not is_negative(term)), 0)
    return [terms[first], *terms[:first], *terms[first + 1 :]]


def _factor_order(factor: sp.Expr) -> tuple[object, ...]:
    base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
    ranks = _ranks(base)
    if not factor.is_commutative:  # these keep their order, after the scalars
        return _OPERATOR, 0, []
    if not ranks:
        return _NUMBER, factor is sp.I, []
    if not exponent.is_Integer:
        return _ROOT, size(base), ranks
    if base.is_Symbol:
        return ranks[0][0], 0, ranks
    return (_SUM if ranks[-1][0] == _PARAMETER else _LONG_SUM), len(ranks), ranks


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
