"""Compressed sensing against SPGL1 and PyProximal, set-up included. Needs the `bench` extra."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pyproximal
import spgl1
from pyproximal.optimization.primal import DouglasRachfordSplitting

import numerics as nm
from benchmarks.measure import best_time, report
from numerics.problems import SENSING_SETTINGS, Sensing, sensing_instance

TOL = 1e-12
SEEDS = range(5)


def ours(instance: Sensing, method: nm.Method | None = None) -> np.ndarray:
    X, Y = nm.Affine(instance.A, instance.b), nm.L1Ball(instance.radius)
    return nm.solve(X, Y, instance.z0, method, tol=TOL).x


def spg_lasso(instance: Sensing) -> np.ndarray:
    tolerances = dict.fromkeys(("bp_tol", "ls_tol", "opt_tol", "dec_tol"), TOL)
    return spgl1.spg_lasso(instance.A, instance.b, instance.radius, iter_lim=10_000, **tolerances)[0]


class ExactAffine(pyproximal.ProxOperator):
    """Our projection, lent to PyProximal: its own is an inner iteration that stops at five digits."""

    def __init__(self, instance: Sensing) -> None:
        super().__init__()
        self.set = nm.Affine(instance.A, instance.b)

    def __call__(self, x: np.ndarray) -> bool:
        return self.set.contains(x)

    def prox(self, x: np.ndarray, tau: float) -> np.ndarray:
        return self.set.project_rows(x[None])[0]


def douglas_rachford(instance: Sensing, steps: int) -> np.ndarray:
    ball = pyproximal.L1Ball(len(instance.z0), instance.radius, xtol=1e-15)
    return DouglasRachfordSplitting(ball, ExactAffine(instance), instance.z0, tau=1, niter=steps)[0]


def measure(instance: Sensing) -> dict[str, tuple[float, float]]:
    """The seconds and the error of each solver."""
    problem = instance.problem()
    # PyProximal has no test of the residual, so it is told how many steps will do.
    steps = nm.solve(problem.X, problem.Y, problem.z0, nm.DR(), tol=TOL).nit
    solvers: dict[str, tuple[Callable[[Sensing], np.ndarray], int]] = {
        "solve": (ours, 3),
        "SPGL1": (spg_lasso, 3),
        "no finish": (partial(ours, method=nm.Auto(finish=False)), 1),
        "PyProximal DR": (partial(douglas_rachford, steps=steps), 1),
    }
    return {
        name: (best_time(partial(run, instance), repeats), np.linalg.norm(run(instance) - instance.solution))
        for name, (run, repeats) in solvers.items()
    }


def main() -> bool:
    met = []
    for problem, setting in SENSING_SETTINGS.items():
        runs = [measure(sensing_instance(*setting, seed=seed)) for seed in SEEDS]
        print(f"problem {problem}, {setting.m}×{setting.n}, medians of {len(runs)} seeds")
        for name in runs[0]:
            seconds, error = np.median([run[name] for run in runs], axis=0)
            print(f"  {name:14}{1000 * seconds:8.1f} ms   error {error:.1e}")
        times, errors = np.transpose([np.divide(run["SPGL1"], run["solve"]) for run in runs])
        met.append(report("SPGL1's time / ours, median", np.median(times), at_least=2))
        met.append(report("SPGL1's error / ours, least", errors.min(), at_least=1))
    return all(met)
