"""Time and error from thick double layers to thin ones, and the README's headline."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass, replace

import support
from matplotlib.figure import Figure
from measure import FAST, RATIOS, TIGHT, YUKAWA, Bench, Case, Liquid, relative_error
from page import Result, percent

KAPPAS = (0.3, 1, 3, 10, 30, 100, 300)
QUICK_KAPPAS = (1, 10, 300)
FRACTION = 0.3


@dataclass(frozen=True)
class Point:
    kappa: float
    time: float  # of a step, over that of yukawa/colloid
    error: float
    dlvo_error: float
    reference_gap: float | None  # between the two converged forces, where there are two


def measure_errors(bench: Bench, case: Case) -> tuple[float, float, float | None]:
    """Of the case and of DLVO in the same configuration, then between the two references."""
    plain = case.liquid.converged
    found, dlvo, tight, *rest = bench.forces(case, ["order 1", TIGHT, *([plain] if plain else [])])
    exact = rest[0] if plain else tight
    reference_gap = relative_error(tight, exact) if plain else None
    return relative_error(found, exact), relative_error(dlvo, exact), reference_gap


def measure_liquid(bench: Bench, liquid: Liquid) -> list[Point]:
    """A point for each permittivity. Thin layers have few close pairs, and so more spheres."""
    cases = [
        Case(FAST, eps, liquid, side=6 if liquid.kappa <= 10 else 8) for eps in RATIOS.values()
    ]
    copies = (1, 1, 1) if bench.quick else (2, 2, 2)
    timed = [replace(case, copies=copies) for case in cases]
    pairwise, *costs = bench.costs([replace(timed[0], settings=YUKAWA), *timed], rounds=3)
    return [
        Point(liquid.kappa, cost.seconds / pairwise.seconds, *measure_errors(bench, case))
        for case, cost in zip(cases, costs)
    ]


def plot(curves: dict[str, list[Point]]) -> Figure:
    figure, (time, error) = support.new_figure(2, width=4.8)
    for (ratio, points), colour in zip(curves.items(), (support.BLUE, support.RED)):
        kappas = [point.kappa for point in points]
        label = f"permittivity ratio {ratio}"
        time.semilogx(kappas, [point.time for point in points], "o-", color=colour, label=label)
        error.loglog(kappas, [100 * point.error for point in points], "o-", color=colour)
        error.loglog(kappas, [100 * point.dlvo_error for point in points], "x--", color=colour)
    time.axhline(1, color=support.GREY, linewidth=1)
    time.set(xlabel=r"$\kappa a$", ylabel=f"time of a step / that of {YUKAWA}", ylim=(0, None))
    time.legend()
    error.axhline(1, color=support.GREY, linewidth=1)
    error.set(xlabel=r"$\kappa a$", ylabel="force error (%)")
    error.legend(error.lines[:2], (FAST, "DLVO"))
    return figure


def headline(curves: dict[str, list[Point]]) -> str:
    points = [point for curve in curves.values() for point in curve]
    times, dlvo = [point.time for point in points], [point.dlvo_error for point in points]
    worst, kappa, ratio = max((p.error, p.kappa, ratio) for ratio in curves for p in curves[ratio])
    sentence = (
        f"In a liquid of oppositely charged spheres at volume fraction {FRACTION}, with kappa a "
        f"from {points[0].kappa} to {points[-1].kappa}, a Brownian step under `{FAST}` takes "
        f"{min(times):.1f} to {max(times):.1f} times as long as under `{YUKAWA}`. Its worst RMS "
        f"error against the converged force is {percent(worst)}, at kappa a = {kappa} and a "
        f"permittivity {ratio} times the solvent's. DLVO is {percent(min(dlvo))} to "
        f"{percent(max(dlvo))} off. All of these errors are within the linear equation."
    )
    return f"{textwrap.fill(sentence, 100)}\n"


def cells(point: Point) -> tuple[str, str, str]:
    return f"{point.time:.1f}", percent(point.error), percent(point.dlvo_error)


def screening(bench: Bench) -> Result:
    kappas = QUICK_KAPPAS if bench.quick else KAPPAS
    by_kappa = [measure_liquid(bench, Liquid(kappa, FRACTION)) for kappa in kappas]
    curves = {ratio: list(points) for ratio, points in zip(RATIOS, zip(*by_kappa))}
    rows = [
        (ratio, p.kappa, *cells(p), "" if p.reference_gap is None else percent(p.reference_gap))
        for ratio, points in curves.items()
        for p in points
    ]
    header = ("permittivity ratio", "kappa a", f"time against `{YUKAWA}`", "force error")
    header_end = ("DLVO's error", "between the references")
    caption = (
        "From thick double layers to thin ones, the time stays near that of yukawa/colloid and "
        "the error below 1%, where DLVO's is tens of percent"
    )
    return Result((*header, *header_end), rows, plot(curves), headline(curves), caption=caption)
