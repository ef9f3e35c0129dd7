"""Choosing gCARPA's parameters for two subspaces."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from numerics.errors import InputError
from numerics.parameters import check_parameters
from numerics.spectral.blocks import mu_slack
from numerics.spectral.display import Tabled, rate_text
from numerics.spectral.geometry import Dims, Subspaces, read_geometry
from numerics.spectral.levels import Point
from numerics.spectral.minimax import NEARLY_ZERO, largest_gap_bound, minimax
from numerics.spectral.paper import grid_best, recipe
from numerics.spectral.rates import gap
from numerics.validation import number

_ENDS = {
    "gamma = 0": ("gamma", 0),
    "gamma = 1": ("gamma", 1),
    "theta = 1": ("theta", 1),
    "eta = 1": ("eta", 1),
    "eta -> 0": ("eta", NEARLY_ZERO),
}


@dataclass(frozen=True, repr=False)
class Tuning(Tabled):
    """Parameters, and the rate that they give."""

    gamma: float
    theta: float
    eta: float
    mu: float
    rate: float
    gap: float
    """1 − rate, with all its digits."""
    boundary: tuple[str, ...]
    """The ends of their ranges at which the free parameters lie, such as "mu = 2/(1+gamma)"."""

    @property
    def parameters(self) -> dict[str, float]:
        """The four by name, as in `GCarpa(**best.parameters)`."""
        return {"gamma": self.gamma, "theta": self.theta, "eta": self.eta, "mu": self.mu}

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {value:.6g}" for name, value in self.parameters.items())
        return f"<Tuning: rate {rate_text(self.rate, self.gap)} at {values}>"

    def _rows(self) -> list[tuple[str, str]]:
        """The parameters have all their digits: at critical damping, an error ε costs √ε in the rate."""
        rows = [(name, repr(value).removesuffix(".0")) for name, value in self.parameters.items()]
        boundary = ", ".join(self.boundary) or "no"
        return [*rows, ("rate", rate_text(self.rate, self.gap)), ("on boundary", boundary)]


def tune(
    angles: ArrayLike | None = None,
    *,
    gamma: float | None = None,
    theta: float | None = None,
    eta: float | None = None,
    mu: float | None = None,
    dims: Dims | None = None,
    subspaces: Subspaces | None = None,
    method: Literal["minimax", "recipe", "grid"] = "minimax",
    grid: Mapping[str, ArrayLike] | None = None,
) -> Tuning:
    """Keep the parameters that are given, and choose the others. The subspaces are described as for `rate`.

    - "minimax" finds the least rate in the closure of the paper's range.
    - "recipe" is the paper's choice of γ by critical damping; θ, η and μ are 1 unless given.
    - "grid" takes the best point of the paper's grid, where μ = 1. `grid` replaces any of its axes, as in
      `grid={"gamma": np.linspace(0, 1, 500)}`.

    The last two raise `NoCandidateError`, a `ValueError`, when they have nothing admissible to offer.
    """
    geometry = read_geometry(angles, dims, subspaces)
    given = {"gamma": gamma, "theta": theta, "eta": eta, "mu": mu}
    fixed = {name: number(name, value) for name, value in given.items() if value is not None}
    check_parameters(**fixed)
    if grid is not None and (method != "grid" or not isinstance(grid, Mapping)):
        raise InputError('grid must map names of parameters to their values, and needs method="grid"')
    match method:
        case "minimax":
            point = minimax(geometry, fixed)
        case "recipe":
            point = recipe(geometry, fixed)
        case "grid":
            point = grid_best(geometry, fixed, grid or {})
        case _:
            raise InputError(f'method must be "minimax", "recipe" or "grid", got {method!r:.40}')
    reached = float(gap(geometry, **point))
    return Tuning(**point, rate=1 - reached, gap=reached, boundary=_boundary(point, fixed))


def rate_lower_bound(
    angles: ArrayLike | None = None, *, dims: Dims | None = None, subspaces: Subspaces | None = None
) -> float:
    """(s_p − s_F)/(s_p + s_F), in the sines of the largest and the Friedrichs angle: no rate is lower."""
    return 1 - largest_gap_bound(read_geometry(angles, dims, subspaces))


def _boundary(point: Point, fixed: Point) -> tuple[str, ...]:
    ends = [text for text, (name, end) in _ENDS.items() if name not in fixed and point[name] == end]
    if not {"gamma", "mu"} <= fixed.keys() and mu_slack(point["gamma"], point["mu"]) == 0:
        ends.append("mu = 2/(1+gamma)")
    return tuple(ends)
