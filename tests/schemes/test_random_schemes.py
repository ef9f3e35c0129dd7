"""The certificate, the block and the method of schemes that are in no paper, held against each other."""

import numpy as np
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.linalg import norm

import carpa_theory as ct
import numerics as nm
from carpa_theory.algebra.symbols import t
from carpa_theory.testing import convex_pairs, points

weights = st.sampled_from(["1/4", "1/2", "2/3", "1", "3/2", "2"])
shares = st.sampled_from(["1/4", "1/3", "1/2", "9/10"])
relaxed = st.builds("(I + {}*({} - I))".format, weights, st.sampled_from(["PX", "PY"]))
pairs = st.builds("(I + {}*(PY - I))*(I + {}*(PX - I))".format, weights, weights)
parts = st.one_of(pairs, st.builds("{}*{}".format, relaxed, pairs), relaxed)
schemes = st.builds("{0}*{1} + (1 - {0})*{2}".format, shares, parts, parts | st.just("I"))


@settings(max_examples=settings().max_examples // 5)
@given(schemes, st.integers(1, 19), st.data())
def test_the_three_agree(scheme, twentieths, data):
    theory = ct.derive(scheme, digits=15)
    step = theory.method().step

    # Each of these is a mean of products of nonexpansive maps, so it is averaged or fixes nothing new.
    assert theory.averagedness or theory.theory.nonexpansive
    constant = float(theory.averagedness.constant) if theory.averagedness else 1
    for _ in range(3):
        pair = data.draw(convex_pairs(max_dim=3))
        z, other = (data.draw(points(pair)) for _ in range(2))
        after, other_after = (step(x, pair.project_x, pair.project_y) for x in (z, other))
        bound = norm(z - other) ** 2 - (1 - constant) / constant * norm(z - after - other + other_after) ** 2
        assert norm(after - other_after) ** 2 <= bound + 1e-12 * (norm(z) + norm(other) + pair.scale) ** 2

    angle = sp.Rational(twentieths, 20)
    lines = nm.Subspace([1, 0]), nm.Subspace([float(1 - angle) ** 0.5, float(angle) ** 0.5])
    matrix = step(np.eye(2), *lines).T
    np.testing.assert_allclose(matrix, np.array(theory.block.subs(t, angle), dtype=float), atol=1e-12)

    z, growth, steps = np.eye(2), 0.0, 300
    for _ in range(steps):
        z = step(z, *lines)
        if norm(z) < 1e-8:
            growth = -np.inf
            break
        growth, z = growth + np.log(norm(z)), z / norm(z)
    rate = float(theory.rate.subs(t, angle))
    assert abs(np.exp(growth / steps) - rate) < 0.02
    assert rate < 1 or theory.converges_on_subspaces is sp.false
