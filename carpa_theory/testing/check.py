"""Hold a user's step against the exact theory."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from textwrap import indent

from carpa_theory.errors import InputError
from carpa_theory.testing.cases import Case, cases
from carpa_theory.testing.draws import fixed_parameters
from carpa_theory.testing.properties import SIGNATURE, Failure, Property, Step, call, diagnose
from numerics.validation import count, number

_RUN_EVERY, _RUN_LENGTH = 50, 10


def check_step(
    step: Step,
    *,
    gamma: float | None = None,
    theta: float | None = None,
    eta: float | None = None,
    mu: float | None = None,
    tol: float = 1e-12,
    seed: int = 0,
) -> None:
    """Raise AssertionError, with a small example and the property that broke, unless `step` is gCARPA's.

    Args:
        step: `step(z, project_x, project_y, *, gamma, theta, eta, mu)` returns the next z. It may refuse
            γ = 1 and μ = 2/(1+γ), which Algorithm 1 leaves out, by a ValueError or an assertion.
        gamma, theta, eta, mu: Those given are fixed, for a step that covers only a special case.
        tol: The error allowed in an entry, relative to the size of z or of the sets. For single precision
            take 1e-4.
        seed: Another seed gives other cases.
    """
    __tracebackhide__ = True
    if not callable(step):
        raise InputError(f"step must be a function {SIGNATURE}, got {step!r:.40}")
    tol = number("tol", tol, "(0, 1)")
    fixed = fixed_parameters(gamma=gamma, theta=theta, eta=eta, mu=mu)
    all_cases = cases(count("seed", seed, least=0), **fixed)
    # If the caller's own choice of parameters leaves only the boundary, refusing it would test nothing.
    may_refuse = not all(case.beyond_the_paper for case in all_cases)
    for calls, (case, failure) in enumerate(_calls(step, all_cases, tol)):
        if failure is None:
            continue
        if may_refuse and case.beyond_the_paper and isinstance(failure.cause, ValueError | AssertionError):
            continue
        raise AssertionError(_report(case, diagnose(step, case, tol, failure), calls)) from failure.cause


def _calls(step: Step, all_cases: Sequence[Case], tol: float) -> Iterator[tuple[Case, Failure | None]]:
    """One step from each case; then short runs from some, which feed each result back as a solver does."""
    for length, starts in ((1, all_cases), (_RUN_LENGTH, all_cases[::_RUN_EVERY])):
        for case in starts:
            z = None
            for _ in range(length):
                outcome = call(step, case, tol, z)
                if isinstance(outcome, Failure):
                    yield case, outcome
                    break
                yield case, None
                if abs(outcome).max() < 1e-30:  # nothing is left to see, and underflow is near
                    break
                z, case = outcome, replace(case, z=tuple(outcome.tolist()))


def _report(case: Case, failure: Failure, earlier_calls: int) -> str:
    lines = [
        f'The step breaks the property "{failure.broken}".',
        "",
        indent("\n".join(case.code()), "    "),
        "",
        failure.detail,
    ]
    if earlier_calls and failure.broken not in (Property.STATELESS, Property.ALIAS):
        lines.append(f"This was call {earlier_calls + 1}. If it passes alone, the step keeps state.")
    return "\n".join(lines)
