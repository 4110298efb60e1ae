"""Two uniform spheres in an electrolyte, solved at a series of gaps."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from polsphere._curve import EXACT_RATIO, Curve, continue_inward, graded
from polsphere._library import Handle
from polsphere._settings import Keywords
from polsphere._system import Description
from polsphere._unused import arguments_read, warn_of_unused
from polsphere._values import Array, per_sphere, refuse
from polsphere._words import Lines, lines_of, read_material
from polsphere.solver import Solver

# A lone pair is exact at any degree with contacts. The accuracy makes their tables finest.
EXACT: Keywords = {"nmax": 2, "contact": True, "accuracy": 1e-8, "tol": 1e-10}
DLVO: Keywords = {"order": 1, "nmax": 1, "nonlinear": False}

# The first row of a table, as a share of the distance at contact.
INNERMOST = 0.8
ROWS_IN_SWITCH = 100
SMOOTH_SHARE = 0.2


@dataclass(frozen=True)
class Sphere:
    material: str
    radius: float
    charge: float | None  # for a material without its own
    has_own_radius: bool

    def __str__(self) -> str:
        words = self.material.split()
        if "radius" not in words:
            words.append(f"radius {self.radius:g}")
        return " ".join(words if self.charge is None else [*words, f"charge {self.charge:g}"])


@dataclass(frozen=True)
class TwoSpheres:
    spheres: tuple[Sphere, Sphere]
    electrolyte: Keywords  # for a Solver
    smallest_gap: float
    cutoff: float

    @property
    def contact(self) -> float:
        return sum(sphere.radius for sphere in self.spheres)

    def of_kinds(self, first: int, second: int) -> TwoSpheres:
        return replace(self, spheres=(self.spheres[first], self.spheres[second]))

    def solver(self, method: Keywords) -> Solver:
        reach: Keywords = {"cutoff": self.cutoff, "smooth": SMOOTH_SHARE * self.cutoff}
        return Solver(precision="double", estimate=False, **{**reach, **self.electrolyte, **method})

    def describe(self, kinds: list[int]) -> Description:
        """Describes to a Solver spheres that are each like the first or the second."""
        spheres = [self.spheres[kind] for kind in kinds]
        charges = [sphere.charge for sphere in spheres]
        sized = all(sphere.has_own_radius for sphere in spheres)
        return {
            "material": [sphere.material for sphere in self.spheres],
            "types": kinds,
            "radius": None if sized else [sphere.radius for sphere in spheres],
            "charge": None if all(q is None for q in charges) else [q or 0 for q in charges],
        }

    def curve(self, method: Keywords) -> Curve:
        solver, description = self.solver(method), self.describe([0, 1])
        distance = self.contact + self._gaps()
        with deliberate_cutoff():
            results = [
                solver.compute([[0, 0, 0], [r, 0, 0]], tol_suffices=True, **description)
                for r in distance
            ]
        energy = np.array([result.energy for result in results])
        force = np.array([result.force[1, 0] for result in results])
        solved = Curve(distance, energy, force)
        return continue_inward(solved, INNERMOST * self.contact, self._first_gap)

    @property
    def _first_gap(self) -> float:
        """An engine's spline rings where the solved rows begin, so they begin early."""
        return self.smallest_gap / 2

    def _gaps(self) -> Array:
        switch = np.linspace((1 - SMOOTH_SHARE) * self.cutoff, self.cutoff, ROWS_IN_SWITCH)
        return np.concatenate([graded(self._first_gap, switch[0], EXACT_RATIO), switch[1:]])


@contextmanager
def deliberate_cutoff() -> Iterator[None]:
    """A Solver's cures for a short cutoff, "auto" and longrange, do not exist for a table."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the cutoff of", RuntimeWarning)
        yield


def read_spheres(
    material: Lines, radius: ArrayLike | None, charge: ArrayLike | None, units: str
) -> tuple[Sphere, Sphere]:
    lines = lines_of("material", material)
    if len(lines) not in (1, 2):
        refuse("material", material, "one material for like spheres, or two for unlike ones")
    radii, charges = _one_each("radius", radius), _one_each("charge", charge)
    first = _read_sphere(lines[0], radii[0], charges[0], units)
    second = _read_sphere(lines[-1], radii[1], charges[1], units)
    if radius is not None and first.has_own_radius and second.has_own_radius:
        warn_of_unused("radius")
    if charge is not None and first.charge is None and second.charge is None:
        warn_of_unused("charge")
    return first, second


def _one_each(name: str, value: ArrayLike | None) -> list[float | None]:
    values = per_sphere(name, value, 2)
    return [None, None] if values is None else list(values.tolist())


def _read_sphere(line: str, radius: float | None, charge: float | None, units: str) -> Sphere:
    own = read_material(Handle(), units, line)
    if own.point_count or own.cap_count or own.has_dipole:
        raise ValueError(
            f"the material {line!r} has a charge pattern or a dipole, so its force depends on "
            "orientation, which a table of distances cannot hold; give a uniform charge, or use "
            "pair_style polsphere or a Solver"
        )
    radius = own.radius if own.has_radius else radius
    if radius is None:
        raise ValueError(f"the material {line!r} has no radius; give one")
    if not 0 < radius < math.inf:
        refuse("radius", radius, "positive and finite, since a table is for two spheres")
    if "charge" not in arguments_read(own):
        return Sphere(line, radius, None, own.has_radius)
    if charge is None:
        raise ValueError(
            f"the material {line!r} has no charge; give charge, zeta, acid or potential"
        )
    return Sphere(line, radius, charge, own.has_radius)
