import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import carpa_theory as ct
from carpa_theory.installation import what_hides_numerics


def python(folder, *arguments):
    return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)


@pytest.fixture(params=["numerics.py", "numerics/__init__.py"])
def hiding(request, tmp_path):
    file = tmp_path / request.param
    file.parent.mkdir(exist_ok=True)
    file.write_text("raise SystemExit('the user\\'s own module was run')")
    return tmp_path


def test_the_version_is_that_of_the_package(carpa):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert ct.__version__ == project["version"] == carpa("--version").out.strip()


def test_the_command_names_what_hides_our_package(hiding):
    done = python(hiding, "-m", "carpa_theory", "rate", "--angles", "10deg", "--gamma", "0.5")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert str(hiding / "numerics") in done.stderr and "hides" in done.stderr


@pytest.mark.parametrize("use", ["ct.verify", "import carpa_theory.testing"])
def test_python_warns_at_import_and_raises_where_the_package_is_needed(hiding, use):
    lines = python(hiding, "-c", f"import carpa_theory as ct; {use}").stderr.splitlines()
    assert "UserWarning" in lines[0] and "HiddenPackageError" in lines[-1]
    assert all(str(hiding / "numerics") in line and "hides" in line for line in (lines[0], lines[-1]))


def test_a_folder_of_data_hides_nothing(tmp_path, monkeypatch):
    (tmp_path / "numerics").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "numerics", raising=False)
    assert what_hides_numerics() is None
