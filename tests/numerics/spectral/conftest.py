"""References that share nothing with the product: Algorithm 1 applied to projector matrices."""

import mpmath
import numpy as np
import pytest


def step_matrix(project_x, project_y, identity, *, gamma, theta=1, eta=1, mu=1):
    u = (1 - theta) * identity + theta * (2 * project_x - identity)
    y = project_y @ u
    v = (1 - eta) * u + eta * (2 * y - u)
    return (1 - mu) * identity + mu * ((1 - gamma) * (identity + v) / 2 + gamma * y)


@pytest.fixture(scope="session")
def operator():
    """The n×n step for the subspaces that the columns of U and V span."""

    def build(U, V, **parameters):
        return step_matrix(U @ np.linalg.pinv(U), V @ np.linalg.pinv(V), np.eye(len(U)), **parameters)

    return build


@pytest.fixture(scope="session")
def precise_gap():
    """1 − ξ over the planes of some angles, at 80 digits. Floats are taken at their exact values."""

    @mpmath.workdps(80)
    def compute(angles, **parameters):
        values = {name: mpmath.mpmathify(value) for name, value in parameters.items()}
        moduli = []
        for angle in angles:
            angle = mpmath.pi / 2 if angle == np.pi / 2 else angle
            line = mpmath.matrix([mpmath.cos(angle), mpmath.sin(angle)])
            M = step_matrix(mpmath.diag([1, 0]), line * line.T, mpmath.eye(2), **values)
            root = mpmath.sqrt((M[0, 0] - M[1, 1]) ** 2 + 4 * M[0, 1] * M[1, 0])
            moduli += [abs(M[0, 0] + M[1, 1] + sign * root) / 2 for sign in (1, -1)]
        return float(1 - max(moduli))

    return compute


@pytest.fixture(scope="session")
def rotated_pair():
    """Orthonormal bases, turned at random, with all min(p, q) principal angles as given."""

    def build(angles, dims, rng):
        n, p, q = dims
        axes = iter(np.linalg.qr(rng.standard_normal((n, n)))[0].T)
        U = [next(axes) for _ in range(p)]
        V = [np.cos(a) * u + np.sin(a) * next(axes) if a else u for a, u in zip(angles, U, strict=False)]
        V += [next(axes) for _ in range(q - len(V))]
        return tuple(
            np.reshape(M, (k, n)).T @ np.linalg.qr(rng.standard_normal((k, k)))[0]
            for M, k in ((U, p), (V, q))
        )

    return build


@pytest.fixture(scope="session")
def random_parameters():
    """Admissible values, each of them at an end of its range now and then."""

    def draw(rng):
        gamma = rng.choice([0, 1, rng.uniform(), rng.uniform()])
        theta, eta = (rng.choice([0.5, 1, rng.uniform(0.05, 1), rng.uniform(0.05, 1)]) for _ in range(2))
        mu = rng.choice([1, 2 / (1 + gamma), rng.uniform(0.05, 2 / (1 + gamma))])
        return {"gamma": gamma, "theta": theta, "eta": eta, "mu": mu}

    return draw
