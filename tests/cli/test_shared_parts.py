import subprocess
import sys
from fractions import Fraction

import pytest

from carpa_theory.cli import COMMANDS
from carpa_theory.cli.values import parse_number
from carpa_theory.reports.files import write_atomically
from carpa_theory.reports.text import markdown_table
from carpa_theory.tex.writing.text import latex_prose, latex_text


def test_help_lists_every_command_and_loads_nothing_heavy():
    script = (
        "import sys; from carpa_theory.cli import main; main(['--help']);"
        "assert not {'numpy', 'sympy', 'matplotlib', 'z3'} & sys.modules.keys()"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert all(f"\n  {name} " in done.stdout for name in COMMANDS)


def test_an_unknown_command_is_one_line(carpa):
    run = carpa("verfy")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert "verify" in run.err


@pytest.mark.parametrize("text", ["0.7", "7/10", ".70", "7e-1", " +1.4 / 2 "])
def test_numbers_are_exact_as_typed(text):
    assert parse_number(text, "--gamma") == Fraction(7, 10)


@pytest.mark.parametrize("text", ["", "nan", "inf", "0,7", "1/0", "1e999999999", "__import__('os')"])
def test_what_is_no_number_is_refused_by_name(text):
    with pytest.raises(ValueError, match="--gamma"):
        parse_number(text, "--gamma")


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    write_atomically(tmp_path / "file", "γ")
    (tmp_path / "folder").mkdir()
    with pytest.raises(OSError, match="folder"):
        write_atomically(tmp_path / "folder", b"text")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "folder"]
    assert (tmp_path / "file").read_bytes() == "γ".encode()


def test_text_stays_text_in_markdown():
    assert markdown_table(["a|b"], [["<i>*x*\n_y_"]]) == "| a\\|b |\n| --- |\n| \\<i\\>\\*x\\* \\_y\\_ |"


def test_text_stays_text_in_latex(pdflatex):
    text = "".join(map(chr, range(1, 128))) + r" \input{secret} γ₊ ≤ x²⁰ Fält 漢"
    assert r"\input" not in latex_text(text)
    assert latex_prose("P_X") == r"P${}_{\text{X}}$"
    body = f"{latex_text(text)}\n\n{latex_prose(text)}"
    pdflatex(
        rf"\documentclass{{article}}\usepackage{{amsmath,amssymb}}\begin{{document}}{body}\end{{document}}"
    )


def test_a_fault_of_ours_is_not_called_bad_input(carpa, monkeypatch):
    monkeypatch.setattr("numerics.spectral.rate_report", lambda *_, **__: int("not a number"))
    run = carpa("rate", "--angles", "10deg", "--gamma", "0.5")
    assert run.status == 3
    assert "Traceback" in run.err
    assert "not in your input" in run.err
