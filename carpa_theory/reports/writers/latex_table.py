"""A table in LaTeX: one that runs over pages, or a float."""

from itertools import groupby

from carpa_theory.reports.columns import cut, hoisted, settled, share
from carpa_theory.reports.inline import Strong
from carpa_theory.reports.model import Divider, Table, is_given
from carpa_theory.reports.writers.latex_inline import extent, inline, label_command

_GAP = 9.0  # points between columns, in 10 pt type
_SENTENCES = 130.0  # sentences are hard to read in a narrower column
_ROWS_OF_A_PAGE = 30  # a float with more, and with notes, fits on a page only in the smallest type
_SIZES = {r"\small": 0.93, r"\footnotesize": 0.86, r"\scriptsize": 0.8}  # their letters' width, against 10 pt


def _measured(table: Table, count: int) -> tuple[list[float], list[float]]:
    """For each column, the least width at which it reads well and the width of its longest cell."""
    rows = [[extent(cell) for cell in row] for row in table.rows if not isinstance(row, Divider)]
    least, natural = [], []
    for index in range(count):
        head = extent(table.header[index] if table.header else "")
        word, whole = (max((row[index][i] for row in rows), default=0.0) for i in (0, 1))
        least.append(max(head[0], word, min(whole, _SENTENCES)))
        natural.append(max(head[1], whole))
    return least, natural


def _is_tall(table: Table) -> bool:
    return table.floating and len([*table.rows]) > _ROWS_OF_A_PAGE


def _kept_with_next(table: Table) -> set[int]:
    """The rows after which no page may end: those of a short group, and the outer ones of a long group."""
    kept: set[int] = set()
    for is_divider, group in groupby(enumerate(table.rows), lambda pair: isinstance(pair[1], Divider)):
        rows = [] if is_divider or table.floating else [index for index, _ in group][:-1]
        kept.update(rows if len(rows) < 6 else (*rows[:2], rows[-1]))
    return kept


def _grid(table: Table, count: int, room: float) -> list[tuple[str, str, str, str]]:
    """The type size, columns, head and body of the table, or of each part if it has to be cut."""
    least, natural = _measured(table, count)
    for size, scale in [*_SIZES.items()][-1 if _is_tall(table) else 0 :]:  # noqa: B007
        if widths := share(least, natural, room / scale - _GAP * (count - 1)):
            break
    else:
        if table.keys > 1:
            return _grid(*settled(hoisted(table)), room)
        parts = cut(table, [width + _GAP for width in least], room / scale + _GAP)
        if len(parts) > 1:
            return [grid for part in parts for grid in _grid(*settled(part), room)]
        widths = [width * (room / scale - _GAP * (count - 1)) / sum(least) for width in least]
    columns, wraps = "", False
    for width, wanted, side in zip(widths, natural, table.align.ljust(count, "l"), strict=False):
        ragged = r"\raggedleft" if side == "r" else r"\raggedright"
        wrapping = rf">{{{ragged}\arraybackslash}}p{{{width * scale / room:.3f}\linewidth}}"
        columns += side if width >= wanted else wrapping
        wraps |= width < wanted

    def line(cells: list[str], end: str = "") -> str:
        text = " & ".join(cells)
        return "{}" * text.startswith("*") + text + f" \\\\{end}\n"  # \\ would take a star as its own

    body, kept = "", _kept_with_next(table)
    for index, row in enumerate(table.rows):
        if not isinstance(row, Divider):
            cells = [inline(cell, width + 1) for cell, width in zip(row, widths, strict=True)]
            # Rows of several lines are set apart, and are too tall to be kept together.
            body += line(cells) + "\\addlinespace[2pt]\n" if wraps else line(cells, "*" * (index in kept))
            continue
        body += "\\addlinespace[3pt]\n" * bool(index)
        if is_given(row.title):
            title = inline(Strong(row.title), room)
            column = (
                "l" if extent(Strong(row.title))[1] < sum(widths) else rf"p{{{sum(widths) * scale:.0f}pt}}"
            )
            body += rf"\multicolumn{{{count}}}{{@{{}}{column}@{{}}}}{{{title}}} \\*[2pt]" + "\n"
    names = [inline(cell, width + 1) for cell, width in zip(table.header, widths, strict=False)]
    head = "\\toprule\n" + (line(names) + "\\midrule\n") * any(names)
    return [
        (
            rf"{size}\setlength{{\tabcolsep}}{{{_GAP * scale / 2:.1f}pt}}",
            f"{{@{{}}{columns}@{{}}}}",
            head,
            body,
        )
    ]


def table(block: Table, room: float) -> str:
    block, count = settled(block)
    grids = _grid(block, count, room) if count else []
    caption = inline(block.caption, room)
    notes = "".join(f"\\smallskip\n{inline(note, room)}\\par\n" for note in block.notes)
    small = r"\scriptsize" if _is_tall(block) else r"\footnotesize"
    notes = f"{{{small}\\raggedright\n{notes}}}\n" * bool(notes)
    if block.floating:
        tabulars = "".join(
            f"\\medskip{{\\centering{size}\n\\begin{{tabular}}{columns}\n{head}{body}"
            "\\bottomrule\n\\end{tabular}\\par}\n"
            for size, columns, head, body in grids
        )
        opening = f"\\caption{{{caption}}}{label_command(block.label)}\n" * bool(caption)
        return f"\\begin{{table}}[!htbp]\n{opening}{tabulars}{notes}\\end{{table}}"
    longtables = "".join(
        f"{{{size}\\setlength{{\\LTpre}}{{\\smallskipamount}}\\setlength{{\\LTpost}}{{\\smallskipamount}}\n"
        f"\\begin{{longtable}}[l]{columns}\n{head}\\endhead\n\\bottomrule\n\\endfoot\n{body}\\end{{longtable}}}}\n"
        for size, columns, head, body in grids
    )
    return (f"{caption}\\par\\nopagebreak\n" * bool(caption) + longtables + notes).rstrip()
