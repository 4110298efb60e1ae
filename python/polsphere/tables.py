"""The exact energy and force of two spheres, as a table for engines that sum over pairs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path

from numpy.typing import ArrayLike

from polsphere import _table_files as files
from polsphere._curve import Curve
from polsphere._remainder import many_body_remainder
from polsphere._settings import Keywords
from polsphere._two_spheres import DLVO, EXACT, INNERMOST, TwoSpheres, read_spheres
from polsphere._values import Array, integer, number, refuse
from polsphere._words import Lines
from polsphere.solver import Solver

__all__ = ["PairTable", "pair_table"]

CUTOFF_IN_DEBYE_LENGTHS = 12
# As shares of the length over which the force changes near contact.
USUAL_GAP, FINEST_GAP = 1e-2, 1e-3
MOST_EVEN_POINTS = 10**7


class PairTable:
    """What pair_table() returns. A positive force repels.

    distance, energy, force: the rows, closest together near contact; distances are between centres
    dlvo: the same three arrays for the first screening order
    contact: the sum of the radii
    smallest_gap, cutoff: the gaps between which the table holds
    even_points: how many evenly spaced points an engine needs to resolve the table
    """

    def __init__(self, pair: TwoSpheres) -> None:
        self._pair = pair
        self.units = str(pair.electrolyte["units"]).lower()
        self.contact, self.smallest_gap, self.cutoff = pair.contact, pair.smallest_gap, pair.cutoff
        self.even_points = _even_points(pair)
        self._exact = exact = pair.curve(EXACT)
        self.distance, self.energy, self.force = exact.distance, exact.energy, exact.force
        self.dlvo: Curve = pair.curve(DLVO)

    def __str__(self) -> str:
        spheres = " and ".join(dict.fromkeys(map(str, self._pair.spheres)))
        given = {name: value for name, value in self._pair.electrolyte.items() if value is not None}
        settings = ", ".join(f"{name} {value}" for name, value in given.items())
        return f"Two spheres: {spheres}\n{settings}, cutoff {self.cutoff:g}"

    def at(self, distance: ArrayLike) -> tuple[Array, Array]:
        """Returns the energy and the force at any distances from the first row on."""
        return self._exact.at(distance)

    def many_body_remainder(self, volume_fraction: float, *, seed: int = 0) -> float:
        """Returns the RMS force that the table misses in a hard-sphere liquid, as a share of all.

        Unlike spheres are mixed in equal numbers, and each kind of pair has its own table.
        The result is good to 1e-3 for one liquid, and varies with the seed.
        """
        fraction = number("volume_fraction", volume_fraction)
        seed = integer("seed", seed, 0, "an integer, 0 or more")
        return many_body_remainder(self._pair, self._exact, fraction, seed)

    def write_lammps(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Writes a file for pair_style table, whose header has the commands that read it."""
        files.write(Path(path), files.lammps_file(self, Path(path)), overwrite)

    def write_csv(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Writes the distance, the gap, and the energy and force, exact and of DLVO."""
        files.write(Path(path), files.csv_file(self), overwrite)

    def write_plot(self, path: str | Path, *, overwrite: bool = False) -> None:
        """Plots the energy and the force beside DLVO, in the format that the suffix names."""
        files.write(Path(path), files.plot_file(self, Path(path)), overwrite)


def pair_table(
    material: Lines,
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

    material: the words of pair_coeff or "file name"; a list of two for unlike spheres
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
    screening = Solver(**electrolyte).kappa
    spheres = read_spheres(material, radius, charge, units)
    decay_length = 1 / (screening + 1 / min(sphere.radius for sphere in spheres))
    largest_gap = _cutoff(cutoff, screening)
    first_gap = _smallest_gap(smallest_gap, decay_length, largest_gap)
    return PairTable(TwoSpheres(spheres, electrolyte, first_gap, largest_gap))


def _cutoff(given: float | None, kappa: float) -> float:
    if given is None and kappa == 0:
        raise ValueError("kappa is 0, so the force has no end; give a cutoff, or add salt")
    cutoff = CUTOFF_IN_DEBYE_LENGTHS / kappa if given is None else number("cutoff", given)
    if not 0 < cutoff < math.inf:
        refuse("cutoff", cutoff, "positive and finite")
    return cutoff


def _smallest_gap(given: float | None, decay_length: float, cutoff: float) -> float:
    gap = USUAL_GAP * decay_length if given is None else number("smallest_gap", given)
    finest = FINEST_GAP * decay_length
    if not finest <= gap <= cutoff / 10:
        refuse("the smallest gap", gap, f"from {finest:.3g} to a tenth of the cutoff of {cutoff:g}")
    return gap


def _even_points(pair: TwoSpheres) -> int:
    """Eight to the smallest gap, also where LAMMPS spaces them evenly in the square of distance."""
    last = 1 + pair.cutoff / pair.contact
    points = 4 * (last * last - INNERMOST**2) * pair.contact / pair.smallest_gap
    if points > MOST_EVEN_POINTS:
        raise ValueError(
            f"an engine would need {points:.2g} points for gaps from {pair.smallest_gap:g} to "
            f"{pair.cutoff:g}; shorten the cutoff, or raise the smallest gap"
        )
    return 1000 * math.ceil(points / 1000)
