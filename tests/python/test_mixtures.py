"""Tables of mixtures and walls: in LAMMPS beside the style, and from the command."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import polsphere
import pytest
from numpy.testing import assert_allclose
from polsphere.__main__ import main

LMP = os.environ.get("POLSPHERE_LMP", Path(sys.executable).with_name("lmp"))

KINDS = ["2.5 radius 60 charge -900", "inf radius 45 potential 20mV"]
WALLS = ["xlo -100 3.9 sigma -2mC/m2", "xhi 500 inf"]
SYSTEM = """plugin load {plugin}
units nano
boundary f f f
region box block -100 500 -999 999 -999 999
create_box 2 box
mass * 1
create_atoms 1 single -38 -600 0
create_atoms 2 single -50 600 0
create_atoms 1 single 436 0 600
create_atoms 2 single 452 0 -600
create_atoms 1 single 200 0 0
create_atoms 1 single 200 123 0
create_atoms 2 single 200 0 106
create_atoms 2 single 200 0 202
dielectric 78.4
{styles}
dump forces all custom 1 forces id fx fy fz
dump_modify forces sort id format float %.12g
run 0
"""


def forces_in_lammps(styles):
    script = SYSTEM.format(plugin=polsphere.PLUGIN, styles=styles)
    done = subprocess.run([LMP], input=script, text=True, capture_output=True)
    assert done.returncode == 0, done.stdout
    return np.loadtxt("forces", skiprows=9)[:, 1:]


def test_the_command_gives_lammps_the_forces_of_the_style(monkeypatch, tmp_path, capsys):
    words = [*KINDS, *(f"--wall={wall}" for wall in WALLS), "--output", "my mixture"]
    water = ["--kappa", "3mM", "--dielectric", "78.4", "--units", "nano"]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["polsphere", "table", *words, *water])
    main()
    commands = re.findall(r"^(?:pair_|group|fix).*", capsys.readouterr().out, re.MULTILINE)
    style = f"""pair_style polsphere 3mM 66 accuracy 1e-4
        pair_coeff 1 1 {KINDS[0]}
        pair_coeff 2 2 {KINDS[1]}
        fix walls all wall/polsphere {" ".join(WALLS)}"""
    assert_allclose(
        forces_in_lammps("\n".join(commands)), forces_in_lammps(style), rtol=2e-3, atol=2e-3
    )
    with Path("my mixture.csv").open() as file:
        names = {row["table"] for row in csv.DictReader(file)}
    assert names == {
        "1 and 1",
        "1 and 2",
        "2 and 2",
        "1 at xlo",
        "2 at xlo",
        "1 at xhi",
        "2 at xhi",
    }
    assert Path("my mixture.png").read_bytes().startswith(b"\x89PNG")


def test_the_remainder_follows_the_composition(monkeypatch):
    monkeypatch.setattr("polsphere._remainder.SPHERES", 30)
    reduced = dict(kappa=0, cutoff=3, dielectric=1, units="lj", charge=1)
    kinds = {"clear": "1", "none": None, "metal": "inf"}
    tables = polsphere.mixture_tables(kinds, radius=[1, 0, 0.8], **reduced)
    assert list(tables.pairs) == [("clear", "clear"), ("clear", "metal"), ("metal", "metal")]
    assert tables.many_body_remainder(0.2, composition=[1, 0]) < 1e-4
    assert tables.many_body_remainder(0.2, composition=[1, 3]) > 1e-2
    with pytest.raises(ValueError, match="composition is"):
        tables.many_body_remainder(0.2, composition=[1, -1])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (dict(material=[None]), "no material"),
        (dict(radius=[1, 2, 3]), "radius has shape"),
        (dict(walls="zlo 0 2 xhi 5 2"), "meet in a corner"),
        (dict(walls="zlo 0 2 colour red"), "colour"),
    ],
)
def test_bad_mixtures(change, message):
    given = dict(material=["1", "2"], radius=1, charge=1, kappa=1, dielectric=1, units="lj")
    with pytest.raises(ValueError, match=message):
        polsphere.mixture_tables(**{**given, **change})
