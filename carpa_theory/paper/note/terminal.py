"""Findings as plain text."""

import textwrap
from collections.abc import Sequence
from itertools import groupby

from carpa_theory.paper.ledger import Finding
from carpa_theory.paper.note.wording import errata, fields, statement, summary
from carpa_theory.reports.text import text_table

_WIDTH = 110
_MARGIN = 18


def overview(findings: Sequence[Finding]) -> str:
    """One line a claim, by section."""
    parts = [
        f"{title}\n"
        + textwrap.indent(text_table((f"{f.verdict:9}", f.id, f.label, statement(f)) for f in group), "  ")
        for title, group in groupby(findings, lambda finding: finding.section)
    ]
    if refuted := errata(findings):
        table = text_table((f.id, f.label, f.effect or "not expected") for f in refuted)
        parts.append("Errata\n" + textwrap.indent(table, "  "))
    hint = "For the evidence: carpa verify --only ID_OR_LABEL, or --errata."
    return "\n\n".join([*parts, "\n".join([*summary(findings), hint])])


def in_detail(findings: Sequence[Finding]) -> str:
    parts = []
    for finding in findings:
        lines = [f"{finding.verdict}  {finding.id}  {finding.label}"]
        for heading, texts in fields(finding, findings):
            margins = [f"  {heading}".ljust(_MARGIN)] + [" " * _MARGIN] * (len(texts) - 1)
            lines += (
                textwrap.fill(
                    text,
                    _WIDTH,
                    initial_indent=margin,
                    subsequent_indent=" " * _MARGIN,
                    break_on_hyphens=False,
                )
                for margin, text in zip(margins, texts, strict=True)
            )
        parts.append("\n".join(lines))
    return "\n\n".join([*parts, "\n".join(summary(findings))])
