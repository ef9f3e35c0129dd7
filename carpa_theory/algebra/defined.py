"""Quantities that a statement calls by name, such as the trace of a block."""

from collections.abc import Sequence
from functools import lru_cache
from typing import ClassVar

import sympy as sp


class Defined(sp.Function):
    """A named function with a body. Provers read the body; an exported theorem keeps the name."""

    variables: ClassVar[tuple[sp.Symbol, ...]]
    body: ClassVar[sp.Expr]

    is_number = False  # or SymPy would look for a function of the same name in mpmath

    def _eval_evalf(self, prec: int) -> None:
        return None

    @property
    def unfolded(self) -> sp.Expr:
        return _unfolded(self)


@lru_cache(maxsize=1024)
def _unfolded(call: Defined) -> sp.Expr:
    return call.body.xreplace(dict(zip(call.variables, call.args, strict=True)))


def define(name: str, variables: Sequence[sp.Symbol], body: sp.Expr) -> sp.Expr:
    """`body` under a name, as a function applied to `variables`."""
    if not body.free_symbols <= set(variables):
        raise ValueError(f"the body of {name} has a symbol that is not among its variables")
    function = type(name, (Defined,), {"variables": tuple(variables), "body": body})
    return function(*variables)


def unfold(expr: sp.Basic) -> sp.Basic:
    """`expr` with every name replaced by its body."""
    return expr.replace(lambda part: isinstance(part, Defined), lambda call: call.unfolded)
