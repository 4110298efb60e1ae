"""MD of charged and neutral colloids, which assemble only if they polarize."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

MODELS = {
    "dlvo": ("order 1 estimate no", "without polarization (DLVO)", support.BLUE),
    "polarized": ("sweeps 2 accuracy 1e-2", "with polarization", support.BLACK),
}


def simulate(example: support.Example, name: str, settings: str, seed: int) -> support.Array:
    """The time, the bound share and the temperature of one run, as rows."""
    short = {"side": 8, "steps": 8000}
    example.run("in.assembly", short, name=f"{name}-{seed}", settings=settings, seed=seed)
    return np.loadtxt(example.output / f"{name}-{seed}.txt").T[1:]


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    seeds = range(1, 3 if example.short else 6)
    figure, (*snapshots, history) = support.new_figure(3, width=3.8, height=4.0)
    results = {}
    for axes, (name, (settings, label, colour)) in zip(snapshots, MODELS.items()):
        runs = [simulate(example, name, settings, seed) for seed in seeds]
        time, bound, temperature = np.stack(runs, axis=1)
        last_frame = support.read_dump(example.output / f"{name}-1.lammpstrj")[-1]
        support.draw_spheres(axes, last_frame, (support.RED, support.GREY))
        support.frame_snapshot(axes, label)

        history.plot(time[0], bound.mean(axis=0), color=colour, label=label)
        lowest, highest = bound.min(axis=0), bound.max(axis=0)
        history.fill_between(time[0], lowest, highest, color=colour, alpha=0.2, linewidth=0)
        at_the_end = bound[:, -10:].mean(axis=1)
        results[f"bound share in the lowest run, {name}"] = at_the_end.min()
        results[f"bound share in the highest run, {name}"] = at_the_end.max()
        results[f"temperature (K), {name}"] = temperature[:, -25:].mean()
    history.set(title=f"mean and range of {len(seeds)} seeds", xlabel="time (ms)", ylim=(0, 1))
    history.set(ylabel="share of neutral colloids on a charged one")
    history.legend(loc=(0.22, 0.15))
    figure.suptitle("A monolayer of charged (red) and neutral (grey) titania colloids in oil")
    example.finish(figure, results)


if __name__ == "__main__":
    main()
