"""The named methods, each as its update rule z⁺ = T·z on two subspaces."""

from dataclasses import dataclass

import sympy as sp

from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.operators import PX, PY, RX, RY, I, Operator, relaxed
from carpa_theory.algebra.symbols import gamma, mu

alpha, alpha1, alpha2, beta, r = sp.symbols("alpha alpha1 alpha2 beta r")


@dataclass(frozen=True)
class Method:
    title: str
    rule: Operator
    tuned: sp.Symbol | None = None  # the parameter that is set by critical damping, where there is a choice


_DR = (I + RY * RX) / 2

METHODS = {
    "gcarpa": Method("gCARPA", GCARPA, gamma),
    "carpa": Method("CARPA", relaxed((1 - gamma) * _DR + gamma * (PY * RX), mu), gamma),
    "dr": Method("Douglas–Rachford", _DR),
    "map": Method("Alternating projections", PY * PX),
    "sp": Method("Simultaneous projections", (PX + PY) / 2),
    "rap": Method("Relaxed alternating projections", relaxed(PY * PX, mu)),
    "prap": Method("Partially relaxed alternating projections", (1 - mu) * PY + mu * (PY * PX)),
    "grap": Method(
        "Generalized relaxed alternating projections", ((1 + r) * PY - r * I) * ((1 + r) * PX - r * I)
    ),
    # The anchor of AAMR shifts both sets, which leaves the linear part of the step as it is.
    "aamr": Method(
        "Averaged alternating modified reflections",
        relaxed((2 * beta * PY - I) * (2 * beta * PX - I), alpha),
        beta,
    ),
    "raar": Method("Relaxed averaged alternating reflections", beta * _DR + (1 - beta) * PX),
    "gap": Method(
        "Generalized alternating projections",
        relaxed(relaxed(PY, alpha2) * relaxed(PX, alpha1), alpha),
        alpha2,
    ),
}
