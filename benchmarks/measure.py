"""Timing, and the line that reports a figure against its target."""

import subprocess
import time
from collections.abc import Callable


def best_time(run: Callable[[], object], repeats: int = 5) -> float:
    """The least wall time of several calls, in seconds: other load only ever adds to it."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def command_time(*command: str, repeats: int = 5) -> float:
    """The least wall time of a command, each run in a new process."""
    return best_time(lambda: subprocess.run(command, check=True, capture_output=True), repeats)


def report(
    what: str, value: float, *, at_most: float = float("inf"), at_least: float = float("-inf")
) -> bool:
    """Print a figure beside its target, and say whether it is met."""
    met = at_least <= value <= at_most
    target = f"at most {at_most:g}" if at_most < float("inf") else f"at least {at_least:g}"
    print(f"{'met   ' if met else 'MISSED'}  {what}: {value:.4g} ({target})", flush=True)
    return met
