"""Computing in two processes: one for the sparse problems, which take half of the time, one for the rest.

They are plain subprocesses. `multiprocessing` would import the caller's main script again in each.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Generator, Sequence
from contextlib import ExitStack, suppress
from queue import SimpleQueue
from threading import Thread
from typing import NamedTuple

from carpa_theory.paper.reproduce.catalog import Experiment, Options
from carpa_theory.paper.reproduce.records import Results

# With more threads, the rounding of a matrix product would depend on the number of cores.
_ONE_THREAD = dict.fromkeys(
    ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)


class Advanced(NamedTuple):
    label: str
    share: float


class Finished(NamedTuple):
    label: str
    results: Results
    files: dict[str, bytes]
    share: float = 1.0


def compute(
    experiments: Sequence[Experiment], options: Options
) -> Generator[Advanced | Finished, None, None]:
    """The workers' messages as they come. Closing the generator ends the workers."""
    lanes = [[one.label for one in experiments if one.sparse is sparse] for sparse in (True, False)]
    messages: SimpleQueue[Advanced | Finished | int] = SimpleQueue()
    with ExitStack() as cleanup:
        for labels in filter(None, lanes):
            worker = _start(labels, options)
            cleanup.callback(worker.wait)
            cleanup.callback(worker.kill)
            Thread(target=_relay, args=(worker, messages), daemon=True).start()
        running = sum(map(bool, lanes))
        while running:
            message = messages.get()
            if not isinstance(message, int):
                yield message
            elif message == 0:
                running -= 1
            else:
                raise ChildProcessError(f"an experiment's process ended with status {message}")


def _start(labels: list[str], options: Options) -> subprocess.Popen[bytes]:
    size = "quick" if options.quick else "full"
    return subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.worker", str(options.seed), size, *labels],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)},
        start_new_session=True,  # Ctrl-C is for the command alone
    )


def _relay(worker: subprocess.Popen[bytes], messages: SimpleQueue[Advanced | Finished | int]) -> None:
    """Pass on a worker's messages, and last its exit status."""
    assert worker.stdout
    try:
        with worker.stdout, suppress(EOFError, pickle.UnpicklingError):
            while True:
                messages.put(pickle.load(worker.stdout))
    finally:
        messages.put(worker.wait())
