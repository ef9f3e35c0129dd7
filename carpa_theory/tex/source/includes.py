"""The files that make up a document."""

import os
from pathlib import Path

from carpa_theory.errors import InputError
from carpa_theory.tex.limits import MAX_INPUT_DEPTH, MAX_SOURCE_BYTES
from carpa_theory.tex.source.decoding import decode
from carpa_theory.tex.source.tokens import Place, Token, tokenize

END_OF_FILE = "end of file"

# Preambles input these from the TeX distribution. They hold no formulas.
_DISTRIBUTED = {"glyphtounicode", "xy", "xypic", "epsf", "pdfcolor", "amssym"}
_GENERATED = {".bbl", ".pdf_tex", ".pdf_t", ".pstex_t", ".eps_tex", ".pgf", ".tikz"}  # nor do these
_LEAST_COST = 1000  # bytes charged for a file, so that tiny ones cannot be opened without end


class Files:
    """Opens each file once for each time it is input, within one budget for them all."""

    def __init__(self, main: Path) -> None:
        self.main = main
        self.open: list[Path] = []
        self.packages: set[Path] = set()  # as in LaTeX, each is loaded once
        self.bytes_left = MAX_SOURCE_BYTES

    def enter(self, path: Path) -> list[Token]:
        """The tokens of a file. `leave` is to be called on reaching the last, which is END_OF_FILE."""
        with path.open("rb") as stream:
            data = stream.read(max(self.bytes_left, 0) + 1)
        self.bytes_left -= max(len(data), _LEAST_COST)
        if self.bytes_left < 0:
            raise InputError(f"{path}: the document is past the limit of {MAX_SOURCE_BYTES:,} bytes")
        self.open.append(path)
        return [*tokenize(decode(data, str(path)), str(path)), Token(END_OF_FILE, Place(str(path), 0))]

    def leave(self) -> None:
        self.open.pop()

    def _find(self, *names: str) -> Path | None:
        # A chapter or a lecture is often typeset from one folder up, and names its files from there.
        folders = (self.main.parent, self.open[-1].parent, self.main.parent / "..")
        return next((path for f in folders for name in names if os.path.isfile(path := f / name)), None)

    def _is_open(self, path: Path) -> bool:
        return any(map(path.samefile, self.open))

    def input(self, name: str, command: Token) -> list[Token]:
        """The tokens of `\\input{name}`."""
        path, place = self._find(f"{name}.tex", name), command.place
        if path is None:
            if (
                Path(name).stem in _DISTRIBUTED
                or Path(name).suffix in _GENERATED
                or command.text == r"\InputIfFileExists"
            ):
                return []
            raise InputError(f"{place}: cannot find the file {name!r} that is input here")
        if self._is_open(path):
            raise InputError(f"{place}: a cycle of \\input: {' → '.join(map(str, [*self.open, path]))}")
        if len(self.open) > MAX_INPUT_DEPTH:
            raise InputError(f"{place}: \\input is nested past the limit of {MAX_INPUT_DEPTH} files")
        return self.enter(path)

    def package(self, name: str) -> list[Token]:
        """The tokens of a package that lies beside the document, and none for any other."""
        path = self._find(f"{name}.sty")
        if path is None or path.resolve() in self.packages or len(self.open) > MAX_INPUT_DEPTH:
            return []
        self.packages.add(path.resolve())
        return self.enter(path)


def source_lines(file: str) -> list[str]:
    """The lines of a file of the document, to be shown to its author."""
    with open(file, "rb") as stream:
        return decode(stream.read(MAX_SOURCE_BYTES), file).split("\n")
