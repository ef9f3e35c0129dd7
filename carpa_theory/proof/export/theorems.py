"""A theorem of the kernel as one theorem in Coq."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from carpa_theory.proof.exact import in_order
from carpa_theory.proof.export.cases import split
from carpa_theory.proof.export.maps import Named
from carpa_theory.proof.export.parts import Hypotheses, Part, defined, part
from carpa_theory.proof.export.signs import braced
from carpa_theory.proof.export.space import MEET
from carpa_theory.proof.export.syntax import WIDTH, Unproved, identifier, wrapped
from carpa_theory.proof.kernel import Theorem
from carpa_theory.proof.statements import AllOf

SPACE = "(H : Space) (X Y : ConvexSet H)"


@dataclass(frozen=True)
class CoqTheorem:
    statement: tuple[str, ...]
    script: tuple[str, ...]
    faithful: bool = True  # see `Printer`

    def text(self, name: str, kind: str = "Theorem") -> list[str]:
        statement = [*self.statement[:-1], f"{self.statement[-1]}."]
        proof = (line for each in self.script for line in wrapped(each.strip(), 2 + _indent(each), 4))
        return [f"{kind} {name} :", *statement, "Proof.", *proof, "Qed."]


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def leaves(theorem: Theorem) -> Iterator[Theorem]:
    """The statements that a conjunction is made of."""
    if isinstance(theorem.statement, AllOf):
        for premise in theorem.premises:
            yield from leaves(premise)
    else:
        yield theorem


def reals(symbols: Iterable[sp.Symbol], points: Iterable[str] = ()) -> list[str]:
    names = [identifier(symbol) for symbol in in_order(symbols)]
    if len({*names, *points}) < len(names) + len(set(points)):
        raise Unproved("two variables would have the same name")
    return names


def chained(texts: Sequence[str], connective: str, indent: int) -> list[str]:
    """Each text and the connective, as many to a line as fit."""
    lines: list[str] = []
    for text in (f"{each} {connective}" for each in texts):
        if lines and _indent(lines[-1]) == indent and len(lines[-1]) + len(text) < WIDTH:
            lines[-1] += f" {text}"
        else:
            lines += wrapped(text, indent)
    return lines


def conjunction(parts: Sequence[Theorem], named: Sequence[Named]) -> CoqTheorem:
    """Each part under its own hypotheses. Those that all share are stated once."""
    names = Hypotheses()
    proved = [part(each, names, named) for each in parts]
    groups: dict[tuple[str, ...], list[Part]] = {}
    for each in _as_fixed_points(proved, names) or proved:
        groups.setdefault(each.hypotheses, []).append(each)
    domains = {each.hypotheses: theorem.given for theorem, each in zip(parts, proved, strict=True)}
    for hypotheses, group in groups.items():
        if needs := list(dict.fromkeys(need for each in group for need in each.needs)):
            group.append(defined(needs, domains[hypotheses], names))
            if not set(group[-1].hypotheses) <= set(hypotheses):
                raise Unproved("the statement may have no value")

    shared = [text for text in next(iter(groups)) if all(text in hypotheses for hypotheses in groups)]
    everything = [each for group in groups.values() for each in group]
    points = (point for each in everything for point in each.points)
    variables = reals({symbol for each in everything for symbol in each.variables}, list(points))
    in_space = any(each.in_space for each in everything)
    binders = [*[SPACE] * in_space, *[f"({' '.join(variables)} : R)"] * bool(variables)]
    introduced = [*["H X Y"] * in_space, *variables, *(names[text] for text in shared)]

    items: list[_Item] = []
    for hypotheses, group in groups.items():
        stated = [
            _item(each, names)
            for each in {each.conclusion + str(each.assumptions): each for each in group}.values()
        ]
        own = [text for text in hypotheses if text not in shared]
        items += [_assuming(own, _joined(stated), names)] if own else stated
    lines, script = _assuming(shared, _joined(items), names, introduce=False)
    return CoqTheorem(
        (*[f"  forall {' '.join(binders)},"] * bool(binders), *(f"  {line}" for line in lines)),
        (*[f"intros {' '.join(introduced)}."] * bool(introduced), *script),
        all(each.faithful for each in everything),
    )


_Item = tuple[list[str], list[str]]  # the lines of a statement, and its script


def _item(each: Part, names: Hypotheses) -> _Item:
    lines, script = _assuming(each.assumptions, (wrapped(each.conclusion, 0), each.script), names)
    if not each.points:
        return lines, script
    return [f"forall {' '.join(each.points)} : H,", *lines], [f"intros {' '.join(each.points)}.", *script]


def _assuming(hypotheses: Sequence[str], item: _Item, names: Hypotheses, introduce: bool = True) -> _Item:
    lines, script = item
    if not hypotheses:
        return item
    if "<->" in "".join(lines):  # which binds less than ->
        lines = _bracketed(lines)
    texts = [f"({text})" if "->" in text else text for text in hypotheses]
    intros = [f"intros {' '.join(names[text] for text in hypotheses)}."] * introduce
    return [*chained(texts, "->", 0), *lines], [*intros, *script]


def _bracketed(lines: list[str]) -> list[str]:
    inside = [f"({lines[0]}", *(f" {line}" for line in lines[1:])]
    return [*inside[:-1], f"{inside[-1]})"]


def _joined(items: Sequence[_Item]) -> _Item:
    if len(items) == 1:
        return items[0]
    lines, script = [], [split(len(items))]
    for number, (statement, proof) in enumerate(items, 1):
        is_single = not any(word in "".join(statement) for word in ("forall", "->", "/\\", "\\/"))
        lines += statement if is_single else _bracketed(statement)
        lines[-1] += " /\\" * (number < len(items))
        script += braced(proof)
    return lines, script


def _as_fixed_points(parts: Sequence[Part], names: Hypotheses) -> list[Part] | None:
    """Tz† = z†, and that Tz = z puts z in X and in Y, as one equivalence."""
    if len(parts) != 3:
        return None
    stays, in_x, in_y = parts
    if len(stays.points) != 1 or len(in_x.points) != 1:
        return None
    (point,), (common_point,) = in_x.points, stays.points
    expected = f"{point} ∈ X", f"{point} ∈ Y", (stays.conclusion.replace(common_point, point),)
    if (
        in_x.conclusion,
        in_y.conclusion,
        in_x.assumptions,
    ) != expected or in_y.assumptions != in_x.assumptions:
        return None
    if stays.assumptions != (f"{common_point} ∈ X", f"{common_point} ∈ Y"):
        return None
    if not (in_x.hypotheses == in_y.hypotheses == (*stays.hypotheses, MEET)):
        return None
    (is_fixed,), members = in_x.assumptions, " ".join(names[text] for text in stays.assumptions)
    script = [
        "split.",
        *braced([f"intro {names[is_fixed]}. split.", *braced(in_x.script), *braced(in_y.script)]),
        *braced([f"rename {point} into {common_point}. intros [{members}].", *stays.script]),
    ]
    conclusion = f"{is_fixed} <-> {point} ∈ X /\\ {point} ∈ Y"
    faithful = all(each.faithful for each in parts)
    return [replace(in_x, conclusion=conclusion, script=script, assumptions=(), faithful=faithful)]
