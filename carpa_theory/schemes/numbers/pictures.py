"""One figure of a scheme: its eigenvalues, its rate over the angle, and its rate over the parameters."""

import textwrap
from collections.abc import Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from carpa_theory.algebra.assignments import Number, exact_values
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.operators import Operator
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.symbols import gamma, mu, t
from carpa_theory.errors import InputError
from carpa_theory.proof.sines import Angle, Arc, Interval
from carpa_theory.schemes.numbers import gcarpa, moduli, panels
from carpa_theory.schemes.numbers.family import Family, Values
from carpa_theory.schemes.numbers.landscape import Landscape, Ranges, sampled_sines
from carpa_theory.schemes.numbers.pair import Pair, angle_of
from carpa_theory.schemes.numbers.picture_files import check_target, save
from carpa_theory.schemes.numbers.rating import blocks_at
from carpa_theory.schemes.numbers.tuning import best_in, tune
from carpa_theory.schemes.text import named_method, parse_scheme

_EXAMPLE = Angle(Fraction(1, 9), times_pi=True)  # the Friedrichs angle where none is given
_RIGHT = Angle(Fraction(1, 2), times_pi=True)
_PANEL = 3.7  # inches
_BELOW = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.17), "frameon": False, "fontsize": 9}


def plot_scheme(path: Path, scheme: str, at: Mapping[str, Number] | None = None) -> None:
    """Draw a scheme at its best parameters, for the worst pair of subspaces with a given Friedrichs angle.

    That pair has every angle up to 90°, and every scalar block. `at` fixes parameters, and may give t, the
    sin² of the Friedrichs angle, which is otherwise 20°.
    """
    check_target(path)
    rule = parse_scheme(scheme)
    fixed = {key: Fraction(value) for key, value in exact_values(at or {}, {*rule.parameters, t}).items()}
    if not 0 < fixed.get(t, 1) <= 1:
        raise InputError("a picture needs t in (0, 1]")
    first = Angle(Fraction(angle_of(fixed.pop(t))), times_pi=False) if t in fixed else _EXAMPLE
    pair = Pair.typed((Arc(first, _RIGHT),), (3, 1, 1))
    best, ranges = _best(rule, fixed, pair)
    save(figure(scheme, fixed | best, pair, tuned=list(best), ranges=ranges), path)


def _best(rule: Operator, fixed: Values, pair: Pair) -> tuple[dict[sp.Symbol, Fraction], Ranges]:
    free, named = rule.parameters - fixed.keys(), {symbol.name: value for symbol, value in fixed.items()}
    if rule == GCARPA and gcarpa.is_in_range(named):
        values = gcarpa.values_of(gcarpa.choose(pair, named, "minimax", 0.5), named)
        ranges = gcarpa.slice_ranges(values, named)
        return {each: values[each.name] for each in free}, {sp.Symbol(name): ranges[name] for name in ranges}
    try:
        return tune(rule, fixed, {}, pair).values, {}
    except InputError:  # there is no best among all real values, and the picture shows why
        usual = dict.fromkeys(free, Interval(Fraction(0), Fraction(2)))
        return tune(rule, fixed, usual, pair).values, usual


def figure(scheme: str, values: Values, pair: Pair, *, tuned: Sequence[sp.Symbol], ranges: Ranges) -> Figure:
    """The scheme at `values`. The last panel varies two of the `tuned` parameters, or of all if none was."""
    rule = parse_scheme(scheme)
    blocks = blocks_at(rule, values)
    rate = float(moduli.rate(blocks, pair.sines, moduli.corners_of(pair.geometry)))
    movable = {each.name: each for each in tuned or values if len({*ranges.get(each, (0, 1))}) > 1}
    shown = [movable[name] for name in (gcarpa.shown(movable) if rule == GCARPA else sorted(movable)[:2])]

    count = 3 if shown else 2
    drawing = Figure(figsize=(_PANEL * count, _PANEL + 1.1), layout="constrained")
    axes = drawing.subplots(1, count)
    panels.eigenvalue_paths(axes[0], blocks, pair, rate)
    panels.rate_over_angle(axes[1], blocks, pair, rate)
    regions = _over_parameters(axes[2], rule, values, pair, shown, ranges, rate, bool(tuned)) if shown else []
    for each, extra, columns in zip(axes, ([], [], regions), (2, 2, 1), strict=False):
        handles = [*each.get_legend_handles_labels()[0], *extra]
        if handles:
            each.legend(handles=handles, ncols=columns, **_BELOW)
    drawing.suptitle(_title(scheme, values, pair, 42 * count), fontsize=11, parse_math=False)
    return drawing


def _over_parameters(
    axes: Any,
    rule: Operator,
    values: Values,
    pair: Pair,
    shown: list[sp.Symbol],
    ranges: Ranges,
    rate: float,
    is_best: bool,
) -> list[Any]:
    family = Family.of(rule, {symbol: value for symbol, value in values.items() if symbol not in shown})
    sines, corners = sampled_sines(family, pair, 61), moduli.corners_of(pair.geometry)
    here = [float(values[symbol]) for symbol in family.free]
    anywhere = Landscape(family, {}, sines, corners)
    window = {each: ranges.get(each) or _window(anywhere, here, k) for k, each in enumerate(family.free)}

    def mark(title: str, point: Values, height: float, best: bool) -> panels.Mark:
        where = [float(point[symbol]) for symbol in family.free]
        return panels.Mark(
            f"{title}: {_assignments({each: point[each] for each in family.free})}", where, height, best
        )

    marks = [mark(("best" if rate < 1 else "least") if is_best else "given", values, rate, is_best)]
    if not is_best and (best := best_in(family, window, pair)) and best.rate < 1:
        marks.insert(0, mark("best in view", best.values, float(best.rate), True))
    landscape = Landscape(family, window, sines, corners)
    if len(shown) == 1:
        panels.rate_over_one(axes, landscape, marks)
        return []
    coupled = rule == GCARPA and {gamma, mu} == set(shown)
    return panels.rate_over_two(axes, landscape, marks, mu * (1 + gamma) - 2 if coupled else None)


def _window(landscape: Landscape, point: list[float], axis: int) -> Interval:
    """Along one parameter: the point, [0, 1], and the values nearby at which the scheme converges."""
    centre = point[axis]
    line = centre + 4 * max(1, abs(centre)) * np.linspace(-1, 1, 801)
    points = np.tile(point, (len(line), 1))
    points[:, axis] = line
    wanted = [0, 1, centre, *line[landscape.gaps(points) > 0]]
    margin = 0.15 * (max(wanted) - min(wanted))
    return Interval(Fraction(min(wanted) - margin), Fraction(max(wanted) + margin))


def _assignments(values: Values) -> str:
    return ", ".join(f"{plain(symbol)} = {float(values[symbol]):.4g}" for symbol in sorted(values, key=str))


def _title(scheme: str, values: Values, pair: Pair, width: int) -> str:
    method = named_method(scheme)
    name = method.title if method else textwrap.shorten(scheme, width, placeholder=" …")
    ends = [" to ".join(f"{np.degrees(end):.4g}°" for end in dict.fromkeys(each)) for each in pair.ends]
    angles = ", ".join(ends if len(ends) < 6 else [ends[0], "…", ends[-1]]) or "none"
    blocks = ", ".join(map(str, moduli.corners_of(pair.geometry)))
    parts = [_assignments(values), f"angles {angles}" + f", with {blocks}" * bool(blocks)]
    return f"{name}\n{textwrap.fill(';  '.join(filter(None, parts)), width)}"
