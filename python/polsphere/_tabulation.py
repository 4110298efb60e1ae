"""Uniform spheres in an electrolyte, solved at a series of gaps: two of them, or one at a wall."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from polsphere import _header as c
from polsphere._curve import EXACT_RATIO, Curve, continue_inward, graded
from polsphere._library import Handle
from polsphere._settings import Keywords
from polsphere._system import Description
from polsphere._unused import arguments_read, warn_of_unused
from polsphere._values import Array, number, per_sphere, refuse
from polsphere._words import Lines, read_material, read_wall, split_walls
from polsphere.solver import Solver

# A lone pair is exact at any degree with contacts. The accuracy makes their tables finest.
EXACT: Keywords = {"nmax": 2, "contact": True, "accuracy": 1e-8, "tol": 1e-10}
DLVO: Keywords = {"order": 1, "nmax": 1, "nonlinear": False}

# The first row of a table, as a share of the distance at contact.
INNERMOST = 0.8
ROWS_IN_SWITCH = 100
SMOOTH_SHARE = 0.2
CUTOFF_IN_DEBYE_LENGTHS = 12
# As shares of the length over which the force changes near contact.
USUAL_GAP, FINEST_GAP = 1e-2, 1e-3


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
class Wall:
    face: str  # xlo to zhi
    position: float
    surface: str  # the words after those two

    def __str__(self) -> str:
        return f"{self.face} {self.position:g} {self.surface}"

    @property
    def axis(self) -> int:
        return "xyz".index(self.face[0])

    @property
    def facing(self) -> int:
        """The sign of the direction in which the solvent lies."""
        return 1 if self.face.endswith("lo") else -1


@dataclass(frozen=True)
class Bodies:
    """Some kinds of sphere. A curve is that of two, or of one and the wall."""

    spheres: tuple[Sphere, ...]
    electrolyte: Keywords  # for a Solver
    smallest_gap: float
    cutoff: float
    wall: Wall | None = None

    def __str__(self) -> str:
        spheres = " and ".join(dict.fromkeys(map(str, self.spheres)))
        if self.wall is not None:
            return f"A sphere at a wall: {spheres} at {self.wall}"
        return f"{'Two spheres' if len(self.spheres) == 2 else 'Spheres'}: {spheres}"

    @property
    def settings(self) -> str:
        given = [f"{name} {value}" for name, value in self.electrolyte.items() if value is not None]
        return ", ".join([*given, f"cutoff {self.cutoff:g}"])

    @property
    def contact(self) -> float:
        return sum(sphere.radius for sphere in self.spheres)

    def of_kinds(self, *kinds: int, wall: Wall | None = None) -> Bodies:
        return replace(self, spheres=tuple(self.spheres[kind] for kind in kinds), wall=wall)

    def solver(self, method: Keywords) -> Solver:
        reach: Keywords = {"cutoff": self.cutoff, "smooth": SMOOTH_SHARE * self.cutoff}
        return Solver(precision="double", estimate=False, **{**reach, **self.electrolyte, **method})

    def describe(self, kinds: list[int]) -> Description:
        """Describes to a Solver spheres of these kinds."""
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
        distance = self.contact + self._gaps()
        solve = self._solve_pair if self.wall is None else self._solve_at_wall
        with deliberate_cutoff():
            solved = Curve(distance, *solve(self.solver(method), distance))
        return continue_inward(solved, INNERMOST * self.contact, self._first_gap)

    def _solve_pair(self, solver: Solver, distance: Array) -> tuple[Array, Array]:
        scan = solver.scan_pair(distance, **self.describe([0, 1]))
        return scan.energy, scan.force[:, 1, 2]

    def _solve_at_wall(self, solver: Solver, heights: Array) -> tuple[Array, Array]:
        described = self.describe([0])
        described["walls"] = None if self.wall is None else f"zlo 0 {self.wall.surface}"
        results = [solver.compute([[0, 0, z]], tol_suffices=True, **described) for z in heights]
        return np.array([r.energy for r in results]), np.array([r.force[0, 2] for r in results])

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
    lines: Sequence[str | None], radius: ArrayLike | None, charge: ArrayLike | None, units: str
) -> tuple[Sphere, ...]:
    """A radius or charge is one for all lines, or one for each. Lines of None are left out."""
    each = zip(
        lines, _one_each("radius", radius, len(lines)), _one_each("charge", charge, len(lines))
    )
    spheres = tuple(_read_sphere(line, a, q, units) for line, a, q in each if line is not None)
    if not spheres:
        raise ValueError("there is no material to tabulate; give one")
    if radius is not None and all(sphere.has_own_radius for sphere in spheres):
        warn_of_unused("radius")
    if charge is not None and all(sphere.charge is None for sphere in spheres):
        warn_of_unused("charge")
    return spheres


def read_walls(lines: Lines | None, units: str) -> tuple[Wall, ...]:
    handle, phrases = Handle(), [] if lines is None else split_walls(lines)
    read = [read_wall(handle, units, words) for words in phrases]
    handle.call("set_walls", len(read), (c.Wall * len(read))(*read))
    return tuple(
        Wall(
            "xyz"[wall.axis] + ("hi" if wall.upper else "lo"),
            wall.position,
            os.fsdecode(b" ".join(words[2:])),
        )
        for wall, words in zip(read, phrases)
    )


def _one_each(name: str, value: ArrayLike | None, count: int) -> list[float | None]:
    values = per_sphere(name, value, count)
    return [None] * count if values is None else list(values.tolist())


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


def choose_gaps(
    spheres: tuple[Sphere, ...], electrolyte: Keywords, cutoff: float | None, smallest: float | None
) -> Bodies:
    """Checks the two gaps between which tables hold, and fills in their defaults."""
    kappa = Solver(**electrolyte).kappa
    if cutoff is None and kappa == 0:
        raise ValueError("kappa is 0, so the force has no end; give a cutoff, or add salt")
    last = CUTOFF_IN_DEBYE_LENGTHS / kappa if cutoff is None else number("cutoff", cutoff)
    if not 0 < last < math.inf:
        refuse("cutoff", last, "positive and finite")
    decay_length = 1 / (kappa + 1 / min(sphere.radius for sphere in spheres))
    first = USUAL_GAP * decay_length if smallest is None else number("smallest_gap", smallest)
    finest = FINEST_GAP * decay_length
    if not finest <= first <= last / 10:
        refuse("the smallest gap", first, f"from {finest:.3g} to a tenth of the cutoff of {last:g}")
    return Bodies(spheres, electrolyte, first, last)
