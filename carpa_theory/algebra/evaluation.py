"""Derived formulas as numbers: over NumPy arrays, or to any number of digits."""

from functools import cache
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from carpa_theory.algebra.assignments import exact_number
from carpa_theory.algebra.formulas import assumptions, formula
from carpa_theory.algebra.precision import MAX_DIGITS, check_digits, mp, to_mpmath
from carpa_theory.algebra.symbols import eta, gamma, mu, t, theta
from carpa_theory.errors import InputError

_VARIABLES = {symbol.name: symbol for symbol in (gamma, theta, eta, mu, t)}


def _exact(name: str, value: object) -> sp.Expr:
    if isinstance(value, sp.Expr) and value.is_number and value.is_real and not value.has(sp.Float):
        return value
    return exact_number(name, value, MAX_DIGITS)


def _array(name: str, value: Any) -> np.ndarray:
    try:
        array = None if np.iscomplexobj(value) else np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        array = None
    if array is None or not np.isfinite(array).all():
        raise InputError(f"{name} must be finite real numbers, not {value!r:.40}")
    return array


@cache
def _compiled(entry: sp.Expr, symbols: tuple[sp.Symbol, ...]) -> Any:
    # emath's square root is imaginary where NumPy's own is NaN.
    return sp.lambdify(symbols, entry, [{"sqrt": np.emath.sqrt}, "numpy"])


def evaluate(name: str, *, digits: int | None = None, **values: Any) -> Any:
    """The value of `formula(name)` for the given gamma, theta, eta, mu and t.

    Without `digits`, values may be arrays, which broadcast; a block's two axes come last. With `digits`,
    each is one exact number, and the result is an mpmath number or matrix. Eigenvalues may be complex.
    """
    expr = formula(name)
    if unknown := sorted(values.keys() - _VARIABLES.keys()):
        raise InputError(f"{unknown[0]} is not one of {', '.join(_VARIABLES)}")
    if missing := [key for key, symbol in _VARIABLES.items() if expr.has(symbol) and key not in values]:
        raise InputError(f"{name} needs a value for {', '.join(missing)}")
    for symbol, assumed in assumptions(name).items():
        given = values.get(symbol.name, assumed)
        if (
            _exact(symbol.name, given) != assumed
            if digits
            else np.any(_array(symbol.name, given) != float(assumed))
        ):
            raise InputError(f"{name} holds only for {symbol} = {assumed}")
    entries = list(expr) if expr.is_Matrix else [expr]

    if digits is not None:
        check_digits(digits)
        point = {_VARIABLES[key]: _exact(key, value) for key, value in values.items()}
        if expr.xreplace(point).has(sp.nan, sp.zoo):
            raise InputError(f"{name} divides by zero at these values")
        with mp.workdps(digits):
            # As the user's own kind of number; converting rounds nothing.
            numbers = [mpmath.mpmathify(to_mpmath(entry, point)) for entry in entries]
        return mpmath.matrix([numbers[:2], numbers[2:]]) if expr.is_Matrix else numbers[0]

    arrays = np.broadcast_arrays(*(_array(key, value) for key, value in values.items()))
    symbols = tuple(_VARIABLES[key] for key in values)
    zeros = np.zeros(arrays[0].shape if arrays else ())  # gives a constant entry the shape of the others
    results = [_compiled(entry, symbols)(*arrays) + zeros for entry in entries]
    return np.stack(results, axis=-1).reshape(zeros.shape + expr.shape) if expr.is_Matrix else results[0]
