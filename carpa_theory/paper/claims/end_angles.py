"""The minimax theorem, part (i): the worst angle is an end one, and the steps of the paper's proof."""

import sympy as sp

from carpa_theory.algebra.domains import ACUTE_ANGLE, ANGLE, GAMMA, REALS, STRONG_RELAXATIONS, Domain
from carpa_theory.algebra.formulas import formula
from carpa_theory.algebra.symbols import gamma, mu, t, theta
from carpa_theory.paper.claim import Effect, Erratum, claim
from carpa_theory.paper.comparison import matches
from carpa_theory.proof.identity import prove_equal
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.radius import triangle_is_convex, triangle_is_right
from carpa_theory.proof.verdicts import Outcome, all_of, by_steps

TITLE = "Section 3.3: the worst angle"

THEOREM = "th:gcarp-minimax-gamma"
SETTING = (GAMMA & STRONG_RELAXATIONS).where(sp.Eq(mu, 1))

# With y = 2κθ(t − τ), m = Δ_min and g = 1 − γ, the trace is g − y and Δ is y² + m. The steps about
# monotonicity are proved in these three variables, for two places y₁ < y₂.
y1, y2, m, g = sp.symbols("y₁ y₂ m g")
_REAL_AT_BOTH = REALS.where(g > 0, m <= 0, y1 < y2, y1**2 + m >= 0, y2**2 + m >= 0)


def _eigenvalue(y: sp.Expr, sign: int) -> sp.Expr:
    return (g - y + sign * sp.sqrt(y**2 + m)) / 2


def _in_three_variables(*steps: Outcome) -> Outcome:
    slope = 2 * formula("kappa") * theta
    y = slope * (t - formula("tau"))
    change = all_of(
        prove_equal(formula("trace").subs(mu, 1), 1 - gamma - y, SETTING, ("the trace", "g − y")),
        prove_equal(formula("discriminant"), y**2 + formula("delta_min"), SETTING, ("Δ", "y² + m")),
        prove((slope > 0) & (formula("delta_min") <= 0), SETTING),
    )
    return by_steps(change.step("Put y = 2κθ(t − τ), m = Δ_min ≤ 0, g = 1 − γ"), *steps, given=SETTING)


def worst_is_an_end(given: Domain) -> Outcome:
    """ρ is quasi-convex in t: the block moves along a straight line, and {ρ ≤ r} is convex."""
    first, last, x = sp.symbols("t₀ t₁ x")
    both = sp.Matrix([formula("trace"), formula("det")])
    mean = (1 - x) * both.subs(t, first) + x * both.subs(t, last)
    affine = prove_equal(both.subs(t, (1 - x) * first + x * last), mean, given)
    steps = affine.step("Trace and determinant are affine in t"), triangle_is_right(), triangle_is_convex()
    return by_steps(*steps, given=given).noting(
        "So between two angles, ρ is at most its larger value at them."
    )


@claim("eq:endpoint-worst2-minimax", "(i) The largest ρ is that of the Friedrichs or of the largest angle.")
def end_angles() -> Outcome:
    return worst_is_an_end(SETTING.where(called="all principal angles are nonzero"))


@claim("eq:rho2-det-minimax", "Where Δ < 0, the eigenvalues are conjugate and ρ² = det M.")
def spiral_radius() -> Outcome:
    spiralling = (SETTING & ACUTE_ANGLE).where(formula("discriminant") < 0, called="Δ < 0")
    real, imaginary = formula("trace") / 2, mu * sp.sqrt(-formula("discriminant")) / 2
    return prove_equal(real**2 + imaginary**2, formula("det"), spiralling, ("(tr/2)² + (√(−Δ)/2)²", "det M"))


@claim("eq:det-affine-minimax", "At μ = 1, det M = (1 − γ)(b − θκt), with b = 1 − θ − η + 2θη.")
def det() -> Outcome:
    return matches("det", formula("det_affine"), SETTING & ANGLE)


@claim(THEOREM, "Proof step: the determinant and the trace decrease strictly in t.")
def det_decreases() -> Outcome:
    slopes = all_of(*(prove(formula(name).diff(t) < 0, SETTING) for name in ("det_affine", "trace")))
    return slopes.noting("The term −κθt that the proof names is that of half the trace.")


@claim(THEOREM, "Proof step: a ≤ 0 and Δ_min ≤ 0.")
def delta_min_sign() -> Outcome:
    return prove((1 - 2 * theta <= 0) & (formula("delta_min") <= 0), SETTING)


def _flat() -> Domain:
    return (SETTING & ACUTE_ANGLE).where(sp.Eq(formula("delta_min"), 0), called="Δ_min = 0")


@claim(
    THEOREM,
    "Proof step: if Δ_min = 0, then Δ ≡ 0.",
    erratum=Erratum(
        Effect.PROOF,
        "The leading coefficient 4κ²θ² is positive, so Δ is a parabola that touches zero once. Part (i) "
        "holds in this case too.",
    ),
)
def flat_discriminant() -> Outcome:
    return prove(sp.Eq(formula("discriminant"), 0), _flat())


@claim(THEOREM, "If Δ_min = 0, then Δ ≥ 0, and Δ = 0 only at t = τ.", corrects=flat_discriminant)
def flat_discriminant_corrected() -> Outcome:
    square = y1**2 + m
    return _in_three_variables(
        prove((square >= 0) & sp.Equivalent(sp.Eq(square, 0), sp.Eq(y1, 0)), REALS.where(sp.Eq(m, 0)))
    )


@claim(THEOREM, "Proof step: Δ ≥ 0 just on [0, t₋] ∪ [t₊, 1], with 0 ≤ t₋ ≤ τ ≤ t₊ ≤ 1.")
def real_intervals() -> Outcome:
    outside = (y1 <= -sp.sqrt(-m)) | (y1 >= sp.sqrt(-m))
    ends = [formula("discriminant").subs(t, end) >= 0 for end in (0, 1)]
    return _in_three_variables(
        prove(sp.Equivalent(y1**2 + m >= 0, outside), REALS.where(m <= 0)),
        prove((formula("tau") >= 0) & (formula("tau") <= 1), SETTING).step("0 ≤ τ ≤ 1"),
        all_of(*(prove(end, SETTING) for end in ends)).step("Δ ≥ 0 at t = 0 and t = 1"),
    )


@claim(THEOREM, "Proof step: on [0, t₋], ρ = λ₊, and it decreases strictly.")
def left_branch() -> Outcome:
    left = _REAL_AT_BOTH.where(y2 <= 0)
    return _in_three_variables(
        prove(_eigenvalue(y2, 1) >= sp.Abs(_eigenvalue(y2, -1)), left).step("λ₊ ≥ |λ₋|"),
        prove(_eigenvalue(y1, 1) > _eigenvalue(y2, 1), left).step("λ₊ decreases"),
    )


@claim(THEOREM, "Proof step: on [t₊, 1], λ₋ decreases, and ρ = max{λ₊, −λ₋} increases.")
def right_branch() -> Outcome:
    right = _REAL_AT_BOTH.where(y1 >= 0)
    before, after = _eigenvalue(y1, 1), _eigenvalue(y2, 1)
    return _in_three_variables(
        prove(_eigenvalue(y1, -1) > _eigenvalue(y2, -1), right).step("λ₋ decreases"),
        prove((before < after) | (sp.Eq(m, 0) & sp.Eq(before, after)), right).step(
            "λ₊ increases, unless m = 0"
        ),
    ).noting("The paper argues for −λ₋ only. If Δ_min = 0, λ₊ is constant here, and ρ may be too.")


def _lower_at_right_angle() -> sp.Expr:
    # The block at t = 1 is diagonal.
    return sp.Min(formula("block")[0, 0].subs(t, 1), formula("block")[1, 1].subs(t, 1))


@claim(
    THEOREM,
    "Proof step: λ₋ becomes negative for t close to 1.",
    erratum=Erratum(
        Effect.PROOF,
        "That needs (1 + γ)θ > 1. Otherwise both eigenvalues stay at or above 0 and ρ = λ₊, which increases "
        "on [t₊, 1] as well, so the conclusion stands.",
    ),
)
def negative_branch() -> Outcome:
    strict = SETTING.where(formula("delta_min") < 0, called="Δ_min < 0")
    outcome = prove(_lower_at_right_angle() <= 0, strict)
    return outcome.noting("By continuity the statement needs λ₋ ≤ 0 at t = 1, and that is what was tested.")


@claim(THEOREM, "λ₋ is negative at t = 1 exactly when (1 + γ)θ > 1.", corrects=negative_branch)
def negative_branch_corrected() -> Outcome:
    return prove(sp.Equivalent(_lower_at_right_angle() < 0, (1 + gamma) * theta > 1), SETTING)
