import pytest
import sympy as sp

from carpa_theory.algebra.blocks import Corner
from carpa_theory.schemes.text import parse_scheme
from carpa_theory.schemes.theory import Theory

beta = sp.Symbol("beta")


def cases(scheme):
    found = Theory(parse_scheme(scheme)).fixed_points
    return {case.where: (case.just_solutions, case.shadow, case.more and case.more[0]) for case in found}


def test_raar_has_more_fixed_points_only_at_its_ends():
    assert cases("raar") == {
        (beta > 0) & (beta < 1): (True, None, None),
        sp.Eq(beta, 0): (False, None, Corner.X_YPERP),
        sp.Eq(beta, 1): (False, 1, Corner.XPERP_YPERP),
    }


@pytest.mark.parametrize(
    ("scheme", "expected"),
    [
        ("map", (True, None, None)),
        ("PX*PY*PX", (True, None, None)),
        ("(I + RX*RY)/2", (False, 1, Corner.XPERP_YPERP)),
        ("PY", (False, None, Corner.XPERP_Y)),
        ("I", (False, None, Corner.X_YPERP)),
    ],
)
def test_without_parameters(scheme, expected):
    assert cases(scheme) == {sp.true: expected}


@pytest.mark.parametrize("scheme", ["PX/2", "2*PX*(I/2)"])  # the second is P_X on subspaces
def test_nothing_is_said_of_a_rule_that_moves_solutions(scheme):
    theory = Theory(parse_scheme(scheme))
    assert theory.averagedness
    assert theory.keeps_solutions.verdict != "proved"
    assert theory.fixed_points == ()


@pytest.mark.parametrize(
    ("scheme", "corner", "on_lines", "at_all_values"),
    [
        ("a*PY*RX - (I - PX)*(I - PY)", Corner.XPERP_YPERP, False, True),
        ("PY*PX + 4*(PX*PY - PY*PX)", None, True, True),
        ("a*(I - PY)*(I - PX) + PY*PX", Corner.XPERP_YPERP, False, False),
    ],
)
def test_counterexamples(scheme, corner, on_lines, at_all_values):
    example = Theory(parse_scheme(scheme)).counterexample
    assert (example.corner, bool(example.angle), not example.values) == (corner, on_lines, at_all_values)
    assert sum(x**2 for x in example.image) >= sum(x**2 for x in example.point)


def test_each_result_keeps_its_theorem():
    outcomes = Theory(parse_scheme("rap")).outcomes()
    assert {"averaged", "sharp", "fixed_points_1", "reached_1", "unbeatable_1"} <= outcomes.keys()
    assert all(outcome.theorem for outcome in outcomes.values())
