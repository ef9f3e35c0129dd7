"""Algorithm 1 as an operator expression: where every derivation starts."""

from carpa_theory.algebra.operators import PX, PY, I, Operator
from carpa_theory.algebra.symbols import eta, gamma, mu, theta


def _step() -> Operator:
    z = I
    x = PX * z
    u = (1 - theta) * z + theta * (2 * x - z)
    y = PY * u
    v = (1 - eta) * u + eta * (2 * y - u)
    return (1 - mu) * z + mu * ((1 - gamma) * (z + v) / 2 + gamma * y)


GCARPA = _step()
