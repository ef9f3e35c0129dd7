"""Verdicts from single cases: exact ones can refute, floating-point ones can only check."""

from collections.abc import Callable, Iterable
from typing import SupportsFloat

from carpa_theory.algebra.domains import Domain
from carpa_theory.proof.exact import Point, admissible
from carpa_theory.proof.verdicts import Outcome, Verdict, describe


def refute_by_example(
    points: Iterable[Point], failure: Callable[[Point], str | None], given: Domain
) -> Outcome:
    """Look for an admissible point at which `failure`, computing exactly, says what goes wrong."""
    method = "exact arithmetic"
    for point in points:
        if admissible(point, given) and (reason := failure(point)):
            evidence = f"At {describe(point)}: {reason}" if point else reason
            return Outcome(Verdict.REFUTED, method, (evidence,), str(given), point)
    return Outcome(
        Verdict.UNDECIDED, method, ("No counterexample turned up, which proves nothing.",), str(given)
    )


def check_all(what: str, results: Iterable[bool], hypotheses: str, precision: str = "float64") -> Outcome:
    """Numerical evidence, case by case. A failure may be due to rounding, so it is left undecided."""
    passed = [bool(result) for result in results]
    verdict = Verdict.CHECKED if passed and all(passed) else Verdict.UNDECIDED
    evidence = f"{what}: true in {sum(passed)} of {len(passed)} cases, at {precision}."
    return Outcome(verdict, f"numerical test at {precision}", (evidence,), hypotheses)


def check_small(what: str, errors: Iterable[SupportsFloat], tolerance: float, hypotheses: str) -> Outcome:
    """Numerical evidence that an error is zero. NaN fails."""
    return check_all(
        f"{what} ≤ {tolerance:g}", (abs(float(error)) <= tolerance for error in errors), hypotheses
    )
