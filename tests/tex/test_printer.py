import pytest
import sympy as sp

from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import c, eta, gamma, mu, s, t, theta
from carpa_theory.tex.shortening.layout import product
from carpa_theory.tex.writing.measure import breakable_at_commas
from carpa_theory.tex.writing.printer import to_latex

kappa = sp.Symbol("kappa")


@pytest.mark.parametrize(
    ("expr", "latex", "text"),
    [
        (1 - gamma, r"1-\gamma", "1 − γ"),
        (2 * theta - 1, r"2\theta-1", "2·θ − 1"),
        (-gamma - 1, r"-1-\gamma", "−1 − γ"),
        (1 - t * kappa * mu, r"1-\mu\kappa t", "1 − μ·κ·t"),
        (2 * t * kappa * (1 - theta), r"2(1-\theta)\kappa t", "2·(1 − θ)·κ·t"),
        ((1 - s) / (1 + s), r"\frac{1-s}{1+s}", "(1 − s)/(1 + s)"),
        (theta / (2 * eta * t), r"\frac{\theta}{2\eta t}", "θ/(2·η·t)"),
        (mu * (c + t) / 2, r"\frac{\mu}{2}(t+c)", "μ·(t + c)/2"),
        (1 / (1 - t) ** 2, r"\frac{1}{(1-t)^2}", "1/(1 − t)²"),
        (t + sp.sqrt(t * (1 - t)), r"t+\sqrt{t(1-t)}", "t + √(t·(1 − t))"),
        ((1 - t) ** sp.Rational(3, 2), "(1-t)^{3/2}", "(1 − t)^(3/2)"),
        (t**12 - sp.Rational(1, 3), r"t^{12}-\frac{1}{3}", "t¹² − 1/3"),
        (mu * (1 - eta * (1 - t)), r"\mu\bigl(1-\eta(1-t)\bigr)", "μ·(1 − η·(1 − t))"),
    ],
)
def test_terms_and_factors_stand_in_an_authors_order(expr, latex, text):
    assert (to_latex(expr), plain(expr)) == (latex, text)


@pytest.mark.parametrize(
    "subtracted", [product(sp.S.NegativeOne, gamma + mu), sp.Mul(-1, gamma + mu, evaluate=False)]
)
def test_a_subtracted_sum_keeps_its_brackets(subtracted):
    expr = sp.Add(theta, subtracted, evaluate=False)
    assert (to_latex(expr), plain(expr)) == (r"\theta-(\mu+\gamma)", "θ − (μ + γ)")


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        ("lambda", r"\lambda"),
        ("alpha1", r"\alpha_1"),
        ("w_12", "w_{12}"),
        ("E", "E"),
        ("step", r"\mathit{step}"),
        ("hat", r"\mathit{hat}"),
        ("beta_max", r"\beta_{\mathit{max}}"),
        ("a%b", r"\mathit{a\%b}"),
    ],
)
def test_names(name, latex):
    assert to_latex(sp.Symbol(name)) == latex


def test_a_list_breaks_at_its_commas_and_an_inner_product_does_not():
    assert breakable_at_commas(r"\langle a,b\rangle,c") == r"\langle a,b\rangle,\allowbreak c"


def test_a_long_root_or_fraction_can_be_made_breakable():
    long = sp.expand((1 + gamma + theta + t) ** 3)
    assert r"\sqrt" in to_latex(sp.sqrt(long))
    assert to_latex(sp.sqrt(long), breakable=True).endswith(")^{1/2}")
    assert r"\frac" not in to_latex(long / (1 + mu), breakable=True)
    assert to_latex(sp.sqrt(t) / mu, breakable=True) == r"\frac{\sqrt{t}}{\mu}"
