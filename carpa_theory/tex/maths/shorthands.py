"""Ways to set several symbols at once, or to set one without "=", spelt out as plain statements."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from carpa_theory.tex.maths.lexemes import CLOSING, OPENING, Lexeme, written
from carpa_theory.tex.maths.names import Name
from carpa_theory.tex.maths.statements import Member, Statement, subject_of

_ARROWS = (r"\gets", r"\leftarrow")
_POWER = ["POWER", "OPEN", "NUMBER", "CLOSE"]
# What stands before a name, and between it and its meaning.
_NAMING = re.compile(r"(?:\b(?:write|writing) \$ for|\blet \$ (?:denote|stand for)|\bdenote by \$) $", re.I)


def _stated(source: Statement, left: Member, relation: Lexeme, right: Member) -> Statement:
    return Statement(source.math, [*left, relation, *right], [left, right], [relation])


def _entries(member: Member) -> list[Member]:
    """Those of (a, b, c), and none if it is no tuple."""
    if len(member) < 5 or (member[0].kind, member[-1].kind) != ("LPAR", "RPAR"):
        return []
    entries: list[Member] = [()]
    depth = 0
    for lexeme in member[1:-1]:
        depth += (lexeme.kind in OPENING) - (lexeme.kind in CLOSING)
        if depth < 0:
            return []
        if lexeme.kind == "COMMA" and not depth:
            entries.append(())
        else:
            entries[-1] += (lexeme,)
    return entries if all(entries) else []


def _one_by_one(statement: Statement) -> list[Statement]:
    """(a, b) = (1, 2) and (a, b) ∈ (0, 2)² in running text."""
    if statement.math.is_display or len(statement.members) != 2 or len(statement.lexemes) > 100:
        return [statement]
    (left, right), (relation,) = statement.members, statement.relations
    names = _entries(left)
    values = _entries(right) if relation.kind == "EQUALS" else []
    if relation.text == r"\in" and [x.kind for x in right[-4:]] == _POWER and len(right) > 8:
        values = [right[:-4]] * len(names)
    if len(names) < 2 or len(names) != len(values) or any(len(name) > 1 for name in names):
        return [statement]
    return [_stated(statement, name, relation, value) for name, value in zip(names, values, strict=True)]


def _without_arrow(statement: Statement) -> Statement:
    """x_{k+1} ← … defines the next iterate, where x ← … overwrites x."""
    if len(statement.members) != 2 or statement.relations[0].text not in _ARROWS or statement.tag:
        return statement
    left, right = statement.members
    if not re.search(r"\+1\)?\}$|\^\{?\+\}?$", written(left)):
        return statement
    return _stated(statement, left, replace(statement.relations[0], kind="EQUALS", text=":="), right)


def _is_named(name: Statement, meaning: Statement) -> bool:
    """ "Write d for x − y." """
    here, there = meaning.math.position, name.math.position
    return (
        not (name.relations or meaning.relations or meaning.math.is_display)
        and here.sentence is there.sentence
        and bool(subject_of(name.lexemes) and _NAMING.search(here.lead[-30:]))
        and bool(re.match(r"$|[.,;]| and\b", here.trail))
    )


def spelt_out(statements: Sequence[Statement]) -> Iterator[Statement]:
    for before, statement in zip([None, *statements], statements, strict=False):
        if before and _is_named(before, statement):
            sign = replace(before.lexemes[0], kind="EQUALS", text=":=", name=Name(""), stem="", subscript=())
            yield _stated(statement, before.members[0], sign, statement.members[0])
        else:
            yield from _one_by_one(_without_arrow(statement))
