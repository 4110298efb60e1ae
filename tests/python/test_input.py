"""What is accepted, what is refused, and what draws a warning."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from polsphere import ConvergenceError, Solver

PAIR = dict(positions=[[0, 0, 0], [3, 0, 0]], radius=1, charge=[1, 2], eps=2)


@pytest.mark.parametrize(
    "convert",
    [np.int8, np.float32, np.asfortranarray, lambda rows: np.repeat(rows, 2, -1)[..., ::2]],
)
def test_any_kind_of_array(convert):
    arrays = {name: convert(np.array(PAIR[name])) for name in ("positions", "charge")}
    found = Solver(1, nmax=3).compute(**{**PAIR, **arrays})
    assert_allclose(found.force, Solver(1, nmax=3).compute(**PAIR).force, rtol=1e-14)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (dict(kappa=np.nan), "kappa is nan"),
        (dict(kappa="10 parsec"), "concentration such as"),
        (dict(kappa="10mM"), "no meaning in lj"),
        (dict(units="imperial"), "units is imperial"),
        (dict(units="real\0"), "null characters"),
        (dict(temperature=0), "temperature is 0"),
        (dict(order=0), "order is 0"),
        (dict(order=2**32 + 1), "order is 4294967297"),
        (dict(nmax=65), "nmax is 65"),
        (dict(nmax=2.5), "nmax is 2.5"),
        (dict(dielectric=10**400), "dielectric is"),
        (dict(cutoff=[1, 2]), "cutoff is"),
        (dict(accuracy=0), "accuracy is 0"),
        (dict(longrange="maybe"), "longrange is maybe"),
        (dict(efield=[1, 0, 0]), "salt screens"),
    ],
)
def test_bad_settings(change, message):
    with pytest.raises(ValueError, match=message):
        Solver(**{"kappa": 1, **change})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (dict(positions=[0, 0, 0]), r"positions has shape \(3,\)"),
        (dict(positions=[[0, 0, 0], [1]]), "positions is"),
        (dict(positions=[[0, 0, 0], [np.nan, 0, 0]]), "must be finite"),
        (dict(positions=[[0, 0, 0], [np.inf, 0, 0]], cell=[9, 9, 9]), "finite"),
        (dict(radius=[1]), r"radius has shape \(1,\)"),
        (dict(radius=-1), "radius -1"),
        (dict(radius=None), "has no radius"),
        (dict(charge=1j), "real numbers"),
        (dict(charge=np.nan), "charge nan"),
        (dict(eps=np.nan), "nan"),
        (dict(eps=None), "either eps"),
        (dict(eps=None, material="2 colour red"), "colour"),
        (dict(eps=None, material="colloids.polsphere cheese"), "cheese"),
        (dict(eps=None, material=["2", "3"]), "give types"),
        (dict(eps=None, material=["2", "3"], types=[0, 2**32]), "from 0 to 1"),
        (dict(eps=None, material=["2", "3"], types=[0, -1]), "from 0 to 1"),
        (dict(cell=[9, 9, 0]), "span 2 dimensions"),
        (dict(cell=[9, 9, np.nan]), "finite"),
        (dict(periodic=True), "needs a cell"),
        (dict(walls="zlo 1 2"), "behind"),
        (dict(walls="zlo -2 2", cell=[9, 9, 9], periodic=True), "periodic"),
        (dict(efield=[1, 0, 0]), "salt screens"),
    ],
)
def test_a_bad_system_leaves_the_solver_usable(change, message):
    solver = Solver(1, nmax=3, tol=1e-12)
    before = solver.compute(**PAIR)
    with pytest.raises(ValueError, match=message):
        solver.compute(**{**PAIR, **change})
    assert solver.compute(**PAIR).energy == pytest.approx(before.energy, rel=1e-10)


def test_a_misspelt_keyword():
    with pytest.raises(TypeError, match="unknown keyword radii"):
        Solver(1).compute(**PAIR, radii=1)


def test_too_many_spheres_for_an_infinite_cutoff():
    with pytest.raises(ValueError, match="cutoff='auto'"):
        Solver(1).compute(np.zeros((10001, 3)), radius=1, charge=1, eps=2)


def test_a_solve_that_fails():
    positions = 2.01 * np.indices((7, 7, 7)).reshape(3, -1).T
    with pytest.raises(ConvergenceError, match="maxiter"):
        Solver(1, 3, nmax=4, maxiter=1).compute(positions, radius=1, charge=1, eps=np.inf)


@pytest.mark.parametrize("cell", [None, [9, 9, 9]])
def test_no_spheres(cell):
    solver, nothing = Solver(1), dict(positions=[], radius=[], charge=[], eps=[], cell=cell)
    result = solver.compute(**nothing)
    assert (result.energy, result.force.shape) == (0, (0, 3))
    assert solver.potential(points=[1, 2, 3], **nothing) == 0
    assert solver.sphere_properties(**nothing).dipole.shape == (0, 3)
    assert solver.estimate_error(**nothing) is None


def test_every_sphere_may_have_its_own_eps():
    positions, eps = 900 * np.indices((4, 4, 4)).reshape(3, -1).T, np.linspace(9, 2, 64)
    solver = Solver(0, efield=[0, 0, 1], accuracy=1e-2)
    with pytest.warns(RuntimeWarning, match="too many kinds"):
        found = solver.sphere_properties(positions, radius=1, charge=0, eps=eps)
    assert_allclose(found.dipole[:, 2], (eps - 1) / (eps + 2), rtol=1e-6)


def test_keywords_in_any_spelling():
    def settings(**keywords):
        return bytes(Solver(1, 4, **keywords)._model.settings)

    plain = settings(order=2, longrange="yes", accuracy=1e-3, contact="no")
    assert (
        settings(order=np.int8(2), longrange=1, accuracy=np.array(1e-3), contact=np.False_) == plain
    )
    assert settings(order=2, longrange=True, accuracy="1e-3", contact=False, warm=True) == plain
    assert settings(order=np.inf, accuracy=None, sweeps="off") == settings()


@pytest.mark.parametrize("salt", ["10µM", "10 μM", "0.01\u00a0mM", "1e4nM", " 1e\u22125 M"])
def test_salt_as_people_type_it(salt):
    kappa = Solver(salt, units="nano", dielectric=78.4).kappa
    assert 1 / kappa == pytest.approx(0.304 / 1e-5**0.5, rel=1e-3)  # Debye's length in water


def test_pasted_words_of_materials_and_walls():
    solver = Solver("1mM", units="nano", dielectric=78.4)

    def energy(material, walls):
        return solver.compute([[0, 0, 60]], material=material, walls=walls).energy

    pasted = energy("2.5\u00a0radius 50 zeta \u221240\u00a0mV", "zlo \u20131 4 zeta \u221230mV")
    assert pasted == energy("2.5 radius 50 zeta -40mV", "zlo -1 4 zeta -30mV")


def test_the_case_of_the_units_does_not_matter():
    assert Solver(1, units="LJ").thermal_energy == 1
    assert Solver(1, units="Metal", dielectric=80).thermal_energy == pytest.approx(0.025693, 1e-4)


class Measured(np.ndarray):
    units = "angstrom"


@pytest.mark.parametrize("name", ["positions", "radius", "charge", "cell"])
def test_a_quantity_is_refused(name):
    value = np.array({**PAIR, "cell": [9, 9, 9]}[name], dtype=float).view(Measured)
    with pytest.raises(ValueError, match=f"{name} carries the unit angstrom"):
        Solver(1).compute(**{**PAIR, name: value})


def test_quantities_of_openmm_are_refused():
    unit = pytest.importorskip("openmm.unit")
    rows = [np.array(row) * unit.nanometer for row in PAIR["positions"]]
    for positions in rows, np.array(PAIR["positions"]) * unit.nanometer:
        with pytest.raises(ValueError, match="positions carries the unit nanometer"):
            Solver(1).compute(**{**PAIR, "positions": positions})
    with pytest.raises(ValueError, match="temperature carries the unit kelvin"):
        Solver(1, temperature=300 * unit.kelvin)
