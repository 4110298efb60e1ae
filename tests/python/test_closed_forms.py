"""Each argument and output, where the answer is known exactly. Coulomb's constant is 1."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from polsphere import Solver

PAIR = [[0, 0, 0], [3, 0, 0]]
ORIGIN = [[0, 0, 0]]


def test_the_first_order_is_dlvo():
    kappa, spheres = 0.7, dict(radius=[1, 0.5], charge=[2, -3], eps=2)
    energy = -6 * np.exp(-kappa * 1.5) / (5 * 3 * (1 + kappa) * (1 + kappa / 2))
    force = energy * (kappa + 1 / 3)
    result = Solver(kappa, dielectric=5, order=1).compute(PAIR, per_sphere=True, **spheres)
    assert result.energy == pytest.approx(energy)
    assert_allclose(result.force, [[-force, 0, 0], [force, 0, 0]], atol=1e-12)
    assert_allclose(result.virial, [3 * force, 0, 0, 0, 0, 0], atol=1e-12)
    assert_allclose(result.sphere_energy, [energy / 2] * 2)
    assert_allclose(result.sphere_virial[:, 0], [1.5 * force] * 2)

    series = Solver(kappa, dielectric=5, order=3).compute(PAIR, **spheres)
    assert series.order_energy[0] == pytest.approx(energy)
    assert series.order_energy.sum() == pytest.approx(series.energy)
    term = Solver(kappa, dielectric=5, nmax=6).force_term(PAIR, order=1, **spheres)
    assert_allclose(term.force, result.force, atol=1e-12)
    assert_allclose(term.maxwell + term.osmotic, term.force, atol=1e-12)


def test_the_potential_of_a_lone_sphere_keeps_the_shape_of_the_grid():
    points = np.random.default_rng(1).uniform(-2, 2, (4, 5, 3))
    distance = np.maximum(np.linalg.norm(points, axis=-1), 1)
    found = Solver(0.5).potential(ORIGIN, points=points, radius=1, charge=3, eps=2)
    assert_allclose(found, 2 * np.exp(-0.5 * (distance - 1)) / distance)


def test_a_field_polarizes_and_pulls_only_while_it_is_given():
    solver, sphere = Solver(0), dict(radius=2, charge=3, eps=4)
    found = solver.sphere_properties(ORIGIN, efield=[0, 0, 0.1], **sphere)
    assert_allclose(found.dipole, [[0, 0, 0.1 * 8 * (4 - 1) / (4 + 2)]], atol=1e-9)
    assert_allclose([found.potential, found.charge], [[1.5], [3]])
    assert_allclose(solver.compute(ORIGIN, efield=[0, 2, 0], **sphere).force, [[0, 6, 0]])
    assert not solver.compute(ORIGIN, **sphere).force.any()


def test_a_dipole_turns_in_a_field():
    solver = Solver(0, efield=[0, 2, 0])
    result = solver.compute(ORIGIN, radius=1, charge=0, eps=1, dipole=[3, 0, 0])
    assert_allclose(result.torque, [[0, 0, 6]], atol=1e-9)


def test_each_material_keeps_its_own_caps_and_a_quaternion_turns_them():
    materials = ["1 radius 1 cap 2 90 0 0 1", "1 radius 1 cap 6 90 1 0 0"]
    about_y = [np.sqrt(0.5), 0, np.sqrt(0.5), 0]
    found = Solver(0, nmax=30).sphere_properties(
        PAIR, material=materials, types=[0, 1], quaternion=about_y
    )
    assert_allclose(found.dipole, [[1, 0, 0], [0, 0, -3]], atol=1e-9)


def test_each_material_keeps_its_own_point_charges(tmp_path):
    materials = []
    for charge in 2, 5:
        file = tmp_path / f"charge {charge}.pqr"
        file.write_text(f"ATOM 1 N ALA 1 0.5 0.0 0.0 {charge}.0 1.0\n")
        materials.append(f"1 radius 1 pqr '{file}' origin 0 0 0")
    found = Solver(0).sphere_properties(
        PAIR, material=materials, types=[0, 1], quaternion=[1, 0, 0, 0]
    )
    assert_allclose(found.dipole, [[1, 0, 0], [2.5, 0, 0]], atol=1e-9)


def test_an_ion_and_its_image_in_a_metal():
    result = Solver(0).compute([[0, 0, 2]], radius=0, charge=3, eps=1, walls="zlo 0 inf")
    assert result.energy == pytest.approx(-9 / 8)
    assert_allclose([result.force[0, 2], *result.wall_force], [-9 / 16, 9 / 16])


def test_madelung_constant_of_caesium_chloride():
    solver, ions = Solver(0, longrange=True, accuracy=1e-5), dict(radius=0, charge=[1, -1], eps=1)
    for side in 2, 2.02, 5:
        result = solver.compute([[0, 0, 0], [side / 2] * 3], cell=[side] * 3, **ions)
        assert result.energy == pytest.approx(-1.762675 / (side * np.sqrt(0.75)), rel=1e-4)


def test_a_chain_is_periodic_along_one_row_of_the_cell():
    cell, images = [[3, 4, 0], [0, 2, 0], [0, 0, 2]], 5 * np.arange(1, 20)
    result = Solver(0.5, 90).compute(
        ORIGIN, radius=0, charge=1, eps=1, cell=cell, periodic=[True, False, False]
    )
    assert result.energy == pytest.approx((np.exp(-0.5 * images) / images).sum())


def test_a_low_zeta_gives_the_linear_charge():
    charge = Solver(2).effective_charge("2 zeta 1e-3", radius=3)
    assert charge == pytest.approx(1e-3 * 3 * (1 + 2 * 3), rel=1e-5)


def test_the_debye_length_of_salt_water():
    solver = Solver("10mM", dielectric=78.4, units="nano")
    assert (1 / solver.kappa, solver.bjerrum_length) == pytest.approx((3.04, 0.715), rel=1e-3)


def test_the_estimate_finds_the_error_of_dlvo():
    spheres, dlvo = dict(radius=1.3, charge=1, eps=0.1), Solver(1, order=1, nmax=12)
    exact = Solver(1, nmax=12).compute(PAIR, **spheres).force[0, 0]
    error = abs(dlvo.compute(PAIR, **spheres).force[0, 0] / exact - 1)
    assert dlvo.estimate_error(PAIR, **spheres).order == pytest.approx(error, rel=0.3)
    assert dlvo.estimate_error(PAIR, radius=1, charge=0, eps=2) is None


def test_an_ion_in_a_capacitor_feels_the_voltage_and_draws_its_charge():
    solver, gap = Solver(0, longrange=True, accuracy=1e-5), 4
    ion = dict(radius=0, charge=2, eps=1, cell=[3, 3, gap])
    result = solver.compute([[1, 1, 2]], walls=f"zlo 0 inf potential 0.6 zhi {gap} inf", **ion)
    plates = 0.6 * 9 / (4 * np.pi * gap)
    assert_allclose(result.force, [[0, 0, 2 * 0.6 / gap]], atol=1e-5)
    assert_allclose(result.wall_charge, [plates - 1, -plates - 1])
