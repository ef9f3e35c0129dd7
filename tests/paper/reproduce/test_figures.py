import matplotlib
import numpy as np
import pytest

from carpa_theory.paper.reproduce.figures import FIGURES
from carpa_theory.reports.plots import plot_style
from numerics import experiments
from numerics.experiments import Curve, SubspaceCurve
from numerics.experiments.sensing import METHODS, PROBLEMS, on_inferred_instances

DECAY = np.logspace(0, -12, 50)


def sparse_curves(names, mark=lambda variant: variant):
    return [
        Curve(mark(v), name, method, DECAY, np.arange(99, 49, -1), 0)
        for name in names
        for v, method in METHODS
    ]


def subspace_curves():
    rates = [one for one in experiments.predicted_rates([20]) if one.method and one.variant.name != "MAP"]
    return [
        SubspaceCurve(r.variant, a, r.method, DECAY, r.rate, r.rate, 0)
        for a in (10, 20, 45, 60)
        for r in rates
    ]


DATA = {
    "fig:ratecmp-gcarp": lambda: experiments.predicted_rates([20]),
    "fig:subspaces-traj": experiments.trajectories,
    "fig:subspaces-curves": subspace_curves,
    "fig:cs-toy": lambda: sparse_curves(["toy"]),
    "fig:cs-real": lambda: sparse_curves(PROBLEMS, on_inferred_instances),
}


@pytest.mark.parametrize("label", FIGURES)
def test_nothing_is_cut_off_and_each_name_has_its_own_symbol(label):
    with plot_style():
        figure = FIGURES[label](DATA[label]())
        figure.draw_without_rendering()
        drawn = figure.get_tightbbox()
    assert min(drawn.x0, drawn.y0) >= 0
    assert drawn.x1 <= figure.get_figwidth() and drawn.y1 <= figure.get_figheight()
    lines = [line for axes in figure.axes for line in axes.lines if line.get_label()[0] != "_"]
    looks = {line.get_label(): (line.get_marker(), line.get_mfc(), line.get_color()) for line in lines}
    assert len(set(looks.values())) == len(looks) > 2


def test_the_users_settings_come_back():
    with matplotlib.rc_context({"font.size": 31}):
        with plot_style():
            assert matplotlib.rcParams["font.size"] == 8
        assert matplotlib.rcParams["font.size"] == 31
