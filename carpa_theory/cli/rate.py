"""`carpa rate`."""

import cmath
from typing import TYPE_CHECKING

from carpa_theory.cli import subspaces as shared
from carpa_theory.cli.angles import in_degrees
from carpa_theory.cli.output import PlainFormat, PlainFormatOption, print_json
from carpa_theory.errors import InputError
from carpa_theory.reports.text import text_table

if TYPE_CHECKING:
    from numerics.spectral import Block, RateReport


def command(
    angles: shared.Angles = None,
    gamma: shared.Gamma = None,
    theta: shared.Relaxation = "1",
    eta: shared.Relaxation = "1",
    mu: shared.Mu = "1",
    dims: shared.Dims = None,
    basis_x: shared.BasisX = None,
    basis_y: shared.BasisY = None,
    vectors: shared.VectorsOption = None,
    zero_below: shared.ZeroBelow = None,
    tol: shared.Tolerance = "1e-12",
    output: PlainFormatOption = PlainFormat.TEXT,
) -> None:
    """Give gCARPA's rate on two subspaces, and its slowest block.

    Example: carpa rate --angles 10deg,90deg --gamma 0.5
    """
    from numerics.spectral import rate_report

    pair = shared.read_subspaces(angles, dims, basis_x, basis_y, vectors, zero_below)
    if gamma is None:
        raise InputError("give --gamma, in [0, 1]; carpa tune finds the best")
    parameters = shared.read_parameters(gamma=gamma, theta=theta, eta=eta, mu=mu)
    tolerance = shared.read_tolerance(tol)
    report = rate_report(pair.angles, dims=pair.dims, subspaces=None, tol=tolerance, **parameters)
    if output == PlainFormat.JSON:
        given = {name: float(value) for name, value in parameters.items()}
        print_json(_json(report) | {"tol": tolerance} | given | pair.json())
    else:
        print(text_table([*pair.summary(), *_rows(report, tolerance)]))


def _json(report: "RateReport") -> dict[str, object]:
    worst = report.worst
    return {
        "rate": report.rate,
        "gap": report.gap,
        "worst": worst
        and {
            "block": worst.name,
            "angle": worst.angle,
            "eigenvalue": [worst.eigenvalue.real, worst.eigenvalue.imag],
        },
        "spirals": bool(worst and worst.spirals),
        "defective": bool(worst and worst.defective),
        "steps": report.steps,
    }


def _rows(report: "RateReport", tol: float) -> list[tuple[str, str]]:
    rows = [("rate", f"{report.rate:.12g}"), ("1 - rate", f"{report.gap:.12g}")]
    if report.worst is None:
        return [*rows, ("worst", "none: every point is fixed")]
    steps = "none suffice: the iteration does not converge"
    if report.steps is not None:
        steps = f"{report.steps} to shrink the error by {tol:g}"
    return [*rows, *_about(report.worst), ("steps", steps)]


def _about(block: "Block") -> list[tuple[str, str]]:
    where = (
        f"the scalar block on {block.name}" if block.angle is None else f"the angle {in_degrees(block.angle)}"
    )
    value = f"{block.eigenvalue.real:.6g}" + (f" ± {block.eigenvalue.imag:.6g}i" if block.spirals else "")
    return [
        ("worst", f"{where}, with eigenvalue {value}"),
        ("spirals", f"yes, by {in_degrees(cmath.phase(block.eigenvalue))} a step" if block.spirals else "no"),
        ("defective", "yes: critically damped, so the error goes like k·rate^k" if block.defective else "no"),
    ]
