"""The calculator in ASE, against a Solver in other units and ASE's own finite differences."""

import numpy as np
import pytest
from ase import Atoms
from ase.calculators.calculator import PropertyNotImplementedError
from ase.calculators.fd import calculate_numerical_forces, calculate_numerical_stress
from ase.io import read, write
from ase.md.verlet import VelocityVerlet
from polsphere import Material, Solver
from polsphere.ase import Calculator
from systems import CELL, EV, FIXED, TYPES, WATER, in_nano, materials, positions, share

SETTINGS = {**WATER, **FIXED, "cutoff": 10 * FIXED["cutoff"]}


def mixture(**keywords):
    atoms = Atoms(numbers=6 + TYPES, positions=10 * positions(), cell=10 * CELL, pbc=True)
    atoms.set_tags(TYPES)
    atoms.calc = Calculator(**{**SETTINGS, "material": materials(10), **keywords})
    return atoms


def test_energy_forces_and_stress_in_a_sheared_box():
    atoms, expected = mixture(), in_nano(positions())
    assert EV * atoms.get_potential_energy() == pytest.approx(expected.energy, rel=1e-5)
    assert share(10 * EV * atoms.get_forces(), expected.force) < 1e-5
    assert share(atoms.get_stress(), calculate_numerical_stress(atoms, 1e-5)) < 1e-5
    assert atoms.get_potential_energies().sum() == pytest.approx(atoms.get_potential_energy())
    assert share(atoms.get_stresses().sum(axis=0), atoms.get_stress()) < 1e-9


def test_a_slab_on_a_wall_and_a_cluster_without_a_cell():
    flat = CELL * [[1], [1], [0]]
    atoms = mixture(walls="zlo -100 3.9 sigma 1e-5")
    atoms.set_cell(10 * flat)
    atoms.pbc = True, True, False
    expected = in_nano(positions(), cell=flat + np.diag([0, 0, 1]), walls="zlo -10 3.9 sigma 1e-3")
    assert share(10 * EV * atoms.get_forces(), expected.force) < 1e-5
    atoms.calc.set(walls=None)
    atoms.pbc, atoms.cell = False, None
    assert share(10 * EV * atoms.get_forces(), in_nano(positions(), cell=None).force) < 1e-5
    assert share(atoms.get_forces()[:2], calculate_numerical_forces(atoms, 1e-2, [0, 1])) < 1e-5
    with pytest.raises(PropertyNotImplementedError):
        atoms.get_stress()


def test_materials_by_symbol_and_values_from_the_atoms():
    atoms = mixture(material={"N": Material(eps=40), "C": materials(10)[0]})
    atoms.set_array("radius", np.full(27, 400.0))
    atoms.set_initial_charges(np.full(27, 60))
    atoms.get_potential_energy()
    atoms.arrays["radius"][:] = 500  # which ASE itself would not notice
    assert share(10 * EV * atoms.get_forces(), in_nano(positions()).force) < 1e-5


def test_torques_on_patterns():
    janus, turns = "2.5 radius {} cap 90 90 0 0 1", np.random.default_rng(1).normal(size=(27, 4))
    atoms = mixture(material=janus.format(500), contact=False)
    atoms.set_array("quaternion", turns)
    described = dict(material=janus.format(50), types=None, quaternion=turns)
    expected = in_nano(positions(), {**FIXED, "contact": False}, **described)
    assert share(EV * atoms.calc.get_property("torques", atoms), expected.torque) < 1e-5


def test_a_new_salt():
    atoms = mixture()
    atoms.get_forces()
    atoms.calc.set(kappa="1mM")
    expected = in_nano(positions(), {**FIXED, "kappa": "1mM"})
    assert share(10 * EV * atoms.get_forces(), expected.force) < 1e-5


def test_dynamics_takes_its_sweeps_and_writes_a_trajectory(tmp_path, monkeypatch):
    atoms, sweeps = mixture(sweeps=1), []
    atoms.set_masses(np.full(27, 1e6))
    compute = Solver.compute

    def counted(*arguments, **keywords):
        result = compute(*arguments, **keywords)
        sweeps.append(result.sweeps)
        return result

    monkeypatch.setattr(Solver, "compute", counted)
    VelocityVerlet(atoms, 5e3).run(5)
    assert sweeps[0] > 4 and sweeps[2:] == [1] * 4
    assert share(10 * EV * atoms.get_forces(), in_nano(atoms.positions / 10).force) < 1e-4
    write(tmp_path / "last.traj", atoms)
    assert read(tmp_path / "last.traj").get_potential_energy() == atoms.get_potential_energy()


def test_a_solver_takes_atoms_in_its_own_units():
    found = Solver(**WATER, **FIXED, units="nano").compute(mixture(), material=materials())
    assert share(found.force, in_nano(positions()).force) < 1e-9


def test_what_would_be_silently_wrong_is_refused():
    with pytest.raises(TypeError, match="the engine decides units"):
        mixture(units="nano")
    with pytest.raises(TypeError, match="unknown keyword radii"):
        mixture(radii=1)
    atoms = mixture()
    del atoms.arrays["tags"]
    with pytest.raises(ValueError, match="give types"):
        atoms.get_forces()
    with pytest.raises(ValueError, match="'N' has no material"):
        mixture(material={"C": "2 radius 9 charge 1"}).get_forces()
