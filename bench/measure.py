"""Runs the benchmark's inputs, and turns what LAMMPS says into times, errors and traces."""

from __future__ import annotations

import math
import re
import shutil
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import support

YUKAWA = "yukawa/colloid"
COULOMB = "coul/long"  # followed by its cutoff
FAST = "sweeps 2 accuracy 1e-2"
TIGHT = "accuracy 1e-4"  # with contacts: stands for the converged force where no plain degree does
RATIOS = {"1/40": 0.025, "40": 40.0}  # of the spheres' permittivity to the solvent's


@dataclass(frozen=True)
class Liquid:
    """The suspension at one kappa a. Lengths are in radii, and follow a thin double layer."""

    kappa: float = 1.0
    fraction: float = 0.2  # of the volume

    @property
    def cutoff(self) -> float:
        return 4 / self.kappa if self.kappa <= 1 else min(7 / self.kappa, 2)

    @property
    def gap(self) -> float:
        """That the core keeps."""
        return min(0.1, 0.7 / self.kappa) if self.kappa > 0 else 0.1

    @property
    def charge(self) -> float:
        """With which the energy of two spheres in contact is the same at any kappa a."""
        return 1.5 * (1 + self.kappa)

    @property
    def converged(self) -> str | None:
        """A plain truncation that a higher degree does not change, if the limit allows one."""
        degree = max(20, math.ceil(10.5 * math.sqrt(self.kappa)))
        return f"nmax {degree} accuracy 1e-5" if degree <= 64 else None


@dataclass(frozen=True)
class Case:
    """A run of in.system. settings are pair_style keywords, YUKAWA or COULOMB."""

    settings: str
    eps: float | str = RATIOS["1/40"]  # and any other words of pair_coeff
    liquid: Liquid = Liquid()
    side: int = 10
    copies: tuple[int, int, int] = (1, 1, 1)
    dynamics: str = "Brownian"  # or "turning", with rotation; anything else is NVE
    warmup: int = 4
    steps: int = 10
    laps: int = 8  # timed runs of that many steps
    rebuild: int = 10  # steps between the neighbour lists of a timed run
    ranks: int = 1
    threads: int = 1

    @property
    def style(self) -> str:
        if self.settings.startswith(COULOMB):
            return "coulomb"
        return "yukawa" if self.settings == YUKAWA else "polsphere"

    @property
    def turns(self) -> bool:
        return self.dynamics == "turning"

    @property
    def spheres(self) -> int:
        return self.side**3 * self.copies[0] * self.copies[1] * self.copies[2]


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float  # of a step
    reported_megabytes: float  # by LAMMPS's memory_usage
    peak_megabytes: float  # resident, by the operating system


def last_number(label: str, screen: str) -> float:
    return float(re.findall(label + r"\s*([-+.\de]+)", screen)[-1])


def seconds_a_step(screen: str, steps: int, laps: int = 1) -> float:
    """Of the fastest among the last runs."""
    return min(map(float, re.findall(r"Loop time of (\S+)", screen)[-laps:])) / steps


def relative_error(found: support.Array, exact: support.Array) -> float:
    return float(np.linalg.norm(found - exact) / np.linalg.norm(exact))


class Bench:
    """A scratch folder with the inputs. quick cuts sizes and repeats, for a trial of the code."""

    def __init__(self, folder: Path, quick: bool) -> None:
        self.folder = folder
        self.quick = quick
        for script in Path(__file__).parent.glob("in.*"):
            shutil.copy(script, folder)

    def run(self, script: str, case: Case, **more: object) -> str:
        liquid = case.liquid
        variables = {
            **{name: value for name, value in vars(case).items() if name != "liquid"},
            **asdict(liquid),
            "cutoff": liquid.cutoff if liquid.kappa > 0 else "auto",
            **{"gap": liquid.gap, "charge": liquid.charge},
            "data": f"suspension-{case.side}-{liquid.kappa}-{liquid.fraction}-{case.turns}.data",
            "atoms": "hybrid sphere charge" + " dipole" * case.turns,
            "columns": "fx fy fz" + " tqx tqy tqz" * case.turns,
            "style": case.style,
            "copies": " ".join(map(str, case.copies)),
            **more,
        }
        if not (self.folder / str(variables["data"])).exists():
            support.lammps(self.folder / "in.prepare", variables)
        return support.lammps(
            self.folder / script, variables, ranks=case.ranks, threads=case.threads
        )

    def costs(self, cases: Sequence[Case], rounds: int = 4) -> list[Cost]:
        """The best of several rounds. The cases take turns, so a slow spell hits them alike."""
        turns = [[self.cost(case) for case in cases] for _ in range(1 if self.quick else rounds)]
        return [min(tries) for tries in zip(*turns)]

    def cost(self, case: Case) -> Cost:
        laps = 1 if self.quick else case.laps
        screen = self.run("in.time", case, laps=laps)
        return Cost(
            seconds_a_step(screen, case.steps, laps),
            last_number(r"allocation \(min/avg/max\) =", screen),
            last_number("Maximum resident set size:", screen),
        )

    def forces(self, case: Case, others: Sequence[str], steps: int = 40) -> list[support.Array]:
        """The electrostatic force of a run's last step, then that of other settings there.

        Spheres that turn have three more columns, for the torque.
        """
        (self.folder / "others.txt").write_text("".join(f"{words}\n" for words in others))
        self.run("in.error", case, steps=steps)
        found, core, *rest = support.read_dump(self.folder / "forces.dump")
        return [force - core for force in (found, *rest)]

    def error(self, case: Case, steps: int = 40) -> float:
        """Against the converged force."""
        return relative_error(*self.forces(case, [case.liquid.converged or TIGHT], steps))

    def whole_runs(self, cases: Sequence[Case], rounds: int = 2) -> list[float]:
        """In seconds, the best of several rounds."""
        turns = [
            [last_number("Whole run:", self.run("in.whole", case)) for case in cases]
            for _ in range(1 if self.quick else rounds)
        ]
        return [min(tries) for tries in zip(*turns)]

    def trace(self, case: Case, every: int) -> support.Array:
        """Rows of the step, its sweeps and a sphere's energy, under the longest-lasting plan."""
        screen = self.run("in.trace", case, every=every)
        changes = [int(step) for step in re.findall(r"the plan is \w+ at step (\d+)", screen)]
        edges = [case.warmup, *(step for step in changes if step > case.warmup), case.steps + 1]
        start, end = max(zip(edges, edges[1:]), key=lambda stretch: stretch[1] - stretch[0])
        rows = np.loadtxt(self.folder / "trace.txt")
        return np.asarray(rows[(rows[:, 0] > start) & (rows[:, 0] < end)])
