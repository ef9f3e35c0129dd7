"""The calls that `check_step` makes, smallest first, so that the first to fail is a small example.

Hypothesis's own search is not used here. It mixes in constants from whatever modules are loaded, so one
seed gives different cases in different programs; it writes into the working directory; and it cannot
shrink the failures of a step that keeps state.
"""

import inspect
import keyword
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from random import Random

import numpy as np

from carpa_theory.testing import draws
from carpa_theory.testing.convex import ConvexPair, Point
from carpa_theory.testing.subjects import Scheme
from carpa_theory.testing.subspaces import Array, SubspacePair
from carpa_theory.testing.theory import step_matrix, update_rule

# How many cases of each kind of sets every dimension gets. Blocked and unrolled loops end at powers of two.
_COUNTS = {
    **dict.fromkeys((1, 2, 3), 100),
    **dict.fromkeys(range(4, 9), 20),
    **dict.fromkeys(range(9, 34), 3),
    **dict.fromkeys((50, 64, 65, 100, 129), 2),
}


@dataclass(frozen=True)
class Case:
    """The arguments of one call of a step."""

    scheme: Scheme = field(repr=False)
    pair: draws.SetPair
    parameters: draws.Parameters
    z: Point

    @property
    def on_subspaces(self) -> bool:
        return isinstance(self.pair, SubspacePair)

    @property
    def may_be_refused(self) -> bool:
        return self.scheme.may_refuse(self.parameters)

    @property
    def magnitude(self) -> float:
        """The length that rounding errors are in proportion to."""
        return max(float(np.linalg.norm(self.z)), self.pair.scale if isinstance(self.pair, ConvexPair) else 0)

    @cached_property
    def expected(self) -> Array:
        if isinstance(self.pair, SubspacePair):
            return step_matrix(self.pair, self.parameters, self.scheme.rule) @ self.z
        return update_rule(self.pair, self.parameters, np.array(self.z), self.scheme.rule)

    def keywords(self, step: Callable) -> draws.Parameters:
        """The parameters as `step` names them: it may have `lambda_` for lambda."""
        reserved = [name for name in self.parameters if keyword.iskeyword(name)]
        renamed = [name for name in reserved if f"{name}_" in inspect.signature(step).parameters]
        return {name + "_" * (name in renamed): value for name, value in self.parameters.items()}

    def code(self, step: Callable) -> list[str]:
        """Lines of Python that make this call."""
        parts = [self.pair, self.pair.X, self.pair.Y] if isinstance(self.pair, ConvexPair) else [self.pair]
        keywords = "".join(
            f", **{ {name: value} }" if keyword.iskeyword(name) else f", {name}={value}"
            for name, value in self.keywords(step).items()
        )
        return [
            "import numpy as np",
            f"from carpa_theory.testing import {', '.join(sorted({type(part).__name__ for part in parts}))}",
            f"pair = {self.pair}",
            f"z = np.array({list(self.z)})",
            f"step(z, pair.project_x, pair.project_y{keywords})",
        ]


def _size(case: Case) -> tuple[int, ...]:
    """Low dimensions first, then subspaces, then numbers near 1, then what is short to write."""
    odd_scale = not 1 <= case.magnitude <= 20
    return case.pair.dim, not case.on_subspaces, odd_scale, len(repr(case).replace("None", ""))


@lru_cache(maxsize=2)
def cases(seed: int, scheme: Scheme) -> tuple[Case, ...]:
    """For each kind of sets: random cases in every dimension, and every combination of parameter edges."""
    random = Random(seed)
    found = []
    for draw_pair in (draws.draw_subspace_pair, draws.draw_convex_pair):
        plan = [(dim, scheme.draw(random)) for dim, n in _COUNTS.items() for _ in range(n)]
        plan += [(dim, parameters) for dim in (2, 3) for parameters in scheme.edges()]
        for dim, parameters in plan:
            pair: draws.SetPair = draw_pair(random, dim)
            found.append(Case(scheme, pair, parameters, tuple(draws.draw_point(random, pair).tolist())))
    return tuple(sorted(found, key=_size))
