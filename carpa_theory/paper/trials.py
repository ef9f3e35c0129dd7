"""Seeded problems for the claims that are checked on the solver and not proved."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import cycle, permutations
from typing import Any

import numpy as np
import sympy as sp

import numerics as nm
from carpa_theory.algebra.blocks import Corner
from carpa_theory.algebra.precision import Pair, Values, mp, rotated_projectors
from carpa_theory.algebra.symbols import eta, gamma, mu, theta

CONVEX_SETS = (
    "overlapping or touching balls, boxes, half-spaces, $ℓ_1$ balls and simplices, from random starts"
)
RUNS = f"{CONVEX_SETS}; the ranges and $δ = 1/2$ of section 4"
ROTATED = "randomly rotated subspaces, with $p$ and $q$ in either order and $p + q$ above, at and below $n$"
SCHEDULE = nm.Schedule(amplitude=(0.6, -0.3, 0.2), power=1.5)
_MOVING = ("gamma", "theta", "eta")


@dataclass(frozen=True, eq=False)
class Trial:
    """Two sets with a common point, a start, and parameters inside the paper's range."""

    X: nm.ConvexSet
    Y: nm.ConvexSet
    common: np.ndarray
    start: np.ndarray
    method: nm.GCarpa

    def run(self, method: nm.Method) -> nm.Result:
        """Iterate until the steps vanish. Feasibility plays no part in stopping: it is what gets checked."""
        return nm.solve(self.X, self.Y, self.start, method, tol=1e-13, stop="residual", history=True)

    def distance(self, point: np.ndarray) -> float:
        """How far a point is from the further of the two sets."""
        return float(np.max([self.X.distance(point), self.Y.distance(point)]))


def history(result: nm.Result, name: str) -> np.ndarray:
    """One recorded series of a trial's run."""
    return getattr(result.history, name)


def _sets_around(common: np.ndarray, rng: np.random.Generator) -> list[nm.ConvexSet]:
    direction, normal = rng.normal(size=(2, len(common)))
    return [
        nm.Ball(common + direction, np.linalg.norm(direction) + 0.5),
        nm.Box(common - rng.uniform(0.1, 2, len(common)), common + rng.uniform(0.1, 2, len(common))),
        nm.HalfSpace(normal, normal @ common + 0.3),
        nm.L1Ball(common.sum() + 0.5),
        nm.Simplex(common.sum()),
    ]


def _touching(common: np.ndarray) -> list[tuple[nm.ConvexSet, nm.ConvexSet]]:
    """Sets that share only boundary points. Here Douglas–Rachford has fixed points outside X∩Y."""
    first_axis = np.eye(len(common))[0]
    return [
        (nm.Box(common - 1, common), nm.HalfSpace(-first_axis, -common[0])),
        (nm.Box(common, common + 2), nm.Box(common - 1, common)),
        (nm.L1Ball(common.sum()), nm.HalfSpace(-np.ones(len(common)), -common.sum())),
        (nm.Box(common - first_axis, common + first_axis), nm.Box(common, common + 1 - first_axis)),
    ]


@cache
def convex_trials() -> tuple[Trial, ...]:
    """Each ordered pair of two kinds of set that overlap, and some pairs that only touch."""
    rng = np.random.default_rng(0)
    pairs = []
    for first, second in permutations(range(5), 2):
        common = rng.uniform(0.1, 1, rng.integers(2, 8))
        sets = _sets_around(common, rng)
        pairs.append((sets[first], sets[second], common))
    common = rng.uniform(0.1, 1, 3)
    pairs += [(*sets, common) for sets in _touching(common)]
    trials = []
    for X, Y, common in pairs:
        mixing, relax_x, relax_y, share = rng.uniform([0.1, 0.3, 0.3, 0.4], [0.95, 1, 1, 0.95])
        method = nm.GCarpa(mixing, relax_x, relax_y, mu=2 * share / (1 + mixing))
        trials.append(Trial(X, Y, common, 5 * rng.normal(size=len(common)), method))
    return tuple(trials)


def _wild_rule(k: int, *_: np.ndarray) -> list[float]:
    return [1e6 * (-1) ** k, -1e6 * (-1) ** k, 1e6]


def nonstationary_runs(scheduled: bool) -> list[tuple[Trial, nm.Result]]:
    """Algorithm 2 by a schedule, or in turn by the multiplicative rule and by trial values of ±10⁶."""
    rules: Iterator[Any] = cycle([SCHEDULE] if scheduled else [nm.MultiplicativeRule(), _wild_rule])
    return [(trial, trial.run(nm.NsGCarpa(0.5, 0.8, 0.7, rule=next(rules)))) for trial in convex_trials()]


def parameter_runs(scheduled: bool) -> list[np.ndarray]:
    """For each of those runs, γ, θ and η, with a row for each step."""
    recorded = (history(result, "parameters") for _, result in nonstationary_runs(scheduled))
    return [np.column_stack([series[name] for name in _MOVING]) for series in recorded]


def range_widths() -> np.ndarray:
    return np.array([np.ptp(getattr(nm.NsGCarpa(), f"{name}_range")) for name in _MOVING])


def _planes(*tenths: int) -> tuple[sp.Expr, ...]:
    return tuple(sp.Rational(tenth, 10) for tenth in tenths)


PAIRS = {
    "$p = q$, $p + q = n$": Pair(_planes(1, 7)),
    "$p < q$, $p + q < n$": Pair(_planes(3), {Corner.XPERP_Y: 2, Corner.XPERP_YPERP: 1}),
    "$p > q$, $p + q = n$": Pair(_planes(2, 9), {Corner.X_YPERP: 1}),
    "$p + q > n$": Pair(_planes(6), {Corner.X_Y: 2, Corner.XPERP_Y: 1}),
    "zero and right angles": Pair(_planes(0, 4, 10)),
    "repeated angles": Pair(_planes(3, 3, 3)),
    "all four intersections": Pair(_planes(5), dict.fromkeys(Corner, 1)),
}


def _parameters(*values: str) -> Values:
    return dict(zip((gamma, theta, eta, mu), map(sp.Rational, values), strict=True))


# Between them these give spirals and real pairs, negative eigenvalues, and μ on both sides of 1.
PARAMETER_CHOICES = (_parameters("1/3", "9/10", "7/10", "7/5"), _parameters("4/7", "3/10", "11/12", "3/4"))


def subspace_cases() -> Iterator[tuple[str, Pair, Values]]:
    return ((name, pair, values) for name, pair in PAIRS.items() for values in PARAMETER_CHOICES)


def float_projectors(pair: Pair) -> tuple[np.ndarray, np.ndarray]:
    """P_X and P_Y of a randomly rotated pair, rounded to float64."""
    with mp.workdps(30):
        first, second = (np.array(p.tolist(), dtype=float) for p in rotated_projectors(pair).values())
    return first, second


def float_parameters(values: Values) -> dict[str, Any]:
    return {symbol.name: float(value) for symbol, value in values.items()}
