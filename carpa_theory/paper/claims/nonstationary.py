"""Section 3.4: the non-stationary scheme. What concerns sequences is checked on the solver."""

from collections.abc import Iterator
from itertools import cycle
from typing import Any

import numpy as np
import sympy as sp
from mpmath import fp
from numpy.linalg import norm

import numerics as nm
from carpa_theory.algebra.domains import between
from carpa_theory.algebra.operators import apply
from carpa_theory.algebra.symbols import eta, gamma, mu, theta
from carpa_theory.paper.claim import Effect, Erratum, claim
from carpa_theory.paper.claims.convergence import converges_with_shadows, t_averaged
from carpa_theory.paper.claims.fixed_points import fixes_just_the_intersection
from carpa_theory.paper.operators import BETA, T
from carpa_theory.paper.trials import CONVEX_SETS, Trial, convex_trials, history
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.samples import check_all, check_small
from carpa_theory.proof.verdicts import Outcome, Verdict, by_steps

TITLE = "Section 3.4: the non-stationary scheme"

_REMARK = "rmk:nsfull-updates"
_RUNS = f"{CONVEX_SETS}; the ranges and δ = 1/2 of section 4"
_NAMES = ("gamma", "theta", "eta")
_SCHEDULE = nm.Schedule(amplitude=(0.6, -0.3, 0.2), power=1.5)

low, high, trial_value, damping = sp.symbols("γ_min γ_max trial alpha")
_INTERVAL = between(0, low, high, "()") & between(0, high, 1, "()") & between(low, gamma, high)
_DAMPED = _INTERVAL & between(0, damping, 1, "(]")


def _clip(value: sp.Expr) -> sp.Expr:
    return sp.Max(low, sp.Min(high, value))


def _increment_is_bounded(trial: sp.Expr) -> sp.Rel:
    return sp.Abs(_clip((1 - damping) * gamma + damping * trial) - gamma) <= damping * (high - low)


def _wild_rule(k: int, *_: np.ndarray) -> list[float]:
    return [1e6 * (-1) ** k, -1e6 * (-1) ** k, 1e6]


def _runs(scheduled: bool) -> tuple[tuple[Trial, nm.Result], ...]:
    rules: Iterator[Any] = cycle([_SCHEDULE] if scheduled else [nm.MultiplicativeRule(), _wild_rule])
    return tuple(
        (trial, trial.run(nm.NsGCarpa(0.5, 0.8, 0.7, rule=next(rules)))) for trial in convex_trials()
    )


def _parameters(result: nm.Result) -> np.ndarray:
    """γ, θ and η, a row for each step."""
    return np.column_stack([history(result, "parameters")[name] for name in _NAMES])


def _by_definition(trial: Trial, parameters: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Tz at μ = 1 from the paper's operator expression, which shares no code with the solver's step."""
    values = dict(zip((gamma, theta, eta, mu), map(sp.Rational, (*parameters, 1)), strict=True))
    sets = {"X": trial.X, "Y": trial.Y}
    return apply(T, z, lambda onto, point: sets[onto].project(point), lambda x: float(x.xreplace(values)))


def _increments_within(scheduled: bool, constants: np.ndarray) -> Outcome:
    results = []
    for _, result in _runs(scheduled):
        increments = np.abs(np.diff(_parameters(result), axis=0))
        results.append((increments <= constants / np.arange(1, result.nit)[:, None] ** 2.5 + 1e-15).all())
    return check_all("Every increment of a run is within c/(k + 1)^{2+δ}", results, _RUNS)


def _widths() -> np.ndarray:
    return np.array([np.ptp(getattr(nm.NsGCarpa(), f"{name}_range")) for name in _NAMES])


@claim("eq:fp-nsfull", "Step k of Algorithm 2 is T with the parameters γₖ, θₖ, ηₖ.", expect=Verdict.CHECKED)
def ns_fixed_point_form() -> Outcome:
    errors = []
    for trial, result in _runs(scheduled=False):
        iterates = history(result, "z")
        for k, parameters in enumerate(_parameters(result)[:4]):
            errors.append(norm(_by_definition(trial, parameters, iterates[k]) - iterates[k + 1]))
    return check_small("The difference between the solver's step and T of eq:G-def", errors, 1e-13, _RUNS)


@claim(
    _REMARK,
    "One damped step moves γ by at most α(γ_max − γ_min), whatever the trial.",
    erratum=Erratum(
        Effect.EDGE,
        "The constant needs a trial value inside the interval, which the remark's own rule can leave: "
        "nothing keeps γ·ς above γ_min. Bounded trials still give summable increments, with a larger "
        "constant; unbounded ones need not. The same goes for θ and η.",
    ),
)
def damped_step() -> Outcome:
    return prove(_increment_is_bounded(trial_value), _DAMPED.where(trial_value > 0))


@claim(_REMARK, "One damped step is within that bound if the trial is first clipped.", corrects=damped_step)
def damped_step_corrected() -> Outcome:
    return prove(_increment_is_bounded(_clip(trial_value)), _DAMPED)


@claim(_REMARK, "Clipped, damped trials meet the increment bounds of Algorithm 2.", expect=Verdict.CHECKED)
def increments() -> Outcome:
    outcome = _increments_within(scheduled=False, constants=_widths())
    return outcome.noting(
        "c is the interval's width. Half the runs use the multiplicative rule, half trials of ±10⁶."
    )


@claim(
    _REMARK, "The deterministic schedules meet the increment bounds of Algorithm 2.", expect=Verdict.CHECKED
)
def schedules() -> Outcome:
    outcome = _increments_within(scheduled=True, constants=np.abs(_SCHEDULE.amplitude) * _SCHEDULE.power)
    return outcome.noting("The exponent is 1 + δ, and c is the amplitude times the exponent.")


@claim("lem:avg-fix-limit", "Each step is averaged, with constant at most (1 + γ_max)μ/2 < 1.")
def uniformly_averaged() -> Outcome:
    given = _INTERVAL & between(0, mu, 2 / (1 + high), "()")
    uniform = BETA.subs(gamma, high)
    return by_steps(
        t_averaged.as_step(),
        prove((uniform >= BETA) & (uniform < 1), given).step("β is at most that constant"),
        given=given,
    )


@claim("lem:avg-fix-limit", "Each step has Fix(T) = X∩Y.", expect=Verdict.CHECKED)
def fix_t() -> Outcome:
    return fixes_just_the_intersection(lambda trial: trial.method)


@claim(
    "prop:conv-nsfull", "In ℝⁿ, zᵏ, xᵏ and yᵏ of Algorithm 2 reach one point of X∩Y.", expect=Verdict.CHECKED
)
def ns_converges() -> Outcome:
    return converges_with_shadows(_runs(scheduled=False) + _runs(scheduled=True))


@claim("rmk:conv-nsfull-suff", "The increment bounds make Σ|γₖ − lim γₖ| finite.", expect=Verdict.CHECKED)
def deviations_summable() -> Outcome:
    sums = (
        np.abs(values - values[-1]).sum(axis=0)
        for values in (_parameters(r) for _, r in _runs(scheduled=False))
    )
    results = ((total <= _widths() * fp.zeta(1.5)).all() for total in sums)
    what = "The sum of eq:sum-params over a run, with the last value for the limit, is within c·ζ(1 + δ)"
    return check_all(what, results, _RUNS)
