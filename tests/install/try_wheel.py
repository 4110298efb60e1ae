"""Tries an installed wheel: the library with its OpenBLAS, a material, and any plugin."""

import math
import subprocess
import sys
from pathlib import Path

import polsphere
from scratch import DIMER, DIMER_FORCE

# Two touching metal spheres hold 2 ln 2 times the charge of one, and so each holds ln 2.
held = polsphere.Material("metal", radius=1, potential=1)
solver = polsphere.Solver(0, accuracy=1e-3)
charge = solver.sphere_properties([[0, 0, 0], [2.001, 0, 0]], material=held).charge
assert abs(charge / math.log(2) - 1).max() < 1e-3, charge

if polsphere.PLUGIN.exists():
    command = [Path(sys.executable).with_name("lmp"), "-in", DIMER, "-log", "none"]
    assert f"force {DIMER_FORCE}" in subprocess.check_output(command, text=True)
