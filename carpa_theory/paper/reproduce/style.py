"""How each method is drawn, in every figure. Dashes and markers tell them apart without colour."""

from typing import Any

from numerics.experiments import Basis, Variant

PAGE_WIDTH = 6.8  # inches

SETTINGS: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "legend.fontsize": 7.5,
    "legend.frameon": False,
    "legend.handlelength": 3.6,
    "lines.linewidth": 1.1,
    "lines.markersize": 4,
    "lines.markeredgewidth": 0.8,
    "lines.markerfacecolor": "white",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "0.92",
    "grid.linewidth": 0.5,
    "figure.constrained_layout.use": True,
    "figure.constrained_layout.w_pad": 0.07,
    "figure.dpi": 200,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
}

# Colours after Okabe and Ito, and Tol, for readers with colour blindness.
_LOOKS = {
    "DR": ("#0072B2", (), "o"),
    "ns-DR": ("#56B4E9", (1, 1.2), "P"),
    "MAP": ("#777777", (6, 2), "x"),
    "GRAP": ("#332288", (5, 1.5, 1, 1.5), "D"),
    "CARPA": ("#D55E00", (3.5, 1.5), "s"),
    "ns-CARPA": ("#E69F00", (1, 1, 1, 3), "v"),
    "gCARPA": ("#009E73", (6, 1.2, 1, 1.2, 1, 1.2), "^"),
    "ns-gCARPA": ("#CC79A7", (2, 2), "<"),
    "gCARPA-grid best": ("#882255", (8, 1.5, 3, 1.5), ">"),
    "optimal": ("#999933", (10, 2), "X"),
    "lower bound": ("#000000", (1, 2), ""),
    "self-tuning": ("#000000", (), "*"),
    "self-tuning, plain": ("#000000", (4, 1), "d"),
}


def look(variant: Variant) -> dict[str, Any]:
    """Matplotlib's arguments for a method's line. Tuning γ does not make it another method."""
    colour, dashes, marker = _LOOKS[variant.name.removesuffix("-opt(γ)")]
    return {"color": colour, "linestyle": (0, dashes) if dashes else "-", "marker": marker}


def legend_name(variant: Variant) -> str:
    """The method's name, marked unless it is run as the paper states it."""
    return variant.name if variant.basis is Basis.STATED else f"{variant.name} ({variant.basis})"
