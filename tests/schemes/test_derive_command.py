import json

import pytest
import sympy as sp
from carpa_theory.schemes.rows import summary_rows

import carpa_theory as ct
from carpa_theory.algebra.symbols import ANGLE_IN_T, t
from carpa_theory.tex.writing.display import document

RAAR = "beta*(I + RY*RX)/2 + (1-beta)*PX"


def test_text(carpa):
    status, out, err = carpa("derive", RAAR)
    assert (status, err) == (0, "")
    for line in (
        "T = (β/2)·(I + R_Y·R_X) + (1 − β)·P_X",
        "M = [[1 − β·t, −β·c·s], [β·c·s, β·c²]]",
        "det M = β·c²",
        "β = 1/(1 + 2·c·s)",
        "λ = c/(c + s)",
        "to 50 digits",
    ):
        assert line in out


@pytest.mark.parametrize("scheme", ["dr", "grap"])
def test_the_rows_that_are_put_together_from_parts_are_right(scheme):
    derived = ct.derive(scheme, digits=15)
    rows = {row.label: row for row in summary_rows(derived)}
    centre, offset = rows["Eigenvalues"].right, rows["Eigenvalues"].offset
    point = dict.fromkeys(derived.rule.parameters, sp.Rational(3, 7)) | {t: sp.Rational(9, 25)}
    for difference in (
        rows["Vertex form"].right - derived.discriminant,
        2 * centre - derived.trace,
        centre**2 - offset**2 - derived.det,
    ):
        assert difference.xreplace(ANGLE_IN_T).xreplace(point).expand() == 0


@pytest.mark.parametrize("names", [("gamma", "lambda"), ("beta", "E"), ("S", "abs")])
def test_json_reads_back_whatever_the_parameters_are_called(carpa, names):
    scheme = "{}*PX + {}*PY*PX".format(*names)
    data = json.loads(carpa("derive", scheme, "--critical", names[0], "--digits", 15, "--format", "json").out)
    derived = ct.derive(scheme, critical=names[0], digits=15)
    assert data["parameters"] == sorted(names)
    assert data["cross_check"]["agrees"] is True
    for known in ({}, {name: sp.Symbol(name) for name in names}):
        for key in ("block", "trace", "det", "discriminant"):
            assert sp.sympify(data[key], locals=known).expand() == getattr(derived, key).expand()
        assert sp.sympify(data["critical_damping"]["values"], locals=known) == [*derived.critical.values]


def test_the_rate_in_json_is_the_spectral_radius(carpa):
    rate = sp.sympify(json.loads(carpa("derive", "raar", "--format", "json").out)["rate"])
    at = {t: sp.Rational(9, 25), sp.Symbol("beta"): sp.Rational(25, 49)}
    assert rate.subs(at) == sp.Rational(4, 7)
    assert rate.subs({**at, sp.Symbol("beta"): 1}) == sp.Rational(4, 5)  # a complex pair


def test_latex_compiles_and_fits_the_page(carpa, pdflatex):
    out = carpa("derive", "(step_size*PY + 0.123456789*I)*RX + RY/7", "--format", "latex").out
    assert "m_{11}=" in out
    assert "^{1/2}" in out
    assert "Overfull" not in pdflatex(out)


def test_a_notebook_gets_mathematics(pdflatex):
    shown = ct.derive("dr")._repr_latex_()
    assert r"\det M=c^2" in shown
    pdflatex(document(shown))


def test_a_discriminant_that_is_always_zero(carpa):
    assert "at every value of a" in carpa("derive", "a*I").out


def test_markdown(carpa):
    assert r"- Determinant: $\det M=c^2$" in carpa("derive", "dr", "--format", "markdown").out


def test_with_several_parameters_the_user_chooses(carpa):
    _, out, err = carpa("derive", "a*PX + b*PY*PX")
    assert "Critical" not in out
    assert "--critical and one of a, b" in err
    assert "a = −c²/2" in carpa("derive", "a*PX + b*PY*PX", "--at", "b=0.5").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["PX", "+", "PY"], "in quotes"),
        (["rar"], "did you mean raar"),
        (["raar", "--critical", "bta"], "did you mean beta"),
        (["dr", "--critical", "mu"], "no free parameter"),
        (["raar", "--critical", "beta", "--at", "beta=1"], "cannot both"),
        (["raar", "--at", "t=1"], "no parameter is named 't'"),
        (["PX/a", "--at", "a=0"], "divides by zero"),
        (["dr", "--digits", "3"], "digits must lie between"),
    ],
)
def test_bad_input_gets_one_line(carpa, arguments, message):
    status, out, err = carpa("derive", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
