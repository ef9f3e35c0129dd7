"""Short forms of an expression, computed from it. Nothing here is a proof: the caller checks the result."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import sympy as sp

from carpa_theory.algebra.ordering import is_negative, size, split_product
from carpa_theory.algebra.polynomials import is_root
from carpa_theory.algebra.symbols import t
from carpa_theory.tex.shortening.layout import negated, power, product, total
from carpa_theory.tex.shortening.nesting import Nesting

Abbreviations = Mapping[sp.Expr, sp.Expr]  # what is written, and what it stands for

_LARGEST_HINT = 6  # terms of a factor that is worth looking for inside other polynomials


def _polished(form: sp.Expr) -> sp.Expr:
    """A form with no needless sign or number in front: (2θ − 1)x for −(1 − 2θ)x, 1 − x/2 for (2 − x)/2."""
    coefficient, factors = split_product(form)
    if len(factors) == 1 and factors[0].is_Add:
        spread = total(product(coefficient, term) for term in factors[0].args)
        if abs(coefficient) == 1 or (coefficient.q > 1 and any(term.is_Integer for term in spread.args)):
            return spread
    powers = [factor.as_base_exp() for factor in factors]
    turnable = [(base, exponent) for base, exponent in powers if exponent.is_odd and _may_turn(base)]
    if coefficient > 0 or not turnable:
        return form
    base, exponent = min(turnable, key=lambda pair: _typical(pair[0]))
    others = [factor for factor in factors if factor.as_base_exp()[0] != base]
    return product(-coefficient, *others, power(total(map(negated, base.args)), exponent))


def _may_turn(factor: sp.Expr) -> bool:
    """Whether a sum reads as well with its signs changed. 1 − γ does not."""
    if not (factor.is_Add and any(map(is_negative, factor.args))):
        return False
    return _typical(factor) < 0 or not any(term.is_Rational for term in factor.args)


def _typical(expr: sp.Expr) -> float:
    return complex(expr.xreplace(dict.fromkeys(expr.free_symbols, sp.Rational(4, 5)))).real


class _Shortener:
    def __init__(
        self, exprs: Sequence[sp.Expr], abbreviations: Abbreviations, hints: Sequence[sp.Expr]
    ) -> None:
        self.abbreviations, self.hints = abbreviations, hints
        self.roots: dict[sp.Expr, sp.Dummy] = {}
        self.spellings: dict[sp.Expr, dict[sp.Expr, None]] = {}  # of each radicand, in the order met
        everything = sp.Tuple(*map(self._rational, exprs))
        meanings = {name: self._rational(meaning) for name, meaning in abbreviations.items()}
        # Roots come first and t next, so that dividing by an abbreviation takes them out.
        symbols = sorted(everything.free_symbols, key=lambda x: (not x.is_Dummy, x != t, x.name))
        self.field = sp.field(symbols or [t], sp.QQ)[0]
        usable = {
            name: self._in_field(x)
            for name, x in meanings.items()
            if x.free_symbols and x.free_symbols <= set(symbols)
        }
        self.quotients = {name: x for name, x in usable.items() if not x.denom.is_ground}
        radicands = {root: radicand for radicand, root in self.roots.items()}
        self.nesting = Nesting(
            self.field.ring,
            (self._root(radicands[x]) if x in radicands else x for x in self.field.symbols),
            {x.numer / x.denom.LC: name for name, x in usable.items() if x.denom.is_ground},
        )
        for hint in self.hints:
            if hint.free_symbols <= set(symbols) and 1 < len(p := self.field(hint).numer) <= _LARGEST_HINT:
                self.nesting.expect(p)

    def _root(self, radicand: sp.Expr) -> sp.Expr:
        if radicand.is_Rational:
            return sp.sqrt(radicand)
        form = shorten(list(self.spellings[radicand]), self.abbreviations, self.hints)
        return sp.Pow(form, sp.S.Half, evaluate=False)

    def _rational(self, expr: sp.Expr) -> sp.Expr:
        """`expr` with a new variable for each square root."""
        if not is_root(expr):
            return expr.func(*map(self._rational, expr.args)) if expr.args else expr
        radicand, exponent = expr.as_base_exp()
        expanded = radicand.expand()
        self.spellings.setdefault(expanded, {})[radicand] = None
        return self.roots.setdefault(expanded, sp.Dummy(f"root{len(self.roots)}")) ** (2 * exponent)

    def _in_field(self, expr: sp.Expr) -> Any:
        # With one division; the field's own conversion takes a gcd at every sum.
        return self.field.new(*map(self.field.ring, expr.as_numer_denom()))

    def _quotient(self, value: Any) -> sp.Expr:
        return product(self.nesting.factored(value.numer), power(self.nesting.factored(value.denom), -1))

    def _candidates(self, expr: sp.Expr) -> Iterator[sp.Expr]:
        rational = self._rational(expr)
        value = self._in_field(rational)
        yield self._quotient(value)
        for name, meaning in self.quotients.items():
            if not value.denom.is_ground and (rest := value / meaning).denom.is_ground:
                yield product(name, self._quotient(rest))
        if expr.is_Add and any(term.has(sp.Add) for term in rational.args):
            yield total(map(self.form, expr.args))
        elif expr.is_Mul and rational.has(sp.Add):
            yield product(*map(self.form, expr.args))
        elif expr.is_Pow and expr.exp.is_Integer:
            yield power(self.form(expr.base), expr.exp)

    def form(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Atom:
            return expr
        return min(self._candidates(expr), key=lambda form: size(_polished(form)))


def shorten(ways: Sequence[sp.Expr], abbreviations: Abbreviations, hints: Sequence[sp.Expr] = ()) -> sp.Expr:
    """The shortest form found for a quotient of polynomials and square roots.

    `ways` are that one quantity, put together in one or more ways. `hints` are polynomials that may divide
    its parts. The result is left unevaluated, and any arithmetic undoes that.
    """
    shortener = _Shortener(ways, abbreviations, hints)
    return min((_polished(shortener.form(way)) for way in ways), key=size)
