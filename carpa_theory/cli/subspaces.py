"""The options that `rate` and `tune` share: the two subspaces, and the parameters."""

import re
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any

import typer

from carpa_theory.cli.angles import Angle, in_degrees, parse_angle, parse_angles
from carpa_theory.cli.values import parse_number
from carpa_theory.errors import InputError
from carpa_theory.reports.text import note

_SUSPICIOUS_ANGLE = 1e-4  # what writing a shared direction with a few digits turns a zero angle into


class Vectors(StrEnum):
    COLUMNS = "columns"
    ROWS = "rows"


def _text_option(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help)


Angles = Annotated[str | None, _text_option("LIST", "Principal angles with units: 10deg,pi/6,1.2rad.")]
Dims = Annotated[
    str | None, _text_option("N,P,Q", "Dimensions of the space, X and Y. Without them only the planes count.")
]
BasisX = Annotated[
    Path | None, _text_option("FILE", "Vectors that span X (.npy, .csv, .txt), in place of --angles.")
]
BasisY = Annotated[Path | None, _text_option("FILE", "Vectors that span Y.")]
VectorsOption = Annotated[
    Vectors | None, typer.Option(help="How those files hold them; columns if not given.")
]
ZeroBelow = Annotated[str | None, _text_option("ANGLE", "Count smaller angles between those files as zero.")]
Gamma = Annotated[str | None, _text_option("NUMBER", "In [0, 1].")]
Relaxation = Annotated[str | None, _text_option("NUMBER", "In (0, 1].")]
Mu = Annotated[str | None, _text_option("NUMBER", "In (0, 2/(1+gamma)].")]
Tolerance = Annotated[str, _text_option("NUMBER", "Count the steps that shrink the error by this factor.")]


@dataclass(frozen=True)
class Subspaces:
    """X and Y as the user described them."""

    angles: list[float]
    dims: tuple[int, int, int] | None
    exact: list[Angle] | None  # None where the angles were computed from files

    def json(self) -> dict[str, object]:
        return {"angles": self.angles, "dims": self.dims}

    def summary(self) -> list[tuple[str, str]]:
        """What was found in the files, as rows of a table; nothing for angles that were typed."""
        if self.exact is not None or self.dims is None:
            return []
        n, p, q = self.dims
        nonzero = [in_degrees(angle) for angle in self.angles if angle]
        shown = nonzero if len(nonzero) < 5 else [nonzero[0], "...", nonzero[-1]]
        return [
            ("dimensions", f"X {p}, Y {q}, intersection {len(self.angles) - len(nonzero)}, space {n}"),
            ("angles", ", ".join(shown) or "all zero"),
        ]


def read_parameters(**typed: str | None) -> dict[str, Fraction]:
    """Those that were given."""
    return {name: parse_number(text, f"--{name}") for name, text in typed.items() if text is not None}


def read_tolerance(text: str) -> float:
    tol = parse_number(text, "--tol")
    if not 1e-300 <= tol < 1:
        raise InputError(f"--tol must be in [1e-300, 1), got {text}")
    return float(tol)


def read_subspaces(
    angles: str | None,
    dims: str | None,
    basis_x: Path | None,
    basis_y: Path | None,
    vectors: Vectors | None,
    zero_below: str | None,
) -> Subspaces:
    if basis_x and basis_y and angles is None and dims is None:
        cutoff = None if zero_below is None else parse_angle(zero_below, "--zero-below").radians
        return _from_files(basis_x, basis_y, vectors, cutoff)
    if angles is None or basis_x or basis_y:
        raise InputError(
            "give either --angles (such as 10deg,90deg) and perhaps --dims, or --basis-x and --basis-y"
        )
    if vectors or zero_below is not None:
        raise InputError("--vectors and --zero-below go with --basis-x and --basis-y, not with --angles")
    exact = parse_angles(angles)
    return Subspaces([angle.radians for angle in exact], None if dims is None else _read_dims(dims), exact)


def _read_dims(text: str) -> tuple[int, int, int]:
    match = re.fullmatch(r"(\d+),(\d+),(\d+)", re.sub(r"\s*,\s*", ",", text.strip()))
    if not match:
        raise InputError(f"--dims must be three whole numbers N,P,Q such as 100,50,50, not {text!r}")
    return int(match[1]), int(match[2]), int(match[3])


def _from_files(basis_x: Path, basis_y: Path, vectors: Vectors | None, cutoff: float | None) -> Subspaces:
    from carpa_theory.cli.bases import read_matrix
    from numerics.spectral.angles import angles_and_dims

    bases = []
    for path in (basis_x, basis_y):
        matrix = read_matrix(path)
        if vectors is None and matrix.shape[-1] > len(matrix):
            raise InputError(f"{path} has more columns than rows: say --vectors rows, or --vectors columns")
        bases.append(matrix.T if vectors == Vectors.ROWS else matrix)
    U, V = bases
    if len(U) != len(V):
        raise InputError(
            f"the vectors in {basis_x} have {len(U)} entries, but those in {basis_y} have {len(V)}"
        )
    angles, dims = angles_and_dims(U, V)
    if cutoff is not None:
        angles[angles < cutoff] = 0
    elif (tiny := angles[(angles > 0) & (angles < _SUSPICIOUS_ANGLE)]).size:
        note(f"an angle of {tiny[0]:.2g}rad may be a zero that rounding has spoilt; if so, use --zero-below")
    return Subspaces(angles.tolist(), dims, None)
