import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import numerics as nm
from numerics.parameters import check_parameters
from numerics.problems import canonical_subspaces

seeds = st.integers(0, 2**32)
shares = st.floats(0.01, 1)


def relaxed(P, amount):
    return lambda z: (1 - amount) * z + amount * P(z)


@given(seeds, st.floats(0, 1), shares, shares, shares)
def test_a_step_is_algorithm_1(meeting_pair, seed, gamma, theta, eta, share):
    X, Y, z, _ = meeting_pair(seed)
    mu = share * 2 / (1 + gamma)
    u = (1 - theta) * z + theta * (2 * X.project(z) - z)
    y = Y.project(u)
    v = (1 - eta) * u + eta * (2 * y - u)
    expected = (1 - mu) * z + mu * ((1 - gamma) * (z + v) / 2 + gamma * y)
    assert_allclose(nm.GCarpa(gamma, theta, eta, mu).step(z, X, Y), expected, atol=1e-12)


@given(seeds, shares, shares)
def test_each_method_is_its_definition(meeting_pair, seed, a, b):
    X, Y, z, q = meeting_pair(seed)
    PX, PY = X.project, Y.project
    dr = (z + relaxed(PY, 2)(relaxed(PX, 2)(z))) / 2
    u = 2 * b * (PX(z + q) - q) - z
    definitions = {
        nm.DR(): dr,
        nm.MAP(): PY(PX(z)),
        nm.Carpa(a): (1 - a) * dr + a * PY(relaxed(PX, 2)(z)),
        nm.SP(): (PX(z) + PY(z)) / 2,
        nm.RAP(2 * a): (1 - 2 * a) * z + 2 * a * PY(PX(z)),
        nm.PRAP(2 * a): (1 - 2 * a) * PY(z) + 2 * a * PY(PX(z)),
        nm.GRAP(a): relaxed(PY, 1 + a)(relaxed(PX, 1 + a)(z)),
        nm.RAAR(b): b * dr + (1 - b) * PX(z),
        nm.AAMR(a, b, q): (1 - a) * z + a * (2 * b * (PY(u + q) - q) - u),
    }
    for method, expected in definitions.items():
        assert_allclose(method.step(z, PX, PY), expected, atol=1e-12, err_msg=repr(method))


@pytest.mark.parametrize(
    ("special", "general"),
    [
        (nm.MAP(), nm.RAP(1)),
        (nm.MAP(), nm.PRAP(1)),
        (nm.MAP(), nm.GRAP(0)),
        (nm.DR(), nm.RAAR(1)),
        (nm.DR(), nm.AAMR(0.5, 1)),
        (nm.DR(), nm.NsCarpa(gamma=0, increment=0)),
        (nm.DR(mu=2), nm.GRAP(1)),
        (nm.Carpa(0.3), nm.NsCarpa(0.3, increment=0)),
        (nm.GCarpa(0.3, 0.6, 0.7, 0.9), nm.NsGCarpa(0.3, 0.6, 0.7, 0.9, rule=nm.Schedule(0))),
        (nm.GCarpa(0.3, 0.6, 0.7), nm.NsGCarpa(0.3, 0.6, 0.7, rule=lambda k, g, t, e, rho: (g, t, e))),
    ],
)
def test_methods_reduce_to_each_other(special, general):
    problem = nm.Ball([0, 0, 1], 1.1), nm.HalfSpace([0.1, 0, 1], 0), [3, -4, 5]
    first, second = (nm.solve(*problem, m, tol=0, max_iter=2, history="z") for m in (special, general))
    assert_allclose(first.history.z, second.history.z, atol=1e-13)


@pytest.mark.parametrize("degrees", [10, 25, 40])
def test_each_linear_method_has_its_known_rate(degrees):
    angles = np.radians([degrees, 55, 70])
    X, Y = canonical_subspaces(angles)
    s, c, sp = np.sin(angles[0]), np.cos(angles[0]), np.sin(angles[-1])
    rates = {
        nm.MAP(): c**2,
        nm.DR(): c,
        nm.SP(): (1 + c) / 2,
        nm.RAP(2 / (s**2 + 1)): (1 - s**2) / (1 + s**2),
        nm.PRAP(2 / (s**2 + sp**2)): (sp**2 - s**2) / (sp**2 + s**2),
        nm.GRAP((1 - s) / (1 + s)): (1 - s) / (1 + s),
        nm.AAMR(1, 1 / (1 + s)): (1 - s) / (1 + s),
        nm.RAAR(1 / (1 + 2 * s * c)): c / (c + s),
    }
    for method, rate in rates.items():
        # The best parameters give a defective block, whose eigenvalues keep half their digits.
        radius = abs(np.linalg.eigvals(method.step(np.eye(6), X, Y))).max()
        assert radius == pytest.approx(rate, abs=1e-7), method


@given(seeds)
def test_crm_steps_to_the_circumcentre(seed):
    rng = np.random.default_rng(seed)
    X, Y = nm.Subspace(rng.standard_normal((5, 3))), nm.Ball(rng.standard_normal(5), 0.5)
    x = X.project(10 * rng.standard_normal(5))
    first = 2 * Y.project(x) - x
    corners = np.array([x, first, 2 * X.project(first) - first])
    centre = nm.CRM().step(x, X, Y)
    assert_allclose(np.linalg.norm(corners - centre, axis=1), np.linalg.norm(x - centre))
    assert np.linalg.matrix_rank(corners - centre, rtol=1e-10) == 2


def test_crm_refuses_a_curved_x():
    with pytest.raises(ValueError, match="X must be affine"):
        nm.solve(nm.Ball(), nm.Hyperplane([1, 1]), [3, 0], nm.CRM())


def test_aamr_finds_the_point_nearest_to_its_anchor():
    result = nm.solve(nm.Ball(), nm.Box(lower=[0.6, -9]), [5, -7], nm.AAMR(anchor=[0, 3]), tol=1e-12)
    assert_allclose(result.x, [0.6, 0.8], atol=1e-10)


def test_the_range_is_the_closure_of_the_papers():
    for gamma in np.linspace(0, 1, 30):
        assert nm.GCarpa(gamma, mu=np.nextafter(2 / (1 + gamma), 9)).gamma == gamma
    with pytest.raises(ValueError, match=r"mu must be in \(0, 2/\(1\+gamma\)\], got 1.5"):
        check_parameters(gamma=[0, 1], mu=1.5)


@pytest.mark.parametrize(
    ("build", "name"),
    [
        (lambda: nm.GCarpa(gamma=1.01), "gamma"),
        (lambda: nm.GCarpa(gamma=np.nan), "gamma"),
        (lambda: nm.GCarpa(gamma=[0.1, 0.2]), "gamma"),
        (lambda: nm.GCarpa(theta=0), "theta"),
        (lambda: nm.GCarpa(eta=1j), "eta"),
        (lambda: nm.GCarpa(gamma=0.5, mu=1.34), "mu"),
        (lambda: nm.GRAP(-1), "r"),
        (lambda: nm.RAP(2.5), "mu"),
        (lambda: nm.PRAP(0), "mu"),
        (lambda: nm.RAAR(1.5), "beta"),
        (lambda: nm.AAMR(alpha=0), "alpha"),
        (lambda: nm.AAMR(anchor=[1, 2, 3]).step([1, 2], nm.Ball(), nm.Ball()), "anchor"),
        (lambda: nm.NsDR(half_life=0), "half_life"),
        (lambda: nm.NsCarpa(delta=0), "delta"),
        (lambda: nm.NsGCarpa(gamma=0.01), "gamma"),
        (lambda: nm.NsGCarpa(mu=1.1), "mu"),
        (lambda: nm.NsGCarpa(theta_range=(0, 1)), "theta_range"),
        (lambda: nm.NsGCarpa(eta_range=(1, 0.5)), "eta_range"),
        (lambda: nm.NsGCarpa(rule="fast"), "rule"),
        (lambda: nm.NsGCarpa(rule=lambda *_: (1, 1)).step([1, 2], nm.Ball(), nm.Ball()), "rule"),
        (lambda: nm.Schedule(0.1, power=1), "power"),
        (lambda: nm.MultiplicativeRule(factor=(0.9, 0.9)), "factor"),
    ],
)
def test_bad_parameters_are_refused_by_name(build, name):
    with pytest.raises(ValueError, match=rf"^{name}\b"):
        build()
