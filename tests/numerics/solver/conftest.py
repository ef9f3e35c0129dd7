import numpy as np
import pytest

import numerics as nm

METHODS = [
    nm.Auto(),
    nm.GCarpa(0.3, 0.8, 0.7, 1.2),
    nm.Carpa(),
    nm.DR(),
    nm.MAP(),
    nm.GRAP(),
    nm.SP(),
    nm.RAP(1.3),
    nm.PRAP(0.9),
    nm.RAAR(),
    nm.AAMR(),
    nm.CRM(),
    nm.NsDR(half_life=10),
    nm.NsCarpa(),
    nm.NsGCarpa(),
    nm.NsGCarpa(0.4, 0.8, 0.8, rule=nm.Schedule(0.3)),
]
KINDS = ["ball", "box", "halfspace", "hyperplane", "affine", "subspace", "l1"]


@pytest.fixture(params=METHODS, ids=lambda method: repr(method)[:40])
def method(request):
    return request.param


@pytest.fixture(scope="session")
def meeting_pair():
    """From a seed: two sets of random kinds whose boundaries pass through w, a start, and w."""

    def through(w, rng):
        n, scale = len(w), np.linalg.norm(w)
        a = rng.standard_normal(n)
        match rng.choice(KINDS):
            case "ball":
                return nm.Ball(w + scale * a, scale * np.linalg.norm(a))
            case "box":
                return nm.Box(w - scale * np.maximum(a, 0), w + scale * rng.random(n))
            case "halfspace":
                return nm.HalfSpace(a, a @ w)
            case "hyperplane":
                return nm.Hyperplane(a, a @ w)
            case "affine":
                A = rng.standard_normal((rng.integers(1, n), n))
                return nm.Affine(A, A @ w)
            case "subspace":
                return nm.Subspace(np.column_stack([w, rng.standard_normal((n, rng.integers(n - 1)))]))
        return nm.L1Ball(np.abs(w).sum())

    def draw(seed, scale=1.0):
        rng = np.random.default_rng(seed)
        n = rng.integers(2, 12)
        w = scale * rng.standard_normal(n)
        return through(w, rng), through(w, rng), 10 * scale * rng.standard_normal(n), w

    return draw
