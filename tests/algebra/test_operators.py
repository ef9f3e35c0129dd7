import pytest
import sympy as sp

from carpa_theory.algebra.blocks import Corner, block, scalar_block
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.operators import PX, PY, RX, RY, I, apply, relaxed
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.polynomials import complete_square, factored, some_square_root
from carpa_theory.algebra.spectrum import spectrum
from carpa_theory.algebra.symbols import eta, gamma, mu, t, theta


def clip(onto, z):
    low, high = {"X": (1, 3), "Y": (2, 4)}[onto]
    return min(max(z, low), high)


@pytest.mark.parametrize(
    ("operator", "value"),
    [
        (PX, 3),
        (PY, 4),
        (RX, -1),
        (PY * PX, 3),
        (PY * RX, 2),
        (PX * (I - PY), 3),
        (PX - PX * PY, 0),
        (-I / 7, -1),
    ],
)
def test_products_compose_from_the_right_and_are_not_expanded(operator, value):
    assert apply(operator, 7, clip) == value


def test_parameters_and_substitution():
    assert GCARPA.parameters == {gamma, theta, eta, mu}
    assert GCARPA.subs({gamma: 0, mu: 1}).parameters == {theta, eta}
    assert apply(relaxed(PX, theta).subs({theta: sp.Rational(1, 4)}), 7, clip) == 6


def test_a_number_is_not_an_operator():
    with pytest.raises(TypeError):
        PX + 1


def test_blocks_of_classical_schemes():
    cs = sp.sqrt(t * (1 - t))
    assert block(PY * PX) == sp.Matrix([[1 - t, 0], [cs, 0]])
    assert block((I + RY * RX) / 2) == sp.Matrix([[1 - t, -cs], [cs, 1 - t]])
    assert {str(corner): scalar_block(2 * PX + 3 * PY + 7 * I, corner) for corner in Corner} == {
        "X∩Y": 12,
        "X∩Y⊥": 9,
        "X⊥∩Y": 10,
        "X⊥∩Y⊥": 7,
    }


def test_spectrum_of_simultaneous_projections():
    derived = spectrum((PX + PY) / 2)
    assert (derived.trace, derived.det, derived.discriminant) == (1, t / 4, 1 - t)
    assert [value.subs(t, sp.Rational(9, 25)) for value in derived.eigenvalues] == [
        sp.Rational(9, 10),
        sp.Rational(1, 10),
    ]


def test_completing_the_square():
    form = complete_square(2 * t**2 - 4 * gamma * t + 1, t)
    assert (form.curvature, form.vertex, sp.expand(form.extremum)) == (2, gamma, 1 - 2 * gamma**2)
    assert complete_square(t**2 - 4 * t + 3, t).roots() == (3, 1)
    with pytest.raises(ValueError, match="not quadratic"):
        complete_square(t + 1, t)


@pytest.mark.parametrize(
    "expr",
    [
        gamma**2 - 1,
        (t - 1) / (3 * t**2 - 3),
        -4 * t**3 / mu,
        sp.sqrt(2) * t - 2,
        t * sp.sqrt(t) - t,
        sp.S(-4),
        0 * t,
    ],
)
def test_factoring_keeps_the_value(expr):
    assert sp.simplify(factored(expr) - expr) == 0
    assert sp.simplify(some_square_root(expr) ** 2 - expr) == 0


def test_plain_text():
    assert plain(theta * (1 - gamma) ** 2 / sp.sqrt(t) <= abs(mu)) == "θ·(1 − γ)²/√t ≤ |μ|"
