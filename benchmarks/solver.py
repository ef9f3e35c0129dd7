"""The solver's step counts, the cost of a step, and its memory on a million unknowns."""

import resource
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from scipy.fft import dct

import numerics as nm
from benchmarks.measure import report
from numerics.methods.base import Memory
from numerics.problems import (
    SENSING_SETTINGS,
    Problem,
    ball_and_line,
    compressed_sensing,
    sensing_instance,
    subspace_pair,
)
from numerics.vectors import Array

TOL = 1e-12
LARGE = 2**20
# The iteration alone: with its finish, the default would end before a step could be timed.
ITERATION = nm.Auto(finish=False)


def steps(problem: Problem, method: nm.Method | None = None) -> np.ndarray:
    result = nm.solve(problem.X, problem.Y, problem.z0, method, tol=TOL)
    return np.where(result.success, result.nit, np.inf)


@dataclass(frozen=True)
class Clocked(nm.Method):
    """Notes the time at each step. A callback would add the cost of showing it the step."""

    method: nm.Method
    stamps: list[float] = field(default_factory=list)

    def advance(self, z: Array, X: nm.ConvexSet, Y: nm.ConvexSet, k: int, memory: Memory) -> nm.Step:
        self.stamps.append(time.thread_time())
        return self.method.advance(z, X, Y, k, memory)


def step_time(problem: Problem, method: nm.Method, count: int) -> float:
    """The median CPU seconds from one step of a run to the next, with the driver's share."""
    clocked = Clocked(method)
    nm.solve(problem.X, problem.Y, problem.z0, clocked, tol=0, max_iter=count)
    return float(np.median(np.diff(clocked.stamps)))


def call_time(run: Callable[[], object], count: int) -> float:
    return float(np.median(timeit.repeat(run, timer=time.thread_time, number=1, repeat=count)))


def step_counts() -> list[bool]:
    met = []
    for degrees, most in ((10, 95), (20, 50), (45, 22), (60, 15)):
        median = np.median(steps(subspace_pair(np.radians(degrees), starts=40)))
        met.append(report(f"subspaces at {degrees}°, median steps", median, at_most=most))
    toys = [compressed_sensing("toy", seed=seed) for seed in range(10)]
    for method in (nm.Auto(), ITERATION):
        median = np.median([steps(toy, method) for toy in toys])
        met.append(report(f"500×2000 by {method}, median steps", median, at_most=120))
    return [*met, report("ball and line, mean steps", steps(ball_and_line(starts=10_000)).mean(), at_most=35)]


def dense_step() -> list[bool]:
    instance = sensing_instance(*SENSING_SETTINGS["toy"])
    A, z, problem = instance.A, instance.z0, instance.problem()
    # In turns, so that both meet the same load.
    ratios = [step_time(problem, nm.Carpa(), 80) / call_time(lambda: A.T @ (A @ z), 80) for _ in range(9)]
    return [report("a dense step of CARPA / A.T @ (A @ z)", np.median(ratios), at_most=1.5)]


def dct_problem(n: int) -> Problem:
    return sensing_instance(n // 4, n, n // 64, dct=True).problem()


def solve_large() -> None:
    """Print the larger error of two solves and the peak memory in MB. It runs in a process of its own."""
    p = dct_problem(LARGE)
    answers = (nm.solve(p.X, p.Y, p.z0, method, tol=TOL, max_iter=200).x for method in (nm.Auto(), ITERATION))
    error = max(np.linalg.norm(x - p.solution) for x in answers) / np.linalg.norm(p.solution)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(error, peak / 1e6)


def large_dct() -> list[bool]:
    command = [sys.executable, "-c", "from benchmarks.solver import solve_large; solve_large()"]
    error, megabytes = map(float, subprocess.check_output(command).split())
    problems = [dct_problem(n) for n in (102_400, LARGE)]  # a tenth, rounded to a length that suits the FFT
    times = [
        [(step_time(p, ITERATION, 10), call_time(partial(dct, p.z0, norm="ortho"), 10)) for p in problems]
        for _ in range(5)
    ]
    small, large = np.min(times, axis=0)
    ours, bare = large / small
    return [
        report("DCT with n = 2^20, relative error", error, at_most=1e-10),
        report("DCT with n = 2^20, peak MB of the process", megabytes, at_most=500),
        report(
            f"growth from n/10 to n of a step ({ours:.1f}) / of the DCT ({bare:.1f})", ours / bare, at_most=1
        ),
    ]


def main() -> bool:
    # Memory first: a child's peak starts from that of its parent.
    return all([*large_dct(), *step_counts(), *dense_step()])
