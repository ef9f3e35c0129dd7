"""A scheme from text: a method's name, or an expression such as `beta*(I + RY*RX)/2 + (1-beta)*PX`."""

import re
from fractions import Fraction
from functools import cache, reduce
from itertools import accumulate
from operator import mul
from typing import TypeAlias

import sympy as sp
from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from carpa_theory.algebra.assignments import parameter_name
from carpa_theory.algebra.formulas import unknown_name
from carpa_theory.algebra.operators import PX, PY, RX, RY, I, Operator
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import c, s, t
from carpa_theory.errors import InputError
from carpa_theory.schemes.limits import MAX_DEGREE, require_small
from carpa_theory.schemes.named import METHODS, Method

MAX_LENGTH = 500
MAX_NESTING = 20

Value: TypeAlias = Operator | sp.Expr

_GRAMMAR = r"""
    ?sum: product | sum "+" product -> add | sum "-" product -> subtract
    ?product: signed | product "*" signed -> multiply | product "/" signed -> divide
    ?signed: power | "-" power -> negate | "+" power
    ?power: atom | atom ("^" | "**") signed -> raised
    ?atom: NUMBER -> number | NAME -> name | "(" sum ")"
    NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?/
    NAME: /[A-Za-zΑ-ΡΣ-Ωα-ω][A-Za-z0-9]*(_[A-Za-z0-9]+)?/
    %ignore /\s+/
"""
_SIGNS = str.maketrans("−–·×∘₀₁₂₃₄₅₆₇₈₉µϑϕϵ", "--***0123456789μθφε")
_OPERATORS = {"I": I, "Id": I, "PX": PX, "PY": PY, "RX": RX, "RY": RY}
_LIKE_OPERATORS = re.compile(r"(?i:([PR][XY])+)|I?([PR][XY]I?)+")


def _small(value: Value) -> Value:
    require_small(value)
    return value


@v_args(inline=True)
class _Build(Transformer[Token, Value]):
    """Each part is measured as soon as it is built, so that a tower of powers stops at its first floor."""

    def number(self, digits: Token) -> Value:
        return _small(sp.Rational(Fraction(digits)))

    def name(self, word: Token) -> Value:
        joined = word.replace("_", "")
        if joined in _OPERATORS:
            return _OPERATORS[joined]
        if _LIKE_OPERATORS.fullmatch(joined):
            raise InputError(f"the scheme has {str(word)!r}: write I, PX, PY, RX or RY, with * between them")
        return sp.Symbol(parameter_name(word))

    def add(self, left: Value, right: Value) -> Value:
        if isinstance(left, Operator) != isinstance(right, Operator):
            number = plain(right if isinstance(left, Operator) else left)
            raise InputError(
                f"the scheme adds the number {number} to an operator: multiply it by I, PX, PY, RX or RY"
            )
        return _small(left + right)

    def subtract(self, left: Value, right: Value) -> Value:
        return self.add(left, -right)

    def negate(self, value: Value) -> Value:
        return -value

    def multiply(self, left: Value, right: Value) -> Value:
        return _small(left * right)

    def divide(self, left: Value, right: Value) -> Value:
        if isinstance(right, Operator):
            raise InputError("the scheme divides by an operator")
        return _small(left * _small(1 / right))

    def raised(self, base: Value, exponent: Value) -> Value:
        lowest = 0 if isinstance(base, Operator) else -MAX_DEGREE
        if not (isinstance(exponent, sp.Integer) and lowest <= exponent <= MAX_DEGREE):
            raise InputError(f"an exponent in the scheme must be an integer from {lowest} to {MAX_DEGREE}")
        if isinstance(base, Operator):
            return _small(reduce(mul, [base] * int(exponent)) if exponent else I)
        return _small(base**exponent)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="sum", parser="lalr", transformer=_Build())


def _syntax_error(text: str, error: UnexpectedInput) -> InputError:
    token = getattr(error, "token", None)
    if token is not None and token.type == "$END":
        return InputError(
            f"the scheme ends too soon{': a ) is missing' * (text.count('(') > text.count(')'))}"
        )
    position = error.pos_in_stream or 0
    hint = "; a product needs *, and there are no functions" * (
        token is not None and token.type in ("NAME", "NUMBER", "LPAR")
    )
    return InputError(f"cannot read the scheme at character {position + 1}, {text[position:][:20]!r}{hint}")


def require_scheme(scheme: Operator) -> Operator:
    """`scheme`, if it is within the limits and no parameter can be taken for the angle or for another."""
    names = sorted(symbol.name for symbol in scheme.parameters)
    for name in names:
        if name in (t.name, c.name, s.name):
            raise InputError(
                f"t, c and s stand for the angle's sin², cos and sin: give the parameter {name} "
                f"another name, such as {name}0"
            )
        if len(twins := [other for other in names if other.replace("_", "") == name.replace("_", "")]) > 1:
            raise InputError(f"the parameters {' and '.join(twins)} would be printed alike: rename one")
    require_small(scheme)
    return scheme


def named_method(text: str) -> Method | None:
    """The method of this name, in any case, if there is one."""
    return METHODS.get(text.strip().lower())


def parse_scheme(text: str) -> Operator:
    """A method's name, or an expression in I, PX, PY, RX, RY and parameters. Decimals are exact."""
    if method := named_method(text):
        return method.rule
    if not text.strip():
        raise InputError("the scheme is empty: give a method's name, or an expression such as PY*PX")
    if len(text) > MAX_LENGTH:
        raise InputError(f"the scheme has {len(text)} characters, and the limit is {MAX_LENGTH}")
    if max(accumulate((character == "(") - (character == ")") for character in text)) > MAX_NESTING:
        raise InputError(f"the scheme's parentheses are nested more than {MAX_NESTING} deep")
    try:
        scheme = _parser().parse(text.translate(_SIGNS))
    except UnexpectedInput as error:
        raise _syntax_error(text, error) from None
    if isinstance(scheme, Operator):
        return require_scheme(scheme)
    if re.fullmatch(r"[A-Za-z][\w-]*", text.strip()):
        raise unknown_name("method", text.strip(), METHODS)
    raise InputError("the scheme is a number, not an operator: it needs one of I, PX, PY, RX and RY")
