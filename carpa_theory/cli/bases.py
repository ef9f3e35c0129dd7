"""Reading a matrix from a .npy file, or from text as editors and spreadsheets save it."""

import codecs
import csv
import io
import math
import re
from pathlib import Path

import numpy as np

from carpa_theory.cli.values import parse_number
from carpa_theory.errors import InputError
from carpa_theory.reports.text import note
from numerics.validation import real_array
from numerics.vectors import Array

_COMMENT = re.compile(r"\s*(%|#(?!N/A|[A-Z/0]+[!?]))")  # but not a spreadsheet's #N/A or #DIV/0!


def read_matrix(path: Path) -> Array:
    """The numbers in a file, with one or two axes."""
    content = path.read_bytes()
    if content.startswith(np.lib.format.MAGIC_PREFIX):
        try:
            matrix = np.load(io.BytesIO(content), allow_pickle=False)
        except (ValueError, EOFError, MemoryError) as error:
            raise InputError(f"{path} is not a .npy file of numbers: {str(error).splitlines()[0]}") from None
    else:
        matrix = _read_table(_decode(content, path), path)
    if matrix.ndim not in (1, 2) or not len(matrix):
        raise InputError(f"{path} must hold a matrix or a vector, not an array of shape {matrix.shape}")
    return real_array(str(path), matrix)


def _decode(content: bytes, path: Path) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Numbers are ASCII in every code page, so a byte that is not UTF-8 can only spoil a heading.
    text = content.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    if "\0" in text:
        raise InputError(f"{path} is neither a .npy file nor text; save it as .npy, or as .csv in UTF-8")
    return text


def _read_table(text: str, path: Path) -> Array:
    lines = {
        number: line
        for number, line in enumerate(text.splitlines(), 1)
        if line.strip().strip(',;"\t ') and not _COMMENT.match(line)
    }
    last = next(reversed(lines.values()), "").strip()
    delimiter = next((mark for mark in ";\t|," if mark in last), None)
    if ",\t" in last:
        delimiter = ","
    rows: list[list[float]] = []
    for number, line in lines.items():
        cells = _cells(line, delimiter)
        row = [_number(cell) for cell in cells]
        if not rows and _is_heading(cells, row):
            note(f"{path}, line {number}: skipped as a heading")
            continue
        if None in row:
            raise InputError(f"{path}, line {number}: {cells[row.index(None)]!r:.40} is not a finite number")
        if rows and len(row) != len(rows[0]):
            raise InputError(
                f"{path}, line {number}: {len(row)} numbers, where earlier lines have {len(rows[0])}"
            )
        rows.append([value for value in row if value is not None])
    if not rows:
        raise InputError(f"{path} holds no numbers")
    return np.array(rows)


def _cells(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return [cell.strip('"') for cell in line.split()]
    line = line.strip().rstrip(delimiter)
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:
        return [line]


def _number(cell: str) -> float | None:
    """A comma inside a cell is a decimal comma; the cell may also be a fraction."""
    text = cell.replace(",", ".")
    try:
        value = float(parse_number(text, "") if "/" in text or "−" in text else text)
    except (ValueError, OverflowError):
        return None
    return value if math.isfinite(value) else None


def _is_heading(cells: list[str], row: list[float | None]) -> bool:
    words = cells[0][:1].isalpha() and cells[0].lower() not in ("nan", "na", "inf", "infinity")
    return words and all(value is None for value in row)
