"""The note for the paper's authors: what holds, what matters, each erratum, and every verdict."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from carpa_theory.paper.claim import Effect, Erratum, Origin
from carpa_theory.paper.findings import Finding, counts, errata
from carpa_theory.paper.ledger import sections
from carpa_theory.paper.note.verdicts import place, statement, summary
from carpa_theory.proof.verdicts import Verdict
from carpa_theory.reports import (
    Appendix,
    Badge,
    Block,
    Bullets,
    Content,
    Divider,
    Document,
    Fields,
    Heading,
    Inline,
    Table,
    joined,
    prose,
)
from carpa_theory.reports.model import Row

_TITLE = "Notes on the gCARPA paper"
_PAPER = (
    "X. Li, Y. Wei and H. Zhang, “Generalized Composed Alternating Relaxed Projection Algorithm for Two-Set "
    "Feasibility Problem”, arXiv:2604.17276"
)

# Each phrase is printed only if all of its claims came out proved.
_RESULTS = {
    "the fixed-point sets (Proposition~3.1)": "fix-b fix-f",
    "averagedness and convergence (Theorem~3.1)": "f-averaged t-averaged converges",
    "the blocks, eigenvalues and discriminant (Theorem~3.2~(ii))": "block eigenvalues discriminant "
    "vertex-form",
    "the limit on subspaces (Theorem~3.2~(iv))": "limit-is-projection",
    "the worst angle and the values $γ_±$ (Theorem~3.3)": "end-angles gamma-branches gamma-damps",
    "the perturbation bounds (Lemma~3.4)": "reflection-bound b-bound a-bound",
    "the convergence of the non-stationary scheme (Proposition~3.2)": "ns-converges",
}
_GROUPS = {
    None: "Statements that were expected to hold",
    Effect.RESULT: "Corrections that change a result",
    Effect.METHOD: "The description of a method",
    Effect.PROOF: "Slips in proofs whose results stand",
    Effect.EDGE: "Edge cases and wording",
    Effect.OMISSION: "Omissions",
}
_STANDING = {
    "proved": "are proved",
    "checked": "are confirmed numerically",
    "undecided": "could not be decided",
    "refuted": "need a correction",
}
_NOTATION = (
    r"We write $T$, $F$, $A$ and $B$ for the paper's $\mathcal{F}_{μ,γ}^{θ,η}$, $\mathcal{F}_γ^{θ,η}$, "
    r"$\mathcal{A}^{θ,η}$ and $\mathcal{B}^θ$, and drop the index of an angle, so that $M$ is the block at "
    r"$t = \sin² φ$. A prime marks other parameters, and $z^† ∈ X∩Y$. An equation is cited by the theorem "
    "around it. “Printed” gives the paper's statement in this notation; “Paraphrase” is our wording of it."
)
_METHOD = (
    "The verdicts were computed by carpa-theory, which derives the formulas from Algorithm~1 and compares "
    "them with the printed ones. **Proved** means in exact arithmetic, for all admissible values; "
    "**checked** means numerical evidence only; **refuted** means an exact counterexample. Whether a "
    "statement here says what the paper means is our reading, and we would be glad to be corrected."
)


def _listed(parts: Sequence[Inline], separator: str = ", ") -> Inline:
    return (
        joined(parts[:-1], separator) + f"{separator * (len(parts) > 2) or ' '}and " + parts[-1]
        if parts[1:]
        else parts[0]
    )


def _erratum(finding: Finding) -> Erratum | None:
    return next(claim.erratum for claim in sections() if claim.id == finding.id) if finding.effect else None


def _title(finding: Finding) -> Inline:
    erratum = _erratum(finding)
    return prose(erratum.title) if erratum else finding.id


def _opening(findings: Sequence[Finding], numbers: Mapping[str, int]) -> Iterator["Block | Inline"]:
    proved = {finding.id for finding in findings if finding.verdict is Verdict.PROVED}
    tally = counts([finding for finding in findings if finding.origin is Origin.PAPER])
    outcomes = _listed([f"{number} {_STANDING[verdict]}" for verdict, number in tally.items() if number])
    yield Heading("Summary")
    yield prose(
        "We examined #1 statements of the paper's theory by machine: #2. This note does not judge the "
        "numerical experiments.",
        sum(tally.values()),
        outcomes,
    )
    if holding := [prose(phrase) for phrase, ids in _RESULTS.items() if proved >= set(ids.split())]:
        yield prose(
            "**What holds.** We prove, by exact computation and for limits by textbook theorems: #1.",
            _listed(holding, "; "),
        )
    grave = [x for x in errata(findings) if x.effect in (None, Effect.RESULT, Effect.METHOD)]
    if grave:
        yield prose("**What matters.** We ask the authors to look first at these points.")
        yield Bullets([prose("#1: #2 (item~#3).", x.where, _title(x), numbers[x.id]) for x in grave])
    if len(numbers) > len(grave):
        rest = len(numbers) - len(grave)
        yield (
            f"The other {rest} items are slips in proofs, edge cases, wording and omissions. None changes a "
            f"result."
        )
    yield prose(f"**Notation.** {_NOTATION}")


def _correction(finding: Finding) -> Inline:
    standing = "checked numerically" if finding.verdict is Verdict.CHECKED else finding.verdict.value
    return prose("#1 (#2.)", *finding.statement.prose, standing.capitalize())


def _item(finding: Finding, number: int, correction: Finding | None) -> list[Block]:
    erratum = _erratum(finding)
    why, consequence = finding.explanation.prose if finding.explanation else ("", "")
    fields: dict[str, Content] = {
        "Where": f"{place(finding)}.",
        "Paraphrase" if erratum and erratum.paraphrased else "Printed": finding.statement.prose,
        "Issue": why,
        "Witness": finding.evidence.prose,
        "Correction": _correction(correction) if correction else "",
        "Effect": consequence,
    }
    heading = Heading(prose("#1. #2", number, _title(finding)), 2)
    return [heading, Fields([(name, content) for name, content in fields.items() if content])]


def items(findings: Sequence[Finding]) -> Iterator[Block]:
    """The errata by their effect, each with its witness and its correction."""
    by_id, refuted = {finding.id: finding for finding in findings}, errata(findings)
    for effect, group in groupby(refuted, lambda finding: finding.effect):
        yield Heading(_GROUPS[effect])
        for finding in group:
            yield from _item(finding, refuted.index(finding) + 1, by_id.get(finding.correction or ""))


def _appendix(findings: Sequence[Finding], numbers: Mapping[str, int]) -> Appendix:
    rows: list[Row] = []
    for section, group in groupby(findings, lambda finding: finding.section):
        rows.append(Divider(section))
        for finding in group:
            corrected = [numbers[x.id] for x in findings if x.correction == finding.id]
            said = statement(finding)
            if finding.id in numbers:
                said = f"See item {numbers[finding.id]}."
            elif corrected:
                said = f"The correction in item {min(corrected)}."
            rows.append((finding.where, Badge(finding.verdict), said))
    counted = summary(findings)
    commands = prose("A command such as `carpa verify 'Theorem 3.3'` gives hypotheses and evidence.")
    return Appendix(
        "All verdicts",
        [prose(_METHOD), counted + " " + commands, Table(("Where", "Verdict", "Statement"), rows)],
    )


def note(findings: Sequence[Finding]) -> Document:
    """`findings` are those of all claims."""
    numbers = {finding.id: number for number, finding in enumerate(errata(findings), 1)}
    return Document(
        [*_opening(findings, numbers), *items(findings), _appendix(findings, numbers)], _TITLE, _PAPER
    )
