import re
import subprocess
import sys
from fractions import Fraction

import pytest

from carpa_theory.cli import COMMANDS
from carpa_theory.cli.values import parse_number
from carpa_theory.reports.files import write_atomically


def test_help_lists_every_command_and_loads_nothing_heavy():
    script = (
        "import sys; from carpa_theory.cli import main; main(['--help']);"
        "assert not {'numpy', 'sympy', 'matplotlib', 'z3'} & sys.modules.keys()"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert all(f"\n  {name} " in done.stdout for name in COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_help_fits_80_columns_and_names_no_python_type(carpa, monkeypatch, name):
    monkeypatch.setenv("COLUMNS", "80")
    text = carpa(name, "--help").out
    assert max(map(len, text.splitlines())) <= 80
    assert not re.search(r"<(list|int|str|float|path)|\[\]|x[<>]=", text)


def test_an_option_may_have_an_underscore_for_its_hyphen(carpa):
    assert carpa("rate", "--basis_x", "none.csv") == carpa("rate", "--basis-x", "none.csv")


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


def test_a_fault_of_ours_is_not_called_bad_input(carpa, monkeypatch):
    monkeypatch.setattr("numerics.spectral.rate_report", lambda *_, **__: int("not a number"))
    run = carpa("rate", "--angles", "10deg", "--gamma", "0.5")
    assert run.status == 3
    assert "Traceback" in run.err
    assert "not in your input" in run.err
