"""The paper's first example, with charge clouds of our own: four spheres almost in contact."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    example.run("in.charge_clouds", {"stride": 0.94})
    scan = support.read_dump(example.output / "forces.dump")
    distance = scan[:, 1, 0] - scan[:, 0, 0]
    forces = scan[:, 2, 3:].reshape(-1, 5, 3)  # [distance, (full, terms 1 to 4), axis]

    figure, panels = support.new_figure(3)
    for axis, (axes, name) in enumerate(zip(panels, "xyz")):
        support.plot_series(axes, distance, forces[:, :, axis] / support.KT_REAL)
        axes.set_ylabel(f"$F_{name}$ ($kT$/Å)")
    panels[1].legend()
    figure.suptitle("Force on sphere 3 of four, in the paper's geometry with our own charge clouds")

    size = np.linalg.norm(forces[:, 0], axis=1)
    misses = np.linalg.norm(np.cumsum(forces[:, 1:], axis=1) - forces[:, :1], axis=2)
    results = {"force at 5.3 A (kcal/mol/A)": size[0]}
    for place in (0, -1):
        for order, miss in enumerate(misses[place] / size[place], start=1):
            results[f"relative error of order {order} at {distance[place]:.3g} A"] = miss
    example.finish(figure, results)


if __name__ == "__main__":
    main()
