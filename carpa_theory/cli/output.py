"""Output formats and the pieces of text that every command shares."""

import json
from enum import StrEnum
from typing import Annotated

import typer

from carpa_theory import reports


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"
    MARKDOWN = "markdown"
    LATEX = "latex"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]

FINDING = 1  # the exit status when a command worked and found something wrong


def print_json(data: object) -> None:
    """Print strict JSON: NaN and infinity have no place in it."""
    print(json.dumps(data, indent=2, allow_nan=False))


def print_document(document: "reports.Document", output: Format) -> None:
    """In any format but JSON, whose keys are each command's own."""
    if output == Format.TEXT:
        reports.show(document)
    else:
        print(reports.as_latex(document) if output == Format.LATEX else reports.as_markdown(document))
