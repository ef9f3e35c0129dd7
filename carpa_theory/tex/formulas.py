"""The derived formulas of gCARPA as LaTeX."""

from carpa_theory.algebra.formulas import formula
from carpa_theory.tex.printer import to_latex


def latex(name: str) -> str:
    """The right-hand side of a derived formula, for math mode."""
    return to_latex(formula(name))
