"""Verdicts, and the evidence that goes with one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

import sympy as sp

from carpa_theory.algebra.plain import plain


class Verdict(StrEnum):
    """From the strongest support to the weakest."""

    PROVED = "proved"
    CHECKED = "checked"
    UNDECIDED = "undecided"
    REFUTED = "refuted"


@dataclass(frozen=True)
class Outcome:
    """What a prover found, and under which hypotheses."""

    verdict: Verdict
    method: str
    evidence: tuple[str, ...]
    hypotheses: str = ""
    witness: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    facts: tuple[str, ...] = ()  # textbook facts that join the machine-checked steps

    def using(self, *facts: str) -> "Outcome":
        return replace(self, facts=self.facts + facts)

    def noting(self, *lines: str) -> "Outcome":
        return replace(self, evidence=self.evidence + lines)

    def step(self, title: str) -> "Outcome":
        """This outcome as one line of a longer argument. Only a proved step goes without its details."""
        if self.verdict is Verdict.PROVED:
            return replace(self, evidence=(f"{title}. [{self.method}]",))
        return replace(self, evidence=(f"{title}: {' '.join(self.evidence)}",))


def describe(point: Mapping[sp.Symbol, sp.Expr]) -> str:
    """`γ = 1/2, θ = 1`."""
    return ", ".join(f"{plain(symbol)} = {plain(value)}" for symbol, value in point.items())


def _each_once(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for text in texts if text))


def all_of(*parts: Outcome) -> Outcome:
    """The outcome of a conjunction: no stronger than its weakest part."""
    weakest = max(parts, key=lambda part: list(Verdict).index(part.verdict))
    if weakest.verdict in (Verdict.REFUTED, Verdict.UNDECIDED):
        return weakest
    return Outcome(
        weakest.verdict,
        "; ".join(_each_once(method for part in parts for method in part.method.split("; "))),
        _each_once(line for part in parts for line in part.evidence),
        "; ".join(_each_once(text for part in parts for text in part.hypotheses.split("; "))),
        facts=_each_once(fact for part in parts for fact in part.facts),
    )


def by_steps(*steps: Outcome, given: object) -> Outcome:
    """The outcome of an argument for a statement whose own hypotheses are `given`.

    A false step breaks the argument; it does not make the statement false.
    """
    explained = (
        step
        if step.hypotheses in ("", str(given))
        else replace(step, evidence=(*step.evidence[:-1], f"{step.evidence[-1]} Given: {step.hypotheses}."))
        for step in steps
    )
    outcome = replace(all_of(*explained), hypotheses=str(given))
    if outcome.verdict is Verdict.REFUTED:
        return replace(outcome, verdict=Verdict.UNDECIDED, witness={}).noting(
            "That step of the argument fails."
        )
    return outcome
