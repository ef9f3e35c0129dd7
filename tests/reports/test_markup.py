import pytest
import sympy as sp

from carpa_theory.algebra.symbols import gamma, t
from carpa_theory.reports import Code, Equation, Strong, as_latex, as_markdown, math, plain_text, prose
from carpa_theory.tex.writing.markup import MarkupError
from carpa_theory.tex.writing.measure import keep_brackets_whole
from carpa_theory.tex.writing.signs import CHARACTER_OF, COMMAND_OF

TEXTS = {
    r"1 − κ^⋆ψ": "1 − κ⋆ψ",
    r"t + \sqrt{2θ − 1}\sqrt{t(1 − t)}": "t + √(2θ − 1)√(t(1 − t))",
    r"\frac{(1 + γ)μ}{2} ∈ (0, 1)": "(1 + γ)μ/2 ∈ (0, 1)",
    r"‖Tz − z^†‖² ≤ \|z - z^\dagger\|^2": "‖Tz − z†‖² ≤ ‖z − z†‖²",
    r"\operatorname{Fix}(P_Y P_X) = X∩Y^⊥": "Fix(P_Y P_X) = X∩Y⊥",
    r"z^{k+1}, z_{k+1}, Δ_{\min}, ℝ^n, γ_-, γ_±, λ_{q-p}": "zᵏ⁺¹, zₖ₊₁, Δ_min, ℝⁿ, γ₋, γ±, λ_{q−p}",
    r"\begin{pmatrix} a & b \\ c & d \end{pmatrix}": "[[a, b], [c, d]]",
    r"\begin{cases} 1 & \text{if } t > 0 \\ 0 & \text{else} \end{cases}": "{1 if t > 0; 0 else}",
    r"\langle x, y\rangle \le \kappa t": "⟨x, y⟩ ≤ κt",
    r"\left\{ x : \bar{x}' = \tilde z \right\}\quad\dots": "{x : x̄′ = z̃ }  …",
    r"\sum_k |γ_k|, \lim_{k→∞} x": "∑ₖ |γₖ|, lim_{k→∞} x",
    r"\det M, \sinφ, 2\max(a, b)": "det M, sin φ, 2 max(a, b)",
    r"\mathbb{R}^{2×2}, 30°, 30^\circ, T^{\mathrm{DR}}": "ℝ^(2×2), 30°, 30°, T^(DR)",
    r"z^†² + γ₊′ + x²'": "z†² + γ₊′ + x²′",
    r"√2 + √(1 − (1 − t)²) + √15": "√2 + √(1 − (1 − t)²) + √15",
    # Brackets that the page does not need, and one line does.
    r"\frac{1 − s}{1 + s}": "(1 − s)/(1 + s)",
    r"\frac{a}{2b} + \frac{1}{t^2} + \frac{1}{(1 − t)^2}": "a/(2b) + 1/t² + 1/(1 − t)²",
    r"\frac{μ}{2}(t + c) + \tfrac12 x + 2\frac{1}{3}": "(μ/2)(t + c) + (1/2) x + 2(1/3)",
    r"\frac{\frac{a}{b}}{\frac{c}{d}} + 1/\frac{a}{b}": "(a/b)/(c/d) + 1/(a/b)",
    r"\frac{a}{b}^2 + |\frac{a}{b}|": "(a/b)² + |a/b|",
    r"\frac{1}{|a||b|} + \frac{1}{(a)(b)}": "1/(|a||b|) + 1/((a)(b))",
    r"\sqrt{t}x + \sqrt{2t} + \sqrt{t^2} + \sqrt{t}^3": "√t·x + √(2t) + √(t²) + (√t)³",
    r"P_{X}z + t^{3/2} + e^{θ}x + \frac{1}{P_X z}": "P_X z + t^(3/2) + e^θ x + 1/(P_X z)",
}


@pytest.mark.parametrize(("markup", "text"), TEXTS.items())
def test_a_formula_as_text(markup, text):
    assert math(markup).text == text


@pytest.mark.parametrize(
    ("markup", "latex"),
    [
        ("κ^⋆ψt ≤ X∩Y", r"\kappa^{\star}\psi t \le X\cap Y"),
        ("zᵏ⁺¹ − γ₋²", r"z^{k+1} - \gamma_{-}^{2}"),
        ("z^†²", r"z^{\dagger}{}^{2}"),
        ("√(2θ − 1)", r"\sqrt{2\theta - 1}"),
    ],
)
def test_a_formula_as_latex(markup, latex):
    assert math(markup).latex == latex


def test_every_formula_and_sign_compiles(pdflatex):
    signs = [x for x in (*COMMAND_OF, *CHARACTER_OF) if x not in "{}%#&$_" and x != ":="]
    blocks = [
        *map(math, (*TEXTS, *signs)),
        *(Equation(math(markup)) for markup in TEXTS),
        " ".join(COMMAND_OF),
    ]
    source = as_latex(blocks)
    assert source.isascii() and "U+" not in source
    assert "Missing character" not in pdflatex(source)


@pytest.mark.parametrize(
    "markup",
    [
        r"$\input{x}$",
        r"$\frac{1}$",
        "${x$",
        "$x}$",
        "$x",
        r"\emph{x}",
        "$漢$",
        "#1",
        "$#1$",
        "$a & b$",
        "$5%$",
    ],
)
def test_a_slip_in_our_markup_is_our_fault(markup):
    with pytest.raises(MarkupError):
        prose(markup)


def test_values_stand_inside_and_outside_formulas():
    sentence = prose(r"In #1, $\frac{#2}{#3} = #2^2 + #4$.", "a$b$.tex", 1 - gamma, 2 * t, "-0.5")
    assert plain_text(sentence) == "In a$b$.tex, (1 − γ)/(2·t) = (1 − γ)² + −0.5."
    assert as_markdown(sentence) == r"In a\$b\$.tex, $\frac{1-\gamma}{2t} = \left(1-\gamma\right)^2 + -0.5$."


def test_a_value_is_never_read_as_markup():
    assert math("x = #1", r"\input{#2}").text == r"x = \input{#2}"
    assert r"\input" not in math("x = #1", r"\input{#2}").latex


def test_strong_code_and_escapes():
    assert prose(r"**a** `b` \$\#1").parts[:3] == (Strong(prose("a")), " ", Code("b"))
    assert plain_text(prose(r"Theorem~1 costs \$2, \#1 and λ*")) == "Theorem 1 costs $2, #1 and λ*"


def test_zero_and_a_relation_are_shown():
    assert as_markdown([sp.S.Zero, Equation(t, sp.S.Zero), t > 0]) == "$0$\n\n$$t=0$$\n\n$t > 0$"


@pytest.mark.parametrize(
    ("latex", "kept"),
    [
        ("a + (b - c)^2 + f(x)", "a + {(b - c)^2} + f(x)"),
        (r"\|a - b\| \in [0, 1 + t)", r"{\|a - b\|} \in {[0, 1 + t)}"),
        (r"\bigl(a(1 - t) + b\bigr)", r"{\bigl(a(1 - t) + b\bigr)}"),
        ("(" + "a + " * 20 + "(b + c))", "(" + "a + " * 20 + "{(b + c)})"),
    ],
)
def test_tex_may_break_only_a_bracket_that_is_too_wide(latex, kept):
    assert keep_brackets_whole(latex, 200) == kept
