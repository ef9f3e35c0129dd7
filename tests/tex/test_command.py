import json
import re

import pytest

import carpa_theory as ct


def document(fragment):
    """A plain article with no more than the fragment says that it needs."""
    assert fragment.startswith(r"% This is a fragment, not a whole document. It needs \usepackage{amsmath}.")
    return "\n".join(
        [r"\documentclass{article}\usepackage{amsmath}\begin{document}", fragment, r"\end{document}"]
    )


def test_formulas_go_to_stdout_and_their_letters_to_stderr(carpa):
    status, out, err = carpa("latex", "det_affine", "tau")
    assert (status, out.splitlines()) == (0, [ct.latex("det_affine"), ct.latex("tau")])
    assert r"where \kappa=\gamma+\eta(1-\gamma)" in err
    assert r"where b=1-\theta-\eta+2\theta\eta" in err
    assert "det_affine is for μ = 1" in err


def test_json_defines_an_abbreviation_within_an_abbreviation(carpa):
    (record,) = json.loads(carpa("latex", "lambda_star_plus", "--format", "json").out)["formulas"]
    assert record["latex"] == ct.latex("lambda_star_plus")
    assert record["assumes"] == {"mu": "1"}
    defined = [definition.partition("=")[0] for definition in record["where"]]
    assert defined == ["w_+(t)", r"\gamma_+(t)", r"\kappa^\star_+(t)", r"\psi_+(t)", "t"]


def test_format_latex_says_that_it_is_a_fragment(carpa):
    lines = carpa("latex", "tau", "--format", "latex").out.splitlines()
    assert "fragment" in lines[0] and [line for line in lines if line[0] != "%"] == [ct.latex("tau")]


def test_a_hyphen_stands_for_an_underscore(carpa):
    assert carpa("latex", "gamma-plus") == carpa("latex", "gamma_plus")
    assert ct.latex("psi-minus") == ct.latex("psi_minus")


def test_markdown(carpa):
    assert carpa("latex", "w_max", "--format", "markdown").out == "$$w_{\\max}=2\\theta$$\n"


@pytest.mark.parametrize(
    "at", [["--at", "theta=1", "--at", "eta=1"], ["--at", "theta=1.0", "eta=2/2"], ["--at", "θ=1, η=1"]]
)
def test_ways_to_give_values(carpa, at):
    assert carpa("latex", "gamma_plus", *at).out == "2\\sqrt{t(1-t)}\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give --all, --macros, or some of these names: kappa"),
        ("gama_plus", "did you mean gamma_plus"),
        ("a", "no formula is named 'a'"),
        ("det --all", "--all takes no names"),
        ("--macros --standalone", "does not go with"),
        ("--macros --format json", "write LaTeX"),
        ("det --at theta", "NAME=VALUE"),
        ("det --at theta=x", "theta must be a number"),
        ("det --at thetta=1", "did you mean theta"),
        ("det --at theta=1 theta=0.5", "twice"),
        ("det --at theta=1 θ=0.5", "twice"),
        ("det --at theta=0", "θ ∈ (0, 1]"),
        ("det --at t=1.5", "t ∈ [0, 1]"),
        ("det --at mu=2.1", "out of range"),
        ("det --at mu=1.5 gamma=0.5", "out of range"),
        ("gamma_plus --at theta=0.4", "not real"),
        ("gamma_plus --at theta=1 eta=1/2 t=1/2", "division by zero"),
        ("det_affine --at mu=0.5", "holds only for μ = 1"),
        ("dr_block --at gamma=0.5", "holds only for"),
    ],
)
def test_bad_input_gets_one_line(carpa, arguments, message):
    status, out, err = carpa("latex", *arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_all_compiles_fits_the_page_and_defines_letters_before_their_use(carpa, pdflatex):
    out = carpa("latex", "--all").out
    labels = re.findall(r"\\label\{eq:carpa:(\w+)\}", out)
    assert sorted(labels) == sorted([*ct.formula_names(), "a", "b"])
    for letter, user in [("a", "block"), ("b", "det"), ("tau", "vertex_form"), ("w_plus", "gamma_plus")]:
        assert labels.index(letter) < labels.index(user)
    assert "Overfull" not in pdflatex(document(out))


def test_long_numbers_do_not_run_off_the_page(carpa, pdflatex):
    names = ["block", "det_affine", "gamma_minus"]
    out = carpa("latex", *names, "--standalone", "--at", "theta=0.73456789", "eta=0.6123457").out
    assert r"\parbox" in out
    assert "Overfull" not in pdflatex(out)


def test_all_leaves_out_what_does_not_hold_at_the_values(carpa):
    status, out, err = carpa("latex", "--all", "--at", "gamma=0,theta=1/4,eta=1,mu=1/2,t=1/2")
    assert status == 0
    for name in ("det_affine", "w_plus", "dr_block"):
        assert f"Left out: {name} " in err
        assert f"eq:carpa:{name}" not in out
    assert "eq:carpa:eigenvalue_plus" in out


def test_macros_work_in_text_and_in_displays(carpa, pdflatex):
    out = carpa("latex", "--macros").out
    macros = re.findall(r"\\newcommand\{(\\\w+)\}", out)
    assert len(set(macros)) == len(ct.formula_names()) + 2
    uses = "\n".join(rf"\[{macro}\]" for macro in macros)
    assert "Overfull" not in pdflatex(document(rf"{out} Here \carpaTau. {uses}"))


def test_named_macros_bring_their_abbreviations(carpa):
    out = carpa("latex", "tau", "--macros").out
    assert re.findall(r"\\newcommand\{\\(\w+)\}", out) == ["carpaKappa", "carpaB", "carpaTau"]
    assert r"% $\tau$, where $\kappa=" in out
