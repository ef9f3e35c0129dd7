"""A line tangent to the unit disc."""

from numerics.experiments.data import Basis, Runs, Track, Variant
from numerics.experiments.running import SELF_TUNING, first_passages
from numerics.methods import DR, GRAP, MAP, Carpa, GCarpa, Method, NsCarpa, NsDR, NsGCarpa
from numerics.problems import ball_and_line

TOLERANCES = (1e-4, 1e-6, 1e-8, 1e-10)
CAP = 10_000

METHODS: list[tuple[Variant, Method]] = [
    (Variant("DR", Basis.STATED, "μ = 1"), DR()),
    (Variant("ns-DR", Basis.INFERRED, "our reconstruction of the rule, damped"), NsDR()),
    (Variant("MAP", Basis.STATED, "no parameters"), MAP()),
    (Variant("GRAP", Basis.INFERRED, "r = 0.4"), GRAP(0.4)),
    (Variant("CARPA", Basis.INFERRED, "γ = 0.5"), Carpa(0.5)),
    (Variant("ns-CARPA", Basis.INFERRED, "our reconstruction of the rule, from γ = 0.5"), NsCarpa()),
    (Variant("gCARPA", Basis.INFERRED, "γ = 0, θ = η = 1, which is DR itself"), GCarpa(0, 1, 1)),
    (Variant("ns-gCARPA", Basis.ASSUMED, "the stated rule, from γ = 0.5, θ = η = 1"), NsGCarpa()),
    SELF_TUNING,
]


def ball_line_runs(*, starts: int = 10_000, seed: int = 0, track: Track = iter) -> list[Runs]:
    """Steps to each tolerance from random starts at distance 10, the same for all methods."""
    problem = ball_and_line(starts=starts, seed=seed)
    distinct = list(dict.fromkeys(method for _, method in METHODS))
    found = {method: first_passages(problem, method, TOLERANCES, CAP) for method in track(distinct)}
    return [
        Runs(variant, tolerance, method, *fields)
        for variant, method in METHODS
        for tolerance, *fields in zip(TOLERANCES, *found[method], strict=True)
    ]
