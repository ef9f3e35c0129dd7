import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

# The suite runs one process a core, and its matrices are too small to gain from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["COLUMNS"] = "80"  # the width at which the manual shows its examples

import pytest
from hypothesis import HealthCheck, settings

from carpa_theory.cli import main

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("long", settings.get_profile("quick"), derandomize=False, max_examples=1000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def carpa(capsys):
    """Run the command line in this process: `carpa("verify", "--only", "det")`."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def paper_source():
    """The path of the paper's LaTeX source, which is not part of the project."""
    path = Path(__file__).parents[2] / "shared" / "paper" / "gcarpa.tex"
    if not path.exists():
        pytest.skip("the paper's source is not beside the checkout")
    return path


@pytest.fixture
def pdflatex(tmp_path):
    """Compile a whole document in `tmp_path` and return the log."""
    if not shutil.which("pdflatex"):
        assert not os.environ.get("CI"), "CI must compile the LaTeX"
        pytest.skip("pdflatex is not installed")

    def compile_document(source):
        (tmp_path / "document.tex").write_text(source)
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "document.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout[-2000:]
        return done.stdout

    return compile_document
