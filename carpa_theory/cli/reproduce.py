"""`carpa reproduce`: run the paper's experiments and compare with what it prints."""

from pathlib import Path
from typing import Annotated

import typer

from carpa_theory.cli.output import FINDING, Format, FormatOption, print_document, print_json
from carpa_theory.errors import InputError


def command(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write the tables, figures and report.")],
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME", help="Tables and figures; all if none is named.", show_default=False),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Use fewer starts and instances.")] = False,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Seed of the starts and instances.")] = 0,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 on a known difference too.")] = False,
    output: FormatOption = Format.TEXT,
    standalone: Annotated[
        bool, typer.Option("--standalone", help="Print the report as a whole LaTeX document.")
    ] = False,
) -> None:
    """Rerun the paper's experiments and judge each printed number.

    All of them take a few minutes. To run only some, give their names or labels:

    \b
      Table 1   tab:subspaces-predicted   predicted rates on two subspaces
      Table 2   tab:subspaces-iter        steps on two subspaces
      Table 3   tab:ball-line-iter        steps on a ball and a tangent line
      Table 5   tab:cs-real-iter          steps on the sparse problems
      Figure 1  fig:ratecmp-gcarp         rate against the Friedrichs angle
      Figure 2  fig:subspaces-traj        iterates on one plane
      Figure 3  fig:subspaces-curves      residuals on two subspaces
      Figure 4  fig:cs-toy                the toy sparse problem
      Figure 5  fig:cs-real               residuals on the sparse problems

    Files in DIR that this command did not write, or that were changed since, are never overwritten.
    Exit status 1 means that a cell differs which is not known to.
    """
    from carpa_theory.paper.reproduce import documents
    from carpa_theory.paper.reproduce.catalog import Options, select
    from carpa_theory.paper.reproduce.records import Results, differences
    from carpa_theory.paper.reproduce.runner import reproduce
    from carpa_theory.reports import as_latex, show

    if standalone and output not in (Format.TEXT, Format.LATEX):
        raise InputError(f"--standalone writes LaTeX, not {output}")
    output = Format.LATEX if standalone else output

    def announce(results: Results, label: str) -> None:
        if output is Format.TEXT:
            show(documents.brief(results, label, out))
            print(flush=True)

    results = reproduce(select(names or []), Options(seed, quick), out, announce)
    if output is Format.JSON:
        print_json(results)
    elif output is Format.TEXT:
        show(documents.closing(results, out))
    elif output is Format.LATEX and not standalone:
        print(as_latex(documents.floats(results, out), fragment=True))
    else:
        print_document(documents.report(results, lambda name: (out / name).as_posix()), output)
    if any(strict or not cell["known_difference"] for cell in differences(results)):
        raise typer.Exit(FINDING)
