"""One configuration as another program holds it: ASE's Atoms, a GSD frame, or a LAMMPS dump's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polsphere._values import Array, shaped

ANGSTROM_IN = {"nano": 0.1, "md": 0.1, "micro": 1e-4, "cgs": 1e-8, "si": 1e-10}
ANGSTROM_IN["electron"] = 1.88972612
CHARGE_OF_PROTON_IN = {"micro": 1.6021765e-7, "cgs": 4.8032044e-10, "si": 1.6021765e-19}

PER_SPHERE = "radius", "charge", "quaternion", "dipole"


@dataclass(frozen=True, eq=False, repr=False)
class Frame:
    """What a Solver takes in place of positions. Its keywords override these members."""

    positions: Array
    cell: Array | None = None  # its edges, as rows
    periodic: Sequence[bool] | None = None
    types: NDArray[np.intp] | None = None  # each sphere's index in a list of materials
    names: Sequence[str] | None = None  # each sphere's key in a dictionary of materials
    radius: Array | None = None
    charge: Array | None = None
    quaternion: Array | None = None
    dipole: Array | None = None
    step: int | None = None
    units: str | None = None  # where the file tells

    def __repr__(self) -> str:
        held = [name for name in ("cell", "types", *PER_SPHERE) if getattr(self, name) is not None]
        step = "" if self.step is None else f" at step {self.step}"
        return (
            f"<Frame of {len(self.positions)} spheres{step}, with {', '.join(held) or 'no more'}>"
        )


def frame_of(source: object, units: str) -> Frame | None:
    """None if the source is no frame. The packages are known by their members, and not imported."""
    if isinstance(source, Frame):
        if source.units is not None and source.units != units.lower():
            raise ValueError(
                f"the frame is in the units {source.units}, and the Solver in {units}; give the "
                f"Solver units={source.units!r}"
            )
        return source
    if hasattr(source, "pbc") and hasattr(source, "arrays"):
        return _of_atoms(source, units.lower())
    if hasattr(source, "particles") and hasattr(source, "configuration"):
        return _of_gsd(source)
    return None


def _of_atoms(atoms: Any, units: str) -> Frame:  # noqa: ANN401
    """ASE counts in angstrom and e."""
    length, charge = ANGSTROM_IN.get(units, 1.0), CHARGE_OF_PROTON_IN.get(units, 1.0)

    def scaled(name: str, factor: float) -> Array | None:
        return factor * atoms.arrays[name] if name in atoms.arrays else None

    is_periodic = bool(atoms.pbc.any())
    return Frame(
        length * atoms.positions,
        cell=length * atoms.cell.array if is_periodic else None,
        periodic=atoms.pbc.tolist() if is_periodic else None,
        types=atoms.arrays.get("tags"),
        names=atoms.symbols,
        radius=scaled("radius", length),
        charge=scaled("initial_charges", charge),
        quaternion=scaled("quaternion", 1.0),
        dipole=scaled("dipole", length * charge),
    )


def cell_of_gsd(box: ArrayLike) -> Array:
    """The edges, as rows, of HOOMD-blue's Lx, Ly, Lz, xy, xz and yz."""
    x, y, z, xy, xz, yz = shaped("the box", box, (6,))
    if z == 0:
        raise ValueError("the box has two dimensions, and spheres have three; give it a height")
    return np.array([[x, 0, 0], [xy * y, y, 0], [xz * z, yz * z, z]])


def _of_gsd(frame: Any) -> Frame:  # noqa: ANN401
    """A file that omits the diameters or the charges reads as if all were 1 or 0."""
    particles, box = frame.particles, frame.configuration.box

    def unless(default: float, values: ArrayLike | None) -> Array | None:
        return None if values is None or np.all(np.equal(values, default)) else np.asarray(values)

    cell = None if box is None else cell_of_gsd(box)
    positions = np.asarray(particles.position, dtype=np.float64)
    if cell is not None and particles.image is not None:
        positions = positions + np.asarray(particles.image) @ cell
    types = (
        np.zeros(len(positions), int) if particles.typeid is None else np.array(particles.typeid)
    )
    diameter = unless(1, particles.diameter)
    return Frame(
        positions,
        cell=cell,
        types=types,
        names=np.array(particles.types)[types] if particles.types else None,
        radius=None if diameter is None else diameter / 2,
        charge=unless(0, particles.charge),
        quaternion=particles.orientation,
        step=getattr(frame.configuration, "step", None),
    )


def cell_of_bounds(bounds: object) -> Array:
    """The edges, as rows, of the three lines under a dump's BOX BOUNDS.

    With a tilt those bound the whole leaning box, and are wider than its edges are long.
    """
    lines = shaped("bounds", bounds, (3, 2), (3, 3))
    xy, xz, yz = lines[:, 2] if lines.shape[1] == 3 else (0, 0, 0)
    x, y, z = lines[:, 1] - lines[:, 0] - [abs(xy) + abs(xz), abs(yz), 0]
    return np.array([[x, 0, 0], [xy, y, 0], [xz, yz, z]])


def describe_frame(frame: Frame, given: Mapping[str, Any]) -> dict[str, Any]:
    """Completes a caller's keywords by what the frame holds."""
    own = {name: value for name, value in given.items() if value is not None}
    held: dict[str, Any] = {name: getattr(frame, name) for name in PER_SPHERE}
    if "eps" in own:  # which would take a body's axis for a point dipole
        del held["dipole"]
    if "cell" not in own and "bounds" not in own:
        held["cell"] = frame.cell
    if frame.periodic is not None and not all(frame.periodic):
        held["periodic"] = frame.periodic
    material = own.get("material")
    if isinstance(material, Mapping):
        held["types"] = frame.names
    elif isinstance(material, (list, tuple)) and len(material) > 1:
        held["types"] = frame.types
    return {**held, **own}
