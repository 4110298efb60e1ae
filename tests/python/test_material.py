"""Materials by keywords and by name, results in kT and mV, a new salt, and what objects print."""

import pickle
import re

import numpy as np
import polsphere
import pytest
from manual import ROOT
from numpy.testing import assert_allclose
from polsphere import Material, Solver
from systems import CELL, FIXED, TYPES, WATER, in_nano, materials, positions, share

PAIR = [[0, 0, 0], [70, 30, 90]]
TURNS = [[1, 0, 0, 0], [0.5, 0.5, -0.5, 0.5]]


def forces(material):
    solver = Solver("1mM", dielectric=78.4, units="nano", pH=6, order=2, estimate=False)
    return solver.compute(PAIR, material=material, quaternion=TURNS).force


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("material", "words"),
    [
        (Material(eps=2.5, radius=50, zeta="-40mV"), "2.5 radius 50 zeta -40mV"),
        (
            Material(eps=np.float32(2.5), radius=np.int8(50), zeta=(-40.0, "mV"), regulation_p=0.3),
            "2.5 radius 50 zeta -40mV regulation/p 0.3",
        ),
        (
            Material(eps=4, radius=50, acid=[("1/nm2", 5), "2/nm2 7"], base=(0.1, 9), shell=(2, 9)),
            "4 radius 50 acid 1/nm2 5 acid 2/nm2 7 base 0.1 9 shell 2 9",
        ),
        (
            Material(eps=4, radius=50, cap=((10, "mV"), 60, np.array([0, 1, 1]))),
            "4 radius 50 cap 10mV 60 0 1 1",
        ),
        (
            Material(eps=np.inf, radius=50, potential=0.1 + 0.2),
            "inf radius 50 potential 0.30000000000000004",
        ),
        (Material("silica", radius=50, zeta="-40mV"), "3.9 radius 50 zeta -40mV"),
        ("silica radius 50 charge 9", "3.9 radius 50 charge 9"),
        ("janus", "colloids.polsphere janus"),
        (Material("janus", eps=9, radius=40), "9 radius 40 cap 30 90 0 0 1 cap -30 90 0 0 -1"),
        (Material("patchy", cap=(5, 20, 1, 0, 0)), "2.55 radius 5 charge -40 cap 5 20 1 0 0"),
        (
            Material("silica_silanol", radius=50, stern="1F/m2"),
            "3.9 radius 50 acid 8/nm2 7.5 stern 1F/m2",
        ),
        (
            Material("silica_silanol", radius=50, acid=(1, 5)),
            "3.9 radius 50 acid 1 5 stern 2.9F/m2",
        ),
        (Material("silica_silanol", radius=50, zeta="-9mV"), "3.9 radius 50 zeta -9mV"),
    ],
)
def test_a_material_is_its_words(material, words):
    assert_allclose(forces(material), forces(words), rtol=1e-7)  # the constants of real and nano


@pytest.mark.filterwarnings("ignore")
def test_an_entry_of_ones_own_file_and_a_pqr_file(tmp_path):
    folder = tmp_path / "my files"
    folder.mkdir()
    (folder / "own").write_text("# UNITS: real\nbead 3 radius 500 zeta -30mV regulation/p 0.5\n")
    (folder / "a.pqr").write_text("ATOM 1 C X 1 0 0 100 5 1\nATOM 2 C X 1 0 0 -100 -5 1\n")
    bead = Material("bead", file=folder / "own", regulation="0.01F/m2")
    assert_allclose(forces(bead), forces("3 radius 50 zeta -30mV regulation 0.01F/m2"), rtol=1e-12)
    protein = Material("protein", radius=50, pqr=folder / "a.pqr")
    assert_allclose(forces(protein), forces(f"4 radius 50 pqr '{folder}/a.pqr'"), rtol=1e-12)


def test_a_material_is_a_value():
    latex = Material(eps=2.5, radius=50, zeta=(-40, "mV"))
    assert repr(latex) == "Material(eps=2.5, radius=50, zeta=(-40, 'mV'))"
    assert str(latex.replace(zeta=None, charge=7)) == "2.5 radius 50 charge 7"
    assert {latex, pickle.loads(pickle.dumps(latex)), eval(repr(latex))} == {latex}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Material(radius=5), "needs eps"),
        (lambda: Material(2.5), "give a permittivity as eps="),
        (lambda: Material("2.5 radius 5"), "one word"),
        (lambda: Material(eps=2, radius={}), "radius is {}"),
        (lambda: forces(Material("cheese")), "no material 'cheese'; the file has polystyrene"),
        (lambda: forces(Material("metal", radius=5, regulation=1)), "a conductor"),
        (lambda: forces(Material(eps=2, radius=np.nan)), "radius is 'nan'"),
    ],
)
def test_bad_materials(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_results_in_kt_and_millivolts():
    kt, millivolt = 1.380649e-2 * 298.15, 0.1602177  # in pN nm, and in that for each e
    settings = dict(**WATER, **FIXED, units="nano")
    plain, scaled = Solver(**settings), Solver(**settings, energy_unit="kT", potential_unit="mV")
    spheres = dict(material=materials(), types=[0, 1])
    for factor, ask in [
        (kt, lambda s: s.compute(PAIR, **spheres).energy),
        (kt, lambda s: s.compute(PAIR, walls="zlo -70 inf", **spheres).wall_force),
        (1, lambda s: s.compute(PAIR, walls="zlo -70 inf", **spheres).wall_charge),
        (kt, lambda s: s.scan_pair(120, **spheres).force),
        (kt, lambda s: s.force_term(PAIR, order=1, **spheres).osmotic),
        (kt, lambda s: s.configuration(PAIR, **spheres).try_remove(0)),
        (millivolt, lambda s: s.sphere_properties(PAIR, **spheres).potential),
        (millivolt, lambda s: s.potential(PAIR, points=[0, 70, 0], **spheres)),
    ]:
        assert_allclose(factor * ask(scaled), ask(plain), rtol=1e-5)
    latex = Material(eps=2.5, radius=50, zeta=-40 * scaled.millivolt)
    assert scaled.lone_sphere(latex).zeta == pytest.approx(-40)
    with pytest.raises(ValueError, match="lj units have no millivolt"):
        Solver(1, potential_unit="mV")
    with pytest.raises(ValueError, match="energy_unit is 'eV'"):
        Solver(1, energy_unit="eV")


def test_a_salt_ramp_keeps_the_warm_start_and_moves_the_cutoff():
    settings = dict(dielectric=78.4, units="nano", sweeps=2, accuracy=1e-2)
    solver, spheres = (
        Solver("0.3mM", **settings),
        dict(material=materials(), types=TYPES, cell=CELL),
    )
    results = []
    for salt in np.geomspace(0.3, 0.15, 90):
        solver.kappa = f"{salt}mM"
        results.append(solver.compute(positions(), next_step=True, **spheres))
    assert np.median([each.sweeps for each in results]) <= 2
    assert results[-1].cutoff > results[0].cutoff
    converged = in_nano(positions(), dict(kappa="0.15mM", cutoff=300, accuracy=1e-3))
    assert share(results[-1].force, converged.force) < 1e-2
    assert pickle.loads(pickle.dumps(solver)).kappa == solver.kappa


def test_a_new_salt_reaches_a_scan_and_a_bad_one_changes_nothing():
    solver, fresh = Solver(1, 4), Solver(2, 4)
    spheres = dict(radius=1, charge=1, eps=0.1)
    solver.scan_pair(2.5, **spheres)
    solver.kappa = 2
    with pytest.raises(ValueError, match="kappa is -1"):
        solver.kappa = -1
    assert solver.kappa == 2
    found, expected = (each.scan_pair(2.5, **spheres).energy for each in (solver, fresh))
    assert found == pytest.approx(expected, rel=1e-6)


def test_what_objects_print():
    solver = Solver("1mM", dielectric=78.4, units="nano", order=1)
    assert repr(solver) == "Solver(kappa='1mM', dielectric=78.4, units='nano', order=1)"
    result = solver.compute(positions(), material=materials(), types=TYPES)
    assert f"energy={result.energy:.6g}, force=<27x3, rms " in repr(result)
    header = (ROOT / "include" / "polsphere.h").read_text()
    assert polsphere.__version__ == re.search(r'POLSPHERE_VERSION "(.*)"', header)[1]
