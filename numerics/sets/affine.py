"""The solutions of Ax = b."""

from copy import copy
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from numerics.sets.equations import Equations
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
        return self._fastest.project(z)

    def for_first_steps(self) -> "Affine":
        # Orthonormal rows take as long to form as fifty steps, and many runs end in three.
        twin = copy(self)
        twin._fastest = self.equations
        return twin

    @cached_property
    def _fastest(self) -> Equations:
        return self.equations.orthonormalise() if self.equations.orthonormalise else self.equations
