"""The minimax theorem, part (iii): the recipe for γ."""

from contextlib import suppress

import sympy as sp

from carpa_theory.algebra.domains import GAMMA, REALS, STRONG_RELAXATIONS, between
from carpa_theory.algebra.formulas import CARPA, formula
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import eta, gamma, mu, t, theta
from carpa_theory.paper.claim import Effect, Erratum, claim
from carpa_theory.paper.claims.end_angles import THEOREM
from carpa_theory.paper.comparison import BRANCHES
from carpa_theory.paper.printed import printed
from carpa_theory.proof.exact import Point, Undefined, admissible, sign, value_at
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.radius import largest, radius, radius_at_most, radius_below, triangle_is_right
from carpa_theory.proof.samples import refute_by_example
from carpa_theory.proof.verdicts import Outcome, all_of, by_steps

TITLE = "Section 3.3: the recipe for γ"

t_first, t_last = sp.symbols("t_F t_p")
_ENDS = STRONG_RELAXATIONS & between(0, t_first, t_last, "(]") & between(0, t_last, 1, "()")


def _candidates(point: Point) -> list[sp.Expr]:
    """The printed γ± at both ends, as far as they are admissible."""
    values = []
    for end, branch in ((end, branch) for end in (t_first, t_last) for branch in BRANCHES):
        with suppress(Undefined):
            values.append(value_at(printed("gamma_star", branch), {**point, t: point[end]}))
    return [value for value in values if admissible({gamma: value}, GAMMA)]


def _worst(point: Point, mixing: sp.Expr) -> sp.Expr:
    ends = ({**point, gamma: mixing, mu: 1, t: point[end]} for end in (t_first, t_last))
    return largest(radius(value_at(formula("trace"), end), value_at(formula("det"), end)) for end in ends)


def carpa_block(sine_squared: sp.Expr, mixing: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """CARPA's trace and determinant."""
    values = {**CARPA, t: sine_squared, gamma: mixing}
    return formula("trace").xreplace(values), formula("det").xreplace(values)


def carpa_small_angle_optimum(given: str) -> Outcome:
    """For u = tan φ_F ≤ 1/3, γ = 2cs has ρ ≤ c² − cs at every larger angle, and no γ does better at φ_F."""
    u = sp.Symbol("u")
    sine_squared, best, rate = u**2 / (1 + u**2), 2 * u / (1 + u**2), (1 - u) / (1 + u**2)
    small = between(0, u, sp.Rational(1, 3), "(]")
    reached = radius_at_most(*carpa_block(t, best), rate)
    beaten = radius_below(*carpa_block(sine_squared, gamma), rate)
    return by_steps(
        triangle_is_right(),
        all_of(*(prove(side, small & between(sine_squared, t, 1)) for side in reached.args)).step(
            "With u = tan φ_F, γ = 2cs gives ρ ≤ c² − cs from t_F to 1"
        ),
        prove(~beaten, small & between(0, gamma, 1)).step("No γ gives less at t_F"),
        given=given,
    )


@claim(
    THEOREM,
    "The recipe of (iii) gives the minimax-optimal γ, as section 4 takes it to.",
    erratum=Erratum(
        Effect.RESULT,
        "The theorem itself says only 'a practical minimax choice'; section 4 calls the result "
        "minimax-optimal. The optimum often lies elsewhere: where the two end rates cross, or at an end of "
        "[0, 1). There may also be no candidate at all (claim recipe-may-be-empty). The command carpa tune "
        "finds the optimum.",
    ),
)
def recipe_optimal() -> Outcome:
    def failure(point: Point) -> str | None:
        if not (candidates := _candidates(point)):
            return None
        recipe, other = -largest(-_worst(point, value) for value in candidates), _worst(point, point[gamma])
        text = (
            f"the candidates are {', '.join(map(plain, candidates))}, and the best has rate {plain(recipe)} "
            f"≈ {float(recipe):.4f}; this γ has rate {plain(other)} ≈ {float(other):.4f}."
        )
        return text if sign(recipe - other) > 0 else None

    ends = {theta: sp.S.One, eta: sp.S.One, t_first: sp.Rational(9, 25), t_last: sp.Rational(576, 625)}
    return refute_by_example(({gamma: sp.Rational(k, 10), **ends} for k in range(10)), failure, GAMMA & _ENDS)


@claim(THEOREM, "(iii) The recipe keeps the candidates in [0, 1); for some angles there is none.")
def recipe_may_be_empty() -> Outcome:
    relaxations = {theta: sp.S.One, eta: sp.Rational(3, 5)}
    ends = (sp.Rational(1, 50), sp.Rational(49, 50))
    values = (
        printed("gamma_star", branch).subs({**relaxations, t: end}) for end in ends for branch in BRANCHES
    )
    outside = prove(sp.And(*((value < 0) | (value >= 1) for value in values)), REALS)
    return outside.step("At θ = 1, η = 3/5, t_F = 1/50, t_p = 49/50, all four candidates lie outside [0, 1)")


@claim(
    THEOREM,
    "For CARPA with tan φ_F ≤ 1/3, γ₊(t_F) is admissible and is the minimax γ.",
    corrects=recipe_optimal,
)
def recipe_corrected() -> Outcome:
    small = between(0, t, sp.Rational(1, 10), "(]")
    given = "p = q, p + q = n, X∩Y = {0}, θ = η = μ = 1, tan φ_F ≤ 1/3"
    exists = prove((formula("carpa_gamma_star") >= 0) & (formula("carpa_gamma_star") < 1), small)
    return by_steps(exists.step("γ₊ = 2cs lies in [0, 1)"), carpa_small_angle_optimum(given), given=given)
