"""A claim with the verdict that it got, as `verify` returns it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from carpa_theory.paper.claim import Effect, Origin
from carpa_theory.proof.verdicts import Verdict
from carpa_theory.reports import Displayed, Document, Prose, plain_text, prose


class Sentences(str):
    """Plain text for programs, a line a sentence, that remembers its markup for reports."""

    markup: tuple[str, ...]

    def __new__(cls, *markup: str) -> "Sentences":
        text = super().__new__(cls, "\n".join(plain_text(prose(line)) for line in markup))
        text.markup = markup
        return text

    def __getnewargs__(self) -> tuple[str, ...]:  # type: ignore[override]
        return self.markup

    @property
    def prose(self) -> list[Prose]:
        return [prose(line) for line in self.markup if line]


@dataclass(frozen=True, repr=False)
class Finding(Displayed):
    """The fields are the keys of `carpa verify --format json`."""

    id: str
    label: str
    section: str
    origin: Origin
    statement: Sentences
    hypotheses: Sentences
    verdict: Verdict
    expected: Verdict
    method: str
    evidence: Sentences
    facts: tuple[Sentences, ...]  # the textbook theorems that the proof leans on
    witness: dict[str, str]
    effect: Effect | None  # this field and the next two are set for an erratum
    explanation: Sentences | None
    correction: str | None  # the id of the corrected statement
    where: str  # as the reader of the PDF sees it
    credit: str | None  # whose result it is, if neither the paper's nor ours
    argued: bool  # whether our words join the machine-checked steps

    def __repr__(self) -> str:
        return f"<Finding {self.id}, {self.where}: {self.verdict}>"

    def document(self) -> Document:
        from carpa_theory.paper.note.verdicts import in_detail

        return Document(in_detail(self))


class Findings(Displayed, list[Finding]):
    """A list that a notebook shows as a table."""

    def document(self) -> Document:
        from carpa_theory.paper.note.verdicts import summary, table

        return Document([table(self, ("Verdict", "Claim", "Where", "Statement")), summary(self)])


def counts(findings: Sequence[Finding]) -> dict[str, int]:
    return {verdict: sum(finding.verdict is verdict for finding in findings) for verdict in Verdict}


def errata(findings: Iterable[Finding]) -> list[Finding]:
    """The refuted claims, the gravest first. One that nobody expected has no known effect, and leads."""
    refuted = [finding for finding in findings if finding.verdict is Verdict.REFUTED]
    return sorted(refuted, key=lambda finding: [None, *Effect].index(finding.effect))
