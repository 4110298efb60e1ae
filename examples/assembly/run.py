"""MD of oppositely charged colloids that assemble, with and without polarization."""

import sys
from pathlib import Path

import numpy as np
from matplotlib.patches import Circle

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

MODELS = {
    "dlvo": ("order 1", "without polarization (DLVO)", support.GREY),
    "polarized": ("sweeps 2 accuracy 1e-2", "with polarization", support.BLACK),
}


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    figure, (*snapshots, history) = support.new_figure(3, width=3.8, height=4.0)
    results = {}
    for axes, (name, (settings, label, colour)) in zip(snapshots, MODELS.items()):
        example.run("in.assembly", {"side": 8, "steps": 6000}, name=name, settings=settings)
        last_frame = support.read_dump(example.output / f"{name}.lammpstrj")[-1]
        for kind, radius, x, y in last_frame[:, 1:5]:
            axes.add_patch(Circle((x, y), radius, color=support.RED if kind == 1 else support.BLUE))
        support.frame_snapshot(axes, label)

        _, time, contacts, energy, temperature = np.loadtxt(example.output / f"{name}.txt").T
        history.plot(time, contacts, color=colour, label=label)
        results[f"contacts of a colloid, {name}"] = contacts[-15:].mean()
        results[f"energy of a colloid (kT), {name}"] = energy[-15:].mean()
        results[f"temperature (K), {name}"] = temperature[-25:].mean()
    history.set(xlabel="time (ms)", ylabel="contacts of a colloid", ylim=(0, None))
    history.legend()
    figure.suptitle("A monolayer of oppositely charged titania colloids in oil")
    example.finish(figure, results)


if __name__ == "__main__":
    main()
