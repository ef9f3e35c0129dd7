"""Values that a caller gives for parameters, by name."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import isfinite
from numbers import Rational

import sympy as sp

from carpa_theory.algebra.formulas import unknown_name
from carpa_theory.algebra.scheme_text import parameter_name

Number = int | float | Fraction | sp.Rational

MAX_DIGITS = 20


def named_symbol(name: str, known: Iterable[sp.Symbol]) -> sp.Symbol:
    """The one of `known` that is called `name`; γ and gamma are the same name."""
    symbols = {symbol.name: symbol for symbol in known}
    if not symbols:
        raise ValueError(f"no parameter is named {name!r}; the scheme has none left")
    if parameter_name(name) not in symbols:
        raise unknown_name("parameter", name, sorted(symbols))
    return symbols[parameter_name(name)]


def _exact(name: str, value: Number) -> sp.Rational:
    if isinstance(value, float) and isfinite(value):
        value = Fraction(str(value))  # 0.7 is 7/10, as it was typed
    if isinstance(value, bool) or not isinstance(value, Rational):
        raise ValueError(f"{name} must be a finite int, float or Fraction, not {value!r}")
    exact = sp.Rational(int(value.numerator), int(value.denominator))
    if max(abs(exact.p), exact.q) > 10**MAX_DIGITS:
        raise ValueError(f"{name} has more than {MAX_DIGITS} digits as a fraction")
    return exact


def exact_values(given: Mapping[str, Number], known: Iterable[sp.Symbol]) -> dict[sp.Symbol, sp.Rational]:
    symbols = list(known)
    values = {named_symbol(name, symbols): _exact(name, value) for name, value in given.items()}
    if len(values) < len(given):
        raise ValueError(f"a parameter is given twice among {', '.join(given)}")
    return values
