import re

import pytest

from carpa_theory.paper.table_rule import exact, in_range, of_runs, verdict
from carpa_theory.paper.tables import DASH, KNOWN_DIFFERENCES, PANELS, PRINTED_NAMES, TABLES

SINGLE_RUNS = of_runs([50, 52, 57], 0, averaged_over=1)


@pytest.mark.parametrize(
    ("printed", "ours", "expected"),
    [
        ("0.9330", exact(0.93304), "reproduced"),
        ("0.9330", exact(0.93306), "differs"),
        ("0.9330", exact(0.93294), "differs"),
        ("0.9330", exact(float("nan")), "differs"),
        ("52", SINGLE_RUNS, "within-spread"),  # equal by chance is not reproduced
        ("50", SINGLE_RUNS, "within-spread"),
        ("57", SINGLE_RUNS, "within-spread"),
        ("49", SINGLE_RUNS, "differs"),
        ("58", SINGLE_RUNS, "differs"),
        (DASH, of_runs([9, 10], 0.5, 10_000), "within-spread"),
        (DASH, of_runs([9, 9], 0, 10_000), "differs"),
    ],
)
def test_verdict_on_what_the_paper_states(printed, ours, expected):
    assert verdict(printed, ours, stated=True) == expected


@pytest.mark.parametrize("printed", ["52", "99"])
@pytest.mark.parametrize("ours", [exact(52), SINGLE_RUNS])
def test_a_guessed_method_neither_confirms_nor_accuses(printed, ours):
    assert verdict(printed, ours, stated=False) == "underspecified"


def test_a_mean_is_judged_by_the_error_of_both_means_and_not_by_single_runs():
    ours = of_runs([0, 200] * 5000, 0, averaged_over=10_000)
    assert (ours.value, ours.standard_error) == pytest.approx((100, 1), rel=1e-3)
    assert [n for n in range(200) if in_range(str(n), ours)] == list(range(96, 105))  # 3√2 + ½ = 4.7


def test_a_sample_without_spread_allows_for_one_odd_run():
    assert of_runs([6300] * 500, 0, averaged_over=10_000).standard_error == 6300 / 500


def test_known_differences_are_printed_cells():
    for (label, method), cases in KNOWN_DIFFERENCES.items():
        assert set(cases) <= set(dict(TABLES[label].cells(method)))


@pytest.mark.parametrize("label", TABLES)
def test_cells_are_those_of_the_papers_source(label, paper_source):
    body = paper_source.read_text().split(rf"\label{{{label}}}")[1].split(r"\end{tabular}")[0]
    body = re.sub(r"\\texttt\{(\d+)\}", r"\1", body).replace("--", DASH)
    header, *rows = ([cell.strip() for cell in line.split("&")] for line in body.split("\\\\")[:-1])

    def plain(heading):
        heading = re.sub(r"\\hline|\s*\$|\\carpa?", lambda m: "CARPA" * ("carp" in m[0]), heading)
        for tex, text in {r"\gcarp": "gCARPA", r"\gamma": "γ", r"^\circ": "°", "10^{": "1e", "}": ""}.items():
            heading = heading.replace(tex, text)
        return heading.strip()

    source = {
        (plain(row[0]), plain(top)): cell
        for row in rows
        for top, cell in zip(header[1:], row[1:], strict=True)
    }
    table = TABLES[label]
    assert source == {table.place(m, case): cell for m in table.lines for case, cell in table.cells(m)}


def test_tables_and_figures_have_the_numbers_of_the_papers_source(paper_source):
    """Each caption of a float takes the next number, and each panel a letter under the caption to come."""
    source = re.sub(r"(?<!\\)%.*", "", paper_source.read_text())
    assert not re.search(r"\\(numberwithin|counterwithin|setcounter|the)\{?(figure|table)", source)
    counts, names, panels = {"figure": 0, "table": 0}, {}, {}
    for kind, body in re.findall(r"\\begin\{(figure|table)\*?\}(.*?)\\end\{\1\*?\}", source, flags=re.DOTALL):
        body = re.sub(r"\\begin\{subfigure\}(.*?)\\caption", r"\\subfloat\1", body, flags=re.DOTALL)
        for command, label in re.findall(r"\\(caption|subfloat|label)\b(?:\{([^}]*)\})?", body):
            if command == "caption":
                counts[kind] += 1
                current = f"{kind.title()} {counts[kind]}"
            elif command == "subfloat":
                whole = f"Figure {counts[kind] + 1}"
                panels[whole] = "abcdefgh"[: len(panels.get(whole, "")) + 1]
                current = f"{whole} ({panels[whole][-1]})"
            else:
                names[label] = current
    assert (names, panels) == (PRINTED_NAMES, PANELS)
