"""Janus particles, from double layers of a third of the radius to very thin ones."""

from __future__ import annotations

from dataclasses import dataclass, replace

import support
from matplotlib.figure import Figure
from measure import FAST, RATIOS, YUKAWA, Bench, Case, Liquid, relative_error
from page import Result, percent

KAPPAS = (3, 5, 10, 20, 50, 100, 300, 1000)
QUICK_KAPPAS = (50,)
FRACTION = 0.3
HIGHEST_PLAIN_KAPPA = 20  # past it no degree resolves the edge
FINEST = "accuracy 5e-4"


@dataclass(frozen=True)
class Point:
    kappa: float
    time: float  # of a step, over that of yukawa/colloid
    force_error: float
    torque_error: float


def janus_case(liquid: Liquid, eps: float) -> Case:
    caps = f"cap {liquid.charge} 90 0 0 1 cap {-liquid.charge} 90 0 0 -1"
    return Case(
        FAST, f"{eps} {caps}", liquid, side=6 if liquid.kappa <= 10 else 8, dynamics="turning"
    )


def measure_errors(bench: Bench, case: Case) -> tuple[float, float]:
    """In thinner layers few spheres feel an edge, so it takes more of them to find the error."""
    kappa = case.liquid.kappa
    if kappa <= HIGHEST_PLAIN_KAPPA:
        found, exact = bench.forces(case, [f"nmax {round(14 * kappa**0.5)} accuracy 1e-5"])
    else:
        found, exact = bench.forces(
            replace(case, copies=(2, 2, 2) if bench.quick else (5, 5, 5)), [FINEST]
        )
    return relative_error(found[:, :3], exact[:, :3]), relative_error(found[:, 3:], exact[:, 3:])


def measure_liquid(bench: Bench, liquid: Liquid) -> list[Point]:
    """A point for each permittivity."""
    cases = [janus_case(liquid, eps) for eps in RATIOS.values()]
    timed = [replace(case, copies=(1, 1, 1) if bench.quick else (2, 2, 2)) for case in cases]
    pairwise, *costs = bench.costs([replace(timed[0], settings=YUKAWA), *timed], rounds=3)
    return [
        Point(liquid.kappa, cost.seconds / pairwise.seconds, *measure_errors(bench, case))
        for case, cost in zip(cases, costs)
    ]


def plot(curves: dict[str, tuple[Point, ...]]) -> Figure:
    figure, (time, error) = support.new_figure(2, width=4.8)
    for (ratio, points), colour in zip(curves.items(), (support.BLUE, support.RED)):
        kappas = [point.kappa for point in points]
        label = f"permittivity ratio {ratio}"
        time.semilogx(kappas, [point.time for point in points], "o-", color=colour, label=label)
        error.semilogx(kappas, [100 * p.torque_error for p in points], "o-", color=colour)
        error.semilogx(kappas, [100 * p.force_error for p in points], "x--", color=colour)
    time.axhline(1, color=support.GREY, linewidth=1)
    time.set(xlabel=r"$\kappa a$", ylabel=f"time of a step / that of {YUKAWA}", ylim=(0, None))
    time.legend()
    error.axhline(1, color=support.GREY, linewidth=1)
    error.set(xlabel=r"$\kappa a$", ylabel="error (%)", ylim=(0, None))
    error.legend(error.lines[:2], ("torque", "force"))
    return figure


def cells(point: Point) -> tuple[str, str, str]:
    return f"{point.time:.1f}", percent(point.force_error), percent(point.torque_error)


def janus(bench: Bench) -> Result:
    kappas = QUICK_KAPPAS if bench.quick else KAPPAS
    by_kappa = [measure_liquid(bench, Liquid(kappa, FRACTION)) for kappa in kappas]
    header = ["kappa a"]
    for ratio in RATIOS:
        header += [f"Permittivity ratio {ratio}: time", "force error", "torque error"]
    rows = [(row[0].kappa, *(cell for point in row for cell in cells(point))) for row in by_kappa]
    caption = "Janus particles cost least in thin double layers, and their errors stay below 1%"
    return Result(header, rows, plot(dict(zip(RATIOS, zip(*by_kappa)))), caption=caption)
