"""The process that computes: `python -m ...worker SEED quick|full LABEL...` writes pickled messages."""

import os
import pickle
import sys
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO

from carpa_theory.paper.reproduce import documents, files
from carpa_theory.paper.reproduce.catalog import Experiment, Options, select
from carpa_theory.paper.reproduce.processes import Advanced, Finished
from carpa_theory.paper.reproduce.records import record
from carpa_theory.paper.tables import TABLES
from carpa_theory.reports import as_latex


def _send(channel: BinaryIO, message: Advanced | Finished) -> None:
    try:
        channel.write(pickle.dumps(message))
        channel.flush()
    except BrokenPipeError:  # the command was killed
        os._exit(1)


def _compute(experiment: Experiment, options: Options, channel: BinaryIO) -> Finished:
    label = experiment.label

    def track(pieces: Sequence[Any]) -> Iterator[Any]:
        for done, piece in enumerate(pieces):
            _send(channel, Advanced(label, done / len(pieces)))
            yield piece

    measurements = experiment.function(**experiment.arguments(options), track=track)
    results = record(experiment, options, measurements)
    if label in TABLES:
        latex = as_latex(documents.table_float(results, label), fragment=True) + "\n"
        contents = [files.csv_table(results, label).encode(), latex.encode()]
    else:
        from carpa_theory.paper.reproduce.figures import pdf_and_png  # Matplotlib is slow to import

        contents = pdf_and_png(label, measurements)
    return Finished(label, results, dict(zip(files.file_names(label), contents, strict=True)))


def _main(seed: str, size: str, *labels: str) -> None:
    channel, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not garble the messages
    for experiment in select(labels):
        _send(channel, _compute(experiment, Options(int(seed), size == "quick"), channel))


if __name__ == "__main__":
    _main(*sys.argv[1:])
