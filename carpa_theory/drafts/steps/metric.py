"""Norms, inner products and absolute values, where they can be multiplied out."""

from typing import TYPE_CHECKING

from carpa_theory.drafts.steps import grids
from carpa_theory.drafts.steps.grids import Grid
from carpa_theory.drafts.steps.words import Value, is_linear, is_number, is_vector
from carpa_theory.tex.maths.trees import Node

if TYPE_CHECKING:
    from carpa_theory.drafts.steps.meaning import Meaning

_EUCLIDEAN = "norms and inner products are read as those of a real Hilbert space"


def expanded(meaning: "Meaning", node: Node, exponent: int) -> Value | None:
    """A power of a norm, an absolute value or an inner product, if it is one that can be expanded."""
    algebra, declarations = meaning.algebra, meaning.kinds.declarations
    fence, space = (node.children[0], str(node.children[1])) if node.kind == "subscript" else (node, "")
    if (
        len(fence.children) != {"norm": 1, "absolute": 1, "inner": 2}.get(fence.kind)
        or declarations.is_complex
    ):
        return None
    declared = (declarations.of(x.text, meaning.kinds.statement) for x in fence.walk() if x.kind == "name")
    if any(declaration and declaration.is_complex for declaration in declared):
        return None
    left, right = meaning.of(fence.children[0]), meaning.of(fence.children[-1])
    if fence.kind == "absolute":
        is_imaginary = any(x.text in ("i", r"\imath") for x in fence.walk() if x.kind != "unknown")
        if space or is_imaginary or isinstance(left, list) or not is_number(left):
            return None
        meaning.choices["what stands in |…| is read as a real number"] = None
        square = algebra.power(left, 2)
    elif (product := _inner(meaning, left, right, space, fence.kind == "norm")) is None:
        return None
    elif fence.kind == "inner":
        return algebra.power(product, exponent)
    else:
        square = product
    if exponent % 2 == 0:
        return algebra.power(square, exponent // 2)
    return algebra.power({(): algebra.numbers.root(square[()])}, exponent)


def _inner(
    meaning: "Meaning", left: Value | Grid, right: Value | Grid, space: str, is_norm: bool
) -> Value | None:
    algebra = meaning.algebra
    if isinstance(left, list) or isinstance(right, list):
        are_columns = all(isinstance(x, list) and len(x[0]) == 1 for x in (left, right))
        if not (are_columns and isinstance(left, list) and space in ("", "2")):
            return None
        product = grids.flat(algebra, grids.product(algebra, grids.transposed(algebra, left), right))
        return product if is_number(product) else None
    is_frobenius = space.removeprefix("\\mathrm").strip("{}") == "F"
    is_weighted = space[:1].isupper() or space.startswith((r"\mathcal{H}", r"\mathbf"))
    if space.startswith(("L", "W", "TV", "BV", "C")) or not (
        space in ("", "2") or is_frobenius or is_weighted
    ):
        return None
    is_plain = not space and meaning.kinds.declarations.has_other_norm(meaning.kinds.statement)
    if () in left or () in right or (is_norm and (is_plain or not (is_frobenius or is_vector(left)))):
        return None
    meaning.choices[_EUCLIDEAN] = None
    if is_frobenius and is_linear(left) and is_linear(right) and not is_vector(left):
        return algebra.trace(algebra.product(algebra.transposed(left), right))
    product = algebra.inner(left, right, space if is_weighted else "")
    return product if is_number(product) else None
