"""A semidefinite program, over all pairs of closed convex sets, as a second witness of the constants."""

import pytest
import sympy as sp

from carpa_theory.schemes.calls import combination, program
from carpa_theory.schemes.text import parse_scheme

pytest.importorskip("clarabel")
pepit = pytest.importorskip("PEPit")


def least_constant(rule):
    """The largest ‖r‖² with 2⟨d, r⟩ ≤ 1, where d is a difference of points and r that of their residuals."""
    from PEPit.functions import ConvexIndicatorFunction
    from PEPit.primitive_steps import proximal_step

    problem, steps = pepit.PEP(), program(rule)
    sets = {name: problem.declare_function(ConvexIndicatorFunction) for name in "XY"}

    def residual(z):
        known = [z]
        for call in steps.calls:
            argument = combination([*map(float, call.argument)], known)
            known.append(proximal_step(argument, sets[call.onto], 1)[0])
        return z - combination([*map(float, steps.result)], known)

    z, other = problem.set_initial_point(), problem.set_initial_point()
    r = residual(z) - residual(other)
    problem.set_initial_condition(2 * ((z - other) * r) <= 1)
    problem.set_performance_metric(r**2)
    return problem.solve(verbose=0, solver="CLARABEL")


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize(
    ("scheme", "values"),
    [
        ("map", {}),
        ("dr", {}),
        ("rap", {"mu": "5/4"}),
        ("raar", {"beta": "7/10"}),
        ("aamr", {"alpha": "9/10", "beta": "3/4"}),
        ("PY*((1+a)*PX - a*I) - a*(PX - I)", {"a": "1/2"}),
        ("gcarpa", {"gamma": "1/5", "theta": "1/2", "eta": "2/5", "mu": "2"}),
        ("prap", {"mu": "1/2"}),
        ("PX*PY*PX", {}),
    ],
)
def test_the_constant_holds_and_a_sharp_one_is_the_least(theory_of, scheme, values):
    rule, at = parse_scheme(scheme), {sp.Symbol(name): sp.Rational(x) for name, x in values.items()}
    found = theory_of(scheme).averagedness
    assert found.where.subs(at)
    constant, least = float(found.constant.subs(at)), least_constant(rule.subs(at))
    assert least <= constant * 1.001
    assert least >= constant * 0.99 or not found.sharp
