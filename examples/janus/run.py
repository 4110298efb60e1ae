"""Brownian dynamics of Janus particles, which assemble where opposite faces meet."""

import sys
from pathlib import Path

import numpy as np
from matplotlib.patches import Wedge

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

BOND_GAP = 20.0  # nm


def share_of_opposite_faces(frames: support.Array) -> float:
    """Of the close pairs inside the box, those that meet with a positive and a negative face."""
    opposite = []
    for frame in frames:
        radius, position, axis = frame[0, 2], frame[:, 3:6], frame[:, 6:9]
        towards = position[None, :] - position[:, None]
        close = np.triu(np.linalg.norm(towards, axis=2) < 2 * radius + BOND_GAP, k=1)
        face = np.einsum("ijk,ik->ij", towards, axis)  # above zero if i shows j its positive side
        opposite.append((face * face.T < 0)[close])
    return float(np.concatenate(opposite).mean())


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    example.run("in.janus", {"side": 8, "spacing": 1060, "steps": 10000})
    frames = support.read_dump(example.output / "janus.lammpstrj")
    _, time, energy = np.loadtxt(example.output / "janus.txt").T

    figure, (snapshot, history) = support.new_figure(2, height=4.4)
    for radius, x, y, _, axis_x, axis_y, _ in frames[-1, :, 2:]:
        heading = np.degrees(np.arctan2(axis_y, axis_x))
        for start, colour in ((heading - 90, support.RED), (heading + 90, support.BLUE)):
            snapshot.add_patch(Wedge((x, y), radius, start, start + 180, facecolor=colour))
    support.frame_snapshot(snapshot, f"After {time[-1]:.2g} s; red is positive")
    history.plot(time, energy, color=support.BLACK)
    history.set(xlabel="time (s)", ylabel="energy of a particle ($kT$)")
    figure.suptitle("A monolayer of Janus particles of 1 µm in water with 1 mM salt")

    results = {
        "energy of a particle at the start (kT)": energy[0],
        "energy of a particle at the end (kT)": energy[-10:].mean(),
        "share of contacts between opposite faces": share_of_opposite_faces(frames[-20:]),
    }
    example.finish(figure, results)


if __name__ == "__main__":
    main()
