"""One solver over many calls, threads and copies."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose
from polsphere import Solver
from polsphere._library import Handle

# These systems are chosen to be cheap, not accurate.
pytestmark = pytest.mark.filterwarnings("ignore:.* leaves a force error")

LATTICE = 2.6 * np.indices((3, 3, 3)).reshape(3, -1).T
POSITIONS = LATTICE + np.random.default_rng(1).uniform(-0.2, 0.2, LATTICE.shape)
SPHERES = dict(radius=1, charge=1, eps=0.1, cell=[7.8] * 3)


def test_a_trajectory_is_set_up_once_and_needs_fewer_sweeps(monkeypatch):
    solver, calls, call = Solver(2, nmax=3), [], Handle.call
    first = solver.compute(POSITIONS, **SPHERES)
    monkeypatch.setattr(Handle, "call", lambda *words: (calls.append(words[1]), call(*words)))
    for step in range(1, 8):
        last = solver.compute(POSITIONS + 0.01 * step * first.force, next_step=True, **SPHERES)
    solver.compute(POSITIONS, **SPHERES)
    assert set(calls) == {"set_walls", "compute", "advise"}
    assert last.sweeps <= first.sweeps / 3


@pytest.mark.parametrize(
    "change",
    [dict(radius=0.3), dict(eps=5), dict(cell=None), dict(cell=[40] * 3), dict(walls="zlo -2 inf")],
)
def test_an_earlier_system_leaves_no_trace(change):
    used, fresh = Solver(4, order=2), Solver(4, order=2)
    used.compute(POSITIONS, **{**SPHERES, **change})
    found, expected = (each.compute(POSITIONS, **SPHERES) for each in (used, fresh))
    assert found.nmax == expected.nmax
    assert expected.cutoff <= found.cutoff <= 1.3 * expected.cutoff
    assert found.energy == pytest.approx(expected.energy, rel=1e-3)


def test_the_degree_follows_the_radii_under_a_fixed_cutoff():
    solver = Solver(4, 2, order=2)
    degrees = [solver.compute(POSITIONS, radius=a, charge=1, eps=2).nmax for a in (0.25, 1)]
    assert degrees == [4, 8]  # 4 sqrt(kappa a)


def test_threads_that_share_a_solver_take_turns():
    solver = Solver(2, 2, order=2)

    def force(count):
        return solver.compute(POSITIONS[:count], radius=1, charge=1, eps=count).force

    counts = [*range(2, 27)] * 4
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(force, counts))
    assert_allclose(np.vstack(found), np.vstack([force(count) for count in counts]), atol=1e-12)


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_copy_outlives_the_original(clone):
    solver = Solver("1M", units="real", dielectric=80, order=2)
    expected = solver.compute(POSITIONS, **SPHERES).energy
    solver = clone(solver)
    assert solver.compute(POSITIONS, **SPHERES).energy == expected
