"""How much input is accepted, and the two ways in which a formula can fail to be read."""

from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

MAX_SOURCE_BYTES = 4_000_000  # of all files together
MAX_MACRO_DEPTH = 100
MAX_EXPANSION = 200_000  # tokens that macros may produce, beyond five for each token of the source
MAX_INPUT_DEPTH = 20
MAX_NESTING = 30  # of brackets in a formula, and of abbreviations in one another
MAX_FORMULA_LENGTH = 5000  # symbols
MAX_EXPONENT = 16
MAX_DEGREE = 48
MAX_DIGITS = 200
MAX_ROOTS = 8
MAX_NODES = 20_000  # once abbreviations are written out


class Unreadable(Exception):
    """A formula has no meaning that we can be sure of. The message says why."""


class Malformed(Unreadable):
    """It would have none whatever its symbols meant: a bracket is left open, say."""


class TooLarge(Unreadable):
    """It is past one of the limits."""


@dataclass(frozen=True)
class _Measure:
    nodes: int
    degree: float
    digits: float


@lru_cache(maxsize=10_000)
def _measure(expr: sp.Basic) -> _Measure:
    """Cached, so that an abbreviation that doubles another costs one step and not two."""
    if expr.is_Rational:
        return _Measure(1, 0, max(abs(expr.p), expr.q).bit_length() * 0.301)
    parts = [_measure(part) for part in expr.args]
    nodes = 1 + sum(part.nodes for part in parts)
    if expr.is_Pow:
        power = abs(float(expr.exp))
        return _Measure(nodes, power * parts[0].degree, power * parts[0].digits)
    if expr.is_Mul:
        return _Measure(nodes, sum(part.degree for part in parts), sum(part.digits for part in parts))
    degree = max((part.degree for part in parts), default=1)
    return _Measure(nodes, degree, max((part.digits for part in parts), default=0))


def within_limits(expr: sp.Basic) -> sp.Basic:
    """`expr`, if it is small enough to be multiplied out."""
    measure = _measure(expr)
    for size, limit, what in (
        (measure.nodes, MAX_NODES, "number of terms and factors"),
        (measure.degree, MAX_DEGREE, "degree"),
        (measure.digits, MAX_DIGITS, "number of digits"),
    ):
        if size > limit:
            raise TooLarge(f"the formula's {what} is past the limit of {limit}")
    return expr
