"""The opt-in record of a run."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np

from numerics.errors import InputError
from numerics.methods.base import Step
from numerics.validation import brief
from numerics.vectors import Array


@dataclass(frozen=True, eq=False)
class History:
    """One entry a step along the first axis, then the leading axes of `z0`; None where not asked for.

    In a batch, a start that has stopped is padded with NaN.
    """

    residual: Array | None = None
    parameters: dict[str, Array] | None = None
    """The values that each step used, by name."""
    z: Array | None = None
    """The iterates from `z0` on: one entry more than the others."""
    x: Array | None = None
    """The point of X that each step found."""
    y: Array | None = None
    """The point of Y that each step found."""


class Recorder:
    """Collects the wanted fields of `History` from a working set that shrinks."""

    def __init__(self, wanted: bool | str | Iterable[str], z0: Array) -> None:
        known = [field.name for field in fields(History)]
        if isinstance(wanted, str):
            wanted = [wanted]
        self.wanted = list(wanted) if isinstance(wanted, Iterable) else known if wanted else []
        if any(name not in known for name in self.wanted):
            raise InputError(
                f"history must be True, False or some of {', '.join(known)}; got {brief(wanted)}"
            )
        self._shape = z0.shape
        self._starts = z0.size // z0.shape[-1]
        self._series: dict[str, list[Array]] = defaultdict(list)
        self._parameters: dict[str, list[Array]] = defaultdict(list)
        if "z" in self.wanted:
            self._series["z"].append(z0)

    def record(self, index: np.ndarray, step: Step, residual: Array) -> None:
        """Add one step of the starts in `index`."""
        for name in set(self.wanted):
            if name == "parameters":
                for key, value in step.parameters.items():
                    self._parameters[key].append(self._padded(index, value, self._shape[:-1]))
            elif name == "residual":
                self._series[name].append(self._padded(index, residual, self._shape[:-1]))
            else:
                self._series[name].append(self._padded(index, getattr(step, name), self._shape))

    def history(self) -> History | None:
        """All that was recorded, or None if nothing was asked for."""
        if not self.wanted:
            return None
        parameters = {key: np.array(values) for key, values in self._parameters.items()}
        series = {name: np.array(self._series[name]) for name in self.wanted if name != "parameters"}
        return History(parameters=parameters if "parameters" in self.wanted else None, **series)

    def _padded(self, index: np.ndarray, rows: Array | float, shape: tuple[int, ...]) -> Array:
        entry = np.full(shape, np.nan)
        entry.reshape(self._starts, -1)[index] = rows
        return entry
