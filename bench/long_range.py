"""The section on the long-range sum, in the suspension without salt."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from measure import COULOMB, FAST, RATIOS, Bench, Case, Liquid, relative_error
from page import Result, percent

SUMMED = Case(f"{FAST} longrange yes", liquid=Liquid(kappa=0.0), laps=4)
CONVERGED = "accuracy 1e-4 longrange yes"


def fastest_coulomb(bench: Bench) -> Case:
    """With the cutoff that suits PPPM best."""
    cases = [replace(SUMMED, settings=f"{COULOMB} {cutoff}") for cutoff in (4, 5, 6, 8)]
    costs = bench.costs(cases, rounds=2)
    return cases[costs.index(min(costs))]


def error(bench: Bench, case: Case) -> str:
    return percent(relative_error(*bench.forces(replace(case, side=6), [CONVERGED])))


def rows_of(bench: Bench, cases: Sequence[Case]) -> list[tuple[object, ...]]:
    """Of the sum and of PPPM: on one rank with their errors, or for more copies on one and two."""
    small = cases[0].copies == (1, 1, 1)
    runs = [
        replace(case, ranks=ranks, laps=4 if small else 3)
        for ranks in ((1,) if small else (1, 2))
        for case in cases
    ]
    seconds = [each.seconds for each in bench.costs(runs, rounds=3)]
    errors = [error(bench, case) if small else "" for case in cases]
    rows: list[tuple[object, ...]] = []
    for ranks, (own, other) in enumerate(zip(seconds[::2], seconds[1::2]), 1):
        times = f"{1e3 * own:.1f}", f"{1e3 * other:.1f}", f"{own / other:.2f}"
        gain = f"{seconds[0] / own:.2f} ({seconds[1] / other:.2f})" if ranks > 1 else ""
        rows.append((f"{cases[0].spheres:,}", ranks, *times, gain, *errors))
    return rows


def longrange(bench: Bench) -> Result:
    coulomb = fastest_coulomb(bench)
    sizes = [(1, 1, 1), (2, 1, 1)] if bench.quick else [(1, 1, 1), (5, 2, 1), (5, 5, 4)]
    rows = []
    for ratio, eps in RATIOS.items():
        for copies in sizes if eps == SUMMED.eps else sizes[:1]:
            cases = [replace(case, eps=eps, copies=copies) for case in (SUMMED, coulomb)]
            rows += [(ratio, *row) for row in rows_of(bench, cases)]
    system = ("permittivity ratio", "spheres", "ranks")
    speed = ("ms a step", f"ms with `{COULOMB}`", f"against `{COULOMB}`", "speed-up (PPPM's)")
    return Result((*system, *speed, "force error", f"that of `{COULOMB}`"), rows)
