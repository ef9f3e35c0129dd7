"""What a reader is shown of a derivation: its formulas in short forms, as text, Markdown or LaTeX."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import sympy as sp

from carpa_theory.algebra.critical import CriticalDamping
from carpa_theory.algebra.crosscheck import POINTS, Analysis
from carpa_theory.algebra.layout import is_negative, is_root, negated, power, product, total
from carpa_theory.algebra.operators import Operator
from carpa_theory.algebra.symbols import t
from carpa_theory.tex.display import display, equation_lines
from carpa_theory.tex.printer import to_latex
from carpa_theory.tex.short import short_form
from carpa_theory.tex.styles import LATEX, TEXT, Style, write_rule
from carpa_theory.tex.text import latex_text
from carpa_theory.tex.unicode import to_text

_LEGEND = "c and s are the cosine and sine of a principal angle, and t = s²."
_DISCRIMINANT = ("(tr M)² − 4·det M", r"(\operatorname{tr}M)^2-4\det M")
_RATE = ("max |λ±|", r"\max|\lambda_\pm|")


@dataclass(frozen=True)
class Row:
    """A label, and then an equation or else a remark."""

    label: str
    left: tuple[str, str] = ("", "")  # as text and as LaTeX
    right: sp.Basic | Operator | None = None
    offset: sp.Expr | None = None  # follows `right` after a ±
    remark: str = ""

    def equation(self, style: Style) -> str:
        left = self.left[1] + "=" if style is LATEX else self.left[0] + " = "
        if isinstance(self.right, Operator):
            return left + write_rule(self.right, style)
        if self.offset is None:
            return left + style.write(self.right)
        centre = style.write(self.right) + style.plus_minus if self.right else style.plus_minus.lstrip()
        offset = style.write(self.offset)
        return left + centre + (style.bracket(offset) if self.offset.is_Add else offset)


@dataclass(frozen=True)
class Summary:
    title: str
    rows: tuple[Row, ...]
    verdict: str


Shorten = Callable[..., sp.Basic]


def _eigenvalue_rows(analysis: Analysis, short: Shorten, discriminant: sp.Expr) -> Iterator[Row]:
    plus, minus = analysis.eigenvalues
    offset = short(sp.factor_terms((plus - minus) / 2))
    if offset.find(is_root):
        offset = negated(offset) if is_negative(offset) else offset
        yield Row("Eigenvalues", ("λ±", r"\lambda_\pm"), short(analysis.trace / 2), offset)
    else:
        yield Row("Eigenvalues", ("λ₊", r"\lambda_+"), short(plus))
        yield Row("", ("λ₋", r"\lambda_-"), short(minus))
    if isinstance(analysis.rate, sp.Max):
        yield Row(
            "Rate at this angle", remark="max |λ±|, which is √(det M) where the discriminant is not positive"
        )
    else:
        yield Row("Rate at this angle", _RATE, short(analysis.rate))


def _damping_rows(damping: CriticalDamping, short: Shorten, always: bool) -> Iterator[Row]:
    name = (to_text(damping.parameter), to_latex(damping.parameter))
    for value, eigenvalue in zip(damping.values, damping.eigenvalues, strict=True):
        yield Row("Critical damping", name, short(value))
        yield Row("  double eigenvalue", ("λ", r"\lambda"), short(eigenvalue))
    for polynomial in damping.unsolved:
        yield Row(f"Critical damping, at each root in {name[0]} of", ("0", "0"), short(polynomial))
    if not (damping.values or damping.unsolved):
        yield Row(
            "Critical damping",
            remark=f"at {'every' if always else 'no'} {name[0]}" + " that moves a point" * bool(damping.idle),
        )
    for value in damping.idle:
        yield Row("No movement, M = I", name, short(value))


def _rows(analysis: Analysis) -> Iterator[Row]:
    block = analysis.block
    # What divides an off-diagonal entry tends to come up again in the other formulas.
    hints = [
        x.as_base_exp()[0]
        for entry in (block[1, 0], block[0, 1])
        for x in sp.Mul.make_args(entry)
        if x.is_Add
    ]

    def short(expr: sp.Basic, *routes: sp.Expr) -> sp.Basic:
        return short_form(expr, {}, cosines=True, routes=routes, hints=hints)

    yield Row("One step", ("T", "T"), analysis.rule)
    yield Row("Block", ("M", "M"), short(block))
    for corner, scalar in analysis.scalars.items():
        yield Row(f"On {corner}", ("T", "T"), short(scalar))
    yield Row("Trace", ("tr M", r"\operatorname{tr}M"), short(analysis.trace))
    yield Row("Determinant", ("det M", r"\det M"), short(analysis.det))
    discriminant = short(analysis.discriminant)
    yield Row("Discriminant", _DISCRIMINANT, discriminant)
    if parabola := analysis.vertex_form:
        square = power(total([t, negated(short(parabola.vertex))]), 2)
        yield Row(
            "Vertex form",
            _DISCRIMINANT,
            total([product(short(parabola.curvature), square), short(parabola.extremum)]),
        )
    yield from _eigenvalue_rows(analysis, short, discriminant)
    if analysis.critical:
        yield from _damping_rows(analysis.critical, short, analysis.discriminant == 0)


def verdict(agreement: Mapping[str, int], digits: int) -> str:
    failed = [f"{name} ({found} digits)" for name, found in agreement.items() if found < digits]
    if failed:
        return f"Cross-check FAILED: mpmath does not confirm {', '.join(failed)}. Do not use these formulas."
    return f"Cross-check: each agrees with mpmath on the whole operator to {digits} digits, at {POINTS} random points."


def summarize(analysis: Analysis, title: str, verdict: str) -> Summary:
    return Summary(title, tuple(_rows(analysis)), verdict)


def as_text(summary: Summary) -> str:
    column = 22
    lines = [summary.title, _LEGEND, ""]
    for row in summary.rows:
        lines.append(f"{row.label + ' ':{column}}{row.remark or row.equation(TEXT)}")
    return "\n".join([*lines, "", summary.verdict])


def as_markdown(summary: Summary) -> str:
    rows = (
        f"- {row.label.strip() or 'and'}: {row.remark or f'${row.equation(LATEX)}$'}" for row in summary.rows
    )
    return "\n".join([f"**{summary.title}**", "", _LEGEND, "", *rows, "", summary.verdict])


def as_latex(summary: Summary) -> str:
    parts = [rf"\section*{{{latex_text(summary.title)}}}", latex_text(_LEGEND)]
    for row in summary.rows:
        label = latex_text(row.label.strip() or "and")
        if row.remark:
            parts.append(f"{label}: {latex_text(row.remark)}.")
        else:
            is_matrix = isinstance(row.right, sp.MatrixBase)
            lines = equation_lines(row.left[1], row.right) if is_matrix else [row.equation(LATEX)]
            parts.append(f"{label}:\n{display(lines)}")
    return "\n\n".join([*parts, latex_text(summary.verdict)])
