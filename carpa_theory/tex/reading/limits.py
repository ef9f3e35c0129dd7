"""How much input is accepted, and the two ways in which a formula can fail to be read."""

import math
from functools import lru_cache
from typing import NamedTuple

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
MAX_TERMS = 20_000  # once abbreviations and products are written out


class Unreadable(Exception):
    """A formula has no meaning that we can be sure of. The message says why."""


class Malformed(Unreadable):
    """It would have none whatever its symbols meant: a bracket is left open, say."""


class TooLarge(Unreadable):
    """It is past one of the limits."""


class _Measure(NamedTuple):
    nodes: int = 1
    depth: int = 1
    terms: int = 1  # at most, once it is multiplied out
    degree: float = 1
    digits: float = 0


@lru_cache(maxsize=10_000)
def _measure(expr: sp.Basic) -> _Measure:
    """Cached, so that an abbreviation that doubles another costs one step and not two."""
    if expr.is_Rational:
        return _Measure(degree=0, digits=math.log10(max(abs(expr.p), expr.q)))
    if not expr.args:
        return _Measure()
    nodes, depths, terms, degrees, digits = zip(*map(_measure, expr.args), strict=True)
    size = 1 + sum(nodes), 1 + max(depths)
    if expr.is_Pow:
        power, whole = abs(float(expr.exp)), abs(int(expr.exp))
        return _Measure(*size, math.comb(terms[0] + whole - 1, whole), power * degrees[0], power * digits[0])
    if expr.is_Mul:
        return _Measure(*size, math.prod(terms), sum(degrees), sum(digits))
    return _Measure(*size, sum(terms), max(degrees), max(digits))


def within_limits(expr: sp.Basic) -> sp.Basic:
    """`expr`, if it is small enough to be multiplied out."""
    measure = _measure(expr)
    for size, limit, what in (
        (measure.depth, 2 * MAX_NESTING, "depth of operations"),
        (measure.degree, MAX_DEGREE, "degree"),
        (measure.digits, MAX_DIGITS, "number of digits"),
        (max(measure.nodes, measure.terms), MAX_TERMS, "number of terms and factors"),
    ):
        if size > limit:
            raise TooLarge(f"the formula's {what} is past the limit of {limit}")
    return expr
