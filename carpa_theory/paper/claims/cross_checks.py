"""The derived spectrum against two independent computations: mpmath's and the NumPy solver's."""

import numpy as np
import sympy as sp

import numerics as nm
from carpa_theory.algebra.blocks import Corner
from carpa_theory.algebra.evaluation import evaluate
from carpa_theory.algebra.formulas import formula
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.precision import (
    Pair,
    Values,
    digits_of_agreement,
    digits_required,
    measured_eigenvalues,
    mp,
    predicted_eigenvalues,
)
from carpa_theory.algebra.symbols import eta, gamma, mu, t, theta
from carpa_theory.paper.claim import Origin, claim
from carpa_theory.paper.claims.blocks import THEOREM
from carpa_theory.paper.trials import (
    PARAMETER_CHOICES,
    ROTATED,
    float_parameters,
    float_projectors,
    subspace_cases,
)
from carpa_theory.proof.samples import check_all, check_small
from carpa_theory.proof.verdicts import Outcome, Verdict

TITLE = "Section 3.3: cross-checks in mpmath and NumPy"


def _against_mpmath(cases: list[tuple[str, Pair, Values]], defective: bool) -> Outcome:
    agreement: list[tuple[str, int]] = []
    for seed, (name, pair, values) in enumerate(cases):
        spectra = (
            predicted_eigenvalues(GCARPA, values, pair),
            measured_eigenvalues(GCARPA, values, pair, seed),
        )
        agreement.append((f"{name}; $(n, p, q) = {pair.dims}$", digits_of_agreement(*spectra)))
    required = digits_required(defective)
    outcome = check_all(
        f"All $n$ eigenvalues of the $n×n$ operator agree with the derived ones to at least {required} "
        f"digits",
        (digits >= required for _, digits in agreement),
        "randomly rotated subspaces",
        precision=f"{mp.dps} digits in mpmath",
    )
    least = {case: min(digits for other, digits in agreement if other == case) for case, _ in agreement}
    return outcome.noting(*(f"{case}: {digits} digits." for case, digits in least.items()))


@claim(
    THEOREM, "The blocks give the spectrum of the whole $n×n$ operator.", where="(ii)", expect=Verdict.CHECKED
)
def full_spectrum() -> Outcome:
    return _against_mpmath(list(subspace_cases()), defective=False)


@claim(
    THEOREM,
    "The blocks give that spectrum at critical damping too.",
    where="(ii)",
    expect=Verdict.CHECKED,
)
def full_spectrum_critical() -> Outcome:
    cases: list[tuple[str, Pair, Values]] = []
    for branch, relaxation, plane in (("plus", "9/10", "1/7"), ("minus", "3/5", "9/10")):
        values = {theta: sp.Rational(relaxation), eta: sp.Rational(19, 20), mu: sp.S.One}
        values[gamma] = formula(f"gamma_{branch}").subs({**values, t: sp.Rational(plane)})
        pair = Pair((sp.Rational(plane), sp.Rational(1, 2)), {Corner.XPERP_Y: 1})
        cases.append((f"$γ{'₊' if branch == 'plus' else '₋'} = {float(values[gamma]):.6f}…$", pair, values))
    return _against_mpmath(cases, defective=True)


@claim(
    THEOREM,
    "One step of the NumPy solver on a plane is $M$.",
    where="(ii)",
    origin=Origin.BEYOND,
    expect=Verdict.CHECKED,
)
def solver_step() -> Outcome:
    errors = []
    for parameters in map(float_parameters, PARAMETER_CHOICES):
        for angle in np.linspace(0, np.pi / 2, 7):
            lines = nm.Subspace([1, 0]), nm.Subspace([np.cos(angle), np.sin(angle)])
            stepped = nm.GCarpa(**parameters).step(np.eye(2), *lines).T
            errors.append(np.abs(stepped - evaluate("block", t=np.sin(angle) ** 2, **parameters)).max())
    return check_small("The largest difference of an entry", errors, 1e-14, "two lines at 0°, 15°, …, 90°")


@claim(
    THEOREM,
    "The $ξ$ of the derived blocks is what the NumPy code computes from two bases.",
    where="(iii)",
    origin=Origin.BEYOND,
    expect=Verdict.CHECKED,
)
def xi_numerics() -> Outcome:
    errors = []
    for _, pair, values in subspace_cases():
        xi = max(abs(value) for value in predicted_eigenvalues(GCARPA, values, pair) if value != 1)
        errors.append(nm.rate(subspaces=float_projectors(pair), **float_parameters(values)) - float(xi))
    return check_small("The difference", errors, 1e-12, ROTATED)
