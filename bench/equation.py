"""The nonlinear equation: the error against other solvers of it, and the time that it takes."""

from __future__ import annotations

import itertools
import textwrap
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import support
from matplotlib.figure import Figure
from measure import FAST, TIGHT, YUKAWA, Bench, Case, Liquid, relative_error
from page import Result, percent

LIQUIDS = Path(__file__).resolve().parents[1] / "tests" / "library" / "reference" / "liquids.txt"
MILLIVOLTS = 25.6926  # in kT/e
MODELS: dict[str, dict[str, Any]] = {
    "polsphere": {},
    "linear model": {"nonlinear": False},
    "DLVO": {"order": 1},
}

# The README's spheres by finite volumes on two grids: the gap in nm, and the force in
# eps0 eps (kT/e)^2.
LATEX = "2.5 radius 50 zeta -40mV"
TRUE_FORCES = {
    1: 139.03,
    2: 101.75,
    3.5: 73.012,
    6: 47.684,
    10: 27.263,
    15: 14.691,
    20: 8.2018,
    30: 2.6502,
}

SURFACE = "0.025 zeta 2"
KAPPAS = (1, 3, 10, 30, 100, 300)


def mirrored(rows: support.Array) -> tuple[support.Array, support.Array]:
    """The positions and the forces of all 32 spheres."""
    signs = np.array(list(itertools.product((1, -1), repeat=3)))
    positions = (rows[:, None, 2:5] * signs) % rows[0, 0]
    return positions.reshape(-1, 3), (rows[:, None, 6:9] * signs).reshape(-1, 3)


def liquid_errors(rows: support.Array) -> list[float]:
    """Of each model, and then the sum of the estimate's parts for the first."""
    positions, exact = mirrored(rows)
    spheres = {
        "material": [f"1e-6 radius {radius} zeta {zeta}" for radius, zeta in rows[:, [1, 5]]],
        "types": np.arange(32) // 8,
        "cell": [rows[0, 0]] * 3,
    }
    solvers = [support.solver(1, 12, estimate=False, **model) for model in MODELS.values()]
    forces = [4 * np.pi * solver.compute(positions, **spheres).force for solver in solvers]
    parts = solvers[0].estimate_error(positions, **spheres)
    estimate = parts.degree + parts.cutoff + parts.nonlinear
    return [*(relative_error(force, exact) for force in forces), estimate]


def plot_dimer() -> Figure:
    figure, (force, ratio) = support.new_figure(2, width=4.6)
    gaps, exact_gaps = np.geomspace(1, 30, 60), np.array(list(TRUE_FORCES))
    for (name, model), colour in zip(MODELS.items(), (support.BLUE, support.RED, support.ORANGE)):
        water = {"dielectric": 78.4, "units": "nano", "energy_unit": "kT"}
        solver = support.solver("1mM", estimate=False, **water, **model)
        curve, points = (support.pair_forces(solver, LATEX, 50, at) for at in (gaps, exact_gaps))
        exact = np.array(list(TRUE_FORCES.values())) / (4 * np.pi * solver.bjerrum_length)
        force.plot(gaps, curve, color=colour, label=name)
        ratio.plot(exact_gaps, points / exact, ".-", color=colour)
    force.plot(exact_gaps, exact, "o", color=support.BLACK, label="true force", fillstyle="none")
    force.set(xlabel="gap (nm)", ylabel="force ($kT$/nm)", xlim=(0, None), ylim=(0, None))
    force.legend()
    ratio.axhline(1, color=support.GREY, linewidth=0.6, zorder=0)
    ratio.set(xlabel="gap (nm)", ylabel="force / true force", xlim=(0, None))
    figure.suptitle("Two latex spheres of radius 50 nm at \N{MINUS SIGN}40 mV, in 1 mM of salt")
    return figure


def describe(name: str, rows: support.Array) -> tuple[str, str, str, str]:
    edge, radius = rows[0, :2]
    zetas = " and ".join(f"{MILLIVOLTS * zeta:+.0f}" for zeta in dict.fromkeys(rows[:, 5]))
    return name, f"{radius:g}", f"{32 * 4 * np.pi / 3 * (radius / edge) ** 3:.2g}", zetas


def headline(spheres: support.Array, errors: dict[str, list[float]]) -> str:
    ours, linear, dlvo, _ = (list(map(percent, sorted(model))) for model in zip(*errors.values()))
    worst = max(errors, key=lambda name: errors[name][0])
    radii, zetas = spheres[:, 1], MILLIVOLTS * abs(spheres[:, 5])
    sentences = (
        f"Against finite elements for the nonlinear equation, in {len(errors)} liquids with kappa "
        f"a from {min(radii):g} to {max(radii):g} and {min(zetas):.0f} to {max(zetas):.0f} mV, the "
        f"RMS force error under the defaults is {ours[0]} to {ours[-2]}, and {ours[-1]} in the "
        f"worst, a {worst} one. The linear model is {linear[0]} to {linear[-1]} off, and DLVO "
        f"{dlvo[0]} to {dlvo[-1]}."
    )
    return textwrap.fill(sentences, 100) + "\n"


def nonlinear(_bench: Bench) -> Result:
    table = np.array([line.split() for line in LIQUIDS.read_text().splitlines() if line[0] != "#"])
    names = dict.fromkeys(map(str, table[:, 0]))
    liquids = {name: table[table[:, 0] == name, 1:].astype(float) for name in names}
    errors = {name: liquid_errors(rows) for name, rows in liquids.items()}
    rows = [(*describe(name, liquids[name]), *map(percent, errors[name])) for name in liquids]
    header = ("liquid", "kappa a", "volume fraction", "zeta, mV", *MODELS, "polsphere's estimate")
    caption = "The force between two latex spheres: polsphere's lies on the true one"
    return Result(header, rows, plot_dimer(), headline(table[:, 1:].astype(float), errors), caption)


def seconds_for_tables(kappa: float, radii: support.Array) -> float:
    """What the nonlinear equation adds to the first force."""
    positions = [[3 * k, 0, 0] for k in range(len(radii))]
    seconds = []
    for choice in ("yes", "no"):
        solver = support.solver(kappa, accuracy=1e-2, estimate=False, nonlinear=choice)
        start = time.thread_time()
        solver.compute(positions, material=SURFACE, radius=radii)
        seconds.append(time.thread_time() - start)
    return seconds[0] - seconds[1]


def measure_cost(bench: Bench, kappa: float) -> tuple[object, ...]:
    case = Case(FAST, SURFACE, Liquid(kappa, 0.3), side=6 if kappa <= 10 else 8)
    timed = replace(case, copies=(1, 1, 1) if bench.quick else (2, 2, 2))
    others = [replace(timed, settings=words) for words in (YUKAWA, f"{FAST} nonlinear no")]
    real, yardstick, linear = (cost.seconds for cost in bench.costs([timed, *others], rounds=3))
    spreads = np.ones(1), np.geomspace(0.5, 1, 12)
    return (
        kappa,
        f"{real / yardstick:.1f}",
        f"{linear / yardstick:.1f}",
        percent(relative_error(*bench.forces(case, [TIGHT]))),
        *(f"{seconds_for_tables(kappa, radii):.2f}" for radii in spreads),
    )


def nonlinear_cost(bench: Bench) -> Result:
    rows = [measure_cost(bench, kappa) for kappa in (KAPPAS[2:3] if bench.quick else KAPPAS)]
    header = ("kappa a", f"time against `{YUKAWA}`", "with `nonlinear no`", "force error")
    times = [float(str(row[1])) for row in rows]
    sentence = (
        f"At 51 mV and a volume fraction of 0.3, with kappa a from {rows[0][0]} to {rows[-1][0]}, "
        f"a Brownian step under `{FAST}` takes {min(times)} to {max(times)} times as long as under "
        f"`{YUKAWA}`."
    )
    header_end = ("tables, s: one radius", "a twofold spread")
    return Result((*header, *header_end), rows, headline=textwrap.fill(sentence, 100) + "\n")
