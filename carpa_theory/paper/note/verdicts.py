"""Findings as a table of verdicts, or one by one with their evidence."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from carpa_theory.paper.claim import Origin
from carpa_theory.paper.findings import Finding, counts, errata
from carpa_theory.paper.ledger import sections
from carpa_theory.paper.places import section_of
from carpa_theory.proof.verdicts import Verdict
from carpa_theory.reports import (
    Badge,
    Block,
    Code,
    Content,
    Divider,
    Document,
    Emphasis,
    Fields,
    Heading,
    Inline,
    Table,
    Verbatim,
    prose,
)
from carpa_theory.reports.model import Row

TITLE = "Verdicts on the gCARPA paper"

_ORIGINS = {Origin.PAPER: "The paper", Origin.CORRECTION: "Corrections", Origin.BEYOND: "Beyond the paper"}


def tallies(findings: Sequence[Finding]) -> list[str]:
    """A sentence for the paper's own claims, one for our corrections, and one for the rest."""
    total = len(sections())
    sentences = [f"These are {len(findings)} of the {total} claims."] if len(findings) < total else []
    for origin, name in _ORIGINS.items():
        tally = counts([finding for finding in findings if finding.origin is origin])
        if parts := [f"{number} {verdict}" for verdict, number in tally.items() if number]:
            sentences.append(f"{name}: {', '.join(parts)}.")
    return sentences


def summary(findings: Sequence[Finding]) -> str:
    is_any_argued = any(finding.argued for finding in findings)
    return " ".join(tallies(findings) + [trust(findings)] * is_any_argued)


def trust(findings: Sequence[Finding]) -> str:
    proved = [finding for finding in findings if finding.verdict is Verdict.PROVED]
    leaning = sum(bool(finding.facts) for finding in proved)
    joined = sum(finding.argued for finding in proved) - leaning
    return (
        f"Of the {len(proved)} proved, {leaning} lean{'s' * (leaning == 1)} on a named textbook theorem, and "
        f"in {joined} more our words join the machine-checked steps."
    )


def statement(finding: Finding) -> Inline:
    """The statement, marked if it is not the paper's."""
    marks = {Origin.CORRECTION: "Corrected: ", Origin.BEYOND: "Not in the paper: "}
    (sentence,) = finding.statement.prose
    return Emphasis(marks[finding.origin]) + sentence if finding.origin in marks else sentence


def place(finding: Finding) -> str:
    section = section_of(finding.where)
    name, is_proof, _ = finding.where.partition(", proof")
    return name if name == section else f"{'Proof of ' * bool(is_proof)}{name}, in {section}"


def table(findings: Iterable[Finding], header: Sequence[str] = ()) -> Table:
    """A row for each finding, by section. It is filled as the findings come."""

    def rows() -> Iterator[Row]:
        section = None
        for finding in findings:
            if finding.section != section:
                yield Divider(section := finding.section)
            yield Badge(finding.verdict), finding.id, finding.where, statement(finding)

    claims = sections()
    widths = max(map(len, Verdict)), max(len(x.id) for x in claims), max(len(x.where) for x in claims), None
    return Table(header, rows(), widths=widths)


def overview(findings: Iterable[Finding], seen: Sequence[Finding]) -> Document:
    """Every verdict, then the errata and the counts. `seen` holds the findings once they have all come."""

    def blocks() -> Iterator["Block | Inline"]:
        yield table(findings)
        if refuted := errata(seen):
            yield Heading("Errata")
            for effect, group in groupby(refuted, lambda finding: finding.effect or "not expected"):
                yield Table(
                    (),
                    [Divider(f"{effect[0].upper()}{effect[1:]}:"), *((x.id, x.where) for x in group)],
                    widths=(20, 24),
                )
        yield Verbatim("\n".join(tallies(seen)))
        yield trust(seen)
        yield prose("For the evidence, name a claim or a theorem, or give `--errata`.")

    return Document(blocks())


def in_detail(finding: Finding) -> list[Block]:
    """All that is known of a finding."""
    source = f"due to {finding.credit}" if finding.credit else "ours"
    explanation = finding.explanation.prose if finding.explanation else []
    fields: dict[str, Content] = {
        "Where": prose("#1 (#2)", place(finding), Code(finding.label)),
        "Statement": statement(finding),
        "Source": [f"{source}; the place is that of what it bears on"] * (finding.origin is Origin.BEYOND),
        "Hypotheses": finding.hypotheses.prose,
        "Method": finding.method,
        "Evidence": finding.evidence.prose,
        "Leans on": [sentence for fact in finding.facts for sentence in fact.prose],
        "Effect": finding.effect or "",
        "Explanation": explanation,
        "Correction": finding.correction or "",
    }
    heading = Heading(Badge(finding.verdict) + ": " + finding.id)
    return [heading, Fields([(name, content) for name, content in fields.items() if content])]


def evidence(findings: Iterable[Finding], seen: Sequence[Finding], titled: bool) -> Document:
    def blocks() -> Iterator["Block | Inline"]:
        for finding in findings:
            yield from in_detail(finding)
        yield summary(seen)

    return Document(blocks(), TITLE * titled)
