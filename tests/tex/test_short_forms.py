import re
from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import carpa_theory as ct
from carpa_theory.algebra.symbols import ANGLE_IN_T, eta, gamma, mu, t, theta
from carpa_theory.paper.latex.formulas import write
from carpa_theory.paper.latex.notation import ENTRIES, meaning, spelling
from carpa_theory.paper.printed import PRINTED, sign
from carpa_theory.tex.shortening import proved
from carpa_theory.tex.shortening.search import shorten
from carpa_theory.tex.writing.printer import to_latex

POINT = {
    x: sp.Rational(n, 101) for x, n in zip((gamma, theta, eta, mu, t), (37, 83, 71, 91, 29), strict=True)
}

PRINTED_AS = {
    "kappa": "kappa",
    "block": "block",
    "scalar_xperp_y": "lambda_q_p",
    "scalar_xperp_yperp": "lambda_n_p_q",
    "det_affine": "det",
    "discriminant": "Delta",
    "vertex_form": "vertex_form",
    "tau": "tau",
    "delta_min": "Delta_min",
    "carpa_gamma_star": "carpa_gamma",
    "carpa_lambda_star": "carpa_lambda",
    **{
        f"{ours}_{branch}": theirs
        for branch in ("plus", "minus")
        for ours, theirs in {
            "eigenvalue": "eigenvalue",
            "w": "w",
            "psi": "psi",
            "gamma": "gamma_star",
            "kappa_star": "kappa_star",
            "lambda_star": "lambda_star",
        }.items()
    },
}


def as_a_reader_would(name, values):
    """A formula with each abbreviation replaced by the definition that is printed for it."""
    form = write(name, values).form
    return form.xreplace({sp.Symbol(used): as_a_reader_would(used, {}) for used in ENTRIES[name].uses})


def assert_same_value(first, second):
    difference = sp.Matrix([first]).xreplace(ANGLE_IN_T) - sp.Matrix([second])
    assert difference.xreplace(POINT).evalf(40).norm() < 1e-30


@pytest.mark.parametrize("name", ct.formula_names())
def test_every_formula_has_a_short_form_of_the_same_value(name):
    assert_same_value(as_a_reader_would(name, {}), ct.formula(name))
    assert len(ct.latex(name)) < 140


@pytest.mark.parametrize(("name", "printed"), PRINTED_AS.items())
def test_no_formula_is_much_longer_than_the_papers(name, printed):
    ours = spelling(name)
    # The paper's abbreviations are given the shortest spelling there is: one letter and no argument.
    theirs = {sp.Symbol(x): "x" for x in ("w", "psi", "Delta", "Delta_min", "gamma_star", "kappa_star")}
    one_letter = {sp.Symbol(used): "x" for used in ENTRIES[name].uses if re.search("_|discriminant", used)}
    written = to_latex(write(name, {}).form, ours | one_letter)
    assert len(written) <= 1.5 * len(to_latex(PRINTED[printed].subs(sign, 1), ours | theirs))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("kappa", r"\gamma+\eta(1-\gamma)"),
        ("det_affine", r"(1-\gamma)(b-\theta\kappa t)"),
        ("vertex_form", r"4\theta^2\kappa^2(t_i-\tau)^2+\Delta_{\min}"),
        ("gamma_minus", r"\frac{\eta w_-(t)-\theta}{\theta-(1-\eta)w_-(t)}"),
        ("kappa_star_plus", r"\eta+(1-\eta)\gamma_+(t)"),
        ("psi_minus", r"t-\sqrt{(2\theta-1)t(1-t)}"),
        ("lambda_star_minus", r"1-\kappa^\star_-(t)\psi_-(t)"),
        ("dr_block", r"\begin{bmatrix} c_i^2 & -c_i s_i \\ c_i s_i & c_i^2 \end{bmatrix}"),
    ],
)
def test_formulas_read_as_an_author_writes_them(name, expected):
    assert ct.latex(name) == expected


def test_a_form_that_the_prover_rejects_is_not_printed(monkeypatch):
    monkeypatch.setattr(proved, "shorten", lambda *_: gamma * (1 + t))
    assert proved.short_form(gamma - gamma * t, {}, cosines=False) == gamma - gamma * t


small = st.sampled_from(
    [gamma, theta, t, 1 - gamma, 2 * theta - 1, meaning("kappa"), sp.sqrt(t), sp.S(-3) / 2]
)
built = st.recursive(
    small,
    lambda x: st.builds(sp.Add, x, x) | st.builds(sp.Mul, x, x) | x.map(lambda y: y / (2 + eta)),
    max_leaves=5,
)


@settings(max_examples=settings().max_examples // 2)
@given(built)
def test_shortening_keeps_the_value_without_the_provers_help(expr):
    abbreviations = {sp.Symbol("kappa"): meaning("kappa")}
    assert_same_value(shorten([expr.expand()], abbreviations).xreplace(abbreviations), expr)


@pytest.mark.parametrize(
    ("name", "fixed"), [("block", theta), ("block", t), ("tau", eta), ("lambda_star_minus", eta)]
)
def test_abbreviations_keep_their_meaning_when_a_value_is_put_in(name, fixed):
    values = {fixed: sp.Rational(3, 4)}
    assert_same_value(as_a_reader_would(name, values), ct.formula(name).subs(values))


@pytest.mark.parametrize("value", [0.7, "0.7", "7/10", Fraction(7, 10), sp.Rational(7, 10)])
def test_values_are_exact(value):
    assert ct.latex("w_max", theta=value) == r"\frac{7}{5}"


def test_the_counterexample_to_the_printed_double_eigenvalue():
    at = {"theta": "5/9", "eta": 1, "t": "576/625"}
    assert ct.latex("gamma_minus", **at) == r"\frac{44}{125}"
    assert ct.latex("lambda_star_minus", **at) == r"\frac{21}{125}"


def test_eigenvalues_may_be_complex():
    at = {"gamma": 0, "theta": 1, "eta": 1, "mu": 1, "t": "9/25"}
    assert ct.latex("eigenvalue_plus", **at) == r"\frac{4(4+3\mathrm{i})}{25}"


@pytest.mark.parametrize("value", [float("nan"), float("inf"), 1j, None, True, "1/0", "1e999999999", 10**30])
def test_what_is_not_a_modest_real_number_is_refused(value):
    with pytest.raises(ValueError, match="theta"):
        ct.latex("det", theta=value)
