import json
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat, savemat
from scipy.optimize import linear_sum_assignment

import numerics as nm
from carpa_theory.cli import main

NAMES = ("gamma", "theta", "eta", "mu")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("vectors")
    for name in ("vectors.json", "vectors.mat"):
        assert main(["vectors", "--out", str(path / name)]) == 0
    return path


@pytest.fixture(scope="module")
def cases(folder):
    return json.loads((folder / "vectors.json").read_text())["cases"]


def differences(case, **changes):
    """The quantities in which our solver, with `changes` to its parameters, is outside the tolerance."""
    parameters = {name: case[name] for name in NAMES} | changes
    method = nm.GCarpa(**parameters)
    X, Y = (lambda z, P=P: z @ np.array(case[P]) for P in ("PX", "PY"))
    iterates = [case["z0"]]
    for _ in case["iterates"]:
        iterates.append(method.step(iterates[-1], X, Y))
    measured = np.linalg.eigvals(method.step(np.eye(case["dims"][0]), X, Y))
    distances = abs(measured[:, None] - case["eigenvalues_real"] - 1j * np.array(case["eigenvalues_imag"]))
    errors = {
        "iterates": abs(np.array(iterates[1:]) - case["iterates"]).max(),
        "eigenvalues": distances[linear_sum_assignment(distances)].max(),
        "rate": abs(nm.rate(case["angles"], dims=case["dims"], **parameters) - case["rate"]),
    }
    return [name for name, error in errors.items() if not error <= case["tolerance"][name]]


def test_our_solver_is_within_every_tolerance(cases):
    assert {case["name"]: differences(case) for case in cases} == {case["name"]: [] for case in cases}


def test_a_slightly_wrong_step_fails_every_case(cases):
    for case in cases:
        assert "iterates" in differences(case, mu=case["mu"] * (1 - 1e-8)), case["name"]


def test_swapped_parameters_fail_in_every_quantity(cases):
    case = cases[0]
    assert differences(case, theta=case["eta"], eta=case["theta"]) == ["iterates", "eigenvalues", "rate"]


def test_angles_and_fixed_space_belong_to_the_projectors(cases):
    for case in cases:
        n, p, q = case["dims"]
        U, V = (np.linalg.eigh(case[name])[1][:, n - rank :] for name, rank in (("PX", p), ("PY", q)))
        np.testing.assert_allclose(nm.principal_angles(U, V), case["angles"], atol=1e-13)
        np.testing.assert_allclose(U @ U.T, case["PX"], atol=1e-14)
        moduli = np.hypot(case["eigenvalues_real"], case["eigenvalues_imag"])
        assert case["eigenvalues_real"].count(1) == case["fixed_dim"]
        assert moduli[case["fixed_dim"]] == pytest.approx(case["rate"], abs=1e-15)


def test_the_edges_are_covered(cases):
    dims = [case["dims"] for case in cases]
    assert {np.sign(p - q) for _, p, q in dims} == {np.sign(p + q - n) for n, p, q in dims} == {-1, 0, 1}
    assert {0, np.pi / 2} <= {angle for case in cases for angle in case["angles"]}
    assert {0, 1} <= {case["gamma"] for case in cases}
    assert any(case["mu"] * (1 + case["gamma"]) == 2 for case in cases)


def test_only_critical_damping_has_the_wide_tolerance(cases):
    wide = {case["name"]: case for case in cases if case["tolerance"]["eigenvalues"] > 1e-12}
    assert set(wide) == {"best-rate", *(f"critical-damping-{end}" for end in ("plus", "minus", "relaxed"))}
    assert wide["critical-damping-minus"]["eigenvalues_real"] == [21 / 125] * 2
    assert wide["best-rate"]["rate"] == 1 / 4


def test_both_files_hold_the_same(folder, cases):
    stored = loadmat(folder / "vectors.mat", simplify_cells=True)
    assert (stored["format_name"], stored["format_version"]) == ("carpa-vectors", 1)
    np.testing.assert_equal(
        [{name: np.ravel(value).tolist() for name, value in case.items()} for case in stored["cases"]],
        [{name: np.ravel(value).tolist() for name, value in case.items()} for case in cases],
    )


@pytest.mark.skipif(not shutil.which("octave"), reason="Octave is not installed")
def test_the_documented_lines_run_in_octave(folder, cases):
    page = (Path(__file__).parents[2] / "docs" / "regression.md").read_text()
    from_mat = re.search(r"```matlab\n(.*?)```", page, re.DOTALL)[1]
    from_json = from_mat.partition("% or: ")[2]
    faulty = from_mat.replace("c.PY*u", "c.PY*z")
    command = ["octave", "--no-gui", "--norc", "--quiet", "--eval", from_mat + from_json + faulty]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.stdout == f"{len(cases)} cases agree\n" * 2
    assert "two-lines: step 1 differs" in done.stderr


@pytest.mark.parametrize("name", ["vectors.json", "vectors.mat"])
def test_our_own_file_is_replaced_by_the_same_bytes(carpa, folder, name):
    before, inode = (folder / name).read_bytes(), (folder / name).stat().st_ino
    assert carpa("vectors", "--out", folder / name).status == 0
    assert (folder / name).stat().st_ino != inode
    assert (folder / name).read_bytes() == before
    assert b"Created on" not in before


def test_seed_and_steps_are_used_and_a_link_stays_a_link(carpa, folder, cases, tmp_path):
    link = tmp_path / "link.json"
    link.symlink_to(shutil.copy(folder / "vectors.json", tmp_path))
    assert carpa("vectors", "--out", link, "--seed", 1, "--steps", 2).status == 0
    first = json.loads((tmp_path / "vectors.json").read_text())["cases"][0]
    assert link.is_symlink()
    assert len(first["iterates"]) == 2
    assert first["PX"] != cases[0]["PX"]
    assert not differences(first)


def test_no_other_file_is_overwritten(carpa, folder, tmp_path):
    ours, our_mat = json.loads((folder / "vectors.json").read_text()), (folder / "vectors.mat").read_bytes()
    savemat(tmp_path / "theirs.mat", {"results": np.eye(2)})
    contents = {
        "empty.json": b"",
        "list.json": json.dumps(list(ours)).encode(),
        "binary.json": b"\xff\x00\xfe",
        "annotated.json": json.dumps(ours | {"notes": "mine"}).encode(),
        "lookalike.json": json.dumps(ours | {"format_name": "mine"}).encode(),
        "theirs.mat": (tmp_path / "theirs.mat").read_bytes(),
        "appended.mat": our_mat + (tmp_path / "theirs.mat").read_bytes()[128:],
        "cut.mat": our_mat[:130],
    }
    for name, content in contents.items():
        (tmp_path / name).write_bytes(content)
        run = carpa("vectors", "--out", tmp_path / name)
        assert (run.status, (tmp_path / name).read_bytes()) == (2, content)
        assert "is not a file of carpa vectors" in run.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--out", "vectors.txt"], ".json or .mat"),
        (["--out", "folder.json"], "folder.json exists"),
        (["--out", "missing/vectors.json"], "missing"),
        (["--out", "vectors.json", "--steps", "0"], "--steps"),
        ([], "--out"),
    ],
)
def test_bad_input_is_one_line(carpa, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    Path("folder.json").mkdir()
    run = carpa("vectors", *arguments)
    assert (run.status, run.err.count("\n")) == (2, 1)
    assert cause in run.err
    assert [path.name for path in tmp_path.iterdir()] == ["folder.json"]
