"""`carpa verify`: a verdict on each statement of the paper."""

import gc
from dataclasses import asdict
from typing import Annotated

import typer

from carpa_theory.cli.output import FINDING, Format, FormatOption, print_json
from carpa_theory.reports.text import note


def command(
    named: Annotated[
        list[str] | None, typer.Argument(metavar="ID_OR_LABEL", help="The same as --only.")
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="ID_OR_LABEL", help="Show these claims with their evidence. May be repeated."),
    ] = None,
    errata: Annotated[bool, typer.Option("--errata", help="Show the errata with their evidence.")] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit 1 on any refuted claim, known or not.")
    ] = False,
    digits: Annotated[
        int, typer.Option(metavar="N", help="The precision of the cross-checks in mpmath.")
    ] = 50,
    output: FormatOption = Format.TEXT,
) -> None:
    """Give a verdict on each statement of the paper's theory.

    Exits 1 if a claim does not get the verdict expected of it. Known errata are expected.
    """
    gc.set_threshold(50_000)  # SymPy makes millions of small objects and few cycles
    from carpa_theory.paper.ledger import erratum_ids, verify
    from carpa_theory.paper.note import documents, terminal
    from carpa_theory.paper.note.wording import counts
    from carpa_theory.proof.verdicts import Verdict

    chosen = [*(named or ()), *(only or ())]
    names = [*chosen, *(erratum_ids() if errata else ())]
    findings = verify(names, digits=digits)
    match output:
        case Format.TEXT:
            print(terminal.in_detail(findings) if names else terminal.overview(findings))
        case Format.JSON:
            print_json({"claims": [asdict(finding) for finding in findings], "summary": counts(findings)})
        case Format.MARKDOWN:
            print(documents.markdown(findings, detailed=bool(chosen)))
        case Format.LATEX:
            print(documents.latex(findings, detailed=bool(chosen)))

    changed = [finding for finding in findings if finding.verdict is not finding.expected]
    for finding in changed:
        note(f"carpa: {finding.id} is {finding.verdict}, but was expected to be {finding.expected}")
    if changed or (strict and any(finding.verdict is Verdict.REFUTED for finding in findings)):
        raise typer.Exit(FINDING)
