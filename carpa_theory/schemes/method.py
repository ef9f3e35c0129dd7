"""Any scheme as a method for `numerics.solve`."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp

from carpa_theory.algebra.operators import Operator, SetName
from carpa_theory.errors import InputError
from carpa_theory.schemes.calls import combination, divisors, program
from carpa_theory.schemes.values import float_values
from numerics.methods.base import Memory, Method, Step
from numerics.sets.base import ConvexSet
from numerics.vectors import Array


@dataclass(frozen=True)
class SchemeMethod(Method):
    """z⁺ = Tz for an update rule T. Each projection that T needs at these values is made once."""

    scheme: str
    values: tuple[tuple[str, float], ...]
    calls: tuple[tuple[SetName, tuple[float, ...]], ...] = field(repr=False)
    result: tuple[float, ...] = field(repr=False)

    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        known, found = [z], {"X": z, "Y": z}  # z stands in for a projection that the rule never makes
        for onto, weights in self.calls:
            found[onto] = (X if onto == "X" else Y).project_rows(combination(weights, known))
            known.append(found[onto])
        return Step(combination(self.result, known), found["X"], found["Y"], dict(self.values))


def _floats(weights: tuple[sp.Expr, ...]) -> tuple[float, ...]:
    return tuple(map(float, weights))


def method_of(rule: Operator, name: str, parameters: Mapping[str, object]) -> SchemeMethod:
    values = float_values(parameters, rule.parameters)
    if missing := sorted(symbol.name for symbol in rule.parameters - values.keys()):
        raise InputError(f"the method needs a value for {', '.join(missing)}")
    exact = {symbol: sp.Rational(repr(value)) for symbol, value in values.items()}
    if any(divisor.xreplace(exact) == 0 for divisor in divisors(rule)):
        raise InputError("the scheme divides by zero at these values")
    steps = program(rule.subs(exact))
    calls = tuple((call.onto, _floats(call.argument)) for call in steps.calls)
    named = tuple(sorted((symbol.name, value) for symbol, value in values.items()))
    return SchemeMethod(name, named, calls, _floats(steps.result))
