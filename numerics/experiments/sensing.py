"""Compressed sensing: an affine set and an ℓ1 ball."""

from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np

from numerics.experiments.data import Basis, Curve, Runs, Track, Variant
from numerics.experiments.running import SELF_TUNING, first_passages, run
from numerics.methods import DR, GRAP, MAP, Carpa, GCarpa, Method, NsCarpa, NsDR, NsGCarpa
from numerics.problems import compressed_sensing
from numerics.validation import count

PROBLEMS = (1, 2, 3, 4)

METHODS: list[tuple[Variant, Method]] = [
    (Variant("DR", Basis.STATED, "μ = 1"), DR()),
    (Variant("ns-DR", Basis.ASSUMED, "our reconstruction of the rule, damped"), NsDR()),
    (Variant("MAP", Basis.STATED, "no parameters"), MAP()),
    (Variant("GRAP", Basis.INFERRED, "r = 0.5"), GRAP(0.5)),
    (Variant("CARPA", Basis.INFERRED, "γ = 0.5"), Carpa(0.5)),
    (Variant("ns-CARPA", Basis.ASSUMED, "our reconstruction of the rule, from γ = 0.5"), NsCarpa()),
    (
        Variant("gCARPA", Basis.ASSUMED, "γ = 0.5, and θ = η = 0.7 as on the subspaces"),
        GCarpa(0.5, 0.7, 0.7),
    ),
    (Variant("ns-gCARPA", Basis.ASSUMED, "the stated rule, from γ = 0.5, θ = η = 1"), NsGCarpa()),
    SELF_TUNING,
]


def instance_seeds(instances: int, seed: int = 0) -> list[int]:
    """The seeds for `compressed_sensing` that `seed` stands for. A longer list begins with a shorter one."""
    return np.random.SeedSequence(seed).generate_state(count("instances", instances)).tolist()


def sensing_runs(*, instances: int, seed: int = 0, track: Track = iter) -> list[Runs]:
    """Steps to a residual of 1e-12 on random instances of the four problems, the same for all methods."""
    found: dict[tuple[int, Variant], list] = {}
    for name, instance in track(list(product(PROBLEMS, instance_seeds(instances, seed)))):
        problem = compressed_sensing(name, seed=instance)
        for variant, method in METHODS:
            found.setdefault((name, variant), []).append(first_passages(problem, method))
    return [
        Runs(variant, name, method, *(np.ravel(field) for field in zip(*found[name, variant], strict=True)))
        for name, (variant, method) in product(PROBLEMS, METHODS)
    ]


def sensing_curves(
    problems: Iterable[int | str] = PROBLEMS, *, seed: int = 0, track: Track = iter
) -> list[Curve]:
    """The runs on the first instance of each problem, step by step. A problem is 1, 2, 3, 4 or "toy"."""
    drawn = {name: compressed_sensing(name, seed=instance_seeds(1, seed)[0]) for name in problems}
    curves = []
    for name, (variant, method) in track(list(product(drawn, METHODS))):
        steps: list[Any] = []
        run(
            drawn[name],
            method,
            callback=lambda now, to=steps: to.append((now.residual, np.count_nonzero(now.y))),
        )
        curves.append(Curve(variant, name, method, *map(np.array, zip(*steps, strict=True))))
    return curves
