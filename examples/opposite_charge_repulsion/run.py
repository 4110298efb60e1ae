"""The paper's third example: opposite charges repel at short range. Also maps the potential."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.patches import Circle

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

RADII = (350 / 11, 35 / 11, 35 / 11)


def potential_map(example: support.Example) -> support.Array:
    """Rows of x, y and the potential in kT/e. Only the C library reaches inside the spheres."""
    for folder in support.plugin_folders():
        program = folder / "potential_map"
        if program.exists():
            spacing = "4" if example.short else "0.4"
            lines = subprocess.check_output([program, spacing], text=True).splitlines()
            return np.loadtxt(lines)
    print("\npotential_map is not built, so probe ions map the solvent alone.")
    example.run("in.probes", {"spacing": 4})
    table: support.Array = support.read_dump(example.output / "probes.dump")[0]
    return table


def plot_map(axes: Axes, table: support.Array, spheres: support.Array) -> None:
    """The potential and its isolines, with the direction of each sphere's force."""
    xs, columns = np.unique(table[:, 0], return_inverse=True)
    ys, rows = np.unique(table[:, 1], return_inverse=True)
    grid = np.full((ys.size, xs.size), np.nan)
    grid[rows, columns] = table[:, 2]
    steps = np.array([0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5])
    levels = np.concatenate([-steps[::-1], steps])
    filled = axes.contourf(xs, ys, grid, levels, cmap="RdBu_r", norm=BoundaryNorm(levels, 256))
    axes.contour(xs, ys, grid, levels, colors="white", linewidths=0.3, linestyles="solid")
    ticks = [-1, -0.1, -0.01, 0.01, 0.1, 1]
    axes.figure.colorbar(filled, label="potential ($kT/e$)", format="%g", ticks=ticks)
    for radius, sphere in zip(RADII, spheres):
        centre, force = sphere[0:2], sphere[3:5]
        axes.add_patch(Circle(tuple(centre), radius, fill=False, color=support.BLACK))
        dx, dy = 10 * force / np.linalg.norm(force)
        axes.arrow(centre[0], centre[1], dx, dy, width=0.6, head_width=2.6, color=support.BLACK)
    axes.set(aspect="equal", xlabel="$x$ (Å)", ylabel="$y$ (Å)")
    axes.set_title("Potential and force directions at $R$ = 36 Å")


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    example.run("in.forces", {"stride": 1})
    scan = support.read_dump(example.output / "forces.dump")
    distance, along_x, along_y = scan[:, 1, 0], scan[:, 1, 3::3], scan[:, 2, 4::3]
    table = potential_map(example)
    np.savetxt(example.output / "potential.txt", table, "%.6g", header="x/A y/A potential/(kT/e)")

    figure, (right, top, plane) = support.new_figure(3)
    support.plot_series(right, distance, along_x / support.KT_REAL)
    right.set(title="Small sphere at ($R$, 0)", ylabel="$F_x$ ($kT$/Å)")
    right.legend()
    support.plot_series(top, distance, along_y / support.KT_REAL)
    top.set(title="Small sphere at (0, $R$ + 12 Å)", ylabel="$F_y$ ($kT$/Å)")
    plot_map(plane, table, scan[0])
    figure.suptitle("Charges +3 e, -2 e and -2 e, permittivities 2, 3 and 3 in water")

    results = {
        "force at 36 A (kcal/mol/A)": along_x[0, 0],
        "order 1 at 36 A (kcal/mol/A)": along_x[0, 1],
        "repulsion ends at (A)": support.sign_change(distance, along_x[:, 0]),
        "potential at x = 40 A (kT/e)": table[np.hypot(table[:, 0] - 40, table[:, 1]).argmin(), 2],
        "points in the map": len(table),
    }
    example.finish(figure, results)


if __name__ == "__main__":
    main()
