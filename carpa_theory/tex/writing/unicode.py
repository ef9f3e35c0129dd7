"""Expressions as Unicode text, with terms and factors in the same order as in our LaTeX."""

import re

import sympy as sp

from carpa_theory.algebra.plain import plain
from carpa_theory.tex.shortening.layout import is_negative, negated, ordered_terms, split_quotient


def _factor(expr: sp.Expr) -> str:
    return f"({to_text(expr)})" if expr.is_Add else to_text(expr)


def _side(number: int, factors: list[sp.Expr]) -> list[str]:
    return [str(number)] * (number != 1) + [*map(_factor, factors)]


def _product(expr: sp.Expr) -> str:
    coefficient, above, below = split_quotient(expr)
    top, bottom = "·".join(_side(abs(coefficient.p), above)) or "1", _side(coefficient.q, below)
    if bottom:
        top += f"/{bottom[0]}" if len(bottom) == 1 else f"/({'·'.join(bottom)})"
    return "−" * (coefficient.p < 0) + top


def to_text(expr: sp.Basic) -> str:
    if expr.is_Matrix:
        return f"[{', '.join('[' + ', '.join(map(to_text, row)) + ']' for row in expr.tolist())}]"
    if expr.is_Add:
        terms = (
            f" − {_factor(negated(x))}" if is_negative(x) else f" + {_factor(x)}" for x in ordered_terms(expr)
        )
        return re.sub("^ − ", "−", "".join(terms).removeprefix(" + "))
    if expr.is_Mul or (expr.is_Pow and expr.exp.is_negative):
        return _product(expr)
    if expr.is_Pow:
        base = (
            to_text(expr.base) if expr.base.is_Symbol or expr.base.is_Integer else f"({to_text(expr.base)})"
        )
        return plain(sp.Symbol("□") ** expr.exp).replace("□", base)
    if expr.is_Symbol:
        return re.sub("^[a-z]+", lambda stem: plain(sp.Symbol(stem[0])), expr.name)
    return "√(−1)" if expr is sp.I else plain(expr)
