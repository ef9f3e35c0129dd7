"""Putting the document's definitions into a link: x^{k+1} := x^k − h∇f(x^k), E_k := …, φ(x) := …"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from carpa_theory.drafts.steps.letters import is_capital, is_latin, is_transposition
from carpa_theory.tex.limits import MAX_FORMULA_LENGTH, MAX_NESTING, TooLarge, Unreadable
from carpa_theory.tex.maths import cues
from carpa_theory.tex.maths.lexemes import written
from carpa_theory.tex.maths.statements import Member, Statement
from carpa_theory.tex.maths.trees import GROUPS, Node, constant

_INDEX = re.compile(r"\(?([ijklmnst]|\\ell)([-+][0-9])?\)?")
_NEAREST = 20  # definitions of one name that are looked at
_DEEPEST = 6  # definitions inside definitions; those further down stay as they are


@dataclass(frozen=True)
class Pattern:
    """A symbol, split into what is fixed and what may vary: its running index and its arguments."""

    key: str
    index: Node | None = None
    offset: int = 0
    arguments: tuple[Node, ...] = ()

    @property
    def letter(self) -> Node | None:
        return self.index and self.index.bare.terms[0]


@dataclass(frozen=True, eq=False)
class Definition:
    statement: Statement
    pattern: Pattern
    body: Node | None  # or None, if the symbol gets a meaning here that cannot be used
    is_formal: bool


def pattern_of(node: Node) -> Pattern | None:
    if node.kind == "call":
        head = pattern_of(node.children[0]) if node.children[1].kind in GROUPS else None
        arguments = node.children[1].children
        return head and Pattern(f"{head.key}({len(arguments)})", head.index, head.offset, arguments)
    is_iterate = node.kind == "power" and node.children[0].kind == "name" and not is_transposition(node)
    if is_iterate and constant(node.children[1]) in (None, 0, 1):
        stem, index = f"{node.children[0]}^", node.children[1]
    elif node.kind == "name" and node.children:
        stem, index = f"{node.text}_", node.children[0]
    else:
        return Pattern(node.text) if node.kind == "name" else None
    if match := _INDEX.fullmatch(str(index)):
        return Pattern(stem + "(" * (index.kind == "parentheses"), index, int(match[2] or 0))
    return Pattern(f"{stem}{{{index}}}")


def _substituted(node: Node, values: Mapping[str, Node], shifts: Mapping[str, tuple[Node, int]]) -> Node:
    """`shifts` gives a running index its new letter and offset, so that (k + 1) − 1 comes out as k."""
    if node.kind == "name" and node.text in values and not node.children:
        return values[node.text]
    hidden = node.text if node.kind in ("name", "unknown") else ""
    is_bound = node.kind == "bound" and any(str(x) in values for x in node.children[0].walk())
    if is_bound or not values.keys().isdisjoint(re.findall(r"\\[A-Za-z]+|.", hidden)):
        raise Unreadable("a variable stands where nothing can be put for it")
    children = [_substituted(child, values, shifts) for child in node.children]
    if children and node.kind in ("name", "power", "subscript", "parentheses"):
        match = (
            _INDEX.fullmatch(str(node.children[-1])) if node.children[-1].kind in ("name", "sum") else None
        )
        if match and match[1] in shifts:
            letter, by = shifts[match[1]]
            children[-1] = _shifted(letter, by + int(match[2] or 0))
    return node.with_children(*children)


def _bracketed(node: Node) -> Node:
    return node if node.kind in ("name", "number") else Node("parentheses", node.at, "", (node,))


def _shifted(letter: Node, by: int) -> Node:
    number = Node("term", letter.at, "+-"[by < 0], (Node("number", letter.at, str(abs(by))),))
    return Node("sum", letter.at, "", (Node("term", letter.at, "", (letter,)), number)) if by else letter


def _instance(definition: Definition, use: Pattern) -> Node | None:
    """The body, for the index and the arguments of one use."""
    own, body = definition.pattern, definition.body
    values = {
        str(x): _bracketed(y) for x, y in zip(own.arguments, use.arguments, strict=True) if str(x) != str(y)
    }
    # f(x) = 0 may be said of one x only, and f(x*) = 0 surely is.
    are_variables = all(x.kind == "name" and re.fullmatch(r"\\?[A-Za-z]+", str(x)) for x in own.arguments)
    if body is None or (
        values and not (are_variables and (definition.is_formal or cues.sets(definition.statement.math)))
    ):
        return None
    shifts = {}
    if own.letter and use.letter and (own.letter.text, own.offset) != (use.letter.text, use.offset):
        if own.letter.text != use.letter.text and any(x.text == use.letter.text for x in body.walk()):
            return None  # the body has the new index in another role
        shifts[own.letter.text] = use.letter, use.offset - own.offset
        values[own.letter.text] = _bracketed(_shifted(*shifts[own.letter.text]))
    # If a variable does not show in the body, the body depends on it in a way that we cannot see.
    if not values.keys() <= {node.text for node in body.walk()}:
        return None
    try:
        return _substituted(body, values, shifts) if values else body
    except Unreadable:
        return None


def _mentioned(node: Node | None) -> list[Pattern]:
    return [pattern for x in (node.walk() if node else ()) if (pattern := pattern_of(x))]


class Definitions:
    def __init__(
        self, statements: Iterable[Statement], tree: Callable[[Statement, Member], Node | None]
    ) -> None:
        self._by_key: dict[str, list[Definition]] = defaultdict(list)
        self._in_order: list[tuple[Definition, Node]] = []  # each with the symbol that it defines
        self._recursions: set[Definition] = set()
        self._meanings: dict[tuple[str, int], set[str]] = defaultdict(set)  # those of each iterate
        for statement in statements:
            if not statement.resumes and len(statement.members[0]) < 200:
                self._add(statement, tree)

    def _frees(self, statement: Statement) -> bool:
        """ "Let x ∈ C", "for any η > 0" and "for η < 1/L" end a meaning that the symbol had."""
        math = statement.math
        if statement.relations and statement.relations[0].text == r"\in":
            return cues.frees(math)
        earlier = self._by_key.get(written(statement.members[0]))
        if statement.equal or math.is_display or not earlier:
            return False
        value = [written(x) for x in earlier[-1].statement.members[1:2]]
        return cues.is_any(math) or (bool(value) and value == [written(x) for x in statement.members[1:2]])

    def _add(self, statement: Statement, tree: Callable[[Statement, Member], Node | None]) -> None:
        signs = [relation.text for relation in statement.relations]
        position = next((i + (x == "=:") for i, x in enumerate(signs) if x in (":=", "=:")), 0)
        is_formal = ":=" in signs or "=:" in signs
        is_free = self._frees(statement)
        if not (is_formal or signs[:1] == ["="] or is_free) or len(statement.members[position]) > 20:
            return
        name = tree(statement, statement.members[position])
        if not (name and (pattern := pattern_of(name))):
            return
        other = position - 1 if signs[position - 1 : position] == ["=:"] else position + 1
        body = None if is_free and not is_formal else tree(statement, statement.members[other])
        if not signs and pattern.index:
            return  # "for any x_k" leaves the update as it is
        if cues.is_one_of_several(statement.math) or cues.is_by_cases(statement.math, statement.row):
            body = None
        if body and body.kind == "applied" and body.children[1].kind == "name" and is_capital(name.core):
            body = None  # A = ∂f is a map, where ∂f alone would be read as a vector
        own = [x for x in _mentioned(body) if x.key == pattern.key]
        if any(x.offset == pattern.offset for x in own):
            return  # an equation for it, or an assignment
        if body and constant(body) is not None and _INDEX.fullmatch(pattern.key):
            return  # k = 1 is one step of many
        definition = Definition(statement, pattern, body, is_formal)
        self._by_key[pattern.key].append(definition)
        self._in_order.append((definition, name))
        self._meanings[pattern.key, pattern.offset].add(str(body))
        self._recursions |= {definition} if own else set()

    def _is_only(self, definition: Definition) -> bool:
        """A document with one rule for an iterate means that rule in every section."""
        return len(self._meanings[definition.pattern.key, definition.pattern.offset]) == 1

    def bears_on(self, formula: Node) -> bool:
        """Whether one of its symbols is defined somewhere, perhaps for another index."""
        return any(pattern.key in self._by_key for pattern in _mentioned(formula))

    def made_of(self, formulas: Iterable[Node], use: Statement) -> list[Node]:
        """The symbols that were defined lately, in letters that these formulas all have."""
        present = {x.text for formula in formulas for x in formula.walk() if x.kind == "name"}
        end = bisect_left(self._in_order, use.order, key=lambda pair: pair[0].statement.order)
        return [
            symbol
            for definition, symbol in self._in_order[max(end - _NEAREST, 0) : end]
            if definition.body is not None
            and len(letters := {x.text for x in definition.body.walk() if x.kind == "name"}) > 1
            and letters <= present
        ]

    def in_force(self, pattern: Pattern, use: Statement) -> Definition | None:
        found = self._by_key.get(pattern.key, [])
        middle = bisect_left(found, use.order, key=lambda definition: definition.statement.order)
        explaining = [x for x in found[middle : middle + 3] if cues.explains(x.statement.math, use.math)]
        for definition in (*explaining, *reversed(found[max(middle - _NEAREST, 0) : middle])):
            fits = definition.pattern.offset == pattern.offset or definition not in self._recursions
            if (
                fits
                and definition.statement is not use
                and _reaches(definition, use, self._is_only(definition))
            ):
                return definition
        return None


def _reaches(definition: Definition, use: Statement, is_only: bool) -> bool:
    there, here = definition.statement.math, use.math
    is_number = definition.body is not None and constant(definition.body) is not None
    if is_number and written(use.members[0]) == written(definition.statement.members[0]):
        return False  # it gets another value here
    if there.position.sentence is here.position.sentence:
        return not cues.denies(there)
    is_its_proof = there.position.stretch.kind == "theorem" and here.position.stretch.kind == "proof"
    has_lapsed = cues.has_lapsed(there, here) and not (
        is_its_proof and there.position.section is here.position.section
    )
    if has_lapsed or cues.is_conditional(there):
        is_method = there.is_display and definition.pattern.index is not None and not cues.denies(there)
        lasts = definition.is_formal and (is_only or definition.pattern.index is None)
        return (lasts or (is_method and is_only)) and there.position.stretch.kind == "section"
    if definition.is_formal or definition.body is None:
        return True
    if is_number or not (there.is_display or cues.sets(there)):
        is_near = is_its_proof or there.position.sentence.paragraph == here.position.sentence.paragraph
        is_near &= is_its_proof or here.displays_before - there.displays_before < 4
        is_named = (
            there.position.lead.endswith("constant ") and there.position.section is here.position.section
        )
        return is_named or (is_near and cues.sets(there) and not (is_number and cues.is_aside(there)))
    return True


class Unfolder:
    """Puts in all the definitions that are in force at one statement, but for those that it `keeps`."""

    def __init__(
        self, definitions: Definitions, use: Statement, keeps: Callable[[Definition], bool] = lambda _: False
    ) -> None:
        self.definitions, self.use, self.keeps = definitions, use, keeps
        self.used: dict[Definition, None] = {}
        self._done: dict[Node, tuple[Node, int]] = {}
        self._open: list[str] = []

    def __call__(self, node: Node) -> Node:
        return self._unfolded(node, 0)[0]

    def _unfolded(self, node: Node, depth: int) -> tuple[Node, int]:
        """With the size that it has when written out."""
        if node not in self._done:
            if depth > 4 * MAX_NESTING:
                raise TooLarge("brackets and abbreviations together are nested too deeply")
            self._done[node] = self._defined(node, depth) or self._inside(node, depth)
            if self._done[node][1] > MAX_FORMULA_LENGTH:
                raise TooLarge(f"written out, the formula is past the limit of {MAX_FORMULA_LENGTH} symbols")
        return self._done[node]

    def _defined(self, node: Node, depth: int) -> tuple[Node, int] | None:
        pattern = pattern_of(node)
        if not pattern or pattern.key in self._open or len(self._open) >= _DEEPEST:
            return None
        definition = self.definitions.in_force(pattern, self.use)
        if not definition or self.keeps(definition) or (body := _instance(definition, pattern)) is None:
            return None
        for inner in _mentioned(definition.body):
            meant = self.definitions.in_force(inner, definition.statement)
            if meant and inner.key != pattern.key and meant is not self.definitions.in_force(inner, self.use):
                return None  # one of its symbols has been given another meaning since
        self.used[definition] = None
        self._open.append(pattern.key)
        try:
            return self._unfolded(Node("parentheses", node.at, "", (body,)), depth + 1)
        finally:
            self._open.pop()

    def _inside(self, node: Node, depth: int) -> tuple[Node, int]:
        fixed = 0  # the children at the start that are left as they are
        if node.kind in ("name", "bound", "applied") or (node.kind == "power" and _is_iterate(node)):
            fixed = len(node.children)
        elif node.kind == "call":
            fixed = 1
        if node.kind == "applied" and node.children[1].kind == "call":
            call = node.children[1]
            arguments, size = self._unfolded(call.children[1], depth + 1)
            return node.with_children(
                node.children[0], call.with_children(call.children[0], arguments)
            ), size + 2
        end = 1 if node.kind == "subscript" else len(node.children)
        parts = [self._unfolded(child, depth + 1) for child in node.children[fixed:end]]
        children = (*node.children[:fixed], *(part for part, _ in parts), *node.children[end:])
        return node.with_children(*children), 1 + fixed + sum(size for _, size in parts)


def _is_iterate(power: Node) -> bool:
    """x^k is not a power of whatever x is defined as, though ρ^k is."""
    base, exponent = power.children
    if base.kind != "name" or is_transposition(power) or constant(exponent) not in (None, 0, 1):
        return False
    return (is_latin(base) and not is_capital(base)) or exponent.kind == "parentheses"
