"""The checker, checked: spoil what it is given, and its verdicts must change."""

from functools import cache

import numpy as np
import pytest
import sympy as sp

import carpa_theory as ct
import numerics as nm
from carpa_theory.algebra.domains import PARAMETERS
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.operators import PX
from carpa_theory.algebra.symbols import ANGLE_IN_T, c, eta, gamma, mu, s, t, theta
from carpa_theory.paper import ledger
from carpa_theory.paper.claims import (
    blocks,
    convergence,
    cross_checks,
    fixed_points,
    lifting,
    matrices,
    perturbation,
)
from carpa_theory.paper.operators import BETA, T
from carpa_theory.paper.printed import PRINTED, a, b, kappa, printed

R = sp.Rational

# The claim that answers for each printed formula.
CLAIM_OF = {
    "a": "block",
    "kappa": "kappa",
    "kappa_again": "kappa",
    "projector_x": "projectors",
    "projector_y": "projectors",
    "block": "block",
    "lambda_q_p": "scalar-xperp-y",
    "lambda_n_p_q": "scalar-xperp-yperp",
    "eigenvalue": "eigenvalues",
    "Delta": "discriminant",
    "vertex_form": "vertex-form",
    "tau": "tau",
    "Delta_min": "delta-min",
    "psi": "lambda-star-plus",
    "w": "w-branches",
    "gamma_star": "gamma-branches",
    "lambda_star": "lambda-star-plus",
    "kappa_star": "kappa-star",
    "kappa_star_again": "kappa-star",
    "det": "det",
    "b": "det",
    "damping_left": "damping-equation",
    "damping_right": "damping-equation",
    "carpa_w": "carpa-gamma",
    "carpa_gamma": "carpa-gamma",
    "carpa_gamma_again": "carpa-gamma",
    "carpa_lambda": "carpa-rho",
    "carpa_rho": "carpa-rho",
}
SWAPS = {gamma: theta, theta: eta, eta: theta, mu: gamma, c: s, s: c, t: c**2, a: b, b: a, kappa: eta}
POINT = {gamma: R(2, 7), theta: R(8, 11), eta: R(12, 13), mu: R(16, 17), t: R(7, 19)}


def changes(expr):
    """Each way to flip the sign of one term, double it, drop a power, or swap one symbol."""
    if expr in SWAPS:
        yield SWAPS[expr]
    if expr.is_Pow:
        yield expr.base
    for i, part in enumerate(expr.args[:1] if expr.is_Pow else expr.args):
        for changed in [*([-part, 2 * part] if expr.is_Add else []), *changes(part)]:
            yield expr.func(*expr.args[:i], changed, *expr.args[i + 1 :])


def mutants(expr):
    if not expr.is_Matrix:
        return [-expr, 2 * expr, *changes(expr)]
    entries = list(expr)
    return [
        sp.ImmutableMatrix(2, 2, [*entries[:i], changed, *entries[i + 1 :]])
        for i, entry in enumerate(entries)
        for changed in mutants(entry)
    ]


def values(name):
    """The printed formula in floating point at one general point: a judge independent of the prover."""
    sides = sp.Matrix([printed(name, 1), printed(name, -1)]).xreplace(ANGLE_IN_T).xreplace(POINT)
    return np.array([complex(entry) for entry in sides])


@cache
def decide(claim_id):
    return next(claim.decide for claim in ledger.sections() if claim.id == claim_id)


@pytest.mark.parametrize("name", PRINTED)
def test_every_small_change_of_value_is_refuted(name, monkeypatch):
    original, altered = values(name), 0
    assert decide(CLAIM_OF[name])().verdict == "proved"
    for mutant in mutants(PRINTED[name]):
        monkeypatch.setitem(PRINTED, name, mutant)
        same = np.allclose(values(name), original, rtol=0, atol=1e-12)
        assert decide(CLAIM_OF[name])().verdict == ("proved" if same else "refuted"), mutant
        altered += not same
    assert altered >= 2


def test_a_smaller_averagedness_constant_is_not_proved(monkeypatch):
    monkeypatch.setattr(convergence, "BETA", BETA / 2)
    assert {finding.verdict for finding in ct.verify(["t-averaged", "descent"])} == {"refuted"}
    assert {finding.verdict for finding in ct.verify(["converges", "steps-summable"])} == {"undecided"}


def test_a_perturbation_bound_with_too_small_a_constant_is_not_proved(monkeypatch):
    monkeypatch.setattr(perturbation, "abs", lambda difference: sp.Abs(difference) / 10, raising=False)
    assert {f.verdict for f in ct.verify(["reflection-bound", "b-bound", "a-bound"])} == {"refuted"}


def test_the_mpmath_check_sees_a_wrong_operator(monkeypatch):
    measured = cross_checks.measured_eigenvalues
    wrong = cross_checks.GCARPA.subs({eta: eta + R(1, 10**20)})
    monkeypatch.setattr(cross_checks, "measured_eigenvalues", lambda _, *rest: measured(wrong, *rest))
    assert {f.verdict for f in ct.verify(["full-spectrum", "full-spectrum-critical"])} == {"undecided"}


def test_the_fixed_point_proof_tells_douglas_rachford_from_gcarpa():
    assert fixed_points.fixes_just_the_intersection(T, {}, PARAMETERS).verdict == "undecided"


@pytest.mark.parametrize(
    ("module", "name", "fault"),
    [
        (blocks, "block-order-corrected", GCARPA.subs({eta: theta})),
        (lifting, "lifting-corrected", GCARPA.subs({eta: theta})),
        (lifting, "lifting-corrected", PX * GCARPA),
    ],
)
def test_corrections_check_what_they_state(module, name, fault, monkeypatch):
    monkeypatch.setattr(module, "GCARPA", fault)
    assert [finding.verdict for finding in ct.verify(name)] == ["undecided"]


def test_the_check_on_the_solver_sees_a_step_that_forgets_a_set(monkeypatch):
    advance = nm.GCarpa.advance
    monkeypatch.setattr(nm.GCarpa, "advance", lambda self, z, X, Y, *rest: advance(self, z, X, X, *rest))
    assert [finding.verdict for finding in ct.verify("solver-step")] == ["undecided"]


def test_the_checks_on_matrix_powers_see_wrong_powers(monkeypatch):
    monkeypatch.setattr(matrices, "matrix_power", lambda matrix, k: np.linalg.matrix_power(matrix / 2, k))
    names = ["powers-converge", "powers-rate", "optimal-rate-corrected"]
    assert {finding.verdict for finding in ct.verify(names)} == {"undecided"}
