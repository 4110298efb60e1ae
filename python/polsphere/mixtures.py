"""Tables for every pair of a mixture, and for each of its spheres at each wall."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from polsphere import _table_files as files
from polsphere._kinds import Indices, MaterialsByType, index_types, list_materials
from polsphere._remainder import many_body_remainder, share_missed
from polsphere._settings import Keywords
from polsphere._tabulation import Wall, choose_gaps, read_spheres, read_walls
from polsphere._values import Array, shaped
from polsphere._words import Lines
from polsphere.tables import PairTable, Table

__all__ = ["MixtureTables", "mixture_tables"]

NOT_OF_THE_ELECTROLYTE = "material", "walls", "radius", "charge", "cutoff", "smallest_gap"


class MixtureTables:
    """What mixture_tables() returns.

    types: the materials' indices in their list, or their names; also of those that are None
    radii: of the others, by their type
    pairs: the PairTable of each two of those, in the order of `types`
    walls: each with its `face` and `position`
    at_walls: the Table of each wall and type. Its distances are heights above the wall
    """

    def __init__(self, keywords: Keywords) -> None:
        self._keywords = keywords
        self._names, lines = list_materials(keywords["material"])
        self.types: list[Any] = list(self._names or range(len(lines)))
        present = [kind for kind, line in zip(self.types, lines) if line is not None]
        spheres = read_spheres(lines, keywords["radius"], keywords["charge"], keywords["units"])
        electrolyte = {key: v for key, v in keywords.items() if key not in NOT_OF_THE_ELECTROLYTE}
        self._bodies = bodies = choose_gaps(
            spheres, electrolyte, keywords["cutoff"], keywords["smallest_gap"]
        )
        self.smallest_gap, self.cutoff = bodies.smallest_gap, bodies.cutoff
        self.radii = {kind: sphere.radius for kind, sphere in zip(present, spheres)}
        self.walls: tuple[Wall, ...] = read_walls(keywords["walls"], keywords["units"])
        self._by_kinds = {
            kinds: PairTable(bodies.of_kinds(*kinds))
            for kinds in itertools.combinations_with_replacement(range(len(spheres)), 2)
        }
        self.pairs = {(present[i], present[j]): table for (i, j), table in self._by_kinds.items()}
        self.at_walls = {
            (wall.face, kind): Table(bodies.of_kinds(place, wall=wall))
            for wall in self.walls
            for place, kind in enumerate(present)
        }

    def __str__(self) -> str:
        spheres = zip(self.radii, self._bodies.spheres)
        lines = [f"Type {self._label(kind)}: {sphere}" for kind, sphere in spheres]
        return "\n".join([*lines, *(f"Wall: {wall}" for wall in self.walls), self._bodies.settings])

    def __repr__(self) -> str:
        tables = f"{len(self.pairs)} of pairs and {len(self.at_walls)} at walls"
        return f"<MixtureTables: {tables}; {self._bodies.settings}>"

    def with_salt(self, kappa: float | str) -> MixtureTables:
        """Returns the tables of the same spheres and walls in another salt."""
        return MixtureTables({**self._keywords, "kappa": kappa})

    def indices_of(self, types: object, count: int) -> Indices:
        """Returns the place in `types` of each of so many spheres, given by index or by name."""
        return index_types(types, self._names, len(self.types), count)

    def many_body_remainder(
        self, volume_fraction: float, *, composition: ArrayLike | None = None, seed: int = 0
    ) -> float:
        """As for a PairTable, in a liquid without walls.

        composition: the number of spheres of each type that has a material; by default equal
        """
        return many_body_remainder(self._bodies, self._by_kinds, volume_fraction, composition, seed)

    def remainder_of(
        self, force: Array, positions: Array, types: Indices, cell: Array | None
    ) -> float:
        """Returns the same for forces that an engine has found from these tables, walls included.

        types: as from indices_of()
        """
        kind_of = np.array(
            [list(self.radii).index(t) if t in self.radii else -1 for t in self.types]
        )
        kinds = kind_of[types]
        description = self._bodies.describe(kinds[kinds >= 0].tolist())
        description.update({"cell": cell, "walls": self._keywords["walls"]})
        found = shaped("force", force, positions.shape)[kinds >= 0]
        return share_missed(self._bodies, positions[kinds >= 0], description, found)

    def lammps_commands(self, path: str | Path) -> list[str]:
        """Those that read the file of write_lammps(). Types are counted from 1."""
        file, number = files.quoted(path), self._number
        points = max(table.even_points for table in self.pairs.values())
        commands = [f"pair_style table spline {points}"]
        for one, other in self.pairs:
            i, j = number(one), number(other)
            commands.append(f"pair_coeff {i} {j} {file} PAIR_{i}_{j}")
        for kind in self.radii if self.walls else ():
            i = number(kind)
            commands.append(f"group type_{i} type {i}")
            for wall in self.walls:
                table, name = self.at_walls[wall.face, kind], f"{wall.face}_{i}"
                commands.append(
                    f"fix {name} type_{i} wall/table spline {table.even_points} {wall.face} "
                    f"{wall.position!r} {file} {name.upper()} {table.distance[-1]:.17g} units box"
                )
        return commands

    def write_lammps(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Writes one file for pair_style table and fix wall/table. Its header has the commands."""
        number = self._number
        sections: dict[str, Table] = {
            **{f"PAIR_{number(i)}_{number(j)}": table for (i, j), table in self.pairs.items()},
            **{f"{face.upper()}_{number(i)}": table for (face, i), table in self.at_walls.items()},
        }
        header = [*str(self).splitlines(), *self.lammps_commands(path)]
        files.write(Path(path), files.lammps_file(header, sections), overwrite)

    def write_csv(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Writes the rows of every table, with its name in the first column."""
        files.write(Path(path), files.joint_csv_file(self._named()), overwrite)

    def write_plot(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Plots every table beside DLVO, in the format that the suffix names."""
        plot = files.plot_file(self._bodies.settings, self._named(), Path(path))
        files.write(Path(path), plot, overwrite)

    def _number(self, kind: object) -> int:
        return self.types.index(kind) + 1

    def _label(self, kind: object) -> str:
        return str(kind if self._names else self._number(kind))

    def _named(self) -> dict[str, Table]:
        label = self._label
        return {
            **{f"{label(i)} and {label(j)}": table for (i, j), table in self.pairs.items()},
            **{f"{label(i)} at {face}": table for (face, i), table in self.at_walls.items()},
        }


def mixture_tables(
    material: MaterialsByType,
    *,
    kappa: float | str,
    dielectric: float,
    units: str,
    walls: Lines | None = None,
    temperature: float | None = None,
    radius: ArrayLike | None = None,
    charge: ArrayLike | None = None,
    cutoff: float | None = None,
    smallest_gap: float | None = None,
    nonlinear: bool | str | None = None,
    valence: Sequence[int] | None = None,
    pH: float | None = None,
) -> MixtureTables:
    """Solves each two kinds of sphere, and each kind at each wall by itself, at every gap.

    material: a list or a dictionary, with one for each type; None takes no part
    walls: the words of fix wall/polsphere
    radius, charge: one number, or one for each type
    The rest is as for pair_table().
    """
    return MixtureTables(dict(locals()))
