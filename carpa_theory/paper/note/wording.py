"""What every format says about findings."""

from collections.abc import Sequence

from carpa_theory.paper.claim import Effect, Origin
from carpa_theory.paper.ledger import Finding, sections
from carpa_theory.proof.verdicts import Verdict

Field = tuple[str, list[str]]  # a heading and its lines


def counts(findings: Sequence[Finding]) -> dict[str, int]:
    return {verdict: sum(finding.verdict is verdict for finding in findings) for verdict in Verdict}


def summary(findings: Sequence[Finding]) -> list[str]:
    """A sentence for the paper's own claims, one for our corrections, one for what goes beyond."""
    names = {Origin.PAPER: "The paper", Origin.CORRECTION: "Corrections", Origin.BEYOND: "Beyond the paper"}
    total = len(sections())
    sentences = [f"These are {len(findings)} of the {total} claims."] if len(findings) < total else []
    for origin, name in names.items():
        tally = counts([finding for finding in findings if finding.origin is origin])
        if parts := [f"{number} {verdict}" for verdict, number in tally.items() if number]:
            sentences.append(f"{name}: {', '.join(parts)}.")
    return sentences


def errata(findings: Sequence[Finding]) -> list[Finding]:
    """The refuted claims, the gravest first. One that nobody expected has no known effect, and leads."""
    refuted = [finding for finding in findings if finding.verdict is Verdict.REFUTED]
    return sorted(refuted, key=lambda finding: [None, *Effect].index(finding.effect))


def statement(finding: Finding) -> str:
    """The statement, marked if it is not the paper's."""
    return f"Corrected: {finding.statement}" if finding.origin is Origin.CORRECTION else finding.statement


def fields(finding: Finding, findings: Sequence[Finding]) -> list[Field]:
    """All that is known of a finding, but for its id, label and verdict."""
    corrections = [
        f"{f.statement} ({f.verdict}; claim {f.id})" for f in findings if f.id == finding.correction
    ]
    everything = {
        "Statement": [statement(finding)],
        "Source": ["ours; the label is that of the statement it extends"] * (finding.origin is Origin.BEYOND),
        "Hypotheses": [finding.hypotheses],
        "Method": [finding.method],
        "Evidence": finding.evidence.splitlines(),
        "Taken as known": list(finding.facts),
        "Effect": [finding.effect or ""],
        "Explanation": [finding.explanation or ""],
        "Correction": corrections,
    }
    return [(heading, lines) for heading, lines in everything.items() if any(lines)]
