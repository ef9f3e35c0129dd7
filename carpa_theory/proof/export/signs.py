"""The state of a proof in Coq: what is known of signs there, and the script so far."""

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field
from functools import reduce
from itertools import count

import sympy as sp

from carpa_theory.proof.export.products import combination
from carpa_theory.proof.export.quotients import Quotient, Roots, quotient
from carpa_theory.proof.export.syntax import Formula, argument, written


@dataclass(frozen=True)
class Evidence:
    """A term of Coq that shows a number to be at least 0, or above 0 if it is `strict`."""

    term: str
    strict: bool

    @property
    def weak(self) -> str:
        return f"(weak {self.term})" if self.strict else self.term

    def __mul__(self, other: "Evidence") -> "Evidence":
        if ONE in (self, other):
            return other if self == ONE else self
        if self.strict and other.strict:
            return Evidence(f"(times_lt {self.term} {other.term})", True)
        return Evidence(f"(times_le {self.weak} {other.weak})", False)

    def __add__(self, other: "Evidence") -> "Evidence":
        if self.strict or other.strict:
            first, second = (self, other) if self.strict else (other, self)
            return Evidence(f"(plus_lt {first.term} {second.weak})", True)
        return Evidence(f"(plus_le {self.term} {other.term})", False)

    def __pow__(self, power: int) -> "Evidence":
        base = self if power >= 0 else Evidence(f"(inverse_lt {self.term})", True)
        return reduce(Evidence.__mul__, [base] * abs(power), ONE)


ONE, ZERO = Evidence("Rlt_0_1", True), Evidence("(Rle_refl 0)", False)


def constant(number: sp.Rational) -> Evidence:
    return ONE if number == 1 else Evidence(f"(ratio {number.p} {number.q})", True)


def total(parts: Iterable[Evidence]) -> Evidence:
    listed = list(parts)
    return reduce(Evidence.__add__, listed) if listed else ZERO


@dataclass
class State:
    lines: list[str] = field(default_factory=list)
    facts: dict[sp.Expr, Evidence] = field(default_factory=dict)  # by their polynomials
    products: list[tuple[sp.Expr, Evidence]] = field(default_factory=list)  # facts with several factors
    nonzero: dict[sp.Expr, str] = field(default_factory=dict)  # Coq's names for p ≠ 0, by the factor p
    open: list[tuple[str, Formula]] = field(default_factory=list)  # hypotheses that need cases
    proved: dict[str, str] = field(default_factory=dict)  # the names of side results, by their text
    roots: Roots = ()
    squares: tuple[str, ...] = ()  # the hypotheses that give the square of each root
    divisors: dict[str, str] = field(default_factory=dict)  # those that factor a divisor, by its text
    numbers: Iterator[int] = field(default_factory=lambda: count(1))

    def branch(self) -> "State":
        """The state in a part of the proof, where what is learnt stays."""
        inner = copy(self)
        vars(inner).update({name: copy(value) for name, value in vars(self).items() if name != "numbers"})
        inner.lines = []
        return inner

    def fresh(self, letter: str = "h") -> str:
        return f"{letter}'{next(self.numbers)}"

    @property
    def identity(self) -> str:
        """The tactic for an equation between quotients. It factors a divisor before those inside it."""
        factoring = (
            f"try rewrite {self.divisors[text]}; " for text in sorted(self.divisors, key=len, reverse=True)
        )
        squares = f" [{' '.join(self.squares)}]" if self.squares else ""
        return f"{''.join(factoring)}field{squares}; divisors"

    def have(self, statement: str, tactic: str) -> str:
        name = self.fresh()
        self.lines.append(f"assert ({name} : {statement}) by ({tactic}).")
        return name

    def named(self, number: str, evidence: Evidence) -> Evidence:
        """The same evidence as a hypothesis, about the number as it is written here."""
        statement = f"0 {'<' if evidence.strict else '<='} {number}"
        return Evidence(self.have(statement, self.by(evidence, evidence.strict)), evidence.strict)

    def by(self, evidence: Evidence, strict: bool) -> str:
        """The tactic for a comparison whose gap is the number of `evidence`."""
        lemma = f"by_lt {evidence.term}" if strict else f"by_le {evidence.weak}"
        return f"refine ({lemma} _); {self.identity}"

    def factored(self, value: sp.Expr) -> Quotient:
        return quotient(value, self.roots)

    def learn(self, value: sp.Expr, evidence: Evidence) -> None:
        """Keep a fact as a polynomial, without the factors whose sign is known."""
        whole = self.factored(value)
        if whole.constant == 0:
            if evidence.strict:
                self.facts[sp.S.Zero] = evidence
            return
        rest, kept = sp.sign(whole.constant), 0
        evidence *= constant(1 / abs(whole.constant))
        for factor, power in whole.powers:
            sign = None if whole.is_irreducible else self.sign(factor)
            if sign and sign[1].strict:
                rest, evidence = rest * sign[0] ** abs(power), evidence * self._power(factor, *sign, -power)
                continue
            if power < 0:
                evidence *= self.square(factor) ** -(power // 2)
                power %= 2
            rest, kept = rest * factor**power, kept + power
        if kept > 1:
            self.products.append((rest, evidence))
        polynomial = sp.expand(self.factored(rest).value)
        if polynomial != 1 and (polynomial not in self.facts or evidence.strict):
            self.facts[polynomial] = evidence

    def relearn(self) -> None:
        """A new fact may have settled the sign of a factor."""
        earlier, self.products = self.products, []
        for value, evidence in earlier:
            self.learn(value, evidence)

    def sign(self, factor: sp.Expr) -> tuple[int, Evidence] | None:
        """1 or −1, with the evidence for that multiple of an irreducible polynomial."""
        signed = {direction: sp.expand(direction * factor) for direction in (1, -1)}
        for direction in sorted(signed, key=lambda each: signed[each] not in self.facts):
            if evidence := self._nonnegative(signed[direction]):
                if not evidence.strict and factor in self.nonzero:
                    text, divisor = written(signed[direction]), self.nonzero[factor]
                    weakly = self.named(text, evidence).term
                    evidence = Evidence(self.have(f"0 < {text}", f"clear - {weakly} {divisor}; lra"), True)
                    self.facts[signed[direction]] = evidence
                return direction, evidence
        return None

    def evidence(self, value: sp.Expr) -> Evidence | None:
        """That a quotient is at least 0, factor by factor; or else as a whole, if it is a polynomial."""
        whole = self.factored(value)
        if whole.constant == 0:
            return ZERO
        direction, evidence = sp.sign(whole.constant), constant(abs(whole.constant))
        for factor, power in whole.powers:
            if sign := self.sign(factor):
                direction, evidence = (
                    direction * sign[0] ** abs(power),
                    evidence * self._power(factor, *sign, power),
                )
            elif power % 2 == 0:
                evidence *= self.square(factor) ** (power // 2)
            elif whole.is_irreducible or any(power < 0 for _, power in whole.powers):
                return None
            else:
                return self._nonnegative(sp.expand(whole.value))
        return evidence if direction == 1 else None

    def contradiction(self, thorough: bool) -> Evidence | None:
        """That 0 is above 0."""
        return self._combined(sp.S.Zero, thorough)

    def square(self, factor: sp.Expr) -> Evidence:
        if factor in self.nonzero:
            return Evidence(f"(square_lt {self.nonzero[factor]})", True)
        return Evidence(f"(square_le {argument(written(factor))})", False)

    def _power(self, factor: sp.Expr, direction: int, evidence: Evidence, power: int) -> Evidence:
        """To divide by a factor, `field` needs it written out, and a hypothesis that it is not 0."""
        if power < 0:
            signed = sp.expand(direction * factor)
            if not evidence.term.startswith("h'"):
                evidence = self.facts[signed] = self.named(written(signed), evidence)
            if factor not in self.nonzero:
                self.nonzero[factor] = self.have(f"{written(factor)} <> 0", f"clear - {evidence.term}; lra")
        return evidence**power

    def _nonnegative(self, polynomial: sp.Expr) -> Evidence | None:
        known = self.facts.get(polynomial)
        if known and known.strict:
            return known
        found = self._combined(polynomial)
        if found is None or (known and not found.strict):
            return known
        self.facts[polynomial] = self.named(written(polynomial), found)
        return self.facts[polynomial]

    def _combined(self, target: sp.Expr, thorough: bool = False) -> Evidence | None:
        usable = {fact: self.facts[fact] for fact in self._linked(target)}
        for symbol in sorted(sp.Tuple(target, *usable).free_symbols, key=str):
            if symbol not in usable and -symbol not in usable and symbol not in dict(self.roots):
                usable.setdefault(symbol**2, self.square(symbol))
        found = combination(
            target, tuple((fact, evidence.strict) for fact, evidence in usable.items()), self.roots, thorough
        )
        if found is None:
            return None
        listed = list(usable.values())
        return total(
            reduce(Evidence.__mul__, (listed[i] for i in each), constant(weight)) for weight, each in found
        )

    def _linked(self, target: sp.Expr) -> list[sp.Expr]:
        """The facts that share variables with the target, directly or through others."""
        groups = [*(fact.free_symbols for fact in self.facts), *({r, *x.free_symbols} for r, x in self.roots)]
        reached = set(target.free_symbols)
        while more := {x for group in groups if group & reached for x in group} - reached:
            reached |= more
        return [fact for fact in self.facts if target == 0 or fact.free_symbols <= reached]


def braced(lines: list[str]) -> list[str]:
    inside = [f"{{ {lines[0]}", *(f"  {line}" for line in lines[1:])]
    return [*inside[:-1], f"{inside[-1]} }}"]
