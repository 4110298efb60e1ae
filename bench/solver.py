"""The sections that follow the solver along a trajectory. They time nothing."""

from __future__ import annotations

import numpy as np
import support
from measure import RATIOS, Bench, Case
from page import Result

DRIFTING = {
    "order inf accuracy 1e-2": support.BLACK,
    "sweeps 3 accuracy 1e-2": support.GREEN,
    "sweeps 2 accuracy 1e-2": support.RED,
    "sweeps 1 accuracy 1e-2": support.ORANGE,
}


def sweeps(bench: Bench) -> Result:
    rows = []
    for dynamics in ("MD", "Brownian"):
        for ratio, eps in RATIOS.items():
            cases = [
                Case(
                    f"accuracy 1e-2 warm {warm}",
                    eps,
                    side=6,
                    dynamics=dynamics,
                    warmup=10,
                    steps=100,
                )
                for warm in ("no", "yes")
            ]
            means = [bench.trace(case, every=1)[:, 1].mean() for case in cases]
            rows.append((dynamics, ratio, *(f"{mean:.1f}" for mean in means)))
    return Result(("dynamics", "permittivity ratio", "cold", "warm"), rows)


def drift(bench: Bench) -> Result:
    figure, panels = support.new_figure(2, width=5.2)
    slopes: dict[str, list[str]] = {settings: [] for settings in DRIFTING}
    for axes, (ratio, eps) in zip(panels, RATIOS.items()):
        for settings, colour in DRIFTING.items():
            case = Case(settings, eps, side=6, dynamics="MD", steps=400 if bench.quick else 4000)
            step, _, energy = bench.trace(case, every=10).T
            slopes[settings].append(f"{1000 * np.polyfit(step, energy, 1)[0]:+.1e}")
            axes.plot(step, energy - energy[0], color=colour, linewidth=1, label=settings)
        axes.set(title=f"Permittivity ratio {ratio}", xlabel="step")
    panels[0].set_ylabel("change in energy of a sphere ($kT$)")
    panels[1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
    header = ("settings", *(f"permittivity ratio {ratio}" for ratio in RATIOS))
    rows = [(f"`{settings}`", *row) for settings, row in slopes.items()]
    caption = (
        "The total energy stays level under order inf, and falls slowly"
        " under sweeps if the spheres polarize strongly"
    )
    return Result(header, rows, figure, caption=caption)
