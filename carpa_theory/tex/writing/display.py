"""Formulas set on a page, with none running over its edge."""

from collections.abc import Mapping

import sympy as sp

from carpa_theory.tex.writing.printer import LINE_WIDTH, to_latex, width

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}"""


def _paragraph(lines: list[str]) -> str:
    """TeX breaks a formula in running text at its signs, which it never does in a display."""
    return "\\\\[1ex]\n".join(rf"$\displaystyle {line}$" for line in lines)


def equation_lines(left: str, form: sp.Basic, names: Mapping[sp.Symbol, str] | None = None) -> list[str]:
    """`left` = `form` as one line, or for a matrix too wide for that, as one line and one for each entry."""
    if not form.is_Matrix:
        return [f"{left}={to_latex(form, names, breakable=True)}"]
    columns = sum(max(width(to_latex(entry, names)) for entry in column) for column in form.T.tolist())
    if width(left) + columns < LINE_WIDTH:
        return [f"{left}={to_latex(form, names)}"]
    places = sp.Matrix(*form.shape, lambda i, j: sp.Symbol(f"m_{i + 1}{j + 1}"))
    entries = (equation_lines(to_latex(place), x, names)[0] for place, x in zip(places, form, strict=True))
    return [f"{left}={to_latex(places)}", *entries]


def display(lines: list[str], label: str = "") -> str:
    """Lines of mathematics set apart from the text. With a label they get an equation number."""
    fits = len(lines) == 1 and ("bmatrix" in lines[0] or width(lines[0]) <= LINE_WIDTH)
    body = lines[0] if fits else f"\\raggedright\n{_paragraph(lines)}"
    if label:
        boxed = body if fits else rf"\parbox{{0.88\linewidth}}{{{body}}}"
        return f"\\begin{{equation}}\\label{{{label}}}\n{boxed}\n\\end{{equation}}"
    return f"\\[\n{body}\n\\]" if fits else f"\\begin{{quote}}{body}\n\\end{{quote}}"


def document(body: str) -> str:
    return f"{_PREAMBLE}\n\\begin{{document}}\n{body}\n\\end{{document}}"
