"""The two sets that stand for many: one holds copies and images of a point, the other a point of each set."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from numerics.errors import InputError
from numerics.sets.base import ConvexSet
from numerics.sets.equations import Map, each_row, products
from numerics.sets.flat import FlatSet
from numerics.vectors import EPS, Array

# A sparse system that needs more iterations of conjugate gradients than this is factored instead.
_FEW_ITERATIONS = 100


class Block(NamedTuple):
    """Some coordinates, which must lie in `factor` times C. Only a box may have a factor for each."""

    C: ConvexSet
    place: slice
    factor: Array | float = 1.0


class Product(ConvexSet):
    """The points whose every block lies in its set."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks, self.dim = blocks, blocks[-1].place.stop
        self.rounding = sum(block.C.rounding * float(np.max(block.factor)) for block in blocks)

    def project_rows(self, z: Array) -> Array:
        nearest = np.empty_like(z)
        for C, place, factor in self.blocks:
            np.multiply(C.project_rows(z[:, place] / factor), factor, out=nearest[:, place])
            self.precision = max(self.precision, C.precision)  # a function shows it only when called
        return nearest

    def uncertainty(self) -> float:
        return max(block.C.uncertainty() for block in self.blocks)


class Graph(FlatSet):
    """{(t, …, t, Bt)}: so many copies of a vector of length n, and its image. `B` may be None."""

    def __init__(
        self, n: int, copies: int, B: Any = None, norm_bound: float = 0.0, precision: float = EPS
    ) -> None:
        self._n, self._copies, self._B, self.precision = n, copies, B, precision
        self.dim = n * copies + (0 if B is None else B.shape[0])
        self.stretch = float(np.hypot(copies**0.5, norm_bound))
        """A bound on the length of a point, over that of its t."""
        if B is not None:
            self._transpose, self._wide = B.T, B.shape[0] <= n
            self._solve = partial(each_row, _shifted_gram_solver(B if self._wide else B.T, copies, precision))

    def lift(self, t: Array) -> Array:
        """The point of the set that belongs to each row."""
        images = [] if self._B is None else [products(self._B, t)]
        return np.concatenate([t] * self._copies + images, axis=1)

    def mean(self, z: Array) -> Array:
        """The mean of the copies in each row."""
        blocks = [z[:, i * self._n : (i + 1) * self._n] for i in range(self._copies)]
        return sum(blocks[1:], blocks[0]) / self._copies

    def project_rows(self, z: Array) -> Array:
        t, image = self.mean(z), z[:, self._n * self._copies :]
        if self._B is None:
            return self.lift(t)
        # As a correction to the mean, so that the error of the solve shrinks with the residual.
        residual = image - products(self._B, t)
        if self._wide:
            return self.lift(t + products(self._transpose, self._solve(residual)))
        return self.lift(t + self._solve(products(self._transpose, residual)))

    def uncertainty(self) -> float:
        return self.precision * self.stretch


def _shifted_gram_solver(B: Any, shift: float, precision: float) -> Map:
    """Solves (BBᵀ + shift·I)v = r. The shift keeps it well conditioned, whatever the rank of B."""
    from scipy import sparse
    from scipy.linalg import lapack
    from scipy.sparse.linalg import splu

    from numerics.sets.maps import DENSE_ENTRIES

    m = B.shape[0]
    if isinstance(B, np.ndarray) or (sparse.issparse(B) and m * m <= DENSE_ENTRIES):
        gram = B @ B.T
        cholesky = lapack.dpotrf((gram.toarray() if sparse.issparse(gram) else gram) + shift * np.eye(m))[0]
        return partial(_by_cholesky, cholesky)
    iterate = partial(_by_conjugate_gradients, B, B.T, shift, precision)
    if sparse.issparse(B):
        try:
            iterate(np.random.default_rng(0).standard_normal(m), _FEW_ITERATIONS)
        except InputError:
            system = (B @ B.T + shift * sparse.eye_array(m)).tocsc()
            return splu(system, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0).solve
    return iterate


def _by_cholesky(cholesky: Array, r: Array) -> Array:
    from scipy.linalg.blas import dtrsv

    return dtrsv(cholesky, dtrsv(cholesky, r, trans=True))


def _by_conjugate_gradients(
    B: Any, transpose: Any, shift: float, precision: float, r: Array, limit: int = 100_000
) -> Array:
    from scipy.sparse.linalg import LinearOperator, cg

    length = np.linalg.norm(r)
    if not 0 < length < np.inf:
        return r
    system = LinearOperator((len(r), len(r)), lambda v: B @ (transpose @ v) + shift * v, dtype=float)
    solution, failed = cg(system, r / length, rtol=16 * precision, maxiter=limit)
    if failed:
        raise InputError(
            "A is too ill-conditioned to be used as an operator; pass it as a sparse or dense matrix"
        )
    return length * solution
