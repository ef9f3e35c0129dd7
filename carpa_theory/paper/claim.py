"""A statement of the paper, with the means to decide it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum

from carpa_theory.proof.verdicts import Outcome, Verdict


class Origin(StrEnum):
    PAPER = "paper"
    CORRECTION = "correction"
    BEYOND = "beyond"


class Effect(StrEnum):
    """How much an erratum matters."""

    RESULT = "changes a result"
    PROOF = "slip in a proof; the result stands"
    EDGE = "edge case or wording; no result changes"


@dataclass(frozen=True)
class Erratum:
    effect: Effect
    explanation: str


@dataclass(frozen=True)
class Claim:
    id: str
    label: str  # the paper's label of the equation, or of the theorem or section around the statement
    statement: str
    decide: Callable[[], Outcome]
    expected: Verdict  # never reported as the verdict: it is kept to detect a change
    origin: Origin
    erratum: Erratum | None
    corrects: "tuple[Claim, ...]"

    def as_step(self) -> Outcome:
        """This claim decided afresh, as one step in the argument for another."""
        outcome = self.decide()
        return replace(outcome, evidence=(f"{self.statement} [{outcome.verdict}: claim {self.id}]",))


def claim(
    label: str,
    statement: str,
    *,
    expect: Verdict = Verdict.PROVED,
    erratum: Erratum | None = None,
    corrects: Claim | tuple[Claim, ...] = (),
    origin: Origin = Origin.PAPER,
) -> Callable[[Callable[[], Outcome]], Claim]:
    """Turn a function that decides `statement` into a claim, whose id is the function's name."""

    expected = Verdict.REFUTED if erratum else expect
    source = Origin.CORRECTION if corrects else origin
    errata = (corrects,) if isinstance(corrects, Claim) else corrects

    def make(decide: Callable[[], Outcome]) -> Claim:
        return Claim(
            decide.__name__.replace("_", "-"), label, statement, decide, expected, source, erratum, errata
        )

    return make
