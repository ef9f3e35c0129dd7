"""The linear rate, measured from the iterates of a run."""

import numpy as np

from numerics.vectors import Array, norm


def recurrence_rate(iterates: Array) -> float:
    """The rate of a run on the canonical subspaces, where coordinates i and p + i make a principal plane.

    The steps on each plane are fitted to d[k+2] = a·d[k+1] + b·d[k], and the rate is the largest root of
    λ² = aλ + b. A double root is the k·ξᵏ of critical damping and a complex pair is a spiral, so neither
    biases the fit. It knows nothing of the angles or the parameters.
    """
    steps = np.diff(iterates, axis=0)
    # Scaled so that late steps count as much as early ones.
    before, now, after = np.array([steps[:-2], steps[1:-1], steps[2:]]) / norm(steps[:-2])
    p = steps.shape[1] // 2
    rates = []
    for plane in ([i, p + i] for i in range(p)):
        known = np.column_stack([now[:, plane].ravel(), before[:, plane].ravel()])
        a, b = np.linalg.lstsq(known, after[:, plane].ravel(), rcond=1e-10)[0]
        rates.append(np.abs(np.roots([1, -a, -b])).max())
    return float(max(rates))


def slope_rate(residual: Array) -> float:
    """The paper's estimate: from a straight line through the log of the second half of the residuals."""
    tail = np.log(residual[len(residual) // 2 :])
    return float(np.exp(np.polyfit(np.arange(len(tail)), tail, 1)[0]))
