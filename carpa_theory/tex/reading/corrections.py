"""The right LaTeX, to be shown beside a formula that differs."""

import sympy as sp

from carpa_theory.algebra.symbols import mu
from carpa_theory.proof.exact import Point
from carpa_theory.tex.formulas import write
from carpa_theory.tex.notation import ENTRIES
from carpa_theory.tex.printer import to_latex
from carpa_theory.tex.reading.quantities import BRANCHES, Quantity

_BOTH = {("+", "-"): r"\pm ", ("-", "+"): r"\mp "}


def _with_both_signs(plus: str, minus: str) -> list[str]:
    """One formula with ±, if the two differ in signs alone."""
    pairs = list(zip(plus, minus, strict=False))
    if len(plus) != len(minus) or any(pair[0] != pair[1] and pair not in _BOTH for pair in pairs):
        return [plus, minus]
    return ["".join(_BOTH.get(pair, pair[0]) for pair in pairs)]


def _equations(name: str) -> list[str]:
    written = write(name, {})
    return [written.equation, *(write(used, {}).equation for used in reversed(written.abbreviations))]


def in_notation(quantity: Quantity, branches: list[int], fixed: Point) -> tuple[str, ...]:
    """A formula of gCARPA in the paper's notation, then its abbreviations. Nothing if there is none such."""
    names = [f"{quantity.name}_{BRANCHES[b]}" for b in branches] if quantity.has_branches else [quantity.name]
    if (names, fixed) == (["det"], {mu: 1}):
        names = ["det_affine"]
    if any(name not in ENTRIES or ENTRIES[name].assumes != fixed for name in names):
        return ()
    plus, minus = _equations(names[0]), _equations(names[-1])
    if len(plus) != len(minus):
        return tuple(dict.fromkeys(plus + minus))
    return tuple(line for pair in zip(plus, minus, strict=True) for line in _with_both_signs(*pair))


def written_out(left: str, values: tuple[sp.Basic, ...]) -> tuple[str, ...]:
    return tuple(f"{left}={to_latex(value)}".lstrip("=") for value in dict.fromkeys(values))
