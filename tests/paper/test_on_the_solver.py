"""What the ledger proves about limits and fixed points, seen again on the NumPy solver."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from numpy.linalg import matrix_power, norm

import numerics as nm
from carpa_theory.algebra.operators import apply
from carpa_theory.algebra.symbols import eta, gamma, mu, theta
from carpa_theory.paper import trials
from carpa_theory.paper.operators import T

TOLERANCE = 1e-9  # for distances after a run to a residual of 1e-13


@pytest.fixture(scope="module")
def stationary_runs():
    return [(trial, trial.run(trial.method)) for trial in trials.convex_trials()]


def fixes_just_the_intersection(method_for):
    for trial in trials.convex_trials():
        method = method_for(trial.method)
        assert norm(method.step(trial.common, trial.X, trial.Y) - trial.common) <= 1e-13
        yield trial.distance(trial.run(method).z) <= TOLERANCE


METHODS = {
    "alternating projections": lambda _: nm.MAP(),
    "a mixture of the projections": lambda _: nm.SP(),
    "B, averaged so that it converges": lambda method: replace(method, gamma=1, mu=0.5),
    "F": lambda method: replace(method, mu=1),
    "T": lambda method: method,
}


@pytest.mark.parametrize("name", METHODS)
def test_the_fixed_points_are_the_intersection(name):
    assert all(fixes_just_the_intersection(METHODS[name]))


def test_douglas_rachford_fixes_more_and_its_shadows_are_feasible():
    assert not all(fixes_just_the_intersection(lambda _: nm.DR()))
    assert max(trial.distance(trial.run(nm.DR()).x) for trial in trials.convex_trials()) <= TOLERANCE


def test_a_fixed_point_of_the_mixture_is_fixed_by_both_parts(stationary_runs):
    for trial, result in stationary_runs:
        for end in (0, 1):
            part = replace(trial.method, gamma=end, mu=1)
            assert norm(part.step(result.z, trial.X, trial.Y) - result.z) <= TOLERANCE


def test_iterates_and_shadows_reach_one_common_point(stationary_runs):
    runs = stationary_runs + trials.nonstationary_runs(False) + trials.nonstationary_runs(True)
    for trial, result in runs:
        assert result.residual <= 1e-13
        assert trial.distance(result.z) <= TOLERANCE
        assert norm(result.history.x[-1] - result.z) + norm(result.history.y[-1] - result.z) <= TOLERANCE


def test_the_iterates_are_fejer_monotone_and_their_steps_summable(stationary_runs):
    for trial, result in stationary_runs:
        distances = norm(result.history.z - trial.common, axis=1)
        beta = (1 + trial.method.gamma) * trial.method.mu / 2
        assert np.diff(distances).max(initial=0) <= 1e-13
        assert np.sum(np.diff(result.history.z, axis=0) ** 2) <= beta / (1 - beta) * distances[0] ** 2 + 1e-13


def test_damped_trials_meet_the_increment_bounds():
    for run in trials.parameter_runs(scheduled=False):
        bounds = trials.range_widths() / np.arange(1, len(run))[:, None] ** 2.5
        assert (np.abs(np.diff(run, axis=0)) <= bounds + 1e-15).all()


def by_definition(trial, parameters, z):
    """Tz at μ = 1 from the paper's operator expression, which shares no code with the solver's step."""
    values = dict(zip((gamma, theta, eta, mu), map(sp.Rational, (*parameters, 1)), strict=True))
    sets = {"X": trial.X, "Y": trial.Y}
    return apply(T, z, lambda onto, point: sets[onto].project(point), lambda x: float(x.xreplace(values)))


def test_a_non_stationary_step_is_the_papers_operator():
    for trial, result in trials.nonstationary_runs(scheduled=False):
        iterates, recorded = result.history.z, result.history.parameters
        for k in range(min(4, result.nit)):
            parameters = [recorded[name][k] for name in ("gamma", "theta", "eta")]
            assert norm(by_definition(trial, parameters, iterates[k]) - iterates[k + 1]) <= 1e-13


def step_and_limit(pair, method):
    X, Y = (nm.Subspace(onto) for onto in trials.float_projectors(pair))
    units = np.eye(pair.dims[0])
    return method.step(units, X, Y).T, nm.solve(X, Y, units, method, tol=1e-13, stop="residual").z.T


@pytest.mark.parametrize("method", [nm.DR(), nm.GCarpa(0, 0.8, 0.6, 1.5)])
def test_on_subspaces_the_iterates_reach_a_fixed_point(method):
    for pair in trials.PAIRS.values():
        step, limit = step_and_limit(pair, method)
        assert norm(step @ limit - limit) <= TOLERANCE


def test_on_subspaces_the_limit_is_the_projection():
    for _, pair, values in trials.subspace_cases():
        onto_x, onto_y = trials.float_projectors(pair)
        _, limit = step_and_limit(pair, nm.GCarpa(**trials.float_parameters(values)))
        assert norm(limit - matrix_power(onto_y @ onto_x, 1000)) <= TOLERANCE  # von Neumann's theorem
