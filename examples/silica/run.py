"""Silica that gets its charge from its silanol groups, through a range of pH and salt."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

RADIUS = 100  # nm
SILICA = support.package().Material("silica", radius=RADIUS, acid=("8/nm2", 7.5), stern="2.9F/m2")
WATER = {"dielectric": 78.4, "units": "nano", "estimate": False}
SALTS = {"1mM": support.BLUE, "10mM": support.GREEN, "100mM": support.RED}
GAP = 2.0  # nm
MILLICOULOMBS = 160.2177  # for each square metre, in one e for each square nanometre


def follow(salt: str, acidities: support.Array) -> support.Array:
    """Rows of the charge density in mC/m2, zeta in mV, p, and the force in pN at the gap."""
    rows = []
    for acidity in acidities:
        solver = support.solver(salt, pH=acidity, potential_unit="mV", **WATER)
        alone = solver.lone_sphere(SILICA)
        density = MILLICOULOMBS * alone.bare / (4 * np.pi * RADIUS**2)
        (force,) = support.pair_forces(solver, SILICA, RADIUS, np.array([GAP]))
        rows.append([density, alone.zeta, alone.p, force])
    return np.array(rows)


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    acidities = np.linspace(3, 9, 4 if example.short else 13)
    figure, panels = support.new_figure(4, width=3.2)
    labels = ("charge (mC/m²)", "zeta (mV)", "regulation parameter p", f"force at {GAP:g} nm (pN)")
    results = {}
    for salt, colour in SALTS.items():
        rows = follow(salt, acidities)
        for axes, label, values in zip(panels, labels, rows.T):
            axes.plot(acidities, values, ".-", color=colour, label=salt.replace("mM", " mM"))
            axes.set(xlabel="pH", ylabel=label)
            results[f"{label} in {salt} at pH 7"] = float(np.interp(7, acidities, values))
    panels[0].legend()
    figure.suptitle(f"Silica spheres of radius {RADIUS} nm")
    example.finish(figure, results)


if __name__ == "__main__":
    main()
