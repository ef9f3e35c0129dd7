"""`carpa check`: the formulas of a LaTeX file against the derived ones."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from carpa_theory.cli.output import FINDING, PlainFormat, PlainFormatOption, print_json

if TYPE_CHECKING:
    from carpa_theory.drafts.findings import Finding, Part, Report

_LOOSE = "an equation stands outside any display that is known or defined here"


def _part_json(part: "Part") -> dict[str, object]:
    return {
        "quantity": part.quantity,
        **part.place._asdict(),
        "verdict": part.verdict,
        "read": part.formula,
        "reason": part.reason or None,
        "witness": {str(symbol): str(value) for symbol, value in part.witness.items()} or None,
        "right": list(part.right),
        "uses": [{**used.statement.place._asdict(), "read": str(used.statement)} for used in part.uses],
        "notes": list(part.notes),
    }


def _json(report: "Report") -> dict[str, object]:
    findings = [
        {
            "label": finding.label,
            **_part_json(finding.worst),
            "numbered": finding.numbered,
            "fails": finding.worst.fails,
            "parts": list(map(_part_json, finding.parts)),
        }
        for finding in report.findings
    ]
    loose: list[dict[str, object]] = [
        {"label": None, **place._asdict(), "verdict": "unread", "reason": _LOOSE, "fails": True, "parts": []}
        for place in report.loose
    ]
    left_alone = [place._asdict() for place in report.left_alone]
    return {"findings": findings + loose, "displays": report.displays, "left_alone": left_alone}


def _details(part: "Part") -> Iterator[tuple[str, str]]:
    yield "read", part.formula
    for used in part.uses:
        yield "using", f"{used.statement}   ({used.statement.place.seen_from(part.place)})"
    yield "witness" if part.verdict == "differs" else "because", part.reason
    for position, line in enumerate(part.right):
        yield "" if position else "right", line


def _finding_lines(finding: "Finding") -> Iterator[str]:
    """A heading for each part that does not agree, or one for them all."""
    is_own = finding.parts[0].statement.row.label is not None
    where = finding.label if is_own else f"in {finding.label}" if finding.label else ""
    for part in [part for part in finding.parts if part.verdict != "agrees"] or finding.parts[:1]:
        parts = finding.parts if part.verdict == "agrees" else (part,)
        quantities = ", ".join(dict.fromkeys(part.quantity for part in parts if part.quantity))
        about = " ".join(filter(None, [quantities, f"({where})" if where else ""]))
        excuse = "; this does not fail the check" * (part.verdict == "unread" and not part.fails)
        yield f"{part.place}: {part.verdict}: {about}".rstrip(": ") + excuse
        details = [] if part.verdict == "agrees" else list(_details(part))
        details += [("note", note) for note in dict.fromkeys(note for part in parts for note in part.notes)]
        yield from (f"    {title + ':' * bool(title):9}{text}" for title, text in details)


def _lines(report: "Report") -> Iterator[str]:
    for finding in report.findings:
        yield from _finding_lines(finding)
    yield from (f"{place}: unread: {_LOOSE}" for place in report.loose)
    count = Counter(str(finding.worst.verdict) for finding in report.findings)
    count["unread"] += len(report.loose)
    yield ""
    for file, places in groupby(report.numbered_alone, lambda place: place.file):
        lines = ", ".join(str(place.line) for place in places)
        yield f"Numbered, but left alone, in {file}: line {lines}. `% carpa: NAME` says what one is."
    yield (
        f"Agrees: {count['agrees']}. Differs: {count['differs']}. Unread: {count['unread']}. "
        f"Displays left alone: {len(report.left_alone)} of {report.displays}."
    )


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE.tex", help="The main file of the document.")],
    scheme: Annotated[
        str,
        typer.Option(
            metavar="EXPR", help="The method that the document is about: a name, or an update rule."
        ),
    ] = "gcarpa",
    output: PlainFormatOption = PlainFormat.TEXT,
) -> None:
    """Check the formulas of a LaTeX file against the derived ones.

    Formulas are known by their left-hand sides, or by a comment such as `% carpa: det` above them.
    `% carpa: skip` leaves one alone. TeX is never run.

    Exit status: 0 all is well, 1 a formula differs or a numbered one cannot be read, 2 nothing to check.
    """
    from carpa_theory.drafts.checking import check_file
    from carpa_theory.schemes.text import parse_scheme

    report = check_file(file, parse_scheme(scheme))
    if output is PlainFormat.JSON:
        print_json(_json(report))
    else:
        for line in _lines(report):
            # A file's control codes are not for the terminal.
            print(re.sub(r"[\x00-\x1f\x7f-\x9f]", "?", line))
    if report.fails:
        raise typer.Exit(FINDING)
