"""When to ask the library for `cutoff auto` again. The choice costs more than a timestep."""

import math
from typing import Optional

import numpy as np

from polsphere import _header as c
from polsphere._kinds import ABSENT
from polsphere._system import System

TOLERATED_CHANGE = 0.05


class Outline:
    """What the choice of a cutoff depends on: some things exactly, and some sizes roughly."""

    def __init__(self, system: System, walls: list[c.Wall], kappa: float) -> None:
        surfaces = system.wall_surfaces()
        self._exact = system.materials, surfaces, list(system.box.periodic), system.efield is None
        with np.errstate(all="ignore"):  # the library names a value that is not finite
            self._sizes = [kappa, *_sphere_sizes(system), *_space_sizes(system, walls)]

    def resembles(self, other: Optional["Outline"]) -> bool:
        return (
            other is not None
            and self._exact == other._exact
            and all(
                abs(own - size) <= TOLERATED_CHANGE * abs(size)
                for own, size in zip(self._sizes, other._sizes)
            )
        )


# This runs on every step, where each call of NumPy counts.


def _sphere_sizes(system: System) -> list[float]:
    counts = np.bincount(system.types - ABSENT, minlength=len(system.materials) + 1)
    sizes: list[float] = counts.tolist()
    for values in system.radius, system.charge, system.dipole:
        if values is None or values.size == 0:
            sizes += [0, 0]
        else:
            squares = np.square(values)
            sizes += [math.sqrt(squares.mean()), math.sqrt(squares.max())]
    return sizes


def _space_sizes(system: System, walls: list[c.Wall]) -> list[float]:
    u, v, w = cell = [edge[:] for edge in system.box.cell]
    volume = sum(u[d] * (v[d - 2] * w[d - 1] - v[d - 1] * w[d - 2]) for d in range(3))
    sizes = [*(math.hypot(*edge) for edge in cell), abs(volume) ** (1 / 3)]
    position = system.position if system.count > 0 else np.zeros((1, 3))
    sizes.append(0 if system.periodic else math.hypot(*np.ptp(position, axis=0)))
    return sizes + [np.abs(position[:, wall.axis] - wall.position).max() for wall in walls]
