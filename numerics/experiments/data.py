"""What the experiments return."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from numerics.methods import Method
from numerics.vectors import Array, Mask

Track = Callable[[Sequence[Any]], Iterable[Any]]
"""Wraps the pieces of a long experiment to show progress, as `rich.progress.track` and `tqdm` do."""


class Basis(StrEnum):
    """Where a method and its parameters come from."""

    STATED = "stated"
    """The paper gives them in full."""
    ASSUMED = "assumed"
    """The paper omits something, and we chose it without regard to these numbers."""
    INFERRED = "inferred"
    """We chose them because they come near the paper's numbers."""
    OURS = "ours"
    """The paper has no such row."""


@dataclass(frozen=True)
class Variant:
    """One reading of a method. `name` is the paper's, and `setting` says in words how we ran it."""

    name: str
    basis: Basis
    setting: str


@dataclass(frozen=True, eq=False)
class Measurement:
    variant: Variant
    case: float | str
    """The Friedrichs angle in degrees, the tolerance, or the name of the problem."""
    method: Method | None
    """None for the lower bound, which is no method."""


@dataclass(frozen=True, eq=False)
class Rate(Measurement):
    rate: float


@dataclass(frozen=True, eq=False)
class Runs(Measurement):
    """One entry for each random start or instance."""

    steps: np.ndarray
    """A run that did not reach the tolerance counts as the cap."""
    capped: Mask
    distance: Array
    """From the answer P_X z at the stop to the solution."""


@dataclass(frozen=True, eq=False)
class Curve(Measurement):
    """One entry for each step of one run."""

    residual: Array
    support: np.ndarray
    """The number of entries of the step's projection onto Y that are above 1e-8 in size."""
    distance: float
    """From the answer at the stop to the solution."""


@dataclass(frozen=True, eq=False)
class Trajectory(Measurement):
    points: Array
    rate: float
    spirals: bool
