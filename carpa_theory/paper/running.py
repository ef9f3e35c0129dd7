"""Deciding claims for the command line: on several cores, and each section as soon as it is done."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import groupby

from carpa_theory.algebra.precision import check_digits
from carpa_theory.paper.claim import Claim, deciding_once
from carpa_theory.paper.findings import Finding
from carpa_theory.paper.ledger import decide, sections

_MOST_WORKERS = 4  # each derives the formulas anew, so more would gain little
_FEWEST_SECTIONS = 4


def _start_worker() -> None:
    def end_with_the_command() -> None:  # which `| head` ends without warning
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the command alone
    threading.Thread(target=end_with_the_command, daemon=True).start()


def _decide_section(ids: list[str], digits: int) -> list[Finding]:
    return decide([claim for claim in sections() if claim.id in ids], digits)


def _workers(section_count: int) -> int:
    # A forked worker starts at once, where a new interpreter would import SymPy again. But forking is safe
    # only on Linux, and from a single thread.
    if sys.platform != "linux" or threading.active_count() > 1 or section_count < _FEWEST_SECTIONS:
        return 1
    return min(len(os.sched_getaffinity(0)), _MOST_WORKERS)


def as_they_come(claims: Sequence[Claim], digits: int) -> Iterator[Finding]:
    """The findings, in the order of the claims."""
    check_digits(digits)
    groups = [[claim.id for claim in group] for _, group in groupby(claims, sections().get)]
    with deciding_once():
        if (workers := _workers(len(groups))) == 1:
            yield from (finding for claim in claims for finding in decide([claim], digits))
            return
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _start_worker)
        try:
            for findings in pool.map(_decide_section, groups, [digits] * len(groups)):
                yield from findings
        finally:
            pool.shutdown(cancel_futures=True)
