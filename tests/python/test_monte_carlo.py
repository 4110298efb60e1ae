"""A Configuration against whole solves, and against Brownian dynamics."""

import pickle

import numpy as np
import pytest
from polsphere import Solver
from runs import fcc
from systems import CELL, FIXED, TYPES, WATER, materials, positions

pytestmark = pytest.mark.filterwarnings("ignore:nmax 3 is too low")


def test_every_kind_of_change_adds_up_to_the_whole_energy():
    solver = Solver(**WATER, **{**FIXED, "contact": False, "accuracy": 1e-6}, units="nano")
    kinds = {"a": materials()[0], "b": "4 radius 50 cap 60 90 0 0 1", "c": "9", "d": None}
    types, up = np.array(list(kinds))[np.arange(27) % 4], [0, 0, 1]
    spheres = dict(material=kinds, types=types, radius=40, charge=30, dipole=up, cell=CELL)
    state = solver.configuration(positions(), **spheres)
    for trial in [
        lambda: state.try_move(0, state.position(0) + CELL[1] + 9),
        lambda: state.try_turn(1, [0.5, 0.5, -0.5, 0.5]),
        lambda: state.try_turn(1, dipole=[1, 0, 0]),
        lambda: state.try_swap(0, 2),
        lambda: state.try_change(6, radius=45, charge=-50),
        lambda: state.try_change(3, type="b", dipole=[0, 1, 0]),
        lambda: state.try_insert(CELL.sum(axis=0) / 3, type="c", charge=-20),
        lambda: state.try_remove(4),
    ]:
        before = solver.compute(state.positions, **state.description).energy
        change = trial()
        state.accept()
        after = solver.compute(state.positions, **state.description).energy
        assert change != 0 and change == pytest.approx(after - before, rel=1e-5)
        assert state.energy == pytest.approx(after, rel=1e-6)
    assert len(state) == 27 and (state.position(4) == CELL.sum(axis=0) / 3).all()
    assert pickle.loads(pickle.dumps(state)).energy == pytest.approx(state.energy, rel=1e-6)


def test_a_new_salt_and_spheres_by_eps():
    spheres = dict(radius=1, charge=1, eps=[2, 0.1, 2])
    state = Solver(1, nmax=4).configuration([[0, 0, 0], [3, 0, 0], [0, 3, 0]], **spheres)
    state.try_remove(0)
    state.accept()
    state.kappa = 2
    with pytest.raises(ValueError, match="kappa is -1"):
        state.kappa = -1
    left = Solver(2, nmax=4).compute([[0, 3, 0], [3, 0, 0]], **{**spheres, "eps": [2, 0.1]})
    assert (state.kappa, state.energy) == (2, pytest.approx(left.energy, rel=1e-6))


@pytest.mark.parametrize(
    ("trial", "message"),
    [
        (lambda s: s.try_move(27, [0, 0, 0]), "no sphere 27"),
        (lambda s: s.try_move(2**32, [0, 0, 0]), "index is 4294967296"),
        (lambda s: s.try_swap(0, 1.0), "index is 1.0"),
        (lambda s: s.try_move(0, [0, 0]), r"position has shape \(2,\)"),
        (lambda s: s.try_move(0, [0, 0, np.nan]), "finite place"),
        (lambda s: s.try_turn(0), "needs the new quaternion"),
        (lambda s: s.try_turn(0, [1, 0, 0, 0]), "takes no quaternion"),
        (lambda s: s.try_change(0, radius=9), "takes no radius"),
        (lambda s: s.try_insert([0, 0, 0]), "give the new sphere's type"),
        (lambda s: s.try_insert([0, 0, 0], type=2), "no radius of its own"),
        (lambda s: s.try_insert([0, 0, 0], type=3), "from 0 to 2"),
    ],
)
def test_a_bad_trial_leaves_nothing_to_accept(trial, message):
    solver = Solver(**WATER, order=1, units="nano")
    state = solver.configuration(positions(), material=[*materials(), "2 charge 1"], types=TYPES)
    state.try_remove(0)
    with pytest.raises(ValueError, match=message):
        trial(state)
    with pytest.raises(ValueError, match="no trial to accept"):
        state.accept()
    assert (state.positions == positions()).all()


def test_overlaps_are_told_unless_a_hard_core_forbids_them():
    start, spheres = [[0, 0, 0], [3, 0, 0]], dict(radius=1, charge=1, eps=2)
    assert Solver(1).configuration(start, hard_core=0, **spheres).try_move(1, [1.9, 0, 0]) == np.inf
    state = Solver(1, nmax=2, estimate=False).configuration(start, **spheres)
    with pytest.warns(RuntimeWarning, match="spheres overlap"):
        for _ in range(65):
            state.try_move(1, [1.9, 0, 0])
            state.accept()
    assert state.smallest_gap == pytest.approx(-0.1)


# Held spheres in thick layers, whose many-body force is far from that of DLVO.
START, BOX = fcc(2, 0.04)
HELD = dict(material="inf radius 1 potential 6", cell=BOX)
BINS = np.linspace(3, 7, 9)


def pair_distribution(frames):
    apart = np.array(frames)[:, :, None] - np.array(frames)[:, None]
    distance = np.linalg.norm(apart - BOX[0, 0] * np.rint(apart / BOX[0, 0]), axis=-1)
    ideal = len(frames) * 32 * 31 * 4 * np.pi / 3 * np.diff(BINS**3) / np.linalg.det(BOX)
    return np.histogram(distance, BINS)[0] / ideal


def metropolis(solver, random, sweeps=900):
    state = solver.configuration(START, **HELD)
    for sweep in range(sweeps):
        moves = state.positions + random.uniform(-1.2, 1.2, START.shape)
        for index, threshold in enumerate(random.exponential(size=len(moves))):
            if state.try_move(index, moves[index]) < threshold:
                state.accept()
        if sweep >= 50:
            yield state.positions


def brownian(solver, random, steps=12000, dt=0.02):
    """By Leimkuhler and Matthews's rule, whose distribution is right to second order."""
    x, noise = START, random.normal(size=START.shape)
    for step in range(steps):
        before, noise = noise, random.normal(size=x.shape)
        force = solver.compute(x, next_step=True, **HELD).force
        x = x + dt * force + np.sqrt(dt / 2) * (before + noise)
        if step >= 500 and step % 10 == 0:
            yield x


@pytest.mark.filterwarnings("ignore")
def test_moves_sample_the_liquid_of_brownian_dynamics():
    random, fixed = np.random.default_rng(1), dict(kappa=0.6, cutoff=6, nmax=1, estimate=False)
    sampled = pair_distribution(list(metropolis(Solver(**fixed), random)))
    dynamic = pair_distribution(list(brownian(Solver(**fixed, sweeps=2), random)))
    dlvo = pair_distribution(list(metropolis(Solver(**fixed, order=1), random, 300)))
    assert abs(sampled - dynamic).max() < 0.07
    assert abs(dlvo - dynamic).max() > 0.12
