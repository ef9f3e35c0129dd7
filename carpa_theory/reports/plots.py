"""The style of every picture. Make and save a `matplotlib.figure.Figure` inside `with plot_style():`."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any

# After Okabe and Ito, and Tol, for readers with colour blindness.
BLUE, RED, GREEN, ORANGE, PINK, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
INDIGO, WINE, OLIVE, GREY, BLACK = "#332288", "#882255", "#999933", "#777777", "#000000"

PAGE_WIDTH = 6.8  # inches

_SETTINGS: dict[Any, Any] = {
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
    "svg.hashsalt": "carpa",  # the same bytes for the same picture
}
_IN_USE = RLock()  # Matplotlib's settings belong to the whole process


@contextmanager
def plot_style() -> Iterator[None]:
    """Our settings in place of the user's own, which come back afterwards."""
    import matplotlib.style
    from matplotlib.rcsetup import cycler

    colours = cycler(color=[BLUE, RED, GREEN, ORANGE, PINK, SKY, INDIGO, WINE, OLIVE])
    with _IN_USE, matplotlib.style.context(["default", _SETTINGS | {"axes.prop_cycle": colours}]):
        yield
