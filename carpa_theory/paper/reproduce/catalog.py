"""The tables and figures by their labels: how each is run, and what we had to assume."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from carpa_theory.errors import InputError
from carpa_theory.paper.tables import PANELS, PRINTED_NAMES
from numerics import experiments
from numerics.experiments.data import Track


@dataclass(frozen=True)
class Options:
    seed: int
    quick: bool


@dataclass(frozen=True)
class Experiment:
    label: str
    title: str
    function: Callable[..., Sequence[experiments.Measurement]]
    sizes: dict[str, tuple[int, int]] = field(default_factory=dict)
    """Arguments of `function`, for a full and for a quick run."""
    seeded: bool = True
    notes: tuple[str, ...] = ()
    """Assumptions beyond the methods' settings, and remarks."""

    @property
    def sparse(self) -> bool:
        """Whether it runs on random instances of the sparse linear inverse problems."""
        return ":cs-" in self.label

    def arguments(self, options: Options) -> dict[str, int]:
        sizes = {name: quick if options.quick else full for name, (full, quick) in self.sizes.items()}
        return sizes | ({"seed": options.seed} if self.seeded else {})


def _rate_sweep(*, angles: int, track: Track) -> Sequence[experiments.Rate]:
    return experiments.predicted_rates(np.linspace(0, 90, angles + 2)[1:-1].tolist(), track=track)


def _toy_curves(**arguments: Any) -> Sequence[experiments.Curve]:
    return experiments.sensing_curves(["toy"], **arguments)


_RECIPE = "We take the right angle as an end angle of the recipe, although its formulas are stated for t < 1."
_GRID = "We take the best point of a grid to be that of least predicted rate, as section 4.2 does."
_INSTANCES = (
    "The paper does not say how the instances of its Table 4 are drawn. We take standard normal nonzeros, as "
    "in its toy example, and random rows of the orthonormal DCT for problems 1 and 4. Of the models that we "
    "tried, this one fits its Table 5 best, so every row is inferred, DR and MAP too."
)
_SENSING = (
    "We assume the cap of the subspace experiments, 5000 steps.",
    "The self-tuning default finishes by solving the equations on a guessed support, which its count of "
    "steps hides. Its plain form does not, and compares step for step with the others.",
)

EXPERIMENTS = (
    Experiment(
        "tab:subspaces-predicted",
        "Predicted linear rates on two subspaces, by Friedrichs angle",
        experiments.predicted_rates,
        seeded=False,
        notes=(_RECIPE,),
    ),
    Experiment(
        "tab:subspaces-iter",
        "Steps to a residual of 1e-12 on two subspaces, by Friedrichs angle",
        experiments.subspace_runs,
        {"starts": (400, 100)},
        notes=(_RECIPE, _GRID),
    ),
    Experiment(
        "tab:ball-line-iter",
        "Mean steps on a ball and a tangent line, by tolerance",
        experiments.ball_line_runs,
        {"starts": (10_000, 500)},
        notes=(
            "A capped run counts as 10⁴ steps. The paper's caption promises a dash wherever a run is capped, "
            "but its means near 10⁴ can only include such runs.",
            "The distance is the median, at the stop, from the projection of z on the line to the solution.",
        ),
    ),
    Experiment(
        "tab:cs-real-iter",
        "Steps to a residual of 1e-12 on sparse linear inverse problems, by problem",
        experiments.sensing_runs,
        {"instances": (15, 2)},
        notes=(_INSTANCES, *_SENSING),
    ),
    Experiment(
        "fig:ratecmp-gcarp",
        "Predicted linear rate against the Friedrichs angle",
        _rate_sweep,
        {"angles": (89, 29)},
        seeded=False,
        notes=(_RECIPE, "The optimal parameters attain the lower bound, so those two curves coincide."),
    ),
    Experiment(
        "fig:subspaces-traj",
        "Iterates on two lines at 45°",
        lambda track: experiments.trajectories(),
        seeded=False,
    ),
    Experiment(
        "fig:subspaces-curves",
        "Residuals on two subspaces, with predicted and fitted rates",
        experiments.subspace_curves,
        notes=(
            _RECIPE,
            _GRID,
            "The fitted rate comes from a two-term recurrence on each principal plane, which allows for "
            "critical damping and for spirals. The slope, a straight line as in the paper, does not.",
        ),
    ),
    Experiment(
        "fig:cs-toy",
        "Residual and support size on the toy sparse problem",
        _toy_curves,
        notes=(
            *_SENSING,
            "We count an entry as nonzero if its size is above 1e-8; the paper gives no threshold.",
        ),
    ),
    Experiment(
        "fig:cs-real",
        "Residuals on the first instance of each sparse linear inverse problem",
        experiments.sensing_curves,
        notes=(_INSTANCES, *_SENSING),
    ),
)
LABELS = [experiment.label for experiment in EXPERIMENTS]

# The paper's other labels in section 4: the table of settings, and the panels of a figure.
_PARTS = {"tab:cs-p-gcarp": "tab:cs-real-iter", **{f"fig:CS-{i}": "fig:cs-real" for i in range(1, 5)}}


def _key(name: str) -> str:
    """The same for "Figure 3 (b)" and fig3b, and for tab:cs-real-iter and tab_cs_real_iter."""
    return re.sub(r"^(tab|fig)(le|ure)", r"\1", re.sub(r"[\s:._()-]", "", name.lower()))


_LABEL_OF = {
    _key(name): _PARTS.get(label, label)
    for label, printed in PRINTED_NAMES.items()
    for name in (label, printed, *(printed + letter for letter in PANELS.get(printed, "")))
}


def select(names: Sequence[str]) -> list[Experiment]:
    """The experiments with these labels or printed names, each once; all of them if none is named."""
    whole: list[str] = []
    for name in names:  # Table 1 may come without quotes, as two words
        is_number = whole and _key(whole[-1]) in ("tab", "fig") and name[:1].isdigit()
        whole.append(f"{whole.pop()} {name}" if is_number else name)
    for name in whole:
        if _key(name) not in _LABEL_OF:
            known = ", ".join(f"{PRINTED_NAMES[label]} ({label})" for label in LABELS)
            raise InputError(f"no table or figure is named {name!r:.40}; there are {known}")
    wanted = [_LABEL_OF[_key(name)] for name in whole] or LABELS
    return [experiment for experiment in EXPERIMENTS if experiment.label in wanted]
