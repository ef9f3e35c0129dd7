"""The bytes of a file, as an editor saved them, to text."""

import codecs
import re

from carpa_theory.errors import InputError

_MARKS = (  # the mark of UTF-32 begins with that of UTF-16
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)


def _wide_encoding(data: bytes) -> str | None:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return encoding
    # LaTeX is mostly ASCII, so without a mark every other byte of UTF-16 is zero.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _western(stray: re.Match[str]) -> str:
    return bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", errors="replace")


def decode(data: bytes, file: str) -> str:
    """The text, with \\n for each line ending. A byte that is not UTF-8 is read as Latin-1 (Windows-1252)."""
    if encoding := _wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            raise InputError(f"{file} begins like {encoding.upper()} text, but is not") from None
    else:
        text = re.sub("[\udc80-\udcff]", _western, data.decode(errors="surrogateescape"))
    if "\0" in text or text.startswith("%PDF-"):
        raise InputError(f"{file} is not a text file: give the LaTeX source")
    return re.sub("\r\r?\n|\r", "\n", text.replace("\ufeff", ""))
