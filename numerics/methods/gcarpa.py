"""gCARPA (Li, Wei and Zhang, Algorithm 1), and the methods that are choices of its parameters."""

from dataclasses import dataclass

from numerics.methods.base import Memory, Method, Step
from numerics.parameters import check_parameters
from numerics.sets.base import ConvexSet
from numerics.validation import number
from numerics.vectors import Array

Value = float | Array


def gcarpa_step(
    z: Array, X: ConvexSet, Y: ConvexSet, gamma: Value, theta: Value, eta: Value, mu: Value
) -> Step:
    """The general step. Each parameter is a number, or a column with one value for each row of `z`."""
    x = X.project_rows(z)
    u = z + 2 * theta * (x - z)
    y = Y.project_rows(u)
    v = u + 2 * eta * (y - u)
    z = z + mu * (1 - gamma) / 2 * (v - z) + mu * gamma * (y - z)
    return Step(z, x, y, {"gamma": gamma, "theta": theta, "eta": eta, "mu": mu})


@dataclass(frozen=True)
class GCarpa(Method):
    """z⁺ = (1−μ)z + μ((1−γ)(z + R_Y^η R_X^θ z)/2 + γ P_Y R_X^θ z), where R^θ = I + 2θ(P − I).

    The range is the closure of the paper's: γ ∈ [0, 1], θ, η ∈ (0, 1], 0 < μ ≤ 2/(1+γ).
    """

    gamma: float = 0.5
    theta: float = 1.0
    eta: float = 1.0
    mu: float = 1.0

    def __post_init__(self) -> None:
        check_parameters(**vars(self))
        self._check(**dict.fromkeys(vars(self), "[0, inf)"))

    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        return gcarpa_step(z, X, Y, self.gamma, self.theta, self.eta, self.mu)


def Carpa(gamma: float = 0.5, mu: float = 1.0) -> GCarpa:
    """CARPA (Shen and Liang): gCARPA with full reflections."""
    return GCarpa(gamma, theta=1, eta=1, mu=mu)


def DR(mu: float = 1.0) -> GCarpa:
    """Douglas–Rachford: z⁺ = (z + R_Y R_X z)/2, relaxed by μ."""
    return Carpa(gamma=0, mu=mu)


def MAP() -> GCarpa:
    """The method of alternating projections: z⁺ = P_Y P_X z."""
    return GCarpa(gamma=1, theta=0.5, eta=1, mu=1)


def GRAP(r: float = 0.5) -> GCarpa:
    """Generalized relaxed alternating projections: z⁺ = ((1+r)P_Y − rI)((1+r)P_X − rI)z."""
    relaxation = (1 + number("r", r, "(-1, 1]")) / 2
    return GCarpa(gamma=0, theta=relaxation, eta=relaxation, mu=2)
