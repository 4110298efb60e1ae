"""The section on Python: the time of Solver.compute over that of the C call within it."""

from __future__ import annotations

import time
from unittest import mock

import numpy as np
from measure import Bench, Liquid
from page import Result

STEPS = 13  # most of them measure no error
SETTINGS: dict[str, dict[str, float]] = {
    "order 1": {"order": 1},
    "sweeps 2 accuracy 1e-2": {"sweeps": 2, "accuracy": 1e-2},
    "accuracy 1e-3": {"accuracy": 1e-3},
}


def seconds(keywords: dict[str, float], sides: tuple[int, int, int]) -> list[float]:
    """The processor time of the median timestep: in all, and within polsphere_compute()."""
    # Only this section needs the shared library.
    from polsphere import Solver
    from polsphere._library import Handle

    within, whole, call = [], [], Handle.call

    def timed_call(handle: Handle, name: str, *arguments: object) -> None:
        start = time.thread_time()
        call(handle, name, *arguments)
        if name == "compute":
            within.append(time.thread_time() - start)

    liquid, random = Liquid(), np.random.default_rng(1)
    spacing = (4 * np.pi / 3 / liquid.fraction) ** (1 / 3)
    positions = spacing * np.indices(sides).reshape(3, -1).T
    positions += random.uniform(-0.25, 0.25, positions.shape)
    velocities = random.normal(0, 1e-3, positions.shape)
    charges, cell = np.full(len(positions), liquid.charge), spacing * np.array(sides)
    solver = Solver(liquid.kappa, **keywords)  # type: ignore[arg-type]
    with mock.patch.object(Handle, "call", timed_call):
        for step in range(STEPS):
            positions += velocities
            start = time.thread_time()
            solver.compute(
                positions, radius=1, charge=charges, eps=0.025, cell=cell, next_step=step > 0
            )
            whole.append(time.thread_time() - start)
    median = np.argsort(whole)[STEPS // 2]
    return [whole[median], within[median]]


def python(bench: Bench) -> Result:
    sides = (10, 10, 10) if bench.quick else (20, 20, 25)
    rows = []
    for name, keywords in SETTINGS.items():
        whole, within = seconds(keywords, sides)
        times = f"{1e3 * whole:.1f}", f"{1e3 * within:.1f}", f"{whole / within:.3f}"
        rows.append((f"`{name}`", np.prod(sides), *times))
    return Result(("settings", "spheres", "ms a step in Python", "ms in C", "ratio"), rows)
