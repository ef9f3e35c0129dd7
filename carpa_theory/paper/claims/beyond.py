"""Results that the paper does not state. Each carries the label of the statement that it extends."""

import sympy as sp

from carpa_theory.algebra.domains import ACUTE_ANGLE, CLOSED_PARAMETERS, between
from carpa_theory.algebra.formulas import formula
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.operators import PX, PY, relaxed
from carpa_theory.algebra.symbols import eta, gamma, mu, t, theta
from carpa_theory.paper.claim import Origin, claim
from carpa_theory.paper.claims.end_angles import THEOREM, worst_is_an_end
from carpa_theory.paper.claims.recipe import carpa_block, carpa_small_angle_optimum
from carpa_theory.paper.operators import BETA, z
from carpa_theory.proof.hilbert import prove_same
from carpa_theory.proof.identity import prove_equal
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.radius import radius_at_most, radius_below, triangle_is_right
from carpa_theory.proof.vectors import image
from carpa_theory.proof.verdicts import Outcome, all_of, by_steps

TITLE = "Beyond the paper"

_PLANES_ONLY = "p = q, p + q = n, X∩Y = {0}, φ_p = 90°"

r, s_first, s_last = sp.symbols("r s_F s_p")


@claim("eq:G-def", "Four parameters are three: T = (1 − α)I + αP_Y^{α₂}P_X^{α₁}.", origin=Origin.BEYOND)
def three_parameters() -> Outcome:
    form = relaxed(relaxed(PY, 2 * formula("kappa") / (1 + gamma)) * relaxed(PX, 2 * theta), BETA)
    return prove_same(image(GCARPA, z), image(form, z), CLOSED_PARAMETERS).noting(
        "Here P^a = I + a(P − I), α = μ(1 + γ)/2, α₁ = 2θ and α₂ = 2κ/(1 + γ).",
        "This is the method of generalized alternating projections of Fält and Giselsson (2017).",
    )


@claim(THEOREM, "The worst angle is an end one for all parameters.", origin=Origin.BEYOND)
def end_angles_always() -> Outcome:
    return worst_is_an_end(CLOSED_PARAMETERS)


@claim(THEOREM, "No parameters give a rate below (s_p − s_F)/(s_p + s_F).", origin=Origin.BEYOND)
def lower_bound() -> Outcome:
    trace, det, slope = sp.symbols("T D K")
    at_one = 1 - formula("trace") + formula("det")
    proportional = prove_equal(at_one, mu**2 * theta * formula("kappa") * (1 + gamma) * t, CLOSED_PARAMETERS)
    contracting = between(0, r, 1, "[)")
    pinched = prove(
        (1 - trace + det >= (1 - r) ** 2) & (1 - trace + det <= (1 + r) ** 2),
        contracting.where(radius_at_most(trace, det, r), called="ρ ≤ r"),
    )
    sines = between(0, s_first, s_last, "(]")
    both_ends = (contracting & sines).where(
        slope * s_first**2 >= (1 - r) ** 2, slope * s_last**2 <= (1 + r) ** 2
    )
    return by_steps(
        proportional.step("The characteristic polynomial at 1 is Kt, with K = μ²θκ(1 + γ)"),
        triangle_is_right(),
        pinched.step("If ρ ≤ r < 1, it lies between (1 − r)² and (1 + r)²"),
        prove(r * (s_last + s_first) >= s_last - s_first, both_ends).step(
            "At both end angles, that bounds r"
        ),
        given=CLOSED_PARAMETERS & sines,
    ).noting("s_F and s_p are the sines of the Friedrichs and of the largest angle.")


@claim(
    THEOREM, "At φ_p = 90°, γ = 0, μ = 2, θ = η = 1/(1 + s_F) reach the lower bound.", origin=Origin.BEYOND
)
def lower_bound_reached() -> Outcome:
    best = {gamma: 0, mu: 2, theta: 1 / (1 + s_first), eta: 1 / (1 + s_first)}
    given = between(0, s_first, 1, "(]") & between(s_first**2, t, 1)
    reached = radius_at_most(
        formula("trace").subs(best), formula("det").subs(best), (1 - s_first) / (1 + s_first)
    )
    sides = all_of(*(prove(side, given) for side in reached.args)).step(
        "Every block has ρ ≤ (1 − s_F)/(1 + s_F)"
    )
    return by_steps(triangle_is_right(), sides, given=f"{_PLANES_ONLY}, φ_F > 0").noting(
        "μ = 2 is on the boundary of the paper's range."
    )


@claim(THEOREM, "At φ_p = 90°, CARPA's best γ is 2cs while tan φ_F ≤ 1/3.", origin=Origin.BEYOND)
def carpa_best_small() -> Outcome:
    return carpa_small_angle_optimum(f"{_PLANES_ONLY}, θ = η = μ = 1, γ ∈ [0, 1], 0 < tan φ_F ≤ 1/3")


@claim(
    THEOREM, "At φ_p = 90°, tan φ_F > 1/3, CARPA's best γ = ξ = (c√(c² + 4) − c²)/2.", origin=Origin.BEYOND
)
def carpa_best_large() -> Outcome:
    large = between(sp.Rational(1, 10), t, 1, "()")  # tan φ_F > 1/3
    closed_form = (sp.sqrt(1 - t) * sp.sqrt(5 - t) - (1 - t)) / 2
    is_root = sp.Eq(r**2, (1 - t) * (1 - r)) & (r > 0) & (r < 1)
    given = large.where(is_root, called="r is that root")
    reached = sp.And(*(radius_at_most(*carpa_block(end, r), r) for end in (t, sp.S.One)))
    beaten = sp.And(*(radius_below(*carpa_block(end, gamma), r) for end in (t, sp.S.One)))
    return by_steps(
        prove(is_root.subs(r, closed_form), large).step("That number is a root r ∈ (0, 1) of r² = c²(1 − r)"),
        triangle_is_right(),
        prove(reached, given).step("γ = r gives ρ ≤ r at φ_F and at 90°, and so between"),
        end_angles_always.as_step(),
        prove(~beaten, given & between(0, gamma, 1)).step("No γ gives less at both"),
        given=f"{_PLANES_ONLY}, θ = η = μ = 1, γ ∈ [0, 1], tan φ_F > 1/3, φ_F < 90°",
    )


@claim(THEOREM, "At critical damping M is defective: Mᵏ = λᵏI + kλᵏ⁻¹N with N ≠ 0.", origin=Origin.BEYOND)
def defective() -> Outcome:
    given = CLOSED_PARAMETERS & ACUTE_ANGLE
    rest = formula("block") - formula("trace") / 2 * sp.eye(2)
    squared = prove_equal(
        rest * rest, mu**2 * formula("discriminant") / 4 * sp.eye(2), given, ("N²", "μ²Δ/4·I")
    )
    return (
        by_steps(
            squared.step("With N = M − λI and λ = tr/2, N² = 0 where Δ = 0"),
            prove(rest[1, 0] > 0, given).step("N is not zero"),
            given=f"{given}, Δ = 0",
        )
        .using("The binomial theorem holds for the commuting matrices λI and N.")
        .noting("So unless λ = 0, the error goes like k·|λ|ᵏ, and |λ| is not itself a rate.")
    )
