"""A document as one run of tokens, with its macros expanded and its files put in."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from carpa_theory.errors import InputError
from carpa_theory.tex.limits import MAX_EXPANSION, MAX_MACRO_DEPTH, MAX_SOURCE_BYTES
from carpa_theory.tex.source.includes import END_OF_FILE, Files
from carpa_theory.tex.source.macros import DEFINERS, UNSURE, Defined, Macro, defined_name, unsure
from carpa_theory.tex.source.tokens import PARAGRAPH, Stream, Token, text_of

_OPENS_GROUP = re.compile(r"\{|\\\[|\\bgroup|\\begingroup|\\begin\{.*")
_CLOSES_GROUP = re.compile(r"\}|\\\]|\\egroup|\\endgroup|\\end\{.*")
# Commands such as \iff and \ifthenelse have no \fi.
_CONDITIONAL = re.compile(r"\\if(?!f$|thenelse|toggle|bool|def$|undef|str|empty|blank)[A-Za-z@]*")
_LOADERS = (r"\usepackage", r"\RequirePackage")
# Inside \newenvironment, \equation stands for \begin{equation}.
_BUILT_IN: Defined = {
    f"\\{prefix}{name}": Macro((f"\\{side}{{{name}}}",), primitive=True)
    for name in ("equation", "align", "gather", "multline", "eqnarray")
    for prefix, side in (("", "begin"), ("end", "end"))
}


@dataclass
class _Group:
    may_be_argument: bool  # as of \ifthenelse or \AtBeginDocument, where the braces are no group
    hidden: dict[str, Macro | None] = field(default_factory=dict)


class _Expander:
    def __init__(self, main: Path) -> None:
        self.files = Files(main)
        self.stream = Stream(self.files.enter(main))
        self.macros = dict(_BUILT_IN)
        self.groups: list[_Group] = []
        self.conditionals: list[bool] = []  # for each open one, whether we know which branch TeX takes
        self.produced = 0

    def __iter__(self) -> Iterator[Token]:
        previous = ""
        while self.stream:
            token = self.stream.pop()
            if token.text[0] in "\\{}" or token.text == END_OF_FILE:
                if (kept := self._expand(token, previous)) is None:
                    previous = ""
                    continue
                token = kept
                if token.text == r"\end{document}" and len(self.files.open) == 1:  # and not of a \subfile
                    return
            if token.text != " ":
                previous = token.text
            yield token

    def _expand(self, token: Token, previous: str) -> Token | None:
        """Act on a command or a brace, and return it if it is part of the text."""
        if token.text in (r"\begin", r"\end") and self.stream.peek() == "{":
            token = token._replace(text=f"{token.text}{{{text_of(self.stream.argument(token))}}}")
        if _OPENS_GROUP.fullmatch(token.text):
            self.groups.append(
                _Group(token.text == "{" and bool(re.fullmatch(r"\}|\\(?!par$)\w+", previous)))
            )
        elif _CLOSES_GROUP.fullmatch(token.text) and self.groups:
            self._close_group()
        if macro := self.macros.get(token.text):
            if macro.delimiters and self._is_only_named(previous):
                return token._replace(text=token.text + UNSURE)
            if not macro.primitive:
                self._call(macro, token)
                return None
            token = token._replace(text=macro.body[0])
        return None if self._obey(token, is_global=previous == r"\global") else token

    def _is_only_named(self, previous: str) -> bool:
        """Whether a macro is handed on without its arguments, as in the option [box=\\shade]."""
        following = self.stream.peek()
        return following in ("}", END_OF_FILE) or (previous == "=" and following in ("]", ","))

    def _call(self, macro: Macro, token: Token) -> None:
        if token.depth >= MAX_MACRO_DEPTH:
            raise InputError(
                f"{token.place}: a macro cycle: {token.text} is still expanding at the limit of "
                f"{MAX_MACRO_DEPTH} levels"
            )
        body = macro.call(token, self.stream)
        self.produced += len(body) + 1
        if self.produced > MAX_EXPANSION + 5 * (MAX_SOURCE_BYTES - self.files.bytes_left):
            raise InputError(f"{token.place}: {token.text} expands past the limit of size, or in a cycle")
        self.stream.push(body)

    def _obey(self, token: Token, is_global: bool) -> bool:
        """Carry out a command that defines, chooses or inputs. False for any other."""
        command, stream = token.text, self.stream
        if command in DEFINERS or command == r"\let":
            self._define(self._definitions(token), is_global or command in (r"\gdef", r"\xdef"))
        elif command in (r"\input", r"\include", r"\subfile", r"\InputIfFileExists"):
            stream.push(self.files.input(self._file_name(token), token))
        elif command in (r"\import", r"\subimport"):
            stream.take("*")
            stream.push(self.files.input(str(Path(self._file_name(token), self._file_name(token))), token))
        elif command in _LOADERS:
            self._load_all(token, stream)
        elif command == r"\endinput":
            while stream.peek() not in (END_OF_FILE, ""):
                stream.pop()
        elif command == END_OF_FILE:
            self.files.leave()
        elif command == r"\iffalse":
            self._skip_branch(token)
        elif _CONDITIONAL.fullmatch(command):
            self.conditionals.append(command == r"\iftrue")
        elif command == r"\else" and self.conditionals[-1:] == [True]:
            self.conditionals.pop()
            self._skip_branch(token)
        elif command == r"\fi" and self.conditionals:
            return self.conditionals.pop()
        else:
            return False
        # An undecided conditional stays in the text, so that a formula with one in it is unread.
        return not _CONDITIONAL.fullmatch(command) or command in (r"\iftrue", r"\iffalse")

    def _skip_branch(self, opened: Token) -> None:
        depth = 0
        while (text := self.stream.peek()) not in (END_OF_FILE, ""):
            self.stream.pop()
            if not depth and text in (r"\else", r"\fi"):
                self.conditionals += [True] * (text == r"\else")
                return
            depth += bool(_CONDITIONAL.fullmatch(text)) - (text == r"\fi")
        raise InputError(f"{opened.place}: {opened.text} has no \\fi")

    def _file_name(self, command: Token) -> str:
        if self.stream.peek() == "{":
            tokens = self.stream.argument(command)
        else:
            tokens = []
            while self.stream and self.stream.ahead(1) not in (" ", PARAGRAPH, END_OF_FILE):
                tokens.append(self.stream.pop())
        return "".join("".join(m.body) if (m := self.macros.get(t.text)) else t.text for t in tokens).strip(
            ' "'
        )

    def _definitions(self, command: Token) -> Defined:
        if command.text == r"\let":
            name = defined_name(command, self.stream)
            self.stream.take("=")
            other = self.stream.pop().text if self.stream.peek() not in (END_OF_FILE, "") else name
            return {name: self.macros.get(other, Macro((other,), primitive=True))}
        defined = DEFINERS[command.text](command, self.stream)
        return {} if command.text == r"\providecommand" and defined.keys() & self.macros.keys() else defined

    def _define(self, defined: Defined, is_global: bool) -> None:
        for name, macro in defined.items():
            if self.groups and not is_global:
                self.groups[-1].hidden.setdefault(name, self.macros.get(name))
            undecided = not all(self.conditionals) and self.macros.get(name, macro) != macro
            self.macros[name] = unsure(name) if undecided else macro

    def _close_group(self) -> None:
        group = self.groups.pop()
        for name, before in group.hidden.items():
            if not group.may_be_argument:
                self.macros.pop(name, None)
                self.macros.update({name: before} if before else {})
            elif before not in (None, self.macros.get(name)):
                self.macros[name] = unsure(name)

    def _load_all(self, command: Token, stream: Stream) -> None:
        stream.option()
        for name in text_of(stream.argument(command)).split(","):
            self._load(Stream(self.files.package(name.strip())))

    def _load(self, package: Stream) -> None:
        """Take the plain definitions of a package. The rest of it is programming that needs TeX."""
        depth = len(self.files.open) - bool(package)
        while package:
            token = package.pop()
            if token.text in _LOADERS and package.peek() in ("[", "{"):
                self._load_all(token, package)
            elif token.text in DEFINERS:
                with suppress(InputError):  # programming that only looks like a definition
                    self._keep_plain(DEFINERS[token.text](token, package))
        del self.files.open[depth:]

    def _keep_plain(self, defined: Defined) -> None:
        for name, macro in defined.items():
            plain = not any("@" in text or text == name for text in macro.body)
            if plain and not _OPENS_GROUP.fullmatch(name) and not _CLOSES_GROUP.fullmatch(name):
                self.macros[name] = macro if self.macros.get(name, macro) == macro else unsure(name)


def expand(main: Path) -> list[Token]:
    """The tokens of a document. `\\begin{name}` and `\\end{name}` are one token each."""
    return list(_Expander(main))
