"""The results as text for the terminal, Markdown, LaTeX and CSV."""

import csv
import io
import json
import textwrap
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from urllib.parse import quote

from carpa_theory.paper.reproduce import layout
from carpa_theory.paper.reproduce.records import Results
from carpa_theory.paper.tables import TABLES
from carpa_theory.reports.text import markdown_table, markdown_text, text_table
from carpa_theory.tex.writing.text import latex_text

RESULTS = "results.json"
REPORT = "report.md"

_CSV_COLUMNS = (
    *("row", "column", "basis", "paper", "ours", "verdict", "low", "high", "in_range", "tail"),
    *("runs", "standard_error", "capped", "distance", "setting", "parameters", "seed", "quick"),
)


def file_names(label: str) -> list[str]:
    """A table's CSV and LaTeX, or a figure's PDF and PNG."""
    suffixes = ("csv", "tex") if label in TABLES else ("pdf", "png")
    return [f"{label.replace(':', '-')}.{suffix}" for suffix in suffixes]


def summary(results: Results, out: Path) -> str:
    """For the terminal: the tables without their notes, and where the rest is."""
    parts = []
    for label in results["tables"]:
        lines = chain([layout.table_header(label)], *layout.table_blocks(results, label))
        parts.append(f"{_heading(results, label)}\n{layout.sampling(results, label)}\n\n{text_table(lines)}")
    if results["figures"]:
        parts.append("\n".join(_heading(results, label) for label in results["figures"]))
    if results["tables"]:
        parts += [textwrap.fill(text, 96) for text in (layout.KEY, layout.tally(results))]
    return "\n\n".join([*parts, f"The report, with our settings and assumptions: {out / REPORT}"])


def report(results: Results, link: Callable[[str], str | None]) -> str:
    """Markdown. `link` gives the path to write for a file's name, or None if that file is no longer whole."""
    parts = ["# Section 4 of the gCARPA paper, rerun"]
    if results["tables"]:
        parts += map(markdown_text, [layout.tally(results), results["rule"], layout.KEY])
    if results["figures"]:
        parts.append("In the figures, FPR is the fixed-point residual ‖z⁺ − z‖/max(1, ‖z‖).")
    for label in results["experiments"]:
        parts += _report_section(results, label, link)
    return "\n\n".join(parts) + "\n"


def latex(results: Results, out: Path) -> str:
    """A float for each table and figure."""
    tables = [latex_table(results, label) for label in results["tables"]]
    return "\n".join(tables + [_latex_figure(results, label, out) for label in results["figures"]])


def latex_table(results: Results, label: str) -> str:
    """A float that explains itself, as it may be pasted anywhere."""

    def rows(lines: list[layout.Line]) -> str:
        cells = ([latex_text(cell).replace("  ", r"\enspace ") for cell in line] for line in lines)
        return "".join(" & ".join(line) + " \\\\\n" for line in cells)

    body = "\\addlinespace[3pt]\n".join(map(rows, layout.table_blocks(results, label)))
    key, notes = latex_text(layout.KEY), latex_text(" ".join(layout.notes(results, label)))
    return (
        "% Needs \\usepackage{booktabs}.\n\\begin{table}[htbp]\n"
        f"{_latex_caption(results, label)}"
        "\\medskip\\scriptsize\\setlength{\\tabcolsep}{4pt}\n"
        "{\\centering\\begin{tabular}{@{}llrrrr@{}}\n"
        f"\\toprule\n{rows([layout.table_header(label)])}\\midrule\n{body}\\bottomrule\n"
        "\\end{tabular}\\par}\n\\medskip\n"
        f"\\raggedright {key}\\par\\smallskip\n{notes}\n\\end{{table}}\n"
    )


def csv_table(results: Results, label: str) -> str:
    """A line for each reading of each cell. Only the one that is judged has a verdict."""
    about, text = results["experiments"][label], io.StringIO()
    shared = {"seed": about["arguments"].get("seed"), "quick": about["quick"]}
    writer = csv.DictWriter(text, _CSV_COLUMNS, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for entry in layout.readings(results, label):
        parameters = entry["parameters"] and json.dumps(entry["parameters"])
        writer.writerow(entry | shared | {"paper": entry["printed"], "parameters": parameters})
    return text.getvalue()


def _heading(results: Results, label: str) -> str:
    return f"{label}: {results['experiments'][label]['title']}"


def _report_section(results: Results, label: str, link: Callable[[str], str | None]) -> Iterator[str]:
    yield f"## {markdown_text(_heading(results, label))}"
    paths = {name: link(name) for name in file_names(label)}
    links = [
        f"[{name}]({quote(path)})" if path else f"{name} (missing or changed)" for name, path in paths.items()
    ]
    yield f"{markdown_text(layout.sampling(results, label))} Files: {', '.join(links)}."
    if label in TABLES:
        yield markdown_table(layout.table_header(label), chain(*layout.table_blocks(results, label)))
    elif picture := paths[file_names(label)[1]]:
        yield f"![{markdown_text(results['experiments'][label]['title'])}]({quote(picture)})"
    yield "\n".join(f"- {markdown_text(note)}" for note in layout.notes(results, label))
    if label not in TABLES and (lines := layout.figure_table(results, label)):
        yield markdown_table(lines[0], lines[1:])


def _latex_caption(results: Results, label: str) -> str:
    text = f"{results['experiments'][label]['title']}. {layout.sampling(results, label)}"
    return f"\\caption{{{latex_text(text)}}}\\label{{{label}-rerun}}\n"


def _latex_figure(results: Results, label: str, out: Path) -> str:
    path = (out / file_names(label)[0]).as_posix()
    if set(path) & set('%#{}\\"\n') or "^^" in path:  # LaTeX cannot name it: leave it to \graphicspath
        path = file_names(label)[0]
    return (
        "% Needs \\usepackage{graphicx}.\n\\begin{figure}[htbp]\n\\centering\n"
        f"\\includegraphics[width=\\linewidth,height=0.8\\textheight,keepaspectratio]{{{path}}}\n"
        f"{_latex_caption(results, label)}\\end{{figure}}\n"
    )
