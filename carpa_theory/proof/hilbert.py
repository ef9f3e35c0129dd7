"""Identities and inequalities that hold in every Hilbert space, for any two closed convex sets."""

from collections import Counter
from typing import TypeVar

import sympy as sp

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.polynomials import factored
from carpa_theory.proof.certificates import Certificate, Term
from carpa_theory.proof.exact import Undefined, sign
from carpa_theory.proof.inequality import is_nonnegative, require_consistent
from carpa_theory.proof.line import INTERVALS, examples
from carpa_theory.proof.reduction import reduces_to_zero
from carpa_theory.proof.vectors import Form, Vector, generators, inner
from carpa_theory.proof.verdicts import Outcome, Verdict, describe

Side = TypeVar("Side", Vector, Form)

ANY_SETS = "X and Y nonempty, closed and convex in a real Hilbert space"
PROJECTION_INEQUALITY = (
    "The projection P onto a closed convex set has ⟨v − Pv, Pv − m⟩ ≥ 0 for all m in the set."
)
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def _hypotheses(left: Side, right: Side, given: Domain) -> str:
    members: list[str] = [
        f"{g.name} ∈ {'∩'.join(g.inside)}" for g in generators(left, right) if g.inside and not g.argument
    ]
    return "; ".join(filter(None, [ANY_SETS, *members, str(given)]))


def _vanishes(combination: Vector | Form, given: Domain) -> bool:
    return all(reduces_to_zero(coefficient, given) for _, coefficient in combination.terms)


def _are_real(vectors: list[Vector], given: Domain) -> bool:
    """Whether every coefficient, inside projections too, is a real number all over the domain."""
    nested = [*vectors, *(g.argument for g in generators(*vectors) if g.argument)]
    coefficients = {coefficient for vector in nested for _, coefficient in vector.terms}
    return all(is_nonnegative(coefficient**2, given) for coefficient in coefficients)


def _refute(left: Side, right: Side, given: Domain, allowed: tuple[int, ...]) -> Outcome:
    """A failed proof refutes nothing. That takes an example where left − right has a sign not `allowed`."""
    method, hypotheses = "exact arithmetic on the real line", _hypotheses(left, right, given)
    for example in examples(left, right, given):
        try:
            values = example.value(left), example.value(right)
            holds = sign(values[0] - values[1]) in allowed
        except Undefined:
            continue
        if not holds:
            sets = " and ".join(f"{name} = {list(ends)}" for name, ends in INTERVALS.items())
            sides = f"the left side is {plain(values[0])} and the right side is {plain(values[1])}"
            evidence = f"In ℝ with {sets}, at {describe(example.witness)}, {sides}."
            return Outcome(Verdict.REFUTED, method, (evidence,), hypotheses, example.witness)
    evidence = "The formal proof does not go through, and no counterexample turned up on the real line."
    return Outcome(Verdict.UNDECIDED, method, (evidence,), hypotheses)


def prove_same(left: Side, right: Side, given: Domain) -> Outcome:
    """Decide an identity between two vectors, or between two combinations of inner products."""
    require_consistent(given)
    if not _vanishes(left - right, given):
        return _refute(left, right, given, allowed=(0,))
    evidence = "With each projection an independent unknown vector, the two sides have the same coefficients."
    return Outcome(Verdict.PROVED, "formal identity", (evidence,), _hypotheses(left, right, given))


def _written_out(terms: list[Term]) -> list[str]:
    used = generators(*(vector for term in terms for vector in (term.left, term.right)))
    names, count = {}, Counter[str]()
    for generator in used:
        count[generator.name] += 1
        index = str(count[generator.name]).translate(_LOWERED) if generator.argument else ""
        names[generator] = sp.Symbol(generator.name + index)

    def text(vector: Vector) -> str:
        return plain(sp.Add(*(factored(weight) * names[generator] for generator, weight in vector.terms)))

    legend = [f"{names[g]} = P_{g.inside[0]}({text(g.argument)})" for g in used if g.argument]
    lines = [f"With {', '.join(legend)}, the gap is the sum of these terms, each weight proved ≥ 0:"]
    for term in terms:
        product = (
            f"‖{text(term.left)}‖²" if term.left == term.right else f"⟨{text(term.left)}, {text(term.right)}⟩"
        )
        lines.append(product if term.weight == 1 else f"({plain(term.weight)})·{product}")
    return lines


def prove_at_most(small: Form, large: Form, certificate: Certificate, given: Domain) -> Outcome:
    """Decide small ≤ large, by checking that `certificate` is the gap and has no negative weight."""
    require_consistent(given)
    terms = [term for term in certificate.terms if term.weight != 0 and term.left.terms and term.right.terms]
    gap = sum((term.weight * inner(term.left, term.right) for term in terms), Form())
    if not (
        _vanishes(large - small - gap, given)
        and all(is_nonnegative(term.weight, given) for term in terms)
        and _are_real([vector for term in terms for vector in (term.left, term.right)], given)
    ):
        return _refute(small, large, given, allowed=(-1, 0))
    evidence = _written_out(terms) if terms else ["The two sides are equal."]
    method = "exact certificate among formal inner products"
    outcome = Outcome(Verdict.PROVED, method, tuple(evidence), _hypotheses(small, large, given))
    return outcome.using(PROJECTION_INEQUALITY)
