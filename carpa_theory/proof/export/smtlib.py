"""A query that z3 found unsatisfiable, as a file for any solver that reads SMT-LIB 2."""

import re
import textwrap
from collections.abc import Sequence
from itertools import count

from carpa_theory.algebra.defined import unfold
from carpa_theory.proof.export.syntax import WIDTH, identifier
from carpa_theory.proof.smt import Query


def problem(query: Query) -> str:
    """The declarations and assertions, with the variables under their own names."""
    roots, names, lines = count(1), {}, []
    for name, meaning in query.variables:
        own = identifier(meaning) if meaning.is_Symbol else f"root{next(roots)}"
        own += name * (own in names.values() or f"|{own}|" in names.values())
        names[name] = f"|{own}|" if "'" in own or own == "lambda" or own[0].isdigit() else own
        note = "" if meaning.is_Symbol else f" ; the square root of {unfold(meaning.base)}"
        lines.append(f"(declare-const {names[name]} Real){note}")
    for assertion in query.assertions:
        renamed = re.sub(r"\bx\d+\b", lambda found: names[found[0]], assertion)
        lines += textwrap.wrap(
            f"(assert {renamed})",
            WIDTH,
            subsequent_indent="  ",
            break_long_words=False,
            break_on_hyphens=False,
        )
    return "\n".join(lines)


def script(text: str, claims: Sequence[str]) -> str:
    """`claims` are the titles of all whose proofs use the query."""
    about = [
        *(f"Claim {title}" for title in claims),
        "The last assertion denies one step of the proof. The others state the hypotheses and the roots.",
    ]
    comments = (
        f"; {line}" for each in about for line in textwrap.wrap(each, WIDTH - 2, subsequent_indent="  ")
    )
    header = "(set-info :smt-lib-version 2.6)", "(set-logic QF_NRA)", "(set-info :status unsat)"
    return "\n".join([*comments, *header, text, "(check-sat)", "(exit)", ""])
