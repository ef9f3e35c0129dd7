"""The dimensions of two spans and of their intersection, when rounding may have added to them.

What the last digits could account for is dropped if all else stands well clear of it, and refused if not.
"""

from pathlib import Path

import numpy as np

from carpa_theory.errors import InputError
from carpa_theory.schemes.numbers.bases.options import Reading
from carpa_theory.schemes.numbers.bases.precision import Precision, precision
from numerics.spectral.angles import Span, angles_between, span
from numerics.vectors import Array

_CLEAR_DIRECTION = 100  # how many times the rounding a direction must be, to be told from it with no doubt
_CLEAR_ANGLE = 30
_CLOSE = 3  # what is within so many times the rounding is pointed out
_SUSPICIOUS = 1e-4  # and so is anything this small, since a file may have more digits than are right
_FULL_DIGITS = 14


def basis_of(matrix: Array, dtype: np.dtype, path: Path, reading: Reading, notes: list[str]) -> Span:
    if reading.digits == "exact" or not matrix.any():
        return span(matrix)
    known = precision(matrix, dtype, reading.digits)
    found = span(matrix, known.errors) if known.rounded else span(matrix)
    doubts = found.doubts if known.rounded else span(matrix, known.errors).doubts
    if known.rounded and (doubts >= 1).any():
        return _without_rounding(found, known, path, reading, notes)
    lengths = np.abs(matrix).max(axis=0)
    tiny = ((lengths > 0) & (lengths < 1e-13 * lengths.max())).any()
    if reading.digits is None and (
        doubts.max(initial=0) * _CLOSE >= 1 or found.strengths.min() < _SUSPICIOUS
    ):
        notes.append(
            f"{path}: the vectors are nearly dependent, and rounding may have raised the dimension to "
            f"{len(found.strengths)}; if so, say with --digits how many digits are right"
        )
    elif tiny and len(span(matrix / lengths.max(), np.full(matrix.shape, 1e-16)).strengths) < len(
        found.strengths
    ):
        notes.append(
            f"{path}: a vector far shorter than the others counts as a dimension; delete it if it is rounding"
        )
    return found


def _without_rounding(found: Span, known: Precision, path: Path, reading: Reading, notes: list[str]) -> Span:
    kept = found.doubts < 1
    rank, whole = int(kept.sum()), len(kept)
    rounding = (found.doubts * found.strengths)[~kept].max()
    clear = rank and found.strengths[kept].min() >= _CLEAR_DIRECTION * rounding
    if reading.digits is None and not clear:
        raise InputError(
            f"{path}: with {known.digits} digits, the dimension may be from {rank} to {whole}; "
            f"save more digits, or say --digits exact for {whole}, or --digits {known.digits} to drop what "
            "rounding could account for"
        )
    if known.digits < _FULL_DIGITS or known.digits > 17:
        notes.append(
            f"{path}: the dimension is {rank}, not {whole}, since rounding to {known.digits} digits accounts "
            "for the rest; if the numbers are exact, say --digits exact"
        )
    return found.only(kept)


def angles_of(first: Span, second: Span, reading: Reading, notes: list[str]) -> Array:
    angles, reach = angles_between(first, second)
    if reading.zero_below is not None:
        return np.where(angles < reading.zero_below, 0, angles)
    spoilt = (angles > 0) & (angles <= reach)
    if spoilt.any():
        largest, rounding = angles[spoilt].max(), reach[spoilt].max()
        if reading.digits is None and angles[angles > reach].min(initial=1) < _CLEAR_ANGLE * rounding:
            raise InputError(
                f"the files have too few digits to tell an angle of {largest:.2g}rad from zero, which would "
                f"change the dimension of X∩Y; save more digits, or say --zero-below {1.1 * largest:.2g}rad "
                "if it is zero, or --digits exact if it is not"
            )
        if largest > 10.0**-_FULL_DIGITS * 100:
            notes.append(
                f"an angle of {largest:.2g}rad counts as zero, since the files' rounding accounts for it; "
                "if it is real, say --digits exact, or set --zero-below"
            )
        angles[spoilt] = 0
    close = (angles > 0) & (angles < np.maximum(_SUSPICIOUS, _CLOSE * reach))
    if close.any() and reading.digits != "exact":
        notes.append(
            f"an angle of {angles[close][0]:.2g}rad may be a zero that rounding has spoilt; "
            "if so, use --zero-below"
        )
    return np.sort(angles)
