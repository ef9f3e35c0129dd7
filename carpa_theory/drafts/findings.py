"""The result of a check: a finding for each equation, made of a part for each link of its chains."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from carpa_theory.drafts.comparison import Verdict
from carpa_theory.proof.exact import Point
from carpa_theory.tex.maths.definitions import Definition
from carpa_theory.tex.maths.statements import Statement
from carpa_theory.tex.source.displays import Row
from carpa_theory.tex.source.tokens import Place


@dataclass(frozen=True)
class Part:
    statement: Statement
    place: Place
    verdict: Verdict
    formula: str  # as it was read
    quantity: str | None = None
    reason: str = ""
    required: bool = False  # so that leaving it unread is a finding
    witness: Point = field(default_factory=dict)
    right: tuple[str, ...] = ()  # the right LaTeX, then that of its abbreviations
    uses: tuple[Definition, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def fails(self) -> bool:
        return self.verdict is Verdict.DIFFERS or (self.verdict is Verdict.UNREAD and self.required)


@dataclass(frozen=True)
class Finding:
    label: str | None
    numbered: bool
    parts: tuple[Part, ...]

    @property
    def worst(self) -> Part:
        return max(self.parts, key=lambda part: (part.verdict.severity, part.fails))


@dataclass(frozen=True)
class Report:
    findings: tuple[Finding, ...]
    displays: int
    left_alone: tuple[Place, ...]
    numbered_alone: tuple[Place, ...]  # those of `left_alone` that have an equation number
    loose: tuple[Place, ...]  # equations outside any mathematics that we know of

    @property
    def fails(self) -> bool:
        return bool(self.loose) or any(finding.worst.fails for finding in self.findings)


def gather(parts: Iterable[Part]) -> tuple[Finding, ...]:
    """One finding for each equation number, in the order of the document."""
    by_row: dict[Row, list[Part]] = defaultdict(list)
    for part in sorted(parts, key=lambda part: part.statement.order):
        by_row[part.statement.row].append(part)
    return tuple(
        Finding(row.label or found[0].statement.math.label_around, row.numbered, tuple(found))
        for row, found in by_row.items()
    )
