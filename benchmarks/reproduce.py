"""`carpa reproduce`: the gain from batching the ball-and-line table, and the time and memory of it all."""

import subprocess
import sys
import tempfile
import time

from benchmarks.measure import report
from numerics.experiments import ball_line
from numerics.experiments.running import run
from numerics.problems import Problem, ball_and_line

STARTS = 10_000
SAMPLE = 4

# A new process does the measuring, as the peak of this one's children includes other benchmarks'.
_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
"""


def main() -> bool:
    return all([_batching(), _command("--quick", seconds=20), _command(seconds=180)])


def _command(*options: str, seconds: float) -> bool:
    name, start = " ".join(["carpa reproduce", *options]), time.perf_counter()
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "carpa_theory", "reproduce", "--out", out, *options]
        cpu, peak = map(float, subprocess.check_output([sys.executable, "-c", _MEASURE, *command]).split())
    wall = time.perf_counter() - start
    print(f"        {name}: {cpu:.0f} CPU seconds; the largest of its three processes took {peak:.0f} MB")
    quick_enough = report(f"{name}, seconds", wall, at_most=seconds)
    return report(f"{name}, MB at most", 3 * peak, at_most=1000) and quick_enough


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
