"""Which bars open and which close: | and ‖ look the same on both sides, and so may < and >."""

from dataclasses import replace

from carpa_theory.tex.maths.lexemes import CLOSING, OPENING, Lexeme

_ENDS_OPERAND = ("NAME", "NUMBER", "COMMAND", "BANG", *CLOSING)
_STARTS_OPERAND = ("NAME", "NUMBER", "COMMAND", "FRAC", "SQRT", "FUNCTION", *OPENING)
_LONGEST_PAIRING = 200  # symbols between a plain < and its >


def _with_angles(lexemes: list[Lexeme]) -> list[Lexeme]:
    """<u, v> is an inner product where one of its signs cannot be a relation."""
    kinds = ["", *(lexeme.kind for lexeme in lexemes), ""]
    for start in (i for i, lexeme in enumerate(lexemes) if lexeme.text == "<"):
        ahead = range(start + 1, min(start + _LONGEST_PAIRING, len(lexemes)))
        end = next((i for i in ahead if lexemes[i].kind in ("RELATION", "EQUALS", "ROW", "GAP")), start)
        is_pair = lexemes[end].text == ">" and "COMMA" in kinds[start + 1 : end + 1]
        if is_pair and (kinds[start] not in _ENDS_OPERAND or kinds[end + 2] not in _STARTS_OPERAND):
            lexemes[start] = replace(lexemes[start], kind="LANGLE", text=r"\langle")
            lexemes[end] = replace(lexemes[end], kind="RANGLE", text=r"\rangle")
    return lexemes


def with_bars_paired(lexemes: list[Lexeme]) -> list[Lexeme]:
    """Each bar as a left or a right one. One with no partner, as in E[x | y], becomes OTHER."""
    done: list[Lexeme] = []
    opened: list[tuple[int, bool]] = []  # the open brackets, and whether each was only guessed to be one

    def give_up_guesses() -> None:
        while opened and opened[-1][1]:
            position = opened.pop()[0]
            done[position] = replace(done[position], kind="OTHER")

    rest = _with_angles(lexemes)[::-1]
    while rest:
        lexeme = rest.pop()
        innermost = done[opened[-1][0]].kind if opened else ""
        may_close = bool(done) and (done[-1].kind in _ENDS_OPERAND or done[-1].text in (r"\cdot", "."))
        is_double = lexeme.text == "|" and bool(rest) and rest[-1].text == "|"
        if is_double and not (may_close and innermost == "LBAR"):
            rest.pop()
            lexeme = replace(lexeme, kind=lexeme.kind.replace("BAR", "NORM"), text=r"\|")
        is_squared = bool(rest) and rest[-1].kind == "POWER"
        if lexeme.kind == innermost == "LNORM" and may_close and is_squared:  # \lVert on both sides
            lexeme = replace(lexeme, kind="RNORM")
        if is_guess := lexeme.kind in ("BAR", "NORM"):
            side = "R" if may_close and innermost == "L" + lexeme.kind else "L"
            lexeme = replace(lexeme, kind=side + lexeme.kind)
        if lexeme.kind == "EQUALS" or (lexeme.kind in CLOSING and innermost[1:] != lexeme.kind[1:]):
            give_up_guesses()
        if lexeme.kind in OPENING:
            opened.append((len(done), is_guess))
        elif lexeme.kind in CLOSING:
            del opened[-1:]
        done.append(lexeme)
    give_up_guesses()
    return done
