"""Running the experiments, and storing each as soon as it is done."""

import json
import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from pathlib import Path

from rich.console import Console
from rich.live import Live
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

from carpa_theory.errors import InputError
from carpa_theory.paper.reproduce import documents
from carpa_theory.paper.reproduce.catalog import Experiment, Options
from carpa_theory.paper.reproduce.files import OUTPUT, REPORT, RESULTS, file_names
from carpa_theory.paper.reproduce.processes import Finished, compute
from carpa_theory.paper.reproduce.records import FORMAT_VERSION, Results, merged
from carpa_theory.paper.tables import PRINTED_NAMES
from carpa_theory.reports import as_markdown
from carpa_theory.reports.text import note


def reproduce(
    experiments: Sequence[Experiment],
    options: Options,
    out: Path,
    announce: Callable[[Results, str], None] = lambda results, label: None,
) -> Results:
    """The results of these experiments. In `out` they join those that earlier runs left there.

    `announce` gets each label in turn, as soon as it and those before it are stored.
    """
    OUTPUT.prepare(out, [RESULTS, REPORT, *(name for one in experiments for name in file_names(one.label))])
    _stored(out)  # refuses another format
    if options.quick:
        note("Quick run: fewer starts and instances, so ranges are rough. Quote a full run.")
    results, waiting = merged(), [one.label for one in experiments]
    bars = Progress("{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    tasks = {
        label: bars.add_task(PRINTED_NAMES[label], total=1, start=False, visible=False) for label in waiting
    }
    try:
        with ExitStack() as screen, closing(compute(experiments, options)) as messages:
            screen.enter_context(_showing(bars))
            for message in messages:
                bars.start_task(tasks[message.label])
                bars.update(tasks[message.label], completed=message.share, visible=message.share < 1)
                if not isinstance(message, Finished):
                    continue
                _store(out, message)
                results = merged(results, message.results)
                screen.close()  # the bars make way for what is printed
                while waiting and waiting[0] in results["experiments"]:
                    announce(results, waiting.pop(0))
                screen.enter_context(_showing(bars))
    except KeyboardInterrupt:
        note(f"Interrupted. Whole in {out}: {', '.join(_stored(out)['experiments']) or 'nothing yet'}.")
        raise
    return results


def _stored(out: Path) -> Results:
    content = OUTPUT.read(out, RESULTS)
    stored = json.loads(content) if content else merged()
    if stored["format_version"] != FORMAT_VERSION:
        raise InputError(f"{out / RESULTS} is in format {stored['format_version']}; choose another --out")
    return stored


def _store(out: Path, latest: Finished) -> None:
    def link(name: str) -> str | None:
        return name if name in latest.files or OUTPUT.read(out, name) else None

    everything = merged(_stored(out), latest.results)
    data = json.dumps(everything, indent=1, allow_nan=False) + "\n"
    report = as_markdown(documents.report(everything, link)) + "\n"
    OUTPUT.store(out, latest.files | {RESULTS: data.encode(), REPORT: report.encode()})


def _showing(bars: Progress) -> AbstractContextManager[object]:
    if not sys.stderr.isatty():
        return nullcontext()
    return Live(bars, console=Console(stderr=True, emoji=False), transient=True, redirect_stdout=False)
