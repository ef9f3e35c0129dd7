import gzip
import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from carpa_theory.paper.reproduce import files, runner
from carpa_theory.paper.reproduce.catalog import Options, select
from carpa_theory.paper.reproduce.files import OUTPUT
from carpa_theory.paper.reproduce.processes import Finished
from carpa_theory.paper.reproduce.records import record
from carpa_theory.paper.tables import KNOWN_DIFFERENCES
from carpa_theory.reports import folder
from numerics.experiments import predicted_rates

RATES = "tab:subspaces-predicted"


@pytest.fixture
def no_computing(monkeypatch):
    monkeypatch.setattr(runner, "compute", lambda *_: pytest.fail("it began to compute"))


@pytest.fixture(scope="module")
def rates():
    return predicted_rates()


@pytest.fixture
def in_this_process(monkeypatch, rates):
    """Judge the table of rates here, where a test can change what is known."""

    def compute(experiments, options):
        yield Finished(RATES, record(select([RATES])[0], Options(0, False), rates), {})

    monkeypatch.setattr(runner, "compute", compute)


def contents(path):
    return {file.name: file.read_bytes() for file in path.iterdir()}


@pytest.mark.usefixtures("in_this_process")
def test_exit_status(carpa, tmp_path, monkeypatch):
    assert carpa("reproduce", RATES, "--out", tmp_path).status == 0
    assert carpa("reproduce", RATES, "--out", tmp_path, "--strict").status == 1
    monkeypatch.delitem(KNOWN_DIFFERENCES, (RATES, "CARPA-opt(γ)"))
    run = carpa("reproduce", RATES, "--out", tmp_path)
    assert (run.status, run.out.count("differs (new)")) == (1, 1)


@pytest.mark.usefixtures("in_this_process")
@pytest.mark.parametrize("format", ["text", "markdown", "latex"])
def test_every_format_marks_inferred_rows_and_ours(carpa, tmp_path, format):
    lines = carpa("reproduce", RATES, "--out", tmp_path, "--format", format).out.splitlines()
    for number, marks in {"0.8362": ["printed", "inferred"], "0.4903": ["our addition"] * 2}.items():
        found = [line for line in lines if number in line]
        assert all(mark in line for mark, line in zip(marks, found, strict=True))


@pytest.mark.usefixtures("no_computing")
@pytest.mark.parametrize("name", ["report.md", "results.json", "fig-cs-toy.png", ".carpa-reproduce"])
def test_a_users_file_with_one_of_our_names_is_refused(carpa, tmp_path, name):
    (tmp_path / name).write_text("mine")
    run = carpa("reproduce", "--out", tmp_path)
    assert (run.status, run.out, contents(tmp_path)) == (2, "", {name: b"mine"})
    assert name in run.err


@pytest.mark.usefixtures("no_computing")
@pytest.mark.parametrize("kind", ["edited", "link", "broken link", "directory"])
def test_a_file_of_ours_that_the_user_replaced_is_refused(carpa, tmp_path, kind):
    report = tmp_path / "report.md"
    OUTPUT.store(tmp_path, {report.name: b"ours"})
    report.rename(tmp_path / "kept.md")
    match kind:
        case "edited":
            report.write_text("ours, with a remark")
        case "directory":
            report.mkdir()
        case _:
            report.symlink_to("kept.md" if kind == "link" else "nowhere")
    run = carpa("reproduce", "--out", tmp_path)
    assert run.status == 2 and "report.md" in run.err


@pytest.mark.usefixtures("no_computing")
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--out", "file"], "must be a directory"),
        (["--out", "file/below"], "cannot write to"),
        (["tab:nothing", "--out", "new"], RATES),
        (["--seed", "-1", "--out", "new"], "--seed"),
        ([], "--out"),
    ],
)
def test_bad_input_is_refused_in_one_line(carpa, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("mine")
    run = carpa("reproduce", *arguments)
    assert (run.status, run.err.count("\n"), contents(tmp_path)) == (2, 1, {"file": b"mine"})
    assert cause in run.err


@pytest.mark.usefixtures("no_computing")
def test_results_of_another_format_are_kept(carpa, tmp_path):
    OUTPUT.store(tmp_path, {"results.json": b'{"format_version": 2}'})
    assert "format 2" in carpa("reproduce", "--out", tmp_path).err


def test_parts_of_a_table_or_figure_stand_for_the_whole():
    chosen = select(["fig:CS-2", "fig:cs-real", "tab:cs-p-gcarp"])
    assert [one.label for one in chosen] == ["tab:cs-real-iter", "fig:cs-real"]


@pytest.mark.parametrize(
    ("names", "label"),
    [
        (["Table 1"], RATES),
        (["table", "1"], RATES),
        (["tab_subspaces_predicted"], RATES),
        (["tab:subspaces_predicted", "Tab. 1"], RATES),
        (["Table 4"], "tab:cs-real-iter"),
        (["Figure 2"], "fig:subspaces-traj"),
        (["Fig.", "3(b)"], "fig:subspaces-curves"),
        (["fig-cs-toy"], "fig:cs-toy"),
    ],
)
def test_printed_names_and_other_spellings(names, label):
    assert [one.label for one in select(names)] == [label]


@pytest.mark.parametrize("name", ["Table 6", "Figure 2 (a)", "Figure 4c", "Table", "1", ""])
def test_a_name_that_the_paper_does_not_have_is_refused(name):
    with pytest.raises(ValueError, match="there are Table 1"):
        select([name])


def test_a_table_is_shown_before_the_next_is_computed(carpa, capsys, tmp_path, monkeypatch, rates):
    seen = []

    def compute(experiments, options):
        yield Finished(RATES, record(experiments[0], options, rates), {})
        seen.append(capsys.readouterr().out)

    monkeypatch.setattr(runner, "compute", compute)
    carpa("reproduce", "Table 1", "Table 2", "--out", tmp_path)
    assert seen[0].startswith("Table 1: ") and "0.5967" in seen[0]


@pytest.mark.usefixtures("in_this_process")
def test_results_stored_by_the_first_release_open_whole(carpa, tmp_path):
    content = gzip.decompress((Path(__file__).parent / "results-0.1.0.json.gz").read_bytes())
    OUTPUT.store(tmp_path, {"results.json": content})
    assert carpa("reproduce", RATES, "--out", tmp_path).status == 0
    before, after = json.loads(content), json.loads((tmp_path / "results.json").read_text())
    assert after["experiments"][RATES].pop("where") == "Table 1"
    for results in (before, after):
        del results["rule"], results["experiments"][RATES], results["additions"][RATES]
        results["tables"][RATES] = [cell["verdict"] for cell in results["tables"][RATES]]
    assert after == before and len(after["experiments"]) == 8

    report = (tmp_path / "report.md").read_text()
    assert len(re.findall(r"^## (Table|Figure) \d", report, flags=re.MULTILINE)) == 9
    sparse = report.split("## Table 5")[1].split("## ")[0]
    assert "| as stated |" not in sparse and "within-spread" not in sparse and "Run it again" in sparse


def test_a_file_that_appears_during_the_run_is_kept(tmp_path):
    OUTPUT.prepare(tmp_path, ["a", "b"])
    (tmp_path / "b").write_text("mine")
    with pytest.raises(ValueError, match="not written by"):
        OUTPUT.store(tmp_path, {"a": b"ours", "b": b"ours"})
    assert contents(tmp_path) == {"b": b"mine"}


@pytest.mark.parametrize(("fault", "left"), [(KeyboardInterrupt, b"new"), (OSError, b"old")])
def test_a_fault_between_two_files(tmp_path, monkeypatch, fault, left):
    """Ctrl-C waits for the second file. After a failure, both are still known as ours."""
    OUTPUT.store(tmp_path, {"a": b"old", "b": b"old"})
    write = folder.write_atomically

    def faulty(path, content):
        if path.name == "b" and fault is OSError:
            raise OSError
        if path.name == "b":
            signal.raise_signal(signal.SIGINT)
        write(path, content)

    monkeypatch.setattr(folder, "write_atomically", faulty)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # ignored in a background job
    with pytest.raises(fault):
        OUTPUT.store(tmp_path, {"a": b"new", "b": b"new"})
    signal.signal(signal.SIGINT, previous)
    assert (OUTPUT.read(tmp_path, "a"), OUTPUT.read(tmp_path, "b")) == (b"new", left)


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_leaves_the_finished_experiments_whole(tmp_path):
    arguments = [
        sys.executable,
        "-m",
        "carpa_theory",
        "reproduce",
        RATES,
        "tab:ball-line-iter",
        "--out",
        tmp_path,
    ]
    with subprocess.Popen(
        arguments,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        while running.poll() is None and not (tmp_path / "report.md").exists():
            time.sleep(0.02)
        running.send_signal(signal.SIGINT)
        message = running.communicate()[1]  # returns only when the workers, who share the pipe, have ended
    assert (running.returncode, message) == (130, f"Interrupted. Whole in {tmp_path}: {RATES}.\n")
    names = {"report.md", "results.json", *files.file_names(RATES)}
    assert set(contents(tmp_path)) == names | {".carpa-reproduce"}
    assert all(OUTPUT.read(tmp_path, name) for name in names)
    assert list(json.loads((tmp_path / "results.json").read_text())["tables"]) == [RATES]
