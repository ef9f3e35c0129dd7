"""Section 4: the stopping rule, the one statement there that is not an experiment."""

import math

import sympy as sp

import numerics as nm
from carpa_theory.algebra.blocks import matrix_of, projector
from carpa_theory.algebra.domains import PARAMETERS
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import eta, gamma, mu, theta
from carpa_theory.paper.claim import Effect, Erratum, claim
from carpa_theory.paper.trials import CONVEX_SETS, convex_trials
from carpa_theory.proof.exact import Point
from carpa_theory.proof.samples import check_all, refute_by_example
from carpa_theory.proof.verdicts import Outcome, Verdict

TITLE = "Section 4: the stopping rule"

_LABEL = "eq:stop-criteria"


@claim(
    _LABEL,
    "The printed rule stops only when a feasibility residual is small too.",
    erratum=Erratum(
        Effect.EDGE,
        "The text announces a fixed-point and a feasibility residual; the formula has the first alone, so it "
        "can stop where neither z nor its shadow is feasible. No theorem uses the rule.",
    ),
)
def stopping_rule() -> Outcome:
    onto_x, onto_y = projector(sp.Matrix([1, 0, 0])), projector(sp.Matrix([3, 4, 0]))
    start, tolerance = sp.Matrix([1, 0, 10_000]), sp.Rational(1, 10_000)

    def failure(point: Point) -> str | None:
        step = matrix_of(GCARPA.subs(point), {"X": onto_x, "Y": onto_y}) * start - start
        distance = (onto_x * start - onto_y * onto_x * start).norm()
        text = (
            f"for the lines through (1, 0, 0) and (3, 4, 0), z = {tuple(start)} has FPR < {tolerance}, "
            f"while P_X z lies at distance {plain(distance)} from Y."
        )
        return text if step.norm() / start.norm() < tolerance < distance else None

    douglas_rachford = {gamma: sp.S.Zero, theta: sp.S.One, eta: sp.S.One, mu: sp.S.One}
    return refute_by_example([douglas_rachford], failure, PARAMETERS)


@claim(
    _LABEL,
    "Asking also for dist(P_X z, Y) ≤ ε·max{1, ‖P_X z‖} ends at a feasible P_X z.",
    corrects=stopping_rule,
    expect=Verdict.CHECKED,
)
def stopping_rule_corrected() -> Outcome:
    results = []
    for trial in convex_trials():
        for method in (nm.DR(), trial.method):
            result = nm.solve(trial.X, trial.Y, trial.start, method, tol=1e-8)
            results.append(
                result.success and trial.distance(result.x) <= 1e-8 * max(1, math.hypot(*result.x))
            )
    return check_all("With ε = 1e-8 the run ends, that near to both sets", results, CONVEX_SETS)
