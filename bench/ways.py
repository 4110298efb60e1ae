"""The ways to run, side by side: whole long runs, and the series over solved pairs."""

from __future__ import annotations

import textwrap
from dataclasses import replace

from measure import FAST, RATIOS, YUKAWA, Bench, Case, Liquid
from page import Result, percent

KAPPAS = (1, 3, 10)
FRACTION = 0.3
WAYS = {
    f"`{FAST}`, Brownian": (FAST, "Brownian"),
    "`accuracy 1e-2`, NVE": ("accuracy 1e-2", "MD"),
    "no keywords, Brownian": ("", "Brownian"),
}
ORDERS = (1, 2, 3, 4)

Figures = tuple[float, float]  # the time over that of yukawa/colloid, and the force error


def cell(figures: Figures) -> str:
    return f"{figures[0]:.1f}, {percent(figures[1])}"


def measure_way(bench: Bench, case: Case) -> list[Figures]:
    """For each permittivity."""
    cases = [replace(case, eps=eps) for eps in RATIOS.values()]
    pairwise, *seconds = bench.whole_runs([replace(case, settings=YUKAWA), *cases])
    errors = [bench.error(replace(each, side=6), case.steps) for each in cases]
    return [(time / pairwise, error) for time, error in zip(seconds, errors)]


def headline(columns: dict[str, list[Figures]], steps: int) -> str:
    sentence = (
        f"Whole runs of {steps:,} steps, with their setup and every check of the error, for "
        f"kappa a from {KAPPAS[0]} to {KAPPAS[-1]} and permittivities of 1/40 and 40 times the "
        "solvent's:"
    )
    rows = []
    for way, column in columns.items():
        times, errors = zip(*column)
        rows.append((way, f"{min(times):.1f} to {max(times):.1f}", percent(max(errors))))
    header = ("Settings", f"Time against `{YUKAWA}`", "Worst error at the last step")
    return f"{textwrap.fill(sentence, 100)}\n\n{Result(header, rows).table()}"


def runs(bench: Bench) -> Result:
    side, steps = (6, 200) if bench.quick else (12, 2000)
    columns: dict[str, list[Figures]] = {way: [] for way in WAYS}
    for kappa in KAPPAS:
        for way, (settings, dynamics) in WAYS.items():
            case = Case(f"{settings} estimate yes", liquid=Liquid(kappa, FRACTION), side=side)
            columns[way] += measure_way(bench, replace(case, dynamics=dynamics, steps=steps))
    systems = [(kappa, ratio) for kappa in KAPPAS for ratio in RATIOS]
    rows = [(*system, *map(cell, row)) for system, *row in zip(systems, *columns.values())]
    return Result(("kappa a", "permittivity ratio", *WAYS), rows, headline=headline(columns, steps))


def series(bench: Bench) -> Result:
    ways = [*(f"contact yes order {order}" for order in ORDERS), "order 3"]
    rows = []
    for kappa in (3,) if bench.quick else (*KAPPAS, 30):
        for ratio, eps in RATIOS.items():
            start = Case(YUKAWA, eps, Liquid(kappa, FRACTION), side=6, laps=4)
            cases = [replace(start, settings=f"{way} accuracy 1e-2") for way in ways]
            timed = [replace(case, copies=(2, 2, 2)) for case in (start, *cases)]
            pairwise, *costs = bench.costs(timed, rounds=2)
            times = [cost.seconds / pairwise.seconds for cost in costs]
            rows.append((kappa, ratio, *map(cell, zip(times, map(bench.error, cases)))))
    return Result(("kappa a", "permittivity ratio", *(f"`{way}`" for way in ways)), rows)
