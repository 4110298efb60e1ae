"""Chains and columns in an electrorheological fluid, beside the point-dipole model."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

MODELS = {
    "dipoles": ("order 1", "fixed point dipoles", support.BLUE),
    "polarized": ("sweeps 2", "full polarization", support.RED),
}
SIDEWAYS = [0, 1, 2, 3, 5, 4]  # exchanges y and z in a frame


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    figure, (*views, history) = support.new_figure(5, width=2.9, height=3.3)
    results = {}
    for side, top, (name, (settings, label, colour)) in zip(views[:2], views[2:], MODELS.items()):
        example.run("in.electrorheological", {"steps": 1600}, name=name, settings=settings)
        last_frame = support.read_dump(example.output / f"{name}.lammpstrj")[-1]
        support.draw_spheres(side, last_frame[:, SIDEWAYS], [colour])
        support.frame_snapshot(side, f"{label},\nthe field pointing up")
        support.draw_spheres(top, last_frame, [colour])
        support.frame_snapshot(top, f"{label},\nseen along the field")

        time, neighbours = np.loadtxt(example.output / f"{name}.txt").T[1:]
        history.plot(time, neighbours, color=colour, label=label)
        results[f"neighbours at the start, {name}"] = neighbours[0]
        results[f"neighbours at the end, {name}"] = neighbours[-8:].mean()
    history.axhline(2, color=support.GREY, linestyle=":", label="endless single chains")
    history.set(xlabel="time", ylabel="neighbours of a sphere", ylim=(0, None))
    history.legend(loc="lower right", fontsize="small")
    figure.suptitle("Neutral spheres with ten times the permittivity of the oil, in a field")
    example.finish(figure, results)


if __name__ == "__main__":
    main()
