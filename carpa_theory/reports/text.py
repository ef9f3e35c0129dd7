"""The pieces of text that every report shares."""

import re
import sys
from collections.abc import Iterable, Sequence

from carpa_theory.reports.wrapping import Text
from carpa_theory.reports.writers.terminal import terminal_width


def note(message: str) -> None:
    """Tell the user something that is not part of the result. Only for a terminal are its lines wrapped."""
    if sys.stderr.isatty() and not message.startswith("%"):  # a LaTeX comment must stay on its line
        room = terminal_width(sys.stderr)
        message = "\n".join(part for line in message.splitlines() for part in Text(line).lines(room, hang=2))
    print(message, file=sys.stderr)


def text_table(rows: Iterable[Sequence[str]]) -> str:
    """Rows of cells, in left-aligned columns."""
    cells = list(rows)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def markdown_text(text: str) -> str:
    """Escape `text` so that Markdown shows it as it is, on one line."""
    return re.sub(r"([\\`*_\[\]<>|$&~#])", r"\\\1", " ".join(text.split()))


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table of plain-text cells."""
    lines = [[markdown_text(cell) for cell in row] for row in (header, *rows)]
    lines.insert(1, ["---"] * len(header))
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
