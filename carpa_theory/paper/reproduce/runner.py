"""Running the experiments, and storing each as soon as it is done."""

import json
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

from carpa_theory.errors import InputError
from carpa_theory.paper.reproduce import documents, folder
from carpa_theory.paper.reproduce.catalog import Experiment, Options
from carpa_theory.paper.reproduce.documents import REPORT, RESULTS, file_names
from carpa_theory.paper.reproduce.processes import Finished, compute
from carpa_theory.paper.reproduce.records import FORMAT_VERSION, Results, merged
from carpa_theory.reports.text import note


def reproduce(experiments: Sequence[Experiment], options: Options, out: Path) -> Results:
    """The results of these experiments. In `out` they join those that earlier runs left there."""
    folder.prepare(out, [RESULTS, REPORT, *(name for one in experiments for name in file_names(one.label))])
    _stored(out)  # refuses another format
    if options.quick:
        note("Quick run: fewer starts and instances, so the ranges are rough. Quote a full run.")
    results = merged()
    try:
        with _progress() as bars, closing(compute(experiments, options)) as messages:
            tasks = {one.label: bars.add_task(one.label, total=1, start=False) for one in experiments}
            for message in messages:
                bars.start_task(tasks[message.label])
                if isinstance(message, Finished):
                    _store(out, message)
                    results = merged(results, message.results)
                bars.update(tasks[message.label], completed=message.share)
    except KeyboardInterrupt:
        note(f"Interrupted. Whole in {out}: {', '.join(_stored(out)['experiments']) or 'nothing yet'}.")
        raise
    return results


def _stored(out: Path) -> Results:
    content = folder.read(out, RESULTS)
    stored = json.loads(content) if content else merged()
    if stored["format_version"] != FORMAT_VERSION:
        raise InputError(f"{out / RESULTS} is in format {stored['format_version']}; choose another --out")
    return stored


def _store(out: Path, latest: Finished) -> None:
    def link(name: str) -> str | None:
        return name if name in latest.files or folder.read(out, name) else None

    everything = merged(_stored(out), latest.results)
    data = json.dumps(everything, indent=1, allow_nan=False) + "\n"
    report = documents.report(everything, link)
    folder.store(out, latest.files | {RESULTS: data.encode(), REPORT: report.encode()})


def _progress() -> Progress:
    columns = "{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    console = Console(stderr=True, emoji=False, quiet=not sys.stderr.isatty())
    return Progress(*columns, console=console, transient=True, redirect_stdout=False, disable=console.quiet)
