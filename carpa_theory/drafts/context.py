"""Which of the text's hypotheses hold at a formula, and where each of them ends."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

import sympy as sp

from carpa_theory.algebra.symbols import t
from carpa_theory.drafts.evaluation import Reader
from carpa_theory.drafts.hypotheses import assumed_by, is_about_variables
from carpa_theory.drafts.settings import Setting
from carpa_theory.tex.limits import Unreadable
from carpa_theory.tex.maths import cues
from carpa_theory.tex.maths.statements import Member, Statement
from carpa_theory.tex.source.displays import Document, Math

_NEAREST = 40  # hypotheses before a formula that are looked at
_RELEASE = re.compile(
    r"\b(in general|general case|more generally|otherwise|no longer|drop|general param)", re.I
)
_ANY = re.compile(r"\b(every|all|any|each|arbitrary|general|other)( values? of)? (\$(,| and) )*$", re.I)
_ANGLE_IN_TITLE = re.compile(r"\bt ?= ?(0|1|[0-9]{1,9}/[1-9][0-9]{0,8})(?![0-9./])")
_JOINED = re.compile(r"\$(,|,? and) $")
_NEXT_CASE = re.compile(
    r"\b(and|while|whereas|but|then)\b[^$]*\b(if|when|for|at)\b|;|\b(while|whereas|but)\b"
)
_REGIME = re.compile(r"\b(complex|real)[ -](conjugate )?(eigenvalues?|regime)|eigenvalues are (complex|real)")


class _Hold(Enum):
    FIRM = auto()
    DOUBTFUL = auto()  # it was said of one case, which may or may not go on


@dataclass(frozen=True)
class Circumstances:
    firm: Setting
    possible: Setting  # with what may hold as well
    unread: tuple[str, ...]  # hypotheses of the formula's own sentence that could not be read


@dataclass(frozen=True, eq=False)
class _Said:
    statement: Statement
    listed: tuple[Member, ...]
    frees: bool = False  # "for every β"


def _where(math: Math) -> tuple[int, int]:
    return math.position.sentence.number, math.position.offset


class Context:
    def __init__(self, document: Document, statements: Sequence[Statement], reader: Reader) -> None:
        self.reader = reader
        self._said = list(self._hypotheses(statements))
        self._releases = [
            (s.number, match.start()) for s in document.sentences for match in _RELEASE.finditer(s.text)
        ]
        titles = (_ANGLE_IN_TITLE.search(s.text) for s in document.sentences if s.heads == "document")
        self._given = next((Setting({t: sp.Rational(match[1])}) for match in titles if match), Setting())
        self._read = cache(self._setting)
        self.around = cache(self._around)

    def _hypotheses(self, statements: Sequence[Statement]) -> Iterator[_Said]:
        listed: list[Statement] = []
        for statement in statements:
            math = statement.math
            if listed and listed[-1].math is not math and not _JOINED.search(math.position.lead[-8:]):
                listed = []
            is_variable = (
                len(statement.lexemes) == 1 and self.reader.value_of(statement.lexemes[0].name) is not None
            )
            if is_variable and _ANY.search(math.position.lead[-40:]):
                yield _Said(statement, (), frees=True)
            elif is_about_variables(statement, self.reader) and not cues.denies(math):
                shared = [x for x in listed if x.math is math or not statement.equal]
                yield _Said(statement, tuple(x.members[0] for x in shared))
            listed = [*listed[-8:], statement] if is_variable else []

    def _setting(self, said: _Said) -> Setting | None:
        try:
            return assumed_by(said.statement, said.listed, self.reader)
        except Unreadable:
            return None

    def is_hypothesis(self, statement: Statement) -> bool:
        return is_about_variables(statement, self.reader) and bool(self._setting(_Said(statement, ())))

    def _is_released(self, there: Math, here: Math) -> bool:
        return bisect_left(self._releases, _where(there)) < bisect_right(self._releases, _where(here))

    def _hold(self, said: _Said, here: Math) -> _Hold | None:
        there, setting = said.statement.math, self._read(said)
        is_range = setting is not None and not (setting.values or setting.conditions)
        lasts = cues.lasts(there) or (is_range and cues.sets(there) and not cues.is_conditional(there))
        if self._is_released(there, here) and not (is_range and lasts):
            return None
        if there.position.sentence is here.position.sentence:
            is_earlier_case = there.displays_before < here.displays_before and there is not here
            has_turned = _NEXT_CASE.search(here.position.lead.rpartition("§")[2]) and is_earlier_case
            return _Hold.DOUBTFUL if has_turned and not lasts else _Hold.FIRM
        if lasts:
            return _Hold.FIRM if cues.is_global(there) or not cues.has_lapsed(there, here) else None
        if there.position.sentence.paragraph != here.position.sentence.paragraph:
            return None
        follows = here.position.sentence.number == there.position.sentence.number + 1 and cues.carries_on(
            here
        )
        is_near = there.displays_before + there.is_display >= here.displays_before
        return (
            _Hold.FIRM
            if follows or (is_near and cues.announces(there))
            else _Hold.DOUBTFUL
            if is_near
            else None
        )

    def _following(self, start: int, use: Statement) -> Iterator[_Said]:
        """Those that come after a formula and belong to it, the nearest last."""
        here, found = use.math, []
        for said in self._said[start : start + 10]:
            there = said.statement.math
            between = there.position.lead[here.position.offset :]
            is_attached = there.position.sentence is here.position.sentence and between.count("§") == 1
            is_attached &= not there.is_display and not _NEXT_CASE.search(between) and cues.qualifies(there)
            if said.statement is not use and (cues.explains(there, here) or is_attached):
                found.append(said)
        return reversed(found)

    def _around(self, use: Statement) -> Circumstances:
        start = bisect_left(self._said, use.order, key=lambda said: said.statement.order)
        before = [(said, None) for said in self._said[max(start - _NEAREST, 0) : start]]
        firm = possible = self._given
        unread = []
        for said, known in (*before, *((said, _Hold.FIRM) for said in self._following(start, use))):
            if said.frees:
                freed = [self.reader.value_of(said.statement.lexemes[0].name)]
                firm, possible = (
                    Setting(x.without(freed).values, x.ranges, x.conditions) for x in (firm, possible)
                )
            elif (hold := known or self._hold(said, use.math)) is None:
                continue
            elif (setting := self._read(said)) is not None:
                firm, possible = (
                    (_after(firm, setting) if hold is _Hold.FIRM else firm),
                    _after(possible, setting),
                )
            elif hold is _Hold.FIRM and _is_case(said.statement.math, use.math):
                unread.append(str(said.statement))
        regime = self._regime(use.math) if not firm.conditions else Setting()
        return Circumstances(firm.then(regime), possible.then(regime), tuple(unread))

    def _regime(self, math: Math) -> Setting:
        """ "When the eigenvalues are complex" says that Δ < 0."""
        if not (found := _REGIME.findall(math.position.lead[-200:])):
            return Setting()
        discriminant = self.reader.theory.quantities["discriminant"].values[1][0]
        is_complex = "complex" in found[-1]
        condition = sp.Lt(discriminant, 0) if is_complex else sp.Ge(discriminant, 0)
        return Setting(conditions={r"\Delta < 0" if is_complex else r"\Delta \ge 0": (condition,)})


def _after(earlier: Setting, later: Setting) -> Setting:
    """A new condition on Δ replaces the old one."""
    subjects = {x.lhs for bounds in later.conditions.values() for x in bounds if x.is_Relational}
    kept = {
        k: v for k, v in earlier.conditions.items() if subjects.isdisjoint(getattr(x, "lhs", None) for x in v)
    }
    return Setting(earlier.values, earlier.ranges, kept).then(later)


def _is_case(there: Math, here: Math) -> bool:
    return not there.is_display and (
        cues.is_conditional(there) or there.position.sentence is here.position.sentence
    )
