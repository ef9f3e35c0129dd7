"""Witnesses that no smaller constant will do: a point, and two subspaces that are lines or trivial.

On subspaces T is linear, so it is β-averaged only if ‖z − Tz‖² ≤ 2β⟨z, z − Tz⟩ for every z. The worst case of
most schemes is reached only in the limit of two lines whose angle closes.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from carpa_theory.algebra.blocks import Corner
from carpa_theory.algebra.domains import ANGLE, Domain
from carpa_theory.algebra.operators import Operator
from carpa_theory.algebra.polynomials import factored, is_root
from carpa_theory.algebra.spectrum import spectrum
from carpa_theory.algebra.symbols import c, s, t
from carpa_theory.proof.identity import prove_equal
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.verdicts import Outcome, Verdict, all_of, by_steps
from carpa_theory.schemes.budget import check_time

_LINEAR = "A linear map T is β-averaged only if ‖z − Tz‖² ≤ 2β·⟨z, z − Tz⟩ for every z."
_CONTINUITY = "An inequality between polynomials in t that holds for 0 < t < 1 holds at both ends."


@dataclass(frozen=True)
class Witness:
    """On `corner`, T is the number 1 − 2β. Or else, on two lines, the bound is met as t tends to `end`.

    There ‖z − Tz‖² and 2⟨z, z − Tz⟩ at z = `point`, over the distance of t from the end, tend to `limits`.
    """

    outcome: Outcome
    corner: Corner | None = None
    point: tuple[sp.Expr, ...] = ()
    end: int = 0
    limits: tuple[sp.Expr, ...] = ()


def _on_corners(rule: Operator, constant: sp.Expr, given: Domain) -> Iterator[Witness]:
    for corner, scalar in spectrum(rule).scalars.items():
        if factored(1 - scalar - 2 * constant) == 0:
            steps = prove_equal(scalar, 1 - 2 * constant, given), prove(constant > 0, given)
            title = f"On {corner}, T multiplies by 1 − 2β, and β > 0"
            yield Witness(by_steps(all_of(*steps).step(title), given=given).using(_LINEAR), corner)


def _forms(rule: Operator, along: sp.Expr, across: sp.Expr) -> tuple[sp.Matrix, sp.Matrix]:
    """‖z − Tz‖² and 2⟨z, z − Tz⟩ as forms in (a, b), for z = (a·√along, b·√across)."""
    moved = sp.eye(2) - spectrum(rule).block.replace(is_root, lambda _: sp.S.One)
    # In the basis of those two vectors, an off-diagonal entry's √(t(1 − t)) turns into a polynomial.
    moved = sp.Matrix([[moved[0, 0], moved[0, 1] * across], [moved[1, 0] * along, moved[1, 1]]])
    gram = sp.diag(along, across)
    return moved.T * gram * moved, gram * moved + moved.T * gram


def _on_lines(rule: Operator, constant: sp.Expr, given: Domain) -> Iterator[Witness]:
    scalars = spectrum(rule).scalars
    families = {
        Corner.X_Y: (c, s, 0),
        Corner.XPERP_YPERP: (s, c, 0),
        Corner.X_YPERP: (s, c, 1),
        Corner.XPERP_Y: (c, s, 1),
    }
    for corner, (along, across, end) in families.items():
        if scalars[corner] != 1:
            continue
        check_time()
        distance = 1 - t if end else t
        squares = (1 - t, t) if along == c else (t, 1 - t)
        forms = [(form / distance).applyfunc(factored) for form in _forms(rule, *squares)]
        singular = (constant * forms[1] - forms[0]).subs(t, end).applyfunc(factored)
        if factored(singular[0, 0] * singular[1, 1] - singular[0, 1] ** 2) != 0:
            continue
        for ray in _null_vectors(singular):
            values = [factored((ray.T * form * ray)[0]) for form in forms]
            limits = tuple(factored(value.subs(t, end)) for value in values)
            z = sp.ImmutableMatrix([ray[0] * along, ray[1] * across])
            outcome = _prove_limit(rule, z, distance, values, end, constant, given)
            yield Witness(outcome, None, tuple(z), end, limits)


def _null_vectors(singular: sp.Matrix) -> list[sp.Matrix]:
    """With polynomial entries that have no common factor."""
    for row in singular.tolist():
        if row[1] != 0:
            above, below = sp.fraction(factored(-row[0] / row[1]))
            return [sp.Matrix([below, above])]
        if row[0] != 0:
            return [sp.Matrix([0, 1])]
    return [sp.Matrix([1, 0]), sp.Matrix([0, 1])]


def _prove_limit(
    rule: Operator,
    z: sp.ImmutableMatrix,
    distance: sp.Expr,
    values: list[sp.Expr],
    end: int,
    constant: sp.Expr,
    given: Domain,
) -> Outcome:
    moved = z - spectrum(rule).block * z
    above, below = (value.subs(t, end) for value in values)
    on_lines = given & ANGLE
    steps = (
        all_of(
            prove_equal(moved.dot(moved), distance * values[0], on_lines),
            prove_equal(2 * z.dot(moved), distance * values[1], on_lines),
        ).step(f"On two lines, ‖z − Tz‖² and 2⟨z, z − Tz⟩ are polynomials that vanish at t = {end}"),
        all_of(prove_equal(above, constant * below, given), prove(factored(below) > 0, given)).step(
            f"Their ratio tends to β as t tends to {end}"
        ),
    )
    return by_steps(*steps, given=on_lines).using(_LINEAR, _CONTINUITY)


def find_witness(rule: Operator, constant: sp.Expr, given: Domain) -> Witness | None:
    """A proof that, at each point of the domain, no constant below this one serves for all pairs of sets."""
    for search in (_on_corners, _on_lines):
        for witness in search(rule, sp.S.One * constant, given):
            if witness.outcome.verdict is Verdict.PROVED:
                return witness
    return None
