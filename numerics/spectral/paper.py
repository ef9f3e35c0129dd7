"""The two ways in which the paper chooses parameters: critical damping at an end angle, and a grid."""

from collections.abc import Iterator, Mapping
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from numerics.errors import InputError
from numerics.parameters import check_parameters
from numerics.spectral.geometry import Geometry, sin_cos
from numerics.spectral.levels import Point
from numerics.spectral.rates import chunked_gap
from numerics.validation import real_array
from numerics.vectors import EPS

_PAPER_GRID = {
    "gamma": np.arange(20) / 20,
    "theta": np.arange(5, 11) / 10,
    "eta": np.arange(5, 11) / 10,
    "mu": np.ones(1),
}
_ROUNDING = 64 * EPS


class NoCandidateError(InputError):
    """The paper's recipe, or a grid, offers no admissible parameters here."""


def recipe(geometry: Geometry, fixed: Point) -> Point:
    """The best of γ±(t_F) and γ±(t_p) that lie in [0, 1). A right angle counts as an end like any other."""
    theta, eta, mu = (fixed.get(name, 1.0) for name in ("theta", "eta", "mu"))
    if "gamma" in fixed:
        raise NoCandidateError("the recipe chooses gamma, so gamma must be left free")
    if mu != 1 or min(theta, eta) < 0.5:
        raise NoCandidateError("the recipe needs mu = 1, and theta and eta in [1/2, 1]")
    candidates = [
        max(gamma, 0.0)
        for angle in geometry.ends
        for gamma in _critical_gammas(angle, theta, eta)
        if -_ROUNDING <= gamma < 1 - _ROUNDING
    ]
    if not candidates:
        raise NoCandidateError(
            "the recipe has no candidate: no gamma in [0, 1) damps an end angle critically"
        )
    return grid_best(geometry, {"theta": theta, "eta": eta, "mu": mu}, {"gamma": candidates})


def _critical_gammas(angle: float, theta: float, eta: float) -> Iterator[float]:
    s, c = sin_cos(angle)
    for sign in (1, -1):
        w = (s + sign * sqrt(2 * theta - 1) * c) ** 2
        if denominator := theta - (1 - eta) * w:
            yield (eta * w - theta) / denominator


def grid_best(geometry: Geometry, fixed: Point, grid: Mapping[str, ArrayLike]) -> Point:
    """The best admissible point of a grid. The axes that `grid` leaves out are the paper's."""
    axes = _PAPER_GRID | {name: np.array([value]) for name, value in fixed.items()}
    for name, values in grid.items():
        check_parameters(**{name: values})
        if name in fixed:
            raise InputError(f"{name} is both fixed and on the grid")
        axes[name] = real_array(name, values).ravel()
    # γ and μ bound each other, so their admissible pairs make one axis.
    gamma, mu = (axis.ravel() for axis in np.meshgrid(axes["gamma"], axes["mu"]))
    admissible = mu * (1 + gamma) <= 2 + 8 * EPS
    mesh = np.broadcast_arrays(
        gamma[admissible, None, None], axes["theta"][:, None], axes["eta"], mu[admissible, None, None]
    )
    if not mesh[0].size:
        raise NoCandidateError("the grid has no admissible point: it needs one with mu <= 2/(1+gamma)")
    best = np.unravel_index(np.argmax(chunked_gap(geometry, *mesh)), mesh[0].shape)
    return {name: float(values[best]) for name, values in zip(axes, mesh, strict=True)}
