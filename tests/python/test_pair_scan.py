"""Many configurations of one pair in one call."""

import numpy as np
import pytest
from polsphere import Solver, _pair_scan

JANUS = "0.025 radius 1 cap 9 90 0 0 1 cap -9 90 0 0 -1"
PATCHY = "40 radius 0.7 charge -3 cap 4 35 1 0 1 cap 2 50 0 1 0"


def one_by_one(solver, distances, turns, **pair):
    results = [
        solver.compute([[0, 0, 0], [0, 0, r]], quaternion=turn, **pair)
        for r, turn in zip(distances, turns)
    ]
    return [np.array([getattr(v, name) for v in results]) for name in ("energy", "force", "torque")]


@pytest.mark.parametrize("kappa", [0.5, 8])
def test_each_distance_is_that_of_a_high_degree(kappa):
    pair = dict(material=[JANUS, PATCHY], types=[0, 1])
    turns = np.random.default_rng(1).normal(size=(6, 2, 4))
    distances = 1.7 + np.array([0.15, 0.6])
    scan = Solver(kappa).scan_pair(distances[:, None], quaternion=turns, **pair)
    assert scan.energy.shape == (2, 6) and scan.torque.shape == (2, 6, 2, 3)
    judge = Solver(kappa, nmax=32, estimate=False)
    for row, distance in enumerate(distances):
        expected = one_by_one(judge, [distance] * 6, turns, **pair)
        for found, exact in zip((scan.energy, scan.force, scan.torque), expected):
            assert np.linalg.norm(found[row] - exact) < 3e-3 * np.linalg.norm(exact)


def test_point_dipoles_in_any_number_of_portions(monkeypatch):
    monkeypatch.setattr(_pair_scan, "PAIRS_AT_ONCE", 40)
    dipole = np.random.default_rng(2).normal(size=(7, 1, 2, 3))
    distance = np.geomspace(3, 300, 15)
    scan = Solver(0).scan_pair(distance, eps=1, radius=1, charge=0, dipole=dipole)
    first, second = dipole[..., 0, :], dipole[..., 1, :]
    coupling = (first * second).sum(axis=-1) - 3 * first[..., 2] * second[..., 2]
    np.testing.assert_allclose(scan.energy, coupling / distance**3, rtol=1e-9)


def test_real_surfaces_follow_the_nonlinear_equation_and_leave_the_solver_alone():
    solver = Solver("1mM", units="nano", dielectric=78.4)
    latex = "2.5 radius 100 zeta -60mV"
    before = solver.compute([[0, 0, 0], [0, 0, 208]], material=latex)
    scan = solver.scan_pair(208, material=latex)
    assert scan.energy.shape == ()
    np.testing.assert_allclose(scan.force, before.force, rtol=1e-3, atol=1e-12)
    assert solver.compute([[0, 0, 0], [0, 0, 208]], material=latex).sweeps <= 1


def test_no_configurations():
    assert Solver(1).scan_pair([], eps=2, radius=1, charge=1).force.shape == (0, 2, 3)


@pytest.mark.parametrize(
    ("distance", "given", "message"),
    [
        (-1, {}, "a distance is -1"),
        (np.nan, {}, "finite and not negative"),
        (3, dict(quaternion=[1, 0, 0, 0]), r"must be \(\.\.\., 2, 4\)"),
        ([3, 4], dict(dipole=np.ones((3, 2, 3))), "do not broadcast"),
        (3, dict(cell=[9, 9, 9]), "takes no cell"),
        (3, {}, "no orientation"),
        (3, dict(dipole=[np.ones((2, 3)), np.zeros((2, 3))]), "no orientation"),
    ],
)
def test_bad_input(distance, given, message):
    with pytest.raises(ValueError, match=message):
        Solver(5, accuracy=0.05).scan_pair(distance, material=JANUS, **given)
