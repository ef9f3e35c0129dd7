"""Critical damping of gCARPA: the γ at which the two eigenvalues of a block meet."""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.polynomials import complete_square, factored
from carpa_theory.algebra.spectrum import spectrum
from carpa_theory.algebra.symbols import gamma, mu, t, theta


@dataclass(frozen=True)
class Branch:
    """One solution of Δ = 0. The double eigenvalue, at μ = 1, is `eigenvalue` = 1 − κ·ψ."""

    w: sp.Expr
    gamma: sp.Expr
    kappa: sp.Expr
    psi: sp.Expr
    eigenvalue: sp.Expr


def coupling() -> sp.Expr:
    """κ: the share of μ·c·s that one step carries from X to its complement."""
    return factored(spectrum(GCARPA).block[1, 0] / (mu * sp.sqrt(t * (1 - t))))


def damping_ratio() -> sp.Expr:
    """w = (1 + γ)θ/κ, the change of variable that takes η out of the equation Δ = 0."""
    return (1 + gamma) * theta / coupling()


@cache
def critical_damping() -> tuple[Branch, Branch]:
    """The + and the − branch."""
    derived = spectrum(GCARPA)
    w = sp.Dummy("w")
    (gamma_of_w,) = sp.solve(sp.numer(sp.together(damping_ratio() - w)), gamma, check=False, simplify=False)
    kappa_of_w, discriminant, eigenvalue = (
        factored(expr.subs({gamma: gamma_of_w, mu: 1}))
        for expr in (coupling(), derived.discriminant, derived.trace / 2)
    )
    psi_of_w = factored((1 - eigenvalue) / kappa_of_w)
    roots = complete_square(factored(discriminant / kappa_of_w**2), w).roots()
    in_w = (w, factored(gamma_of_w), kappa_of_w, psi_of_w, 1 - kappa_of_w * psi_of_w)
    plus, minus = (Branch(*(expr.subs(w, root) for expr in in_w)) for root in roots)
    return plus, minus
