"""Forces for HOOMD-blue: the many-body force, and tables that run on a GPU.

HOOMD-blue has no units of its own. `units` names the script's, such as "nano" or "lj".
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from polsphere._engine import needs, sort_keywords
from polsphere._kinds import list_materials
from polsphere._library import Handle
from polsphere._settings import Keywords
from polsphere._unused import arguments_read
from polsphere._values import Array, doubles
from polsphere._wall_fit import TERMS, fit_morse
from polsphere._words import MaterialLike, read_material
from polsphere.frames import cell_of_gsd
from polsphere.mixtures import MixtureTables, mixture_tables
from polsphere.results import Result
from polsphere.solver import Solver

with needs("hoomd", "install it from conda-forge"):
    import hoomd

__all__ = ["ManyBody", "Tables"]

UPPER_TRIANGLE = [0, 3, 4, 1, 5, 2]  # HOOMD's xx, xy, xz, yy, yz, zz in a virial

MaterialsByName = Mapping[str, "MaterialLike | None"]


def _cell_of(box: hoomd.Box) -> Array:
    return cell_of_gsd([*box.L, *box.tilts])


class ManyBody(hoomd.md.force.Custom):
    """The many-body force, with the keywords of a Solver and of its compute().

        ManyBody(kappa="1mM", dielectric=78.4, units="nano", material=latex)

    `material` is one for all particles, or a dictionary with one or None for each type. Where it
    has no radius or charge and none is given, the particles' diameters and charges serve. Patterns
    turn with their orientations, and so does a `dipole`. It runs on the processor, in one rank.

    solver: the Solver, whose `kappa` may be set between steps
    result: all that the last step has found, such as its error and the force on the walls
    """

    def __init__(self, kappa: float | str, **keywords: Any) -> None:  # noqa: ANN401
        settings, self._given = sort_keywords({"kappa": kappa, **keywords}, "types", "quaternion")
        self.solver = Solver(**settings)
        self.result: Result | None = None
        self._reads = _arguments_read(self._given, settings.get("units", "lj"))
        self._has_field = settings.get("efield") is not None
        self._last_step = -2
        super().__init__(aniso=bool(self._reads & {"quaternion", "dipole"}))

    def _attach_hook(self) -> None:
        state = self._simulation.state
        ranks = self._simulation.device.communicator.num_ranks
        if ranks > 1:
            raise RuntimeError(
                f"the many-body force takes one MPI rank, and there are {ranks}; use threads=, "
                "polsphere.hoomd.Tables, or LAMMPS"
            )
        self._description = dict(self._given)
        material = self._given.get("material")
        if isinstance(material, Mapping):
            self._description["material"] = _in_order(material, state.particle_types)
        elif isinstance(material, (list, tuple)) and len(material) != len(state.particle_types):
            raise ValueError(
                f"there are {len(material)} materials for the types {state.particle_types}; give a "
                "dictionary with one for each"
            )
        super()._attach_hook()
        self._snapshot = state.cpu_local_snapshot  # making one costs more than all the copying

    def set_forces(self, timestep: int) -> None:
        cell = _cell_of(self._state.box)
        with self._snapshot as snapshot:
            tags = np.array(snapshot.particles.tag, np.intp)
            positions, spheres = self._gather(snapshot.particles, len(tags), cell)
        self.result = result = self.solver.compute(
            positions,
            cell=cell,
            next_step=timestep == self._last_step + 1,
            per_sphere=True if self._wants_virials(timestep) else "energy",
            **{**self._description, **spheres},
        )
        self._last_step = timestep
        with self.cpu_local_force_arrays as arrays:
            arrays.force[:] = result.force.take(tags, axis=0)
            if result.sphere_energy is not None:
                arrays.potential_energy[:] = result.sphere_energy.take(tags)
            if result.sphere_virial is not None:
                arrays.virial[:] = result.sphere_virial.take(tags, axis=0)[:, UPPER_TRIANGLE]
            if self._aniso:
                arrays.torque[:] = result.torque.take(tags, axis=0)

    def _wants_virials(self, timestep: int) -> bool:
        """They are a tenth of a step. HOOMD's own forces skip them too, but it tells only those."""
        simulation = self._simulation
        operations = simulation.operations
        methods = getattr(operations.integrator, "methods", ())
        return (
            timestep != self._last_step + 1
            or simulation.always_compute_pressure
            or any(isinstance(each, hoomd.md.methods.ConstantPressure) for each in methods)
            or any(
                each.trigger(timestep)
                for group in (operations.writers, operations.updaters, operations.tuners)
                for each in group
            )
        )

    def _gather(self, particles: Any, count: int, cell: Array) -> tuple[Array, Keywords]:  # noqa: ANN401
        """In the order of the tags, which stays while HOOMD sorts its arrays."""
        rows = np.array(particles.rtag[:count], dtype=np.intp)

        def by_tag(name: str) -> Array:
            values: Array = np.array(getattr(particles, name)).take(rows, axis=0)
            return values

        positions, spheres = by_tag("position"), {}
        if self._has_field:
            positions += by_tag("image") @ cell
        if isinstance(self._description.get("material"), (list, tuple)):
            spheres["types"] = by_tag("typeid")
        if "radius" in self._reads:
            spheres["radius"] = _require_set("diameter", by_tag("diameter"), 1) / 2
        if "charge" in self._reads:
            spheres["charge"] = _require_set("charge", by_tag("charge"), 0)
        if "quaternion" in self._reads:
            spheres["quaternion"] = by_tag("orientation")
        if "dipole" in self._reads:
            spheres["dipole"] = _turned(
                doubles("dipole", self._given["dipole"]), by_tag("orientation")
            )
        return positions, spheres


def _arguments_read(given: Keywords, units: str) -> set[str]:
    """What must come from the particles."""
    reads = {"radius", "charge"}
    if given.get("material") is not None:
        lines = filter(None, list_materials(given["material"])[1])
        reads = set().union(*(arguments_read(read_material(Handle(), units, v)) for v in lines))
    reads -= {"dipole", *(name for name in ("radius", "charge") if given.get(name) is not None)}
    return reads if given.get("dipole") is None else reads | {"dipole"}


def _in_order(material: MaterialsByName, types: list[str]) -> list[MaterialLike | None]:
    if set(material) != set(types):
        raise ValueError(
            f"the materials are for the types {sorted(material)}, and the simulation has "
            f"{sorted(types)}; give each of those a material, or None if it takes no part"
        )
    return [material[name] for name in types]


def _require_set(name: str, values: Array, default: float) -> Array:
    if values.size and (values == default).all():
        keyword = "radius" if name == "diameter" else name
        raise ValueError(
            f"a material has no {keyword}, and every particle's {name} is {default}, as if it was "
            f"never set; set it, or give {keyword}"
        )
    return values


def _turned(vector: Array, quaternion: Array) -> Array:
    twice = 2 * np.cross(quaternion[:, 1:], vector)
    turned: Array = vector + quaternion[:, :1] * twice + np.cross(quaternion[:, 1:], twice)
    return turned


class Tables:
    """The whole force of each pair of spheres, and of each sphere at a wall, as native forces.

        integrator.forces.extend(Tables(nlist, {"A": latex, "B": silica}, **electrolyte).forces)

    `material` has one for each of the simulation's types, or None. The keywords are those of
    mixture_tables(). HOOMD-blue has no tabulated wall, so each is a sum of Morse walls.

    forces: a hoomd.md.pair.Table, and then those walls
    tables: the MixtureTables behind them
    """

    def __init__(
        self,
        nlist: hoomd.md.nlist.NeighborList,
        material: MaterialsByName,
        **keywords: Any,  # noqa: ANN401
    ) -> None:
        if not isinstance(material, Mapping):
            raise TypeError(
                "material must be a dictionary by the types' names, such as {'A': latex}"
            )
        tables = mixture_tables(material, **keywords)
        self._pair = hoomd.md.pair.Table(nlist)
        self._at_wall = {}
        for wall in tables.walls:
            along = np.eye(3)[wall.axis]
            plane = tuple(wall.position * along), tuple(wall.facing * along)
            self._at_wall[wall.face] = [
                hoomd.md.external.wall.Morse([hoomd.wall.Plane(*plane)]) for _ in range(TERMS)
            ]
        self.forces = [self._pair, *(term for terms in self._at_wall.values() for term in terms)]
        self._fill(tables)

    def __repr__(self) -> str:
        return f"<Tables for HOOMD-blue, from {self.tables!r}>"

    def set_salt(self, kappa: float | str) -> None:
        """Tabulates another salt, which the forces take from the next step on."""
        self._fill(self.tables.with_salt(kappa))

    def many_body_remainder(self, simulation: hoomd.Simulation) -> float:
        """Returns the RMS force that the tables miss as the spheres now lie, as a share of all.

        With several MPI ranks all must call this, and only the first gets more than NaN.
        """
        snapshot = simulation.state.get_snapshot()
        simulation.state.set_snapshot(snapshot)  # or HOOMD would keep the forces of an earlier salt
        simulation.run(0)
        parts = [force.forces for force in self.forces]
        if snapshot.communicator.rank > 0:
            return float("nan")
        particles = snapshot.particles
        types = self.tables.indices_of(np.array(particles.types)[particles.typeid], particles.N)
        cell = _cell_of(simulation.state.box)
        return self.tables.remainder_of(sum(parts), np.array(particles.position), types, cell)

    def _fill(self, tables: MixtureTables) -> None:
        self.tables = tables
        for place, one in enumerate(tables.types):
            for other in tables.types[place:]:
                self._fill_pair(one, other)
            for face, terms in self._at_wall.items():
                self._fill_wall(face, one, terms)

    def _fill_pair(self, one: str, other: str) -> None:
        table = self.tables.pairs.get((one, other))
        first, last = (0.0, 0.0) if table is None else table.distance[[0, -1]].tolist()
        energy, force = np.zeros((2, 1))
        if table is not None:
            energy, force = table.at(np.linspace(first, last, table.even_points, endpoint=False))
        self._pair.params[one, other] = {"r_min": first, "U": energy, "F": force}
        self._pair.r_cut[one, other] = last

    def _fill_wall(self, face: str, kind: str, terms: list[Any]) -> None:
        table = self.tables.at_walls.get((face, kind))
        if table is None:
            for term in terms:
                term.params[kind] = {"D0": 0, "alpha": 0, "r0": 0, "r_cut": 0, "r_extrap": 0}
            return
        reach = {"r_cut": table.distance[-1], "r_extrap": table.contact + table.smallest_gap}
        for term, rate, depth in zip(terms, *fit_morse(table)):
            term.params[kind] = {"D0": depth, "alpha": rate, "r0": table.contact, **reach}
