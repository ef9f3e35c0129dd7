"""Running the experiments one by one, and storing each as soon as it is done."""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from carpa_theory.cli.output import note
from carpa_theory.cli.reproduce import documents, folder
from carpa_theory.cli.reproduce.catalog import Experiment, Options
from carpa_theory.cli.reproduce.documents import REPORT, RESULTS, file_names
from carpa_theory.cli.reproduce.records import FORMAT_VERSION, Results, merged, record
from carpa_theory.paper.tables import TABLES
from numerics.experiments import Measurement
from numerics.experiments.data import Track


def reproduce(experiments: Sequence[Experiment], options: Options, out: Path) -> Results:
    """The results of these experiments. In `out` they join those that earlier runs left there."""
    folder.prepare(out, [RESULTS, REPORT, *(name for one in experiments for name in file_names(one.label))])
    _stored(out)
    if options.quick:
        note("Quick run: fewer starts and instances, so the ranges are rough. Quote a full run.")
    results = merged()
    try:
        for number, experiment in enumerate(experiments, 1):
            with _progress(f"{number}/{len(experiments)} {experiment.label}") as track:
                measurements = experiment.function(**experiment.arguments(options), track=track)
            latest = record(experiment, options, measurements)
            _store(out, latest, _files(experiment.label, latest, measurements))
            results = merged(results, latest)
    except KeyboardInterrupt:
        note(f"Interrupted. Whole in {out}: {', '.join(_stored(out)['experiments']) or 'nothing yet'}.")
        raise
    return results


def _files(label: str, results: Results, measurements: Sequence[Measurement]) -> dict[str, bytes]:
    if label in TABLES:
        contents = [
            documents.csv_table(results, label).encode(),
            documents.latex_table(results, label).encode(),
        ]
    else:
        from carpa_theory.cli.reproduce.figures import pdf_and_png  # Matplotlib is slow to import

        contents = pdf_and_png(label, measurements)
    return dict(zip(file_names(label), contents, strict=True))


def _stored(out: Path) -> Results:
    content = folder.read(out, RESULTS)
    stored = json.loads(content) if content else merged()
    if stored["format_version"] != FORMAT_VERSION:
        raise ValueError(f"{out / RESULTS} is in format {stored['format_version']}; choose another --out")
    return stored


def _store(out: Path, latest: Results, files: dict[str, bytes]) -> None:
    everything = merged(_stored(out), latest)
    report = documents.report(
        everything, lambda name: name if name in files or folder.read(out, name) else None
    )
    data = json.dumps(everything, indent=1, allow_nan=False) + "\n"
    folder.store(out, files | {RESULTS: data.encode(), REPORT: report.encode()})


@contextmanager
def _progress(description: str) -> Iterator[Track]:
    if not sys.stderr.isatty():
        yield iter
        return
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    *columns, _ = Progress.get_default_columns()  # the pieces are too uneven for a time remaining
    with Progress(*columns, TimeElapsedColumn(), console=Console(stderr=True)) as bars:
        task = bars.add_task(description, total=1)
        yield partial(bars.track, task_id=task)
        bars.update(task, total=1, completed=1)
