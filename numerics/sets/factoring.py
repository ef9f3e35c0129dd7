"""Factor Ax = b once, in the cheapest way that is accurate for the kind of A."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.linalg import blas, lapack
from scipy.sparse.linalg import LinearOperator, aslinearoperator, lsqr, splu

from numerics.errors import InputError
from numerics.sets.equations import Equations, Map, each_row
from numerics.sets.flat import numerical_rank
from numerics.validation import real_array
from numerics.vectors import EPS, Array, apply, norm

# A sparse matrix or an operator with no more entries than this is cheapest to treat as dense.
_DENSE_ENTRIES = 2**21
# With fewer rows, a singular value decomposition takes no time to speak of.
_MANY_ROWS = 64
# Up to this condition number of AAᵀ, solving with it keeps 13 digits.
_GRAM_CONDITION = 1e3
# The relative residual beyond which b is not just a rounded image of some x.
_INCONSISTENT = 1e-11
# A sparse matrix that needs more iterations of LSQR than this is factored instead.
_FEW_ITERATIONS = 100


def factor(A: Any, b: ArrayLike) -> Equations:
    """Check `A` and `b`, and prepare to solve with them."""
    matrix_free = hasattr(A, "matvec")
    if not matrix_free and not sparse.issparse(A):
        A = real_array("A", A, ndim=2)
    if len(A.shape) != 2 or not A.shape[1]:
        raise InputError(f"A must be a matrix with at least one column, got shape {A.shape}")
    b = real_array("b", b, ndim=1).copy()
    if len(b) != A.shape[0]:
        raise InputError(f"b must have one entry for each of the {A.shape[0]} rows of A, got {len(b)}")
    if isinstance(A, np.ndarray):
        return _dense(A, b)
    return _operator(aslinearoperator(A), b) if matrix_free else _sparse(sparse.csr_array(A), b)


def _dense(A: Array, b: Array) -> Equations:
    scale = _row_scale(norm(A)[:, 0])
    A, b = np.multiply(A, scale[:, None], order="C"), b * scale
    if _MANY_ROWS <= len(A) <= A.shape[1]:
        gram = A @ A.T
        cholesky, failed = lapack.dpotrf(gram.T)
        if not failed and lapack.dpocon(cholesky, np.linalg.norm(gram, 1))[0] * _GRAM_CONDITION > 1:
            solve = partial(each_row, partial(_solve_by_cholesky, A, cholesky))
            return Equations(A, b, solve, partial(_orthonormalise, A, b, cholesky))
    left, singular, right = np.linalg.svd(A, full_matrices=False)
    rank = numerical_rank(singular, A.shape)
    rows, reduced = right[:rank], b @ left[:, :rank] / singular[:rank]
    _require_solution(A @ (reduced @ rows), b, EPS * singular.max(initial=0) * np.linalg.norm(reduced))
    return Equations(rows, reduced, partial(apply, rows.T))


def _solve_by_cholesky(A: Array, cholesky: Array, r: Array) -> Array:
    return blas.dtrsv(cholesky, blas.dtrsv(cholesky, r, trans=True)) @ A


def _orthonormalise(A: Array, b: Array, cholesky: Array) -> Equations:
    rows = blas.dtrsm(1.0, cholesky, A.T, side=1).T
    return Equations(rows, blas.dtrsv(cholesky, b, trans=True), partial(apply, rows.T))


def _sparse(A: sparse.csr_array, b: Array) -> Equations:
    real_array("A", A.data)
    A = A.astype(float)
    scale = _row_scale(np.sqrt(A.multiply(A).sum(axis=1)))
    A = sparse.diags_array(scale) @ A
    return _operator(aslinearoperator(A), b * scale, A)


def _operator(A: LinearOperator, b: Array, matrix: sparse.csr_array | None = None) -> Equations:
    m, n = A.shape
    probe = np.random.default_rng(0).standard_normal(m)
    try:
        image = real_array("A", A.matvec(A.rmatvec(probe)))
    except NotImplementedError:
        raise InputError("A must define rmatvec, the product with its transpose") from None
    if np.abs(image - probe).max(initial=0) <= 1e-13:
        return Equations(A, b, partial(each_row, A.rmatvec))
    if m * n <= _DENSE_ENTRIES:
        return _dense(np.array([A.rmatvec(np.eye(1, m, i)[0]) for i in range(m)], dtype=float), b)
    solve: Map = partial(_least_squares, A)
    if matrix is not None and _lsqr(A, image, _FEW_ITERATIONS)[2] >= _FEW_ITERATIONS:
        solve = _sparse_solver(matrix)
    x = solve(b)
    _require_solution(A.matvec(x), b, EPS * np.linalg.norm(x) * np.sqrt(np.abs(image).max()))
    return Equations(A, b, partial(each_row, solve))


def _lsqr(A: LinearOperator, r: Array, limit: int) -> tuple:
    return lsqr(A, r, atol=EPS, btol=EPS, conlim=0, iter_lim=limit)


def _least_squares(A: LinearOperator, r: Array) -> Array:
    length = np.linalg.norm(r)  # LSQR's tests are not free of scale
    if not 0 < length < np.inf:
        return A.rmatvec(r)
    limit = 10 * min(A.shape) + _FEW_ITERATIONS
    x, _, iterations, *_ = _lsqr(A, r / length, limit)
    if iterations >= limit:
        raise InputError(
            "A is too ill-conditioned to be used as an operator; pass it as a sparse or dense matrix"
        )
    return length * x


def _sparse_solver(A: sparse.csr_array) -> Map:
    # The shift lets dependent rows through; refinement removes it, and the error of squaring A.
    gram = A @ A.T + 1e-14 * sparse.eye_array(A.shape[0])
    factors = splu(gram.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)

    def solve(r: Array) -> Array:
        x, previous = np.zeros(A.shape[1]), np.inf
        while True:
            correction = A.T @ factors.solve(r - A @ x)
            x += correction
            length = float(np.linalg.norm(correction))
            if not 16 * EPS * np.linalg.norm(x) < length < previous / 2:
                return x
            previous = length

    probe = np.random.default_rng(0).standard_normal(A.shape[1])
    projected = probe - solve(A @ probe)
    if np.linalg.norm(solve(A @ projected)) > 1e-9 * np.linalg.norm(probe):
        raise InputError("A is too ill-conditioned to be factored as a sparse matrix; pass it as a dense one")
    return solve


def _row_scale(lengths: Array) -> Array:
    """Factors that even out the rows, so that an equation counts whatever its units."""
    return 1 / np.where(lengths > 0, lengths, 1)


def _require_solution(reached: Array, b: Array, rounding: float = 0.0) -> None:
    miss, length = np.linalg.norm(reached - b), np.linalg.norm(b)
    if not miss <= _INCONSISTENT * length + 16 * rounding:
        raise InputError(f"the set is empty: Ax = b has no solution (relative residual {miss / length:.2g})")
