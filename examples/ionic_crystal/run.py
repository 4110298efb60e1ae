"""An ionic colloidal crystal behind a polymer brush, which holds in little salt and not in more."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

SALTS = {3: support.BLACK, 8: support.ORANGE}  # mmol/l


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    figure, (*snapshots, history) = support.new_figure(3, width=3.8, height=4.0)
    results = {}
    for axes, (millimolar, colour) in zip(snapshots, SALTS.items()):
        name, label = f"{millimolar}mM", f"{millimolar} mM of salt"
        example.run("in.ionic_crystal", {"cells": 1.8, "steps": 1000}, name=name, salt=name)
        last_frame = support.read_dump(example.output / f"{name}.lammpstrj")[-1]
        support.draw_spheres(axes, last_frame, (support.BLUE, support.RED))
        support.frame_snapshot(axes, label)

        step, bonds, energy, gap = np.loadtxt(example.output / f"{name}.txt").T
        history.plot(step, bonds, color=colour, label=label)
        results[f"share of the bonds that is left, {name}"] = bonds[-10:].mean() / bonds[0]
        results[f"attraction of a bond at the start (kT), {name}"] = -2 * energy[0] / bonds[0]
        results[f"smallest gap (nm), {name}"] = gap.min()
    snapshots[0].set(xlim=snapshots[1].get_xlim(), ylim=snapshots[1].get_ylim())
    history.set(xlabel="timestep", ylabel="bonds of a colloid", ylim=(0, None))
    history.legend()
    figure.suptitle("A CsCl crystallite of latex at ±50 mV, behind brushes of 10 nm")
    example.finish(figure, results)


if __name__ == "__main__":
    main()
