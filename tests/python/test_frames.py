"""Frames of finished runs: dumps that LAMMPS writes, and files of GSD."""

import gzip
import os
import subprocess
import sys
from pathlib import Path

import gsd.hoomd
import numpy as np
import polsphere
import pytest
from systems import CELL, FIXED, TYPES, WATER, in_nano, materials, positions, share

LMP = os.environ.get("POLSPHERE_LMP", Path(sys.executable).with_name("lmp"))

RUN = """
plugin load {plugin}
units nano
atom_style hybrid sphere charge
region box prism -50 470 20 520 -300 240 60 -40 30
create_box 2 box
create_atoms 1 random 12 1 NULL overlap 130 maxtry 999
create_atoms 2 random 12 2 NULL overlap 130 maxtry 999
set type 1 diameter 120 charge -150
set type 2 diameter 100 charge 60
displace_atoms all move 400 -300 200 units box
dielectric 78.4
pair_style polsphere 0.3mM 100 nmax 3 contact yes tol 1e-10
pair_coeff 1 1 2.5
pair_coeff 2 2 40
dump plain all custom 1 plain.dump id type x y z radius q fx fy fz
dump scaled all custom 1 scaled.dump type id xs ys zs ix iy iz diameter q
dump unwrapped all custom 1 unwrapped.dump id type xu yu zu radius q
dump_modify plain format float %.15g sort id units yes time yes
dump_modify scaled format float %.15g sort -2
dump_modify unwrapped format float %.15g
run 1
"""


@pytest.fixture(scope="module")
def dumps(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dumps")
    script = RUN.format(plugin=polsphere.PLUGIN)
    subprocess.run([LMP], input=script, cwd=folder, text=True, check=True, capture_output=True)
    return folder


def solver(units="nano"):
    return polsphere.Solver(**WATER, **FIXED, units=units)


@pytest.mark.filterwarnings("error")
def test_a_sheared_dump_gives_the_forces_of_lammps(dumps):
    lines = (dumps / "plain.dump").read_text().splitlines()
    expected = np.loadtxt(lines[-24:])
    frames = {
        name: list(polsphere.read_dump(dumps / f"{name}.dump"))
        for name in ("plain", "scaled", "unwrapped")
    }
    for first, last in frames.values():
        assert (first.step, last.step) == (0, 1)
        assert share(solver().compute(last, material=["2.5", "40"]).force, expected[:, 7:]) < 1e-7
    assert share(frames["scaled"][0].positions, frames["unwrapped"][0].positions) < 1e-12

    spheres = dict(material={1: materials()[0], 2: materials()[1]})
    by_name = solver().compute(frames["plain"][0], **spheres)
    bounds = np.loadtxt(lines[-28:-25])
    by_hand = solver().compute(
        expected[:, 2:5], bounds=bounds, types=expected[:, 1].astype(int), **spheres
    )
    assert max(share(each.force, expected[:, 7:]) for each in (by_name, by_hand)) < 1e-7
    with pytest.raises(ValueError, match="the frame is in the units nano"):
        solver("real").compute(frames["plain"][0], **spheres)


SLAB = """ITEM: TIMESTEP
7
ITEM: NUMBER OF ATOMS
2
ITEM: BOX BOUNDS abc origin pp pp ff
9 1 0 -1
0 8 0 0
0 0 5 2
ITEM: ATOMS id type xs ys zs mux muy muz
2 big 0.5 0.5 0.4 0 0 1
1 small 0 0 0 1 0 0
"""


def test_a_general_box_with_labels_gzipped_and_from_windows(tmp_path):
    (tmp_path / "a").write_bytes(gzip.compress(SLAB.replace("\n", "\r\n").encode("utf-8-sig")))
    (frame,) = polsphere.read_dump(tmp_path / "a")
    assert frame.positions.tolist() == [[-1, 0, 2], [3.5, 4.5, 4]]
    assert (frame.names, frame.periodic) == (["small", "big"], [True, True, False])
    assert frame.dipole.tolist() == [[1, 0, 0], [0, 0, 1]]


def test_a_box_without_boundaries_is_periodic(tmp_path):
    (tmp_path / "a").write_text(SLAB.replace(" pp pp ff", ""))
    assert next(polsphere.read_dump(tmp_path / "a")).periodic == [True] * 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file ends"),
        ("5\ncomment\n", "line 1: '5' stands where an ITEM"),
        (SLAB[: SLAB.index("1 small")], "line 10: the file ends within a frame"),
        (SLAB.replace("pp ff", "p f"), "line 5: the boundaries are 'pp p f'"),
        (SLAB + "ITEM: TIMESTEP\n8\n", "the file ends where"),
        (SLAB.replace("0.4 ", ""), "line 10: there are 7 values where 8"),
        (SLAB.replace("0.4", "0,4"), "no number"),
        (SLAB.replace("xs", "vx"), "no x, y and z"),
        (SLAB.replace("ATOMS\n2", "ATOMS\n-2"), "NUMBER OF ATOMS"),
    ],
)
def test_bad_dumps(text, message, tmp_path):
    (tmp_path / "a").write_text(text)
    with pytest.raises(ValueError, match=message):
        list(polsphere.read_dump(tmp_path / "a"))


def gsd_frame(path, **particles):
    frame = gsd.hoomd.Frame()
    frame.configuration.box = [520, 500, 540, 60 / 500, -40 / 540, 30 / 540]
    own = dict(N=27, types=["A", "B"], typeid=TYPES, position=positions() - CELL.sum(axis=0) / 2)
    for name, values in {**own, **particles}.items():
        setattr(frame.particles, name, values)
    with gsd.hoomd.open(path, "w") as file:
        file.append(frame)
    with gsd.hoomd.open(path) as file:
        return file[0]


def test_a_frame_of_gsd(tmp_path):
    frame = gsd_frame(tmp_path / "a", diameter=120 - 20 * TYPES, charge=210 * TYPES - 150)
    found = solver().compute(frame, material={"B": "40", "A": "2.5"})
    assert share(found.force, in_nano(positions()).force) < 1e-4
    with pytest.raises(ValueError, match="has no radius"):  # and not the file's default of 0.5
        solver().compute(gsd_frame(tmp_path / "b"), material="2.5 charge 9")
