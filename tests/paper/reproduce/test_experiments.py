from dataclasses import replace

import numpy as np
import pytest

import numerics as nm
from numerics import experiments
from numerics.experiments.fitting import recurrence_rate, slope_rate
from numerics.experiments.running import first_passages, run
from numerics.problems import ball_and_line


@pytest.mark.parametrize("method", [nm.DR(), nm.NsCarpa(), nm.Auto()], ids=["DR", "ns-CARPA", "Auto"])
def test_one_batched_run_gives_what_a_solve_for_each_start_and_tolerance_does(method):
    problem, tolerances, cap = ball_and_line(starts=5, seed=1), (1e-2, 9e-3, 1e-6, 1e-10), 25
    steps, capped, distance = first_passages(problem, method, tolerances, cap)
    assert capped.any() and not capped.all()
    for (i, j), found in np.ndenumerate(steps):
        single = run(replace(problem, z0=problem.z0[j]), method, tolerances[i], cap)
        assert (found, capped[i, j]) == (single.nit, single.residual > tolerances[i])
        assert distance[i, j] == pytest.approx(np.linalg.norm(single.x - problem.solution))


@pytest.mark.parametrize(
    "block",
    [[[0.6, 1], [0, 0.6]], [[0.9, -1.5], [0.3, -0.1]], [[0.6, 0], [0, -0.55]]],
    ids=["critically damped", "spiral", "two real rates"],
)
def test_the_recurrence_finds_the_rate_where_a_straight_line_does_not(block):
    iterates = np.array([np.linalg.matrix_power(block, k) @ [1, 2] for k in range(16)])
    assert recurrence_rate(iterates) == pytest.approx(0.6, abs=1e-6)
    assert abs(slope_rate(np.linalg.norm(np.diff(iterates, axis=0), axis=1)) - 0.6) > 1e-3


def test_the_slope_of_a_geometric_tail():
    assert slope_rate(np.r_[5.0, 5.0, 0.7 ** np.arange(10)]) == pytest.approx(0.7)


def test_trajectories_show_what_the_paper_describes():
    dr, carpa, gcarpa = experiments.trajectories()
    assert carpa.method.gamma == gcarpa.method.gamma
    assert [dr.spirals, carpa.spirals, gcarpa.spirals] == [True, True, False]
    assert dr.points[:3] * np.sqrt(2) == pytest.approx(np.array([[1, 1], [0, 1], [-0.5, 0.5]]))


def test_other_seeds_give_other_instances_and_more_instances_keep_the_first():
    assert experiments.instance_seeds(15, seed=0)[:2] == experiments.instance_seeds(2, seed=0)
    assert not set(experiments.instance_seeds(15, seed=0)) & set(experiments.instance_seeds(15, seed=1))
