"""The many-body force and the tables in HOOMD-blue, against a Solver: `make test-hoomd`."""

import gsd.hoomd
import hoomd
import numpy as np
import polsphere
import pytest
from manual import run_page
from systems import CELL, FIXED, TYPES, WATER, in_nano, materials, positions, share

NANO = {**WATER, "units": "nano"}
BOX = [520, 500, 540, 60 / 500, -40 / 540, 30 / 540]  # that of CELL
CENTRED = positions() - CELL.sum(axis=0) / 2
BY_NAME = dict(zip("AB", materials()))


def simulation_of(forces, x=CENTRED, types=TYPES, box=BOX, method=None, **particles):
    snapshot = hoomd.Snapshot()
    snapshot.configuration.box = box
    snapshot.particles.N, snapshot.particles.types = len(x), list("ABC"[: max(types) + 1])
    for name, values in {"position": x, "typeid": types, **particles}.items():
        getattr(snapshot.particles, name)[:] = values
    simulation = hoomd.Simulation(hoomd.device.CPU(), seed=1)
    simulation.create_state_from_snapshot(snapshot)
    simulation.operations.tuners[0].trigger = hoomd.trigger.Periodic(3)  # sorts the particles
    method = method or hoomd.md.methods.Brownian(hoomd.filter.All(), 4.1, default_gamma=840)
    simulation.operations.integrator = hoomd.md.Integrator(20, forces=forces, methods=[method])
    simulation.run(0)
    return simulation


def now(simulation):
    return np.array(simulation.state.get_snapshot().particles.position)


def test_forces_energies_and_virials_while_the_particles_are_sorted():
    force = polsphere.hoomd.ManyBody(**NANO, **FIXED, sweeps=3, material=BY_NAME)
    simulation = simulation_of([force])
    simulation.always_compute_pressure = True
    simulation.run(20)
    with simulation.state.cpu_local_snapshot as snapshot:
        assert list(snapshot.particles.tag) != list(range(27))
    assert force.result.sweeps == 3
    expected = in_nano(now(simulation), per_sphere=True)
    assert share(force.forces, expected.force) < 1e-4
    assert share(force.energies, expected.sphere_energy) < 1e-4
    xx, yy, zz, xy, xz, yz = expected.virial
    assert share(force.virials.sum(axis=0), [xx, xy, xz, yy, yz, zz]) < 1e-4


def test_a_writer_gets_the_pressure_of_its_own_step():
    class Pressures(hoomd.custom.Action):
        flags = (hoomd.custom.Action.Flags.PRESSURE_TENSOR,)

        def act(self, timestep):
            shares.append(force.virials[:, 0].sum() / force.result.virial[0])

    force, shares = polsphere.hoomd.ManyBody(**NANO, **FIXED, material=BY_NAME), []
    simulation = simulation_of([force])
    simulation.operations.tuners.clear()
    simulation.operations.writers.append(hoomd.write.CustomWriter(4, Pressures()))
    simulation.run(12)
    assert shares == pytest.approx([1] * 3)


def test_a_barostat_conserves_its_enthalpy():
    force = polsphere.hoomd.ManyBody(**NANO, **FIXED, material=BY_NAME["A"])
    pressure, everything = 1e-7, hoomd.filter.All()
    method = hoomd.md.methods.ConstantPressure(everything, S=pressure, tauS=2e4, couple="xyz")
    simulation = simulation_of([force], method=method, mass=1e5)
    thermo = hoomd.md.compute.ThermodynamicQuantities(everything)
    simulation.operations.computes.append(thermo)

    def energies():
        work = pressure * thermo.volume + method.barostat_energy
        return np.array([force.energy, force.energy + thermo.kinetic_energy + work])

    simulation.run(0)
    first = energies()
    simulation.run(300)
    potential, enthalpy = energies() - first
    assert abs(thermo.volume / np.linalg.det(CELL) - 1) > 0.01
    assert abs(enthalpy) < 1e-3 * abs(potential)


def test_diameters_charges_orientations_and_a_type_that_takes_no_part():
    random, types = np.random.default_rng(1), np.arange(27) % 3
    turns = random.normal(size=(27, 4))
    turns /= np.linalg.norm(turns, axis=1, keepdims=True)
    own = dict(radius=random.uniform(40, 60, 27), charge=random.normal(0, 80, 27))
    kinds, plain = ["2.5 cap 90 90 0 0 1", "40", None], {**FIXED, "contact": False}
    force = polsphere.hoomd.ManyBody(**NANO, **plain, material=dict(zip("ABC", kinds)))
    particles = dict(diameter=2 * own["radius"], charge=own["charge"], orientation=turns)
    simulation = simulation_of([force], types=types, **particles)
    expected = in_nano(now(simulation), plain, material=kinds, types=types, quaternion=turns, **own)
    assert share(force.forces, expected.force) < 1e-8
    assert share(force.torques, expected.torque) < 1e-8


def test_a_dipole_turns_with_its_particle():
    material, half = "2.5 radius 50 charge 0 dipole yes", np.sqrt(0.5)
    force = polsphere.hoomd.ManyBody(**NANO, **FIXED, material=material, dipole=[0, 0, 900])
    simulation = simulation_of([force], orientation=[half, half, 0, 0])
    expected = in_nano(now(simulation), material=material, types=None, dipole=[0, -900, 0])
    assert share(force.torques, expected.torque) < 1e-8


def test_tables_of_a_mixture_in_a_slit_follow_a_salt_ramp():
    real = {"A": "2.5 radius 60 zeta -50mV", "B": None, "C": "3.9 radius 45 zeta 35mV"}
    walls, radius = "zlo -200 3.9 zeta -40mV zhi 200 inf", {0: 60, 1: 5, 2: 45}
    x, types = [], []
    for row, gap in enumerate([0.1, 1, 5, 15]):
        for column, kinds in enumerate([(0, 0), (0, 2), (2, 2), (0, 1)]):
            first, apart = np.array([500.0 * row, 500 * column, 0]), sum(map(radius.get, kinds))
            x += [first, first + (apart + gap) * np.array([0.6, 0.8, 0])]
            types += kinds
        for place, kind in enumerate([0, 2]):
            z = 200 - radius[kind] - gap
            x += [[500 * row, 2000 + 300 * place, side * z] for side in (1, -1)]
            types += [kind, kind]
    x = np.array(x) - [900, 1200, 0]
    tables = polsphere.hoomd.Tables(
        hoomd.md.nlist.Tree(5), real, walls=walls, **{**NANO, "kappa": "3mM"}
    )
    simulation = simulation_of(tables.forces, x, types, [2000, 2800, 800, 0, 0, 0])
    for kappa in "3mM", "2mM":
        tables.set_salt(kappa)
        assert tables.many_body_remainder(simulation) < 2e-3
        exact = dict(kappa=kappa, nmax=2, contact=True, accuracy=1e-6, cutoff=150, estimate=False)
        described = dict(material=list(real.values()), types=types, cell=None, walls=walls)
        expected = in_nano(x, exact, **described)
        found = sum(force.forces for force in tables.forces)
        sizes = np.linalg.norm(expected.force, axis=1, keepdims=True)
        assert (abs(found - expected.force) <= 3e-3 * sizes + 1e-6).all()
        energy = sum(force.energy for force in tables.forces)
        assert energy == pytest.approx(expected.energy, rel=1e-3)


def test_a_solver_takes_the_frames_that_hoomd_writes(tmp_path):
    force = polsphere.hoomd.ManyBody(**NANO, **FIXED, material=BY_NAME)
    simulation = simulation_of([force], diameter=np.where(TYPES, 100, 120))
    hoomd.write.GSD.write(simulation.state, str(tmp_path / "last.gsd"))
    solver = polsphere.Solver(**NANO, **FIXED)
    with gsd.hoomd.open(tmp_path / "last.gsd") as trajectory:
        for frame in trajectory[0], simulation.state.get_snapshot():
            assert share(solver.compute(frame, material=BY_NAME).force, force.forces) < 1e-4


def test_what_would_be_silently_wrong_is_refused():
    with pytest.raises(ValueError, match=r"the simulation has \['A', 'B'\]"):
        simulation_of([polsphere.hoomd.ManyBody(**NANO, material={"A": "2 radius 9 charge 1"})])
    with pytest.raises(ValueError, match="every particle's diameter is 1"):
        simulation_of([polsphere.hoomd.ManyBody(**NANO, material="2 charge 1")])


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_the_examples_of_the_manual():
    assert run_page("docs/hoomd.md")["simulation"].timestep > 0
