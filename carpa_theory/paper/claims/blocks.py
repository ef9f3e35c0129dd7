"""Section 3.3: the blocks, their eigenvalues and their discriminant."""

import sympy as sp

from carpa_theory.algebra.blocks import PLANE, matrix_of
from carpa_theory.algebra.domains import ANGLE, GAMMA, PARAMETERS, RELAXATIONS
from carpa_theory.algebra.formulas import formula
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.symbols import ANGLE_IN_T, c, eta, mu, s, t
from carpa_theory.paper.claim import Effect, Erratum, claim
from carpa_theory.paper.comparison import matches, matches_both
from carpa_theory.paper.printed import printed
from carpa_theory.proof.identity import prove_equal
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.verdicts import Outcome, all_of, by_steps

TITLE = "Section 3.3: blocks and eigenvalues"

SECTION = "sec:gcarp-opt"
THEOREM = "th:FGCARPgammamu-rewrite"
JORDAN = (
    "Two subspaces split ℝⁿ orthogonally into the planes of their principal angles and the four "
    "intersections of X or X⊥ with Y or Y⊥ (Jordan, 1875)."
)

_MIXING = GAMMA & RELAXATIONS
_EVERYWHERE = PARAMETERS & ANGLE


@claim("eq:PX-PY-principal-gcarp2", "On a plane, P_X and P_Y project onto (1, 0) and (c, s).")
def projectors() -> Outcome:
    onto_y = PLANE["Y"]
    return all_of(
        matches("projector_x", PLANE["X"], ANGLE),
        matches("projector_y", onto_y, ANGLE),
        prove_equal(onto_y * onto_y, onto_y.T, ANGLE, ("P_Y²", "the transpose of P_Y")),
    ).using(JORDAN)


@claim(SECTION, "a = 1 − 2θ lies in [−1, 1).")
def a_range() -> Outcome:
    return prove((printed("a") >= -1) & (printed("a") < 1), _MIXING)


@claim(SECTION, "κ = γ + (1 − γ)η = η + γ(1 − η).")
def kappa() -> Outcome:
    outcome = all_of(*(matches(name, formula("kappa"), _MIXING) for name in ("kappa", "kappa_again")))
    return outcome.noting("The derived κ is the lower left entry of the derived block, divided by μcs.")


@claim(
    SECTION,
    "κ lies in [η, 1).",
    erratum=Erratum(Effect.EDGE, "η = 1 is allowed, and gives κ = 1. Nothing later needs κ < 1."),
)
def kappa_range() -> Outcome:
    return prove((printed("kappa") >= eta) & (printed("kappa") < 1), _MIXING)


@claim(SECTION, "κ lies in [η, 1], and is 1 only for η = 1.", corrects=kappa_range)
def kappa_range_corrected() -> Outcome:
    value = formula("kappa")
    return prove((value >= eta) & (value <= 1) & sp.Equivalent(sp.Eq(value, 1), sp.Eq(eta, 1)), _MIXING)


@claim("eq:Mi-gcarp2", "M = [[1 − μκt, μaκcs], [μκcs, 1 − μ((1 + γ)θ + aκc²)]].")
def block() -> Outcome:
    return matches("block", formula("block"), _EVERYWHERE)


@claim("eq:scalar-gcarp2", "On X⊥∩Y the step is λ_{q−p} = 1 − μ(1 + γ)θ.")
def scalar_xperp_y() -> Outcome:
    return matches("lambda_q_p", formula("scalar_xperp_y"), PARAMETERS)


@claim("eq:scalar-gcarp2", "On X⊥∩Y⊥ the step is λ_{n−p−q} = 1 − μ + μ(1 − γ)(1 − θ − η + 2θη).")
def scalar_xperp_yperp() -> Outcome:
    return matches("lambda_n_p_q", formula("scalar_xperp_yperp"), PARAMETERS)


@claim("eq:Mi-gcarp2", "At 0° and 90°, M holds the other scalars: 1 on X∩Y, 1 − μκ on X∩Y⊥.")
def block_at_the_ends() -> Outcome:
    zero = sp.diag(formula("scalar_x_y"), formula("scalar_xperp_yperp"))
    right = sp.diag(formula("scalar_x_yperp"), formula("scalar_xperp_y"))
    names = ("the printed block", "the diagonal matrix of derived scalars")
    return all_of(
        prove_equal(printed("block").subs({c: 1, s: 0, t: 0}), zero, PARAMETERS, names),
        prove_equal(printed("block").subs({c: 0, s: 1, t: 1}), right, PARAMETERS, names),
    )


@claim(
    THEOREM,
    "(ii) T = D·blkdiag(M₁, …, Mₚ, …)·Dᵀ, with the D of the two projectors.",
    erratum=Erratum(
        Effect.EDGE,
        "In eq:PX-PY-principal-gcarp2 the plane of the i-th angle has the coordinates i and p + i, which "
        "are not neighbours when p ≥ 2. The eigenvalues are not affected.",
    ),
)
def block_order() -> Outcome:
    planes = sp.Rational(9, 25), sp.Rational(16, 25)
    cosines, sines = (sp.diag(*(ANGLE_IN_T[letter].subs(t, x) for x in planes)) for letter in (c, s))
    span_y = sp.Matrix.vstack(cosines, sines, sp.zeros(1, 2))
    step = matrix_of(GCARPA, {"X": sp.diag(1, 1, 0, 0, 0), "Y": span_y * span_y.T})
    blocks = [printed("block").subs(ANGLE_IN_T).subs(t, x) for x in planes]
    outcome = prove_equal(sp.diag(*blocks, printed("lambda_n_p_q")), step, PARAMETERS, ("the formula", "T"))
    return outcome.noting("Here n = 5, p = q = 2, D = I, t₁ = 9/25 and t₂ = 16/25.")


@claim(
    THEOREM, "T has that form once D's columns come in the order 1, p + 1, 2, p + 2, ….", corrects=block_order
)
def block_order_corrected() -> Outcome:
    steps = (each.as_step() for each in (projectors, block, scalar_xperp_y, scalar_xperp_yperp))
    return by_steps(*steps, given=_EVERYWHERE).using(
        "C and S are diagonal, so both projectors keep the plane of columns i and p + i."
    )


@claim("eq:eigs-Mi-gcarp2", "λ± = 1 − μ((1 + γ)θ + κ(1 − 2θc²))/2 ± μ√Δ/2.")
def eigenvalues() -> Outcome:
    return matches_both("eigenvalue", formula("eigenvalue_plus"), formula("eigenvalue_minus"), _EVERYWHERE)


@claim("eq:eigs-Mi-gcarp2", "λ₊ + λ₋ and λ₊λ₋ are the trace and the determinant of M, for any μ.")
def trace_and_det() -> Outcome:
    plus, minus = printed("eigenvalue"), printed("eigenvalue", -1)
    return all_of(
        prove_equal(plus + minus, formula("trace"), _EVERYWHERE, ("the printed sum", "the derived trace")),
        prove_equal(
            plus * minus, formula("det"), _EVERYWHERE, ("the printed product", "the derived determinant")
        ),
    )


@claim("eq:Delta-i-vertex", "Δ = ((1 + γ)θ + aκ − 2(1 − θ)κt)² + 4aκ²t(1 − t).")
def discriminant() -> Outcome:
    return matches("Delta", formula("discriminant"), _MIXING & ANGLE)


@claim("eq:Delta-i-vertex", "Δ = 4κ²θ²(t − τ)² + Δ_min.")
def vertex_form() -> Outcome:
    return matches("vertex_form", formula("discriminant"), _MIXING & ANGLE)


@claim("eq:tau-deltamin", "τ = ((1 + γ)(1 − θ) − aκ)/(2κθ).")
def tau() -> Outcome:
    return matches("tau", formula("tau"), _MIXING)


@claim("eq:tau-deltamin", "Δ_min = (1 − γ²)(2θ − 1)(1 − 2η).")
def delta_min() -> Outcome:
    return matches("Delta_min", formula("delta_min"), _MIXING)


def _from_entries() -> sp.Expr:
    alpha, beta, delta, epsilon = formula("block")
    return (alpha - epsilon) ** 2 + 4 * beta * delta


@claim(
    THEOREM,
    "Proof step: Δ = (α − ε)² + 4βδ for the entries α, β, δ, ε of M.",
    erratum=Erratum(
        Effect.PROOF,
        "The entries of M carry a factor μ, so that expression is μ²Δ. The theorem's eigenvalues have the "
        "matching μ/2 before √Δ, and are right.",
    ),
)
def discriminant_step() -> Outcome:
    return prove_equal(printed("Delta"), _from_entries(), _EVERYWHERE)


@claim(THEOREM, "μ²Δ = (α − ε)² + 4βδ.", corrects=discriminant_step)
def discriminant_step_corrected() -> Outcome:
    return prove_equal(mu**2 * printed("Delta"), _from_entries(), _EVERYWHERE)
