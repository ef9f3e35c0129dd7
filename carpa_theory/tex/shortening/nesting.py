"""A search for a short way to write a polynomial, as nested sums and products.

Horner's rule writes p = x·q + r. Here x may be any of a list of divisors: a variable, 1 ± x, 1 − x²,
1 − 2x or an abbreviation. The most promising splits are tried, and the shortest result is kept.
"""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import sympy as sp

from carpa_theory.algebra.ordering import LETTER, is_negative, size, split_product, term_order
from carpa_theory.tex.shortening.layout import power, product, total

Polynomial = Any  # an element of a SymPy polynomial ring over the rationals

_SPLITS_TRIED = 2
# The search is paid for in terms divided, so that its result does not depend on the machine. Past the
# first figure it follows one split only, and past the second it leaves what remains expanded.
_WIDE_WORK, _ALL_WORK = 8_000, 20_000


def _rational(coefficient: Any) -> sp.Rational:
    return sp.QQ.to_sympy(coefficient)


def _value(p: Polynomial) -> int:
    """The value of the primitive part of `p` at a point with large whole coordinates."""
    point = [1009 + 1000 * i**3 for i in range(p.ring.ngens)]
    scale = math.lcm(*(int(c.denominator) for c in p.values()))
    whole = {exponents: int(c.numerator) * scale // int(c.denominator) for exponents, c in p.items()}
    return sum(c * math.prod(map(pow, point, n)) for n, c in whole.items()) // math.gcd(*whole.values())


class _Divisor(NamedTuple):
    polynomial: Polynomial
    form: sp.Expr
    leading: tuple[int, ...]  # the exponents of its leading term
    value: int


class Nesting:
    """`letters` spells the ring's generators, and `named` the polynomials that have a name."""

    def __init__(self, ring: Any, letters: Iterable[sp.Expr], named: Mapping[Polynomial, sp.Expr]) -> None:
        self.letters = list(letters)
        self.work = 0
        self._roots = [i for i, letter in enumerate(self.letters) if not letter.is_Symbol]
        self._forms: dict[Polynomial, sp.Expr] = {}
        self._stripped: dict[Polynomial, tuple[list[sp.Expr], Polynomial]] = {}
        self._divisors: list[_Divisor] = []
        for divisor, form in (*named.items(), *zip(ring.gens, self.letters, strict=True)):
            self._add(divisor, form)
        for x, letter in zip(ring.gens, self.letters, strict=True):
            for binomial in (1 - x**2, 1 - x, 1 + x, 1 - 2 * x) if letter.is_Symbol else ():
                if binomial not in named:
                    self._add(binomial, self._expanded(binomial))

    def _add(self, divisor: Polynomial, form: sp.Expr) -> None:
        self._divisors.append(_Divisor(divisor, form, divisor.LM, _value(divisor)))
        self._stripped.clear()

    def expect(self, divisor: Polynomial) -> None:
        """Look for this factor too."""
        if not self._strip(divisor)[0]:
            self._add(divisor, self.shortest(divisor))

    def shortest(self, p: Polynomial) -> sp.Expr:
        if len(p) <= 1:
            return self._expanded(p)
        if p not in self._forms:
            factors, rest = self._strip(p)
            self._forms[p] = product(*factors, self.shortest(rest)) if factors else self._sum(p)
        return self._forms[p]

    def factored(self, p: Polynomial) -> sp.Expr:
        """Like `shortest`, but it also finds factors that are not among the divisors."""
        known, rest = self._strip(p)
        if len(rest) <= 1:
            return product(*known, self._expanded(rest))
        constant, factors = rest.factor_list()
        return product(_rational(constant), *known, *(power(self.shortest(f), n) for f, n in factors))

    def _expanded(self, p: Polynomial) -> sp.Expr:
        return total(
            product(_rational(c), *map(power, self.letters, exponents)) for exponents, c in p.terms()
        )

    def _strip(self, p: Polynomial) -> tuple[list[sp.Expr], Polynomial]:
        """The divisors that are factors of `p`, and what is left."""
        if p.is_ground:
            return [], p
        if p not in self._stripped:
            self._stripped[p] = [], p
            self.work += len(p)
            value = _value(p)
            for divisor in self._divisors:
                # A factor's value divides the product's, which rules out most divisors with no division.
                if value % (divisor.value or 1) == 0 and not (division := p.div(divisor.polynomial))[1]:
                    factors, rest = self._strip(division[0])
                    self._stripped[p] = [divisor.form, *factors], rest
                    break
        return self._stripped[p]

    def _estimate(self, p: Polynomial) -> int:
        """The size of `p` with its known factors taken out and the rest expanded."""
        factors, rest = self._strip(p)
        terms = (LETTER * sum(exponents) + 1 + (abs(c) != 1) for exponents, c in rest.terms())
        return sum(map(size, factors)) + sum(terms)

    def _splits(self, p: Polynomial) -> list[tuple[Polynomial, Polynomial]]:
        """The ways of writing `p` as a multiple of a divisor plus a remainder that are worth a search."""
        if self.work > _ALL_WORK:
            return []
        degrees = p.degrees()
        divisors = [d for d in self._divisors if all(map(int.__le__, d.leading, degrees))]
        # A square root gets a term of its own.
        divisors = [d for d in divisors if any(d.leading[i] for i in self._roots)] or divisors
        self.work += len(p) * len(divisors)
        remainders = {d.polynomial: r for d in divisors if len(r := p.rem(d.polynomial)) < len(p)}
        ranked = sorted(remainders.values(), key=lambda r: self._estimate(p - r) + self._estimate(r))
        # The estimate looks one step ahead, and so misses what a variable common to most terms saves.
        by_variables = [r for d, r in remainders.items() if len(d) == 1]
        horner = sorted(by_variables, key=lambda r: (len(r), ranked.index(r)))[:1]
        return [(p - r, r) for r in dict.fromkeys(ranked[:_SPLITS_TRIED] + horner)]

    def _sum(self, p: Polynomial) -> sp.Expr:
        """The shortest form found for a polynomial that no divisor divides."""
        forms = [
            total(map(self.shortest, split))
            for tried, split in enumerate(self._splits(p))
            if not tried or self.work < _WIDE_WORK
        ]
        turned = (_content_outside(form, p.content()) for form in (*forms, self._expanded(p)))
        return min(turned, key=lambda form: size(split_product(form)[1][0]))


def _content_outside(form: sp.Expr, content: Any) -> sp.Expr:
    """A sum as a number times a sum with coprime whole coefficients, whose simplest term is positive."""
    number = _rational(content) * (-1 if is_negative(min(form.args, key=term_order)) else 1)
    return product(number, total(product(1 / number, term) for term in form.args))
