"""What the exact side says that a step must give."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
import sympy as sp
from mpmath import mp

from carpa_theory.algebra.blocks import Corner, block, scalar_block
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.operators import apply
from carpa_theory.algebra.symbols import eta, gamma, mu, t, theta
from carpa_theory.testing.convex import ConvexPair
from carpa_theory.testing.subspaces import Array, SubspacePair

_SYMBOLS = (gamma, theta, eta, mu)
_DIGITS = 50  # √(1 − t) keeps only half of them near a right angle


@cache
def _function(expr: sp.Basic, *more: sp.Symbol) -> Callable:
    """`expr` as a function of the parameters by name, for floats or mpmath's numbers."""
    return sp.lambdify((*_SYMBOLS, *more), expr, [{"sqrt": mp.sqrt}, "math"])


@cache
def _derived() -> tuple[Callable, Callable]:
    scalars = sp.Tuple(*(scalar_block(GCARPA, corner) for corner in Corner))
    return _function(sp.Tuple(*block(GCARPA)), t), _function(scalars)


def step_matrix(pair: SubspacePair, parameters: Mapping[str, float]) -> Array:
    """The n×n matrix of one step, put together from the derived blocks. It uses no projection."""
    on_plane, on_corners = _derived()
    blocks = np.diag(
        np.append(np.zeros(2 * len(pair.planes)), np.repeat(on_corners(**parameters), pair.corners))
    )
    with mp.workdps(_DIGITS):
        values = {name: mp.mpf(value) for name, value in parameters.items()}
        for i, angle in enumerate(pair.planes):
            entries = on_plane(**values, t=mp.sin(angle) ** 2)
            blocks[2 * i : 2 * i + 2, 2 * i : 2 * i + 2] = np.array(entries, dtype=float).reshape(2, 2)
    return pair.frame @ blocks @ pair.frame.T


def update_rule(pair: ConvexPair, parameters: Mapping[str, float], z: Array) -> Array:
    """The operator expression from which every derivation starts, applied to `z`."""
    return apply(
        GCARPA,
        z,
        lambda onto, point: pair.project_x(point) if onto == "X" else pair.project_y(point),
        lambda factor: _function(factor)(**parameters),
    )
