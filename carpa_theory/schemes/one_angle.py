"""What was derived for every angle, at the one that `--at t=` gives."""

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp
from sympy.logic.boolalg import Boolean

from carpa_theory.algebra.symbols import t
from carpa_theory.schemes.crosscheck import Analysis
from carpa_theory.schemes.subspaces import Best


def _at(expr: sp.Basic, angle: sp.Rational) -> sp.Basic:
    value = expr.xreplace({t: angle})
    return sp.expand(sp.radsimp(value)) if value.is_number and value.is_finite else value


def _has_value(expr: sp.Expr, angle: sp.Rational) -> bool:
    return not expr.xreplace({t: angle}).has(sp.zoo, sp.nan)


def critical_places(general: Analysis, angle: sp.Rational | None) -> list[sp.Expr]:
    """The values of critical damping; at an angle, one formula for each value that they have there."""
    if not general.critical or angle is None:
        return [*general.critical.values] if general.critical else []
    pairs = zip(general.critical.values, general.critical.eigenvalues, strict=True)
    places = (x for x, double in pairs if _has_value(x, angle) and _has_value(double, angle))
    return list({_at(x, angle): x for x in places}.values())


def analysis_at(general: Analysis, angle: sp.Rational) -> Analysis:
    """The vertex form stays as it is: it describes the discriminant as a function of t."""

    def each(exprs: Iterable[sp.Expr]) -> tuple[sp.Expr, ...]:
        return tuple(_at(expr, angle) for expr in exprs if _has_value(expr, angle))

    if critical := general.critical:
        values, doubles = (
            critical_places(general, angle),
            dict(zip(critical.values, critical.eigenvalues, strict=True)),
        )
        critical = replace(
            critical,
            values=each(values),
            eigenvalues=each(doubles[value] for value in values),
            idle=each(critical.idle),
            unsolved=tuple(x for x in each(critical.unsolved) if x.has(critical.parameter)),
        )
    plus, minus = each(general.eigenvalues)
    moduli = (sp.Abs(root, evaluate=root.is_number) for root in (plus, minus))
    return replace(
        general,
        **{name: _at(getattr(general, name), angle) for name in ("block", "trace", "det", "discriminant")},
        eigenvalues=(plus, minus),
        rate=sp.Max(*moduli, evaluate=not general.rule.parameters),
        critical=critical,
    )


def condition_at(condition: Boolean, angle: sp.Rational | None) -> Boolean | None:
    """None at t = 0, of which the conditions say nothing."""
    return condition if angle is None else condition.xreplace({t: angle}) if angle else None


def best_at(pieces: Iterable[Best], angle: sp.Rational) -> tuple[Best, ...]:
    return tuple(
        replace(piece, value=_at(piece.value, angle), rate=_at(piece.rate, angle), where=sp.true)
        for piece in pieces
        if piece.where.xreplace({t: angle}) is sp.true
    )
