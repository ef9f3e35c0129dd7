"""All claims in the order of the paper, and `verify`, which decides them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module

from mpmath import mp

from carpa_theory.algebra.formulas import unknown_name
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.precision import check_digits
from carpa_theory.paper.claim import Claim, Effect, Origin
from carpa_theory.proof.verdicts import Verdict

_MODULES = (
    "projections",
    "matrices",
    "algorithm",
    "fixed_points",
    "convergence",
    "blocks",
    "cross_checks",
    "rate",
    "end_angles",
    "damping",
    "recipe",
    "nonstationary",
    "perturbation",
    "stopping",
    "beyond",
)


@dataclass(frozen=True)
class Finding:
    """A claim with the verdict that it got. The fields are the keys of `carpa verify --format json`."""

    id: str
    label: str
    section: str
    origin: Origin
    statement: str
    hypotheses: str
    verdict: Verdict
    expected: Verdict
    method: str
    evidence: str
    facts: tuple[str, ...]  # textbook facts that join the machine-checked steps
    witness: dict[str, str]
    effect: Effect | None  # this field and the next two are set for an erratum
    explanation: str | None
    correction: str | None  # the id of the corrected statement


@cache
def sections() -> dict[Claim, str]:
    """Each claim, with the title of its section."""
    modules = (import_module(f"carpa_theory.paper.claims.{name}") for name in _MODULES)
    return {
        value: module.TITLE
        for module in modules
        for value in vars(module).values()
        if isinstance(value, Claim) and value.decide.__module__ == module.__name__
    }


def erratum_ids() -> list[str]:
    return [claim.id for claim in sections() if claim.erratum]


def _select(names: list[str]) -> list[Claim]:
    claims = list(sections())
    known = [claim.id for claim in claims] + [claim.label for claim in claims]
    if unknown := [name for name in names if name not in known]:
        raise unknown_name("claim or label", unknown[0], known)
    named = [claim for claim in claims if not names or claim.id in names or claim.label in names]
    return [
        claim for claim in claims if claim in named or any(erratum in named for erratum in claim.corrects)
    ]


def _decide(claim: Claim) -> Finding:
    outcome = claim.decide()
    erratum = claim.erratum if outcome.verdict is Verdict.REFUTED else None
    return Finding(
        id=claim.id,
        label=claim.label,
        section=sections()[claim],
        origin=claim.origin,
        statement=claim.statement,
        hypotheses=outcome.hypotheses,
        verdict=outcome.verdict,
        expected=claim.expected,
        method=outcome.method,
        evidence="\n".join(outcome.evidence),
        facts=outcome.facts,
        witness={symbol.name: plain(value).replace("−", "-") for symbol, value in outcome.witness.items()},
        effect=erratum.effect if erratum else None,
        explanation=erratum.explanation if erratum else None,
        correction=next((other.id for other in sections() if erratum and claim in other.corrects), None),
    )


def verify(only: str | Iterable[str] = (), *, digits: int = 50) -> list[Finding]:
    """Decide every claim, or those with the ids or labels in `only`, each erratum with its correction.

    `digits` is the precision of the cross-checks in mpmath.
    """
    check_digits(digits)
    claims = _select([only] if isinstance(only, str) else list(only))
    with mp.workdps(digits):
        return [_decide(claim) for claim in claims]
