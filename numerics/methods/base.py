"""A method is frozen parameters and a step. The driver does the looping."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from types import MappingProxyType
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from numerics.errors import InputError
from numerics.sets.base import ConvexSet
from numerics.sets.custom import Projection, as_set
from numerics.validation import number, points
from numerics.vectors import Array, as_batch

Memory = Mapping[str, np.ndarray]
"""What a method carries from one step to the next: arrays with one row for each start. Empty at first.

If it has a "tolerance", the driver now and then sets that to the gap between the sets that it would accept.
"""

NOTHING: Memory = MappingProxyType({})


class Step(NamedTuple):
    """One step, for a batch with one start a row."""

    z: Array
    """The next iterate."""
    x: Array
    """The point of X that the step found on its way."""
    y: Array
    """The point of Y that the step found on its way."""
    parameters: Mapping[str, float | Array] = NOTHING
    """The values that it used: numbers, or columns where they differ between starts."""
    memory: Memory = NOTHING


class Method(ABC):
    """A fixed-point iteration for finding a point of X∩Y."""

    any_point: ClassVar[bool] = True
    """Whether any point of X∩Y will do, so that a run may end at a feasible answer while z still moves."""

    @abstractmethod
    def advance(self, z: Array, X: ConvexSet, Y: ConvexSet, k: int, memory: Memory) -> Step:
        """Step number `k`, counted from 0, on each row of `z`. It must not write to its arguments."""

    def answer(self, z: Array, X: ConvexSet) -> Array:
        """The point of X that each iterate stands for."""
        return X.project_far_rows(z)

    def step(self, z: ArrayLike, X: ConvexSet | Projection, Y: ConvexSet | Projection) -> Array:
        """The iterate after one step from `z`. `X` and `Y` are sets or projection functions."""
        X, Y, z = checked_problem(X, Y, z, "z")
        return self.advance(as_batch(z), X, Y, 0, NOTHING).z.reshape(z.shape)

    def _check(self, **intervals: str) -> None:
        """Require each named field to be a number in its interval, and store it as a float."""
        for name, interval in intervals.items():
            object.__setattr__(self, name, number(name, getattr(self, name), interval))


def checked_problem(
    X: ConvexSet | Projection, Y: ConvexSet | Projection, start: ArrayLike, name: str
) -> tuple[ConvexSet, ConvexSet, Array]:
    """Two sets and the points called `name`, all in one space."""
    X, Y = as_set("X", X), as_set("Y", Y)
    if X.dim and Y.dim and X.dim != Y.dim:
        raise InputError(f"X and Y must lie in one space, got dimensions {X.dim} and {Y.dim}")
    return X, Y, points(name, start, X.dim or Y.dim)
