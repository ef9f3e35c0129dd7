"""The option `--export`, which `verify` and `derive` share."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated

import typer

from carpa_theory.errors import InputError
from carpa_theory.reports.text import note

ExportOption = Annotated[
    str | None, typer.Option(metavar="DIR", help="Write the proofs there, for Coq and for SMT solvers.")
]

_MANIFEST = "manifest.json"


def export_to(directory: str, make: Callable[[], Mapping[str, str]]) -> None:
    """Write the files in place of an earlier export's, and say what they hold."""
    from carpa_theory.reports.folder import Output

    if not directory:
        raise InputError("--export needs the name of a directory")
    folder, output = Path(directory).expanduser(), Output(".carpa-export", "carpa --export", "--export")
    output.prepare(folder, [_MANIFEST, "_CoqProject", "Prelude.v"])  # before the work; `store` checks all
    files = make()
    output.store(folder, {name: text.encode() for name, text in files.items()}, alone=True)
    claims = json.loads(files[_MANIFEST])["claims"].values()
    whole = sum(claim["whole"] for claim in claims)
    in_part = sum(bool(claim["coq"]) for claim in claims) - whole
    queries = sum(name.endswith(".smt2") for name in files)
    note(
        f"Exported to {folder}. Claims for Coq: {whole} whole, {in_part} in part, "
        f"{len(claims) - whole - in_part} left out. Queries in SMT-LIB: {queries}."
    )
