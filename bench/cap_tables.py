"""What the tables of caps cost: the first force of a row of spheres, in a new process."""

from __future__ import annotations

import multiprocessing
import time
from pathlib import Path

import numpy as np
from measure import Bench
from page import Result

KAPPAS = (10, 50, 300, 1000)
QUICK_KAPPAS = (50,)
ACCURACIES = (1e-2, 3e-3)
SPHERES = 300
JANUS = "0.025 cap 1 90 0 0 1 cap -1 90 0 0 -1"
INVERSE_PATCHY = "0.025 charge -1 cap 1 40 0 0 1 cap 1 40 0 0 -1"
MIXTURES = {"One type": [JANUS], "Three types": [JANUS, INVERSE_PATCHY, "0.025 charge 1"]}


def peak_megabytes() -> float:
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1e3


def first_force(kappa: float, accuracy: float, materials: list[str]) -> str:
    from polsphere import Solver  # only some sections need the shared library

    random = np.random.default_rng(0)
    positions = np.zeros((SPHERES, 3))
    positions[:, 0] = np.cumsum(2 + random.uniform(0.5, 3, SPHERES) / kappa)
    solver = Solver(kappa, 10 / kappa, accuracy=accuracy)
    start, before = time.thread_time(), peak_megabytes()
    solver.compute(
        positions,
        material=materials,
        types=np.arange(SPHERES) % len(materials),
        radius=1,
        quaternion=random.normal(size=(SPHERES, 4)),
    )
    return f"{time.thread_time() - start:.1f} s, {peak_megabytes() - before:.0f} MB"


def cap_tables(bench: Bench) -> Result:
    columns = [(name, accuracy) for name in MIXTURES for accuracy in ACCURACIES]
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        rows = [
            (
                kappa,
                *(pool.apply(first_force, (kappa, aim, MIXTURES[name])) for name, aim in columns),
            )
            for kappa in (QUICK_KAPPAS if bench.quick else KAPPAS)
        ]
    return Result(("kappa a", *(f"{name}, `accuracy {aim:g}`" for name, aim in columns)), rows)
