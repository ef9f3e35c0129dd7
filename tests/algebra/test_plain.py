import re

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from carpa_theory.algebra.plain import plain

x, y, i = sp.symbols("x y i")
A, B = sp.symbols("A B", commutative=False)


@pytest.mark.parametrize(
    ("expr", "text"),
    [
        (sp.Symbol("alpha1") + sp.Symbol("w_plus") + sp.Symbol("betamax"), "α₁ + betamax + w₊"),
        (1 - 0.5 * x, "1 − 0.5·x"),
        (x * B * A, "x·B·A"),
        (1 + sp.I, "1 + i"),
        (i * sp.I, "√(−1)·i"),
        (sp.Max(abs(x - 1), sp.cos(sp.pi * y)), "max(cos(π·y), |x − 1|)"),
        (sp.Pow(1 / x, -1, evaluate=False), "1/(1/x)"),
        ((x > 0) & ((y < 1) | sp.Ne(y, 2)), "x > 0 and (y < 1 or y ≠ 2)"),
        (sp.Matrix([[1, -x], [sp.oo, sp.Rational(-1, 2)]]), "[[1, −x], [∞, −1/2]]"),
        (x ** (-y) + (-2) ** x, "(−2)^x + x^(−y)"),
    ],
)
def test_spelling(expr, text):
    assert plain(expr) == text


def combined(parts):
    pairs = st.tuples(parts, parts)
    return st.one_of(
        pairs.map(lambda p: p[0] + p[1]),
        pairs.map(lambda p: sp.Add(p[0], sp.Mul(-1, p[1], evaluate=False), evaluate=False)),
        pairs.map(lambda p: p[0] * p[1]),
        pairs.map(lambda p: sp.Mul(*p, evaluate=False)),
        st.tuples(parts, st.sampled_from(["2", "-1", "-2", "1/2", "-1/2", "3/2"])).map(
            lambda p: sp.Pow(p[0], sp.Rational(p[1]), evaluate=False)
        ),
    )


@given(st.recursive(st.sampled_from([x, y, sp.S(2), sp.S(-3), sp.Rational(2, 3)]), combined, max_leaves=8))
def test_the_text_means_the_expression(expr):
    python = plain(expr).translate(str.maketrans("−·", "-*")).replace("^", "**").replace("²", "**2")
    python = re.sub(r"√(\w+)", r"√(\1)", python).replace("√", "root")
    python = re.sub("[⁰¹³⁴⁵⁶⁷⁸⁹]", lambda digit: f"**{'⁰¹²³⁴⁵⁶⁷⁸⁹'.index(digit[0])}", python)
    point = {x: sp.Rational(5, 7), y: sp.Rational(13, 11)}
    read = sp.sympify(python, {"root": sp.sqrt, "i": sp.I}).subs(point)
    wanted = expr.doit().subs(point)
    assert read is wanted or abs(sp.N(read - wanted)) < 1e-9 or not wanted.is_finite
