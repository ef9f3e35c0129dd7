import subprocess
import sys
import tomllib
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose, assert_array_equal

import numerics as nm
from numerics.problems import ball_and_line, subspace_pair

TANGENT = ball_and_line()


def crossing(n, scale=1.0):
    """A hyperplane through a ball, and six starts."""
    z0 = 5 * scale * np.random.default_rng(0).standard_normal((2, 3, n))
    return nm.Hyperplane(np.ones(n), 0.7 * scale * np.sqrt(n)), nm.Ball(0, scale), z0


@pytest.mark.parametrize("n", [3, 9])
def test_a_batch_gives_the_same_bits_as_single_runs(method, n):
    X, Y, z0 = crossing(n)
    z0.flags.writeable = False
    batch = nm.solve(X, Y, z0, method, tol=1e-6, history=True)
    assert batch.success.all() and batch.message == "Of 6 starts, 6 converged."
    for i in [(0, 0), (1, 2), np.unravel_index(batch.nit.argmin(), (2, 3))]:
        single = nm.solve(X, Y, z0[i], method, tol=1e-6, history=True)
        for name in ("x", "z", "nit", "status", "residual", "feasibility"):
            assert_array_equal(getattr(batch, name)[i], getattr(single, name))
        assert_array_equal(batch.history.z[: single.nit + 1, *i], single.history.z)
        assert np.isnan(batch.history.residual[single.nit :, *i]).all()


@pytest.mark.parametrize("scale", [1e-8, 1e8])
def test_accuracy_is_relative_at_every_scale(method, scale):
    X, Y, z0 = crossing(3, scale)
    result = nm.solve(X, Y, z0, method)
    assert result.success.all()
    assert np.maximum(X.distance(result.x), Y.distance(result.x)).max() <= 1.1e-10 * scale


def test_the_answer_of_douglas_rachford_is_the_shadow():
    X, Y = nm.Subspace([1, 0, 0]), nm.Subspace([1, 1, 0])
    result = nm.solve(X, Y, [1, 2, 3], nm.DR())
    assert result.success is True
    assert_allclose(result.x, 0, atol=1e-9)
    assert_allclose(result.z, [0, 0, 3], atol=1e-9)


def test_the_shadow_of_a_distant_iterate_lies_in_x():
    flat = nm.Hyperplane([0, 1, -1])
    result = nm.solve(flat, flat, [0.3, 1e9 + 0.1, -1e9], nm.DR())
    assert result.success and flat.distance(result.x) < 1e-15


def test_running_out_of_steps_is_not_success():
    result = nm.solve(TANGENT.X, TANGENT.Y, TANGENT.z0, max_iter=1)
    assert (result.success, result.status, result.nit) == (False, "max_iter", 1)
    assert "max_iter" in result.message and result.history is None and np.isnan(result.gap)


def test_the_papers_rule_stops_on_the_residual_alone():
    problem = TANGENT.X, TANGENT.Y, TANGENT.z0, nm.MAP()
    paper = nm.solve(*problem, tol=1e-3, stop="residual", history=True)
    z = paper.history.z
    residuals = norm(np.diff(z, axis=0), axis=1) / np.maximum(1, norm(z[:-1], axis=1))
    assert_allclose(paper.history.residual, residuals)
    assert residuals[-1] <= 1e-3 < residuals[:-1].min()
    assert (paper.success, paper.status) == (False, "stalled")

    both = nm.solve(*problem, tol=1e-3)
    assert both.success and both.nit > paper.nit and TANGENT.Y.distance(both.x) < 1.01e-3


def test_the_history_holds_what_was_asked_for():
    X, Y, z0 = crossing(3)
    result = nm.solve(X, Y, z0[0, 0], nm.Carpa(0.3), history=["y", "x", "parameters"])
    history = result.history
    assert history.z is None and history.residual is None
    assert history.y.shape == (result.nit, 3)
    assert X.contains(history.x).all() and Y.contains(history.y).all()
    assert history.parameters["gamma"].tolist() == [0.3] * result.nit


def test_memory_does_not_grow_with_steps():
    p = subspace_pair(0.01, starts=20)

    def peak(steps):
        tracemalloc.start()
        assert nm.solve(p.X, p.Y, p.z0, nm.MAP(), max_iter=steps).nit.min() == steps
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(40) * 1.2 > peak(400)


def test_the_callback_sees_the_working_set():
    p = ball_and_line(starts=20)
    first = np.zeros(20, dtype=int)

    def note(progress):
        assert progress.y.shape == (len(progress.index), 2) and not progress.z.flags.writeable
        assert progress.parameters["tau"].shape == progress.residual.shape
        reached = progress.index[(progress.residual <= 1e-4) & (first[progress.index] == 0)]
        first[reached] = progress.nit

    nm.solve(p.X, p.Y, p.z0, nm.NsDR(), stop="residual", callback=note)
    assert_array_equal(first, nm.solve(p.X, p.Y, p.z0, nm.NsDR(), tol=1e-4, stop="residual").nit)


def test_the_callback_can_stop_a_run():
    def stop(progress):
        assert progress.z.shape == (2,) and progress.residual > 0
        if progress.nit == 3:
            raise StopIteration

    result = nm.solve(TANGENT.X, TANGENT.Y, TANGENT.z0, callback=stop)
    assert (result.success, result.status, result.nit) == (False, "callback", 3)
    assert "callback" in result.message


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_non_finite_values_end_only_their_own_start(method, bad):
    X, Y = nm.Hyperplane([0, 1]), lambda z: z.clip(-1, 1) if abs(z[0]) < 50 else np.full(2, bad)
    result = nm.solve(X, Y, [[3, 1], [99, 1]], method)
    assert result.status.tolist() == ["converged", "non_finite"]
    assert result.z[1].tolist() == [99, 1]


def test_divergence_is_reported_not_raised():
    p = subspace_pair(0.5, p=2)
    result = nm.solve(p.X, p.Y, p.z0, nm.PRAP(1000))
    assert result.status == "non_finite" and "non-finite" in result.message


def test_an_empty_batch_is_an_empty_result():
    assert nm.solve(nm.Ball(), nm.Ball(), np.empty((0, 3)), history=True).x.shape == (0, 3)


@pytest.mark.parametrize(
    "bad",
    [
        {"z0": [np.nan, 0]},
        {"z0": [np.inf, 0]},
        {"z0": [1j, 0]},
        {"z0": [1, 2, 3]},
        {"z0": 1},
        {"z0": None},
        {"X": np.eye(2)},
        {"X": nm.Ball([0, 0, 0])},
        {"Y": nm.Ball},
        {"method": "DR"},
        {"method": nm.DR},
        {"tol": -1},
        {"tol": np.nan},
        {"max_iter": 0},
        {"max_iter": 2.5},
        {"stop": "never"},
        {"history": "everything"},
        {"callback": 3},
    ],
)
def test_bad_arguments_are_refused_by_name(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} .*$"):
        nm.solve(**{"X": TANGENT.X, "Y": TANGENT.Y, "z0": [0, 0], **bad})


def test_importing_does_not_import_scipy():
    code = "import sys, numerics, numerics.problems; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_threads_that_share_their_sets_get_the_bits_of_one():
    rng = np.random.default_rng(0)
    A, starts = rng.standard_normal((64, 130)) * np.logspace(0, 1, 130), rng.standard_normal((4, 130))

    def answers(mapper):
        X, Y = nm.Affine(A, A @ (np.arange(130) % 3 == 0)), nm.Box(0, 1)  # not yet fully factored
        sets = [X, Y, nm.Preimage(A[:5], nm.Ball(0, 1e3))]
        return list(mapper(lambda z0: (nm.solve(X, Y, z0).x, nm.intersect(sets, z0, max_iter=20).x), starts))

    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(answers(pool.map), answers(map))


def test_a_result_shows_itself_briefly():
    X, Y, z0 = crossing(500)
    single, batch = (nm.solve(X, Y, start, history=True) for start in (z0[0, 0], z0))
    assert repr(single).startswith(f"<Result: status converged, nit {single.nit}, feasibility")
    assert "status 6 converged" in repr(batch) and len(repr(batch)) < 130
    for result in (single, batch):
        table = result._repr_html_()
        assert table.startswith("<table>") and result.message in table and len(table) < 900
    assert "gap 2," in repr(nm.solve(nm.Ball([0, 0], 1), nm.Ball([3, 4], 2), [5, -3]))
    assert "status none" in repr(nm.solve(X, Y, z0[:0]))


def test_the_version_is_the_projects():
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text())["project"]
    assert nm.__version__ == project["version"]
