"""The matrix in a text file, without its headings and the names of its rows."""

import re
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path

import numpy as np

from carpa_theory.errors import InputError
from carpa_theory.schemes.numbers.bases.cells import Row, split_rows
from carpa_theory.schemes.numbers.bases.numerals import (
    decimal_mark,
    is_numeral,
    is_whole,
    joined_decimals,
    value,
)
from carpa_theory.schemes.numbers.bases.options import DecimalMark

_MISSING = re.compile(r"(?i)[+-]?(nan|na|n/a|inf|infinity|null|none|missing|true|false)|#.*")
_INDEX_TITLE = re.compile(
    r"(?i)|unnamed: \d+(\.\d+)?|index|idx|id|row(s|.?names?)?|level_\d|no\.?|nr\.?|#|\.\.\.1"
)


class Labels(IntEnum):
    """How much a first row or column that counts looks like labels. Two files' add up."""

    HARDLY = -2
    UNLIKELY = -1
    PERHAPS = 0
    LIKELY = 2


@dataclass(frozen=True)
class Table:
    path: Path
    matrix: np.ndarray
    # By axis: 0 if the first row counts the columns, and 1 if the first column counts the rows.
    counting: dict[int, Labels] = field(default_factory=dict)


def read_table(text: str, path: Path, decimal: DecimalMark | None, notes: list[str]) -> Table:
    rows, delimiter = split_rows(text)
    start = next((k for k, row in enumerate(rows) if not _is_heading(row, rows[k + 1 :][:2])), len(rows))
    headings, body = rows[:start], rows[start:]
    if not body:
        raise InputError(f"{path} holds no numbers")
    notes += [f"{path}, line {row.line}: skipped as a heading" for row in headings]

    margin = min(len(row.cells) - len(_from_first(row.cells)) for row in body)
    cells = [_trimmed(row.cells[margin:]) for row in body]
    titles = _trimmed(headings[-1].cells[margin:]) if headings else []
    if delimiter == "," and len(titles) != len(cells[0]) and not re.search(r'\d,[ \t]|\d",', text):
        cells = joined_decimals(cells, path, decimal, notes)
    width = len(cells[0])
    named = _index_columns(body, cells, titles)
    if named:
        notes.append(
            f"{path}: the first {f'{named} columns are' if named > 1 else 'column is'} an index, and skipped"
        )
    cells = [row[named:] for row in cells]

    mark = decimal_mark((cell for row in cells for cell in row), path, decimal)
    if mark == ",":
        notes.append(f"{path}: read with decimal commas")
    matrix = np.array(
        [
            _numbers(row, width - named, mark, f"{path}, line {at.line}")
            for at, row in zip(body, cells, strict=True)
        ]
    )
    counting = {}
    if len(titles) < width - named:  # a title is no header
        counting[0] = _labels(cells, shape_too=True)
    if not named and not (len(titles) == width and _alike(titles)) and len(cells) > 1:
        counting[1] = _labels([list(column) for column in zip(*cells, strict=True)])
    return Table(path, matrix, {axis: look for axis, look in counting.items() if look is not None})


def _from_first(cells: list[str]) -> list[str]:
    return cells[next((k for k, cell in enumerate(cells) if cell), len(cells)) :]


def _trimmed(cells: list[str]) -> list[str]:
    return _from_first(cells[::-1])[::-1]


def _is_word(cell: str) -> bool:
    return bool(re.match(r"[^\w.+-]*[^\W\d]|\[\d*,\d*\]|\d+[×x]\d", cell)) and not _MISSING.fullmatch(cell)


def _counts(cells: list[str]) -> bool:
    return any(cells == [str(k + first) for k in range(len(cells))] for first in (0, 1))


def _is_heading(row: Row, following: list[Row]) -> bool:
    """Words, or column numbers that leave a place above the index. A row with a slip in it is no heading."""
    cells = _trimmed(_from_first(row.cells))
    below = [_trimmed(each.cells) for each in following]
    if not cells:
        return True
    if _counts(cells):
        if not below or any(len(_from_first(each)) != len(cells) + 1 for each in below):
            return False
        # Under a header that is one cell short, the first column must look like an index.
        firsts = [_from_first(each)[0] for each in below]
        indexed = all(_is_word(cell) or cell.isdigit() for cell in firsts) and len(set(firsts)) == len(firsts)
        return indexed and (not row.cells[0] or not all(is_whole(cell) for each in below for cell in each))
    if not _is_word(cells[0]):
        return (
            not any(map(is_numeral, cells)) and any(map(_is_word, cells)) and not _MISSING.fullmatch(cells[0])
        )
    if len(cells) == 1 or not all(map(is_numeral, cells[1:])):
        return not (_under_a_name(below, len(cells)) and any(map(is_numeral, cells[1:])))
    if _INDEX_TITLE.fullmatch(cells[0]) and _counts(cells[1:]):
        return True
    return bool(below) and len(_from_first(below[-1])) != len(cells)


def _under_a_name(below: list[list[str]], width: int) -> bool:
    return bool(below) and all(
        len(row) == width and _is_word(row[0]) and is_numeral(row[-1]) for row in below
    )


def _index_columns(body: list[Row], cells: list[list[str]], titles: list[str]) -> int:
    """How many leading columns the file itself marks as the names of the rows."""
    width, firsts = len(cells[0]), [row[0] for row in cells]
    if width == 1 or (len(set(firsts)) < len(firsts) and len(titles) != width):
        return 0
    if len(titles) == width:
        named = 0
        while named < width - 1 and _INDEX_TITLE.fullmatch(titles[named]):
            if not all(row[named:] and (is_whole(row[named]) or not is_numeral(row[named])) for row in cells):
                break
            named += 1
        if named:
            return named
    whole = all(cell.isdigit() for cell in firsts)
    short_header = len(titles) == width - 1 and (
        _counts(firsts) or (whole and len(titles) > 1 and _alike(titles))
    )
    quoted = whole and all(row.quoted for row in body)
    return int(short_header or quoted or all(map(_is_word, firsts)))


def _alike(titles: list[str]) -> bool:
    """V1, V2, … or 0, 1, …: the first column is then one of the vectors."""
    return len({re.sub(r"\d+", "", title) for title in titles}) == 1


def _numbers(cells: list[str], width: int, mark: str, where: str) -> list[float | None]:
    numbers = [value(cell, mark) for cell in cells]
    if None in numbers:
        cell = cells[numbers.index(None)]
        remedy = "; the matrix is printed in part, so save it to a file" if cell in ("...", "…", "⋮") else ""
        remedy += "; the other cells have another decimal mark" if is_numeral(cell) else ""
        raise InputError(f"{where}: {cell!r:.40} is not a finite number{remedy}")
    if len(numbers) != width:
        raise InputError(f"{where}: {len(numbers)} numbers, where earlier lines have {width}")
    return numbers


def _labels(rows: list[list[str]], shape_too: bool = False) -> Labels | None:
    """How much the first row looks like labels; None if it neither counts nor gives the shape."""
    first, rest = rows[0], [cell for row in rows[1:] for cell in row]
    if not rest or not (_counts(first) or (shape_too and first == [str(len(rows) - 1), "2"])):
        return None
    stands_out = sum(map(is_whole, rest)) <= len(rest) / 10
    from_zero = first[0] == "0"
    if len(first) == 1:
        return Labels((stands_out + from_zero) - 2)
    if stands_out:
        return Labels.LIKELY
    return Labels.PERHAPS if from_zero or not all(map(is_whole, rest)) else Labels.UNLIKELY
