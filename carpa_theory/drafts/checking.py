"""Checking a document from end to end."""

from pathlib import Path

from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.operators import Operator
from carpa_theory.drafts.abbreviations import Abbreviations
from carpa_theory.drafts.claims import Settings, claim_in, identity_in
from carpa_theory.drafts.comparison import Verdict
from carpa_theory.drafts.evaluation import Reader
from carpa_theory.drafts.findings import Part, Report, gather
from carpa_theory.drafts.judging import Judge
from carpa_theory.drafts.oversights import with_oversights
from carpa_theory.drafts.quantities import ANGLE_LETTERS, Theory, theory_of
from carpa_theory.errors import InputError
from carpa_theory.tex.maths.definitions import Definitions, definition_in
from carpa_theory.tex.maths.statements import SKIP, Statement, statements_of
from carpa_theory.tex.source.displays import Document, Math, find_mathematics
from carpa_theory.tex.source.expansion import expand


def read_statements(document: Document) -> list[Statement]:
    found = [statement for math in document.maths for statement in statements_of(math)]
    kept = [s for s in found if s.says != SKIP and (s.math.is_display or s.equal)]
    for order, statement in enumerate(kept, 1):
        statement.order = order
    return kept


def _judge_all(statements: list[Statement], theory: Theory) -> list[Part]:
    named = {s: claim for s in statements if (claim := claim_in(s, theory))}
    defined = {s: d for s in statements if (d := definition_in(s, named[s].position if s in named else None))}
    # A formula in running text is often a special case, so it is a claim only if it is written with :=.
    claims = {s: c for s, c in named.items() if s.math.is_display or (s in defined and defined[s].is_formal)}
    reader = Reader(theory, Definitions(defined.values()))
    others = (s for s in statements if s.math.is_display and s not in claims)
    claims |= {s: claim for s in others if (claim := identity_in(s, reader))}
    judge = Judge(reader, Settings(statements, reader))

    parts = [part for c in claims.values() if not c.quantity.is_abbreviation for part in judge.judge(c)]
    abbreviations = Abbreviations(judge, parts, list(claims.values()))
    for statement, claim in claims.items():
        if claim.quantity.is_abbreviation:
            parts += abbreviations.judge_claim(claim, required=defined.get(statement) in abbreviations.used)
    parts += abbreviations.judge_definitions(d for s, d in defined.items() if s not in claims)
    if all(part.quantity in [name.head for name in ANGLE_LETTERS] for part in parts):
        parts = []  # that t is sin²φ is no result
    return list(with_oversights(parts, statements, reader))


def _nothing_to_check(path: Path, document: Document, displays: list[Math], parts: list[Part]) -> InputError:
    if parts:
        why = f"the formula of {parts[0].place} is unread, as {parts[0].reason}"
    elif document.loose:
        why = f"{document.loose[0]} holds an equation, but not in a display that is known or defined"
    elif displays:
        why = "no left side of a display is known; name one with a comment such as `% carpa: det`"
    else:
        why = "it has no displayed equation"
    return InputError(f"{path}: nothing to check: {why}")


def check_file(path: Path, scheme: Operator = GCARPA) -> Report:
    """Compare the formulas of a LaTeX document with those derived for a scheme."""
    document = find_mathematics(expand(path))
    statements = read_statements(document)
    displays = [math for math in document.maths if math.is_display]
    parts = _judge_all(statements, theory_of(scheme)) if statements else []
    if all(part.verdict is Verdict.UNREAD and not part.fails for part in parts):
        raise _nothing_to_check(path, document, displays, parts)
    touched = {part.statement.math for part in parts}
    alone = [math for math in displays if math not in touched]
    numbered = tuple(math.place for math in alone if any(row.numbered for row in math.rows))
    return Report(
        gather(parts), len(displays), tuple(m.place for m in alone), numbered, tuple(document.loose)
    )
