"""The search for one small change that makes a link an identity, and one that says something."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from carpa_theory.drafts.steps.changes import EXPONENT, INDEX, LETTER, WHAT, Change, Changes
from carpa_theory.drafts.steps.identities import Sieve
from carpa_theory.drafts.steps.letters import is_identity
from carpa_theory.tex.limits import MAX_CHANGES, MAX_REPAIRED, Unreadable
from carpa_theory.tex.maths.trees import GROUPS, Node, constant

_MOST_STRAYS = 3  # with definitions put in, where one letter may bring several
_POINTS = 5  # at which a change to a formula with square roots is tried

Sides = tuple[Node, Node]


@dataclass(frozen=True)
class Repair:
    change: Change
    side: int
    sides: Sides  # with the change made


def shape(node: Node) -> str:
    """The same for formulas that differ only in their brackets, and in the order of terms and factors."""
    if node.kind in GROUPS and len(node.children) == 1:
        return shape(node.children[0])
    if node.kind == "sum" and len(node.children) == 1 and node.children[0].text in ("", "+"):
        return shape(node.terms[0])
    parts = [shape(child) for child in node.children if child.text not in (r"\cdot", r"\times")]
    if node.kind == "product":
        parts = [shape(x) for y in node.children for x in y.bare.factors if x.text not in ("1", r"\cdot")]
        if len(parts) == 1:
            return parts[0]
    if node.kind in ("sum", "product", "inner"):
        parts.sort()
    if node.kind in ("norm", "absolute") and node.children[0].kind == "sum":
        terms = node.children[0].children
        parts = min(
            sorted("+-"[(x.text == "-") != flip] + shape(x.children[0]) for x in terms) for flip in (0, 1)
        )
    return f"{node.kind}{node.text.replace('+', '')}({','.join(parts)})"


def _names(node: Node) -> Iterator[str]:
    if node.kind == "name":
        yield from [str(node)] * (not is_identity(node))
    elif node.kind != "unknown":
        children = node.children[:1] if node.kind in ("power", "subscript") else node.children
        yield from (name for child in children for name in _names(child))


def _strays(sides: Sequence[Node]) -> int:
    """How many symbols stand only once. None can in an identity, and one change removes two at most."""
    return sum(count == 1 for count in Counter(name for side in sides for name in _names(side)).values())


def _says_something(repair: Repair, sieve: Sieve) -> bool:
    """That a − b becomes a − a, a/b becomes a/a, or a + b becomes a + a, is no sign of a slip."""
    node = repair.sides[repair.side]
    for _, position in repair.change.path:
        is_pair = node.kind in ("sum", "fraction") and len(node.children) == 2
        if is_pair and len({shape(x) for x in (node.terms if node.kind == "sum" else node.children)}) == 1:
            return False
        node = node.children[position]
    is_all_zero = constant(repair.sides[1 - repair.side]) is None and sieve.vanishes(
        repair.sides[repair.side]
    )
    return not is_all_zero


def _is_fair(change: Change, strays: int) -> bool:
    """A side that is one symbol or number can be changed into anything. And a stray letter must go."""
    return (bool(change.path) or change.what != LETTER) and (
        not strays or change.what in (INDEX, LETTER, EXPONENT)
    )


def _passing(
    sides: Sides, order: Sequence[int], sieve: Sieve, unfold: Callable[[Node], Node]
) -> Iterator[Repair]:
    unfolded = [unfold(side) for side in sides]
    strays, is_plain = _strays(unfolded), unfolded == list(sides)
    if (
        strays > (2 if is_plain else _MOST_STRAYS)
        or sum(1 for x in unfolded for _ in x.walk()) > MAX_REPAIRED
    ):
        return
    changes = Changes(sides, [] if is_plain else unfolded)
    for side in order:
        wanted = (change for change in changes.of(sides[side]) if _is_fair(change, strays))
        for change in sorted(islice(wanted, MAX_CHANGES), key=lambda change: WHAT.index(change.what)):
            changed = change.applied()
            repaired = (sides[0], changed) if side else (changed, sides[1])
            with suppress(Unreadable):
                if sieve.passes(unfold(repaired[0]), unfold(repaired[1]), _POINTS) is not None:
                    yield Repair(change, side, repaired)


def candidates(
    sides: Sides, order: Sequence[int], sieve: Sieve, unfold: Callable[[Node], Node]
) -> list[Repair] | None:
    """The changes that pass the sieve, the likeliest first. `order` lists the sides that may be changed.

    None if one change makes the two sides copies of each other: the link then puts one thing for another.
    """
    found = []
    for repair in _passing(sides, order, sieve, unfold):
        if shape(repair.sides[0]) == shape(repair.sides[1]):
            return None
        with suppress(Unreadable):
            found += [repair] * _says_something(repair, sieve)
    return found
