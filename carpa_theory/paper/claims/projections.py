"""Section 2: projections and reflections."""

import sympy as sp

from carpa_theory.algebra.domains import REALS, between
from carpa_theory.algebra.operators import PX, RX, I
from carpa_theory.algebra.symbols import theta
from carpa_theory.paper.claim import claim
from carpa_theory.paper.operators import RX_THETA, z, z_other
from carpa_theory.proof.certificates import contraction, firmness
from carpa_theory.proof.hilbert import prove_at_most, prove_same
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.vectors import image, inner, norm2, point
from carpa_theory.proof.verdicts import Outcome, all_of

TITLE = "Section 2: projections and reflections"

_RELAXATION = between(0, theta, 1)


@claim("def:nonexpansive-operator", "F is firmly nonexpansive exactly when 2F − I is nonexpansive.")
def firm_iff_reflection() -> Outcome:
    d, f = z - z_other, point("Fz") - point("Fz′")
    identity = prove_same(norm2(d) - norm2(2 * f - d), 4 * (inner(f, d) - norm2(f)), REALS)
    return identity.step("With d = z − z′ and f = Fz − Fz′, ‖d‖² − ‖2f − d‖² = 4(⟨f, d⟩ − ‖f‖²)")


@claim("def:projection", "The nearest point of a convex set is unique.")
def projection_unique() -> Outcome:
    p, q = point("p"), point("q")
    sides = norm2(p - q), 2 * norm2(z - p) + 2 * norm2(z - q) - norm2(2 * z - p - q)
    identity = prove_same(*sides, REALS).step("‖p − q‖² = 2‖z − p‖² + 2‖z − q‖² − 4‖z − (p + q)/2‖²")
    return identity.using(
        "The midpoint of two nearest points lies in the set, so it is no nearer than they are."
    )


@claim("def:projection", "P_X is firmly nonexpansive.")
def projection_firm() -> Outcome:
    moved = image(PX, z) - image(PX, z_other)
    return prove_at_most(norm2(moved), inner(moved, z - z_other), firmness("X", z, z_other), REALS)


@claim("def:relaxed-reflection", "R_X^θ = (1 + r)P_X − rI, where r = 2θ − 1 lies in [−1, 1].")
def reflection_forms() -> Outcome:
    r = 2 * theta - 1
    same = prove_same(image(RX_THETA, z), image((1 + r) * PX - r * I, z), _RELAXATION)
    return all_of(same, prove(sp.Abs(r) <= 1, _RELAXATION))


@claim("def:relaxed-reflection", "R_X^θ is θ-averaged.")
def reflection_averaged() -> Outcome:
    core = I + (RX_THETA - I) / theta
    moved = image(core, z) - image(core, z_other)
    return prove_at_most(
        norm2(moved), norm2(z - z_other), contraction("X", 1, z, z_other), between(0, theta, 1, "()")
    )


@claim("rem:reflection-subspace-identity", "For a subspace, P_{X⊥} = I − P_X and R_X = P_X − P_{X⊥}.")
def complement_projection() -> Outcome:
    x, rest, w = image(PX, z), image(I - PX, z), point("w")
    pythagoras = prove_same(norm2(z - w), norm2(x) + norm2(rest - w) + 2 * inner(x, rest - w), REALS)
    return all_of(
        pythagoras.step("With x = P_X z, ‖z − w‖² = ‖x‖² + ‖z − x − w‖² + 2⟨x, z − x − w⟩"),
        prove_same(image(RX, z), x - rest, REALS).step("R_X z = x − (z − x)"),
    ).using("For a closed subspace X, z − P_X z lies in X⊥; so for w in X⊥ the last inner product is 0.")
