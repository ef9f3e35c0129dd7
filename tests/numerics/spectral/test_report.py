from fractions import Fraction

import numpy as np
import pytest

from numerics.spectral import rate_gap, rate_report


@pytest.mark.parametrize(
    ("degrees", "dims", "gamma", "name", "angle", "spirals", "defective"),
    [
        ([10, 90], None, 0, "plane", 10, True, False),
        ([10, 90], None, 0.5, "plane", 10, False, False),
        ([10, 90], None, 0.99, "plane", 90, False, False),
        ([15, 90], None, 0.5, "plane", 15, False, True),
        ([75], None, 0.5, "plane", 75, False, True),
        ([45], None, 1, "plane", 45, False, True),
        ([15], None, 0.5 - 1e-12, "plane", 15, True, False),
        ([90], None, 0, "plane", 90, False, False),  # a double eigenvalue, but a diagonal block
        ([30], (3, 1, 2), 0.8, "X⊥∩Y", None, False, False),
        ([60], (3, 1, 1), 0.1, "X⊥∩Y⊥", None, False, False),
    ],
)
def test_the_worst_block_and_its_kind(degrees, dims, gamma, name, angle, spirals, defective):
    report = rate_report(np.radians(degrees), gamma=gamma, dims=dims)
    worst = report.worst
    assert (worst.name, worst.spirals, worst.defective) == (name, spirals, defective)
    assert worst.angle == (angle and np.radians(angle))
    assert abs(worst.eigenvalue) == pytest.approx(report.rate, abs=1e-15)


def test_the_larger_subspace_decides_which_scalar_block_there_is():
    assert rate_report([], gamma=0, eta=0.1, dims=(1, 1, 0)).worst.name == "X∩Y⊥"


def test_steps_are_those_that_the_full_operator_needs(operator, rotated_pair, random_parameters):
    rng, tol = np.random.default_rng(0), 1e-6
    cases = [(np.radians([15, 90]), (4, 2, 2), {"gamma": 0.5})]
    cases += [(rng.uniform(0.2, 1.5, 2), (6, 3, 2), random_parameters(rng)) for _ in range(30)]
    for angles, dims, parameters in cases:
        M = operator(*rotated_pair(angles, dims, rng), **parameters)
        report = rate_report(angles, dims=dims, tol=tol, **parameters)
        assert report.gap == pytest.approx(rate_gap(angles, dims=dims, **parameters), abs=1e-14)
        if report.steps is None:
            assert np.abs(np.linalg.eigvals(M)).max() == pytest.approx(1)
            continue
        error = np.eye(len(M)) - np.linalg.matrix_power(M, 2**22)
        before, after = (
            np.linalg.norm(np.linalg.matrix_power(M, report.steps - k) @ error, 2) for k in (1, 0)
        )
        assert after <= tol < before


def test_steps_at_the_extremes():
    assert rate_report([1e-6], gamma=0).steps == pytest.approx(np.log(1e12) / 5e-13)
    assert rate_report([np.pi / 2], gamma=0).steps == 1
    assert rate_report([np.pi / 4], gamma=1).steps == 2  # nilpotent
    assert rate_report([0], gamma=0.5, dims=(1, 1, 1)).steps == 0


def test_fractions_are_not_rounded_first():
    near_one = 1 - Fraction(1, 10**12)
    report = rate_report([np.pi / 2], gamma=0, theta=near_one, eta=near_one, mu=2)
    assert report.gap == pytest.approx(2e-12, rel=1e-15, abs=0)


@pytest.mark.parametrize("bad", [{"tol": 0}, {"tol": 1}, {"mu": [1, 1]}, {"theta": 0}])
def test_bad_arguments_are_refused_by_name(bad):
    with pytest.raises(ValueError, match=f"{next(iter(bad))} must"):
        rate_report([0.3], gamma=0.5, **bad)


def test_a_report_shows_itself_briefly():
    report = rate_report(np.radians([15, 90]), gamma=0.5)
    assert repr(report) == "<RateReport: rate 0.683013, steps 84, worst angle 15°>"
    assert "<th>eigenvalue</th>" in report._repr_html_() and "critically damped" in report._repr_html_()
    assert "rate 1 - 5e-13" in repr(rate_report([1e-6], gamma=0))
