"""Three spheres without salt, by polsphere and by the boundary elements of LAMMPS's DIELECTRIC."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import support
from measure import RATIOS, Bench, relative_error, seconds_a_step
from page import Result

# DIELECTRIC drops an element's own field unless its curvature is below the root of its area, a test
# that depends on the unit of length. A large radius passes it.
RADIUS = 100.0
CENTRES = RADIUS * np.array([[0, 0, 0], [2.3, 0, 0], [0.9, 2.2, 0.4]])
CHARGES = (1.0, -1.0, 1.0)
EXACT_NMAX = 32


@dataclass(frozen=True)
class Solution:
    resolution: int  # elements of a sphere, or nmax
    force: support.Array
    seconds: float


def write_data(path: Path, atoms: list[list[float]]) -> None:
    box = "".join(f"{-4 * RADIUS} {4 * RADIUS} {axis}lo {axis}hi\n" for axis in "xyz")
    lines = "".join(
        f"{number} {' '.join(map(str, atom))}\n" for number, atom in enumerate(atoms, start=1)
    )
    path.write_text(f"Three spheres\n\n{len(atoms)} atoms\n1 atom types\n{box}\nAtoms\n\n{lines}")


def spiral(count: int) -> support.Array:
    """Unit vectors that share the sphere evenly."""
    turn = np.arange(count) * np.pi * (3 - np.sqrt(5))
    z = 1 - (2 * np.arange(count) + 1) / count
    ring = np.sqrt(1 - z * z)
    return np.column_stack([ring * np.cos(turn), ring * np.sin(turn), z])


def fitted_curvatures(normals: support.Array, area: float) -> support.Array:
    """Curvatures with which an evenly charged mesh obeys Gauss's law at every element.

    DIELECTRIC takes an element's own normal field, for a unit charge, as curvature sqrt(area / pi)
    / 4. With the sphere's true curvature its errors are several times larger.
    """
    distance = RADIUS * np.linalg.norm(normals[:, None] - normals[None, :], axis=2)
    np.fill_diagonal(distance, np.inf)
    own_field = 2 * np.pi / area - (1 / (2 * RADIUS * distance)).sum(axis=1)
    return np.asarray(4 * own_field / np.sqrt(area / np.pi))


def by_elements(bench: Bench, eps: float, count: int) -> Solution:
    normals, area = spiral(count), 4 * np.pi * RADIUS**2 / count
    interface = [area, 1 - eps, (1 + eps) / 2, 1]  # then the jump, mean and local permittivity
    curvatures = fitted_curvatures(normals, area)
    atoms = [
        [sphere, 1, charge / count, *(centre + RADIUS * normal), *normal, *interface, curvature]
        for sphere, (centre, charge) in enumerate(zip(CENTRES, CHARGES), start=1)
        for normal, curvature in zip(normals, curvatures)
    ]
    write_data(bench.folder / "elements.data", atoms)
    steps = max(200 // count, 1)
    screen = support.lammps(bench.folder / "in.elements", {"steps": steps})
    forces = support.read_dump(bench.folder / "forces.dump").reshape(len(CENTRES), count, 3)
    return Solution(count, forces.sum(axis=1), seconds_a_step(screen, steps))


def by_multipoles(bench: Bench, eps: float, nmax: int) -> Solution:
    atoms = [[1, charge, *centre] for centre, charge in zip(CENTRES, CHARGES)]
    write_data(bench.folder / "spheres.data", atoms)
    steps, tol = (1, 1e-10) if nmax == EXACT_NMAX else (100 if bench.quick else 2000, 1e-5)
    variables = {"eps": eps, "radius": RADIUS, "nmax": nmax, "tol": tol, "steps": steps}
    screen = support.lammps(bench.folder / "in.multipoles", variables)
    force = support.read_dump(bench.folder / "forces.dump")[0]
    return Solution(nmax, force, seconds_a_step(screen, steps))


def dielectric(bench: Bench) -> Result:
    figure, panels = support.new_figure(2)
    rows = []
    for axes, (ratio, eps) in zip(panels, RATIOS.items()):
        exact = by_multipoles(bench, eps, EXACT_NMAX).force
        counts = (25, 100) if bench.quick else (25, 100, 400)
        meshes = [by_elements(bench, eps, count) for count in counts]
        errors = [relative_error(mesh.force, exact) for mesh in meshes]
        series = [by_multipoles(bench, eps, 1)]
        while relative_error(series[-1].force, exact) > min(errors):
            series.append(by_multipoles(bench, eps, series[-1].resolution + 1))
        misses = [relative_error(each.force, exact) for each in series]

        for mesh, error in zip(meshes, errors):
            equal, miss = next(pair for pair in zip(series, misses) if pair[1] <= error)
            rows.append(
                (
                    ratio,
                    *(mesh.resolution, f"{error:.1e}", f"{1e3 * mesh.seconds:.1f}"),
                    *(equal.resolution, f"{miss:.1e}", f"{1e3 * equal.seconds:.3f}"),
                    f"{float(f'{mesh.seconds / equal.seconds:.2g}'):,.0f}",
                )
            )
        for solutions, values, label, colour in (
            (meshes, errors, "DIELECTRIC", support.BLUE),
            (series, misses, "polsphere", support.RED),
        ):
            times = [1e3 * each.seconds for each in solutions]
            axes.loglog(times, values, "o-", color=colour, label=label)
        axes.set(title=f"Permittivity ratio {ratio}", xlabel="ms a step", ylabel="force error")
    panels[0].legend()
    header = ("permittivity ratio", "elements a sphere", "error", "ms", "nmax", "error", "ms")
    caption = (
        "At the same error, multipoles are hundreds to thousands of times faster than boundary "
        "elements"
    )
    return Result((*header, "times faster"), rows, figure, caption=caption)
