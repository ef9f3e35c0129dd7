"""Principal angles, small and large alike to the last digits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from numerics.errors import InputError
from numerics.sets import Subspace
from numerics.validation import real_array
from numerics.vectors import EPS, Array

Columns = ArrayLike | Subspace


class _Span(NamedTuple):
    basis: Array  # orthonormal columns
    strengths: Array  # the singular value of each: rounding the input tilts it by EPS / strength


def principal_angles(U: Columns, V: Columns) -> Array:
    """The principal angles between the spans of the columns of `U` and of `V`: radians, ascending.

    The columns may be dependent and of any length; a vector counts as one column, and a `Subspace` will
    do as well. There are as many angles as the smaller subspace has dimensions. An angle that rounding
    the entries could account for is returned as exactly 0, so the zeros count the intersection's dimensions.
    """
    return angles_and_dims(U, V)[0]


def angles_and_dims(U: Columns, V: Columns) -> tuple[Array, tuple[int, int, int]]:
    """The principal angles, and the dimensions (n, p, q) of the space and of the two spans."""
    first, second = _span(U, "U"), _span(V, "V")
    (n, p), (rows, q) = first.basis.shape, second.basis.shape
    if rows != n:
        raise InputError(f"U and V must have the same number of rows, got {n} and {rows}")
    large, small = (first, second) if p >= q else (second, first)

    overlap = large.basis.T @ small.basis
    outside = small.basis - large.basis @ overlap
    outside -= large.basis @ (large.basis.T @ outside)  # what the first pass left inside
    # Cosines cannot tell small angles apart, nor sines those near a right angle: use both.
    cosines = np.linalg.svd(overlap, compute_uv=False)
    _, sines, directions = np.linalg.svd(outside, full_matrices=False)

    tilt = np.linalg.norm(directions / small.strengths, axis=1)
    tilt += np.linalg.norm(directions @ overlap.T / large.strengths, axis=1)
    sines[sines <= _noise(n) * tilt] = 0
    cosines[cosines <= _noise(n)] = 0
    return np.arctan2(np.sort(sines), cosines), (n, p, q)


def _noise(size: int) -> float:
    return (8 + 2 * size**0.5) * EPS


def _span(columns: Columns, name: str) -> _Span:
    matrix = real_array(name, columns.basis if isinstance(columns, Subspace) else columns)
    if matrix.ndim == 1:
        matrix = matrix[:, None]
    if matrix.ndim != 2 or not len(matrix):
        raise InputError(f"{name} must be a matrix whose columns span a subspace, got shape {matrix.shape}")
    # A short column is as good a direction as a long one. Powers of two scale without rounding.
    _, exponents = np.frexp(np.abs(matrix).max(axis=0))
    basis, strengths, _ = np.linalg.svd(np.ldexp(matrix, -exponents), full_matrices=False)
    largest = strengths.max(initial=0)
    kept = strengths > largest * 4 * _noise(max(matrix.shape))
    return _Span(basis[:, kept], strengths[kept] / largest)
