"""What the exact side says that a step must give."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from carpa_theory.algebra.blocks import Corner, block, scalar_block
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.operators import Operator, apply
from carpa_theory.algebra.precision import mp
from carpa_theory.algebra.symbols import t
from carpa_theory.testing.convex import ConvexPair
from carpa_theory.testing.subspaces import Array, SubspacePair

_DIGITS = 50  # √(1 − t) keeps only half of them near a right angle


@lru_cache(maxsize=1024)
def _function(expr: sp.Basic) -> Callable[[Mapping[str, Any]], Any]:
    """`expr` as a function of the parameters by name, for floats or mpmath's numbers."""
    symbols = sorted(expr.free_symbols, key=str)
    function = sp.lambdify(symbols, expr, [{"sqrt": lambda x: mp.sqrt(x)}, "math"], dummify=True)
    return lambda values: function(*(values[symbol.name] for symbol in symbols))


def value_of(expr: sp.Basic, parameters: Mapping[str, float]) -> Any:
    return _function(expr)(parameters)


@lru_cache(maxsize=16)
def _derived(rule: Operator) -> tuple[Callable, Callable]:
    scalars = sp.Tuple(*(scalar_block(rule, corner) for corner in Corner))
    return _function(sp.Tuple(*block(rule))), _function(scalars)


def scalars(rule: Operator, parameters: Mapping[str, float]) -> tuple[float, ...]:
    """The numbers by which a step multiplies the four intersections."""
    with mp.workdps(_DIGITS):
        return tuple(map(float, _derived(rule)[1]({name: mp.mpf(x) for name, x in parameters.items()})))


def step_matrix(pair: SubspacePair, parameters: Mapping[str, float], rule: Operator = GCARPA) -> Array:
    """The n×n matrix of one step, put together from the derived blocks. It uses no projection."""
    on_corners = np.repeat(scalars(rule, parameters), pair.corners)
    blocks = np.diag(np.append(np.zeros(2 * len(pair.planes)), on_corners))
    with mp.workdps(_DIGITS):
        values = {name: mp.mpf(value) for name, value in parameters.items()}
        for i, angle in enumerate(pair.planes):
            entries = _derived(rule)[0]({**values, t.name: mp.sin(angle) ** 2})
            blocks[2 * i : 2 * i + 2, 2 * i : 2 * i + 2] = np.array(entries, dtype=float).reshape(2, 2)
    return pair.frame @ blocks @ pair.frame.T


def update_rule(
    pair: ConvexPair, parameters: Mapping[str, float], z: Array, rule: Operator = GCARPA
) -> Array:
    """The operator expression from which every derivation starts, applied to `z`."""
    return apply(
        rule,
        z,
        lambda onto, point: pair.project_x(point) if onto == "X" else pair.project_y(point),
        lambda factor: value_of(factor, parameters),
    )


def growth(rule: Operator, parameters: Mapping[str, float]) -> float:
    """A bound on how much the rule, as it is written, can magnify an error."""
    return float(apply(rule, 1.0, lambda _, size: size, lambda factor: abs(value_of(factor, parameters))))
