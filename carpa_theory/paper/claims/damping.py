"""The minimax theorem, parts (ii) and (iv): critical damping."""

from dataclasses import replace

import sympy as sp

from carpa_theory.algebra.damping import damping_ratio
from carpa_theory.algebra.domains import ACUTE_ANGLE, GAMMA, STRONG_RELAXATIONS, Domain, between
from carpa_theory.algebra.formulas import CARPA, formula
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import HALF, eta, gamma, mu, t, theta
from carpa_theory.paper.claim import Effect, Erratum, claim
from carpa_theory.paper.claims.end_angles import THEOREM
from carpa_theory.paper.comparison import BRANCHES, matches, matches_both
from carpa_theory.paper.printed import PRINTED, printed, w
from carpa_theory.proof.exact import value_at
from carpa_theory.proof.identity import prove_equal
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.verdicts import Outcome, all_of, by_steps

TITLE = "Section 3.3: critical damping"

_RANGE = STRONG_RELAXATIONS & ACUTE_ANGLE
_SIGNS = {1: "₊", -1: "₋"}


def _derived(name: str, sign: int) -> sp.Expr:
    return formula(f"{name}_{BRANCHES[sign]}")


def _admissible(sign: int) -> Domain:
    return _RANGE & between(0, _derived("gamma", sign), 1, "[)", called=f"γ{_SIGNS[sign]}")


def _on_each_branch(*outcomes: Outcome) -> Outcome:
    return replace(all_of(*outcomes), hypotheses=f"{_RANGE}, and that branch's γ± ∈ [0, 1)")


@claim(THEOREM, "(ii) Proof step: Δ = 0 says ((1 + γ)θ + aκ − 2(1 − θ)κt)² = 4(2θ − 1)κ²t(1 − t).")
def damping_equation() -> Outcome:
    difference = printed("damping_left") - printed("damping_right")
    return prove_equal(
        difference, formula("discriminant"), GAMMA & _RANGE, ("left minus right", "the derived Δ")
    )


@claim("eq:wpsi2-minimax", "Δ = 0 at (1 + γ)θ/κ = w± = 2θ − 1 + 2(1 − θ)t ± 2√(2θ − 1)√(t(1 − t)).")
def w_branches() -> Outcome:
    return matches_both("w", formula("w_plus"), formula("w_minus"), _RANGE)


@claim("eq:gamma-star2-minimax", "γ± = (ηw± − θ)/(θ − (1 − η)w±).")
def gamma_branches() -> Outcome:
    return matches_both("gamma_star", formula("gamma_plus"), formula("gamma_minus"), _RANGE)


@claim("eq:gamma-star2-minimax", "Δ vanishes at γ₊ and at γ₋.")
def gamma_damps() -> Outcome:
    # γ± is the printed function of w at w = w±, so put in w last: the polynomials stay small.
    in_w = sp.factor(formula("discriminant").subs(gamma, PRINTED["gamma_star"]))
    names = ("the derived Δ at the printed γ±", "0")
    return all_of(*(prove_equal(in_w.subs(w, printed("w", sign)), 0, _RANGE, names) for sign in BRANCHES))


@claim("eq:gamma-star2-minimax", "γ± lies in [0, 1) exactly when θ/η ≤ w± < 2θ.")
def gamma_admissible() -> Outcome:
    value = PRINTED["gamma_star"]
    in_window = (w >= formula("w_min")) & (w < formula("w_max"))
    defined = sp.Ne(sp.denom(value), 0)
    return by_steps(
        prove(defined, STRONG_RELAXATIONS.where(in_window)).step("In that window γ(w) is defined"),
        prove(sp.Equivalent((value >= 0) & (value < 1), in_window), STRONG_RELAXATIONS.where(defined)),
        given=_RANGE,
    ).noting("At η = 1/2 the window is empty.")


@claim(THEOREM, "(ii) For η > 1/2, Δ = 0 only at γ₊(t) and γ₋(t).")
def gamma_necessary() -> Outcome:
    ratio, strict = damping_ratio(), (GAMMA & _RANGE).where(eta > HALF)
    product = formula("kappa") ** 2 * (ratio - formula("w_plus")) * (ratio - formula("w_minus"))
    solved = prove(
        sp.Eq(gamma, PRINTED["gamma_star"]), strict.where(sp.Eq(w, ratio), called="w = (1 + γ)θ/κ")
    )
    return by_steps(
        prove_equal(formula("discriminant"), product, strict, ("Δ", "κ²(w − w₊)(w − w₋)")),
        prove(formula("kappa") > 0, strict).step("κ > 0"),
        solved.step("w determines γ by the printed formula"),
        given=strict,
    ).noting("At η = 1/2 neither γ± is admissible, so the theorem says nothing there.")


@claim("eq:rho-star2-minimax", "κ* = η + (1 − η)γ± = (1 + γ±)θ/w±.")
def kappa_star() -> Outcome:
    names = "kappa_star", "kappa_star_again"
    return _on_each_branch(
        *(
            matches(n, _derived("kappa_star", sign), _admissible(sign), sign)
            for n in names
            for sign in BRANCHES
        )
    )


@claim("eq:rho-star2-minimax", "At γ₊ the double eigenvalue is 1 − κ*ψ, ψ = t + √(2θ − 1)√(t(1 − t)).")
def lambda_star_plus() -> Outcome:
    return matches("lambda_star", formula("lambda_star_plus"), _admissible(1))


@claim(
    "eq:rho-star2-minimax",
    "At γ₋ too the double eigenvalue is 1 − κ*ψ.",
    erratum=Erratum(
        Effect.RESULT,
        "ψ needs the same ± as w. The printed ψ is ψ₊, so the printed λ* is wrong at an admissible γ₋ "
        "whenever θ > 1/2. The reduction to CARPA uses γ₊ alone, and stands.",
    ),
)
def lambda_star_minus() -> Outcome:
    outcome = matches("lambda_star", formula("lambda_star_minus"), _admissible(-1), branch=-1)
    if not outcome.witness:
        return outcome
    mixing = value_at(formula("gamma_minus"), outcome.witness)
    return replace(outcome, witness={gamma: mixing, **outcome.witness}).noting(f"There γ₋ = {plain(mixing)}.")


@claim(
    "eq:rho-star2-minimax",
    "At γ± the double eigenvalue is 1 − κ*ψ±, ψ± = t ± √(2θ − 1)√(t(1 − t)).",
    corrects=lambda_star_minus,
)
def lambda_star_corrected() -> Outcome:
    proofs = []
    for sign in BRANCHES:
        psi = t + sign * sp.sqrt(2 * theta - 1) * sp.sqrt(t * (1 - t))
        half_trace = formula("trace").subs({mu: 1, gamma: _derived("gamma", sign)}) / 2
        names = (f"1 − κ*ψ{_SIGNS[sign]}", f"half the derived trace at γ{_SIGNS[sign]}")
        proofs.append(
            prove_equal(1 - printed("kappa_star", sign) * psi, half_trace, _admissible(sign), names)
        )
    return _on_each_branch(*proofs)


@claim(THEOREM, "(iv) For CARPA, w± = 1 ± 2cs and γ* = 2√(t(1 − t)) = 2cs.")
def carpa_gamma() -> Outcome:
    return all_of(
        matches_both("carpa_w", formula("w_plus").subs(CARPA), formula("w_minus").subs(CARPA), ACUTE_ANGLE),
        *(
            matches(name, formula("carpa_gamma_star"), ACUTE_ANGLE)
            for name in ("carpa_gamma", "carpa_gamma_again")
        ),
        prove(formula("gamma_minus").subs(CARPA) < 0, ACUTE_ANGLE).step("γ₋ is never admissible"),
    )


@claim(THEOREM, "(iv) For CARPA, λ* = 1 − t − √(t(1 − t)) and ρ* = |c² − cs|.")
def carpa_rho() -> Outcome:
    double = formula("carpa_lambda_star")
    return all_of(
        matches("carpa_lambda", double, ACUTE_ANGLE), matches("carpa_rho", sp.Abs(double), ACUTE_ANGLE)
    )
