import os
import subprocess
import sys
from itertools import count

import numpy as np
import pytest

import numerics as nm
from carpa_theory.testing import check_step
from carpa_theory.testing.properties import Property


def textbook(z, project_x, project_y, *, gamma, theta, eta, mu):
    u = (1 - theta) * z + theta * (2 * project_x(z) - z)
    y = project_y(u)
    v = (1 - eta) * u + eta * (2 * y - u)
    return (1 - mu) * z + mu * ((1 - gamma) * (z + v) / 2 + gamma * y)


def message(step, **options):
    with pytest.raises(AssertionError) as caught:
        check_step(step, **options)
    return str(caught.value)


# Right steps


def our_solver(z, project_x, project_y, **parameters):
    return nm.GCarpa(**parameters).step(z, project_x, project_y)


def three_parameters(z, project_x, project_y, *, gamma, theta, eta, mu):
    alpha, second = mu * (1 + gamma) / 2, 2 * (gamma + (1 - gamma) * eta) / (1 + gamma)
    u = z + 2 * theta * (project_x(z) - z)
    return (1 - alpha) * z + alpha * (u + second * (project_y(u) - u))


def in_lists(z, project_x, project_y, gamma, theta, eta, mu):
    z, kappa = z.tolist(), gamma + (1 - gamma) * eta
    u = [a + 2 * theta * (x - a) for a, x in zip(z, project_x(z), strict=True)]
    return [
        a + mu * ((1 + gamma) / 2 * (b - a) + kappa * (y - b))
        for a, b, y in zip(z, u, project_y(u), strict=True)
    ]


def columns_projected_twice(z, project_x, project_y, **parameters):
    project_y(z)
    twice = [lambda v, project=project: project(project(v)) for project in (project_x, project_y)]
    return textbook(z[:, None], *twice, **parameters)[:, 0]


def in_place_on_its_own_copies(z, project_x, project_y, *, gamma, theta, eta, mu):
    work = project_x(z.copy())
    work *= 2 * theta
    work += (1 - 2 * theta) * z
    y = project_y(work.copy())
    work *= mu * (1 - gamma) * (0.5 - eta)
    work += mu * (gamma + (1 - gamma) * eta) * y + (1 - mu * (1 + gamma) / 2) * z
    return z if np.array_equal(work, z) else work


def only_the_papers_range(z, project_x, project_y, **p):
    assert p["gamma"] < 1
    if p["mu"] >= 2 / (1 + p["gamma"]):
        raise ValueError("mu is too large")
    return textbook(z, project_x, project_y, **p)


@pytest.mark.parametrize(
    "step",
    [
        textbook,
        our_solver,
        three_parameters,
        in_lists,
        columns_projected_twice,
        in_place_on_its_own_copies,
        only_the_papers_range,
    ],
)
def test_passes_right_steps(step):
    assert check_step(step) is None


def test_single_precision_needs_its_tolerance():
    def single(z, project_x, project_y, **parameters):
        return textbook(z.astype(np.float32), project_x, project_y, **parameters).astype(np.float32)

    check_step(single, tol=1e-4)
    assert Property.BLOCKS in message(single)


def test_fixed_parameters_admit_a_special_case():
    def carpa(z, project_x, project_y, *, gamma, mu, **_):
        assert mu * (1 + gamma) <= 2 + 1e-15
        return textbook(z, project_x, project_y, gamma=gamma, theta=1, eta=1, mu=1.5)

    assert Property.BLOCKS in message(carpa)
    check_step(carpa, theta=1, eta=1, mu=1.5)


# Planted faults


def altered(**changes):
    """The textbook step, with parameters replaced by functions of the true ones."""
    return lambda z, px, py, **p: textbook(z, px, py, **p | {name: f(p) for name, f in changes.items()})


def off_when(condition):
    """The textbook step, with a relative error of 1e-6 where `condition(z, parameters)` holds."""
    return lambda z, px, py, **p: textbook(z, px, py, **p) * (1 + 1e-6 * bool(condition(z, p)))


def projects_z_onto_y(z, project_x, project_y, **p):
    return textbook(z, project_x, lambda u: project_y(z), **p)


def stops_when_nearly_in_x(z, project_x, project_y, **p):
    return textbook(z, lambda v: v if np.allclose(v, project_x(v)) else project_x(v), project_y, **p)


def takes_y_for_linear(z, project_x, project_y, *, theta, **p):
    image = (1 - 2 * theta) * project_y(z) + 2 * theta * project_y(project_x(z))
    return textbook(z, project_x, lambda u: image, theta=theta, **p)


def takes_x_for_symmetric(z, project_x, project_y, **p):
    return textbook(z, lambda v: -project_x(-v), project_y, **p)


def overwrites_z(z, project_x, project_y, **p):
    z[:] = textbook(z, project_x, project_y, **p)
    return z


def writes_into_x(z, project_x, project_y, *, theta, **p):
    move = project_x(z)
    move -= z
    x = z + move
    return textbook(z, lambda _: x, project_y, theta=theta, **p)


def writes_into_y(z, project_x, project_y, *, gamma, theta, eta, mu):
    u = z + 2 * theta * (project_x(z) - z)
    move = project_y(u)
    move -= u
    return (1 - mu) * z + mu * ((1 - gamma) * (z + u + 2 * eta * move) / 2 + gamma * (u + move))


def spoils(change):
    return lambda z, px, py, **p: change(textbook(z, px, py, **p))


FAULTS = {
    Property.BLOCKS: {
        "theta and eta swapped": altered(theta=lambda p: p["eta"], eta=lambda p: p["theta"]),
        "sets swapped": lambda z, px, py, **p: textbook(z, py, px, **p),
        "P_Y applied to z": projects_z_onto_y,
        "mu ignored": altered(mu=lambda p: 1),
        "mu capped at 1": altered(mu=lambda p: min(p["mu"], 1)),
        "mu kept off its bound": altered(mu=lambda p: min(p["mu"], 2 / (1 + p["gamma"]) - 1e-9)),
        "gamma 0 taken for missing": altered(gamma=lambda p: p["gamma"] or 0.5),
        "gamma kept off 1": altered(gamma=lambda p: min(p["gamma"], 1 - 1e-9)),
        "theta kept off 0": altered(theta=lambda p: max(p["theta"], 1e-6)),
        "eta slightly off": altered(eta=lambda p: p["eta"] * (1 - 1e-9)),
        "slightly off": off_when(lambda z, p: True),
        "off at one corner": off_when(lambda z, p: tuple(p.values()) == (0, 1, 1, 2)),
        "off for alternating projections": off_when(lambda z, p: tuple(p.values()) == (1, 0.5, 1, 1)),
        "off inside the range": off_when(lambda z, p: 0.6 < p["gamma"] < 0.7 and p["mu"] > 1),
        "off when tiny": off_when(lambda z, p: np.linalg.norm(z) < 1e-10),
        "off when huge": off_when(lambda z, p: np.linalg.norm(z) > 1e10),
        "off in high dimensions": off_when(lambda z, p: len(z) > 100),
        **{f"off in dimension {n}": off_when(lambda z, p, n=n: len(z) == n) for n in (1, 2, 7, 17)},
        "early exit": stops_when_nearly_in_x,
    },
    Property.RULE: {"Y taken for linear": takes_y_for_linear, "X taken for symmetric": takes_x_for_symmetric},
    Property.INPUT: {"z overwritten": overwrites_z},
    Property.ALIAS: {"x overwritten": writes_into_x, "y overwritten": writes_into_y},
    Property.VECTOR: {
        "None": spoils(lambda z: None),
        "column": spoils(lambda z: z[:, None]),
        "pair": spoils(lambda z: (z, 0.0)),
        "generator": spoils(lambda z: (entry for entry in z)),
        "complex": spoils(lambda z: z + 0j),
        "NaN at 0": spoils(lambda z: z if z.any() else z + np.nan),
    },
    Property.RUNS: {
        "divides by 1 - gamma": altered(mu=lambda p: p["mu"] * (1 - p["gamma"]) / (1 - p["gamma"])),
        "projects a matrix": lambda z, px, py, **p: px(np.array([z, z]))[0],
    },
}


@pytest.mark.parametrize(
    ("step", "broken"),
    [pytest.param(step, broken, id=name) for broken in FAULTS for name, step in FAULTS[broken].items()],
)
def test_names_the_property_that_a_fault_breaks(step, broken):
    assert broken in message(step)


def reuses_its_buffer():
    buffers = {}

    def step(z, project_x, project_y, **p):
        buffer = buffers.setdefault(len(z), np.empty(len(z)))
        buffer[:] = textbook(z, project_x, project_y, **p)
        return buffer

    return step


def damps_with_time():
    calls = count()
    return lambda z, px, py, mu, **p: textbook(z, px, py, mu=mu / (1 + 1e-6 * next(calls)), **p)


def adds_momentum_in_a_run():
    last = {}

    def step(z, project_x, project_y, **p):
        momentum = 0.1 * (z - last["from"]) if z is last.get("to") else 0
        last.update({"from": z, "to": textbook(z, project_x, project_y, **p) + momentum})
        return last["to"]

    return step


@pytest.mark.parametrize("make_step", [reuses_its_buffer, damps_with_time, adds_momentum_in_a_run])
def test_finds_state(make_step):
    assert Property.STATELESS in message(make_step())


def test_hints_at_state_that_a_repeat_cannot_show():
    first = {}

    def keeps_its_first_parameters(z, project_x, project_y, **p):
        return textbook(z, project_x, project_y, **first.setdefault("parameters", p))

    assert "If it passes alone, the step keeps state" in message(keeps_its_first_parameters)


# The report


@pytest.mark.parametrize("step", [projects_z_onto_y, takes_y_for_linear])
def test_the_example_is_small_and_shows_the_fault(step):
    *setup, call = (line.strip() for line in message(step).splitlines() if line.startswith("    "))
    names = {}
    exec("\n".join(setup), names)
    wrong, right = (eval(call, names | {"step": each}) for each in (step, textbook))
    assert len(names["z"]) <= 2
    assert not np.allclose(wrong, right, rtol=1e-12, atol=0)


def test_an_error_is_explained_and_kept_as_the_cause():
    with pytest.raises(AssertionError, match=r"It is called as step\(z, project_x") as caught:
        check_step(lambda z, project_x, project_y: z)
    assert isinstance(caught.value.__cause__, TypeError)


@pytest.mark.parametrize("fixed", [{}, {"gamma": 1}])
def test_a_step_cannot_pass_by_refusing_everything(fixed):
    def refuses(z, project_x, project_y, **p):
        raise ValueError("not today")

    assert "ValueError: not today" in message(refuses, **fixed)


@pytest.mark.parametrize(
    "bad",
    [
        {"step": 3},
        {"tol": 0},
        {"tol": np.nan},
        {"seed": 0.5},
        {"theta": 0},
        {"eta": [1]},
        {"mu": 2, "gamma": 1},
    ],
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must"):
        check_step(**{"step": textbook} | bad)


SCRIPT = """
import sys

sys.modules["hypothesis"] = None
try:
    import carpa_theory.testing
except ImportError as error:
    print(error)
del sys.modules["hypothesis"]

from carpa_theory.testing import check_step

check_step(lambda z, project_x, project_y, **parameters: z)
"""


def test_outside_pytest_it_reports_the_same_and_leaves_no_file(tmp_path):
    environment = os.environ | {"PYTHONHASHSEED": "1", "PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert "pip install hypothesis" in done.stdout
    assert f"AssertionError: {message(lambda z, px, py, **p: z)}" in done.stderr
    assert not list(tmp_path.iterdir())
