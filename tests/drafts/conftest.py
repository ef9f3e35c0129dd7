import json
from pathlib import Path
from typing import NamedTuple

import pytest


class Checked(NamedTuple):
    status: int
    findings: list
    error: str

    @property
    def verdicts(self):
        return [finding["verdict"] for finding in self.findings]

    def labelled(self, verdict):
        return {finding["label"] for finding in self.findings if finding["verdict"] == verdict}


@pytest.fixture(scope="session")
def draft():
    return Path(__file__).parents[2] / "docs" / "examples" / "draft.tex"


@pytest.fixture
def check(carpa, tmp_path):
    """Run `carpa check` on text or bytes, saved in `tmp_path`."""

    def run(source, *options, name="main.tex"):
        path = tmp_path / name
        path.write_bytes(source.encode() if isinstance(source, str) else source)
        status, out, error = carpa("check", path, "--format", "json", *options)
        return Checked(status, json.loads(out)["findings"] if out else [], error)

    return run


@pytest.fixture
def equation(check):
    """Check one numbered equation, after the definitions of a and κ and whatever is `before` it."""

    def run(body, *options, before="", after=""):
        letters = r"Let $a:=1-2\theta$ and $\kappa:=\gamma+(1-\gamma)\eta$."
        return check(f"{letters} {before}\n\\begin{{equation}}{body}\\end{{equation}}\n{after}", *options)

    return run
