"""The public functions give from several threads what they give from one."""

import json
import subprocess
import sys

# In a new process, so that no cache is warm and a crash is a failed test.
SCRIPT = """
import json, sys, threading
from concurrent.futures import ThreadPoolExecutor
import mpmath
import carpa_theory as ct

at = dict(gamma="1/3", theta="0.7", eta="0.9", mu=1, t="1/7")
jobs = [
    lambda: [(f.verdict, f.evidence) for f in ct.verify(["Lemma 3.1", "kappa-range", "blocks-stable"])],
    lambda: [(f.verdict, f.evidence) for f in ct.verify(["a-range", "full-spectrum-critical"], digits=30)],
    lambda: sorted({str(ct.evaluate("eigenvalue_plus", digits=60, **at).imag._mpf_) for _ in range(30)}),
    lambda: sorted({str(ct.evaluate("eigenvalue_plus", digits=15, **at).imag._mpf_) for _ in range(30)}),
    lambda: str(ct.derive("rap")),
    lambda: ct.latex("gamma_plus"),
]
mpmath.mp.dps = 23
seen, done = set(), threading.Event()

def watch():
    while not done.wait(0.001):
        seen.add(mpmath.mp.dps)

sys.setswitchinterval(1e-4)
threading.Thread(target=watch).start()
try:
    with ThreadPoolExecutor(len(jobs)) as pool:
        together = list(pool.map(lambda job: job(), jobs))
finally:
    done.set()
print(json.dumps([together, [job() for job in jobs], sorted(seen | {mpmath.mp.dps})]))
"""


def test_threads_agree_and_leave_the_users_precision_alone():
    together, alone, precisions = json.loads(subprocess.check_output([sys.executable, "-c", SCRIPT]))
    assert together == alone
    assert len(together[2]) == len(together[3]) == 1
    assert precisions == [23]
