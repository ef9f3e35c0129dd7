"""`python -m benchmarks [NAME...]` runs the `main() -> bool` of each module here; exit 1 on a miss."""

import pkgutil
import sys
from importlib import import_module

import benchmarks

helpers = ("__main__", "measure", "feasibility_problems", "planted")
known = [m.name for m in pkgutil.iter_modules(benchmarks.__path__) if m.name not in helpers]
names = sys.argv[1:] or known
if unknown := sorted(set(names) - set(known)):
    sys.exit(f"no benchmark named {', '.join(unknown)}; there are {', '.join(known)}")
met = []
for name in names:
    print(f"\n== {name}", flush=True)
    met.append(import_module(f"benchmarks.{name}").main())
sys.exit(0 if all(met) else 1)
