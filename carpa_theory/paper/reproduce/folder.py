"""The output directory, in which we replace only what we wrote ourselves.

A hidden list holds the checksum of each file that we wrote. A file is ours only while it matches, so one that
the user has made or edited is safe even under one of our names.
"""

import hashlib
import os
import signal
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from carpa_theory.errors import InputError
from carpa_theory.reports.files import write_atomically

_LIST = ".carpa-reproduce"
_HEADER = "Checksums of the files that carpa reproduce wrote here, format 1"


def prepare(folder: Path, names: Iterable[str]) -> None:
    """Make sure, before any computing, that these files can be written."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"--out must be a directory, and {folder} is not one")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    _require_ours(folder, names)


def read(folder: Path, name: str) -> bytes | None:
    """The content of a file if it is there as we wrote it."""
    path = folder / name
    if path.is_symlink() or not path.is_file():
        return None
    content = path.read_bytes()
    return content if _line(name, content) in _listed(folder) else None


def store(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write files that belong together. Ctrl-C waits until all are written."""
    with _uninterrupted():
        _require_ours(folder, files)  # again: the computing may have taken minutes
        old, new = _listed(folder), {_line(name, content) for name, content in files.items()}
        _write_list(folder, old | new)  # first, so that after a crash both versions are still known as ours
        for name, content in files.items():
            write_atomically(folder / name, content)
        _write_list(folder, new | {line for line in old if line.partition("  ")[2] not in files})


def _require_ours(folder: Path, names: Iterable[str]) -> None:
    _listed(folder)
    for name in names:
        if os.path.lexists(folder / name) and read(folder, name) is None:
            raise _not_ours(folder / name)


def _not_ours(path: Path) -> InputError:
    return InputError(
        f"{path} was not written by carpa reproduce, or was changed since; move it or choose another --out"
    )


def _line(name: str, content: bytes) -> str:
    return f"{hashlib.sha256(content).hexdigest()}  {name}"


def _listed(folder: Path) -> set[str]:
    path = folder / _LIST
    if not os.path.lexists(path):
        return set()
    lines = path.read_text(errors="replace").splitlines() if path.is_file() and not path.is_symlink() else []
    if lines[:1] != [_HEADER]:
        raise _not_ours(path)
    return set(lines[1:])


def _write_list(folder: Path, lines: set[str]) -> None:
    write_atomically(folder / _LIST, "\n".join([_HEADER, *sorted(lines), ""]))


@contextmanager
def _uninterrupted() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():  # only the main thread gets signals
        yield
        return
    received: list[int] = []
    previous = signal.signal(signal.SIGINT, lambda number, frame: received.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
    if received:
        signal.raise_signal(signal.SIGINT)
