"""How each method is drawn, in every figure. Dashes and markers tell them apart without colour."""

from typing import Any

from carpa_theory.reports import plots
from numerics.experiments import Basis, Variant

_LOOKS = {
    "DR": (plots.BLUE, (), "o"),
    "ns-DR": (plots.SKY, (1, 1.2), "P"),
    "MAP": (plots.GREY, (6, 2), "x"),
    "GRAP": (plots.INDIGO, (5, 1.5, 1, 1.5), "D"),
    "CARPA": (plots.RED, (3.5, 1.5), "s"),
    "ns-CARPA": (plots.ORANGE, (1, 1, 1, 3), "v"),
    "gCARPA": (plots.GREEN, (6, 1.2, 1, 1.2, 1, 1.2), "^"),
    "ns-gCARPA": (plots.PINK, (2, 2), "<"),
    "gCARPA-grid best": (plots.WINE, (8, 1.5, 3, 1.5), ">"),
    "optimal": (plots.OLIVE, (10, 2), "X"),
    "lower bound": (plots.BLACK, (1, 2), ""),
    "self-tuning": (plots.BLACK, (), "*"),
    "self-tuning, plain": (plots.BLACK, (4, 1), "d"),
}


def look(variant: Variant) -> dict[str, Any]:
    """Matplotlib's arguments for a method's line. Tuning γ does not make it another method.

    The tuned methods come in two readings, of which the inferred one has filled markers and three dots.
    """
    colour, dashes, marker = _LOOKS[variant.name.removesuffix("-opt(γ)")]
    is_second = variant.basis is Basis.INFERRED and variant.name.endswith(("-opt(γ)", "-grid best"))
    dashes = (*dashes[:2], 1, 1.2, 1, 1.2, 1, 1.2) if is_second else dashes
    line = {"color": colour, "linestyle": (0, dashes) if dashes else "-"}
    return line | {"marker": marker, "markerfacecolor": colour if is_second else "white"}


def legend_name(variant: Variant) -> str:
    """The method's name, marked unless it is run as the paper states it."""
    return variant.name if variant.basis is Basis.STATED else f"{variant.name} ({variant.basis})"
