"""Lines of a given width for a terminal. Words are never split, and brackets only if they must be."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby, pairwise

from carpa_theory.reports.inline import NO_BREAK, Code, Inline, Span, Tone, is_formula, leaf_text, spans
from carpa_theory.tex.writing.signs import CLOSING, OPENING, OPERATIONS, RELATIONS

_COLOURS = {Tone.GOOD: "32", Tone.OPEN: "33", Tone.BAD: "31"}
_STYLE = re.compile("\x1b\\[[0-9;]*m")
_CITATION = re.compile(r"(Theorem|Lemma|Proposition|Remark|Section|Table|Figure)\0[0-9]|[0-9]\0\([ivx]+\)")
_SHORT = 30  # a formula of this length moves to the next line whole

# The places to break, best first. Each bracket round a place adds _NESTED.
_WORDS, _COMMA, _RELATION, _OPERATION, _FACTORS, _NESTED = range(6)
_LAST_RESORT = 1000


def length(text: str) -> int:
    """The columns that `text` takes."""
    text = _STYLE.sub("", text)
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(x) else 1 + (unicodedata.east_asian_width(x) in "WF") for x in text)


def printable(text: str) -> str:
    """A user's text cannot move the cursor or change the colour."""
    if text.isprintable():
        return text
    is_control = ("Cc", "Cf", "Cs", "Zl", "Zp")
    return "".join(ascii(x)[1:-1] if unicodedata.category(x) in is_control else x for x in text)


def _style(span: Span) -> str:
    codes = ["1"] * span.strong + ([_COLOURS[span.tone]] if span.tone else [])
    return ";".join(codes)


def _depths(text: str, in_formula: list[bool]) -> list[int]:
    """How many brackets enclose each character. A long aside in words counts as none."""
    changes, opened = [0] * (len(text) + 1), list[int]()
    for index, sign in enumerate(text):
        while sign in CLOSING and opened and text[opened[-1]] in "‖|":
            opened.pop()
        if opened and (sign in CLOSING or (sign in "‖|" and text[opened[-1]] == sign)):
            start = opened.pop()
            if in_formula[start] or len(re.findall("[A-Za-z]{2,}", text[start:index])) < 4:
                changes[start + 1] += 1
                changes[index] -= 1
        elif sign in OPENING or sign in "‖|":
            opened.append(index)
    depth = 0
    return [depth := depth + change for change in changes[:-1]]


class Text:
    """An inline, measured, with its places to break."""

    def __init__(self, inline: Inline, colour: bool = False) -> None:
        self.text, self.styles = "", list[str]()
        in_formula, in_code = list[bool](), list[bool]()
        for span in spans(inline):
            part = printable(re.sub(r"[ \t]*[\r\n]\s*|\t", " ", leaf_text(span.leaf)))
            self.text += part
            self.styles += [_style(span) * colour] * len(part)
            in_formula += [is_formula(span.leaf)] * len(part)
            in_code += [isinstance(span.leaf, Code)] * len(part)
        self.width = length(self.text.rstrip())
        self._in_formula, self._in_code = in_formula, in_code

    def _breaks(self) -> Iterator[tuple[int, int]]:
        """Each index at which a line may start, and how bad that is."""
        text, depths = self.text, _depths(self.text, self._in_formula)
        for match in re.finditer(r"(?<=[^ ]) +(?=[^ ])|(?<=[)²·/])(?=[(√])|(?<=\)·)|(?<=\xa0)", text):
            start, end = match.span()
            if end == len(text):
                continue
            before, after = text[start - 1], text[end]
            stands_alone = text[end + 1 : end + 2] == " "
            if before == NO_BREAK or (
                before in RELATIONS | OPERATIONS and text[start - 2 : start - 1] == " "
            ):
                rank = _LAST_RESORT
            elif start == end or _CITATION.search(
                text[max(start - 12, 0) : start] + "\0" + text[end : end + 6]
            ):
                rank = _FACTORS
            elif stands_alone and (after in RELATIONS or after in OPERATIONS):
                rank = _RELATION if after in RELATIONS else _OPERATION
            elif self._in_formula[start]:
                rank = _COMMA if before in ",;:" or end - start > 1 else _FACTORS
            else:
                rank = _COMMA if self._in_code[start] else _WORDS
            if start < end or before == NO_BREAK or self._in_formula[end] or not text.isascii():
                yield end, rank + _NESTED * min(depths[start], depths[end - 1] + (start == end))

    def _size(self, start: int, end: int) -> int:
        return length(self.text[start:end].rstrip())

    def _pieces(self, start: int, end: int, breaks: list[tuple[int, int]], room: int) -> Iterator[int]:
        """The ends of the stretches that are kept whole."""
        best = min((rank for _, rank in breaks), default=None)
        if best is None or self._size(start, end) <= (min(room, _SHORT) if best < _FACTORS else room) * (
            best > 0
        ):
            yield end
            return
        for low, high in pairwise([start, *(index for index, rank in breaks if rank == best), end]):
            yield from self._pieces(low, high, [each for each in breaks if low < each[0] < high], room)

    def longest(self, room: int) -> int:
        """The width of the longest stretch that stays whole on lines of `room` columns."""
        ends = self._pieces(0, len(self.text), list(self._breaks()), room)
        return max(self._size(start, end) for start, end in pairwise([0, *ends]))

    def _shown(self, start: int, end: int) -> str:
        end = start + len(self.text[start:end].rstrip())
        parts = []
        for style, indices in groupby(range(start, end), self.styles.__getitem__):
            part = "".join(self.text[index] for index in indices)
            parts.append(f"\x1b[{style}m{part}\x1b[0m" if style else part)
        return "".join(parts).replace(NO_BREAK, " ")

    def lines(self, room: int, hang: int = 0) -> list[str]:
        """Lines after the first are set in by `hang`. Only a single word can be longer than `room`."""
        if self.width <= room:
            return [self._shown(0, len(self.text))]
        starts, last = [0], 0
        for end in self._pieces(0, len(self.text), list(self._breaks()), room - hang):
            if last > starts[-1] and self._size(starts[-1], end) > room - hang * (len(starts) > 1):
                starts.append(last)
            last = end
        return [" " * hang * (low > 0) + self._shown(low, high) for low, high in pairwise([*starts, last])]


def excerpt_lines(line: str, start: int, end: int, number: int | None, room: int) -> list[str]:
    """A source line and the carets under it, cut to `room` columns round the marked place."""
    before, marked, after = (
        printable(x.replace("\t", " ")) for x in (line[:start], line[start:end], line[end:])
    )
    gutter = "" if number is None else f"{number} | "
    before, after, room = before.lstrip(), after.rstrip(), max(room - len(gutter), 12)
    if length(marked) > room - 2:
        marked, after = _first(marked, room - 2), after or " "
    spare = room - length(marked)
    left = max(spare - length(after), spare // 2)
    if length(before) > left:
        before = "…" + _first(before[::-1], left - 1)[::-1]
    if length(after) > spare - length(before) or after == " ":
        after = _first(after, spare - length(before) - 1).rstrip() + "…"
    carets = "| ".rjust(len(gutter)) * bool(gutter) + " " * length(before) + "^" * length(marked)
    return [gutter + before + marked + after, *[carets] * bool(marked)]


def _first(text: str, room: int) -> str:
    text = text[: max(room, 0)]
    while length(text) > room and text:
        text = text[:-1]
    return text
