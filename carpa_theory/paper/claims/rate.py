"""Section 3.3: stability, the rate ξ, the limit, and lifting."""

from collections.abc import Callable

import numpy as np
import sympy as sp
from numpy.linalg import matrix_power, norm

import numerics as nm
from carpa_theory.algebra.blocks import matrix_of, projector
from carpa_theory.algebra.domains import NONZERO_ANGLE, PARAMETERS
from carpa_theory.algebra.formulas import formula
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.plain import plain
from carpa_theory.algebra.precision import Pair, predicted_eigenvalues
from carpa_theory.algebra.symbols import ANGLE_IN_T, eta, gamma, mu, t, theta
from carpa_theory.paper.claim import Effect, Erratum, claim
from carpa_theory.paper.claims.blocks import JORDAN, SECTION, THEOREM, scalar_xperp_yperp, trace_and_det
from carpa_theory.paper.printed import printed
from carpa_theory.paper.trials import PAIRS, TOLERANCE, float_parameters, float_projectors, subspace_cases
from carpa_theory.proof.exact import Point, is_zero
from carpa_theory.proof.inequality import prove
from carpa_theory.proof.radius import largest, radius_below, triangle_is_right
from carpa_theory.proof.samples import check_small, refute_by_example
from carpa_theory.proof.verdicts import Outcome, Verdict, all_of, by_steps

TITLE = "Section 3.3: the rate and the limit"

_UNION = "The spectrum of a block-diagonal matrix is the union of the spectra of its blocks."
_ROTATED = "randomly rotated subspaces, with p and q in either order and p + q above, at and below n"
_ROOT3 = sp.sqrt(3)


def _carpa(mixing: str) -> Point:
    return {gamma: sp.Rational(mixing), theta: sp.S.One, eta: sp.S.One, mu: sp.S.One}


def _true_xi(point: Point, span_x: sp.Matrix, span_y: sp.Matrix) -> sp.Expr:
    """ξ by its definition, from the exact matrix of the whole step. The rows span the subspaces."""
    step = matrix_of(GCARPA.subs(point), {"X": projector(span_x.T), "Y": projector(span_y.T)})
    return largest([sp.S.Zero, *(abs(value) for value in step.eigenvals() if value != 1)])


def _printed_xi_fails(span_x: sp.Matrix, span_y: sp.Matrix, pair: str) -> Callable[[Point], str | None]:
    cosines_squared = (projector(span_x.T) * projector(span_y.T)).eigenvals(multiple=True)
    planes = [1 - value for value in sorted(cosines_squared, reverse=True)[: span_x.rows]]

    def failure(point: Point) -> str | None:
        roots = [printed("eigenvalue", sign).subs(ANGLE_IN_T).subs(t, x) for sign in (1, -1) for x in planes]
        claimed = largest(
            abs(x.subs(point)) for x in (*roots, printed("lambda_q_p"), printed("lambda_n_p_q"))
        )
        true = _true_xi(point, span_x, span_y)
        return (
            None
            if is_zero(claimed - true)
            else f"for {pair}, ξ = {plain(true)} but the formula gives {plain(claimed)}."
        )

    return failure


@claim(THEOREM, "(iv) Proof step: the block of every nonzero angle has ρ < 1.")
def blocks_stable() -> Outcome:
    given = PARAMETERS & NONZERO_ANGLE
    inside = radius_below(formula("trace"), formula("det"), sp.S.One)
    sides = all_of(*(prove(side, given) for side in inside.args)).step("M lies inside the triangle for r = 1")
    return by_steps(triangle_is_right(), sides, given=given)


@claim(THEOREM, "(iv) Proof step: off X∩Y the scalars have |λ| < 1, but for γ = 0, θ = η = 1.")
def scalars_stable() -> Outcome:
    neither = formula("scalar_xperp_yperp")
    douglas_rachford = sp.Eq(gamma, 0) & sp.Eq(theta, 1) & sp.Eq(eta, 1)
    return all_of(
        *(prove(sp.Abs(formula(name)) < 1, PARAMETERS) for name in ("scalar_x_yperp", "scalar_xperp_y")),
        prove(
            (neither > -1) & (neither <= 1) & sp.Equivalent(sp.Eq(neither, 1), douglas_rachford), PARAMETERS
        ),
    ).noting("In that case, relaxed Douglas–Rachford, the scalar on X⊥∩Y⊥ is 1.")


@claim(
    THEOREM,
    "(iii) ξ = max{|λ_{i,±}|, |λ_{q−p}|, |λ_{n−p−q}|}, also when p = q.",
    erratum=Erratum(
        Effect.RESULT,
        "The theorem allows p = q, where λ_{q−p} has multiplicity zero and is no eigenvalue. The maximum "
        "then can overstate ξ.",
    ),
)
def xi_multiplicity() -> Outcome:
    lines = sp.Matrix([[1, 0, 0]]), sp.Matrix([[_ROOT3, 1, 0]])
    return refute_by_example([_carpa("4/5")], _printed_xi_fails(*lines, "two lines at 30° in ℝ³"), PARAMETERS)


@claim(
    THEOREM,
    "(iii) ξ = max{|λ_{i,±}|, |λ_{q−p}|, |λ_{n−p−q}|} < 1, also when X∩Y ≠ {0}.",
    erratum=Erratum(
        Effect.EDGE,
        "A zero angle puts the eigenvalue 1 into the maximum, as does λ_{n−p−q} for Douglas–Rachford. The "
        "proof leaves out the 1 of the intersection; the statement does not.",
    ),
)
def xi_eigenvalue_one() -> Outcome:
    line, plane = sp.Matrix([[1, 0, 0, 0]]), sp.Matrix([[1, 0, 0, 0], [0, 1, 0, 0]])
    return refute_by_example(
        [_carpa("2/5")], _printed_xi_fails(line, plane, "a line in a plane in ℝ⁴"), PARAMETERS
    )


@claim(
    THEOREM,
    "ξ < 1 is the largest |λ| over the blocks that occur, λ = 1 left out.",
    corrects=(xi_multiplicity, xi_eigenvalue_one),
)
def xi_corrected() -> Outcome:
    steps = trace_and_det, blocks_stable, scalars_stable
    return by_steps(*(step.as_step() for step in steps), given=PARAMETERS).using(JORDAN, _UNION)


@claim(THEOREM, "(iii) The ξ of the derived blocks is what numerics.rate computes.", expect=Verdict.CHECKED)
def xi_numerics() -> Outcome:
    errors = []
    for _, pair, values in subspace_cases():
        xi = max(abs(value) for value in predicted_eigenvalues(GCARPA, values, pair) if value != 1)
        errors.append(nm.rate(subspaces=float_projectors(pair), **float_parameters(values)) - float(xi))
    return check_small("The difference", errors, 1e-12, _ROTATED)


def _limits(pair: Pair, method: nm.GCarpa) -> tuple[np.ndarray, np.ndarray]:
    """The matrix of one step, and the limit of the solver from each unit vector."""
    sets = [nm.Subspace(onto) for onto in float_projectors(pair)]
    units = np.eye(pair.dims[0])
    return method.step(units, *sets).T, nm.solve(
        sets[0], sets[1], units, method, tol=1e-13, stop="residual"
    ).z.T


@claim(THEOREM, "(i) zᵏ converges to a fixed point, also for γ = 0.", expect=Verdict.CHECKED)
def subspaces_converge() -> Outcome:
    runs = (
        _limits(pair, method) for pair in PAIRS.values() for method in (nm.DR(), nm.GCarpa(0, 0.8, 0.6, 1.5))
    )
    moves = (norm(step @ limit - limit) for step, limit in runs)
    return check_small("The step from the last iterates", moves, TOLERANCE, _ROTATED)


@claim(THEOREM, "(iv) For γ > 0, zᵏ converges to the projection of z⁰ onto X∩Y.", expect=Verdict.CHECKED)
def limit_is_projection() -> Outcome:
    errors = []
    for _, pair, values in subspace_cases():
        onto_x, onto_y = float_projectors(pair)
        onto_both = matrix_power(onto_y @ onto_x, 1000)  # von Neumann's theorem
        errors.append(norm(_limits(pair, nm.GCarpa(**float_parameters(values)))[1] - onto_both))
    return check_small("The limit's distance from that projection", errors, TOLERANCE, _ROTATED)


@claim(SECTION, "Lifting to a larger space keeps the principal angles.", expect=Verdict.CHECKED)
def lifting_angles() -> Outcome:
    errors = []
    for spans in map(float_projectors, PAIRS.values()):
        lifted = (np.pad(span, ((0, 3), (0, 0))) for span in spans)
        errors.append(norm(nm.principal_angles(*lifted) - nm.principal_angles(*spans)))
    return check_small("The change in the angles", errors, 1e-13, _ROTATED)


@claim(
    SECTION,
    "Lifting keeps the linear rate, so it suffices to treat p + q < n.",
    erratum=Erratum(
        Effect.RESULT,
        "The new directions lie in X⊥∩Y⊥ and bring the eigenvalue λ_{n−p−q}, which can be the largest. The "
        "2×2 blocks of nonzero angles are unchanged, as the remark says.",
    ),
)
def lifting_rate() -> Outcome:
    planes = sp.Matrix([[0, 0, 1], [1, 0, 0]]), sp.Matrix([[0, 0, 1], [1, _ROOT3, 0]])

    def failure(point: Point) -> str | None:
        before, after = (
            _true_xi(point, *planes),
            _true_xi(point, *(m.row_join(sp.zeros(2, 2)) for m in planes)),
        )
        text = f"two planes at 60° have ξ = {plain(before)} in ℝ³ and ξ = {plain(after)} in ℝ⁵."
        return None if is_zero(before - after) else text

    return refute_by_example([_carpa("2/5")], failure, PARAMETERS)


@claim(SECTION, "Lifting adds the eigenvalue λ_{n−p−q} to the spectrum, and no other.", corrects=lifting_rate)
def lifting_corrected() -> Outcome:
    new_directions = "Both lifted projectors vanish on the new directions, which therefore lie in X⊥∩Y⊥."
    return by_steps(scalar_xperp_yperp.as_step(), given=PARAMETERS).using(new_directions, _UNION)
