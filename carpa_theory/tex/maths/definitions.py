"""The document's own abbreviations, and which definition of one is in force where."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from carpa_theory.tex.maths.names import Name
from carpa_theory.tex.maths.statements import Member, Statement, Subject, subject_of

# A symbol with no definition so far may get it in one of the next two displays, or in the text between.
_DISPLAYS_AHEAD = 2
_NEAREST = 20  # definitions of one name that are looked at, on either side


@dataclass(frozen=True, eq=False)
class Definition:
    statement: Statement
    position: int  # of the member that is defined
    subject: Subject
    is_formal: bool  # displayed, or written with :=

    @property
    def member(self) -> Member:
        return self.statement.members[self.position]

    @property
    def meanings(self) -> list[Member]:
        """The other members of the chain, those after the name first."""
        order = sorted(self.statement.equal, key=lambda position: position < self.position)
        return [self.statement.members[position] for position in order if position != self.position]

    def covers(self, branch: int) -> bool:
        return branch in (self.subject.name.branch(1), self.subject.name.branch(-1))


def is_number(member: Member) -> bool:
    return bool(member) and all(
        x.kind in ("NUMBER", "SIGN", "SLASH", "FRAC", "OPEN", "CLOSE") for x in member
    )


def definition_in(statement: Statement, position: int | None = None) -> Definition | None:
    """What the statement defines: the member at `position`, or else that before :=, or else the first."""
    if not (equal := statement.equal) or statement.resumes:
        return None
    signs = {i: statement.relations[i].text for i in equal[:-1]}
    marked = [i + (sign == "=:") for i, sign in signs.items() if sign != "="]
    if position is None:
        position = marked[0] if marked else equal[0]
    subject = subject_of(statement.members[position])
    if not subject or subject.function:
        return None
    definition = Definition(statement, position, subject, statement.math.is_display or bool(marked))
    # κ = 50 in the text, or Δ = 0 anywhere, speaks of one case.
    return None if not marked and all(map(is_number, definition.meanings)) else definition


class Definitions:
    def __init__(self, definitions: Iterable[Definition]) -> None:
        self.by_name: dict[Name, list[Definition]] = defaultdict(list)
        for definition in definitions:
            self.by_name[definition.subject.name.unsigned].append(definition)

    def in_force(
        self,
        name: Name,
        branch: int,
        use: Statement,
        prefer_formal: bool,
        among: Callable[[Definition], bool] = bool,
    ) -> Definition | None:
        """The definition that a reader would take for `name` in the statement `use`."""
        everywhere = self.by_name.get(name.unsigned, [])
        middle = bisect_left(everywhere, use.order, key=lambda definition: definition.statement.order)
        here = use.math

        def rank(definition: Definition) -> tuple[bool, bool, int, int]:
            there, distance = definition.statement.math, definition.statement.order - use.order
            explains = there.explains and there.displays_before == here.displays_before + here.is_display
            nearness = 0 if there is here else 1 if explains and distance > 0 else 2 if distance < 0 else 3
            return (
                bool(definition.subject.name.sign) != bool(name.sign),
                prefer_formal and not definition.is_formal and nearness > 1,
                2 * nearness + (distance > 0),
                abs(distance),
            )

        candidates = (
            definition
            for definition in everywhere[max(middle - _NEAREST, 0) : middle + _NEAREST]
            if definition.statement is not use
            and definition.statement.math.displays_before <= here.displays_before + _DISPLAYS_AHEAD
            and definition.covers(branch)
            and among(definition)
        )
        return min(candidates, key=rank, default=None)
