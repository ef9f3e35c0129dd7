from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp

import carpa_theory as ct
from carpa_theory.algebra.blocks import Corner
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.precision import (
    Pair,
    digits_of_agreement,
    measured_eigenvalues,
    mp,
    predicted_eigenvalues,
    rotated_projectors,
)
from carpa_theory.algebra.symbols import eta, gamma, mu, theta

R = sp.Rational


def test_formulas_use_five_plain_symbols():
    allowed = set(sp.symbols("gamma theta eta mu t"))
    assert all(ct.formula(name).free_symbols <= allowed for name in ct.formula_names())


def test_the_reference_point_of_the_minus_branch():
    point = {"theta": R(5, 9), "eta": 1, "t": R(576, 625)}
    assert ct.formula("gamma_minus").subs(point) == R(44, 125)
    assert ct.formula("lambda_star_minus").subs(point) == R(21, 125)


def test_a_dash_serves_for_an_underscore():
    assert ct.formula("delta-min") == ct.formula("delta_min")
    with pytest.raises(ValueError, match="holds only for mu = 1"):
        ct.evaluate("det-affine", gamma=0.5, theta=1, eta=1, t=0.5, mu=0.5)


def test_an_unknown_name_lists_the_near_ones():
    with pytest.raises(ValueError, match="did you mean gamma_plus"):
        ct.formula("gama_plus")
    with pytest.raises(ValueError, match="did you mean det,"):
        ct.formula("determinant")
    with pytest.raises(ValueError, match="no formula is named"):
        ct.latex(ct.formula("det"))


def test_eigenvalues_of_a_spiral_are_complex():
    value = ct.evaluate("eigenvalue_plus", gamma=0, theta=1, eta=1, mu=1, t=0.5)
    assert value == pytest.approx(0.5 + 0.5j)


def test_constant_entries_broadcast():
    blocks = ct.evaluate("map_block", t=[0, 0.5, 1])
    assert blocks == pytest.approx(np.array([[[1, 0], [0, 0]], [[0.5, 0], [0.5, 0]], [[0, 0], [0, 0]]]))
    assert ct.evaluate("scalar_x_y", t=np.zeros((2, 3))).tolist() == [[1] * 3] * 2


@pytest.mark.parametrize("third", ["1/3", Fraction(1, 3), R(1, 3)])
def test_a_third_keeps_sixty_digits(third):
    value = ct.evaluate("kappa", gamma=third, eta=0.7, digits=60)
    block = ct.evaluate("carpa_block", gamma=third, t=0.5, digits=60)
    assert mpmath.mp.dps == 15
    assert isinstance(value, mpmath.mpf)
    with mp.workdps(80):
        assert abs(value - mp.mpf(4) / 5) < 1e-60
        assert abs(block[1, 1] - mp.mpf(1) / 6) < 1e-60


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"gamma": 0.5}, "needs a value for theta, eta"),
        ({"gamma": 0.5, "theta": 1, "eta": 1, "zeta": 1}, "zeta is not one of"),
        ({"gamma": np.nan, "theta": 1, "eta": 1}, "gamma must be finite"),
        ({"gamma": 1j, "theta": 1, "eta": 1}, "gamma must be finite"),
        ({"gamma": "x", "theta": 1, "eta": 1, "digits": 30}, "gamma must be a number"),
        ({"gamma": "1e999999999", "theta": 1, "eta": 1, "digits": 30}, "gamma has more than"),
        ({"gamma": 0, "theta": 0, "eta": 1, "digits": 30}, "divides by zero"),
        ({"gamma": 0, "theta": 1, "eta": 1, "digits": 3}, "digits must lie"),
    ],
)
def test_bad_values_are_named(values, message):
    with pytest.raises(ValueError, match=message):
        ct.evaluate("tau", **values)


@pytest.mark.parametrize("digits", [None, 30])
def test_a_formula_is_evaluated_only_where_it_holds(digits):
    values = {"gamma": 0.5, "theta": 1, "eta": 1, "t": 0.5, "digits": digits}
    assert ct.evaluate("det_affine", mu=1, **values) == 0.25
    with pytest.raises(ValueError, match="holds only for mu = 1"):
        ct.evaluate("det_affine", mu=0.5, **values)


PAIR = Pair((R(1, 3),), {Corner.X_YPERP: 1, Corner.X_Y: 1})
VALUES = {gamma: R(1, 3), theta: R(7, 10), eta: R(3, 5), mu: R(6, 5)}


def test_rotated_projectors_hide_the_blocks():
    with mp.workdps(30):
        projectors = rotated_projectors(PAIR)
        assert PAIR.dims == (4, 3, 2)
        for projector, rank in zip(projectors.values(), (3, 2), strict=True):
            assert mp.norm(projector * projector - projector.T) < 1e-28
            assert abs(sum(projector[i, i] for i in range(4)) - rank) < 1e-28
            assert min(abs(entry) for entry in projector) > 1e-6


def test_the_cross_check_sees_an_error_in_the_fortieth_digit():
    with mp.workdps(60):
        measured = measured_eigenvalues(GCARPA, VALUES, PAIR)
        assert digits_of_agreement(predicted_eigenvalues(GCARPA, VALUES, PAIR), measured) >= 58
        nearby = {**VALUES, gamma: R(1, 3) + R(1, 10**40)}
        assert digits_of_agreement(predicted_eigenvalues(GCARPA, nearby, PAIR), measured) == 40


def test_agreement_respects_multiplicity():
    assert digits_of_agreement([1, 1, 2], [2, 1, 1]) >= 14
    assert digits_of_agreement([1, 1, 2], [2, 2, 1]) == 0
    assert digits_of_agreement([1], [1, 1]) == digits_of_agreement([mp.nan], [1]) == 0
