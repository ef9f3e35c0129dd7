"""`carpa verify` and `carpa --help`, each in a new process, against the import of a library."""

import subprocess
import sys
import time
from pathlib import Path

from benchmarks.measure import command_time, report


def first_and_last(*command: str) -> tuple[float, float]:
    """The seconds until the first verdict is printed, and until the command ends."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as running:
        assert running.stdout
        verdicts = [time.perf_counter() for line in running.stdout if line.startswith(b"proved")]
    assert running.returncode == 0
    return verdicts[0] - start, time.perf_counter() - start


def main() -> bool:
    carpa = str(Path(sys.executable).with_name("carpa"))
    sympy, numpy = (command_time(sys.executable, "-c", f"import {name}") for name in ("sympy", "numpy"))
    first, last = map(min, zip(*(first_and_last(carpa, "verify") for _ in range(3)), strict=True))
    usage = command_time(carpa, "--help")
    print(f"verify {last:.2f} s, its first verdict {first:.2f} s, import sympy {sympy:.2f} s")
    print(f"--help {usage:.3f} s, import numpy {numpy:.3f} s")
    return all(
        [
            report("carpa verify / import sympy", last / sympy, at_most=15),
            report("its first verdict / import sympy", first / sympy, at_most=4),
            report("carpa --help / import numpy", usage / numpy, at_most=3),
        ]
    )
