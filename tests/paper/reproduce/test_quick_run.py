"""One quick run of everything, and what it leaves behind."""

import csv
import json
import re
import shutil
import subprocess
import sys

import pytest

from carpa_theory.cli.reproduce import command
from carpa_theory.paper.reproduce import documents, files
from carpa_theory.paper.reproduce.catalog import LABELS
from carpa_theory.paper.tables import KNOWN_DIFFERENCES, PRINTED_NAMES, TABLES
from carpa_theory.reports import as_latex, as_text


@pytest.fixture(scope="module")
def quick(tmp_path_factory):
    out = tmp_path_factory.mktemp("quick")
    arguments = [sys.executable, "-m", "carpa_theory", "reproduce", "--quick", "--out", out]
    done = subprocess.run(arguments, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    done.out, done.results = out, json.loads((out / "results.json").read_text())
    return done


def cells(quick, label, method):
    return [cell for cell in quick.results["tables"][label] if cell["method"] == method]


def test_it_says_that_it_is_quick_and_nothing_else_on_stderr(quick):
    assert re.fullmatch(r"Quick run: .*\n", quick.stderr)
    for text in (quick.stdout, *((quick.out / n).read_text() for n in ("report.md", "tab-cs-real-iter.tex"))):
        assert "Quick run: only 2 instances, seed 0" in text


def test_every_label_has_its_files_in_the_report_and_is_in_the_help(quick):
    names = {name for label in LABELS for name in files.file_names(label)}
    assert {path.name for path in quick.out.glob("[!.]*")} == names | {"report.md", "results.json"}
    assert set(re.findall(r"\]\((.*?)\)", (quick.out / "report.md").read_text())) == names
    assert re.findall(r"(\w+ \d) +(\w+:[\w-]+)", command.__doc__) == [(PRINTED_NAMES[x], x) for x in LABELS]
    for pdf in quick.out.glob("*.pdf"):
        assert pdf.read_bytes().startswith(b"%PDF") and b"/Type3" not in pdf.read_bytes()


def test_there_is_one_entry_for_each_printed_cell(quick):
    tables = quick.results["tables"]
    assert [len(table) for table in tables.values()] == [20, 16, 32, 32]
    ball = {(cell["row"], cell["column"]): cell["paper"] for cell in tables["tab:ball-line-iter"]}
    assert (len(ball), ball["1e-6", "ns-CARPA"], ball["1e-10", "MAP"]) == (32, 231, None)


def test_only_a_stated_method_gets_a_verdict_for_or_against_the_paper(quick):
    ball, sparse = (quick.results["tables"][label] for label in ("tab:ball-line-iter", "tab:cs-real-iter"))
    assert {cell["method"] for cell in ball if cell["verdict"] != "underspecified"} == {"DR", "MAP"}
    assert {(cell["basis"], cell["verdict"]) for cell in sparse} == {("inferred", "underspecified")}
    toy, real = ({one["basis"] for one in quick.results["figures"][x]} for x in ("fig:cs-toy", "fig:cs-real"))
    assert "stated" in toy and real == {"inferred", "ours"}
    assert not any(cell["in_range"] for cell in cells(quick, "tab:ball-line-iter", "ns-gCARPA"))
    assert all(cell["in_range"] for cell in cells(quick, "tab:ball-line-iter", "ns-DR"))


@pytest.mark.parametrize(
    ("method", "stated"),
    [
        ("CARPA-opt(γ)", [0.90558, 0.79884, 0.68301, 0.64279]),
        ("gCARPA-opt(γ)", [0.99111, 0.96430, 0.91885, 0.85159]),
        ("gCARPA-grid best", [0.91845, 0.82395, 0.68301, 0.59559]),
    ],
)
def test_predicted_rates_as_stated_and_as_inferred(quick, method, stated):
    found = cells(quick, "tab:subspaces-predicted", method)
    assert [cell["ours"] for cell in found] == pytest.approx(stated, abs=6e-6)
    assert all(f"{cell['inferred']['ours']:.4f}" == cell["printed"] for cell in found)


def test_the_known_differences_still_differ(quick):
    by_chance = {("tab:subspaces-iter", "gCARPA-opt(γ)", case) for case in ("10°", "20°")}
    known = {(*key, case) for key, cases in KNOWN_DIFFERENCES.items() for case in cases}
    differing = {
        (label, cell["method"], cell["case"])
        for label, table in quick.results["tables"].items()
        for cell in table
        if cell["verdict"] == "differs"
    }
    assert differing - by_chance == known - by_chance


def test_a_cell_at_the_edge_of_its_range_is_marked(quick):
    central, edge = (cells(quick, "tab:subspaces-iter", method)[1] for method in ("DR", "gCARPA-opt(γ)"))
    assert central["tail"] > 0.05 > edge["tail"] > 0
    assert f"* {edge['ours']:g} " in quick.stdout and f"* {central['ours']:g} " not in quick.stdout


def test_fitted_rates_agree_with_the_predicted(quick):
    curves = [
        one for one in quick.results["figures"]["fig:subspaces-curves"] if one["method"] != "self-tuning"
    ]
    assert len(curves) == 32
    assert max(abs(one["fitted"] - one["predicted"]) for one in curves) < 1e-6


def test_every_sparse_run_finds_the_solution(quick):
    assert max(cell["distance"] for cell in quick.results["tables"]["tab:cs-real-iter"]) < 1e-7
    assert {curve["support"] for curve in quick.results["figures"]["fig:cs-toy"]} == {50}


@pytest.mark.parametrize("label", TABLES)
def test_csv_marks_what_is_not_the_papers(quick, label):
    with (quick.out / files.file_names(label)[0]).open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    judged = [
        (row["row"], row["column"], float(row["ours"]), row["verdict"]) for row in rows if row["verdict"]
    ]
    assert judged == [
        (c["row"], c["column"], c["ours"], c["verdict"]) for c in quick.results["tables"][label]
    ]
    unjudged = {(row["basis"], bool(row["paper"])) for row in rows if not row["verdict"]}
    assert unjudged - {("inferred", True)} == {("ours", False)}


def test_latex_fits_a_plain_page(quick, pdflatex):
    body = as_latex(documents.floats(quick.results, quick.out), fragment=True)
    assert body.splitlines()[0].endswith(r"It needs \usepackage{booktabs,graphicx}.")
    for label in TABLES:
        notice, table = (quick.out / files.file_names(label)[1]).read_text().split("\n", 1)
        assert "fragment" in notice and table in body
    log = pdflatex(
        rf"\documentclass{{article}}\usepackage{{booktabs,graphicx}}\begin{{document}}{body}\end{{document}}"
    )
    assert "Overfull" not in log and "too large" not in log


def test_the_whole_report_compiles(quick, pdflatex):
    log = pdflatex(as_latex(documents.report(quick.results, lambda name: (quick.out / name).as_posix())))
    assert "Overfull" not in log


@pytest.mark.parametrize("width", [40, 60, 80])
@pytest.mark.parametrize("label", TABLES)
def test_tables_fit_the_terminal_with_every_word_whole(quick, label, width):
    table = documents.brief(quick.results, label, quick.out)
    narrow = as_text(table, width)
    assert max(map(len, narrow.splitlines())) <= width
    assert set(narrow.split()) == set(as_text(table, 200).split())


def test_one_label_again_changes_no_byte(quick, carpa, tmp_path):
    out = shutil.copytree(quick.out, tmp_path / "again")
    assert carpa("reproduce", "tab:subspaces-iter", "--quick", "--out", out).status == 0
    assert {p.name: p.read_bytes() for p in out.iterdir()} == {
        p.name: p.read_bytes() for p in quick.out.iterdir()
    }


def test_a_run_of_one_label_keeps_the_others_and_the_users_changes(quick, carpa, tmp_path):
    out = shutil.copytree(quick.out, tmp_path / "changed")
    mine = [out / "notes.txt", out / "fig-cs-toy.png"]
    for path in mine:
        path.write_text("mine")
    run = carpa("reproduce", "tab:subspaces-predicted", "--out", out, "--format", "json")
    assert list(json.loads(run.out)["tables"]) == ["tab:subspaces-predicted"]
    assert json.loads((out / "results.json").read_text()) == quick.results
    assert [path.read_text() for path in mine] == ["mine", "mine"]
    report = (out / "report.md").read_text()
    assert "fig-cs-toy.png (missing or changed)" in report and "](fig-cs-toy.png)" not in report
