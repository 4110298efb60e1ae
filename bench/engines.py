"""The section on engines: the time of a step's many-body force in each, over that of a Solver."""

from __future__ import annotations

import importlib.util
import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any
from unittest import mock

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from measure import Bench
    from page import Result

HOOMD_PYTHON = Path(__file__).resolve().parents[1] / "build" / "hoomd" / "bin" / "python"
RADIUS, FRACTION, TURNS, STEPS = 50.0, 0.2, 14, 20
MATERIAL = f"2.5 radius {RADIUS} zeta -25mV"
Positions = NDArray[np.float64]
Keywords = dict[str, Any]


def fcc(cells: int) -> tuple[Positions, float]:
    """The sites of so many cells along each edge of a cube, and that edge."""
    edge = RADIUS * (16 * np.pi / 3 / FRACTION) ** (1 / 3)
    basis = np.array([[0, 0, 0], [1, 1, 0], [1, 0, 1], [0, 1, 1]]) / 2
    sites = edge * (np.indices((cells,) * 3).reshape(3, -1).T[:, None] + basis).reshape(-1, 3)
    return sites, cells * edge


def lattice(cells: int) -> tuple[Positions, float]:
    """Shaken, and around the origin as HOOMD-blue's box is."""
    sites, edge = fcc(cells)
    return sites - sites.mean(axis=0) + np.random.default_rng(1).uniform(-14, 14, sites.shape), edge


def in_openmm(
    positions: Positions, edge: float, keywords: Keywords | None
) -> Callable[[int], object]:
    import openmm
    import polsphere

    system = openmm.System()
    system.setDefaultPeriodicBoxVectors(*edge * np.eye(3))
    for _ in positions:
        system.addParticle(3.3e8)
    if keywords:
        system.addForce(polsphere.openmm.ManyBodyForce(material=MATERIAL, **keywords))
    platform = openmm.Platform.getPlatformByName("CPU")
    integrator = openmm.BrownianIntegrator(298.15, 1.5e-3, 2e4)
    context = openmm.Context(system, integrator, platform, {"Threads": "1"})
    context.setPositions(positions)
    return lambda steps: context.getIntegrator().step(steps)


def in_hoomd(
    positions: Positions, edge: float, keywords: Keywords | None
) -> Callable[[int], object]:
    import hoomd
    import polsphere

    snapshot = hoomd.Snapshot()
    snapshot.configuration.box = [edge] * 3 + [0] * 3
    snapshot.particles.N, snapshot.particles.types = len(positions), ["A"]
    snapshot.particles.position[:] = positions
    simulation = hoomd.Simulation(hoomd.device.CPU(), seed=1)
    simulation.create_state_from_snapshot(snapshot)
    forces = (
        [polsphere.hoomd.ManyBody(material=MATERIAL, units="nano", **keywords)] if keywords else []
    )
    method = hoomd.md.methods.Brownian(hoomd.filter.All(), 4.116, default_gamma=840)
    simulation.operations.integrator = hoomd.md.Integrator(20, forces=forces, methods=[method])
    return lambda steps: simulation.run(steps)


def seconds(work: Callable[..., object], *arguments: object, **keywords: object) -> float:
    start = time.process_time()
    work(*arguments, **keywords)
    return time.process_time() - start


def step_times(engine: str, kappa_a: float, cells: int) -> list[float]:
    """Of the engine without forces, of the engine with them, and of a Solver on the same path."""
    from polsphere import Solver

    keywords: Keywords = {
        "kappa": kappa_a / RADIUS,
        "dielectric": 78.4,
        "sweeps": 2,
        "accuracy": 1e-2,
    }
    start, edge = lattice(cells)
    build = in_openmm if engine == "OpenMM" else in_hoomd
    bare, whole = build(start, edge, None), build(start, edge, keywords)
    plain, compute, path, times = Solver(units="nano", **keywords), Solver.compute, [], []

    def recorded(solver: Solver, positions: Positions, **description: Any) -> object:  # noqa: ANN401
        path.append(positions)
        return compute(solver, positions, **description)

    for _ in range(TURNS):
        with mock.patch.object(Solver, "compute", recorded):
            in_engine = [seconds(bare, STEPS), seconds(whole, STEPS)]
        described = {"material": MATERIAL, "cell": [edge] * 3, "next_step": True}
        times.append([*in_engine, sum(seconds(plain.compute, x, **described) for x in path)])
        path.clear()
    return list(np.sum(times[2:], axis=0) / (STEPS * (TURNS - 2)))


def engines(bench: Bench) -> Result:
    from page import Result, percent

    pythons = {"OpenMM": Path(sys.executable)} if importlib.util.find_spec("openmm") else {}
    if HOOMD_PYTHON.exists():
        pythons["HOOMD-blue"] = HOOMD_PYTHON
    rows = []
    for engine, python in pythons.items():
        for kappa_a in 1, 3, 30:
            command = [str(python), __file__, engine, str(kappa_a), "5" if bench.quick else "11"]
            printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
            bare, whole, solver = json.loads(printed.splitlines()[-1])
            times = (f"{1e3 * each:.2f}" for each in (solver, bare, whole))
            rows.append((engine, kappa_a, *times, percent(max(whole / (solver + bare) - 1, 0))))
    header = (
        "Engine",
        "kappa a",
        "ms a step: `Solver`",
        "the engine alone",
        "both",
        "added by the glue",
    )
    return Result(header, rows)


if __name__ == "__main__":
    sys.path.insert(0, str(HOOMD_PYTHON.parents[2] / "python"))
    print(json.dumps(step_times(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]))))
