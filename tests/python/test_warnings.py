"""What draws a warning, and what does not."""

import logging
import warnings

import numpy as np
import pytest
from polsphere import Solver

pytestmark = pytest.mark.filterwarnings("error")

PAIR = dict(positions=[[0, 0, 0], [3, 0, 0]], radius=1, charge=[1, 2], eps=2)
WATER = dict(units="nano", dielectric=78.4)
LATEX = dict(positions=[[0, 0, 0], [110, 0, 0]], material="2.5 radius 50 zeta -40mV")
PATTERN = dict(eps=None, charge=None, material="2 cap 1 5 0 0 1", dipole=[0, 0, 1])


def warnings_of(settings, system):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        Solver(**settings).compute(**system)
    assert all(each.filename == __file__ and each.category is RuntimeWarning for each in caught)
    return "\n".join(str(each.message) for each in caught)


@pytest.mark.parametrize(
    ("settings", "change", "message"),
    [
        ({}, dict(radius=1.6), "spheres overlap"),
        ({}, dict(walls="zlo -0.9 2"), "overlaps a wall"),
        ({}, PATTERN, "nmax 2 is too low for the charge pattern of material 0"),
        ({}, dict(radius=1.49, eps=np.inf, charge=[1, -1]), "the degree leaves a force error"),
        (dict(kappa=0.01, cutoff=2), dict(cell=[9, 9, 9]), "cutoff of 2 drops"),
        (dict(kappa=0, cutoff=2), dict(cell=[9, 9, 9], walls="zlo -2 2"), "use longrange yes"),
        (dict(kappa=0, longrange=True), dict(cell=[9, 9, 9]), "net charge is 3"),
        (dict(kappa=400, nmax="auto", order=2, estimate=False), {}, "past the limit"),
        (dict(units="real"), {}, "there is salt, but dielectric is 1"),
        (dict(WATER, temperature=25), {}, "give temperature 298.15"),
        (WATER, dict(eps=None, charge=None, material="2 zeta -40"), "means -249.66 mV"),
        (WATER, dict(walls="zlo -2 4 zeta -50"), "write -50mV"),
        ({}, dict(eps=None, material="2 radius 1"), "radius is given, but no sphere uses it"),
        ({}, dict(eps=None, material=["2 charge 1", "2"], types=0), "charge is given, but no"),
        ({}, dict(quaternion=[1, 0, 0, 0]), "quaternion is given, but no"),
        ({}, dict(eps=None, material="2", dipole=[0, 0, 1]), "dipole is given, but no"),
    ],
)
def test_warnings_point_at_the_caller(settings, change, message):
    assert message in warnings_of({"kappa": 1, "nmax": 2, **settings}, {**PAIR, **change})


def test_an_ordinary_system_draws_none():
    assert not warnings_of(dict(WATER, kappa="1mM"), LATEX)
    mixed = dict(PAIR, eps=None, material=["2 radius 1 charge 1", "3"], types=[0, 1])
    assert not warnings_of(dict(kappa=1), mixed)


def test_a_file_without_charges(tmp_path):
    (tmp_path / "bare.pqr").write_text("ATOM 1 C ALA 1 0.1 0 0 0.000 1.5\n")
    system = dict(PAIR, eps=None, charge=None, quaternion=[1, 0, 0, 0])
    system["material"] = f"4 pqr {tmp_path / 'bare.pqr'}"
    assert "every charge in the PQR file is zero" in warnings_of(dict(kappa=1), system)


@pytest.mark.parametrize("accuracy", [None, 1e-2, 0.1])
def test_conductors_that_come_to_touch(accuracy):
    solver, metal = Solver(1, accuracy=accuracy), dict(radius=1, charge=[1, -1], eps=np.inf)
    solver.compute([[0, 0, 0], [3, 0, 0]], **metal)
    with pytest.warns(RuntimeWarning, match="between touching conductors has no limit"):
        solver.compute([[0, 0, 0], [2, 0, 0]], **metal)


def test_every_overlapping_configuration_is_told():
    solver = Solver(1, nmax=2, estimate=False)
    for radius in 1.6, 1.7:
        with pytest.warns(RuntimeWarning, match="spheres overlap"):
            solver.compute(**{**PAIR, "radius": radius})


def test_dlvo_of_micron_spheres_needs_no_degree():
    spheres = dict(positions=[[0, 0, 0], [2005, 0, 0]], material="2.5 radius 1000 zeta -20mV")
    solver = Solver("10mM", order=1, **WATER)
    k, q = solver.kappa, solver.effective_charge(spheres["material"])
    strength = solver.thermal_energy * solver.bjerrum_length * (q / (1 + 1000 * k)) ** 2
    dlvo = strength * np.exp(-5 * k) * (1 + 2005 * k) / 2005**2
    assert solver.compute(**spheres).force[1, 0] == pytest.approx(dlvo, rel=1e-9)
    term = Solver("10mM", **WATER).force_term(order=1, **spheres)
    assert term.force[1, 0] == pytest.approx(dlvo, rel=1e-9)
    plain = Solver("10mM", nmax=6, **WATER).force_term(order=1, **spheres)
    assert term.osmotic == pytest.approx(plain.osmotic, rel=1e-9)


def test_an_attribute_is_no_setting():
    solver = Solver(1)
    with pytest.raises(AttributeError, match="dielectric is fixed"):
        solver.dielectric = 2
    with pytest.warns(RuntimeWarning, match="no setting dielectrik"):
        solver.dielectrik = 2

    class Labelled(Solver):
        pass

    Labelled(1).cutoff = "mine"


def test_the_log_echoes_millivolts(caplog):
    with caplog.at_level(logging.INFO, logger="polsphere"):
        Solver("1mM", **WATER).compute(**LATEX)
    assert "material 0 has zeta -6.40871 (-40 mV)" in caplog.messages
