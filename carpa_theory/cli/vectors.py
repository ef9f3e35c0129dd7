"""`carpa vectors`: reference cases as a JSON or a MATLAB file."""

import io
import json
from pathlib import Path
from typing import Annotated, Any

import typer

from carpa_theory.errors import InputError
from carpa_theory.reports.files import write_atomically
from carpa_theory.reports.text import note

FORMAT_NAME, FORMAT_VERSION = "carpa-vectors", 1

_FIELDS = {"format_name", "format_version", "digits", "seed", "cases"}
# A .mat file opens with 116 bytes of free text, where SciPy would put the time of day.
_MAT_HEADER = f"MATLAB 5.0 MAT-file, {FORMAT_NAME}".encode().ljust(116)
_LARGEST_FILE = 2**26  # far more than any of ours; a larger one is not worth reading


def command(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write: NAME.json or NAME.mat.")],
    steps: Annotated[int, typer.Option(min=1, max=1000, help="How many iterates each case holds.")] = 20,
    seed: Annotated[int, typer.Option(min=0, max=2**32, help="Chooses the rotations and the starts.")] = 0,
) -> None:
    """Write reference cases for testing a solver in any language.

    Each holds two projectors, the parameters, a start, its iterates, the eigenvalues, the rate and their
    tolerances, computed in high precision. An existing file is replaced only if this command wrote it.
    """
    encode = {".json": _json, ".mat": _mat}.get(out.suffix.lower())
    if encode is None:
        raise InputError(f"--out must end in .json or .mat, not {str(out)!r}")
    _require_free(out)

    from carpa_theory.algebra.reference import DIGITS, reference_cases

    cases = reference_cases(steps, seed)
    header = {"format_name": FORMAT_NAME, "format_version": FORMAT_VERSION, "digits": DIGITS, "seed": seed}
    content = encode({**header, "cases": cases})
    _require_free(out)  # some seconds have passed
    write_atomically(out.resolve() if out.is_symlink() else out, content)
    note(f"Wrote {len(cases)} cases to {out}.")


def _json(document: dict[str, Any]) -> bytes:
    return (json.dumps(document, indent=1, allow_nan=False) + "\n").encode()


def _mat(document: dict[str, Any]) -> bytes:
    from scipy.io import savemat

    stream = io.BytesIO()
    savemat(stream, _for_matlab(document), oned_as="column")
    return _MAT_HEADER + stream.getvalue()[len(_MAT_HEADER) :]


def _for_matlab(value: Any) -> Any:
    """The classes and shapes that MATLAB's jsondecode gives, so that the same lines read both files."""
    import numpy as np

    match value:
        case str():
            return value
        case dict():
            return {name: _for_matlab(entry) for name, entry in value.items()}
        case [dict() as first, *_]:
            records = [tuple(_for_matlab(record).values()) for record in value]
            return np.array(records, dtype=[(name, object) for name in first])
    return np.array(value, dtype=float)


def _require_free(path: Path) -> None:
    if not path.parent.is_dir():
        raise InputError(f"--out names the directory {path.parent}, which does not exist")
    if (path.exists() or path.is_symlink()) and not _is_ours(path):
        raise InputError(f"{path} exists and is not a file of carpa vectors; choose another --out")


def _is_ours(path: Path) -> bool:
    """Whether it bears our mark, and holds nothing beside our own fields."""
    if not path.is_file() or path.stat().st_size > _LARGEST_FILE:
        return False
    content = path.read_bytes()
    try:
        if content.startswith(_MAT_HEADER):
            from scipy.io import whosmat

            return {name for name, _, _ in whosmat(io.BytesIO(content))} == _FIELDS
        document = json.loads(content)
        return set(document) == _FIELDS and document["format_name"] == FORMAT_NAME
    except Exception:  # the readers fail in many ways on a file that is not what they expect
        return False
