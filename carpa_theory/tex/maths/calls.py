"""What acts on what in a flat row of factors: f(x), ∇f(x), log x, and the reach of ∑ and min."""

from collections import deque
from collections.abc import Callable

from carpa_theory.tex.limits import MAX_NESTING, TooLarge
from carpa_theory.tex.maths.trees import GROUPS, Node

IsCall = Callable[[Node, Node], bool]  # of a name with its scripts, and the brackets or the name after it


def is_word(node: Node) -> bool:
    """Whether it names a function by more than a letter: log, prox, or a command that we do not know."""
    head = node.at.name.head
    is_spelt = node.kind == "name" and head.isalpha() and len(head) > 1 and "{" in node.text.partition("^")[0]
    return is_spelt or node.kind == "function" or (node.kind == "command" and not node.children)


def _row(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Node("product", factors[0].at, "", tuple(factors))


def _rescripted(scripted: Node, core: Node) -> Node:
    """The scripts of `scripted` on another core: f(x)² is the square of the value."""
    if scripted.kind not in ("power", "subscript"):
        return core
    return Node(scripted.kind, core.at, "", (_rescripted(scripted.children[0], core), scripted.children[1]))


def _bound_letter(head: Node) -> str:
    while head.kind == "power":
        head = head.children[0]
    return str(head.children[1]).partition("=")[0].partition(r"\in")[0].strip() if head.children else ""


def _takes_later_terms(term: Node, later: tuple[Node, ...]) -> bool:
    """min f + g is the least of the sum; and so is ∑ aᵢ + bᵢ a sum of both, as the index shows."""
    last = term.factors[-1]
    if last.kind != "bound" or not later:
        return False
    if last.children[0].core.text not in (r"\sum", r"\prod"):
        return True
    letter = _bound_letter(last.children[0])
    free = (x for other in later if not any(y.kind == "big" for y in other.walk()) for x in other.walk())
    return any(x.kind == "name" and x.text == letter for x in free)


class _Grouper:
    def __init__(self, is_call: IsCall) -> None:
        self.is_call = is_call
        self.depth = 0

    def tree(self, node: Node) -> Node:
        if not node.children:
            return node
        node = node.with_children(*map(self.tree, node.children))
        if node.kind == "product":
            return _row(self._all(deque(node.children)))
        return self._sum(node) if node.kind == "sum" else node

    def _sum(self, node: Node) -> Node:
        for position, term in enumerate(node.terms[:MAX_NESTING]):
            if _takes_later_terms(term, later := node.children[position + 1 :]):
                *before, last = term.factors
                head, body = last.children
                whole = Node("sum", body.at, "", (Node("term", body.at, "", (body,)), *later))
                widened = node.children[position].with_children(
                    _row([*before, last.with_children(head, whole)])
                )
                return node.with_children(*node.children[:position], widened)
        return node

    def _all(self, rest: deque[Node]) -> list[Node]:
        factors = []
        while rest:
            factors.append(self._next(rest))
        return factors

    def _next(self, rest: deque[Node]) -> Node:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise TooLarge(f"the formula's operators are nested past the limit of {MAX_NESTING}")
        factor = self._with_operand(rest.popleft(), rest)
        self.depth -= 1
        return factor

    def _with_operand(self, head: Node, rest: deque[Node]) -> Node:
        if not rest or rest[0].kind == "operator":
            return head
        kind, following = head.core.kind, rest[0].core
        is_bracketed = following.kind in GROUPS
        if kind == "derivative":
            operand = rest.popleft()
            if rest and rest[0].core.kind == "parentheses" and operand.kind != "operator":
                arguments = rest.popleft()
                call = Node("call", operand.at, "", (operand, arguments.core))
                return _rescripted(arguments, Node("applied", head.at, "", (head, call)))
            return Node("applied", head.at, "", (head, operand))
        if kind == "big" and not (is_bracketed and len(following.children) > 1):
            return Node("bound", head.at, "", (head, _row(self._all(rest))))
        if kind == following.kind == "name" and not head.children and self.is_call(head, following):
            increment = Node("name", head.at, f"{head.text} {following.text}", following.children)
            return self._with_operand(_rescripted(rest.popleft(), increment), rest)
        is_function = kind == "big" or is_word(head.core)
        if is_bracketed and (is_function or (kind == "name" and self.is_call(head, following))):
            call = _rescripted(rest[0], Node("call", head.at, "", (head, rest.popleft().core)))
            if call.kind == "call" and rest and rest[0].kind == "parentheses" and rest[0].bare.kind == "name":
                return Node("call", head.at, "", (call, rest.popleft()))  # f(α)(x)
            return call
        if head.core.text == r"\mathbb{E}" and len(rest) == 1 and following.kind in ("norm", "inner"):
            return Node("call", head.at, "", (head, rest.popleft()))  # E‖x‖² is E[‖x‖²]
        if kind != "function":
            return head
        operand_factors = [self._next(rest)]
        while rest and rest[0].core.kind not in ("function", "operator", "big"):
            operand_factors.append(self._next(rest))
        if rest and rest[0].text == "/":  # log x/2 may be either, so it is neither
            operand_factors += self._all(rest)
            return Node("bound", head.at, "", (head, _row(operand_factors)))
        return Node("call", head.at, "", (head, _row(operand_factors)))


def with_calls(node: Node, is_call: IsCall) -> Node:
    return _Grouper(is_call).tree(node)
