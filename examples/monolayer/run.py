"""A monolayer of latex on an electrode, which crystallises as the field rises."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

SHOWN = (15, 45, 100)  # of the 100 frames
ORDERED = 0.8  # |psi6| of a sphere


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    example.run("in.monolayer", {"rows": 4, "steps": 4000})
    frames = support.read_dump(example.output / "monolayer.lammpstrj")
    field, order = np.loadtxt(example.output / "series.txt").T[1:]

    figure, (*views, history) = support.new_figure(4, width=3.3, height=3.3)
    for view, index in zip(views, SHOWN):
        frame = frames[index][:, :6].copy()
        frame[:, 1] += frames[index][:, 6] > ORDERED
        support.draw_spheres(view, frame, [support.GREY, support.BLUE])
        support.frame_snapshot(view, f"field {field[index]:.0f}")
    history.plot(field, order, color=support.BLUE)
    history.set(xlabel="field", ylabel=r"mean $|\psi_6|$", ylim=(0, 1))
    figure.suptitle("Latex on an electrode. Blue spheres have a hexagon of neighbours")
    example.finish(
        figure,
        {"order in a weak field": order[:15].mean(), "order in a strong field": order[-15:].mean()},
    )


if __name__ == "__main__":
    main()
