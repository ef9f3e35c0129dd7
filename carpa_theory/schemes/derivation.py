"""The theory of any scheme on two subspaces, from its update rule."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from carpa_theory.algebra.assignments import Number, exact_values, named_symbol
from carpa_theory.algebra.domains import ANGLE
from carpa_theory.algebra.polynomials import complete_square
from carpa_theory.algebra.precision import check_digits
from carpa_theory.algebra.spectrum import Spectrum, spectrum
from carpa_theory.algebra.symbols import t
from carpa_theory.errors import InputError
from carpa_theory.proof.inequality import is_nonnegative
from carpa_theory.proof.verdicts import describe
from carpa_theory.schemes.critical import solve_damping
from carpa_theory.schemes.crosscheck import POINTS, Analysis, cross_check
from carpa_theory.schemes.rows import summary_rows
from carpa_theory.schemes.summary import Summary
from carpa_theory.schemes.text import named_method, parse_scheme, require_scheme
from carpa_theory.tex.writing.display import document


@dataclass(frozen=True, repr=False)
class Derivation(Analysis):
    """What `derive` found, as SymPy expressions in t = sin²φ and the scheme's parameters."""

    title: str
    digits: int
    agreement: Mapping[str, int]  # for each quantity, the digits on which mpmath agrees, up to `digits`

    @property
    def agrees(self) -> bool:
        """Whether every quantity passed its cross-check."""
        return min(self.agreement.values()) >= self.digits

    @cached_property
    def _summary(self) -> Summary:
        if self.agrees:
            verdict = (
                f"Cross-check: mpmath, on the whole operator, agrees with each to {self.digits} digits "
                f"at {POINTS} random points."
            )
        else:
            failed = (f"{name} ({n} digits)" for name, n in self.agreement.items() if n < self.digits)
            verdict = f"Cross-check FAILED for {', '.join(failed)}. Do not use these formulas."
        return Summary(self.title, tuple(summary_rows(self)), verdict)

    def __repr__(self) -> str:
        return self._summary.text()

    def _repr_latex_(self) -> str:
        return self._summary.array()

    def markdown(self) -> str:
        return self._summary.markdown()

    def latex(self) -> str:
        """A document that compiles as it is."""
        return document(self._summary.latex())


def _rate(derived: Spectrum, has_parameters: bool) -> sp.Expr:
    """The spectral radius of the block. Without parameters, one formula often serves for every angle."""
    if not has_parameters:
        if is_nonnegative(-derived.discriminant, ANGLE):
            return sp.sqrt(derived.det)
        for candidate in (sign * root for sign in (1, -1) for root in derived.eigenvalues):
            if all(
                is_nonnegative(candidate + sign * root, ANGLE)
                for sign in (1, -1)
                for root in derived.eigenvalues
            ):
                return candidate
    return sp.Max(*(sp.Abs(root, evaluate=False) for root in derived.eigenvalues), evaluate=False)


def derive(
    scheme: str,
    *,
    at: Mapping[str, Number] | None = None,
    critical: str | None = None,
    digits: int = 50,
) -> Derivation:
    """Derive the block, spectrum and critical damping of a scheme, and cross-check them to `digits` digits.

    `scheme` is a method's name, or an expression such as "beta*(I + RY*RX)/2 + (1-beta)*PX". `at` gives exact
    values to some parameters. `critical` names the parameter to solve for; it need not be given if there
    is only one, or for a named method.
    """
    check_digits(digits)
    if not isinstance(scheme, str):
        raise InputError(f"scheme must be a method's name or an expression, as text, not {scheme!r}")
    method, general = named_method(scheme), parse_scheme(scheme)
    values = exact_values(at or {}, general.parameters)
    rule = require_scheme(general.subs(values))
    free = rule.parameters
    if critical is not None:
        if named_symbol(critical, general.parameters) in values:
            raise InputError(f"{critical} cannot both have a value and be solved for")
        parameter = named_symbol(critical, free)
    elif method and method.tuned in free:
        parameter = method.tuned
    else:
        parameter = next(iter(free)) if len(free) == 1 else None

    derived = spectrum(rule)
    analysis = Analysis(
        **vars(derived),
        rule=rule,
        vertex_form=complete_square(derived.discriminant, t)
        if sp.degree(derived.discriminant, t) == 2
        else None,
        rate=_rate(derived, bool(free)),
        critical=solve_damping(rule, parameter) if parameter else None,
    )
    title = (method.title if method else "The scheme") + f" at {describe(values)}" * bool(values)
    return Derivation(**vars(analysis), title=title, digits=digits, agreement=cross_check(analysis, digits))
