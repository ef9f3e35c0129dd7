import math

import numpy as np
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import numerics as nm
from carpa_theory.testing import Ball, SubspacePair, convex_pairs, parameters, points, subspace_pairs
from carpa_theory.testing.cases import cases
from carpa_theory.testing.subjects import Paper


@given(parameters() | parameters(mu=1.9) | parameters(gamma=1, eta=0.25))
def test_parameters_are_admissible(chosen):
    assert vars(nm.GCarpa(**chosen)) == chosen


@given(parameters(theta=0.25, mu=2))
def test_given_parameters_are_fixed(chosen):
    assert (chosen["gamma"], chosen["theta"], chosen["mu"]) == (0, 0.25, 2)


@given(subspace_pairs())
def test_subspaces_have_the_stated_angles_and_dimensions(pair):
    n, p, q = pair.dims
    for basis, columns in ((pair.basis_x, p), (pair.basis_y, q), (pair.basis_common, pair.angles.count(0))):
        assert basis.shape == (n, columns)
        np.testing.assert_allclose(basis.T @ basis, np.eye(columns), atol=1e-14)
    np.testing.assert_allclose(nm.principal_angles(pair.basis_x, pair.basis_y), pair.angles, atol=1e-14)


@given(subspace_pairs(max_dim=5, min_angle=0.3))
def test_bounds_on_subspaces_are_kept(pair):
    assert pair.dim <= 5
    assert all(angle == 0 or angle >= 0.3 for angle in pair.angles)


@given(convex_pairs() | subspace_pairs(), st.data())
def test_projections_find_nearest_points_and_keep_the_common_one(pair, data):
    z, other = data.draw(points(pair)), data.draw(points(pair))
    size = max(np.linalg.norm([z, other, pair.common]), getattr(pair, "scale", 0))
    for project in (pair.project_x, pair.project_y):
        nearest = project(z)
        np.testing.assert_allclose(project(pair.common), pair.common, rtol=0, atol=1e-14 * size)
        np.testing.assert_allclose(project(nearest), nearest, rtol=0, atol=1e-14 * size)
        assert (z - nearest) @ (project(other) - nearest) <= 1e-14 * size**2


@pytest.mark.parametrize(
    ("strategy", "edge"),
    [
        (parameters(), lambda p: p["gamma"] == 0 and p["mu"] == 2),
        (subspace_pairs(), lambda pair: 0 in pair.angles and math.pi / 2 in pair.angles),
        (subspace_pairs(), lambda pair: 0 < min(pair.planes, default=1) < 1e-6),
        (convex_pairs(), lambda pair: isinstance(pair.X, Ball) and pair.X.radius == 0),
    ],
)
def test_hypothesis_reaches_the_edges(strategy, edge):
    assert edge(find(strategy, edge, settings=settings(max_examples=1000, phases=["generate"])))


def test_check_step_meets_every_kind_of_pair():
    pairs = [case.pair for case in cases(0, Paper())]
    dims = [pair.dims for pair in pairs if isinstance(pair, SubspacePair)]
    assert len({(np.sign(p - q), np.sign(p + q - n)) for n, p, q in dims}) == 9
    assert len({(type(pair.X), type(pair.Y)) for pair in pairs if hasattr(pair, "X")}) == 16


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("gamma", lambda: parameters(gamma=2)),
        ("max_dim", lambda: convex_pairs(max_dim=0)),
        ("min_angle", lambda: subspace_pairs(min_angle=10)),
        ("pair", lambda: points(3)),
        ("angles", lambda: SubspacePair((0.5, 0.1), (4, 2, 2))),
        ("dims", lambda: SubspacePair((0.1, 0.5), (3, 2, 2))),
    ],
)
def test_bad_arguments_are_named(name, call):
    with pytest.raises(ValueError, match=f"^{name} "):
        call()
