"""Numbers as typed on the command line, read exactly."""

import re
from fractions import Fraction

from carpa_theory.errors import InputError

# The exponent is short because 1e999999999 would take minutes to expand.
_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
_NUMBER = re.compile(rf"([+-]?{_DECIMAL})(?:\s*/\s*({_DECIMAL}))?")


def parse_number(text: str, name: str) -> Fraction:
    """Read `0.7`, `7/10` or `7e-1` as one and the same rational. `name` is for the error message."""
    match = _NUMBER.fullmatch(text.strip().replace("−", "-"))
    if not match:
        raise InputError(f"{name} must be a number such as 0.7 or 7/10, not {text!r}")
    denominator = Fraction(match[2] or 1)
    if denominator == 0:
        raise InputError(f"{name} divides by zero: {text!r}")
    return Fraction(match[1]) / denominator


def split_range(text: str, name: str, example: str) -> tuple[str, str]:
    """The two ends of `LOW..HIGH`. A third dot could belong to either."""
    low, _, high = map(str.strip, text.partition(".."))
    if not (low and high) or "..." in text or ".." in high:
        raise InputError(f"{name}: write a range as {example}, not {text!r}")
    return low, high
