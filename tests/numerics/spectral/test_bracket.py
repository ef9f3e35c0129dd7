from fractions import Fraction as F

import mpmath
import numpy as np
import pytest

from carpa_theory.algebra.blocks import Corner
from carpa_theory.proof.bracket import WIDTH, Setting, certify, proves_lower, proves_upper
from carpa_theory.proof.sines import Interval, sine_squared
from numerics.spectral import tune


def setting(degrees, corners=(), theta=1, eta=1, mu=1):
    sines = tuple(sine_squared(F(angle, 180), times_pi=True) for angle in degrees)
    return Setting(sines, corners, F(theta), F(eta), F(mu))


@pytest.mark.parametrize("times_pi", [False, True])
@pytest.mark.parametrize("angle", [F(1, 10**40), F(1, 18), F(17, 100), F(1, 3), F(1, 2) - F(1, 10**70)])
@mpmath.workdps(200)
def test_enclosures_hold_the_sine_tightly(angle, times_pi):
    low, high = sine_squared(angle, times_pi=times_pi)
    true = mpmath.sin(mpmath.mpmathify(angle) * (mpmath.pi if times_pi else 1)) ** 2
    slack = mpmath.mpf(10) ** -195
    assert mpmath.mpmathify(low) - slack <= true <= mpmath.mpmathify(high) + slack
    assert high - low < low / 10**50


def test_an_angle_beyond_a_right_one_is_refused():
    with pytest.raises(ValueError, match="angle must be"):
        sine_squared(F(158, 100), times_pi=False)


def test_the_bracket_holds_the_closed_form():
    c = np.cos(np.radians(20))
    optimum = (c * (c * c + 4) ** 0.5 - c * c) / 2
    bracket = certify(setting([20, 90]), optimum, optimum)
    assert bracket.lower < optimum < bracket.upper == bracket.lower + WIDTH


@pytest.mark.parametrize("seed", range(10))
def test_the_tuners_optimum_is_certified(seed, precise_gap):
    rng = np.random.default_rng(seed)
    degrees = rng.integers(1, 91, 2).tolist()
    fixed = {
        name: F(int(rng.integers(1, top + 1)), 10) for name, top in (("theta", 10), ("eta", 10), ("mu", 20))
    }
    dims, corners = [
        (None, ()),
        ((5, 3, 2), (Corner.X_YPERP,)),
        ((6, 2, 3), (Corner.XPERP_Y, Corner.XPERP_YPERP)),
    ][seed % 3]
    best = tune(np.radians(degrees), dims=dims, **fixed)
    bracket = certify(setting(degrees, corners, **fixed), best.gamma, best.rate)
    assert bracket.upper - bracket.lower <= WIDTH
    assert 1 - precise_gap(np.radians(degrees), gamma=bracket.gamma, **fixed) <= bracket.upper


def test_false_brackets_are_rejected():
    carpa = setting([15, 90])  # the optimum is (1 + √3)/4 = 0.68301270189221932…, at γ = 1/2
    below, above = F("0.68301270189221"), F("0.68301270189222")
    assert proves_lower(carpa, below) and proves_upper(carpa, F(1, 2), above)
    assert not proves_lower(carpa, above)
    assert not proves_upper(carpa, F(1, 2), below)
    assert not proves_upper(carpa, F(1, 2) + F(1, 10**20), above)


@pytest.mark.parametrize("hint", [(0.642788, 0.642788), (0.5967, 0.5967346609), (0.5967346609, 0.59)])
def test_a_wrong_hint_gives_no_bracket(hint):
    assert certify(setting([20, 90]), *hint) is None


def test_an_inadmissible_gamma_proves_nothing():
    slow = setting([10], theta=F(2, 5), mu=F(3, 2))
    assert proves_upper(slow, F(1, 3), F(99, 100))
    assert not proves_upper(slow, F(1, 2), F(99, 100))


def test_the_whole_enclosure_counts():
    vague = Setting((Interval(F(1, 5), F(1, 2)),), (), F(1), F(1), F(1))
    assert proves_upper(vague, F(0), F(9, 10))
    assert not proves_upper(vague, F(0), F(8, 10))  # true at t = 1/2 only
    assert not proves_lower(vague, F(1, 10))  # true at t = 1/5 only


def test_the_fixed_block_of_douglas_rachford_is_left_out():
    lines = setting([80], (Corner.XPERP_YPERP,))  # γ = 0 gives cos 80° = 0.1736, any other γ over 0.4
    assert proves_upper(lines, F(0), F(18, 100))
    assert not proves_upper(lines, F(1, 1000), F(9, 10))
    assert proves_lower(lines, F(17, 100))
    assert not proves_lower(lines, F(18, 100))
