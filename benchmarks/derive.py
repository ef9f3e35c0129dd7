"""All of `carpa derive`, from a cold start to the last line of its page, against `import sympy`."""

import sys

from benchmarks.measure import command_time, report
from carpa_theory.schemes.named import METHODS


def main() -> bool:
    unit = command_time(sys.executable, "-c", "import sympy")
    print(f"import sympy: {unit:.2f} s")
    targets = {name: 8 for name, method in METHODS.items() if len(method.rule.parameters) == 1} | {
        "gcarpa": 20
    }
    met = []
    for name, target in targets.items():
        seconds = command_time(sys.executable, "-m", "carpa_theory", "derive", name, repeats=3)
        met.append(
            report(f"derive {name}, {seconds:.1f} s, over import sympy", seconds / unit, at_most=target)
        )
    return all(met)
