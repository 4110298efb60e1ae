"""Inverse patchy colloids that bind to glass by a pole, and the energy of a pair of them."""

import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

RADIUS, PATCH = 100.0, 40  # in nm and degrees
SURFACE = f"cap -8mV 180 0 0 1 cap 22mV {PATCH} 0 0 1 cap 22mV {PATCH} 0 0 -1"
BOND_GAP, BOUND_GAP = 10.0, 25.0


def pair_energy(tilts: support.Array) -> support.Array:
    """In kT, for each tilt of either axis from the line of centres, with both in one plane."""
    water = support.solver("1mM", units="nano", dielectric=78.4, accuracy=1e-2)
    axis = np.stack([np.sin(tilts), 0 * tilts, np.cos(tilts)], axis=-1)
    both = np.stack(np.broadcast_arrays(axis[None, :], axis[:, None]), axis=-2)
    material = f"2.5 radius {RADIUS} {SURFACE}"
    scan = water.scan_pair(2 * RADIUS + BOND_GAP, material=material, dipole=both)
    return np.asarray(scan.energy / water.thermal_energy)


def draw_from_the_side(axes: Axes, frame: support.Array) -> None:
    """Each sphere is a small image of its near half, and the far ones are paler."""
    x, z = np.meshgrid(*[np.linspace(-1, 1, 61)] * 2)
    inside = x**2 + z**2 < 1
    normal = np.stack([x, -np.sqrt(np.maximum(1 - x**2 - z**2, 0)), z], axis=-1)
    for row in frame[np.argsort(-frame[:, 4])]:
        is_pole = np.abs(normal @ row[6:9]) > np.cos(np.radians(PATCH))
        colour = np.where(is_pole[..., None], to_rgb(support.RED), to_rgb(support.BLUE))
        haze = 0.6 * max(row[4], 0) / frame[:, 4].max()
        shaded = haze + (1 - haze) * colour * (0.55 - 0.6 * normal[..., 1:2]).clip(0, 1)
        edges = (row[3] - RADIUS, row[3] + RADIUS, row[5] - RADIUS, row[5] + RADIUS)
        axes.imshow(np.dstack([shaded, inside]), extent=edges, origin="lower")
    axes.axhspan(-RADIUS, 0, color=support.GREY)
    axes.set(xlim=(-RADIUS, frame[:, 3].max() + RADIUS), xticks=[], ylabel="height (nm)")
    axes.set_ylim(-RADIUS, frame[:, 5].max() + 1.5 * RADIUS)


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    example.run("in.inverse_patchy", {"side": 4, "steps": 20000, "top": 500}, surface=SURFACE)
    frames = support.read_dump(example.output / "inverse_patchy.lammpstrj")
    is_bound = frames[-20:, :, 5] < RADIUS + BOUND_GAP
    tilt = np.degrees(np.arccos(np.abs(frames[-20:, :, 8]).clip(0, 1)))
    tilts = np.linspace(0, 180, 91)
    energy = pair_energy(np.radians(tilts))

    figure, (snapshot, histogram, pair) = support.new_figure(3)
    draw_from_the_side(snapshot, frames[-1][frames[-1, :, 4] < 10 * RADIUS])
    snapshot.set_title("A slice; red is positive")
    for chosen, label, colour in (
        (is_bound, "on the glass", support.RED),
        (~is_bound, "above it", support.GREY),
    ):
        histogram.hist(
            tilt[chosen],
            bins=range(0, 91, 5),
            density=True,
            histtype="step",
            color=colour,
            label=label,
        )
    histogram.set(xlabel="tilt of the poles from the vertical (°)", ylabel="probability per degree")
    histogram.legend()
    largest = np.abs(energy).max()
    shown = pair.pcolormesh(tilts, tilts, energy, cmap="PuOr_r", vmin=-largest, vmax=largest)
    figure.colorbar(shown, label=f"pair energy at a gap of {BOND_GAP:g} nm ($kT$)")
    pair.set(xlabel="tilt of the first (°)", ylabel="tilt of the second (°)", aspect="equal")
    pair.set(xticks=range(0, 181, 45), yticks=range(0, 181, 45))
    figure.suptitle("Inverse patchy colloids of 200 nm on glass, in water with 1 mM salt")

    results = {
        "share on the glass": is_bound.mean(),
        "share of those that stand on a pole": (tilt[is_bound] < PATCH).mean(),
        "pair energy, pole to equator (kT)": energy[0, 45],
        "pair energy, pole to pole (kT)": energy[0, 0],
        "pair energy, equator to equator (kT)": energy[45, 45],
    }
    example.finish(figure, results)


if __name__ == "__main__":
    main()
