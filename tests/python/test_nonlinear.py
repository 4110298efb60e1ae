"""The nonlinear equation through a Solver and the pair tables."""

import numpy as np
import pytest
from polsphere import Solver, pair_table
from polsphere.__main__ import main

WATER = dict(dielectric=78.4, units="real")


def force(solver, materials, gap):
    return solver.compute([[0, 0, 0], [3000 + gap, 0, 0]], material=materials, types=[0, 1]).force[
        1, 0
    ]


# By finite volumes, in CaCl2 at a gap of 0.7 Debye lengths.
DIVALENT = ["2.5 radius 1500 zeta -45mV", "2.5 radius 1500 zeta -35mV"]
DIVALENT_FORCE = 0.512886


def test_a_solver_takes_the_valence():
    found = force(Solver(0.01, valence=(2, 1), accuracy=1e-3, **WATER), DIVALENT, 70)
    assert found == pytest.approx(DIVALENT_FORCE, rel=1e-3)
    assert Solver("1mM", valence="2 1", **WATER).kappa == pytest.approx(
        Solver("3mM", **WATER).kappa
    )
    with pytest.raises(ValueError, match="two numbers"):
        Solver(1, valence=2)
    with pytest.raises(ValueError, match="anions' valence is -1"):
        Solver(1, valence=(2, -1))


def test_a_table_holds_the_nonlinear_force_unless_told_otherwise():
    table = pair_table(DIVALENT, kappa=0.01, valence=(2, 1), **WATER)
    assert table.at(3070)[1] == pytest.approx(DIVALENT_FORCE, rel=1e-3)
    linear = pair_table(DIVALENT, kappa=0.01, valence=(2, 1), nonlinear=False, **WATER)
    assert linear.at(3070)[1] > 1.3 * DIVALENT_FORCE
    assert np.array_equal(linear.dlvo.force, table.dlvo.force)


def test_the_command_takes_a_ph(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    words = "--kappa 1mM --dielectric 78.4 --units nano --radius 50 --pH 6 --valence 2 1"
    monkeypatch.setattr(
        "sys.argv", ["polsphere", "table", "colloids.polsphere silica_silanol", *words.split()]
    )
    main()
    assert "pH 6" in capsys.readouterr().out
    assert (tmp_path / "pair.table").exists()


def test_a_lone_sphere_of_latex_titrates():
    def share_ionized(ph):
        solver = Solver("10mM", dielectric=78.4, units="nano", pH=ph)
        state = solver.lone_sphere("colloids.polsphere carboxyl_latex", radius=100)
        share = -state.bare / (0.25 * 4 * np.pi * 100**2)
        at_surface = 10 ** (4.9 - ph) * np.exp(-state.zeta / solver.thermal_energy)
        assert share == pytest.approx(1 / (1 + at_surface), rel=1e-6)
        return share

    assert share_ionized(3) < 0.02 < 0.98 < share_ionized(9)


def test_the_estimate_and_a_warning_tell_of_the_linear_model():
    spheres = dict(positions=[[0, 0, 0], [6100, 0, 0]], material="2.5 radius 3000 zeta -50mV")
    linear = Solver(0.01, nonlinear=False, **WATER)
    with pytest.warns(RuntimeWarning, match="too strong.*remove nonlinear no"):
        excess = (
            linear.compute(**spheres).force[1, 0]
            / Solver(0.01, **WATER).compute(**spheres).force[1, 0]
            - 1
        )
    assert excess == pytest.approx(0.46, abs=0.01)
    assert excess <= linear.estimate_error(**spheres).nonlinear < 3 * excess
