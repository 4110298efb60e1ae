"""The exact energy and force of two spheres, as a table for engines that sum over pairs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from numpy.typing import ArrayLike

from polsphere import _table_files as files
from polsphere._curve import Curve
from polsphere._remainder import many_body_remainder
from polsphere._settings import Keywords
from polsphere._tabulation import DLVO, EXACT, INNERMOST, Bodies, choose_gaps, read_spheres
from polsphere._values import Array, refuse
from polsphere._words import MaterialLike, lines_of

__all__ = ["PairTable", "pair_table"]

MOST_EVEN_POINTS = 10**7


class Table:
    """The force between two spheres, or on a sphere at a wall. A positive one repels.

    distance, energy, force: the rows, closest together near contact; distances are from a centre
    dlvo: the same three arrays for the first screening order
    contact: the distance at which the surfaces touch
    smallest_gap, cutoff: the gaps between which the table holds
    even_points: how many evenly spaced points an engine needs to resolve the table
    """

    def __init__(self, bodies: Bodies) -> None:
        self._bodies = bodies
        self.units = str(bodies.electrolyte["units"]).lower()
        self.contact = bodies.contact
        self.smallest_gap, self.cutoff = bodies.smallest_gap, bodies.cutoff
        self.even_points = _even_points(bodies)
        self._exact = exact = bodies.curve(EXACT)
        self.distance, self.energy, self.force = exact.distance, exact.energy, exact.force

    @cached_property
    def dlvo(self) -> Curve:
        return self._bodies.curve(DLVO)

    @cached_property
    def thermal_energy(self) -> float:
        """kT, in the table's units."""
        return self._bodies.solver(DLVO).thermal_energy

    def __str__(self) -> str:
        return f"{self._bodies}\n{self._bodies.settings}"

    def __repr__(self) -> str:
        return f"<{self._bodies}; {self._bodies.settings}; {len(self.distance)} rows>"

    def at(self, distance: ArrayLike) -> tuple[Array, Array]:
        """Returns the energy and the force at any distances from the first row on."""
        return self._exact.at(distance)

    def without_switch(self) -> Curve:
        """Returns the curve as it is before any cutoff, to beyond that of this table."""
        return replace(self._bodies, cutoff=3 * self.cutoff).curve(EXACT)

    def write_csv(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Writes the distance, the gap, and the energy and force, exact and of DLVO."""
        files.write(Path(path), files.csv_file(self), overwrite)

    def write_plot(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Plots the energy and the force beside DLVO, in the format that the suffix names."""
        files.write(Path(path), files.plot_file(str(self), {"": self}, Path(path)), overwrite)


class PairTable(Table):
    """What pair_table() returns: the Table of two spheres."""

    def many_body_remainder(self, volume_fraction: float, *, seed: int = 0) -> float:
        """Returns the RMS force that the table misses in a hard-sphere liquid, as a share of all.

        Unlike spheres are mixed in equal numbers, and each kind of pair has its own table.
        The result is good to 1e-3 for one liquid, and varies with the seed.
        """
        pair = self._bodies
        curves = {(0, 1): self._exact}
        is_like = pair.spheres[0] == pair.spheres[1]
        for kind in 0, 1:
            curves[kind, kind] = self._exact if is_like else pair.of_kinds(kind, kind).curve(EXACT)
        return many_body_remainder(pair, curves, volume_fraction, None, seed)

    def lammps_commands(self, path: str | Path) -> list[str]:
        """Those that read the file of write_lammps(), for the types I and J."""
        coefficient = f"pair_coeff I J {files.quoted(path)} {files.KEYWORD}"
        return [f"pair_style table spline {self.even_points}", coefficient]

    def write_lammps(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Writes a file for pair_style table, whose header has the commands that read it."""
        header = [*str(self).splitlines(), *self.lammps_commands(path)]
        files.write(Path(path), files.lammps_file(header, {files.KEYWORD: self}), overwrite)


def pair_table(
    material: MaterialLike | Sequence[MaterialLike],
    *,
    kappa: float | str,
    dielectric: float,
    units: str,
    temperature: float | None = None,
    radius: ArrayLike | None = None,
    charge: ArrayLike | None = None,
    cutoff: float | None = None,
    smallest_gap: float | None = None,
    nonlinear: bool | str | None = None,
    valence: Sequence[int] | None = None,
    pH: float | None = None,
) -> PairTable:
    """Solves two uniform spheres at every gap. Bad input raises ValueError.

    material: a Material, its words or its name; a list of two for unlike spheres
    kappa, dielectric, units, temperature, nonlinear, valence, pH: as for a Solver
    radius, charge: one number or two, for materials without their own
    cutoff: the largest gap, over whose last fifth the force is switched off; 12 Debye lengths
    smallest_gap: the least that engines resolve; 0.01 / (kappa + 1 / the smaller radius)
    """
    electrolyte: Keywords = dict(
        kappa=kappa,
        dielectric=dielectric,
        temperature=temperature,
        units=units,
        nonlinear=nonlinear,
        valence=valence,
        pH=pH,
    )
    lines = lines_of("material", material)
    if len(lines) not in (1, 2):
        refuse("material", material, "one or two materials; for more, use mixture_tables")
    spheres = read_spheres([lines[0], lines[-1]], radius, charge, units)
    return PairTable(choose_gaps(spheres, electrolyte, cutoff, smallest_gap))


def _even_points(pair: Bodies) -> int:
    """Eight to the smallest gap, also where LAMMPS spaces them evenly in the square of distance."""
    last = 1 + pair.cutoff / pair.contact
    points = 4 * (last * last - INNERMOST**2) * pair.contact / pair.smallest_gap
    if points > MOST_EVEN_POINTS:
        raise ValueError(
            f"an engine would need {points:.2g} points for gaps from {pair.smallest_gap:g} to "
            f"{pair.cutoff:g}; shorten the cutoff, or raise the smallest gap"
        )
    return 1000 * math.ceil(points / 1000)
