"""Formal vectors read on the real line, with two intervals for sets: where counterexamples come from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, product

import sympy as sp

from carpa_theory.algebra.domains import Domain
from carpa_theory.proof.exact import Point, sample_points, value_at
from carpa_theory.proof.vectors import Form, Generator, Vector, generators

INTERVALS = {"X": (1, 3), "Y": (2, 4)}
_PLACES = (0, 5, 2, 3, -4)
_PARAMETER_SAMPLES = 6


@dataclass(frozen=True)
class Example:
    """A value for each parameter and each named point."""

    parameters: Point
    places: Mapping[Generator, int]

    @property
    def witness(self) -> Point:
        return {**self.parameters, **{sp.Symbol(g.name): sp.Integer(x) for g, x in self.places.items()}}

    def _number(self, key: Generator | frozenset[Generator]) -> sp.Expr:
        if isinstance(key, frozenset):
            first, second = (*key, *key)[:2]
            return self._number(first) * self._number(second)
        if key.argument is None:
            return sp.Integer(self.places[key])
        low, high = INTERVALS[key.inside[0]]
        return max(sp.Integer(low), min(sp.Integer(high), self.value(key.argument)))

    def value(self, combination: Vector | Form) -> sp.Expr:
        return sp.Add(
            *(value_at(weight, self.parameters) * self._number(key) for key, weight in combination.terms)
        )


def examples(left: Vector | Form, right: Vector | Form, given: Domain) -> Iterator[Example]:
    """Small examples in which both sides have a value and each point lies in its sets."""
    used = generators(left, right)
    named = [g for g in used if g.argument is None]
    combinations = [left, right, *(g.argument for g in used if g.argument is not None)]
    symbols = {x for each in combinations for _, weight in each.terms for x in weight.free_symbols}
    choices = [
        [x for x in _PLACES if all(INTERVALS[n][0] <= x <= INTERVALS[n][1] for n in g.inside)] for g in named
    ]
    for parameters in islice(sample_points(symbols, given), _PARAMETER_SAMPLES):
        for places in product(*choices):
            yield Example(parameters, dict(zip(named, places, strict=True)))
