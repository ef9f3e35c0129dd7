"""The files of a run: their names, and a table as CSV."""

import csv
import io
import json

from carpa_theory.paper.reproduce import layout
from carpa_theory.paper.reproduce.records import Results
from carpa_theory.paper.tables import TABLES
from carpa_theory.reports.folder import Output

OUTPUT = Output(".carpa-reproduce", "carpa reproduce", "--out")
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
