"""Show that linear inequalities have no solution, from the user's own entries.

Multipliers λ with Mᵀλ = 0 and Σ λᵢ·boundᵢ < 0 contradict lower ≤ Mx ≤ upper (Farkas). Each entry of Mᵀλ
must cancel to the rounding of its own terms. That test does not depend on units, so a solution cannot hide
by being far away, as it can from a test of angles.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import lstsq
from scipy.sparse.linalg import lsqr

from numerics.sets.base import Constraints
from numerics.sets.maps import DENSE_ENTRIES
from numerics.vectors import EPS, Array

# A sum cancels if it is at most this share of its terms' magnitudes.
_CANCELS = 2e-14
_ROUNDS = 12


def multipliers_of(constraints: Constraints, normal: Array) -> Array:
    """The weights of the constraints' rows that add up to an outward normal of their set."""
    return normal if constraints.rows is None else _least_squares(constraints.rows.T, normal)


def contradict(parts: Sequence[Constraints], guesses: Sequence[Array], x: Array) -> bool:
    """Whether multipliers near the guesses show that no point meets all parts. They are violated at `x`."""
    rows = [sparse.eye_array(len(x)) if part.rows is None else sparse.coo_array(part.rows) for part in parts]
    bases = [
        np.zeros((len(g), 0)) if p.basis is None else -p.basis for p, g in zip(parts, guesses, strict=True)
    ]
    matrix = sparse.hstack([sparse.vstack(rows), sparse.block_diag(bases)], format="csr")
    # A multiplier never changes its sign, so each keeps the bound that it begins with.
    bounds = np.concatenate([np.where(g > 0, p.upper, p.lower) for p, g in zip(parts, guesses, strict=True)])
    weights = np.concatenate(guesses)
    used = np.isfinite(bounds) & (np.abs(weights) > 1e-13 * np.abs(weights).max())
    matrix, bounds, weights = sparse.csr_array(matrix)[used], bounds[used], weights[used]

    precision = max(part.precision for part in parts)
    for _ in range(_ROUNDS):
        terms = sparse.csr_array(matrix.T * weights)
        sums, magnitudes = terms.sum(axis=1), abs(terms).sum(axis=1)
        # What the cancelled sums could still add at a point 100 times as large as x, and rounded data.
        reach = magnitudes.sum() * np.abs(x).max()
        margin = 100 * _CANCELS * reach + 16 * precision * (reach + np.abs(weights) @ np.abs(bounds))
        if not weights @ bounds < -margin:
            return False
        if np.all(np.abs(sums) <= _CANCELS * magnitudes):
            return True
        # The least relative change that cancels every sum. It takes most of a multiplier that was noise.
        live = magnitudes > 0
        relative = sparse.diags_array(1 / magnitudes[live]) @ terms[live]
        factors = 1 - _least_squares(relative, sums[live] / magnitudes[live])
        used = factors > 1e-2
        matrix, bounds, weights = matrix[used], bounds[used], (weights * factors)[used]
    return False


def _least_squares(matrix: Any, target: Array) -> Array:
    if matrix.shape[0] * matrix.shape[1] <= DENSE_ENTRIES:
        dense = matrix.toarray() if sparse.issparse(matrix) else matrix
        return lstsq(dense, target, cond=1e-13, lapack_driver="gelsy")[0]
    length = np.linalg.norm(target) or 1.0
    return length * lsqr(matrix, target / length, atol=EPS, btol=EPS, conlim=0, iter_lim=2000)[0]
