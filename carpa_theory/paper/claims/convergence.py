"""Section 3.2: averagedness, proved by certificates, and convergence, checked on the solver."""

import numpy as np
import sympy as sp
from numpy.linalg import norm

import numerics as nm
from carpa_theory.algebra.domains import GAMMA, PARAMETERS, RELAXATIONS, Domain, between
from carpa_theory.algebra.formulas import formula
from carpa_theory.algebra.operators import I, Operator
from carpa_theory.algebra.symbols import HALF, eta, gamma, mu, theta
from carpa_theory.paper.claim import claim
from carpa_theory.paper.operators import BETA, RX_THETA, RY_ETA, A, B, F, T, z, z_common, z_other
from carpa_theory.paper.trials import CONVEX_SETS, TOLERANCE, Trial, history, stationary_runs
from carpa_theory.proof.certificates import Certificate, contraction
from carpa_theory.proof.hilbert import prove_at_most, prove_same
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.samples import check_small
from carpa_theory.proof.vectors import Vector, image, norm2
from carpa_theory.proof.verdicts import Outcome, Verdict, all_of

TITLE = "Section 3.2: averagedness and convergence"

_THEOREM = "th:avg-and-conv-gcarp"


def two_reflections(second_relaxation: sp.Expr, first: Vector, second: Vector) -> Certificate:
    """How much R_X^θ and then a relaxed reflection in Y shrink the squared distance of two points."""
    reflected = image(RX_THETA, first), image(RX_THETA, second)
    return contraction("X", theta, first, second) + contraction("Y", second_relaxation, *reflected)


def core_relaxation() -> sp.Expr:
    """The nonexpansive map that F averages is R_Y R_X^θ, with R_Y relaxed by this much."""
    return formula("kappa") / (1 + gamma)


def averaged(operator: Operator, constant: sp.Expr, certificate: Certificate, given: Domain) -> Outcome:
    """operator = (1 − constant)·I + constant·N for a nonexpansive N; at constant 1, N is the operator."""
    core = I + (operator - I) / constant
    moved = image(core, z) - image(core, z_other)
    return prove_at_most(norm2(moved), norm2(z - z_other), certificate, given)


def converges_with_shadows(runs: tuple[tuple[Trial, nm.Result], ...]) -> Outcome:
    distances = (trial.distance(result.z) for trial, result in runs)
    shadows = (sum(norm(history(result, name)[-1] - result.z) for name in "xy") for _, result in runs)
    return all_of(
        check_small("The last step's length", (result.residual for _, result in runs), 1e-13, CONVEX_SETS),
        check_small("The last iterate's distance to either set", distances, TOLERANCE, CONVEX_SETS),
        check_small("‖x − z‖ + ‖y − z‖ at the last step", shadows, TOLERANCE, CONVEX_SETS),
    )


@claim(_THEOREM, "(i) R_X^θ and R_Y^η are nonexpansive.")
def reflections_nonexpansive() -> Outcome:
    return all_of(
        averaged(RX_THETA, 1, contraction("X", theta, z, z_other), between(0, theta, 1)),
        averaged(RY_ETA, 1, contraction("Y", eta, z, z_other), between(0, eta, 1)),
    )


@claim(_THEOREM, "(i) A is firmly nonexpansive.")
def a_firm() -> Outcome:
    return averaged(A, HALF, two_reflections(eta, z, z_other), RELAXATIONS)


@claim(_THEOREM, "(i) B is nonexpansive.")
def b_nonexpansive() -> Outcome:
    return averaged(B, 1, two_reflections(HALF, z, z_other), RELAXATIONS)


@claim(_THEOREM, "(i) F is (1 + γ)/2-averaged.")
def f_averaged() -> Outcome:
    return averaged(F, (1 + gamma) / 2, two_reflections(core_relaxation(), z, z_other), GAMMA & RELAXATIONS)


@claim(_THEOREM, "(i) T is β-averaged, with β = (1 + γ)μ/2 ∈ (0, 1).")
def t_averaged() -> Outcome:
    certified = averaged(T, BETA, two_reflections(core_relaxation(), z, z_other), PARAMETERS)
    return all_of(certified, prove((BETA > 0) & (BETA < 1), PARAMETERS))


@claim(_THEOREM, "(ii) In ℝⁿ, zᵏ, xᵏ and yᵏ converge to one point of X∩Y.", expect=Verdict.CHECKED)
def converges() -> Outcome:
    return converges_with_shadows(stationary_runs())


@claim("rem:asymp-reg", "‖Tz − z†‖² ≤ ‖z − z†‖² − (1 − β)/β·‖z − Tz‖² for z† ∈ X∩Y.")
def descent() -> Outcome:
    following = image(T, z)
    bound = norm2(z - z_common) - (1 - BETA) / BETA * norm2(z - following)
    certificate = BETA * two_reflections(core_relaxation(), z, z_common)
    outcome = prove_at_most(norm2(following - z_common), bound, certificate, PARAMETERS)
    return outcome.noting("The remark's Fix(T) = X∩Y needs γ > 0; the inequality does not.")


@claim("rem:asymp-reg", "Fz − z = (Tz − z)/μ.")
def residuals_agree() -> Outcome:
    return prove_same(image(F - I, z), image((T - I) / mu, z), PARAMETERS)


@claim("rem:asymp-reg", "zᵏ is Fejér monotone, and its squared steps are summable.", expect=Verdict.CHECKED)
def steps_summable() -> Outcome:
    growth, excess = [], []
    for trial, result in stationary_runs():
        iterates = history(result, "z")
        distances = norm(iterates - trial.common, axis=1)
        beta = (1 + trial.method.gamma) * trial.method.mu / 2
        growth.append(np.diff(distances).max(initial=0))
        excess.append(
            np.maximum(np.sum(np.diff(iterates, axis=0) ** 2) - beta / (1 - beta) * distances[0] ** 2, 0)
        )
    return all_of(
        check_small("The largest growth of ‖zᵏ − z†‖ in a run", growth, 1e-13, CONVEX_SETS),
        check_small("The excess of Σ‖zᵏ⁺¹ − zᵏ‖² over β/(1 − β)·‖z⁰ − z†‖²", excess, 1e-13, CONVEX_SETS),
    )
