"""`rate` against a plain NumPy expression, and `tune` against differential evolution."""

import cmath
import itertools
import time
from functools import partial
from statistics import median

import numpy as np
from scipy.optimize import differential_evolution

from benchmarks.measure import best_time, report
from numerics.spectral import rate, tune

NAMES = ("gamma", "theta", "eta", "mu")


def plain_rate(sines_squared, gamma, theta, eta, mu, sqrt, maximum):
    """The paper's eigenvalues as they stand, for arrays or for floats."""
    kappa, a, worst = eta + gamma * (1 - eta), 1 - 2 * theta, 0
    for t in sines_squared:
        centre = 1 - mu / 2 * ((1 + gamma) * theta + kappa * (1 - 2 * theta * (1 - t)))
        delta = ((1 + gamma) * theta + a * kappa - 2 * (1 - theta) * kappa * t) ** 2
        root = mu / 2 * sqrt(delta + 4 * a * kappa**2 * t * (1 - t) + 0j)
        worst = maximum(worst, maximum(abs(centre + root), abs(centre - root)))
    return worst


def random_parameters(rng, size=None):
    gamma = rng.uniform(0, 1, size)
    theta, eta, fraction = (rng.uniform(0.2, 1, size) for _ in range(3))
    return {"gamma": gamma, "theta": theta, "eta": eta, "mu": fraction * 2 / (1 + gamma)}


def evolved_rate(angles, fixed):
    """A long run on the quickest objective there is, in Python floats."""
    free = [name for name in NAMES if name not in fixed]
    sines_squared = (np.sin(angles) ** 2).tolist()

    def objective(unit):
        values = dict(zip(free, unit.tolist(), strict=True)) | fixed
        if "gamma" in free:
            values["gamma"] *= min(1, 2 / fixed.get("mu", 1) - 1)
        if "mu" in free:
            values["mu"] *= 2 / (1 + values["gamma"])
        return plain_rate(sines_squared, **values, sqrt=cmath.sqrt, maximum=max)

    bounds = [(0, 1)] * len(free)
    return differential_evolution(objective, bounds, popsize=40, maxiter=1000, tol=1e-12, seed=0).fun


def rate_is_quick() -> list[bool]:
    angles, values = np.radians([10, 70]), random_parameters(np.random.default_rng(0), 10**6)
    ours = partial(rate, angles, **values)
    plain = partial(plain_rate, np.sin(angles) ** 2, **values, sqrt=np.sqrt, maximum=np.maximum)
    return [
        report("a million rates, time over plain NumPy's", best_time(ours) / best_time(plain), at_most=10),
        report("largest difference between the two", np.abs(ours() - plain()).max(), at_most=1e-7),
    ]


def tune_is_quick_and_best(size: int) -> list[bool]:
    rng = np.random.default_rng(size)
    excess, speed_ups = [], []
    for free, right in itertools.product(itertools.combinations(NAMES, size), (True, False)):
        angles = [rng.uniform(0.02, 1.5), np.pi / 2 if right else rng.uniform(0.02, 1.5)]
        fixed = {name: value for name, value in random_parameters(rng).items() if name not in free}
        evolved, theirs = timed(partial(evolved_rate, angles, fixed))
        best, ours = min((timed(partial(tune, angles, **fixed)) for _ in range(5)), key=lambda run: run[1])
        excess.append(best.rate - evolved)
        speed_ups.append(theirs / ours)
    return [
        report(f"{size} free, most by which differential evolution is better", max(excess), at_most=1e-6),
        report(f"{size} free, median speed-up over it", median(speed_ups), at_least=20),
        report(f"{size} free, least speed-up in {len(speed_ups)} cases", min(speed_ups), at_least=20),
    ]


def timed(run):
    """The result and the processor time, since differential evolution is too slow to repeat."""
    start = time.process_time()
    return run(), time.process_time() - start


def main() -> bool:
    met = rate_is_quick()
    for size in range(1, 5):
        met += tune_is_quick_and_best(size)
    return all(met)
