"""`carpa tune`."""

from dataclasses import asdict
from enum import StrEnum
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, Any

import typer

from carpa_theory.cli import subspaces as shared
from carpa_theory.cli.output import FINDING, PlainFormat, PlainFormatOption, print_json
from carpa_theory.errors import InputError
from carpa_theory.reports.text import note, text_table

if TYPE_CHECKING:
    from carpa_theory.proof.bracket import Bracket
    from numerics.spectral import Tuning

Choice = dict[str, Any]  # a tuning and its steps, or the reason why there is "none"

_TITLES = {"minimax": "optimum", "recipe": "paper's recipe", "grid": "paper's grid"}
_PARAMETERS = ("gamma", "theta", "eta", "mu")


class Method(StrEnum):
    MINIMAX = "minimax"
    RECIPE = "recipe"
    GRID = "grid"


def command(
    angles: shared.Angles = None,
    gamma: shared.Gamma = None,
    theta: shared.Relaxation = None,
    eta: shared.Relaxation = None,
    mu: shared.Mu = None,
    dims: shared.Dims = None,
    basis_x: shared.BasisX = None,
    basis_y: shared.BasisY = None,
    vectors: shared.VectorsOption = None,
    zero_below: shared.ZeroBelow = None,
    method: Annotated[Method, typer.Option(help="Whose parameters to give in full.")] = Method.MINIMAX,
    certify: Annotated[
        bool, typer.Option("--certify", help="Prove bounds on the optimal rate; only gamma may be free.")
    ] = False,
    tol: shared.Tolerance = "1e-12",
    output: PlainFormatOption = PlainFormat.TEXT,
) -> None:
    """Find the best parameters for two subspaces.

    Parameters that you give are fixed, and the others are tuned. Example: carpa tune --angles 10deg,90deg
    """
    from numerics.spectral import rate_lower_bound

    pair = shared.read_subspaces(angles, dims, basis_x, basis_y, vectors, zero_below)
    fixed = shared.read_parameters(gamma=gamma, theta=theta, eta=eta, mu=mu)
    tolerance = shared.read_tolerance(tol)
    choices = {each.value: _choose(pair, fixed, each, tolerance) for each in Method}
    if "none" in (chosen := choices[method]):
        raise InputError(chosen["none"])
    bound = rate_lower_bound(pair.angles, dims=pair.dims)
    bracket = _certify(pair, fixed, choices[Method.MINIMAX]) if certify else None

    if output == PlainFormat.JSON:
        proved = bracket and {name: str(value) for name, value in asdict(bracket).items()}
        about = {"method": method, "fixed": list(fixed), "tol": tolerance, **pair.json()}
        print_json(chosen | about | choices | {"lower_bound": bound, "certificate": proved})
    else:
        print(text_table([*pair.summary(), *_headline(chosen, fixed)]))
        print(f"\n{_comparison(choices, bound, tolerance)}")
        if bracket:
            print(f"\n{_statement(bracket)}")
    if pair.dims is None:
        _warn_of_other_dimensions(pair, chosen)
    if certify and not bracket:
        note("undecided: no bracket could be proved around this optimum")
        raise typer.Exit(FINDING)


def _choose(pair: shared.Subspaces, fixed: dict[str, Fraction], method: Method, tol: float) -> Choice:
    from numerics.spectral import NoCandidateError, rate_report, tune

    given: dict[str, Any] = {"dims": pair.dims, **fixed}
    try:
        best: Tuning = tune(pair.angles, method=method.value, **given)
    except NoCandidateError as error:
        return {"none": str(error)}
    given = best.parameters | given  # the fixed ones stay exact
    return asdict(best) | {"steps": rate_report(pair.angles, tol=tol, **given).steps}


def _warn_of_other_dimensions(pair: shared.Subspaces, chosen: Choice) -> None:
    """Angles alone mean p = q and p + q = n, and the best parameters for that can fail for any other."""
    from numerics.spectral import rate

    ends = [min(angle for angle in pair.angles if angle), max(pair.angles)]
    others = {
        "dim X > dim Y": (5, 3, 2),
        "dim Y > dim X": (5, 2, 3),
        "X + Y is not the whole space": (5, 2, 2),
    }
    for case, dims in others.items():
        slower = rate(ends, dims=dims, **{name: chosen[name] for name in _PARAMETERS})
        if slower > chosen["rate"] + 1e-6:
            note(
                f"If {case}, these parameters have the rate {slower:.6g}; give --dims N,P,Q to tune for that."
            )


def _certify(pair: shared.Subspaces, fixed: dict[str, Fraction], optimum: Choice) -> "Bracket | None":
    if fixed.keys() != {"theta", "eta", "mu"}:
        raise InputError(
            "--certify needs gamma alone to be free: give --theta, --eta and --mu, but no --gamma"
        )
    if pair.exact is None:
        raise InputError("--certify needs exact --angles; those computed from files carry rounding errors")

    from carpa_theory.algebra.blocks import Corner
    from carpa_theory.proof.bracket import Setting, certify
    from carpa_theory.proof.sines import sine_squared
    from numerics.spectral.geometry import read_geometry

    geometry = read_geometry(pair.angles, pair.dims, None)
    corners = {"x_only": Corner.X_YPERP, "y_only": Corner.XPERP_Y, "neither": Corner.XPERP_YPERP}
    nonzero = [angle for angle in pair.exact if angle.size]
    if pair.dims and len(nonzero) > min(*pair.dims[1:], *(pair.dims[0] - each for each in pair.dims[1:])):
        raise InputError("--certify needs the angles that --dims forces to be zero typed as 0")
    sines = tuple(sine_squared(angle.size, times_pi=angle.times_pi) for angle in nonzero)
    setting = Setting(sines, tuple(corners[name] for name in geometry.scalar_blocks), **fixed)
    return certify(setting, optimum["gamma"], optimum["rate"])


def _headline(chosen: Choice, fixed: dict[str, Fraction]) -> list[tuple[str, str]]:
    """The parameters have all their digits: at critical damping, an error ε in one costs √ε in the rate."""
    rows = [
        (name, str(chosen[name]).removesuffix(".0") + (" (fixed)" if name in fixed else ""))
        for name in _PARAMETERS
    ]
    rows += [("rate", f"{chosen['rate']:.10g}"), ("1 - rate", f"{chosen['gap']:.10g}")]
    boundary = ", ".join(chosen["boundary"]) or "no"
    if {"gamma = 1", "mu = 2/(1+gamma)"} & set(chosen["boundary"]):
        boundary += " (a limit of the paper's range, not in it)"
    return [*rows, ("on boundary", boundary)]


def _comparison(choices: dict[str, Choice], bound: float, tol: float) -> str:
    digits = next((n for n in range(6, 16) if choices["minimax"]["gap"] >= 10.0 ** (3 - n)), 16)
    rows = [["", "rate", f"steps to {tol:g}", *_PARAMETERS]]
    reasons = []
    for method, choice in choices.items():
        if "none" in choice:
            rows.append([_TITLES[method], "none", *[""] * 5])
            reasons.append(f"{choice['none'][0].upper()}{choice['none'][1:]}.")
        else:
            steps = "never" if choice["steps"] is None else str(choice["steps"])
            values = (f"{choice[name]:.{digits}g}" for name in _PARAMETERS)
            rows.append([_TITLES[method], f"{choice['rate']:.{digits}f}", steps, *values])
    rows.append(["lower bound", f"{bound:.{digits}f}", *[""] * 5])
    return "\n".join([text_table(rows), *reasons])


def _statement(bracket: "Bracket") -> str:
    # Both ends are multiples of 1e-10, so ten decimals show them exactly.
    lower, upper = f"{float(bracket.lower):.10f}", f"{float(bracket.upper):.10f}"
    return (
        f"Proved in exact arithmetic: the optimal rate is in [{lower}, {upper}].\n"
        f"  No gamma in [0, {bracket.largest_gamma}] has a rate below {lower}.\n"
        f"  gamma = {bracket.gamma} has a rate of at most {upper}."
    )
