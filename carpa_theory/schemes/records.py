"""A derivation as JSON data, whose formulas `sympy.sympify` reads back with no help."""

import builtins
import keyword
from collections.abc import Iterable
from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter

from carpa_theory.schemes.critical import CriticalDamping
from carpa_theory.schemes.derivation import Derivation


class _ReadBackPrinter(StrPrinter):
    def _print_Symbol(self, expr: sp.Symbol) -> str:
        """To sympify, a bare gamma is a function, E is a number and lambda is a syntax error."""
        taken = keyword.iskeyword(expr.name) or expr.name in sp.__all__ or hasattr(builtins, expr.name)
        return f"Symbol('{expr.name}')" if taken else expr.name

    def _print_MatrixBase(self, expr: sp.MatrixBase) -> str:
        return f"Matrix({self._print(expr.tolist())})"


def sympy_text(expr: sp.Basic) -> str:
    return _ReadBackPrinter().doprint(expr)


def _texts(exprs: Iterable[sp.Basic]) -> list[str]:
    return [*map(sympy_text, exprs)]


def _damping(damping: CriticalDamping) -> dict[str, Any]:
    lists = {name: _texts(getattr(damping, name)) for name in ("values", "eigenvalues", "idle", "unsolved")}
    return {"parameter": damping.parameter.name, **lists}


def as_json(derived: Derivation) -> dict[str, Any]:
    parabola = derived.vertex_form
    return {
        "title": derived.title,
        "parameters": sorted(symbol.name for symbol in derived.rule.parameters),
        "block": sympy_text(derived.block),
        "scalars": {corner.name.lower(): sympy_text(scalar) for corner, scalar in derived.scalars.items()},
        **{name: sympy_text(getattr(derived, name)) for name in ("trace", "det", "discriminant")},
        "vertex_form": parabola
        and {name: sympy_text(getattr(parabola, name)) for name in ("curvature", "vertex", "extremum")},
        "eigenvalues": _texts(derived.eigenvalues),
        "rate": sympy_text(derived.rate),
        "critical_damping": derived.critical and _damping(derived.critical),
        "cross_check": {
            "agrees": derived.agrees,
            "digits": derived.digits,
            "agreement": dict(derived.agreement),
        },
    }
