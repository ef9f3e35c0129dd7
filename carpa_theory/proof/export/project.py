"""All the files of an export, from the outcomes of some claims."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.resources import files

from carpa_theory.algebra.domains import Domain
from carpa_theory.proof.export import blocks, smtlib
from carpa_theory.proof.export.examples import counterexample, satisfiable
from carpa_theory.proof.export.maps import Named, definition
from carpa_theory.proof.export.syntax import Unproved, comment
from carpa_theory.proof.export.theorems import CoqTheorem, conjunction, leaves
from carpa_theory.proof.kernel import Theorem
from carpa_theory.proof.statements import Argued
from carpa_theory.proof.vectors import point
from carpa_theory.proof.verdicts import Outcome, theorems

FORMAT_VERSION = 1
MANIFEST = "manifest.json"

_NOTE = f"Written by carpa-theory, export format {FORMAT_VERSION}. The terms are those of Prelude.v."


@dataclass(frozen=True)
class Entry:
    """A claim to export."""

    id: str
    where: str  # its place in a paper, or what else it is about
    statement: str
    outcome: Outcome
    file: str  # of Coq, without .v
    named: tuple[Named, ...] = ()  # the maps to call by their names
    defining: tuple[Named, ...] = ()  # those of them that the prelude lacks
    is_the_claim: bool = True  # False if it takes words to get from the outcome's statement to the claim

    @property
    def title(self) -> str:
        return f"{self.id}, {self.where}: {self.statement}"

    @property
    def name(self) -> str:
        return f"claim_{self.id.replace('-', '_')}"


@dataclass
class _Library:
    """The theorems so far. One that several claims use is stated once."""

    files: dict[str, list[str]] = field(default_factory=dict)
    names: dict[tuple[str, ...], str] = field(default_factory=dict)  # by their statements
    attempts: dict[tuple[tuple[Theorem, ...], tuple[Named, ...]], CoqTheorem | None] = field(
        default_factory=dict
    )
    domains: set[Domain] = field(default_factory=set)

    def attempt(self, parts: Sequence[Theorem], entry: Entry) -> CoqTheorem | None:
        if (key := (tuple(parts), entry.named)) not in self.attempts:
            self.attempts[key] = None
            with suppress(Unproved):
                self.attempts[key] = conjunction(parts, entry.named)
        return self.attempts[key]

    def add(self, entry: Entry, theorem: CoqTheorem, name: str, about: str, kind: str = "Theorem") -> str:
        if entry.file not in self.files:
            own = (line for named in entry.defining for line in ("", *definition(named, point("z"))))
            self.files[entry.file] = list(own)
        self.files[entry.file] += ["", *comment(about), *theorem.text(name, kind)]
        return self.names.setdefault(theorem.statement, name) and name

    def whole(self, entry: Entry) -> str | None:
        """Add the claim itself, if Coq can have it."""
        outcome, theorem, name, about = entry.outcome, None, entry.name, entry.title
        if outcome.refutes and outcome.witness:
            name, about = f"{name}_fails", f"A counterexample to {about}"
            with suppress(Unproved):
                theorem = counterexample(*outcome.refutes, outcome.witness, entry.named)
        elif outcome.theorem and not _is_argued(outcome.theorem):
            theorem = self.attempt(list(leaves(outcome.theorem)), entry)
        if not (theorem and theorem.faithful and entry.is_the_claim):
            return None
        self.add(entry, theorem, name, about)
        domains = dict.fromkeys(leaf.given for leaf in leaves(outcome.theorem)) if outcome.theorem else ()
        for number, given in enumerate(domains, 1):
            with suppress(Unproved):
                example = satisfiable(given)
                if example.statement not in self.names:
                    self.add(
                        entry, example, f"{name}_applies{number}", "Its hypotheses can be met.", "Example"
                    )
        return name

    def steps(self, entry: Entry) -> list[str]:
        """Add what Coq can have of the claim's steps."""
        found: dict[str, None] = {}
        for theorem in self._largest(entry.outcome.theorem, entry) if entry.outcome.theorem else ():
            name = self.names.get(theorem.statement) or f"{entry.name}_step{len(found) + 1}"
            if theorem.statement not in self.names:
                self.add(entry, theorem, name, f"A step of {entry.title}", "Lemma")
            found[name] = None
        return list(found)

    def _largest(self, theorem: Theorem, entry: Entry) -> Iterator[CoqTheorem]:
        if not _is_argued(theorem) and (proved := self.attempt(list(leaves(theorem)), entry)):
            yield proved
        else:
            for premise in theorem.premises:
                yield from self._largest(premise, entry)


def _is_argued(theorem: Theorem) -> bool:
    return any(isinstance(each.statement, Argued) for each in theorems(theorem))


def _coq_files(library: _Library) -> dict[str, str]:
    """In an order in which they compile."""
    shipped = {
        name: files(__package__).joinpath(name).read_text("utf-8") for name in ("Prelude.v", "Tactics.v")
    }
    bodies = {}
    for name, lines in library.files.items():
        uses_blocks = bool(re.search(r"\(\w+_is\b", " ".join(lines)))
        bodies[name] = [f"From Carpa Require Import Tactics{' Blocks' * uses_blocks}.", *lines]
    if any(lines[0].endswith("Blocks.") for lines in bodies.values()):
        bodies = {"Blocks": ["From Carpa Require Import Tactics.", *blocks.lemmas()], **bodies}
    stated = re.findall(
        r"^(?:Theorem|Lemma|Example) (claim_\w+)", "\n".join(map("\n".join, bodies.values())), re.M
    )
    bodies["Assumptions"] = [
        *(f"From Carpa Require Import {name}." for name in library.files),
        "",
        *comment("Every axiom that any of the theorems rests on."),
        "Definition every_theorem :=",
        *(f"  let _ := {name} in" for name in stated),
        "  tt.",
        "Print Assumptions every_theorem.",
    ]
    return shipped | {
        f"{name}.v": "\n".join([*comment(_NOTE), "", *lines, ""]) for name, lines in bodies.items()
    }


def _smt_files(entries: Sequence[Entry]) -> tuple[dict[str, str], dict[str, list[str]]]:
    """The files, and the names of each claim's. A query that several claims use is written once."""
    users: dict[str, tuple[str, list[str]]] = {}
    listed: dict[str, list[str]] = {}
    for entry in entries:
        queries = {query for theorem in theorems(entry.outcome.theorem) for query in theorem.queries}
        texts = sorted({smtlib.problem(query) for query in queries}, key=lambda text: (len(text), text))
        for number, text in enumerate(texts, 1):
            users.setdefault(text, (f"smt/{entry.id}-{number}.smt2", []))[1].append(entry.title)
        listed[entry.id] = [users[text][0] for text in texts]
    return {name: smtlib.script(text, titles) for text, (name, titles) in users.items()}, listed


def exported(entries: Sequence[Entry]) -> dict[str, str]:
    """The content of each file, by its name."""
    library = _Library()
    wholes = {entry.id: library.whole(entry) for entry in entries}
    steps = {entry.id: library.steps(entry) for entry in entries if not wholes[entry.id]}
    coq, (smt, queries) = _coq_files(library), _smt_files(entries)
    claims = {
        name: {"coq": [whole] if whole else steps[name], "smt": queries[name], "whole": bool(whole)}
        for name, whole in wholes.items()
    }
    manifest = json.dumps({"format_version": FORMAT_VERSION, "claims": claims}, indent=2)
    return {**coq, "_CoqProject": "\n".join(["-Q . Carpa", *coq, ""]), **smt, MANIFEST: manifest + "\n"}
