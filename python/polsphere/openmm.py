"""Forces for OpenMM, in its nm, kJ/mol and e: the many-body force, and tables that run on a GPU."""

from __future__ import annotations

import copy
import math
from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np

from polsphere._engine import needs, sort_keywords
from polsphere._kinds import MaterialsByType, index_types, list_materials
from polsphere._settings import Keywords
from polsphere._tabulation import INNERMOST, Wall
from polsphere._values import Array
from polsphere.mixtures import MixtureTables, mixture_tables
from polsphere.results import Result
from polsphere.solver import Solver
from polsphere.tables import Table

with needs("openmm", "install it with: pip install 'polsphere[openmm]'"):
    import openmm
    from openmm import unit

__all__ = ["ManyBodyForce", "TabulatedForces", "addTabulatedForces"]

UNIT_OF = {
    **dict.fromkeys(["cutoff", "smooth", "smallest_gap", "radius", "maxradius"], unit.nanometer),
    "kappa": unit.nanometer**-1,
    "temperature": unit.kelvin,
    "charge": unit.elementary_charge,
}


def _plain(name: str, value: Any) -> Any:  # noqa: ANN401
    """Any other quantity is left for the Solver to refuse."""
    if isinstance(value, (list, tuple)) and name in UNIT_OF:
        return np.array([_plain(name, each) for each in value])
    if not unit.is_quantity(value) or name not in UNIT_OF:
        return value
    if name == "kappa" and value.unit.is_compatible(unit.molar):
        return f"{float(value.value_in_unit(unit.molar))!r}M"
    return value.value_in_unit(UNIT_OF[name])


def _in_own_units(keywords: Keywords) -> Keywords:
    return {name: _plain(name, value) for name, value in keywords.items()}


def _cell_of(state: openmm.State) -> Array:
    return np.array(state.getPeriodicBoxVectors()._value)  # in nm; a conversion is slow


# ---- The many-body force ----


class _Computation:
    """What OpenMM calls. The count of steps tells a timestep from any other evaluation."""

    def __init__(self, keywords: Keywords) -> None:
        settings, self.description = sort_keywords(keywords, "units")
        self.solver = Solver(units="md", **settings)
        if (
            self.description.get("material") is not None
            and self.description.get("types") is not None
        ):
            self.description.update(
                _by_index(self.description["material"], self.description["types"])
            )
        self.is_periodic = bool(np.any(self.description.get("periodic", True)))
        self.step, self.kappa = -2, self.solver.kappa
        # A barostat comes back to one of the two configurations that it has compared.
        self.latest: deque[tuple[Array, Array | None, Result]] = deque(maxlen=2)

    def __call__(self, state: openmm.State) -> tuple[float, Array]:
        positions = state.getPositions(asNumpy=True)._value
        cell = _cell_of(state) if self.is_periodic else None
        if self.kappa != self.solver.kappa:
            self.kappa = self.solver.kappa
            self.latest.clear()
        for known_positions, known_cell, known in self.latest:
            if _same(known_cell, cell) and _same(known_positions, positions):
                return known.energy, known.force
        step = state.getStepCount()
        is_trial = step == self.step and bool(self.latest) and not _same(self.latest[-1][1], cell)
        follows = step == self.step + 1
        result = self.solver.compute(
            positions, cell=cell, next_step=follows, tol_suffices=is_trial, **self.description
        )
        self.step = step
        self.latest.append((positions, cell, result))
        return result.energy, result.force


def _by_index(material: MaterialsByType, types: Any) -> Keywords:  # noqa: ANN401
    """Once, since a list or names would cost each step more than a thin layer's force."""
    names, lines = list_materials(material)
    return {"material": lines, "types": index_types(types, names, len(lines), np.size(types))}


def _same(one: Array | None, other: Array | None) -> bool:
    if one is None or other is None:
        return one is other
    return np.array_equal(one[:1], other[:1]) and np.array_equal(one, other)


class ManyBodyForce(getattr(openmm, "PythonForce", object)):  # type: ignore[misc]
    """The many-body force, with the keywords of a Solver and of its compute().

        system.addForce(ManyBodyForce(kappa="1mM", dielectric=78.4, material=latex))

    It takes the system's periodic box, unless `periodic` is False, and runs on the processor
    whatever the platform. `types`, `radius` and `charge` are in the order of the particles.
    """

    def __init__(self, kappa: Any, **keywords: Any) -> None:  # noqa: ANN401
        if not hasattr(openmm, "PythonForce"):
            raise ImportError(
                f"OpenMM {openmm.__version__} has no PythonForce, which the many-body force needs; "
                "install 8.6 or later, or use addTabulatedForces"
            )
        self._computation = _Computation(_in_own_units({"kappa": kappa, **keywords}))
        super().__init__(self._computation)
        self.setUsesPeriodicBoundaryConditions(self._computation.is_periodic)
        self.setName("polsphere")

    def getSolver(self) -> Solver:
        """Returns the Solver, whose units are "md"."""
        return self._computation.solver

    def getLastResult(self) -> Result | None:
        """Returns all that the last evaluation has found, such as its error."""
        latest = self._computation.latest
        return latest[-1][2] if latest else None

    def setSalt(self, kappa: Any) -> None:  # noqa: ANN401
        """Changes the salt, in every Context that has this force."""
        self._computation.solver.kappa = _plain("kappa", kappa)


# ---- Tables ----

POINTS = 2000
# A table's axis leaves this much room at both ends, so that other salts fit on it too.
ROOM = 20


@dataclass(frozen=True)
class _Axis:
    """Points that are even in asinh(gap / finest), and so crowd near contact."""

    finest: float
    deepest: float  # overlap
    widest: float

    def serves(self, tables: MixtureTables) -> bool:
        return self.finest <= tables.smallest_gap and self.widest >= tables.cutoff

    def expression(self, row: str, gap: str) -> str:
        return (
            f"u(select(step(x), 1, -1) * log(abs(x) + sqrt(x^2 + 1)), {row});"
            f"x = max({gap}, {-self.deepest!r}) / {self.finest!r}"
        )

    def parameters(self, rows: list[Table | None]) -> tuple[Any, ...]:
        """Those of a Continuous2DFunction, whose second axis has a spare row at each end."""
        first, last = (math.asinh(gap / self.finest) for gap in (-1.01 * self.deepest, self.widest))
        gaps = self.finest * np.sinh(np.linspace(first, last, POINTS))
        values = np.zeros((len(rows) + 2, POINTS))
        for row, table in zip(values[1:], rows):
            if table is not None:
                row[:] = table.at(np.maximum(table.contact + gaps, table.distance[0]))[0]
        return POINTS, len(values), values.ravel().tolist(), first, last, -1, len(rows)


class TabulatedForces:
    """What addTabulatedForces() returns.

    tables: the MixtureTables behind the forces
    pairForce: a CustomNonbondedForce
    wallForces: a CustomCompoundBondForce for each wall
    """

    def __init__(
        self, system: openmm.System, tables: MixtureTables, types: object, periodic: bool
    ) -> None:
        self._system, self._is_periodic = system, periodic
        self._types = tables.indices_of(types, system.getNumParticles())
        self._axis: _Axis | None = None
        particles = [
            (kind, tables.radii.get(tables.types[kind], 0.0)) for kind in self._types.tolist()
        ]
        self.pairForce = _new_pair_force(particles, periodic)
        self.wallForces = [_new_wall_force(particles, periodic) for _ in tables.walls]
        self._fill(tables)
        for force in self.getForces():
            force.setName("polsphere")
            system.addForce(force)

    def __repr__(self) -> str:
        return f"<TabulatedForces of {len(self._types)} particles, from {self.tables!r}>"

    def getForces(self) -> list[openmm.Force]:
        return [self.pairForce, *self.wallForces]

    def setSalt(self, kappa: Any, context: openmm.Context | None = None) -> None:  # noqa: ANN401
        """Tabulates another salt, and gives that to the context.

        The context is reinitialized, with its state, only if the cutoff has to grow or can halve.
        """
        layout = self._axis, self.pairForce.getCutoffDistance()
        self._fill(self.tables.with_salt(_plain("kappa", kappa)), context)
        if context is not None and layout != (self._axis, self.pairForce.getCutoffDistance()):
            context.reinitialize(preserveState=True)
        elif context is not None:
            for force in self.getForces():
                force.updateParametersInContext(context)

    def getManyBodyRemainder(self, context: openmm.Context) -> float:
        """Returns the RMS force that the tables miss as the spheres now lie, as a share of all."""
        state, alone = context.getState(getPositions=True), openmm.System()
        for _ in self._types:
            alone.addParticle(1)
        for force in self.getForces():
            alone.addForce(copy.deepcopy(force))
        alone.setDefaultPeriodicBoxVectors(*state.getPeriodicBoxVectors())
        reference = openmm.Platform.getPlatformByName("Reference")
        aside = openmm.Context(alone, openmm.VerletIntegrator(1), reference)
        positions = state.getPositions(asNumpy=True).value_in_unit(unit.nanometer)
        aside.setPositions(positions)
        found = aside.getState(getForces=True).getForces(asNumpy=True)._value
        cell = _cell_of(state) if self._is_periodic else None
        return self.tables.remainder_of(found, positions, self._types, cell)

    def _fill(self, tables: MixtureTables, context: openmm.Context | None = None) -> None:
        contact = 2 * max(tables.radii.values())
        reach = contact + tables.cutoff
        longest = self._longest_reach(tables, context)
        if reach > longest:
            raise ValueError(
                f"the tables reach {reach:g} nm between centres, and the box allows {longest:g}: "
                "half its width, or what a wall leaves; enlarge it, or give a shorter cutoff"
            )
        present = self.pairForce.getCutoffDistance().value_in_unit(unit.nanometer)
        if self._axis is None or not reach <= present <= min(2 * reach, longest):
            self.pairForce.setCutoffDistance(reach)
        if self._axis is None or not self._axis.serves(tables):
            deepest = (1 - INNERMOST) * contact
            self._axis = _Axis(tables.smallest_gap / ROOM, deepest, ROOM * tables.cutoff)
        self.tables, kinds = tables, tables.types
        self.pairForce.setEnergyFunction(
            self._axis.expression(
                "high * (high + 1) / 2 + min(kind1, kind2)", "r - radius1 - radius2"
            )
            + "; high = max(kind1, kind2)"
        )
        pairs = [(low, high) for k, high in enumerate(kinds) for low in kinds[: k + 1]]
        _set_function(self.pairForce, self._axis.parameters([tables.pairs.get(p) for p in pairs]))
        for wall, force in zip(tables.walls, self.wallForces):
            force.setEnergyFunction(self._axis.expression("kind", f"{_height(wall)} - radius"))
            rows = [tables.at_walls.get((wall.face, kind)) for kind in kinds]
            _set_function(force, self._axis.parameters(rows))

    def _longest_reach(self, tables: MixtureTables, context: openmm.Context | None) -> float:
        """OpenMM's box is periodic across walls too, and nothing must be felt through them."""
        if not self._is_periodic:
            return math.inf
        box = self._system.getDefaultPeriodicBoxVectors()
        if context is not None:
            box = context.getState().getPeriodicBoxVectors()
        widths = [box[d][d].value_in_unit(unit.nanometer) for d in range(3)]
        longest = float(min(widths) / 2)
        if len(tables.walls) < 2:
            return longest
        one, other = tables.walls
        return min(longest, float(widths[one.axis]) - abs(one.position - other.position))


def _new_pair_force(particles: list[tuple[int, float]], periodic: bool) -> openmm.Force:
    force = openmm.CustomNonbondedForce("0")
    force.setNonbondedMethod(force.CutoffPeriodic if periodic else force.CutoffNonPeriodic)
    for name in "kind", "radius":
        force.addPerParticleParameter(name)
    for particle in particles:
        force.addParticle(particle)
    return force


def _new_wall_force(particles: list[tuple[int, float]], periodic: bool) -> openmm.Force:
    """A CustomExternalForce takes no table."""
    force = openmm.CustomCompoundBondForce(1, "0")
    force.setUsesPeriodicBoundaryConditions(periodic)
    for name in "kind", "radius":
        force.addPerBondParameter(name)
    for index, (kind, radius) in enumerate(particles):
        if radius > 0:
            force.addBond([index], [kind, radius])
    return force


def _height(wall: Wall) -> str:
    """By the nearest image, since a GPU may wrap the particles."""
    foot = ["x1", "y1", "z1"]
    foot[wall.axis] = repr(wall.position)
    return f"pointdistance(x1, y1, z1, {', '.join(foot)})"


def _set_function(force: openmm.Force, parameters: tuple[Any, ...]) -> None:
    if force.getNumTabulatedFunctions() == 0:
        force.addTabulatedFunction("u", openmm.Continuous2DFunction(*parameters))
    else:
        force.getTabulatedFunction(0).setFunctionParameters(*parameters)


def addTabulatedForces(
    system: openmm.System,
    material: MaterialsByType,
    types: object = None,
    *,
    periodic: bool = True,
    **keywords: Any,  # noqa: ANN401
) -> TabulatedForces:
    """Adds the whole force of each pair of spheres, and of each sphere at a wall, as native forces.

    The system must have its particles and its box. `types` gives each particle's index in a list of
    materials, or its key in a dictionary. The keywords are those of mixture_tables(), less `units`.
    """
    if "units" in keywords:
        raise TypeError("the engine decides units, so it cannot be given here; remove it")
    tables = mixture_tables(material, units="md", **_in_own_units(keywords))
    return TabulatedForces(system, tables, types, periodic)
