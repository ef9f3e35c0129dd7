"""Reference cases for other people's solvers: computed in high precision, then rounded once to doubles."""

import random
from dataclasses import dataclass
from typing import Any

import sympy as sp

from carpa_theory.algebra.blocks import Corner
from carpa_theory.algebra.damping import critical_damping
from carpa_theory.algebra.gcarpa import GCARPA
from carpa_theory.algebra.precision import (
    Number,
    Pair,
    Values,
    full_operator,
    mp,
    predicted_eigenvalues,
    rotated_projectors,
    to_mpmath,
)
from carpa_theory.algebra.spectrum import spectrum
from carpa_theory.algebra.symbols import eta, gamma, mu, t, theta

DIGITS = 50

_NOISE = 1e-40  # what is smaller is the rounding error of an exact zero
_TOLERANCE = 1e-12
_DRIFT = 1e-14  # a step is nonexpansive, so rounding errors add up and are never magnified
_DEFECTIVE_TOLERANCE = 1e-6  # an error ε moves a defective double eigenvalue by √ε


@dataclass(frozen=True)
class _Setting:
    name: str
    pair: Pair
    values: Values


def _pair(*sines_squared: str, **corners: int) -> Pair:
    planes = tuple(map(sp.Rational, sines_squared))
    return Pair(planes, {Corner[name.upper()]: count for name, count in corners.items()})


def _values(*numbers: str) -> Values:
    return dict(zip((gamma, theta, eta, mu), map(sp.Rational, numbers), strict=True))


def _critical(branch: int, pair: Pair, *others: str) -> Values:
    """θ, η and μ as given, and the γ that damps the first plane critically."""
    values = _values("0", *others)
    return {**values, gamma: critical_damping()[branch].gamma.xreplace({**values, t: pair.planes[0]})}


def _settings() -> list[_Setting]:
    plain = _values("0.3", "0.9", "0.7", "1.2")
    every_block = _pair("1/10", "3/4", x_y=1, x_yperp=1, xperp_yperp=1)
    narrow, wide = _pair("1/25", "1/2"), _pair("576/625")
    rows = [
        ("two-lines", _pair("1/4"), plain),
        ("real-eigenvalues", _pair("1/50"), plain),
        ("p-less-than-q", _pair("1/5", "2/3", xperp_y=2), plain),
        ("p-greater-than-q", _pair("1/5", "2/3", x_yperp=2), plain),
        ("p-plus-q-above-n", _pair("1/3", x_y=2), plain),
        ("p-plus-q-below-n", _pair("1/3", xperp_yperp=2), plain),
        ("zero-and-right-angles", _pair("1/2", "1", x_y=1, xperp_yperp=1), plain),
        ("repeated-angle", _pair("2/5", "2/5", "2/5"), plain),
        ("tiny-angle", _pair("1e-8", "1/2"), plain),
        ("nearly-right-angle", _pair("1/2", "0.99999999"), plain),
        ("nested-subspaces", _pair(x_y=2, xperp_y=1, xperp_yperp=1), plain),
        ("scalar-block-sets-rate", _pair("1/4", xperp_yperp=1), _values("0.1", "1", "1", "1")),
        ("critical-damping-plus", narrow, _critical(0, narrow, "1", "1", "1")),
        ("critical-damping-relaxed", narrow, _critical(0, narrow, "0.95", "0.9", "1.1")),
        ("critical-damping-minus", wide, _critical(1, wide, "5/9", "1", "1")),
        ("best-rate", _pair("9/25", "1"), _values("0", "5/8", "5/8", "2")),
        ("carpa", every_block, _values("1/2", "1", "1", "1")),
        ("douglas-rachford", every_block, _values("0", "1", "1", "1")),
        ("alternating-projections", every_block, _values("1", "1/2", "1", "1")),
        ("gamma-one", every_block, _values("1", "0.9", "0.7", "0.8")),
        ("largest-mu", every_block, _values("1/4", "0.9", "0.7", "8/5")),
        ("small-mu", every_block, _values("0.3", "0.9", "0.7", "0.001")),
        ("small-theta-and-eta", every_block, _values("0.3", "0.001", "0.002", "1.2")),
        ("no-convergence", every_block, _values("0", "1", "1", "2")),
    ]
    return [_Setting(*row) for row in rows]


def _is_defective(setting: _Setting) -> bool:
    """Whether some block has a double eigenvalue and is not a multiple of the identity."""
    derived = spectrum(GCARPA)
    points = [{**setting.values, t: plane} for plane in setting.pair.planes]
    return any(
        abs(to_mpmath(derived.discriminant, point)) < _NOISE < abs(to_mpmath(derived.block[1, 0], point))
        for point in points
    )


def _angles(pair: Pair) -> list[Number]:
    """All min(p, q) principal angles, ascending."""
    angles = [mp.zero] * pair.corners.get(Corner.X_Y, 0)
    angles += [mp.asin(mp.sqrt(to_mpmath(plane))) for plane in pair.planes]
    return sorted(angles) + [mp.pi / 2] * (min(pair.dims[1:]) - len(angles))


def _doubles(numbers: Any) -> list[float]:
    return [float(mp.chop(number, _NOISE)) for number in numbers]


def _case(setting: _Setting, steps: int, draw: random.Random) -> dict[str, Any]:
    pair, values = setting.pair, setting.values
    projectors = rotated_projectors(pair, draw.getrandbits(32))
    operator = full_operator(GCARPA, values, projectors)
    # Sixty-fourths are doubles, so the start is stored without rounding.
    iterates = [mp.matrix([draw.choice((-1, 1)) * draw.randint(8, 64) / 64 for _ in range(pair.dims[0])])]
    for _ in range(steps):
        iterates.append(operator * iterates[-1])

    eigenvalues = predicted_eigenvalues(GCARPA, values, pair)
    moving = [value for value in eigenvalues if abs(value - 1) > _NOISE]
    eigenvalues.sort(key=lambda value: (-float(abs(value)), -float(value.real), -float(value.imag)))
    spectral_tolerance = _DEFECTIVE_TOLERANCE if _is_defective(setting) else _TOLERANCE
    return {
        "name": setting.name,
        "dims": list(pair.dims),
        "angles": _doubles(_angles(pair)),
        **{f"P{name}": [_doubles(row) for row in matrix.tolist()] for name, matrix in projectors.items()},
        **{symbol.name: float(to_mpmath(value)) for symbol, value in values.items()},
        "z0": _doubles(iterates[0]),
        "iterates": [_doubles(z) for z in iterates[1:]],
        "eigenvalues_real": _doubles(value.real for value in eigenvalues),
        "eigenvalues_imag": _doubles(value.imag for value in eigenvalues),
        "fixed_dim": len(eigenvalues) - len(moving),
        "rate": float(max(map(abs, moving), default=0)),
        "tolerance": {
            "iterates": max(_TOLERANCE, steps * _DRIFT),
            "eigenvalues": spectral_tolerance,
            "rate": spectral_tolerance,
        },
    }


def reference_cases(steps: int, seed: int) -> list[dict[str, Any]]:
    """Every case, as plain lists and numbers. `seed` chooses the rotations and the starts."""
    with mp.workdps(DIGITS):
        # A generator for each case, so that adding a case leaves the others as they are.
        return [_case(setting, steps, random.Random(f"{seed} {setting.name}")) for setting in _settings()]
