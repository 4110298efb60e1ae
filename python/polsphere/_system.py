"""The arguments that describe a configuration, checked for their shapes."""

from collections.abc import Sequence
from ctypes import c_int
from typing import Optional, TypedDict, Union, cast

import numpy as np
from numpy.typing import ArrayLike

from polsphere import _header as c
from polsphere._kinds import Kinds, MaterialsByType
from polsphere._values import LARGEST_INT, Array, doubles, per_sphere, pointer, refuse, shaped
from polsphere._words import Lines, split_walls
from polsphere.frames import PER_SPHERE, cell_of_bounds, describe_frame, frame_of

AXES = b"x", b"y", b"z"


class Description(TypedDict, total=False):
    """What the methods of a Solver take beside the positions. See Solver.compute."""

    radius: Optional[ArrayLike]
    charge: Optional[ArrayLike]
    eps: Optional[ArrayLike]
    material: Optional[MaterialsByType]
    types: Optional[ArrayLike]
    quaternion: Optional[ArrayLike]
    dipole: Optional[ArrayLike]
    cell: Optional[ArrayLike]
    bounds: Optional[ArrayLike]
    periodic: Union[bool, Sequence[bool], None]
    walls: Optional[Lines]
    efield: Optional[ArrayLike]


class System:
    """Owns the arrays that the library borrows for a call."""

    def __init__(self, positions: object, given: Description, units: str = "lj") -> None:
        _check_names(given)
        self.typed = {name for name in PER_SPHERE if given.get(name) is not None}
        frame = frame_of(positions, units)
        if frame is not None:
            positions, given = frame.positions, cast(Description, describe_frame(frame, given))
        self.given = given
        self.position = _positions(positions)
        self.count = len(self.position)
        self.radius = per_sphere("radius", given.get("radius"), self.count)
        self.charge = per_sphere("charge", given.get("charge"), self.count)
        self.quaternion = per_sphere("quaternion", given.get("quaternion"), self.count, 4)
        self.dipole = per_sphere("dipole", given.get("dipole"), self.count, 3)
        self.kinds = Kinds(given, self.count)
        self.materials, self.types = self.kinds.materials, self.kinds.of_spheres
        self.walls = [] if given.get("walls") is None else split_walls(given["walls"])
        self.box = _box(given, self.walls)
        self.periodic = any(self.box.periodic)
        self.efield = field_vector(given.get("efield"))

    def wall_surfaces(self) -> list[list[bytes]]:
        """Their words, without their positions."""
        return [[face, *rest[1:]] for face, *rest in self.walls]

    def fingerprint(self) -> object:
        """All that the library's plan depends on, beside settings and materials."""
        arrays = [self.types, self.radius]
        if self.charge is not None:
            arrays.append(self.charge == 0)
        spheres = [array.tobytes() for array in arrays if array is not None]
        return spheres, list(self.box.periodic), self.wall_surfaces()

    def borrow(self) -> c.System:
        return c.System(
            owned=self.count,
            position=pointer(self.position),
            material=pointer(self.types, c_int),
            radius=pointer(self.radius),
            charge=pointer(self.charge),
            quaternion=pointer(self.quaternion),
            dipole=pointer(self.dipole),
            box=(c.Box * 1)(self.box) if self.periodic else None,
        )


def field_vector(efield: Optional[ArrayLike]) -> Optional[Array]:
    return None if efield is None else shaped("efield", efield, (3,))


def _check_names(given: Description) -> None:
    known = Description.__annotations__
    for name in given:
        if name not in known:
            raise TypeError(f"unknown keyword {name}; describe the system by {', '.join(known)}")


def _positions(positions: object) -> Array:
    array = doubles("positions", positions)
    if array.shape == (0,):
        return array.reshape(0, 3)
    if array.shape[1:] != (3,) or len(array) > LARGEST_INT:
        raise ValueError(f"positions has shape {array.shape}; it must be (N, 3), for N spheres")
    return array


def _box(given: Description, walls: list[list[bytes]]) -> c.Box:
    box, periodic = c.Box(), given.get("periodic")
    if given.get("bounds") is not None and given.get("cell") is not None:
        raise ValueError("give either cell, or the bounds of a LAMMPS dump")
    edges = given.get("cell") if given.get("bounds") is None else cell_of_bounds(given["bounds"])
    if edges is None:
        if periodic is not None and np.any(periodic):
            raise ValueError("periodic needs a cell; give its three lengths or its three edges")
        return box
    cell = shaped("cell", edges, (3,), (3, 3))
    for edge, row in zip(box.cell, (np.diag(cell) if cell.ndim == 1 else cell).tolist()):
        edge[:] = row
    if periodic is None:
        periodic = [not any(words[0][:1] == axis for words in walls) for axis in AXES]
    flags = np.asarray(periodic)
    if flags.shape not in ((), (3,)) or not set(flags.flat) <= {False, True}:
        refuse("periodic", periodic, "True or False, or one of them for each edge")
    box.periodic[:] = np.full(3, flags, dtype=bool).tolist()
    return box
