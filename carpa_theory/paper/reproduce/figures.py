"""The five figures, drawn from the data of `numerics.experiments`. Legends stand outside the axes."""

import io
from collections.abc import Callable, Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from carpa_theory.paper.reproduce.style import legend_name, look
from carpa_theory.reports.plots import PAGE_WIDTH, plot_style
from numerics.experiments import Basis, Curve, Rate, SubspaceCurve, Trajectory, Variant
from numerics.experiments.running import TOLERANCE
from numerics.problems import SENSING_SETTINGS
from numerics.vectors import Array

_STEP = "step $k$"


def pdf_and_png(label: str, measurements: Sequence[Any]) -> list[bytes]:
    """The same bytes for the same data, whatever the date and the user's own Matplotlib settings."""
    with plot_style():
        figure = FIGURES[label](measurements)
        png, pdf = io.BytesIO(), io.BytesIO()
        figure.savefig(png, format="png", metadata={"Software": None})
        figure.set_layout_engine("none")  # it is laid out now
        figure.savefig(pdf, format="pdf", metadata=dict.fromkeys(["CreationDate", "Creator", "Producer"]))
    return [pdf.getvalue(), png.getvalue()]


def rates_against_angle(rates: Sequence[Rate]) -> Figure:
    figure = Figure((PAGE_WIDTH, 4.1))
    panels = zip(
        figure.subplots(1, 2),
        ("(a) tuned as stated", "(b) tuned as inferred"),
        (Basis.INFERRED, Basis.STATED),
        strict=True,
    )
    for axes, title, left_out in panels:
        for variant in dict.fromkeys(rate.variant for rate in rates):
            if variant.basis is not left_out or variant.name in ("MAP", "DR"):
                _draw(axes, variant, *np.transpose([(r.case, r.rate) for r in rates if r.variant == variant]))
        axes.set(title=title, xlim=(0, 90), ylim=(0, 1.01), xticks=range(0, 91, 15))
        axes.set(xlabel=r"Friedrichs angle $\phi_F$ (degrees)", ylabel=r"predicted rate $\xi$")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=2, fontsize=6.5, columnspacing=1)
    return figure


def trajectories(paths: Sequence[Trajectory]) -> Figure:
    figure = Figure((PAGE_WIDTH, 3.4), layout="compressed")
    axes = figure.subplots()
    for name, slope, place in (("$X$", 0, (0.76, 0.015)), ("$Y$", 1, (0.73, 0.78))):
        axes.axline((0, 0), slope=slope, color="0.7", linewidth=0.7)
        axes.annotate(name, place, color="0.35")
    for path in paths:
        eigenvalues = "complex" if path.spirals else "real"
        name = f"{legend_name(path.variant)}\n{path.variant.setting}\n{eigenvalues} eigenvalues"
        axes.plot(*path.points.T, label=name, **look(path.variant))
    axes.annotate("$z^0$", tuple(paths[0].points[0]), xytext=(4, -9), textcoords="offset points")
    axes.set(xlabel="$z_1$", ylabel="$z_2$", aspect="equal", xlim=(-0.45, 0.85), ylim=(-0.25, 0.85))
    axes.legend(loc="center left", bbox_to_anchor=(1.03, 0.5), labelspacing=1.2)
    return figure


def subspace_residuals(curves: Sequence[SubspaceCurve]) -> Figure:
    figure = Figure((PAGE_WIDTH, 8))
    angles = list(dict.fromkeys(curve.case for curve in curves))
    for letter, angle, row in zip(ascii_lowercase, angles, figure.subplots(len(angles), 2), strict=False):
        for axes, stated in zip(row, (True, False), strict=True):
            shown = [c for c in curves if c.case == angle and (c.variant.basis is Basis.STATED) == stated]
            part, tuning = (1, "as stated") if stated else (2, "inferred and ours")
            _residuals(axes, shown, rf"({letter}{part}) $\phi_F$ = {angle:g}°, {tuning}")
            linear = [(line, c) for line, c in zip(axes.lines, shown, strict=True) if c.predicted is not None]
            axes.legend(
                [line for line, _ in linear],
                [f"{c.predicted:.4f}\n{c.fitted:.4f}" for _, c in linear],
                title="predicted\nfitted",
                alignment="right",
                loc="center left",
                bbox_to_anchor=(1, 0.5),
                fontsize=6.5,
                title_fontsize=6.5,
                borderaxespad=0.4,
                labelspacing=0.7,
            )
    _shared_legend(figure, figure.axes[:2])
    return figure


def toy_problem(curves: Sequence[Curve]) -> Figure:
    figure = Figure((PAGE_WIDTH, 3.4))
    left, right = figure.subplots(1, 2)
    _residuals(left, curves, "(a) residual")
    for curve in curves:
        _draw(right, curve.variant, _steps(curve.support), curve.support, logarithmic=True)
    nonzeros = SENSING_SETTINGS["toy"].nonzeros
    right.axhline(nonzeros, color="0.6", linewidth=0.6, zorder=1, label=f"true support, {nonzeros}")
    right.set(title="(b) support size", xlabel=_STEP, ylabel="nonzeros of $y^k$", xscale="log", yscale="log")
    right.set_yticks([nonzeros, 100, 200, 500, 1000], labels=[str(nonzeros), "100", "200", "500", "1000"])
    _shared_legend(figure, [right])
    return figure


def realistic_problems(curves: Sequence[Curve]) -> Figure:
    figure = Figure((PAGE_WIDTH, 6.2))
    names = dict.fromkeys(curve.case for curve in curves)
    for letter, name, axes in zip(
        ascii_lowercase, names, figure.subplots(2, 2, gridspec_kw={"hspace": 0.07}).flat, strict=False
    ):
        m, n, nonzeros, dct = SENSING_SETTINGS[int(name)]
        title = f"({letter}) problem {name}\n{'DCT' if dct else 'Gaussian'}, {m} × {n}, {nonzeros} nonzeros"
        shown = [curve for curve in curves if curve.case == name]
        _residuals(axes, shown, title)
        # One long plateau would squeeze all the other curves against the axis.
        lengths = [len(curve.residual) for curve in shown]
        if max(lengths) > (room := 5 * float(np.median(lengths))):
            axes.set(xlim=(-0.04 * room, room), xlabel=f"{_STEP} (the longest run goes on to {max(lengths)})")
    _shared_legend(figure, figure.axes[:1])
    return figure


FIGURES: dict[str, Callable[[Sequence[Any]], Figure]] = {
    "fig:ratecmp-gcarp": rates_against_angle,
    "fig:subspaces-traj": trajectories,
    "fig:subspaces-curves": subspace_residuals,
    "fig:cs-toy": toy_problem,
    "fig:cs-real": realistic_problems,
}


def _steps(values: np.ndarray) -> Array:
    return np.arange(1.0, len(values) + 1)


def _draw(axes: Axes, variant: Variant, x: Array, y: ArrayLike, logarithmic: bool = False) -> None:
    """A line with five markers, staggered so that lines which coincide can both be seen."""
    shares = (np.arange(5) + (0.3 + 0.382 * len(axes.lines)) % 1) / 5
    places = len(x) ** shares - 1 if logarithmic else len(x) * shares
    axes.plot(x, y, label=legend_name(variant), markevery=places.astype(int).tolist(), **look(variant))


def _residuals(axes: Axes, curves: Sequence[Curve | SubspaceCurve], title: str) -> None:
    for curve in curves:
        _draw(axes, curve.variant, _steps(curve.residual), curve.residual)
    axes.set(title=title, xlabel=_STEP, ylabel=r"residual $\mathrm{FPR}^k$", yscale="log")
    axes.set(ylim=(TOLERANCE / 3, 50), yticks=np.logspace(-12, 0, 5))
    axes.minorticks_off()


def _shared_legend(figure: Figure, panels: Sequence[Axes]) -> None:
    lines = [line for axes in panels for line in axes.lines]
    figure.legend(handles=lines, loc="outside lower center", ncols=3)
