"""The symbols of a formula, each with its kind and the place where it stands."""

from collections.abc import Iterable
from dataclasses import dataclass

from carpa_theory.tex.maths.names import Name
from carpa_theory.tex.source.displays import Row
from carpa_theory.tex.source.tokens import Place, spelt

OPENING = ("LPAR", "LSQB", "LBRACE", "LBAR", "LNORM", "LANGLE", "LOTHER", "OPEN", "MATRIX")
CLOSING = ("RPAR", "RSQB", "RBRACE", "RBAR", "RNORM", "RANGLE", "ROTHER", "CLOSE", "ENDMATRIX")


@dataclass(frozen=True, slots=True)
class Lexeme:
    kind: str
    text: str
    place: Place
    row: Row
    name: Name = Name("")  # noqa: RUF009 (it is frozen)
    column: int = 0
    stem: str = ""  # a name without its subscript; for a relation, the remark above it
    subscript: tuple["Lexeme", ...] = ()

    def __str__(self) -> str:
        return self.text


def written(lexemes: Iterable[Lexeme]) -> str:
    """Lexemes as LaTeX, which shows an author how a formula was read."""
    spaced = ("EQUALS", "RELATION", "AMP", "ROW", "MATRIX", "ENDMATRIX")
    return " ".join(spelt(f" {x.text} " if x.kind in spaced else x.text for x in lexemes).split())
