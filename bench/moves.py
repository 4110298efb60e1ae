"""The section on Monte Carlo: the time of a trial, its error, and the drift of a long run."""

from __future__ import annotations

import time
import warnings
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any
from unittest import mock

import numpy as np
from engines import MATERIAL, RADIUS, fcc
from measure import Bench
from page import Result, percent

if TYPE_CHECKING:
    from polsphere import Configuration, Solver

CORE, STEP = 1.0, 12.0  # nm


def solver_at(kappa_a: float, **settings: Any) -> Solver:  # noqa: ANN401
    from polsphere import Solver  # only these sections need the shared library

    return Solver(kappa_a / RADIUS, dielectric=78.4, units="nano", energy_unit="kT", **settings)


@dataclass
class Run:
    state: Configuration
    random: np.random.Generator

    def propose(self) -> tuple[int, Any]:
        index = int(self.random.integers(len(self.state)))
        return index, self.state.position(index) + self.random.uniform(-STEP, STEP, 3)

    def metropolis(self, trials: int) -> float:
        """Returns the sum of the accepted changes."""
        total = 0.0
        for threshold in self.random.exponential(size=trials):
            change = self.state.try_move(*self.propose())
            if change < threshold:
                self.state.accept()
                total += change
        return total


def melted(kappa_a: float, cells: int) -> Run:
    """A small liquid, repeated to fill so many fcc cells along each edge."""
    (lattice, edge), random, copies = fcc(4), np.random.default_rng(1), cells // 4
    start = partial(
        solver_at(kappa_a, accuracy=1e-2).configuration, material=MATERIAL, hard_core=CORE
    )
    small = Run(start(lattice, cell=[edge] * 3), random)
    small.metropolis(20 * len(lattice))
    shifts = edge * np.indices((copies,) * 3).reshape(3, -1).T
    positions = (shifts[:, None] + small.state.positions).reshape(-1, 3)
    return Run(start(positions, cell=[copies * edge] * 3), random)


def seconds_in_c(run: Run) -> float:
    """For each trial that the core allows, with its share of acceptances and whole solves."""
    from polsphere._library import Handle

    spent, allowed, call = 0.0, 0, Handle.call

    def timed_call(handle: Handle, name: str, *arguments: Any) -> None:  # noqa: ANN401
        nonlocal spent, allowed
        start = time.perf_counter()
        call(handle, name, *arguments)
        spent += time.perf_counter() - start
        allowed += name == "try_move" and arguments[-1].change < np.inf

    with mock.patch.object(Handle, "call", timed_call):
        run.metropolis(max(2 * len(run.state), 10000))
    return spent / allowed


def seconds_of_whole_solve(run: Run, kappa_a: float) -> float:
    solver, positions = solver_at(kappa_a, accuracy=1e-2), run.state.positions
    description, times = run.state.description, []
    for _ in range(5):
        index, positions[index] = run.propose()
        start = time.perf_counter()
        solver.compute(positions, tol_suffices=True, **description)
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def errors(run: Run, kappa_a: float, trials: int) -> tuple[float, float]:
    """The RMS error of moves, and how far the changes of a long run have drifted."""
    start, description = run.state.energy, run.state.description
    converged = solver_at(kappa_a, cutoff=min(16 / kappa_a, 13) * RADIUS, accuracy=5e-4)

    def energy(positions: Any) -> float:  # noqa: ANN401
        return converged.compute(positions, tol_suffices=True, **description).energy

    first = energy(run.state.positions)
    total = run.metropolis(trials)
    last = energy(run.state.positions)
    pairs: list[tuple[float, float]] = []
    while len(pairs) < 30:
        positions = run.state.positions
        index, positions[index] = run.propose()
        change = run.state.try_move(index, positions[index])
        pairs += [(change, energy(positions) - last)] if change < np.inf else []
    found, expected = np.transpose(pairs)
    error = np.linalg.norm(found - expected) / np.linalg.norm(expected)
    return float(error), abs((total - (last - first)) / start)


def moves(bench: Bench) -> Result:
    rows = []
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the potential between the spheres")
        for kappa_a in (30, 3) if bench.quick else (30, 10, 3, 1):
            runs = [melted(kappa_a, cells) for cells in ((4, 4, 4) if bench.quick else (4, 8, 16))]
            times = [seconds_in_c(run) for run in runs]
            gain = seconds_of_whole_solve(runs[1], kappa_a) / times[1]
            found = errors(runs[0], kappa_a, 10**3 if bench.quick else 10**6)
            rows.append(
                (kappa_a, *(f"{1e6 * t:.3g}" for t in times), f"{gain:.0f}", *map(percent, found))
            )
    header = (
        "kappa a",
        "µs a trial: 256 spheres",
        "2,048",
        "16,384",
        "whole solve / trial, at 2,048",
    )
    return Result((*header, "error of a move", "drift"), rows)
