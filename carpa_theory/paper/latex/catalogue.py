r"""Many formulas at once, for a paper to \input: as labelled equations, or as macros."""

from collections.abc import Sequence

from carpa_theory.algebra.formulas import assumptions
from carpa_theory.algebra.symbols import c, s, t
from carpa_theory.paper.latex.formulas import Written, write
from carpa_theory.paper.latex.notation import ENTRIES, spelling
from carpa_theory.proof.exact import Point
from carpa_theory.proof.verdicts import describe
from carpa_theory.tex.writing.display import display, equation_lines
from carpa_theory.tex.writing.printer import to_latex
from carpa_theory.tex.writing.text import latex_text

ANGLES = r"c_i=\cos\phi_i,\ s_i=\sin\phi_i,\ t_i=s_i^2"


def _given(values: Point) -> str:
    return r",\ ".join(f"{to_latex(symbol)}={to_latex(value)}" for symbol, value in values.items())


def where(formulas: Sequence[Written]) -> list[str]:
    """The definitions, in LaTeX, of every letter in the formulas that is not a parameter."""
    used = [write(name, {}) for name in dict.fromkeys(n for each in formulas for n in each.abbreviations)]
    angles = [
        ANGLES if ENTRIES[each.name].indexed else r"t=\sin^2\phi"
        for each in (*formulas, *used)
        if each.form.has(c, s, t)
    ]
    return [each.equation for each in used] + list(dict.fromkeys(angles))


def _with_abbreviations(formulas: Sequence[Written]) -> list[Written]:
    """The formulas and the abbreviations in them, with each abbreviation before its first use."""
    given = {each.name: each for each in formulas}
    names = dict.fromkeys(name for each in formulas for name in (*each.abbreviations, each.name))
    return [given.get(name) or write(name, {}) for name in names]


def equations(formulas: Sequence[Written], values: Point) -> str:
    """Each formula after a line that says what it is, labelled eq:carpa:NAME."""
    opening = (
        rf"The principal angles between $X$ and $Y$ are $\phi_i$, with ${ANGLES}$;"
        r" $t=\sin^2\phi$ belongs to any one angle $\phi$."
    )
    parts = [opening + f" Throughout, ${_given(values)}$." * bool(values)]
    for each in _with_abbreviations(formulas):
        entry, assumed = ENTRIES[each.name], assumptions(each.name)
        title = entry.title + f", for {describe(assumed)}" * bool(assumed)
        lines = equation_lines(entry.left, each.form, spelling(each.name))
        parts.append(f"{latex_text(title)}:\n{display(lines, f'eq:carpa:{each.name}')}")
    return "\n\n".join(parts)


def macro_name(name: str) -> str:
    r"""gamma_plus is \carpaGammaPlus."""
    return r"\carpa" + "".join(word.capitalize() for word in name.split("_"))


def macros(formulas: Sequence[Written], values: Point) -> str:
    r"""A \newcommand for each right-hand side, after a comment with its left-hand side and its letters."""
    lines = ["% Formulas of gCARPA, written by `carpa latex --macros`. They need amsmath."]
    lines += [f"% Throughout, ${_given(values)}$."] * bool(values)
    for each in _with_abbreviations(formulas):
        entry, assumed = ENTRIES[each.name], assumptions(each.name)
        comment = f"% ${entry.left}$" + f" for ${_given(assumed)}$" * bool(assumed)
        if definitions := where([each]):
            comment += ", where " + ", ".join(f"${definition}$" for definition in definitions)
        lines += ["", comment, rf"\newcommand{{{macro_name(each.name)}}}{{\ensuremath{{{each.right}}}}}"]
    return "\n".join(lines)
