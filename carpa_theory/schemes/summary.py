"""A list of labelled equations, written as text, Markdown or LaTeX."""

from dataclasses import dataclass

import sympy as sp

from carpa_theory.algebra.operators import Operator
from carpa_theory.schemes.styles import PAGE, SCREEN, TEXT, Style, write_rule
from carpa_theory.tex.writing.display import display, equation_lines
from carpa_theory.tex.writing.text import latex_text

_LEGEND = "c and s are the cosine and sine of a principal angle, and t = s²."


@dataclass(frozen=True)
class Row:
    """A label, and then an equation or else a remark."""

    label: str
    left: tuple[str, str] = ("", "")  # as text and as LaTeX
    right: sp.Basic | Operator = sp.S.Zero
    offset: sp.Expr | None = None  # follows `right` after a ±
    remark: str = ""

    def equation(self, style: Style) -> str:
        left = f"{self.left[0]} = " if style is TEXT else f"{self.left[1]}="
        if isinstance(self.right, Operator):
            return left + write_rule(self.right, style)
        if self.offset is None:
            return left + style.write(self.right)
        centre = style.plus_minus.lstrip() if self.right == 0 else style.write(self.right) + style.plus_minus
        offset = style.write(self.offset)
        return left + centre + (style.bracket(offset) if self.offset.is_Add else offset)

    def paragraph(self) -> str:
        label = latex_text(self.label.strip())
        if self.remark:
            return f"{label}: {latex_text(self.remark)}."
        if isinstance(self.right, sp.MatrixBase):
            return f"{label}:\n{display(equation_lines(self.left[1], self.right))}"
        return f"{label}:\n{display([self.equation(PAGE)])}"


def _words(text: str) -> str:
    # A notebook shows LaTeX's -- as two hyphens.
    return rf"\text{{{latex_text(text.replace('–', '-'))}}}"


@dataclass(frozen=True)
class Summary:
    title: str
    rows: tuple[Row, ...]
    verdict: str

    def text(self) -> str:
        lines = (f"{row.label:20} {row.remark or row.equation(TEXT)}" for row in self.rows)
        return "\n".join([self.title, _LEGEND, "", *lines, "", self.verdict])

    def markdown(self) -> str:
        lines = (f"- {row.label.strip()}: {row.remark or f'${row.equation(SCREEN)}$'}" for row in self.rows)
        return "\n".join([f"**{self.title}**", "", _LEGEND, "", *lines, "", self.verdict])

    def latex(self) -> str:
        opening = [rf"\section*{{{latex_text(self.title)}}}", latex_text(_LEGEND)]
        return "\n\n".join([*opening, *(row.paragraph() for row in self.rows), latex_text(self.verdict)])

    def array(self) -> str:
        """For a notebook, where a formula may be as wide as it likes."""
        cells = [
            (self.title, _words(_LEGEND)),
            *((row.label, _words(row.remark) if row.remark else row.equation(SCREEN)) for row in self.rows),
            ("", _words(self.verdict)),
        ]
        body = " \\\\[1ex]\n".join(f"{_words(label)} & {cell}" for label, cell in cells)
        return f"$$\\begin{{array}}{{ll}}\n{body}\n\\end{{array}}$$"
