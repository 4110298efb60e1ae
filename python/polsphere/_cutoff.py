"""When to ask the library for `cutoff auto` again. The choice costs more than a timestep."""

from typing import Optional

import numpy as np

from polsphere import _header as c
from polsphere._kinds import ABSENT
from polsphere._system import System
from polsphere._values import Array

TOLERATED_CHANGE = 0.05


class Outline:
    """What the choice of a cutoff depends on: some things exactly, and some sizes roughly."""

    def __init__(self, system: System, walls: list[c.Wall], kappa: float) -> None:
        surfaces = system.wall_surfaces()
        self._exact = system.materials, surfaces, list(system.box.periodic), system.efield is None
        with np.errstate(all="ignore"):  # the library names a value that is not finite
            self._sizes = np.hstack([kappa, _sphere_sizes(system), _space_sizes(system, walls)])

    def resembles(self, other: Optional["Outline"]) -> bool:
        return (
            other is not None
            and self._exact == other._exact
            and np.allclose(self._sizes, other._sizes, rtol=TOLERATED_CHANGE, atol=0)
        )


def _sphere_sizes(system: System) -> Array:
    sizes = np.bincount(system.types - ABSENT, minlength=len(system.materials) + 1).tolist()
    for values in system.radius, system.charge, system.dipole:
        squares = np.zeros(1) if values is None or values.size == 0 else np.square(values)
        sizes += [np.sqrt(squares.mean()), np.sqrt(squares.max())]
    return np.array(sizes)


def _space_sizes(system: System, walls: list[c.Wall]) -> Array:
    cell = np.ctypeslib.as_array(system.box.cell)
    sizes = [*np.linalg.norm(cell, axis=1), np.cbrt(abs(np.linalg.det(cell)))]
    position = system.position if system.count > 0 else np.zeros((1, 3))
    sizes.append(0 if system.periodic else np.linalg.norm(np.ptp(position, axis=0)))
    sizes += [np.abs(position[:, wall.axis] - wall.position).max() for wall in walls]
    return np.array(sizes)
