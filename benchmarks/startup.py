"""`carpa verify` and `carpa --help`, each in a new process, against the import of a library."""

import sys
from pathlib import Path

from benchmarks.measure import command_time, report


def main() -> bool:
    carpa = str(Path(sys.executable).with_name("carpa"))
    sympy, numpy = (command_time(sys.executable, "-c", f"import {name}") for name in ("sympy", "numpy"))
    verify, usage = command_time(carpa, "verify", repeats=3), command_time(carpa, "--help")
    print(
        f"verify {verify:.2f} s, import sympy {sympy:.2f} s; --help {usage:.3f} s, import numpy {numpy:.3f} s"
    )
    return all(
        [
            report("carpa verify / import sympy", verify / sympy, at_most=30),
            report("carpa --help / import numpy", usage / numpy, at_most=3),
        ]
    )
