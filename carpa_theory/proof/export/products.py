"""The search for a polynomial as a positive combination of products of facts, by linear programming.

Floating point only picks the products. Their weights are then found exactly.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import sympy as sp
from scipy.optimize import linprog
from scipy.sparse import csc_array
from sympy.polys.matrices import DomainMatrix

from carpa_theory.proof.export.quotients import Roots, fractions_in, relevant

Fact: TypeAlias = tuple[sp.Expr, bool]  # a polynomial that is at least 0, and whether it is above 0
Product: TypeAlias = tuple[int, ...]  # indices of facts
Combination: TypeAlias = tuple[tuple[sp.Rational, Product], ...]

_MOST_PRODUCTS = 1500
_SAMPLES = 4000
_MARGIN = 1e-9


@lru_cache(maxsize=4096)
def combination(target: sp.Expr, facts: tuple[Fact, ...], roots: Roots) -> Combination | None:
    """Weights and products that add up to `target`; if possible, with a product that is above 0.

    For the target 0 there must be such a product, and then the facts contradict each other.
    """
    symbols, roots = relevant(roots, target, *(fact for fact, _ in facts))
    ring = fractions_in(symbols or (sp.Symbol("x"),)).ring
    goal, known = ring(target), [ring(fact) for fact, _ in facts]
    strict = [is_strict for _, is_strict in facts]
    least = _least_sampled(goal, known, strict, roots)
    if least < -_MARGIN or (not goal and least < np.inf):
        return None
    rules = [ring(root**2 - square) for root, square in roots]
    found = None
    for products in _families(goal, known, rules):
        positive = [all(strict[i] for i in product) for product in products]
        if goal and found is None:
            found = _solve(goal, products, [1 + len(product) for product in products], None)
            if found and (least <= _MARGIN or any(all(strict[i] for i in each) for _, each in found)):
                return found
        if not goal:
            better = _solve(goal, products, [1 + len(product) for product in products], positive)
        else:
            better = found and _solve(goal, products, [-1 if each else 1e-4 for each in positive], None)
        if better and any(all(strict[i] for i in each) for _, each in better):
            return better
    return found


def _least_sampled(goal: Any, known: Sequence[Any], strict: Sequence[bool], roots: Roots) -> float:
    """The least value at some points that meet the facts. It spares most searches that would fail."""
    ring, generator = goal.ring, np.random.default_rng(0)
    shape = (ring.ngens, _SAMPLES)
    edges = generator.choice([0, 0, 0.5, 1, 1, 2, -1], shape)
    points = np.where(generator.random(shape) < 0.3, edges, generator.random(shape))

    def values(polynomial: Any) -> np.ndarray:
        result = np.zeros(points.shape[1])
        for exponents, coefficient in polynomial.terms():
            term = float(coefficient)
            for row, exponent in zip(points, exponents, strict=True):
                term = term * row**exponent if exponent else term
            result += term
        return result

    for root, square in roots:
        points = points[:, values(ring(square)) >= 0]
        points[ring.symbols.index(root)] = np.sqrt(values(ring(square)))
    for fact, is_strict in zip(known, strict, strict=True):
        points = points[:, values(fact) > _MARGIN if is_strict else values(fact) >= 0]
    return float(values(goal).min(initial=np.inf))


def _families(goal: Any, known: Sequence[Any], rules: Sequence[Any]) -> Iterator[dict[Product, Any]]:
    """Ever more products: single facts, those within the degrees of the goal, pairs, and a degree more."""
    degrees = np.array([np.maximum(fact.degrees(), 0) for fact in known]).reshape(len(known), goal.ring.ngens)
    needed = np.array(goal.degrees()) if goal else degrees.max(axis=0, initial=0)
    for most, limit in ((1, np.inf), (8, needed), (2, np.inf), (8, needed + 1)):
        products: dict[Product, Any] = {(): goal.ring.one}
        newest: list[Product] = [()]
        for _ in range(most):
            longer = [(*old, i) for old in newest for i in range(old[-1] if old else 0, len(known))]
            newest = [each for each in longer if (degrees[list(each)].sum(axis=0) <= limit).all()]
            newest = newest[: _MOST_PRODUCTS - len(products)]
            for each in newest:
                product = products[each[:-1]] * known[each[-1]]
                products[each] = product.rem(rules) if rules else product
        yield products


def _solve(
    goal: Any, products: dict[Product, Any], costs: Sequence[float], normed: Sequence[bool] | None
) -> Combination | None:
    """The cheapest combination. The weights of the products marked in `normed` add up to 1."""
    columns = [dict(polynomial) for polynomial in products.values()]
    wanted = dict(goal)
    if normed:
        columns = [
            column | {(): sp.QQ(1)} if marked else column
            for column, marked in zip(columns, normed, strict=True)
        ]
        wanted[()] = sp.QQ(1)
    rows = {key: i for i, key in enumerate(sorted({key for each in (wanted, *columns) for key in each}))}
    values, i, j = zip(
        *((float(x), rows[key], j) for j, each in enumerate(columns) for key, x in each.items()), strict=True
    )
    matrix = csc_array((values, (i, j)), shape=(len(rows), len(columns)))
    result = linprog(costs, A_eq=matrix, b_eq=[float(wanted.get(key, 0)) for key in rows], method="highs-ds")
    if not result.success:
        return None
    chosen = np.flatnonzero(result.x > _MARGIN)
    table = [[each.get(key, sp.QQ(0)) for each in (*(columns[k] for k in chosen), wanted)] for key in rows]
    reduced, pivots = DomainMatrix(table, (len(rows), len(chosen) + 1), sp.QQ).to_sparse().rref()
    weights = list(reduced.to_Matrix()[: len(pivots), -1])
    if len(chosen) in pivots or any(weight < 0 for weight in weights):
        return None
    listed = list(products)
    return tuple((weight, listed[chosen[k]]) for k, weight in zip(pivots, weights, strict=True) if weight)
