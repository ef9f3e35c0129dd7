"""A printed formula against the derived one."""

import sympy as sp

from carpa_theory.algebra.domains import Domain
from carpa_theory.algebra.plain import plain
from carpa_theory.paper.printed import PRINTED, printed
from carpa_theory.proof.identity import prove_equal
from carpa_theory.proof.verdicts import Outcome, all_of

BRANCHES = {1: "plus", -1: "minus"}


def matches(name: str, derived: sp.Basic, given: Domain, branch: int = 1) -> Outcome:
    """Decide whether the formula printed as `name` equals `derived`."""
    outcome = prove_equal(printed(name, branch), derived, given, ("the printed formula", "the derived one"))
    return outcome.noting(f"Printed: {plain(PRINTED[name])}")


def matches_both(name: str, plus: sp.Basic, minus: sp.Basic, given: Domain) -> Outcome:
    """The same, for both readings of ±."""
    return all_of(matches(name, plus, given), matches(name, minus, given, branch=-1))
