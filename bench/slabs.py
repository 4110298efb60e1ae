"""The section on slabs without salt: electrodes, and counterions over glass."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import support
from measure import COULOMB, FAST, Bench, relative_error, seconds_a_step
from page import Result, percent

CONVERGED = {"longrange": True, "accuracy": 1e-4, "tol": 1e-7, "estimate": False}
MOST_TO_CONVERGE = 2000  # spheres


@dataclass(frozen=True)
class Comparison:
    """A run of in.slab, beside one in which some variables differ."""

    name: str
    other_name: str
    variables: dict[str, Any]
    changes: dict[str, Any]
    converged_force: Callable[[support.Array], support.Array]  # of rows of type, x, y and z


def in_field(
    name: str,
    other_name: str,
    changes: dict[str, Any],
    **variables: Any,  # noqa: ANN401
) -> Comparison:
    side, height, field = (variables[key] for key in ("side", "height", "field"))
    outside = {"walls": "zlo 0 inf", "efield": [0, 0, field]}
    if variables["place"] == "capacitor":
        outside = {"walls": f"zlo 0 inf potential {field * height} zhi {height} inf"}

    def converged_force(rows: support.Array) -> support.Array:
        spheres = {"radius": 1, "charge": 0, "eps": variables["eps"], "cell": [side, side, height]}
        result = support.solver(0, "auto", **CONVERGED).compute(rows[:, 1:], **spheres, **outside)
        return np.asarray(result.force)

    return Comparison(
        name, other_name, {"system": "electrodes", **variables}, changes, converged_force
    )


def capacitor(count: int, steps: int) -> Comparison:
    side = math.sqrt(count * 4 * math.pi / 3 / 0.12 / 10)
    box = {"place": "capacitor", "side": side, "height": 10, "depth": 10}
    spheres = {"count": count, "steps": steps, "eps": 0.08, "field": 12.8}
    return in_field("capacitor", "a periodic box", {"place": "periodic"}, **box, **spheres)


def monolayer(steps: int) -> Comparison:
    box = {"place": "electrode", "side": 96, "height": 1000, "depth": 2.22}
    spheres = {"count": 900, "steps": steps, "eps": 1 / 32, "field": 20}
    return in_field("monolayer", "a box of 1/100 the height", {"height": 10}, **box, **spheres)


def counterions(steps: int) -> Comparison:
    def converged_force(rows: support.Array) -> support.Array:
        solver = support.solver(0, "auto", units="nano", dielectric=78.4, **CONVERGED)
        result = solver.compute(
            rows[:, 1:],
            material=["2.5 radius 3 charge -20", "78.4 radius 0 charge 1"],
            types=rows[:, 0].astype(int) - 1,
            cell=[30, 30, 20],
            walls="zlo 0 4",
        )
        return np.asarray(result.force)

    variables = {"system": "counterions", "style": "polsphere", "steps": steps}
    return Comparison("counterions", f"`{COULOMB}`", variables, {"style": COULOMB}, converged_force)


def seconds(bench: Bench, variables: dict[str, Any]) -> float:
    screen = support.lammps(bench.folder / "in.slab", {"settings": FAST, **variables})
    return seconds_a_step(screen[: screen.rindex("Loop time")], variables["steps"])


def row(bench: Bench, case: Comparison) -> tuple[str, ...]:
    runs = {**case.variables, **case.changes}, case.variables
    turns = [[seconds(bench, run) for run in runs] for _ in range(1 if bench.quick else 4)]
    other, own = map(min, zip(*turns))
    last, cores = support.read_dump(bench.folder / "forces.dump")
    error = ""
    if len(last) <= MOST_TO_CONVERGE:
        error = percent(relative_error((last - cores)[:, 4:], case.converged_force(last[:, :4])))
    times = f"{1e3 * own:.2f}", case.other_name, f"{1e3 * other:.2f}", f"{own / other:.2f}"
    return case.name, f"{len(last):,}", f"{case.variables['steps']:,}", *times, error


def slabs(bench: Bench) -> Result:
    cases = [capacitor(100, 40), monolayer(10), counterions(40)]
    if not bench.quick:
        sizes = capacitor(100, 2000), capacitor(2000, 200), capacitor(20000, 30)
        cases = [*sizes, monolayer(400), counterions(2000)]
    header = "system", "spheres", "steps", "ms a step", "beside", "its ms", "ratio", "force error"
    return Result(header, [row(bench, case) for case in cases])
