"""What one statement assumes of the parameters or the angle: β = 1, α₁, α₂ ∈ (1, 2), φ ≤ π/4, Δ < 0."""

import re
from collections.abc import Sequence
from itertools import pairwise

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.symbols import t
from carpa_theory.drafts.arithmetic import BY_CASES, PHI, scalar
from carpa_theory.drafts.evaluation import Reader, is_of_the_angle
from carpa_theory.drafts.quantities import ANGLE_LETTERS
from carpa_theory.drafts.settings import Setting
from carpa_theory.tex.limits import Unreadable
from carpa_theory.tex.maths import cues
from carpa_theory.tex.maths.definitions import definition_in, is_number
from carpa_theory.tex.maths.lexemes import written
from carpa_theory.tex.maths.statements import Member, Statement, subject_of

_RELATIONS = {"<": sp.Lt, r"\le": sp.Le, ">": sp.Gt, r"\ge": sp.Ge, "=": sp.Eq, ":=": sp.Eq, r"\ne": sp.Ne}
_PART_OF_PI = re.compile(r"\\pi/([2346])|\\frac\{\\pi\}\{([2346])\}")
_DEGREES = re.compile(r"(30|45|60|90)\^\{\\circ\}")
_UNBOUNDED = re.compile(r"[-+]?\\infty")

Link = tuple[Member, str, Member]


def _links(statement: Statement) -> list[Link]:
    """Its relations one by one, with x ∈ (a, b] as a < x and x ≤ b."""
    links: list[Link] = []
    for (left, right), relation in zip(pairwise(statement.members), statement.relations, strict=True):
        commas = [i for i, lexeme in enumerate(right) if lexeme.kind == "COMMA"]
        if relation.text != r"\in":
            links.append((left, relation.text, right))
        elif len(commas) == 1 and right[0].text in "([]" and right[-1].text in ")][":
            low, high = right[1 : commas[0]], right[commas[0] + 1 : -1]
            links += [(low, r"\le" if right[0].text == "[" else "<", left)]
            links += [(left, r"\le" if right[-1].text == "]" else "<", high)]
        else:
            raise Unreadable("it is no interval")
    return [link for link in links if not any(_UNBOUNDED.fullmatch(written(side)) for side in link[::2])]


def _sine_squared(angle: Member) -> sp.Expr:
    text = written(angle)
    if match := _PART_OF_PI.fullmatch(text):
        return sp.sin(sp.pi / int(match[1] or match[2])) ** 2
    if text != "0" and not _DEGREES.fullmatch(text):
        raise Unreadable("the sine of that angle is not known exactly")
    return sp.sin(sp.pi * int(text.partition("^")[0]) / 180) ** 2


def _sides(link: Link, statement: Statement, reader: Reader) -> list[sp.Expr]:
    """On [0, π/2], t rises with the angle, so a bound on one is a bound on the other."""
    is_angle = [len(side) == 1 and reader.value_of(side[0].name) == PHI for side in link[::2]]
    if any(is_angle):
        return [t if own else _sine_squared(side) for side, own in zip(link[::2], is_angle, strict=True)]
    readings = [reader.derived(side, statement, 1) for side in link[::2]]
    if any(reading.is_signed or reading.value.has(*BY_CASES, sp.I) for reading in readings):
        raise Unreadable("it is not one condition on real numbers")
    return [scalar(reading.value) for reading in readings]


def _value(left: sp.Expr, right: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
    """The variable that an equation sets: β = 1, or t by c = 1/2."""
    if left.is_Symbol and not right.has(left):
        return {left: right}
    if right.is_number and right >= 0 and left in (sp.sqrt(t), sp.sqrt(1 - t), 1 - t):
        return {t: {sp.sqrt(t): right**2, sp.sqrt(1 - t): 1 - right**2, 1 - t: 1 - right}[left]}
    return {}


def _bound(relation: str, left: sp.Expr, right: sp.Expr) -> Boolean:
    try:
        return _RELATIONS[relation](left, right)
    except (KeyError, TypeError):
        raise Unreadable("it is not a relation between real numbers") from None


def _setting(statement: Statement, links: Sequence[Link], reader: Reader) -> Setting:
    values: dict[sp.Symbol, sp.Expr] = {}
    ranges: dict[sp.Symbol, tuple[Boolean, ...]] = {}
    conditions: list[Boolean] = []
    last = statement.members[statement.equal[-1]] if statement.equal else ()
    for link in links:
        is_equation = link[1] in ("=", ":=")
        left, right = _sides((link[0], "=", last) if is_equation else link, statement, reader)
        if is_equation and (found := _value(left, right)):
            values |= found
        elif (bound := _bound(link[1], left, right)) is sp.true:
            continue
        elif is_equation and not (cues.is_conditional(statement.math) or cues.lasts(statement.math)):
            raise Unreadable("nothing says that this equation is assumed")
        elif is_equation or link[1] == r"\ne" or not (left.is_Symbol or right.is_Symbol):
            conditions.append(bound)
        else:
            bound = bound if left.is_Symbol else bound.reversed  # so that the variable comes first
            ranges[bound.lhs] = (*ranges.get(bound.lhs, ()), bound)
    return Setting(values, ranges, {str(statement): tuple(conditions)} if conditions else {})


def condition_of(statement: Statement, reader: Reader) -> Boolean:
    if not statement.relations:
        raise Unreadable("it is no condition")
    return sp.And(*(_bound(link[1], *_sides(link, statement, reader)) for link in _links(statement)))


def is_about_variables(statement: Statement, reader: Reader) -> bool:
    """Whether it may be a hypothesis at all. An equation must set a variable, or a quantity to a number."""
    if not statement.relations or len(statement.lexemes) > 100 or not all(statement.members):
        return False
    if statement.equal:
        first, last = statement.members[0], statement.members[statement.equal[-1]]
        subject = subject_of(first)
        if subject and reader.theory.quantity_name(subject.name, subject.function):
            return is_number(last) and not statement.math.is_display
        if (
            subject
            and subject.name in ANGLE_LETTERS
            and (own := definition_in(statement))
            and is_of_the_angle(own)
        ):
            return False
        return len(first) <= 5 and first[0].kind == "NAME" and reader.value_of(first[0].name) is not None
    names = (lexeme.name for lexeme in statement.lexemes if lexeme.kind == "NAME")
    known = (x for x in names if reader.value_of(x) is not None or reader.theory.quantity_name(x))
    return any(name.head not in "iI" for name in known)


def assumed_by(statement: Statement, listed: Sequence[Member], reader: Reader) -> Setting:
    """`listed` are the names before it that share its relation: the α₁ of α₁, α₂ ∈ (1, 2)."""
    links, first = _links(statement), statement.members[0]
    setting = _setting(statement, links, reader)
    for name in listed:
        shared = [(name if a is first else a, sign, name if b is first else b) for a, sign, b in links]
        setting = setting.then(_setting(statement, shared, reader))
    return setting
