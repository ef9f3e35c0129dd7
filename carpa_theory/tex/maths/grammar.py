"""The grammar of one side of an equation."""

from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from typing import Any

from lark import Lark, Token, Tree, UnexpectedToken
from lark.lexer import Lexer

from carpa_theory.tex.limits import MAX_FORMULA_LENGTH, MAX_NESTING, Malformed, TooLarge, Unreadable
from carpa_theory.tex.maths.lexemes import CLOSING, OPENING, Lexeme
from carpa_theory.tex.maths.statements import Member
from carpa_theory.tex.source.macros import UNSURE

# A term stays a flat row of factors: only the definitions can tell whether κ(…) is a product.
_GRAMMAR = r"""
    sum: SIGN? term (SIGN term)*
    term: factor ((TIMES | SLASH)? factor)*
    factor: atom (_POWER group)?
    ?atom: NUMBER | NAME | FUNCTION
        | _LPAR sum (_COMMA sum)* _RPAR -> parentheses
        | _LSQB sum _RSQB -> brackets
        | _LBRACE sum _RBRACE -> brackets
        | _LBAR sum _RBAR -> absolute
        | _FRAC group group -> fraction
        | _SQRT group -> root
        | _MATRIX row (_ROW row)* _ROW? _ENDMATRIX -> matrix
    ?group: _OPEN sum _CLOSE
    row: sum (_AMP sum)*

    %declare SIGN TIMES SLASH NUMBER NAME FUNCTION _POWER _FRAC _SQRT _COMMA _AMP _ROW _MATRIX _ENDMATRIX
    %declare _LPAR _RPAR _LSQB _RSQB _LBRACE _RBRACE _LBAR _RBAR _OPEN _CLOSE
"""
_KEPT = ("SIGN", "TIMES", "SLASH", "NUMBER", "NAME", "FUNCTION")


class _Lexemes(Lexer):
    """Hands Lark the lexemes as they are; each is the `value` of its token."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, member: Member) -> Iterator[Token]:  # type: ignore[override]
        return (Token(x.kind if x.kind in _KEPT else f"_{x.kind}", x) for x in member)


@cache
def _parser() -> Any:
    return Lark(_GRAMMAR, start="sum", parser="lalr", lexer=_Lexemes)


def _check_brackets(member: Member) -> None:
    depths = list(accumulate((x.kind in OPENING) - (x.kind in CLOSING) for x in member))
    if max(depths) > MAX_NESTING or any(x.kind == "TOO_DEEP" for x in member):
        raise TooLarge(f"the formula's brackets are nested past the limit of {MAX_NESTING}")
    if broken := next((x for x in member if x.kind == "BROKEN"), None):
        raise Malformed(f"a brace or an environment has no partner, or a command no argument: {broken}")
    if min(depths) < 0:
        raise Malformed("a bracket closes that was never opened")
    if depths[-1]:
        raise Malformed("a bracket is never closed")


def _complaint(found: Lexeme | str) -> Unreadable:
    if isinstance(found, str):
        return Malformed("the formula ends too soon")
    if found.kind == "OTHER" and found.text.startswith("\\") and found.text.endswith(UNSURE):
        return Unreadable(f"only TeX could tell what {found.text.removesuffix(UNSURE)} means here")
    if found.kind == "OTHER":
        return Unreadable(f"{found} is neither defined in the document nor among the signs that are read")
    return Unreadable(f"{found} is not expected where it stands")


def parse(member: Member) -> Tree[Token]:
    if not member:
        raise Malformed("one side of the equation is empty")
    if len(member) > MAX_FORMULA_LENGTH:
        raise TooLarge(f"the formula is past the limit of {MAX_FORMULA_LENGTH} symbols")
    _check_brackets(member)
    try:
        return _parser().parse(member)
    except UnexpectedToken as error:
        raise _complaint(error.token.value) from None
