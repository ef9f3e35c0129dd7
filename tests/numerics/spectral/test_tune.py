import itertools

import numpy as np
import pytest
from scipy.optimize import differential_evolution

from numerics import GCarpa
from numerics.spectral import NoCandidateError, rate, rate_gap, rate_lower_bound, tune

NAMES = ("gamma", "theta", "eta", "mu")
SUBSETS = [free for size in range(5) for free in itertools.combinations(NAMES, size)]
CARPA = {"theta": 1, "eta": 1, "mu": 1}
RIGHT = np.pi / 2


def evolved_rate(angles, dims, fixed):
    free = [name for name in NAMES if name not in fixed]

    def objective(unit):
        values = dict(zip(free, np.clip(unit, 1e-12, 1), strict=True)) | fixed
        if "gamma" in free:
            values["gamma"] = values["gamma"] * min(1, 2 / fixed.get("mu", 1) - 1)
        if "mu" in free:
            values["mu"] = values["mu"] * 2 / (1 + values["gamma"])
        return rate(angles, dims=dims, **values)

    if not free:
        return objective([])
    options = {"vectorized": True, "updating": "deferred", "polish": False, "tol": 1e-9, "seed": 0}
    return differential_evolution(objective, [(-0.05, 1.05)] * len(free), maxiter=50, **options).fun


@pytest.mark.parametrize("free", SUBSETS, ids="-".join)
def test_differential_evolution_finds_nothing_better(free, random_parameters, precise_gap):
    rng = np.random.default_rng(SUBSETS.index(free))
    for dims in (None, (5, 2, 2), (5, 3, 2), (6, 2, 3)):
        angles = [rng.uniform(0.02, RIGHT), rng.choice([RIGHT, *rng.uniform(0.02, RIGHT, 2)])]
        fixed = {name: value for name, value in random_parameters(rng).items() if name not in free}
        best = tune(angles, dims=dims, **fixed)
        GCarpa(**best.parameters)
        assert fixed.items() <= best.parameters.items()
        assert best.rate == rate(angles, dims=dims, **best.parameters)
        assert rate_lower_bound(angles) - 1e-14 <= best.rate <= evolved_rate(angles, dims, fixed) + 1e-9
        if dims is None:
            assert best.gap == pytest.approx(precise_gap(angles, **best.parameters), abs=1e-8)


@pytest.mark.parametrize(
    ("degrees", "expected"),
    [
        ((5, 90), 0.839663),
        ((20, 90), 0.490291),
        ((10, 60), 0.700208),
        ((30, 40), 0.267949),
        ((45, 60), 0.101021),
    ],
)
def test_the_best_of_all_four(degrees, expected):
    best = tune(np.radians(degrees))
    assert best.rate == pytest.approx(expected, abs=1e-6)
    assert "mu = 2/(1+gamma)" in best.boundary


@pytest.mark.parametrize("angle", [1e-6, 1e-3, 0.1, 0.32, 0.33, 0.7, 1.3])
def test_closed_forms_at_a_right_angle(angle, precise_gap):
    s, c = np.sin(angle), np.cos(angle)
    best = tune([angle, RIGHT])
    assert best.gap == pytest.approx(2 * s / (1 + s), rel=1e-8, abs=0)
    assert best.gap == pytest.approx(precise_gap([angle, RIGHT], **best.parameters), rel=1e-8, abs=0)
    assert (best.theta, best.eta) == pytest.approx((1 / (1 + s),) * 2)

    carpa = tune([angle, RIGHT], **CARPA)
    critical = s / c <= 1 / 3
    gamma = 2 * c * s if critical else (c * (c * c + 4) ** 0.5 - c * c) / 2
    assert carpa.gamma == pytest.approx(gamma, rel=1e-9)
    assert carpa.gap == pytest.approx(s * s + c * s if critical else 1 - gamma, rel=1e-9, abs=0)
    assert carpa.boundary == ()


def test_a_cubic_term_that_is_only_rounding_does_not_hide_the_optimum():
    angles, fixed = [1.4668960661202803, RIGHT], {"gamma": 0.9575653926374255, "eta": 0.9998910427810261}
    assert tune(angles, **fixed).gap >= rate_gap(angles, theta=0.5023156053, mu=1.0084147056, **fixed)


@pytest.mark.parametrize(
    ("degrees", "fixed", "boundary"),
    [
        ((10, 90), {"theta": 0.7, "eta": 0.7, "mu": 1}, ("gamma = 1", "mu = 2/(1+gamma)")),
        ((10, 60), {"theta": 0.4, "eta": 1, "mu": 1.2}, ("mu = 2/(1+gamma)",)),
        ((90,), {"gamma": 0.5081573603037454, "theta": 1, "mu": 1}, ()),  # every eta is as good
        ((10, 90), {"mu": 1}, ("theta = 1", "eta = 1")),
    ],
)
def test_the_boundary_is_named(degrees, fixed, boundary):
    assert tune(np.radians(degrees), **fixed).boundary == boundary


def test_douglas_rachford_can_be_an_isolated_optimum():
    best = tune([1.4], dims=(3, 1, 1), **CARPA)
    assert (best.gamma, best.rate) == (0, pytest.approx(np.cos(1.4)))
    assert rate([1.4], dims=(3, 1, 1), gamma=1e-3) > 0.99


def test_hopeless_and_trivial_cases():
    assert tune([0.3, RIGHT], gamma=0, eta=1, mu=2).rate == 1
    assert tune(subspaces=([1, 0, 0], np.eye(3)[:, :2])).rate == pytest.approx(0, abs=1e-10)
    assert tune([1.0]).rate == pytest.approx(0, abs=1e-7)


def test_a_rate_of_zero_is_found_next_to_a_right_angle():
    assert tune([1.5707865653817579], theta=0.7250543339226119, eta=1).rate < 5e-8


def test_a_round_optimum_is_returned_round():
    assert tune(np.radians([15, 90]), **CARPA).gamma == 0.5


FINE_GRID = {
    "gamma": np.linspace(0, 0.999, 500),
    "theta": np.arange(10, 21) / 20,
    "eta": np.arange(10, 21) / 20,
}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"method": "recipe"}, [0.90558, 0.79884, 0.68301, 0.64279]),
        ({"method": "recipe", "theta": 0.7, "eta": 0.7}, [0.99111, 0.96430, 0.91885, 0.85159]),
        ({"method": "grid"}, [0.91845, 0.82395, 0.68301, 0.59559]),
        ({"method": "grid", "grid": FINE_GRID}, [0.90639, 0.79986, 0.68404, 0.57883]),
    ],
)
def test_the_papers_methods(options, expected):
    found = [tune(np.radians([degrees, 90]), **options).rate for degrees in (5, 10, 15, 20)]
    assert found == pytest.approx(expected, abs=5e-6)


def test_a_grid_skips_its_inadmissible_points():
    best = tune([0.1, 0.2], method="grid", theta=0.5, eta=1, grid={"gamma": [0, 1], "mu": [1.1, 2]})
    assert (best.gamma, best.mu) == (0, 2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "recipe"}, "no candidate"),  # its only one at 45° is γ = 1
        ({"method": "recipe", "theta": 0.4}, "needs mu = 1"),
        ({"method": "recipe", "mu": 1.1}, "needs mu = 1"),
        ({"method": "recipe", "gamma": 0.5}, "left free"),
        ({"method": "grid", "mu": 2, "grid": {"gamma": [0.5]}}, "no admissible point"),
        ({"method": "grid", "grid": {"eta": []}}, "no admissible point"),
    ],
)
def test_no_candidate_is_said(options, message):
    with pytest.raises(NoCandidateError, match=message):
        tune([np.pi / 4], **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "best"}, "method must be"),
        ({"mu": 2.5}, r"mu must be in \(0, 2\]"),
        ({"theta": [0.5, 1]}, "theta must be a number"),
        ({"grid": {"gamma": [0.5]}}, 'needs method="grid"'),
        ({"method": "grid", "grid": {"beta": [0.5]}}, "not a parameter"),
        ({"method": "grid", "grid": {"gamma": [2]}}, "gamma must be in"),
        ({"method": "grid", "eta": 1, "grid": {"eta": [0.5]}}, "both fixed and on the grid"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        tune([0.3], **options)


def test_a_zero_angle_counts_without_dims():
    best = tune([0, RIGHT], theta=0.8, eta=1, mu=1)
    assert (best.gamma, best.rate) == pytest.approx((5 / 8, 0.3))


def test_a_tuning_shows_itself_briefly():
    best = tune(np.radians([10, 90]))
    assert repr(best) == "<Tuning: rate 0.704088 at gamma 0, theta 0.852044, eta 0.852044, mu 2>"
    assert f">{best.theta}</td>" in best._repr_html_()
