"""The results as documents: for the terminal as they come, as a report, and as floats for a paper."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from carpa_theory.paper.reproduce import layout
from carpa_theory.paper.reproduce.files import REPORT, file_names
from carpa_theory.paper.reproduce.records import Results, as_judged_today
from carpa_theory.paper.tables import PRINTED_NAMES, TABLES
from carpa_theory.reports import (
    Block,
    Bullets,
    Document,
    Figure,
    Heading,
    Inline,
    Link,
    Paragraph,
    Table,
    joined,
    prose,
)

_RESIDUAL = prose(r"In the figures, FPR is the fixed-point residual $‖z^{k+1} − z^k‖/\max(1, ‖z^k‖)$.")


def _heading(results: Results, label: str) -> str:
    return f"{PRINTED_NAMES[label]}: {results['experiments'][label]['title']}"


def brief(results: Results, label: str, out: Path) -> list[Block]:
    """One experiment without its notes."""
    if label not in TABLES:
        return [Heading(_heading(results, label), 2), Paragraph(f"Drawn in {out / file_names(label)[1]}")]
    sampling = f"{layout.sampling(results, label)} Label: {label}."
    return [Heading(_heading(results, label), 2), Paragraph(sampling), layout.table(results, label)]


def closing(results: Results, out: Path) -> list[Inline]:
    """What follows the last of the briefs."""
    key = [layout.KEY, layout.tally(results)] if results["tables"] else []
    return [*key, f"The report, with our settings and assumptions: {out / REPORT}"]


def report(results: Results, link: Callable[[str], str | None]) -> Document:
    """`link` gives the path to write for a file's name, or None if that file is no longer whole."""
    results = as_judged_today(results)
    blocks: list[Block | Inline] = []
    if results["tables"]:
        blocks += [layout.tally(results), results["rule"], layout.KEY]
    if results["figures"]:
        blocks.append(_RESIDUAL)
    for label in results["experiments"]:
        blocks += _section(results, label, link)
    subtitle = "The paper is Li, Wei and Zhang, arXiv:2604.17276. Tables and figures have its numbers."
    return Document(blocks, "Section 4 of the gCARPA paper, rerun", subtitle)


def _section(results: Results, label: str, link: Callable[[str], str | None]) -> Iterator[Block]:
    paths = {name: link(name) for name in file_names(label)}
    links = [Link(name, path) if path else f"{name} (missing or changed)" for name, path in paths.items()]
    yield Heading(_heading(results, label))
    pdf, png = paths.values()
    if label in TABLES:
        yield layout.table(results, label)
    elif png:
        yield Figure(png, for_print=pdf or "", description=results["experiments"][label]["title"])
    yield Paragraph(f"{layout.sampling(results, label)} Label: {label}. Files: " + joined(links, ", ") + ".")
    yield Bullets(layout.notes(results, label))
    if label not in TABLES and (curves := layout.curves_table(results, label)):
        yield curves


def _caption(results: Results, label: str) -> str:
    title = results["experiments"][label]["title"]
    return (
        f"{title}: a rerun of {PRINTED_NAMES[label]} of the gCARPA paper. {layout.sampling(results, label)}"
    )


def table_float(results: Results, label: str) -> Table:
    """It explains itself, as it may be pasted anywhere."""
    notes = [layout.KEY, " ".join(layout.notes(results, label))]
    caption = _caption(results, label)
    return replace(
        layout.table(results, label), caption=caption, notes=notes, label=f"{label}-rerun", floating=True
    )


def floats(results: Results, out: Path) -> list[Block]:
    figures = (
        Figure(out / file_names(label)[0], _caption(results, label), label=f"{label}-rerun", floating=True)
        for label in results["figures"]
    )
    return [*(table_float(results, label) for label in results["tables"]), *figures]
