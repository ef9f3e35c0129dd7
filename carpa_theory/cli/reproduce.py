"""`carpa reproduce`: run the paper's experiments and compare with what it prints."""

from pathlib import Path
from typing import Annotated

import typer

from carpa_theory.cli.output import FINDING, Format, FormatOption, print_json


def command(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write the tables, figures and report.")],
    labels: Annotated[list[str] | None, typer.Argument(metavar="LABEL", show_default=False)] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Use fewer starts and instances.")] = False,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Seed of the starts and instances.")] = 0,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 on a known difference too.")] = False,
    format: FormatOption = Format.TEXT,
) -> None:
    """Rerun the paper's experiments and judge each printed number.

    All of them take a few minutes. To run only some, name their labels:

    \b
      tab:subspaces-predicted  tab:subspaces-iter  tab:ball-line-iter  tab:cs-real-iter
      fig:ratecmp-gcarp  fig:subspaces-traj  fig:subspaces-curves  fig:cs-toy  fig:cs-real

    Files in DIR that this command did not write, or that were changed since, are never overwritten.
    Exit status 1 means that a cell differs which is not known to.
    """
    from carpa_theory.paper.reproduce import documents
    from carpa_theory.paper.reproduce.catalog import Options, select
    from carpa_theory.paper.reproduce.records import differences
    from carpa_theory.paper.reproduce.runner import reproduce

    results = reproduce(select(labels or []), Options(seed, quick), out)
    match format:
        case Format.JSON:
            print_json(results)
        case Format.MARKDOWN:
            print(documents.report(results, lambda name: (out / name).as_posix()), end="")
        case Format.LATEX:
            print(documents.latex(results, out), end="")
        case Format.TEXT:
            print(documents.summary(results, out))
    if any(strict or not cell["known_difference"] for cell in differences(results)):
        raise typer.Exit(FINDING)
