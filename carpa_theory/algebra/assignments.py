"""Values that a caller gives for parameters, by name."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from fractions import Fraction

import sympy as sp

from carpa_theory.algebra.formulas import unknown_name
from carpa_theory.errors import InputError

Number = int | float | Fraction | str

MAX_DIGITS = 20


def parameter_name(text: str) -> str:
    """The name of a parameter, with a Greek letter spelt out: γ is gamma."""

    def spelt(letter: re.Match[str]) -> str:
        name = unicodedata.name(letter[0], "").rpartition(" ")[2].lower().replace("lamda", "lambda")
        return name.capitalize() if letter[0].isupper() else name

    return re.sub("[Α-ΡΣ-Ωα-ω]", spelt, unicodedata.normalize("NFKC", text.strip()))


def named_symbol(name: str, known: Iterable[sp.Symbol]) -> sp.Symbol:
    """The one of `known` that is called `name`; γ and gamma are the same name."""
    symbols = {symbol.name: symbol for symbol in known}
    if not symbols:
        raise InputError(f"no parameter is named {name!r}; the scheme has no free parameter")
    if parameter_name(name) not in symbols:
        raise unknown_name("parameter", name, sorted(symbols))
    return symbols[parameter_name(name)]


def exact_number(name: str, value: object, max_digits: int = MAX_DIGITS) -> sp.Rational:
    text = str(value)  # so that 0.7 is 7/10, as it was typed
    too_long = InputError(f"{name} has more than {max_digits} digits as a fraction")
    if re.search(r"[eE][+-]?[\d_]{4}", text):  # such a power of ten takes long even to write out
        raise too_long
    try:
        exact = sp.Rational(Fraction(text))
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{name} must be a number such as 0.7 or 7/10, not {value!r:.40}") from None
    if max(abs(exact.p), exact.q) > 10**max_digits:
        raise too_long
    return exact


def exact_values(given: Mapping[str, Number], known: Iterable[sp.Symbol]) -> dict[sp.Symbol, sp.Rational]:
    symbols = list(known)
    values = {named_symbol(name, symbols): exact_number(name, value) for name, value in given.items()}
    if len(values) < len(given):
        raise InputError(f"a parameter is given twice among {', '.join(given)}")
    return values
