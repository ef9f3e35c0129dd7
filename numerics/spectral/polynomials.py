"""The little that the tuner needs of polynomials: arithmetic in three variables, and roots in bulk."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from numerics.vectors import Array

Powers = tuple[int, int, int]

# A leading coefficient so much smaller than the rest adds a huge root, which costs the others their digits.
_NEGLIGIBLE = 1e-10


@dataclass(frozen=True)
class Polynomial:
    """Coefficients by the powers of three variables. NumPy's own classes have only one."""

    terms: dict[Powers, float]

    @staticmethod
    def of(value: "Polynomial | float") -> "Polynomial":
        return value if isinstance(value, Polynomial) else Polynomial({(0, 0, 0): value})

    def __add__(self, other: "Polynomial | float") -> "Polynomial":
        terms = dict(self.terms)
        for powers, coefficient in Polynomial.of(other).terms.items():
            terms[powers] = terms.get(powers, 0.0) + coefficient
        return Polynomial(terms)

    def __mul__(self, other: "Polynomial | float") -> "Polynomial":
        terms: dict[Powers, float] = defaultdict(float)
        for (i, j, k), left in Polynomial.of(other).terms.items():
            for (l, m, n), right in self.terms.items():
                terms[i + l, j + m, k + n] += left * right
        return Polynomial(terms)

    def __sub__(self, other: "Polynomial | float") -> "Polynomial":
        return self + other * -1

    def __rsub__(self, other: float) -> "Polynomial":
        return self * -1 + other

    __radd__ = __add__
    __rmul__ = __mul__


def unit_interval_roots(coefficients: Array) -> Array:
    """Points that include every sign change in (0, 1) of every row, whose powers ascend."""
    rows = coefficients[(coefficients.min(axis=1) < 0) & (coefficients.max(axis=1) > 0)]  # Descartes' rule
    sizes, width = np.abs(rows), rows.shape[1]
    degrees = width - 1 - np.argmax(sizes[:, ::-1] > _NEGLIGIBLE * sizes.max(axis=1, keepdims=True), axis=1)
    # Rows of lower degree are multiplied by a power of x, so that one batch of matrices holds them all.
    powers = degrees[:, None] - np.arange(degrees.max(initial=1) + 1)
    descending = np.where(powers >= 0, rows[np.arange(len(rows))[:, None], powers], 0)
    companions = np.tile(np.eye(powers.shape[1] - 1, k=-1), (len(rows), 1, 1))
    companions[:, 0] = -descending[:, 1:] / descending[:, :1]
    roots = np.asarray(np.linalg.eigvals(companions).real, dtype=float)
    with np.errstate(all="ignore"):
        for _ in range(2):  # Newton's method, with the negligible terms back in
            monomials = roots[:, :, None] ** np.arange(width)
            slopes = monomials[:, :, :-1] @ (rows[:, 1:, None] * np.arange(1, width)[:, None])
            roots = roots - (monomials @ rows[:, :, None] / slopes)[:, :, 0]
    return roots[(roots > 0) & (roots < 1)]
