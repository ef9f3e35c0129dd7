"""The results as grids and sentences of plain text, which the terminal, Markdown and LaTeX all show."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from carpa_theory.paper.reproduce.records import Entry, Results, differences
from carpa_theory.paper.table_rule import Verdict
from carpa_theory.paper.tables import TABLES

Line = list[str]

BASIS = {"stated": "as stated", "assumed": "assumed", "inferred": "inferred", "ours": "our addition"}
KEY = (
    "Key. Printed: the paper's number; all others are from our runs. As stated: by the paper's method. "
    "Assumed: the paper omits a rule or parameter, and we guessed. Inferred: by a setting that we chose "
    "because it comes near the printed numbers, so a match is not a reproduction. Our addition: not in the "
    "paper. ≠: the printed number lies outside our range. *: inside, but under 5% of runs lie so far out."
)


def table_header(label: str) -> Line:
    return ["method", "", *TABLES[label].cases]


def table_blocks(results: Results, label: str) -> list[list[Line]]:
    """The lines of each method. Methods go down and cases across, whichever way the paper has them."""
    entries = results["tables"][label] + results["additions"][label]
    blocks = []
    for method in dict.fromkeys(entry["method"] for entry in entries):
        lines = _method_lines([entry for entry in entries if entry["method"] == method])
        blocks.append([["" if i else method, *line] for i, line in enumerate(lines)])
    return blocks


def figure_table(results: Results, label: str) -> list[Line]:
    """A header, and a line for each curve of a figure that has only a few."""
    curves = results["figures"][label]
    columns = [
        key for key in ("steps", "support", "predicted", "fitted", "slope", "spirals") if key in curves[0]
    ]
    if columns == ["predicted"]:  # the points of a sweep
        return []
    lines = [
        [one["case"], one["method"], BASIS[one["basis"]], *(_shown(one[key]) for key in columns)]
        for one in curves
    ]
    return [["case", "method", "basis", *columns], *lines]


def sampling(results: Results, label: str) -> str:
    """How much was run, from which seed, and what the numbers are."""
    about = results["experiments"][label]
    parts = [
        f"{name} {value}" if name == "seed" else f"{value} {name}"
        for name, value in about["arguments"].items()
    ]
    sentence = ", ".join(parts).capitalize() or "Nothing is random"
    if "instances" in about["arguments"]:
        sentence += ", drawn as we assume"
    if about["quick"]:
        sentence = f"Quick run: only {sentence}"
    if label in TABLES and parts:
        mean = TABLES[label].averaged_over > 1
        sentence += "; mean ± standard error" if mean else "; median, and range from least to greatest"
    return sentence + "."


def notes(results: Results, label: str) -> list[str]:
    """The setting behind each line or curve, then the experiment's other assumptions."""
    entries = results["figures"][label] if label not in TABLES else readings(results, label)
    settings = (f"{entry['method']}, {BASIS[entry['basis']]}: {entry['setting']}." for entry in entries)
    return [*dict.fromkeys(settings), *results["experiments"][label]["notes"]]


def readings(results: Results, label: str) -> list[Entry]:
    """Each cell of a table, followed by its inferred reading if it has one; then our additions."""
    paired = (entry for cell in results["tables"][label] for entry in (cell, cell["inferred"]) if entry)
    return [*paired, *results["additions"][label]]


def tally(results: Results) -> str:
    """How many cells got each verdict; empty if no table was run."""
    cells = [cell for table in results["tables"].values() for cell in table]
    counts = Counter(cell["verdict"] for cell in cells)
    if not counts:
        return ""
    text = f"{counts.total()} printed cells: {', '.join(f'{counts[name]} {name}' for name in Verdict)}."
    if differing := differences(results):
        new = sum(not cell["known_difference"] for cell in differing)
        text += (
            f" {new} of the differences are new."
            if new > 1
            else f" {'One' if new else 'No'} difference is new."
        )
    if guessed := [cell["in_range"] for cell in cells if cell["verdict"] == Verdict.UNDERSPECIFIED]:
        text += f" Our guesses put {sum(guessed)} of the underspecified cells in range."
    return text


def _method_lines(entries: list[Entry]) -> Iterator[Line]:
    if entries[0]["printed"] is None:
        yield from _our_lines(entries)
        return
    yield _line("printed", entries, lambda cell: cell["printed"])
    yield from _our_lines(entries)
    yield _line("verdict", entries, _verdict)
    if entries[0]["inferred"]:
        yield from _our_lines([cell["inferred"] for cell in entries])


def _our_lines(entries: list[Entry]) -> Iterator[Line]:
    first = entries[0]
    yield _line(BASIS[first["basis"]], entries, _value)
    if first["runs"] and first["standard_error"] is None:
        yield _line("  range", entries, lambda entry: f"{entry['low']}–{entry['high']}")
    if first["standard_error"] is not None or any(entry["capped"] for entry in entries):
        yield _line("  capped", entries, lambda entry: f"{100 * entry['capped']:.4g}%")
    if first["standard_error"] is not None:
        yield _line("  distance", entries, lambda entry: f"{entry['distance']:.1e}".replace("e-0", "e-"))


def _line(name: str, entries: Iterable[Entry], text: Callable[[Entry], str]) -> Line:
    return [name, *map(text, entries)]


def _value(entry: Entry) -> str:
    ours, error = entry["ours"], entry["standard_error"]
    if error is not None:
        digits = 0 if error >= 2 else 1 if error >= 0.2 else 2
        text = f"{ours:.{digits}f} ± {error:.{digits}f}"
    else:
        text = f"{ours:g}" if entry["runs"] else f"{ours:.4f}"
    if entry["in_range"] is False:
        return f"≠ {text}"
    return f"* {text}" if entry["tail"] is not None and entry["tail"] < 0.05 else text


def _verdict(cell: Entry) -> str:
    new = cell["verdict"] == Verdict.DIFFERS and not cell["known_difference"]
    return f"{cell['verdict']}{' (new)' * new}"


def _shown(value: float | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else f"{value:.6f}" if isinstance(value, float) else str(value)
