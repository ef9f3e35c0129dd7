"""An expression in t = sin²φ, written again with c = cos φ and s = sin φ, for φ in [0, π/2]."""

import sympy as sp

from carpa_theory.algebra.polynomials import factored, is_root
from carpa_theory.algebra.symbols import c, s, t

# 1 − t is written c², but t(1 − t) stays whole.
IN_COSINES = {t * (1 - t): t * (1 - t), c**2: 1 - t}

_FEW_OPERATIONS = 60  # larger expressions gain little from further spellings, and each costs a search


def _root_in_cosines(root: sp.Expr) -> sp.Expr:
    """t and 1 − t are not negative, so they may leave a square root."""
    radicand, exponent = root.as_base_exp()
    outside = sp.S.One
    for letter, square, zero in ((s, t, 0), (c, 1 - t, 1)):
        while sp.cancel(radicand.subs(t, zero)) == 0:
            outside, radicand = outside * letter, factored(radicand / square)
    return outside ** (2 * exponent) * radicand**exponent


def _homogeneous(polynomial: sp.Expr) -> sp.Expr:
    """Terms of low degree times powers of c² + s², which shows that 1 + 2cs is (c + s)²."""
    terms = sp.Poly(polynomial, c, s).terms()
    top = max(i + j for (i, j), _ in terms)
    return sp.Add(*(k * c**i * s**j * (c**2 + s**2) ** ((top - i - j) // 2) for (i, j), k in terms)).expand()


def in_cosines(expr: sp.Expr) -> list[sp.Expr]:
    """Spellings of `expr` that have neither √t nor √(1 − t)."""
    mixed = expr.replace(lambda x: is_root(x) and x.has(t), _root_in_cosines)
    if mixed == expr or mixed.count_ops() > _FEW_OPERATIONS or not mixed.is_rational_function(c, s, t):
        return [mixed]
    above, below = sp.fraction(sp.together(mixed.subs(t, s**2)))
    return [mixed, above / below, mixed.subs(t, 1 - c**2), _homogeneous(above) / _homogeneous(below)]
