"""The solutions of Ax = b."""

from typing import Any

from numpy.typing import ArrayLike

from numerics.sets.flat import FlatSet
from numerics.vectors import Array, norm


class Affine(FlatSet):
    """{x : Ax = b}, for a dense matrix, a SciPy sparse matrix or a `LinearOperator` of any rank.

    `A` is factored once. Orthonormal rows, as in a partial DCT, are recognised and need no matrix.
    A system with no solution is refused.
    """

    def __init__(self, A: Any, b: ArrayLike) -> None:
        from numerics.sets.factoring import factor  # SciPy takes several times as long to import as NumPy

        self.equations = factor(A, b)
        self.dim = self.equations.A.shape[1]
        self.size = norm(self.equations.solve(self.equations.b[None])).item()

    def project_rows(self, z: Array) -> Array:
        return z - self.equations.solve(self.equations.multiply(z) - self.equations.b)
