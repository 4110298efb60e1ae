"""Silica that builds columns from one electrode to the other, and the capacitance meanwhile."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

GAP = 11.4  # between the electrodes, in radii
TOUCHING = 1.4  # the distance of a centre from an electrode
SIDEWAYS = [0, 1, 2, 3, 5, 4]  # exchanges y and z in a frame


def is_spanning(frame: support.Array) -> support.Array:
    """1 for each sphere whose cluster touches both electrodes, and else 0."""
    height, cluster = frame[:, 5], frame[:, 6]
    spanning = np.intersect1d(cluster[height < TOUCHING], cluster[height > GAP - TOUCHING])
    return np.isin(cluster, spanning).astype(float)


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    example.run("in.capacitor", {"count": 60, "steps": 2400}, gap=GAP)
    frames = support.read_dump(example.output / "capacitor.lammpstrj")
    time, capacitance = np.loadtxt(example.output / "series.txt").T[1:]
    share = np.array([is_spanning(frame).mean() for frame in frames])

    figure, (side, top, history, charge) = support.new_figure(4, width=3.3, height=3.3)
    last = frames[-1][:, :6].copy()
    last[:, 1] += is_spanning(frames[-1])
    colours = [support.GREY, support.RED]
    support.draw_spheres(side, last[last[:, 4] < GAP][:, SIDEWAYS], colours)
    for height in (0, GAP):
        side.axhline(height, color=support.BLACK, linewidth=3)
    support.frame_snapshot(side, "a slice between the electrodes")
    support.draw_spheres(top, last, colours)
    support.frame_snapshot(top, "seen along the field")
    history.plot(time, share, color=support.RED)
    history.set(xlabel="time", ylabel="share in spanning columns", ylim=(0, 1.02))
    charge.plot(time, capacitance, color=support.BLUE)
    charge.set(xlabel="time", ylabel="capacitance / the solvent's")
    figure.suptitle("Silica in a capacitor. The red columns touch both electrodes")
    example.finish(
        figure,
        {
            "share in spanning columns, at the start": share[0],
            "share in spanning columns, at the end": share[-8:].mean(),
            "capacitance at the start": capacitance[0],
            "capacitance at the end": capacitance[-8:].mean(),
        },
    )


if __name__ == "__main__":
    main()
