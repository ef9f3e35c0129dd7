"""Hypotheses on real variables, and the ranges that the theory uses."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import ANGLE_IN_T, HALF, eta, gamma, mu, t, theta


@dataclass(frozen=True)
class Domain:
    """The real points at which every condition is defined and true. `a & b` is the intersection."""

    conditions: tuple[Boolean, ...] = ()
    descriptions: tuple[str, ...] = ()

    def __and__(self, other: "Domain") -> "Domain":
        return Domain(self.conditions + other.conditions, self.descriptions + other.descriptions)

    def __str__(self) -> str:
        return ", ".join(self.descriptions)

    @property
    def symbols(self) -> set[sp.Symbol]:
        return {symbol for condition in self.conditions for symbol in condition.free_symbols}

    def where(self, *conditions: Boolean, called: str = "") -> "Domain":
        """This domain with further conditions; `called` is a short way to say them."""
        in_t = tuple(sp.And(condition).xreplace(ANGLE_IN_T) for condition in conditions)
        return self & Domain(in_t, (called,) if called else tuple(map(plain, conditions)))

    def at(self, values: Mapping[sp.Symbol, sp.Expr]) -> "Domain":
        """What the conditions demand of the other variables once these are fixed."""
        conditions = tuple(condition.subs(values, simultaneous=True) for condition in self.conditions)
        fixed = tuple(f"{plain(symbol)} = {plain(value)}" for symbol, value in values.items())
        return Domain(conditions, self.descriptions + fixed)


REALS = Domain()


def between(low: sp.Expr, value: sp.Expr, high: sp.Expr, ends: str = "[]", called: str = "") -> Domain:
    """`value` lies in an interval whose `ends` are "[]", "[)", "(]" or "()"."""
    above = {"[": sp.Ge, "(": sp.Gt}[ends[0]](value, low)
    below = {"]": sp.Le, ")": sp.Lt}[ends[1]](value, high)
    text = f"{called or plain(value)} ∈ {ends[0]}{plain(low)}, {plain(high)}{ends[1]}"
    return REALS.where(above, below, called=text)


ANGLE = between(0, t, 1)
NONZERO_ANGLE = between(0, t, 1, "(]")
ACUTE_ANGLE = between(0, t, 1, "()")

GAMMA = between(0, gamma, 1, "[)")
RELAXATIONS = between(0, theta, 1, "(]") & between(0, eta, 1, "(]")
STRONG_RELAXATIONS = between(HALF, theta, 1) & between(HALF, eta, 1)

# The range of Algorithm 1, and the larger one that takes in alternating projections and the best rate.
PARAMETERS = GAMMA & RELAXATIONS & between(0, mu, 2 / (1 + gamma), "()")
CLOSED_PARAMETERS = between(0, gamma, 1) & RELAXATIONS & between(0, mu, 2 / (1 + gamma), "(]")
