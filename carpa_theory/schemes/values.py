"""Floating-point values for a scheme's parameters, given as keywords."""

import keyword
import math
from collections.abc import Collection, Mapping
from numbers import Real

import sympy as sp

from carpa_theory.algebra.assignments import named_symbol
from carpa_theory.errors import InputError


def float_values(given: Mapping[str, object], known: Collection[sp.Symbol]) -> dict[sp.Symbol, float]:
    """A name that Python reserves may end in an underscore: `lambda_` is lambda."""
    values = {}
    for name, value in given.items():
        symbol = named_symbol(
            name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name, known
        )
        if symbol in values:
            raise InputError(f"{symbol} is given twice")
        is_number = isinstance(value, Real) or (
            isinstance(value, sp.Expr) and value.is_number and value.is_real
        )
        if not is_number or isinstance(value, bool) or not math.isfinite(value):  # type: ignore[arg-type]
            raise InputError(f"{name} must be one finite number, got {value!r:.40}")
        values[symbol] = float(value)  # type: ignore[arg-type]
    return values
