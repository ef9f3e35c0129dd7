"""`carpa reproduce`: the gain from batching the ball-and-line table, and the time and memory of it all."""

import resource
import sys
import tempfile
import time

from benchmarks.measure import command_time, report
from numerics.experiments import ball_line
from numerics.experiments.running import run
from numerics.problems import Problem, ball_and_line

STARTS = 10_000
SAMPLE = 4


def main() -> bool:
    met = [_command("--quick", seconds=20), _command(seconds=180)]
    # The largest of the three processes: the command and its two workers.
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    met.append(report("three times the peak memory of one process, MB", 3 * peak, at_most=1000))
    return all([*met, _batching()])


def _command(*options: str, seconds: float) -> bool:
    name = " ".join(["carpa reproduce", *options])
    before = _children_cpu()
    with tempfile.TemporaryDirectory() as out:
        wall = command_time(
            sys.executable, "-m", "carpa_theory", "reproduce", "--out", out, *options, repeats=1
        )
    print(f"        {name}, CPU seconds in all: {_children_cpu() - before:.0f}")
    return report(f"{name}, seconds", wall, at_most=seconds)


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _batching() -> bool:
    """The loop is given every advantage: one solve a start serves it for all four tolerances."""
    start = time.process_time()
    table = ball_line.ball_line_runs(starts=STARTS)
    batched = time.process_time() - start

    problem, tightest = ball_and_line(starts=STARTS), min(ball_line.TOLERANCES)
    singles = [Problem(problem.X, problem.Y, z0, problem.solution) for z0 in problem.z0[:SAMPLE]]
    start = time.process_time()
    for runs in (runs for runs in table if runs.case == tightest):
        steps = [run(single, runs.method, tightest, ball_line.CAP).nit for single in singles]
        assert steps == runs.steps[:SAMPLE].tolist(), f"{runs.variant.name} differs from its single solves"
    looped = (time.process_time() - start) * STARTS / SAMPLE
    print(f"        ball and line, CPU seconds: batched {batched:.1f}, looped about {looped:.0f}")
    return report("ball and line, times faster than single solves", looped / batched, at_least=100)
