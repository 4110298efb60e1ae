"""A protein-like particle from a PQR file: its potential, and how two of them interact."""

import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

NET_CHARGE = 4  # of protein.pqr


def plot_surface(axes: Axes, potential: support.Array) -> float:
    """Draws the map, and returns its mean over the sphere."""
    rows = round((potential.size / 2) ** 0.5)
    grid = potential.reshape(rows, 2 * rows)
    limit = np.abs(grid).max()
    image = axes.imshow(grid, "RdBu_r", vmin=-limit, vmax=limit, extent=(-180, 180, -90, 90))
    image.set_interpolation("bicubic")
    axes.figure.colorbar(image, label="potential ($kT/e$)", location="bottom", shrink=0.7)
    axes.set(title="1 Å above the surface", xlabel="longitude", ylabel="latitude")
    axes.set(xticks=range(-180, 181, 90), yticks=range(-90, 91, 45))
    area = np.sin((np.arange(rows) + 0.5) * np.pi / rows)
    return float(np.average(grid.mean(axis=1), weights=area))


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    short = {"side": 5, "stride": 8}
    example.run("in.surface", {"rows": 16})
    example.run("in.pairs", short)
    example.run("in.pairs", short, name="uniform", charges=f"charge {NET_CHARGE}", side=1)
    surface = support.read_dump(example.output / "surface.dump").ravel() / support.KT_REAL
    scan = support.read_dump(example.output / "patterned.dump")
    gap, energy = scan[:, 0, 0], scan[:, :, 1] / support.KT_REAL
    uniform = support.read_dump(example.output / "uniform.dump")[:, 0, 1] / support.KT_REAL
    free_energy = -np.log(np.exp(-energy).mean(axis=1))

    figure, (globe, pair) = support.new_figure(2, width=4.8, height=3.8)
    mean_potential = plot_surface(globe, surface)
    low, high = np.percentile(energy, [5, 95], axis=1)
    pair.axhline(0, color=support.GREY, linewidth=0.6)
    pair.fill_between(gap, low, high, color=support.RED, alpha=0.15, label="90% of orientations")
    pair.plot(gap, free_energy, color=support.RED, label="Boltzmann average")
    pair.plot(gap, uniform, color=support.BLUE, label="the net charge, spread evenly")
    pair.set(title="Two proteins", xlabel="gap (Å)", ylabel="energy ($kT$)")
    pair.legend()
    figure.suptitle(f"An invented protein of net charge +{NET_CHARGE} e in water with 50 mM salt")

    results = {
        "mean potential 1 A above the surface (kT/e)": mean_potential,
        "uniform spheres at a gap of 1 A (kT)": uniform[0],
        "Boltzmann average at 1 A (kT)": free_energy[0],
        "best orientation at 1 A (kT)": energy[0].min(),
    }
    example.finish(figure, results)


if __name__ == "__main__":
    main()
