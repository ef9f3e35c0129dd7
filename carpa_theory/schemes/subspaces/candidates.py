"""Where the best value of one parameter x can lie, and which candidate wins at one Friedrichs angle.

The rate is the largest of a few moduli r, each a root of a polynomial in r, x and t. So its minimum is
where two of them meet, where one is stationary or folds, or where an eigenvalue becomes 1 and no longer
counts. The floating-point numbers here only choose what to prove.
"""

from dataclasses import dataclass, field
from itertools import combinations
from math import prod

import numpy as np
import sympy as sp
from numpy.polynomial import polynomial as npp
from numpy.typing import NDArray

from carpa_theory.algebra.operators import Operator
from carpa_theory.algebra.spectrum import Spectrum, spectrum
from carpa_theory.algebra.symbols import t
from carpa_theory.schemes.budget import check_time
from carpa_theory.schemes.calls import divisors
from carpa_theory.schemes.subspaces.blocks import MAY_STAY, is_affine, margins

RATE = sp.Dummy("r")
TIE = 3e-7  # a double eigenvalue is known to half the digits of a float
_MAX_DEGREE = 24  # of a resultant in one variable; a larger one is slow, and has no roots in closed form
_ANGLES, _ZOOMS = 65, 4

Array = NDArray[np.float64]


def irreducible(polynomial: sp.Expr | sp.Poly, *variables: sp.Symbol) -> list[sp.Poly]:
    """The factors of a numerator that have the first variable in them."""
    check_time()
    above = polynomial if isinstance(polynomial, sp.Poly) else sp.numer(sp.together(polynomial))
    factors = sp.Poly(above, *variables, domain=sp.QQ).factor_list()[1]
    return [factor for factor, _ in factors if factor.degree() > 0]


def eliminated(first: sp.Poly, second: sp.Poly) -> sp.Poly | sp.Expr:
    """The resultant in the first variable, or 1 if it would be too large."""
    check_time()
    degrees = (first.degree() * second.degree(v) + second.degree() * first.degree(v) for v in first.gens[1:])
    return sp.S.One if second.is_zero or max(degrees) > _MAX_DEGREE else first.resultant(second)


def _moduli(derived: Spectrum, x: sp.Symbol) -> list[sp.Poly]:
    complex_pair, *real = (irreducible(margin, RATE, x, t) for margin in margins(derived, RATE))
    at_angle = [*real[0], *real[1], *(complex_pair if real[0][0].degree() > 1 else ())]
    scalars = [RATE - sign * scalar for scalar in derived.scalars.values() for sign in (1, -1)]
    curved = [each.reorder(t, RATE, x) for each in at_angle if each.degree(t) > 1]
    at_worst_angle = [eliminated(each, each.diff(t)).as_expr() for each in curved]
    others = (factor for each in (*scalars, *at_worst_angle) for factor in irreducible(each, RATE, x, t))
    return list(dict.fromkeys([*at_angle, *others]))


def _equations(derived: Spectrum, moduli: list[sp.Poly], x: sp.Symbol) -> list[sp.Poly]:
    pairs = [*combinations(moduli, 2), *((each, each.diff(v)) for each in moduli for v in (x, RATE))]
    meetings = dict.fromkeys(eliminated(*pair) for pair in pairs)
    special = [x, x - 1, *(derived.scalars[corner] - 1 for corner in MAY_STAY)]
    return list(dict.fromkeys(each for part in (*meetings, *special) for each in irreducible(part, x, t)))


def _coefficients(polynomial: sp.Poly) -> Array:
    table = np.zeros([max(0, degree) + 1 for degree in polynomial.degree_list()])
    for powers, coefficient in polynomial.terms():
        table[powers] = float(coefficient)
    return table


class _Function:
    """A rational function of x and t, for arrays."""

    def __init__(self, expr: sp.Expr, x: sp.Symbol) -> None:
        self.parts = [_coefficients(sp.Poly(part, x, t)) for part in sp.fraction(sp.together(expr))]

    def __call__(self, values: Array, angles: Array | float = 0.0) -> Array:
        xs, ts = np.broadcast_arrays(values, angles)
        above, below = (npp.polyval2d(xs, ts, part) for part in self.parts)
        return np.asarray(above / below)


def _real_roots(coefficients: Array) -> list[float]:
    if len(coefficients) == 2:
        return [-coefficients[0] / coefficients[1]]
    if len(coefficients) == 3:
        c, b, a = coefficients
        far = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        return [far / a, c / far] if b * b >= 4 * a * c else []
    roots = npp.polyroots(npp.polytrim(coefficients))
    found = roots.real[abs(roots.imag) < 1e-7]
    for _ in range(2):
        steps = npp.polyval(found, coefficients) / npp.polyval(found, npp.polyder(coefficients))
        found = np.where(abs(steps) < 1e-6, found - steps, found)
    return list(found)


def vanishes(polynomial: sp.Poly, *point: float) -> bool:
    terms = [float(c) * prod(map(pow, point, powers)) for powers, c in polynomial.terms()]
    return bool(abs(sum(terms)) <= 10 * TIE * (1 + sum(map(abs, terms))))


@dataclass(frozen=True)
class Winners:
    """The least rate at one angle, and each candidate that reaches it: its equation and its value."""

    rate: float
    values: list[tuple[sp.Poly, float]]


@dataclass
class Candidates:
    rule: Operator
    x: sp.Symbol
    _known: dict[float, Winners] = field(default_factory=dict)

    def __post_init__(self) -> None:
        derived = spectrum(self.rule)
        self.moduli = _moduli(derived, self.x)
        self.equations = {each: _coefficients(each) for each in _equations(derived, self.moduli, self.x)}
        self._trace, self._det = (_Function(part, self.x) for part in (derived.trace, derived.det))
        self._scalars = {corner: _Function(scalar, self.x) for corner, scalar in derived.scalars.items()}
        self._divisors = [_Function(divisor, self.x) for divisor in divisors(self.rule)]
        self._zooms = 0 if is_affine(derived) else _ZOOMS

    def _radius(self, values: Array, angles: Array | float) -> Array:
        trace, det = self._trace(values, angles), self._det(values, angles)
        discriminant = trace**2 - 4 * det
        return np.where(discriminant < 0, np.sqrt(abs(det)), (abs(trace) + np.sqrt(abs(discriminant))) / 2)

    def _rates(self, values: Array, angle: float) -> Array:
        rates = self._radius(values, angle)
        low, high, rows = np.full(len(values), angle), np.ones(len(values)), np.arange(len(values))
        for _ in range(self._zooms):
            grid = np.linspace(low, high, _ANGLES, axis=1)
            radii = self._radius(values[:, None], grid)
            # The ends are known already, and must not draw the zoom away from a peak between them.
            peaks = (radii[:, 1:-1] >= radii[:, :-2]) & (radii[:, 1:-1] >= radii[:, 2:])
            top = np.where(peaks.any(axis=1), np.where(peaks, radii[:, 1:-1], 0).argmax(axis=1) + 1, 1)
            rates = np.maximum(rates, radii.max(axis=1))
            low, high = grid[rows, top - 1], grid[rows, top + 1]
        for corner, scalar in self._scalars.items():
            stays = (abs(scalar(values) - 1) < 1e-12) & (corner in MAY_STAY)
            rates = np.maximum(rates, np.where(stays, 0, abs(scalar(values))))
        for divisor in self._divisors:
            rates[abs(divisor(values)) < 1e-9] = np.inf
        return np.where(np.isnan(rates), np.inf, rates)

    def winners(self, angle: float) -> Winners:
        """At the Friedrichs angle with t = `angle`."""
        if angle not in self._known:
            check_time()
            with np.errstate(all="ignore"):
                found = [
                    (equation, root)
                    for equation, table in self.equations.items()
                    for root in _real_roots(table @ angle ** np.arange(table.shape[1]))
                ]
                rates = self._rates(np.array([root for _, root in found]), angle)
            least = float(rates.min())
            best = [each for each, rate in zip(found, rates, strict=True) if rate <= least + TIE]
            self._known[angle] = Winners(least, best if least < 1 - TIE else [])
        return self._known[angle]
