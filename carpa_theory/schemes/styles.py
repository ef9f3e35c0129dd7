"""Three styles of writing: text, LaTeX for a screen and LaTeX for a page. An update rule in each."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

import sympy as sp

from carpa_theory.algebra.operators import PX, PY, RX, RY, Composition, I, Operator, Scaled, Sum
from carpa_theory.algebra.plain import plain
from carpa_theory.tex.shortening.layout import is_negative, negated, product
from carpa_theory.tex.writing.printer import bracketed, juxtaposed, to_latex

# Algorithm 1 spells its first reflection out, as 2·P_X·z − z.
_NAMES = {I: "I", PX: "P_X", PY: "P_Y", RX: "R_X", RY: "R_Y", 2 * (PX * I) - I: "R_X"}


@dataclass(frozen=True)
class Style:
    write: Callable[[sp.Basic], str]
    join: Callable[[Iterable[str]], str]
    bracket: Callable[[str], str]
    plus: str
    minus: str
    plus_minus: str


TEXT = Style(plain, "·".join, "({})".format, " + ", " − ", " ± ")
SCREEN = Style(to_latex, juxtaposed, bracketed, "+", "-", r"\pm ")
PAGE = replace(SCREEN, write=partial(to_latex, breakable=True))


def _terms(operator: Operator) -> list[Operator]:
    if isinstance(operator, Sum) and operator not in _NAMES:
        return _terms(operator.first) + _terms(operator.second)
    return [operator]


def _factors(operator: Operator) -> tuple[sp.Expr, list[Operator]]:
    """A number in front, and operators one after another. A number never passes through a projection."""
    match operator:
        case Scaled(factor, inner):
            number, operators = _factors(inner)
            return product(factor, number), operators
        case Composition(outer, inner):
            number, operators = _factors(outer)
            return number, operators + (rest[1] if (rest := _factors(inner))[0] == 1 else [inner])
    return sp.S.One, [operator]


def write_rule(rule: Operator, style: Style) -> str:
    """An operator expression as it was read."""
    text = ""
    for term in _terms(rule):
        number, operators = _factors(term)
        magnitude = negated(number) if is_negative(number) else number
        scale = style.write(magnitude)
        pieces = [style.bracket(scale) if magnitude.is_Add or "/" in scale else scale] * (magnitude != 1)
        pieces += [_NAMES.get(each) or style.bracket(write_rule(each, style)) for each in operators]
        sign = style.minus if is_negative(number) else style.plus
        text += (sign if text else sign.strip(" +")) + style.join(pieces)
    return text
