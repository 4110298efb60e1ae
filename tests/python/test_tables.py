"""Pair tables: against independent solves, and in LAMMPS."""

import math
import os
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import polsphere
import pytest
from numpy.testing import assert_allclose
from polsphere.__main__ import main
from polsphere._liquid import hard_sphere_liquid

MANUAL = Path(__file__).parents[2] / "docs/tables.md"
LMP = os.environ.get("POLSPHERE_LMP", Path(sys.executable).with_name("lmp"))

WATER = {"kappa": "10mM", "dielectric": 78.5, "units": "real"}
REDUCED = {"kappa": 2, "dielectric": 1, "units": "lj"}
LATEX = "2.5 radius 500 zeta -40mV"
PAIRS = {
    "latex": (LATEX, LATEX),
    "thin layer": ("2.5 radius 9000 charge 90000",) * 2,
    "unlike metals": ("inf radius 60 potential 50mV", "inf radius 30 potential 10mV"),
    "coated": (
        "4 radius 80 shell 5 10 charge 30",
        "2 radius 40 charge -9 regulation 1e-4",
    ),
}


@cache
def table_of(name):
    return polsphere.pair_table(PAIRS[name], **WATER)


def distances_between_rows(table):
    return table.contact + np.geomspace(1.1 * table.smallest_gap, 0.6 * table.cutoff, 12)


def solve(table, name, distances, **method):
    solver = polsphere.Solver(cutoff=table.cutoff, tol=1e-10, **WATER, **method)
    spheres = {"material": PAIRS[name], "types": [0, 1]}
    results = [solver.compute([[0, 0, 0], [0, 0, r]], **spheres) for r in distances]
    return [each.energy for each in results], [each.force[1, 2] for each in results]


@pytest.mark.parametrize("name", ["unlike metals", "coated"])
def test_table_agrees_with_a_plain_solve_of_high_degree(name):
    table = table_of(name)
    distances = table.contact + np.array([3.1, 17, 70, 200])
    assert_allclose(table.at(distances), solve(table, name, distances, nmax=48), rtol=1e-4)


def test_dlvo_is_the_yukawa_energy():
    table = polsphere.pair_table("0.1", radius=[1, 2], charge=[3, -5], **REDUCED)
    gap = table.distance - 3
    unswitched = (gap > table.smallest_gap) & (gap < 0.8 * table.cutoff)
    yukawa = 3 * -5 / (1 + 2 * 1) / (1 + 2 * 2) * np.exp(-2 * gap) / table.distance
    assert_allclose(table.dlvo.energy[unswitched], yukawa[unswitched], rtol=1e-10)


@pytest.mark.parametrize("name", PAIRS)
def test_energy_is_the_work_of_the_force_from_overlap_to_beyond_the_cutoff(name):
    table = table_of(name)
    work = np.diff(table.distance) * (table.force[1:] + table.force[:-1]) / 2
    to_the_end = np.cumsum(work[::-1])[::-1]
    scale = np.cumsum(abs(work[::-1]))[::-1] + 1e-4 * abs(table.at(table.contact)[0])
    assert (abs(to_the_end - table.energy[:-1]) < 2e-3 * scale).all()
    assert table.distance[0] == pytest.approx(0.8 * table.contact)
    assert not np.any(table.at([table.distance[-1], math.inf]))


def run_lammps(table, commands, distances, folder):
    """Returns the log, and the energy and force at each distance."""
    reach = 2 * table.distance[-1]
    script = f"""plugin load {polsphere.PLUGIN}
        units real
        boundary f f f
        region box block {-reach} {reach} {-reach} {reach} {-reach} {reach}
        atom_modify map yes
        create_box 2 box
        mass * 1
        create_atoms 1 single 0 0 0
        create_atoms 2 single {table.contact} 0 0
        dielectric 78.5
        thermo_style custom pe
        """
    for style in commands:
        script += style + "\n"
        for r in distances:
            script += f'set atom 2 x {r}\nrun 0 post no\nprint "got $(pe) $(fx[2])"\n'
    (folder / "in.pair").write_text(script)
    done = subprocess.run([LMP, "-in", "in.pair"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    values = np.array(re.findall(r"^got (\S+) (\S+)$", done.stdout, re.MULTILINE), dtype=float)
    return done.stdout, values.reshape(len(commands), len(distances), 2)


@pytest.mark.parametrize("name", ["thin layer", "unlike metals"])
def test_lammps_gives_the_same_from_the_table_as_from_the_style(name, tmp_path):
    table, path = table_of(name), tmp_path / "my pair.table"
    table.write_lammps(path)
    tabulated = "\n".join(re.findall(r"^# (pair_.*)", path.read_text(), re.MULTILINE))
    style = f"""pair_style polsphere 10mM {table.cutoff} nmax 8 contact yes accuracy 1e-6
        pair_coeff 1 1 {PAIRS[name][0]}
        pair_coeff 2 2 {PAIRS[name][1]}"""
    distances = [*distances_between_rows(table), 0.81 * table.contact, table.contact]
    log, (got, wanted) = run_lammps(
        table, [tabulated.replace("I J", "* *"), style], distances, tmp_path
    )
    assert_allclose(got[:-2], wanted[:-2], rtol=1e-3)
    assert_allclose(got[-2:].T, table.at(distances[-2:]), rtol=1e-3)
    if name == "thin layer":  # whose force has no extremum
        assert "inconsistent" not in log


def test_the_seed_alone_decides_the_liquid():
    one, same, other = (hard_sphere_liquid(np.ones(5), 9, seed).positions for seed in (1, 1, 2))
    assert (one == same).all() and (one != other).all()


def test_the_liquid_has_the_contacts_of_hard_spheres():
    count, fraction, shell = 200, 0.4, 1.1
    edge = (count * math.pi / 6 / fraction) ** (1 / 3)
    liquid = hard_sphere_liquid(np.full(count, 0.5), edge, seed=1)
    near = np.concatenate([np.linalg.norm(found[2], axis=1) for found in liquid.pairs(shell)])
    assert near.min() >= 1
    # Carnahan and Starling's value at contact is 3.7, from which g(r) falls over the shell.
    assert 2.7 < len(near) / count / (8 * fraction * (shell**3 - 1)) < 3.2


@pytest.fixture
def small_liquid(monkeypatch):
    monkeypatch.setattr("polsphere._remainder.SPHERES", 40)


def test_the_remainder_is_large_for_thick_layers(small_liquid):
    table = polsphere.pair_table("0.03 radius 1 charge 1", cutoff=3, **REDUCED)
    assert table.many_body_remainder(0.3) > 0.03


@pytest.mark.filterwarnings("error")
def test_a_mixture_that_does_not_polarize_leaves_no_remainder_even_with_images(small_liquid):
    spheres = {"radius": [1, 0.7], "charge": [1, -2]}
    table = polsphere.pair_table("1", cutoff=4, **spheres, **{**REDUCED, "kappa": 0})
    assert table.many_body_remainder(0.5) < 1e-4


@pytest.fixture
def command(monkeypatch, tmp_path, capsys):
    def run(*words):
        water = [f"--{name}={value}" for name, value in WATER.items()]
        monkeypatch.setattr(sys, "argv", ["polsphere", "table", *words, *water])
        main()
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    return run


def test_the_command_prints_what_the_manual_shows_and_writes_three_files(command):
    Path("pair.csv").write_text("older")
    assert command(LATEX, "--volume-fraction", "0.3", "--overwrite") in MANUAL.read_text()
    table = table_of("latex")
    wanted = [table.distance, table.distance - 1000, table.energy, table.force]
    rows = np.loadtxt("pair.csv", delimiter=",", skiprows=1)
    assert_allclose(rows.T, [*wanted, table.dlvo.energy, table.dlvo.force], rtol=1e-12)
    assert_allclose(np.loadtxt("pair.table", skiprows=9)[:, 1:], rows[:, [0, 2, 3]], rtol=0)
    assert Path("pair.png").read_bytes().startswith(b"\x89PNG")


def test_numbers_as_people_type_them(command):
    def rows(*words):
        command("2.5", "--radius", "500", "--overwrite", *words)
        return Path("pair.csv").read_text()

    plain = rows("--charge", "-1600", "--kappa", "10mM")
    assert rows("--charge", "-1.6e3", "--kappa", "10", "mM") == plain
    assert rows("--charge", "\u22121600", "-.16e4", "--kappa=10\u00a0mM") == plain
    assert rows("--charge=-1600", "--kappa=10000", "µM") == plain


def test_an_argument_that_neither_sphere_uses():
    with pytest.warns(RuntimeWarning, match="radius is given, but no sphere uses it"):
        polsphere.pair_table(LATEX, radius=30, **WATER)


def test_nothing_is_overwritten_unasked(command):
    Path("pair.png").write_text("mine")
    with pytest.raises(SystemExit, match=r"pair\.png already exists.*--overwrite"):
        command(LATEX)
    with pytest.raises(FileExistsError, match="overwrite=True"):
        table_of("latex").write_csv("pair.png")
    assert [path.read_text() for path in Path().iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["colloids.polsphere janus"], "depends on orientation"),
        (["2 radius 9 charge 1 dipole yes"], "depends on orientation"),
        (["colloids.polsphere silica", "--charge", "5"], "has no radius"),
        (["colloids.polsphere silica", "--radius", "50"], "has no charge"),
        (["2 charge 1", "--radius", "nan"], "radius is nan"),
        (["2 radius 9", "--charge", "nan"], "charge nan"),
        (["2.5", "radius", "500"], "in quotes"),
        ([LATEX, "--cutoff", "inf"], "cutoff is inf"),
        ([LATEX, "--cutoff", "1e9"], "shorten the cutoff"),
        ([LATEX, "--smallest-gap", "0"], "smallest gap is 0"),
        ([LATEX, "--output", "missing/pair"], "no folder missing"),
        (["2 radius 50 charge 1", "--volume-fraction", "30"], "volume fraction is 30"),
        (["2 radius 5 charge 1", "--volume-fraction", "0.3"], "lower either"),
    ],
)
def test_bad_input_is_named_and_leaves_no_file(command, words, cause):
    with pytest.raises(SystemExit, match=f"polsphere: .*{cause}"):
        command(*words)
    assert not list(Path().iterdir())


def test_no_cutoff_without_salt_and_no_distance_before_the_first_row():
    with pytest.raises(ValueError, match="give a cutoff"):
        polsphere.pair_table(LATEX, **{**WATER, "kappa": 0})
    for distance in 30, math.nan:
        with pytest.raises(ValueError, match="the table starts at 800"):
            table_of("latex").at([1100, distance])
