"""Everything that is derived for a scheme, against mpmath on the whole operator.

The operator is built from the update rule and the projectors of two rotated subspaces of R⁶, which have one
plane and one line of each of the four intersections. No derived formula goes into it.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from carpa_theory.algebra.blocks import Corner
from carpa_theory.algebra.operators import Operator
from carpa_theory.algebra.polynomials import VertexForm
from carpa_theory.algebra.precision import (
    Number,
    Pair,
    Values,
    digits_of_agreement,
    full_operator,
    matrix_eigenvalues,
    mp,
    rotated_projectors,
    to_mpmath,
)
from carpa_theory.algebra.spectrum import Spectrum
from carpa_theory.algebra.symbols import t
from carpa_theory.schemes.critical import CriticalDamping
from carpa_theory.schemes.limits import MAX_DIGITS

POINTS = 3

Comparison = tuple[str, list[Number], list[Number]]  # a name, and numbers to match in any order


@dataclass(frozen=True)
class Analysis(Spectrum):
    """The spectrum of `rule`, and what follows from it."""

    rule: Operator
    vertex_form: VertexForm | None  # of the discriminant, if that is quadratic in t
    rate: sp.Expr  # the spectral radius of the block
    critical: CriticalDamping | None


class _Geometry:
    """Two rotated subspaces, and the bases of their invariant pieces as found from the projectors."""

    def __init__(self, sine_squared: sp.Expr, seed: int) -> None:
        self.projectors = rotated_projectors(Pair((sine_squared,), dict.fromkeys(Corner, 1)), seed)
        onto_x, onto_y = self.projectors["X"], self.projectors["Y"]
        # P_X + 2·P_Y is 0, 1, 2 and 3 on the four intersections. On the plane it has one eigenvalue
        # between 0 and 1 and one between 2 and 3, and they come in ascending order.
        _, vectors = mp.eigsy(onto_x + 2 * onto_y)
        places = {Corner.XPERP_YPERP: 0, Corner.X_YPERP: 2, Corner.XPERP_Y: 3, Corner.X_Y: 5}
        self.lines = {corner: vectors.column(place) for corner, place in places.items()}
        along = onto_x * vectors.column(4)
        across = onto_y * along - onto_x * onto_y * along
        self.plane = mp.matrix([list(axis / mp.norm(axis)) for axis in (along, across)]).T

    def block(self, rule: Operator, values: Values) -> Number:
        return self.plane.T * full_operator(rule, values, self.projectors) * self.plane


def _invariants(block: Number) -> tuple[Number, Number, Number]:
    """Trace, determinant and discriminant."""
    trace, det = block[0, 0] + block[1, 1], block[0, 0] * block[1, 1] - block[0, 1] * block[1, 0]
    return trace, det, trace**2 - 4 * det


def _spectrum(claimed: Analysis, values: Values, geometry: _Geometry) -> Iterator[Comparison]:
    def derived(*exprs: sp.Expr) -> list[Number]:
        return [to_mpmath(expr, values) for expr in exprs]

    whole = full_operator(claimed.rule, values, geometry.projectors)
    block = geometry.block(claimed.rule, values)
    for entry, measured in zip(claimed.block, block, strict=True):
        yield "block", derived(entry), [measured]
    scalars = {corner: (line.T * whole * line)[0] for corner, line in geometry.lines.items()}
    for corner, measured in scalars.items():
        yield "scalars", derived(claimed.scalars[corner]), [measured]
    trace, det, discriminant = _invariants(block)
    yield "trace", derived(claimed.trace), [trace]
    yield "det", derived(claimed.det), [det]
    yield "discriminant", derived(claimed.discriminant), [discriminant]
    if claimed.vertex_form:
        yield "vertex_form", derived(claimed.vertex_form.expr), [discriminant]
    yield "eigenvalues", [*derived(*claimed.eigenvalues), *scalars.values()], matrix_eigenvalues(whole)
    yield "rate", derived(claimed.rate), [max(map(abs, matrix_eigenvalues(block)))]


def _damping(
    rule: Operator, claimed: CriticalDamping, values: Values, geometry: _Geometry
) -> Iterator[Comparison]:
    others = {symbol: value for symbol, value in values.items() if symbol != claimed.parameter}

    def block_at(value: Number) -> Number:
        exact = sp.Float(mp.re(value), mp.dps) + sp.I * sp.Float(mp.im(value), mp.dps)
        return geometry.block(rule, {**others, claimed.parameter: exact})

    for value, eigenvalue in zip(claimed.values, claimed.eigenvalues, strict=True):
        trace, _, discriminant = _invariants(block_at(to_mpmath(value, others)))
        yield "critical_damping", [0], [discriminant]
        yield "critical_damping", [to_mpmath(eigenvalue, others)], [trace / 2]
    for value in claimed.idle:
        yield "critical_damping", [0], [mp.mnorm(block_at(to_mpmath(value, others)) - mp.eye(2), 1)]
    for polynomial in claimed.unsolved:
        coefficients = [to_mpmath(x, others) for x in sp.Poly(polynomial, claimed.parameter).all_coeffs()]
        for root in mp.polyroots(coefficients, maxsteps=2000, extraprec=mp.prec):
            yield "critical_damping", [0], [_invariants(block_at(root))[2]]


def cross_check(claimed: Analysis, digits: int) -> dict[str, int]:
    """For each quantity, the fewest digits on which it agrees at random points, up to `digits`."""
    draw = random.Random(0)
    symbols = sorted(claimed.rule.parameters | {t}, key=str)
    agreement: dict[str, int] = {}
    # A defective eigenvalue loses half its digits, and a scheme's large numbers cancel some more.
    with mp.workdps(2 * (digits + 2 * MAX_DIGITS)):
        for seed in range(POINTS):
            values = {symbol: sp.Float(draw.uniform(0.05, 0.95), mp.dps) for symbol in symbols}
            geometry = _Geometry(values[t], seed)
            comparisons = [*_spectrum(claimed, values, geometry)]
            if claimed.critical:
                comparisons += _damping(claimed.rule, claimed.critical, values, geometry)
            for name, derived, measured in comparisons:
                agreement[name] = min(agreement.get(name, digits), digits_of_agreement(derived, measured))
    return agreement
