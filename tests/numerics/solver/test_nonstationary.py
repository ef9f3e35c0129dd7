import numpy as np
import pytest
from numpy.testing import assert_allclose

import numerics as nm
from numerics.problems import ball_and_line, subspace_pair

NAMES = ("gamma", "theta", "eta")
PROBLEM = subspace_pair(np.radians(5), p=3)


def run(method, steps=30):
    return nm.solve(PROBLEM.X, PROBLEM.Y, PROBLEM.z0, method, tol=0, max_iter=steps, history=True).history


def table(history):
    return np.column_stack([history.parameters[name] for name in NAMES])


@pytest.mark.parametrize(
    "rule",
    [
        nm.MultiplicativeRule(factor=0.01),
        lambda k, *_: [(-1) ** k * 1e9] * 3,
        lambda k, *_: (np.inf, -np.inf, np.nan),
        lambda k, gamma, theta, eta, rho: (rho, -rho, 1 / theta),
    ],
)
def test_the_increment_bounds_hold_whatever_the_rule_proposes(rule):
    values = table(run(nm.NsGCarpa(0.5, 0.7, 0.7, rule=rule)))
    low, high = np.array([[0.05, 0.5, 0.5], [0.95, 1, 1]])
    bounds = (high - low) / np.arange(1, len(values))[:, None] ** 2.5
    assert np.all((low <= values) & (values <= high))
    assert np.all(abs(np.diff(values, axis=0)) <= bounds + 1e-15)
    assert np.ptp(values[:, 0]) > 0.01


def test_the_multiplicative_rule_is_the_papers():
    history = run(nm.NsGCarpa(0.5, 0.7, 0.8))
    values, lengths = table(history), np.linalg.norm(np.diff(history.z, axis=0), axis=1)
    rho = lengths[1:] / lengths[:-1]
    assert rho.min() < 0.9 < rho.max()
    for k in range(1, len(values) - 1):
        trial = values[k] * 0.95 if rho[k - 1] < 0.9 else values[k] / 0.95
        weight = (k + 1) ** -2.5
        assert_allclose(values[k + 1], (1 - weight) * values[k] + weight * trial)
        assert_allclose(history.z[k + 1], nm.GCarpa(*values[k]).step(history.z[k], PROBLEM.X, PROBLEM.Y))


def test_a_schedule_is_followed_exactly_within_the_ranges():
    values = table(run(nm.NsGCarpa(0.4, 0.8, 0.7, rule=nm.Schedule((0.3, 0.9, -0.1), power=(1.5, 2, 3)))))
    k = np.arange(1, 31)
    assert_allclose(values.T, [0.4 + 0.3 / k**1.5, np.minimum(0.8 + 0.9 / k**2, 1), 0.7 - 0.1 / k**3])


def test_ns_carpa_moves_gamma_by_the_ratio_of_step_lengths():
    history = run(nm.NsCarpa(threshold=0.9, increment=1))
    gamma, lengths = history.parameters["gamma"], np.linalg.norm(np.diff(history.z, axis=0), axis=1)
    signs = np.where(lengths[1:-1] < 0.9 * lengths[:-2], 1, -1)
    assert set(signs) == {1, -1}
    assert_allclose(np.diff(gamma)[1:], signs / np.arange(2, 30) ** 2.01)


def test_ns_dr_is_its_definition():
    X, Y, z = nm.Hyperplane([1, 2], 2), nm.Ball(), np.array([3.0, 4.0])
    x = X.project(z)
    tau = np.linalg.norm(x) / np.linalg.norm(z - x)
    assert_allclose(nm.NsDR(None).step(z, X, Y), Y.project((1 + tau) * x - tau * z) + tau * (z - x))
    assert_allclose(nm.NsDR(None).step(z, nm.Box(), Y), Y.project(z))


@pytest.mark.parametrize(("tol", "printed"), [(1e-4, 15), (1e-6, 21), (1e-8, 28), (1e-10, 35)])
def test_ns_dr_gives_the_papers_column(tol, printed):
    p = ball_and_line(starts=2000)
    assert round(nm.solve(p.X, p.Y, p.z0, nm.NsDR(), tol=tol, stop="residual").nit.mean()) == printed
