"""What `solve` returns, and what its callback sees."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from numerics.history import History
from numerics.vectors import Array


class Status(StrEnum):
    """Why a run ended. Only `CONVERGED` is a success."""

    CONVERGED = "converged"
    MAX_ITER = "max_iter"
    DISJOINT = "disjoint"
    NON_FINITE = "non_finite"
    CALLBACK = "callback"
    STALLED = "stalled"
    """Only with `stop="residual"`: the residual met the tolerance, but x is not that near to Y."""


@dataclass(frozen=True, eq=False)
class Result:
    """The end of a run. For a batch, all but `message` have the leading axes of `z0`.

    The fields typed `Any` are Python scalars for one start, and arrays of them for a batch.
    """

    x: Array
    """The answer: a point of X, and on success of Y too."""
    z: Array
    """The last iterate, which for Douglas–Rachford need not lie in either set."""
    success: Any
    status: Any
    message: str
    nit: Any
    """The number of steps taken."""
    residual: Any
    """The last step's length, relative to the iterate."""
    feasibility: Any
    """The distance from `x` to Y, relative to `x`."""
    gap: Any
    """The distance between the sets if they appear disjoint, else NaN."""
    history: History | None


@dataclass(frozen=True, eq=False)
class Progress:
    """The state after a step. For a batch, the arrays have a row for each start that is still running."""

    nit: int
    """The number of steps taken, this one included."""
    index: Any
    """Which starts the rows belong to, counted along the flattened leading axes of `z0`."""
    residual: Any
    z: Array
    """The new iterate."""
    x: Array
    """The point of X that the step found on its way."""
    y: Array
    """The point of Y that the step found on its way."""
    parameters: dict[str, Any]


_SUMMARY = {
    Status.CONVERGED: "converged",
    Status.MAX_ITER: "reached max_iter without converging",
    Status.DISJOINT: "found that the sets appear disjoint",
    Status.NON_FINITE: "met non-finite values",
    Status.CALLBACK: "stopped by the callback",
    Status.STALLED: "stalled short of feasibility",
}


def describe_run(status: Status, nit: int, residual: float, feasibility: float, gap: float) -> str:
    """One sentence on how a single run ended."""
    steps = f"after {nit} step{'s' * (nit != 1)}"
    if status is Status.DISJOINT:
        return f"The sets appear disjoint {steps}: the gap between them is {gap:.6g}."
    if status is Status.NON_FINITE:
        return f"Met non-finite values {steps}; z is the last finite iterate."
    advice = " More steps or another method may help." * (status is Status.MAX_ITER)
    figures = f"residual {residual:.2g}, feasibility {feasibility:.2g}"
    return f"{_SUMMARY[status].capitalize()} {steps}: {figures}.{advice}"


def describe_batch(statuses: np.ndarray) -> str:
    """One sentence that counts how the runs of a batch ended."""
    counts = [f"{n} {words}" for status, words in _SUMMARY.items() if (n := np.sum(statuses == status))]
    return f"Of {statuses.size} start{'s' * (statuses.size != 1)}, {', '.join(counts) or 'none ran'}."
