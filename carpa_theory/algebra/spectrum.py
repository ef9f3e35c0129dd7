"""The spectrum of a scheme on two subspaces."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from carpa_theory.algebra.blocks import Corner, block, scalar_block
from carpa_theory.algebra.operators import Operator
from carpa_theory.algebra.polynomials import factored, some_square_root


@dataclass(frozen=True)
class Spectrum:
    block: sp.ImmutableMatrix
    scalars: Mapping[Corner, sp.Expr]
    trace: sp.Expr
    det: sp.Expr
    discriminant: sp.Expr  # trace² − 4·det
    eigenvalues: tuple[sp.Expr, sp.Expr]


@lru_cache(maxsize=64)
def spectrum(scheme: Operator) -> Spectrum:
    matrix = block(scheme)
    trace = factored(matrix.trace())
    det = factored(sp.expand(matrix[0, 0] * matrix[1, 1] - matrix[0, 1] * matrix[1, 0]))
    discriminant = factored(trace**2 - 4 * det)
    root = some_square_root(discriminant)
    scalars = {corner: scalar_block(scheme, corner) for corner in Corner}
    return Spectrum(matrix, scalars, trace, det, discriminant, (trace / 2 + root / 2, trace / 2 - root / 2))
