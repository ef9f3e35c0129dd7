"""A proved bracket on the least rate over γ, with θ, η and μ fixed.

Everything is rational. A block has spectral radius at most r exactly when some polynomials in γ and
t = sin²φ, made from the derived trace and determinant, are nonnegative. They are linear in t, so a sign
that holds at both ends of an enclosure of t holds at the true angle.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import ceil, comb

import sympy as sp

from carpa_theory.algebra import symbols
from carpa_theory.algebra.blocks import Corner
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.spectrum import spectrum
from carpa_theory.proof.radius import radius_at_most
from carpa_theory.proof.sines import Interval

WIDTH = Fraction(1, 10**9)
_DEPTH = 150  # halvings of the range of γ before giving up

Coefficients = list[Fraction]
# Polynomials in γ that are one condition at the two ends of an enclosure, or a scalar block's one.
Condition = list[sp.Poly]


@dataclass(frozen=True)
class Setting:
    """Two subspaces, and the parameters other than γ."""

    sines: tuple[Interval, ...]  # an enclosure of sin² for each nonzero angle
    corners: tuple[Corner, ...]  # the scalar blocks that are there
    theta: Fraction
    eta: Fraction
    mu: Fraction

    def __post_init__(self) -> None:
        if not (0 < self.theta <= 1 and 0 < self.eta <= 1 and 0 < self.mu <= 2):
            raise ValueError("theta and eta must be in (0, 1], and mu in (0, 2]")
        if not all(0 < low <= high <= 1 for low, high in self.sines):
            raise ValueError("sines must enclose values in (0, 1]")

    @property
    def largest_gamma(self) -> Fraction:
        return min(Fraction(1), 2 / self.mu - 1)

    def fix(self, expression: sp.Expr) -> sp.Expr:
        return expression.subs({symbols.theta: self.theta, symbols.eta: self.eta, symbols.mu: self.mu})


@dataclass(frozen=True)
class Bracket:
    """No γ in [0, `largest_gamma`] has a rate below `lower`; `gamma` has a rate of at most `upper`."""

    lower: Fraction
    upper: Fraction
    gamma: Fraction
    largest_gamma: Fraction


def certify(setting: Setting, gamma_hint: float, rate_hint: float) -> Bracket | None:
    """Prove a bracket at most `WIDTH` wide around a guessed optimum; None if the guess is not good enough."""
    upper = min(Fraction(1), (ceil(Fraction(rate_hint) / WIDTH * 10) + 4) * WIDTH / 10)
    lower = max(Fraction(0), upper - WIDTH)
    simplest_first = (Fraction(gamma_hint).limit_denominator(10**digits) for digits in range(24))
    for gamma in (min(gamma, setting.largest_gamma) for gamma in simplest_first):
        if proves_upper(setting, gamma, upper):
            return (
                Bracket(lower, upper, gamma, setting.largest_gamma) if proves_lower(setting, lower) else None
            )
    return None


def proves_upper(setting: Setting, gamma: Fraction, rate: Fraction) -> bool:
    """Whether it is proved that `gamma` is admissible and has a rate of at most `rate`."""
    conditions = [*_upper_conditions(setting, rate), *_scalar_conditions(_scalars(setting), rate, at=gamma)]
    holds = all(polynomial.eval(gamma) >= 0 for condition in conditions for polynomial in condition)
    return holds and rate >= 0 and 0 <= gamma <= setting.largest_gamma


def proves_lower(setting: Setting, rate: Fraction) -> bool:
    """Whether it is proved that no admissible γ has a rate below `rate`."""
    if rate <= 0:
        return True
    ends = {min(setting.sines), max(setting.sines)} if setting.sines else set()
    whole = Interval(Fraction(0), setting.largest_gamma)
    # The rate leaves out eigenvalues equal to 1. A plane has none, since det(I − M) > 0.
    at_one = setting.fix(spectrum(GCARPA).trace - spectrum(GCARPA).det - 1)
    if not all(_some_fails_everywhere([_at_ends(at_one, end)], whole) for end in ends):
        return False
    planes = [condition for end in ends for condition in _plane_conditions(setting, end, rate)]
    # A scalar block may have one at a single γ, which then needs a proof without that block.
    scalars = _scalars(setting)
    fixing = [Fraction(root) for scalar in scalars for root in (scalar - 1).real_roots()]
    return _some_fails_everywhere([*planes, *_scalar_conditions(scalars, rate)], whole) and all(
        _some_fails_everywhere(
            [*planes, *_scalar_conditions(scalars, rate, at=gamma)], Interval(gamma, gamma)
        )
        for gamma in fixing
        if whole.low <= gamma <= whole.high
    )


@lru_cache(maxsize=1)  # `certify` tries many γ at one rate
def _upper_conditions(setting: Setting, rate: Fraction) -> list[Condition]:
    """For one interval of t that holds every angle."""
    if not setting.sines:
        return []
    hull = Interval(min(low for low, _ in setting.sines), max(high for _, high in setting.sines))
    return _plane_conditions(setting, hull, rate)


def _plane_conditions(setting: Setting, sines: Interval, rate: Fraction) -> list[Condition]:
    trace, det, r = sp.symbols("trace det r")
    values = {trace: setting.fix(spectrum(GCARPA).trace), det: setting.fix(spectrum(GCARPA).det), r: rate}
    return [
        _at_ends((side.gts - side.lts).subs(values), sines) for side in radius_at_most(trace, det, r).args
    ]


def _at_ends(expression: sp.Expr, sines: Interval) -> Condition:
    polynomial = sp.Poly(expression, symbols.t, symbols.gamma, domain=sp.QQ)
    if polynomial.degree(symbols.t) > 1:
        raise ArithmeticError("the ends of an enclosure decide only conditions that are linear in t")
    return [polynomial.eval(symbols.t, end) for end in sines]


def _scalars(setting: Setting) -> list[sp.Poly]:
    """The eigenvalues of the scalar blocks, but for any that is 1 whatever γ is."""
    eigenvalues = (setting.fix(spectrum(GCARPA).scalars[corner]) for corner in setting.corners)
    return [sp.Poly(value, symbols.gamma, domain=sp.QQ) for value in eigenvalues if sp.expand(value) != 1]


def _scalar_conditions(scalars: list[sp.Poly], rate: Fraction, at: Fraction | None = None) -> list[Condition]:
    counted = [scalar for scalar in scalars if at is None or scalar.eval(at) != 1]
    return [[sign * scalar + sp.Rational(rate)] for scalar in counted for sign in (1, -1)]


def _some_fails_everywhere(conditions: Sequence[Condition], gammas: Interval) -> bool:
    """Whether the interval splits into pieces, on each of which one condition is negative throughout.

    On an interval a polynomial is a weighted mean of its Bernstein coefficients: if they are all
    negative, so is it.
    """

    def covered(pieces: list[list[Coefficients]], depth: int) -> bool:
        if any(max(map(max, condition)) < 0 for condition in pieces):
            return True
        return depth < _DEPTH and all(
            covered([[list(_half(each[::side])) for each in condition] for condition in pieces], depth + 1)
            for side in (1, -1)
        )

    return covered([[_bernstein(each, gammas) for each in condition] for condition in conditions], 0)


def _bernstein(polynomial: sp.Poly, interval: Interval) -> Coefficients:
    onto = sp.Poly([interval.high - interval.low, interval.low], symbols.gamma, domain=sp.QQ)
    powers = [Fraction(c) for c in reversed(polynomial.compose(onto).all_coeffs())]
    n = len(powers) - 1
    return [
        sum((powers[j] * comb(k, j) / comb(n, j) for j in range(k + 1)), Fraction(0)) for k in range(n + 1)
    ]


def _half(coefficients: Coefficients) -> Iterator[Fraction]:
    """The Bernstein coefficients on the first half of the interval, by de Casteljau's algorithm."""
    while coefficients:
        yield coefficients[0]
        coefficients = [(left + right) / 2 for left, right in pairwise(coefficients)]
