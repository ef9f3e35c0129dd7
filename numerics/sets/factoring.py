"""Factor Ax = b once, in the cheapest way that is accurate for the kind of A."""

from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack, svd
from scipy.sparse.linalg import lsqr, splu

from numerics.errors import InputError
from numerics.sets.equations import Equations, Map, each_row
from numerics.sets.flat import numerical_rank
from numerics.sets.maps import DENSE_ENTRIES, LinearMap
from numerics.vectors import EPS, Array, apply

# A sparse matrix or an operator with no more entries than this is cheapest to treat as dense.
_DENSE_ENTRIES = DENSE_ENTRIES
# With fewer rows, a singular value decomposition takes no time to speak of.
_MANY_ROWS = 64
# Up to this condition number of AAᵀ, solving with it keeps 13 digits.
_GRAM_CONDITION = 1e3
# Down to this pivot of AAᵀ, orthonormalising by its factor twice keeps all digits.
_LEAST_PIVOT = 1e-12
# A sparse matrix that needs more iterations of LSQR than this is factored instead.
_FEW_ITERATIONS = 100


def factor(A: LinearMap, b: Array) -> Equations:
    """Prepare to solve A.rows·x = b, in the sense of least squares if there is no solution."""
    rows = A.rows
    if A.orthonormal:
        return Equations(rows, b, partial(each_row, rows.T.dot), condition=1.0)
    if isinstance(rows, np.ndarray):
        return _dense(rows, b, A.stored)
    if rows.shape[0] * rows.shape[1] <= _DENSE_ENTRIES:
        return _dense(rows.toarray() if A.is_matrix else np.ascontiguousarray(A.matrix()), b, A.stored)
    solve: Map = partial(_least_squares, rows, A.precision)
    if A.is_matrix:
        image = rows @ np.random.default_rng(0).standard_normal(rows.shape[1])
        if not _lsqr(rows, image, EPS, _FEW_ITERATIONS)[1]:
            solve = _sparse_solver(rows)
    return Equations(rows, b, partial(each_row, solve))


def _dense(A: Array, b: Array, stored: float) -> Equations:
    if len(A) >= _MANY_ROWS and len(A) <= 2 * A.shape[1]:
        gram = A @ A.T
        cholesky, failed = lapack.dpotrf(gram.T)
        if not failed and lapack.dpocon(cholesky, np.linalg.norm(gram, 1))[0] * _GRAM_CONDITION > 1:
            solve = partial(each_row, partial(_solve_by_cholesky, A, cholesky))
            condition = _GRAM_CONDITION**0.5
            return Equations(A, b, solve, condition, orthonormalise=partial(_orthonormalise, A, b, cholesky))
        if stored == EPS and (equations := _by_cholesky_twice(A, b, gram)):
            return equations
    try:
        left, singular, right = np.linalg.svd(A, full_matrices=False)
    except np.linalg.LinAlgError:  # divide and conquer can fail to converge
        left, singular, right = svd(A, full_matrices=False, lapack_driver="gesvd")
    exact_rank = numerical_rank(singular, A.shape)
    rank = min(exact_rank, int(np.sum(singular > 2 * stored * singular.max(initial=0))))
    rows, reduced = right[:rank], b @ left[:, :rank] / singular[:rank]
    condition = singular[0] / singular[rank - 1] if rank else 1.0
    return Equations(rows, reduced, partial(apply, rows.T), condition, stored if rank < exact_rank else EPS)


def _by_cholesky_twice(A: Array, b: Array, gram: Array) -> Equations | None:
    """Orthonormal rows for a fifth of the price of an SVD; None unless they give back A and b to rounding."""
    pivoted, order, rank, _ = lapack.dpstrf(gram.T, tol=_LEAST_PIVOT)
    if not rank:
        return None
    chosen, others, cholesky = order[:rank] - 1, order[rank:] - 1, np.triu(pivoted[:rank, :rank])
    rough = _orthonormalise(A[chosen], b[chosen], cholesky)
    second, failed = lapack.dpotrf((rough.A @ rough.A.T).T)
    if failed or _reciprocal_condition(second) < 0.5:
        return None
    fine = _orthonormalise(rough.A, rough.b, second)
    weights = A[others] @ fine.A.T
    if np.abs(weights @ fine.A - A[others]).max(initial=0) > 64 * EPS:
        return None
    if np.abs(weights @ fine.b - b[others]).max(initial=0) > 64 * EPS * np.linalg.norm(fine.b):
        return None
    return Equations(fine.A, fine.b, fine.solve, 1 / _reciprocal_condition(cholesky))


def _reciprocal_condition(upper: Array) -> float:
    # A triangular matrix is its own LU factorization. SciPy 1.13 does not wrap dtrcon.
    return lapack.dgecon(upper, np.linalg.norm(upper, 1))[0]


def _solve_by_cholesky(A: Array, cholesky: Array, r: Array) -> Array:
    return blas.dtrsv(cholesky, blas.dtrsv(cholesky, r, trans=True)) @ A


def _orthonormalise(A: Array, b: Array, cholesky: Array) -> Equations:
    rows = blas.dtrsm(1.0, cholesky, A.T, side=1).T
    return Equations(rows, blas.dtrsv(cholesky, b, trans=True), partial(apply, rows.T))


def _lsqr(A: Any, r: Array, precision: float, limit: int) -> tuple[Array, bool]:
    """The solution, and whether it is one: LSQR's codes 3, 6 and 7 say that it gave up."""
    x, code, *_ = lsqr(A, r, atol=precision, btol=precision, conlim=0, iter_lim=limit)
    return x, code not in (3, 6, 7)


def _least_squares(A: Any, precision: float, r: Array) -> Array:
    length = np.linalg.norm(r)  # LSQR's tests are not free of scale
    if not 0 < length < np.inf:
        return A.T @ r
    x, solved = _lsqr(A, r / length, precision, 10 * min(A.shape) + _FEW_ITERATIONS)
    if not solved:
        raise InputError(
            "A is too ill-conditioned to be used as an operator; pass it as a sparse or dense matrix"
        )
    return length * x


def _sparse_solver(A: sparse.csr_array) -> Map:
    refusal = InputError("A is too ill-conditioned to be factored as a sparse matrix; pass it as a dense one")
    # The shift lets dependent rows through; refinement removes it, and the error of squaring A.
    gram, transpose = A @ A.T + 1e-14 * sparse.eye_array(A.shape[0]), A.T
    try:
        factors = splu(gram.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)
    except RuntimeError:  # a pivot is exactly 0
        raise refusal from None

    def solve(r: Array) -> Array:
        x, previous = np.zeros(A.shape[1]), np.inf
        while True:
            correction = transpose @ factors.solve(r - A @ x)
            x += correction
            length = float(np.linalg.norm(correction))
            if not 16 * EPS * np.linalg.norm(x) < length < previous / 2:
                return x
            previous = length

    probe = np.random.default_rng(0).standard_normal(A.shape[1])
    projected = probe - solve(A @ probe)
    if not np.linalg.norm(solve(A @ projected)) <= 1e-9 * np.linalg.norm(probe):
        raise refusal
    return solve
