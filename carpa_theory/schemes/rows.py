"""What a reader is shown of a derivation, each formula in a short form."""

from collections.abc import Callable, Iterator

import sympy as sp

from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.polynomials import is_root, some_square_root
from carpa_theory.algebra.symbols import t
from carpa_theory.schemes.critical import CriticalDamping
from carpa_theory.schemes.crosscheck import Analysis
from carpa_theory.schemes.summary import Row
from carpa_theory.tex.shortening.layout import is_negative, negated, power, product, total
from carpa_theory.tex.shortening.proved import short_form, square_and_rest
from carpa_theory.tex.writing.printer import to_latex

Shorten = Callable[..., sp.Basic]  # of an expression and any other routes to it

_DISCRIMINANT = ("(tr M)² − 4·det M", r"(\operatorname{tr}M)^2-4\det M")


def _eigenvalue(analysis: Analysis) -> tuple[str, str]:
    """The letter for an eigenvalue, marked if a parameter has taken the plain one."""
    is_taken = sp.Symbol("lambda") in analysis.rule.parameters
    return ("λ(T)", r"\lambda(T)") if is_taken else ("λ", r"\lambda")


def _spectrum_rows(analysis: Analysis, short: Shorten) -> Iterator[Row]:
    yield Row("Trace", ("tr M", r"\operatorname{tr}M"), short(analysis.trace))
    yield Row("Determinant", ("det M", r"\det M"), short(analysis.det))
    root = some_square_root(analysis.discriminant)
    outside = sp.Mul(*(factor for factor in sp.Mul.make_args(root) if not is_root(factor)))
    inside = square_and_rest(analysis.block / outside) if root != outside else sp.S.One
    yield Row("Discriminant", _DISCRIMINANT, short(analysis.discriminant, outside**2 * inside))
    if parabola := analysis.vertex_form:
        square = product(short(parabola.curvature), power(total([t, negated(short(parabola.vertex))]), 2))
        yield Row("Vertex form", _DISCRIMINANT, total([square, short(parabola.extremum)]))
    if root == outside:
        yield Row("Eigenvalue", ("λ₊", r"\lambda_+"), short(analysis.eigenvalues[0]))
        yield Row("Eigenvalue", ("λ₋", r"\lambda_-"), short(analysis.eigenvalues[1]))
    else:
        offset = short(root / 2, outside * sp.sqrt(inside) / 2)
        offset = negated(offset) if is_negative(offset) else offset
        yield Row("Eigenvalues", ("λ±", r"\lambda_\pm"), short(analysis.trace / 2), offset)
    if analysis.rate.has(sp.Abs):
        yield Row("Rate at this angle", remark="max |λ±|; its square is det M where the discriminant is ≤ 0")
    else:
        yield Row("Rate at this angle", ("max |λ±|", r"\max|\lambda_\pm|"), short(analysis.rate))


def _damping_rows(analysis: Analysis, damping: CriticalDamping, short: Shorten) -> Iterator[Row]:
    name = (plain(damping.parameter), to_latex(damping.parameter))
    for value in damping.idle:
        yield Row("No movement, M = I", name, short(value))
    for value, eigenvalue in zip(damping.values, damping.eigenvalues, strict=True):
        yield Row("Critical damping", name, short(value))
        yield Row("  double eigenvalue", _eigenvalue(analysis), short(eigenvalue))
    for polynomial in damping.unsolved:
        yield Row(f"Critical damping, at each {name[0]} with", ("0", "0"), short(polynomial))
    if not (damping.values or damping.unsolved):
        reach = "every" if analysis.discriminant == 0 else "no other" if damping.idle else "no"
        yield Row("Critical damping", remark=f"at {reach} value of {name[0]}")


def summary_rows(analysis: Analysis) -> Iterator[Row]:
    block = analysis.block
    # What divides an off-diagonal entry tends to come up again in the other formulas.
    hints = [x for entry in (block[1, 0], block[0, 1]) for x in sp.Mul.make_args(entry) if x.is_Add]

    def short(expr: sp.Basic, *routes: sp.Expr) -> sp.Basic:
        return short_form(expr, {}, cosines=True, routes=routes, hints=hints)

    yield Row("One step", ("T", "T"), analysis.rule)
    yield Row("Block", ("M", "M"), short(block))
    for corner, scalar in analysis.scalars.items():
        yield Row(f"On {corner}", _eigenvalue(analysis), short(scalar))
    yield from _spectrum_rows(analysis, short)
    if analysis.critical:
        yield from _damping_rows(analysis, analysis.critical, short)
