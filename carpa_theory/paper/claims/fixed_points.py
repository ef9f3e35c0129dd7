"""Section 3.2: fixed-point sets. The sets are checked on the solver; the steps of the proofs are proved."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp
from numpy.linalg import norm

import numerics as nm
from carpa_theory.algebra.blocks import Corner, scalar_block
from carpa_theory.algebra.domains import REALS, RELAXATIONS, between
from carpa_theory.algebra.formulas import DOUGLAS_RACHFORD
from carpa_theory.algebra.operators import PX, PY
from carpa_theory.algebra.symbols import HALF, gamma, theta
from carpa_theory.paper.claim import claim
from carpa_theory.paper.operators import RX_THETA, A, B, z, z_common
from carpa_theory.paper.trials import CONVEX_SETS, TOLERANCE, Trial, convex_trials, stationary_runs
from carpa_theory.proof.certificates import contraction, projection_inequality
from carpa_theory.proof.hilbert import prove_at_most, prove_same
from carpa_theory.proof.identity import prove_equal
from carpa_theory.proof.samples import check_small
from carpa_theory.proof.vectors import image, norm2, point
from carpa_theory.proof.verdicts import Outcome, Verdict, all_of

TITLE = "Section 3.2: fixed points"


def fixes_just_the_intersection(method_for: Callable[[Trial], nm.Method]) -> Outcome:
    """Common points stay where they are, and each fixed point that the iteration finds is a common point."""
    trials = convex_trials()
    moves = (norm(method_for(trial).step(trial.common, trial.X, trial.Y) - trial.common) for trial in trials)
    distances = (trial.distance(trial.run(method_for(trial)).z) for trial in trials)
    return all_of(
        check_small("The step from a point of X∩Y", moves, 1e-13, CONVEX_SETS),
        check_small("The distance from a fixed point to either set", distances, TOLERANCE, CONVEX_SETS),
    )


@claim("lem:fix-apy", "Fix(P_Y P_X) = X∩Y.", expect=Verdict.CHECKED)
def fix_map() -> Outcome:
    return fixes_just_the_intersection(lambda _: nm.MAP())


@claim("lem:fix-apy", "Proof step: ‖z − x‖² ≤ ‖z − z†‖² − ‖P_Y x − z†‖² for x = P_X z.")
def fix_map_step() -> Outcome:
    x, y = image(PX, z), image(PY * PX, z)
    certificate = 2 * projection_inequality("X", z, z_common) + contraction("Y", HALF, x, z_common)
    return prove_at_most(norm2(z - x), norm2(z - z_common) - norm2(y - z_common), certificate, REALS)


@claim("lem:fix-mixture", "A strict mixture of two maps fixes just what both fix.", expect=Verdict.CHECKED)
def fix_mixture() -> Outcome:
    moves = [
        norm(replace(trial.method, gamma=end, mu=1).step(result.z, trial.X, trial.Y) - result.z)
        for trial, result in stationary_runs()
        for end in (0, 1)
    ]
    return all_of(
        fixes_just_the_intersection(lambda _: nm.SP()).step("For P_X and P_Y"),
        check_small("For A and B: how far either moves a fixed point of F", moves, TOLERANCE, CONVEX_SETS),
    )


@claim("lem:fix-mixture", "Proof step: ‖(1 − γ)a + γb‖² = (1 − γ)‖a‖² + γ‖b‖² − γ(1 − γ)‖a − b‖².")
def fix_mixture_step() -> Outcome:
    a, b = point("a"), point("b")
    mean = (1 - gamma) * norm2(a) + gamma * norm2(b) - gamma * (1 - gamma) * norm2(a - b)
    return prove_same(norm2((1 - gamma) * a + gamma * b), mean, between(0, gamma, 1, "()"))


@claim("prop:fix-gen", "(i) Fix(B) = X∩Y.", expect=Verdict.CHECKED)
def fix_b() -> Outcome:
    # (I + B)/2 has the fixed points of B, and its iteration converges.
    return fixes_just_the_intersection(lambda trial: replace(trial.method, gamma=1, mu=0.5))


@claim("prop:fix-gen", "(ii) Fix(F) = X∩Y for γ ∈ (0, 1).", expect=Verdict.CHECKED)
def fix_f() -> Outcome:
    return fixes_just_the_intersection(lambda trial: replace(trial.method, mu=1))


@claim("prop:fix-gen", "Proof step: R_X^θ z = z + 2θ(P_X z − z), and Az† = Bz† = z†.")
def fix_f_step() -> Outcome:
    return all_of(
        prove_same(image(RX_THETA, z), z + 2 * theta * (image(PX, z) - z), RELAXATIONS),
        *(prove_same(image(operator, z_common), z_common, RELAXATIONS) for operator in (A, B)),
    )


@claim("rem:gamma-role", "A can fix points outside X∩Y: at θ = η = 1, all of X⊥∩Y⊥.")
def dr_fixes_more() -> Outcome:
    factor = scalar_block(A.subs(DOUGLAS_RACHFORD), Corner.XPERP_YPERP)
    given = REALS.where(called="X and Y are subspaces")
    return prove_equal(factor, sp.S.One, given, ("the scalar block of A on X⊥∩Y⊥", "1"))


@claim("rem:gamma-role", "The shadows P_X zᵏ of Douglas–Rachford still reach X∩Y.", expect=Verdict.CHECKED)
def dr_shadows() -> Outcome:
    distances = (trial.distance(trial.run(nm.DR()).x) for trial in convex_trials())
    return check_small("The last shadow's distance to either set", distances, TOLERANCE, CONVEX_SETS)
