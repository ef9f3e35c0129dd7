"""Finding the mathematics in a document: displays with their numbered rows, and inline formulas."""

import re
from dataclasses import dataclass, field

from carpa_theory.errors import InputError
from carpa_theory.tex.source.tokens import PARAGRAPH, TAG, Place, Stream, Token, text_of
from carpa_theory.tex.source.typography import GREEK

_ONE_NUMBER = "equation|multline|displaymath|dmath"
_NUMBER_A_ROW = "align|flalign|alignat|gather|eqnarray|IEEEeqnarray|empheq"
_DISPLAY = re.compile(rf"\\begin\{{(?P<name>(?:{_ONE_NUMBER}|(?P<rows>{_NUMBER_A_ROW}))\*?)\}}")
_WITH_ARGUMENT = ("alignat", "IEEEeqnarray", "empheq")
_INLINE = {"$": "$", r"\(": r"\)", r"\begin{math}": r"\end{math}"}
_SET_IN_PROSE = re.compile(r" ?= ?[0-9]+([./][0-9]+)?(?=[ ,.;:)])")  # the rest of "$\mu$ = 1"
_ROW_SPACING = re.compile(r" ?\*?\[ ?-?[0-9.]* ?(pt|mm|cm|em|ex|in|\\jot|\\[a-z]*skip[a-z]*) ?\]")
_EXPLAINING = re.compile(r"[\s,]*(where|with|here|in which)\b[^.]*", re.IGNORECASE)


@dataclass(eq=False)
class Row:
    """What carries one equation number, or would."""

    numbered: bool
    label: str | None = None
    tokens: list[Token] = field(default_factory=list)


@dataclass(eq=False)
class Math:
    place: Place
    rows: list[Row]
    is_display: bool
    displays_before: int
    paragraph: int
    sentence_from: int  # `displays_before` where its sentence began, which may be several displays back
    explains: bool  # it is in a sentence that follows a display and begins with "where" or the like
    label_around: str | None  # of the theorem or remark that holds it
    tags_above: list[Token] = field(default_factory=list)
    tags_inside: list[Token] = field(default_factory=list)


@dataclass
class Document:
    maths: list[Math] = field(default_factory=list)
    loose: list[Place] = field(default_factory=list)  # equations outside any mathematics that we know of


class _Finder:
    def __init__(self, tokens: list[Token]) -> None:
        self.stream = Stream(tokens)
        self.document = Document()
        self.displays = self.paragraph = self.sentence_from = 0
        self.labels: list[str | None] = []  # of the open environments
        self.tags: list[Token] = []
        self.since_display = "."  # the start of the prose after the last display, and its full stops
        self.loose_signs: list[Token] = []

    def run(self) -> Document:
        while self.stream:
            token = self.stream.pop()
            text = token.text
            if text == "$" and self.stream.ahead(1) == "$":
                self.stream.pop()
                self._display(token, "$", numbered=False)
                self.stream.take("$")
            elif text in _INLINE:
                self._inline(token)
            elif text[0] == "\\":
                self._command(token)
            elif text[0] == TAG:
                self.tags.append(token)
            elif text == "=":
                self._loose_sign(token)
            elif len(self.since_display) < 20 or (text == "." and self.since_display[-1] != "."):
                self.since_display += text
        if self.tags:
            raise InputError(f"{self.tags[0].place}: no displayed equation follows this `% carpa:` comment")
        return self.document

    def _command(self, token: Token) -> None:
        text = token.text
        if text == r"\[":
            self._display(token, r"\]", numbered=False)
        elif match := _DISPLAY.fullmatch(text):
            name = match["name"]
            if name.startswith(_WITH_ARGUMENT):
                self.stream.option()
                self.stream.argument(token)
            numbered = not name.endswith(("*", "displaymath"))
            self._display(token, rf"\end{{{name}}}", numbered, number_a_row=bool(match["rows"]))
        elif text == r"\begin{document}":  # Greek letters in a preamble are settings, not equations
            self.document.loose = [place for place in self.document.loose if place.file != token.place.file]
        elif text.startswith(r"\begin{"):
            self.labels.append(None)
        elif text.startswith(r"\end{"):
            del self.labels[-1:]
        elif text == r"\label" and self.labels:
            self.labels[-1] = self.labels[-1] or text_of(self.stream.argument(token))
        elif text == r"\ensuremath":
            self._add(token, [Row(False, None, self.stream.argument(token))], is_display=False)
        elif text == PARAGRAPH:
            self.paragraph += 1
            self.loose_signs = []
        elif text[1:] in GREEK:
            self._loose_sign(token)

    def _loose_sign(self, token: Token) -> None:
        """Greek letters and = in prose betray a display opened by a command whose definition we lack."""
        self.loose_signs = [*self.loose_signs[-2:], token]
        if sorted(sign.text == "=" for sign in self.loose_signs) == [False, False, True]:
            self.document.loose.append(self.loose_signs[0].place)
            self.loose_signs = []

    def _add(self, opening: Token, rows: list[Row], is_display: bool) -> Math:
        explains = bool(_EXPLAINING.fullmatch(self.since_display))
        around = next((label for label in reversed(self.labels[-5:]) if label), None)
        if "." in self.since_display or self.since_display[:1].isupper():
            self.sentence_from = self.displays
        position = self.displays, self.paragraph, self.sentence_from
        math = Math(opening.place, rows, is_display, *position, explains, around)
        self.document.maths.append(math)
        self.loose_signs = []
        return math

    def _inline(self, opening: Token) -> None:
        row, depth = Row(numbered=False), 0
        # A stray $ must not swallow the displays that follow it.
        while (text := self.stream.peek()) not in ("", PARAGRAPH, r"\[") and not _DISPLAY.fullmatch(text):
            token = self.stream.pop()
            depth += (text == "{") - (text == "}")
            if depth < 0 or (text == _INLINE[opening.text] and not depth):
                break
            (self.tags if text[0] == TAG else row.tokens).append(token)
        if setting := _SET_IN_PROSE.match(self.stream.ahead(20)):
            row.tokens += [self.stream.pop() for _ in setting[0]]
        self._add(opening, [row], is_display=False)

    def _display(self, opening: Token, closing: str, numbered: bool, number_a_row: bool = False) -> None:
        rows, depth = [Row(numbered)], 0
        math = self._add(opening, rows, is_display=True)
        math.tags_above, self.tags = self.tags, []
        while self.stream and not _DISPLAY.fullmatch((token := self.stream.pop()).text):
            text, row = token.text, rows[-1]
            if text == closing and (text != "$" or not depth):
                self.displays += 1
                self.since_display = ""
                return
            depth += (text == "{" or text.startswith(r"\begin{")) - (text == "}" or text.startswith(r"\end{"))
            if text[0] == TAG:
                math.tags_inside.append(token)
            elif text == r"\label":
                row.label, row.numbered = text_of(self.stream.argument(token)), True
            elif text == r"\tag":
                self.stream.take("*")
                self.stream.argument(token)
                row.numbered = True
            elif text == r"\eqno" and self.stream.take("("):
                self.stream.until(")", token)
                row.numbered = True
            elif text in (r"\intertext", r"\shortintertext"):
                for inline in _Finder(self.stream.argument(token)).run().maths:
                    self._add(token, inline.rows, is_display=False)
            elif text in (r"\nonumber", r"\notag"):
                row.numbered = row.label is not None
            else:
                row.tokens.append(token)
                if text == "\\\\":
                    self._skip_row_spacing()
                    rows += [Row(numbered)] * (number_a_row and not depth)
        raise InputError(f"{opening.place}: the display that opens here has no {closing}")

    def _skip_row_spacing(self) -> None:
        """Drop the [1mm] of \\\\[1mm], but not a bracket that opens the next row's formula."""
        if _ROW_SPACING.match(self.stream.ahead(30)):
            while self.stream.pop().text != "]":
                pass


def find_mathematics(tokens: list[Token]) -> Document:
    return _Finder(tokens).run()
