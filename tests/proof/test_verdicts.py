from itertools import product

import pytest
import sympy as sp

from carpa_theory.algebra.domains import between
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.samples import check_all, check_small, refute_by_example
from carpa_theory.proof.verdicts import Outcome, Verdict, all_of, by_steps

x = sp.Symbol("x")
STRENGTH = ["refuted", "undecided", "checked", "proved"]


UNIT = between(0, x, 1)


def outcome(verdict):
    if verdict == "proved":
        return prove(x <= 1, UNIT).using("A fact.")
    return Outcome(Verdict(verdict), f"{verdict} method", (f"{verdict} evidence",), "some", {x: 1})


@pytest.mark.parametrize(("first", "second"), list(product(STRENGTH, repeat=2)))
def test_a_conjunction_is_as_weak_as_its_weakest_part(first, second):
    weakest = min(first, second, key=STRENGTH.index)
    assert all_of(outcome(first), outcome(second)).verdict == weakest
    argued = by_steps(outcome(first), outcome(second), given=UNIT)
    assert argued.verdict == weakest.replace("refuted", "undecided")
    assert not (weakest == "refuted" and argued.witness)


def test_a_conjunction_keeps_all_evidence_facts_and_hypotheses():
    both = all_of(outcome("proved"), prove(x < 3, UNIT.where(x < 1)), outcome("proved"))
    assert (len(both.evidence), both.facts) == (2, ("A fact.",))
    assert both.hypotheses == "x ∈ [0, 1]; for the part that needs it, x < 1"


@pytest.mark.parametrize("errors", [[], [0, 2e-9], [-2e-9], [float("nan")]])
def test_a_failed_or_empty_check_is_undecided(errors):
    assert check_small("error", errors, 1e-9, "").verdict == "undecided"


def test_a_check_says_how_many_cases_and_at_what_precision():
    checked = check_small("The error", [0, 1e-9], 1e-9, "")
    assert (checked.verdict, checked.evidence) == (
        "checked",
        ("The error is at most 1e-09: true in 2 of 2 cases, at float64.",),
    )
    assert "1 of 2" in check_all("It holds", [True, False], "").evidence[0]


def test_only_an_admissible_example_refutes():
    points = [{x: sp.S(value)} for value in (5, 0, 1)]
    found = refute_by_example(points, lambda point: "too large" if point[x] > 0 else None, between(0, x, 1))
    assert (found.verdict, found.witness, found.evidence) == ("refuted", {x: 1}, ("Take x = 1. too large",))
    assert refute_by_example(points, lambda _: None, between(0, x, 1)).verdict == "undecided"
