"""Formal vectors of a real Hilbert space, projections onto unknown convex sets, and inner products.

A projection of a vector is a new, independent generator. So whatever is an identity here holds in every
dimension and for every two nonempty closed convex sets.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

import sympy as sp

from carpa_theory.algebra.operators import Operator, SetName, apply


@dataclass(frozen=True)
class Generator:
    """A named point, or the projection of `argument`. `inside` lists the sets known to hold it."""

    name: str
    inside: tuple[SetName, ...] = ()
    argument: "Vector | None" = None


@dataclass(frozen=True)
class _Combination:
    """A formal linear combination, with coefficients that may depend on parameters."""

    terms: frozenset[tuple[Any, sp.Expr]] = frozenset()

    @staticmethod
    def _normal(coefficient: sp.Expr) -> sp.Expr:
        return coefficient

    @classmethod
    def of(cls, terms: Iterable[tuple[Hashable, sp.Expr]]) -> Self:
        sums: dict[Hashable, sp.Expr] = {}
        for key, coefficient in terms:
            sums[key] = sums.get(key, sp.S.Zero) + coefficient
        normal = ((key, cls._normal(total)) for key, total in sums.items())
        return cls(frozenset((key, total) for key, total in normal if total != 0))

    def __add__(self, other: Self) -> Self:
        return self.of([*self.terms, *other.terms])

    def __sub__(self, other: Self) -> Self:
        return self.of([*self.terms, *((key, -coefficient) for key, coefficient in other.terms)])

    def __mul__(self, factor: sp.Expr | int) -> Self:
        return self.of((key, factor * coefficient) for key, coefficient in self.terms)

    __rmul__ = __mul__


class Vector(_Combination):
    """A combination of generators."""

    @staticmethod
    @lru_cache(maxsize=4096)
    def _normal(coefficient: sp.Expr) -> sp.Expr:
        # Equal vectors must look equal, or their projections would count as unrelated.
        expanded = sp.expand(coefficient)
        return expanded if expanded.is_polynomial() else sp.cancel(expanded)

    def lies_in(self, name: SetName) -> bool:
        return len(self.terms) == 1 and all(name in g.inside and weight == 1 for g, weight in self.terms)


class Form(_Combination):
    """A real number: a combination of inner products, each keyed by the set of its generators."""


def point(name: str, *inside: SetName) -> Vector:
    """An arbitrary point of the space, or of the named sets."""
    return Vector.of([(Generator(name, inside), sp.S.One)])


def project(onto: SetName, vector: Vector) -> Vector:
    return (
        vector if vector.lies_in(onto) else Vector.of([(Generator(onto.lower(), (onto,), vector), sp.S.One)])
    )


@lru_cache(maxsize=256)
def image(operator: Operator, vector: Vector) -> Vector:
    return apply(operator, vector, project)


def inner(left: Vector, right: Vector) -> Form:
    return Form.of((frozenset((g, h)), a * b) for g, a in left.terms for h, b in right.terms)


def norm2(vector: Vector) -> Form:
    """‖vector‖²."""
    return inner(vector, vector)


def generators(*combinations: Vector | Form) -> list[Generator]:
    """All that these depend on, each after those that it depends on, in an order that never varies."""

    def walk(combination: Vector | Form) -> Iterator[Generator]:
        for key, _ in combination.terms:
            for generator in key if isinstance(key, frozenset) else (key,):
                yield generator
                yield from walk(generator.argument or Vector())

    return sorted({generator for each in combinations for generator in walk(each)}, key=_rank)


def _rank(generator: Generator) -> tuple[int, str, list[Any]]:
    parts = sorted((_rank(g), str(weight)) for g, weight in (generator.argument or Vector()).terms)
    return 1 + max((rank[0] for rank, _ in parts), default=0), generator.name, parts
