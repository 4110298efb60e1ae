"""The rule: forces and torques are within the accuracy, or are so again within 20 steps."""

import numpy as np
import pytest
from polsphere import Solver
from runs import RUNS, fcc, ramp

pytestmark = pytest.mark.filterwarnings("error")

WAYS = {"sweeps": dict(sweeps=2, accuracy=1e-2), "defaults": {}}
BETWEEN_SAMPLES = 7  # so that four in a row span more than 20 steps


def relative(found, expected):
    return np.linalg.norm(found - expected) / np.linalg.norm(expected) if expected.any() else 0


def judge(run):
    """Twenty times finer than the defaults, with a far longer cutoff."""
    cutoff = 0.3 + 12 / run.kappa if run.kappa > 0 else None
    return Solver(run.kappa, cutoff, **run.settings, accuracy=1.5e-4, estimate=False, tol=1e-5)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("make", RUNS)
def test_a_run_that_changes_its_character_keeps_the_accuracy(make, way):
    seed = 5 if way == "sweeps" else 6
    run = make(np.random.default_rng(seed))
    aim = WAYS[way].get("accuracy", 3e-3)
    fine = judge(run)
    errors, told = [], []
    frames = run.frames(Solver(run.kappa, **run.settings, **WAYS[way]), seed)
    for step, (x, spheres, result) in enumerate(frames):
        if step % BETWEEN_SAMPLES == 3:
            truth = fine.compute(x, **spheres)
            pairs = (result.force, truth.force), (result.torque, truth.torque)
            errors.append(max(relative(*pair) for pair in pairs))
            told.append(result.error)
    verdicts = "".join("x" if error > aim else "." for error in errors)
    assert "xxx" not in verdicts, np.round(errors, 4)
    assert 0.4 < np.median(np.divide(errors, np.maximum(told, 1e-9))) < 2


def chains(count, charges, bend):
    """Of three spheres, far from each other. The first is a triangle at a bend of 1."""
    bond, angle = 2.04, 2 * np.pi / 3 * bend
    x = np.array([[bond * k, 30 * chain, 0] for chain in range(count) for k in (-1, 0, 1)])
    x[2] = bond * np.cos(angle), 0, bond * np.sin(angle)
    return dict(positions=x, radius=1, charge=np.tile(charges, count))


def close_triangle(solver, count, charges, eps, start, steps):
    """In the 60 steps from the start. Returns the last step's result, and its true error."""
    for step in range(steps):
        spheres = chains(count, charges, bend=ramp(step, start, start + 60))
        result = solver.compute(**spheres, eps=eps, next_step=step > 0)
    converged = Solver(3, 4, accuracy=1e-4).compute(**spheres, eps=eps).force
    return result, relative(result.force, converged)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("count", [8, 16])
@pytest.mark.parametrize(("eps", "charges"), [(0.025, (1, -1, 1)), (80, (1, 1, 1))])
def test_the_first_triangle_in_a_small_system_is_noticed(eps, charges, count, way):
    _, error = close_triangle(Solver(3, **WAYS[way]), count, charges, eps, start=135, steps=220)
    assert error < WAYS[way].get("accuracy", 3e-3)


def test_a_loosened_plan_is_measured_against_degrees_that_resolve_a_triangle():
    solver = Solver(3, accuracy=2e-2)
    result, error = close_triangle(solver, 8, (1, -1, 1), 0.025, start=60, steps=131)
    assert result.error == pytest.approx(error, rel=0.3)


def salt(fraction, disorder=0.01):
    x, cell = fcc(2, fraction)
    random = np.random.default_rng(1)
    charge = random.permutation(np.resize([-1, 1], len(x)))
    x = x + random.normal(0, disorder, x.shape)
    return dict(positions=x, cell=cell, radius=1, eps=np.inf, charge=charge)


def test_a_held_plan_warns_and_a_new_start_cures_it():
    solver = Solver(1, 3, estimate=False)
    solver.compute(**salt(0.05), tol_suffices=True)
    with pytest.warns(RuntimeWarning, match="above the aim of 0.3%.*begin it again"):
        held = [solver.compute(**salt(0.62), tol_suffices=True) for _ in range(20)][-1]
    converged = Solver(1, 3, nmax=24, estimate=False).compute(**salt(0.62)).force
    assert held.error == pytest.approx(relative(held.force, converged), rel=0.3)
    assert relative(solver.compute(**salt(0.62)).force, converged) < 3e-3


def test_a_change_of_plan_is_not_taken_for_a_finite_difference():
    """That would be solved to the last digit, in more sweeps than a start from nothing."""
    spheres = salt(0.2, disorder=0.1)
    from_nothing = Solver(1, 3, nmax=6, estimate=False).compute(**spheres).sweeps
    assert Solver(1, 3, accuracy=3e-3, estimate=False).compute(**spheres).sweeps < from_nothing


def test_the_figure_for_the_mesh_is_measured():
    spheres = dict(salt(0.1, disorder=0.35), eps=1)
    converged = Solver(0, longrange=True, accuracy=1e-6).compute(**spheres).force
    for accuracy in 3e-2, 1e-3:
        solver = Solver(0, longrange=True, accuracy=accuracy)
        error = relative(solver.compute(**spheres).force, converged)
        assert error < accuracy
        assert 1 / 3 < solver.estimate_error(**spheres).mesh / error < 3
