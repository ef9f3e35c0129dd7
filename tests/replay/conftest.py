"""The export, put to Coq and to cvc5. `make replay` runs these tests, and `make test` leaves them out."""

import json
import os
import shutil
import subprocess
import sys

import pytest


def run(*command, cwd=None, **environment):
    arguments = [str(each) for each in command]
    return subprocess.run(
        arguments, cwd=cwd, env=os.environ | environment, capture_output=True, text=True, timeout=1800
    )


class Coq:
    def __init__(self):
        assert shutil.which("coqc"), "the replay needs Coq: apt-get install coq"

    def make(self, folder):
        """Check a whole export, as the manual tells a reader to. Returns what Coq printed."""
        assert run("coq_makefile", "-f", "_CoqProject", "-o", "Makefile", cwd=folder).returncode == 0
        done = run("make", f"-j{os.cpu_count()}", cwd=folder, MAKEFLAGS="")
        assert done.returncode == 0, done.stderr[-3000:]
        return done.stdout

    def compile(self, folder, name):
        return run("coqc", "-Q", ".", "Carpa", name, cwd=folder)


@pytest.fixture(scope="session")
def coq():
    return Coq()


@pytest.fixture(scope="session")
def exports(tmp_path_factory):
    """The whole ledger twice, from two processes that order their sets differently."""
    folders = [tmp_path_factory.mktemp("export") for _ in range(2)]
    command = [sys.executable, "-m", "carpa_theory", "verify", "--export"]
    running = [
        subprocess.Popen(
            [*command, folder], env=os.environ | {"PYTHONHASHSEED": str(seed)}, stdout=subprocess.DEVNULL
        )
        for seed, folder in enumerate(folders, 1)
    ]
    assert [each.wait() for each in running] == [0, 0]
    return folders


@pytest.fixture(scope="session")
def claims(exports):
    return json.loads((exports[0] / "manifest.json").read_text())["claims"]


@pytest.fixture(scope="session")
def checked(exports, coq, tmp_path_factory):
    """A copy of the export that Coq has accepted, and what Coq printed."""
    folder = shutil.copytree(exports[0], tmp_path_factory.mktemp("checked") / "proofs")
    return folder, coq.make(folder)
