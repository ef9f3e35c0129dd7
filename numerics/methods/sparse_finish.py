"""End a compressed-sensing run early: guess the support, solve on it, and keep the point only if feasible."""

from collections.abc import Iterator

import numpy as np

from numerics.sets import Affine, L1Ball
from numerics.vectors import EPS, Array, norm

# An entry stands clear of the noise if it is this many times the ℓ1 projection's threshold.
_CLEAR = 1.0
# A guess must lie this near to both sets, relative to its length.
_FEASIBLE = 1e-13


def finish_sparse(z: Array, y: Array, X: Affine, Y: L1Ball, k: int) -> Iterator[tuple[int, Array]]:
    """The rows for which step `k`, with y = P_Y z, leads to a point of X∩Y, each with that point."""
    if k < 2 or k // (k & -k) > 3:  # only steps 2, 3, 4, 6, 8, 12, ...: failing costs ever less
        return
    for row in range(len(z)):
        support = np.flatnonzero(np.abs(y[row]) > _CLEAR * np.abs(z[row] - y[row]).max())
        if not 0 < 2 * len(support) <= len(X.system.b):  # with more unknowns, a fit would prove nothing
            continue
        if (values := _fit(X, support, y[row, support])) is not None:
            guess = np.zeros((1, z.shape[1]))
            guess[0, support] = values
            if all(norm(guess - C.project_rows(guess)) <= _FEASIBLE * norm(guess) for C in (Y, X)):
                yield row, guess[0]


def _fit(X: Affine, support: np.ndarray, values: Array) -> Array | None:
    """Solve the equations on `support` by conjugate gradients, or give up once the residual levels off."""
    multiply, transpose = X.system.columns(support)
    residual = X.system.b - multiply(values)
    goal = (4 * EPS) ** 2 * (X.system.b @ X.system.b)
    direction, slope, miss = np.zeros_like(values), 1.0, residual @ residual
    while miss > goal:
        gradient = transpose(residual)
        slope, earlier_slope = float(gradient @ gradient), slope
        direction = gradient + slope / earlier_slope * direction
        image = multiply(direction)
        curvature = image @ image
        if not slope / miss * slope > 0.1 * curvature:  # the step would remove under a tenth of the miss
            break
        values = values + slope / curvature * direction
        residual -= slope / curvature * image
        miss = residual @ residual
    return values if miss <= 1e4 * goal else None
