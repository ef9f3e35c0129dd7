"""The largest gap 1 − ξ over one or two parameters, by deciding which gaps can be reached.

A gap of at least g is a handful of polynomial inequalities. With the parameters scaled to x and y in
[0, 1], each reads l(x) + y·q(x) ≥ 0, where l and q are at most quadratic. For one x they leave an
interval of y, which can only open or close where two of them cross. One trial between each pair of
neighbouring crossings therefore decides whether g can be reached anywhere: no local optimum can mislead.
"""

from collections.abc import Iterator
from math import sqrt
from typing import NamedTuple

import numpy as np

from numerics.spectral.blocks import Number, Step, det_gap, step
from numerics.spectral.geometry import Geometry, sin_cos
from numerics.spectral.polynomials import Polynomial, unit_interval_roots
from numerics.vectors import Array

RESOLUTION = 1e-12  # of the gap, relative
_SECANT_TRIALS = 30  # after so many trials only bisection is used, which always ends

_G, _Y, _X = (Polynomial({powers: 1.0}) for powers in ((1, 0, 0), (0, 1, 0), (0, 0, 1)))
_PRODUCT = np.eye(5)[np.add.outer(range(3), range(3)).ravel()]  # adds up the terms of two quadratics' product


class Range(NamedTuple):
    """The values of a parameter. Floats resolve best near `near`, where small angles put the optimum."""

    near: float
    far: float

    def clip(self, value: Number) -> Number:
        return np.clip(value, min(self), max(self))


Box = dict[str, Range]  # gamma, theta, eta and mu; a fixed one has near == far
Point = dict[str, float]


class _Reached(NamedTuple):
    level: float
    x: float
    y: float
    width: float  # of the set of all x that reach the level


def free_names(box: Box) -> list[str]:
    """γ or μ first, since the inequalities are quadratic in those and linear in θ and η."""
    return [name for name in ("mu", "gamma", "theta", "eta") if box[name].near != box[name].far]


def ascent(geometry: Geometry, box: Box, floor: float, ceiling: float) -> Iterator[Point]:
    """Points of ever larger gap, from `floor` up to the largest in the box; none if that is below `floor`.

    At most two parameters are free, and not both γ and μ. No gap exceeds `ceiling`.
    """
    variables = dict(zip(free_names(box), (_X, _Y), strict=False))
    table = _coefficients(geometry, _place(box, variables))
    pairs = np.triu_indices(table.shape[1], 1)
    reached: list[_Reached] = []
    level, trials = floor, 0
    while True:
        if found := _reach(table, pairs, level):
            reached.append(found)
            yield _place(box, dict(zip(variables, (found.x, found.y), strict=False)))
        else:
            ceiling = level
        if not reached or ceiling <= reached[-1].level * (1 + 2 * RESOLUTION):
            return
        trials += 1
        level = _extrapolate(*reached[-2:]) if len(reached) > 1 and trials < _SECANT_TRIALS else ceiling
        if level >= ceiling:
            level = sqrt(reached[-1].level) * sqrt(ceiling)


def _extrapolate(before: _Reached, last: _Reached) -> float:
    """Just short of the level at which the width, if it shrinks linearly, comes to nothing."""
    if last.width >= before.width:
        return np.inf
    rise = (last.level - before.level) * last.width / (before.width - last.width)
    return last.level + max(0.99 * rise, RESOLUTION * last.level)


def _place(box: Box, positions: dict[str, Number]) -> dict[str, Number]:
    return {name: near + (far - near) * positions.get(name, 0.0) for name, (near, far) in box.items()}


def _inequalities(geometry: Geometry, blocks: Step) -> Iterator[Polynomial]:
    """Expressions that are all nonnegative exactly when the gap is at least g.

    A real 2×2 block has ρ ≤ r when det ≤ r² and its characteristic polynomial is nonnegative at ±r. All
    three are linear in sin². The first is tightest at the smallest angle, the one at −r at the largest.
    They imply |trace| ≤ 2r, which is added since near r = 0 they are too alike to show where they cross.
    """
    scalars = set(geometry.scalar_blocks)
    for angle in geometry.ends:
        s2, c2 = (value * value for value in sin_cos(angle))
        if c2 == 0:  # the block is diagonal, and its two eigenvalues are better known apart
            scalars |= {"x_only", "y_only"}
            continue
        (a, a_mirror), (b, b_mirror), (d, d_mirror) = blocks.x_only, blocks.y_only, blocks.neither
        yield c2 * _G * (_G - d) + s2 * (_G - a) * (_G - b)
        if angle == geometry.angles[0]:
            yield det_gap(blocks, s2, c2) - _G * (2 - _G)
            yield c2 * d + s2 * (a + b) - 2 * _G
        if angle == geometry.angles[-1]:
            yield c2 * (2 - _G) * (d_mirror - _G) + s2 * (a_mirror - _G) * (b_mirror - _G)
            yield c2 * (2 + d_mirror) + s2 * (a_mirror + b_mirror) - 2 * _G
    for name in sorted(scalars):
        yield from (side - _G for side in getattr(blocks, name))


def _coefficients(geometry: Geometry, values: dict[str, Number]) -> Array:
    """The inequalities, indexed by [power of y, inequality, power of x, power of g]."""
    blocks = step(**values, slack=2 - values["mu"] * (1 + values["gamma"]))
    inequalities = [_Y, 1 - _Y, *_inequalities(geometry, blocks)]
    table = np.zeros((2, len(inequalities), 3, 3))
    for row, inequality in enumerate(inequalities):
        for (g, y, x), coefficient in inequality.terms.items():
            table[y, row, x, g] = coefficient
    return table


def _reach(table: Array, pairs: tuple[np.ndarray, ...], level: float) -> _Reached | None:
    """A point well inside the set where the gap is at least `level`, if there is one."""
    constant, slope = both = table @ (1, level, level * level)
    products = constant[:, None, :, None] * slope[None, :, None, :]
    crossings = (products[pairs] - products[pairs[::-1]]).reshape(-1, 9) @ _PRODUCT
    edges = np.sort(np.concatenate([unit_interval_roots(crossings), (0, 1)]))
    x, widths = (edges[1:] + edges[:-1]) / 2, edges[1:] - edges[:-1]

    l, q = both @ (x ** np.arange(3)[:, None])
    with np.errstate(all="ignore"):
        bounds = -l / q
    low, high = np.where(q > 0, bounds, 0).max(axis=0), np.where(q < 0, bounds, 1).min(axis=0)
    inside = (low < high) & ((q != 0) | (l >= 0)).all(axis=0) & (widths > 0)
    if not inside.any():
        return None
    best = np.flatnonzero(inside)[np.argmax(widths[inside] * (high[inside] - low[inside]))]
    return _Reached(level, float(x[best]), float(low[best] + high[best]) / 2, float(widths[inside].sum()))
