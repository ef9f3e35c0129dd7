"""The range of gCARPA's parameters, checked in one place for the solver and the rate formulas."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from numerics.errors import InputError
from numerics.validation import real_array

# 2/(1 + gamma) computed another way, or from a rounded gamma, may land a few floats higher.
_ROUNDING = 1 + 8 * np.finfo(float).eps


def check_parameters(**given: ArrayLike) -> None:
    """Refuse any of `gamma`, `theta`, `eta`, `mu` outside the closure of the paper's range.

    The range is γ ∈ [0, 1], θ, η ∈ (0, 1] and 0 < μ ≤ 2/(1+γ). Any subset may be given, as scalars or as
    arrays that broadcast. Without γ, μ may be anything that some γ allows.
    """
    if unknown := sorted(given.keys() - {"gamma", "theta", "eta", "mu"}):
        raise InputError(f"{unknown[0]} is not a parameter; they are gamma, theta, eta and mu")
    values = {name: real_array(name, value) for name, value in given.items()}
    if "gamma" in values:
        gamma = values["gamma"]
        _require("gamma", gamma, (gamma >= 0) & (gamma <= 1), "[0, 1]")
    for name in ("theta", "eta"):
        if name in values:
            _require(name, values[name], (values[name] > 0) & (values[name] <= 1), "(0, 1]")
    if "mu" in values:
        mu, largest = values["mu"], 2 / (1 + values.get("gamma", np.zeros(())))
        interval = "(0, 2/(1+gamma)]" if "gamma" in values else "(0, 2]"
        if "gamma" in values and largest.ndim == 0:
            interval += f" = (0, {largest:.12g}]"
        _require("mu", mu, (mu > 0) & (mu <= largest * _ROUNDING), interval)


def _require(name: str, values: NDArray[np.float64], valid: NDArray[np.bool_], interval: str) -> None:
    if not valid.all():
        first = np.broadcast_to(values, valid.shape)[~valid][0]
        raise InputError(f"{name} must be in {interval}, got {first:.15g}")
