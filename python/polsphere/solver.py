"""The forces between polarizable spheres in an electrolyte, from arrays and without LAMMPS."""

from __future__ import annotations

import copy
import inspect
import math
import os
import threading
import weakref
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Union

import numpy as np
from numpy.typing import ArrayLike

from polsphere import _header as c
from polsphere._library import library
from polsphere._model import Model
from polsphere._pair_scan import PairScanner
from polsphere._scale import millivolt
from polsphere._settings import Keywords, is_word
from polsphere._system import Description, System
from polsphere._unused import warn_of_unused
from polsphere._values import YES_OR_NO, Array, choice, doubles, integer, number, pointer, refuse
from polsphere._warnings import warn
from polsphere._words import MaterialLike
from polsphere.configuration import Configuration
from polsphere.frames import Frame
from polsphere.material import Material
from polsphere.results import (
    ErrorEstimate,
    ForceTerm,
    LoneSphere,
    PairScan,
    Result,
    SphereProperties,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

Positions = Union[ArrayLike, Frame, Any]  # the last for the frames of other packages

# How many of the energy and the virial.
OUTPUTS_OF_SPHERES = {"energy": 1, **{word: 2 * is_yes for word, is_yes in YES_OR_NO.items()}}


class Solver:
    """An electrolyte, and how accurately to solve for the spheres in it.

    `kappa` is the inverse Debye length, or the concentration of the salt such as "10mM".
    `dielectric` is the solvent's relative permittivity, and `units` one of LAMMPS's unit styles,
    or "md" for nm, e and kJ/mol. `cutoff` is the largest gap between surfaces: by default "inf" in
    an open system and "auto" in a periodic one. `threads` counts OpenMP threads. Results are in kT
    with `energy_unit="kT"`, and in millivolts with `potential_unit="mV"`; input stays in `units`.
    The rest are keywords of pair_style polsphere.

    Bad input raises ValueError, and a solve that fails ConvergenceError. The solver stays usable.
    """

    def __init__(
        self,
        kappa: float | str,
        cutoff: float | str | None = None,
        *,
        dielectric: float = 1.0,
        units: str = "lj",
        temperature: float | None = None,
        accuracy: float | str | None = None,
        order: float | str = "inf",
        nmax: int | str = "auto",
        contact: bool | str = "auto",
        nonlinear: bool | str | None = None,
        valence: Sequence[int] | None = None,
        pH: float | None = None,
        longrange: bool | str = False,
        smooth: float | None = None,
        efield: ArrayLike | None = None,
        maxradius: float | None = None,
        tol: float = 1e-6,
        maxiter: int = 200,
        warm: bool | str = True,
        sweeps: int | str | None = None,
        precision: str = "mixed",
        isa: str | None = None,
        threads: int = 1,
        estimate: bool | str = True,
        energy_unit: str | None = None,
        potential_unit: str | None = None,
    ) -> None:
        keywords = {name: value for name, value in locals().items() if name != "self"}
        self._start(copy.deepcopy(keywords))
        self._model.adviser.on_settings()
        _SOLVERS[id(self)] = self

    def _start(self, keywords: Keywords) -> None:
        self._model = Model(keywords)
        self._scanner = PairScanner(keywords, self._model.settings)
        self._lock = threading.Lock()

    def __setattr__(self, name: str, value: object) -> None:
        """A subclass may use any names of its own."""
        is_stray = type(self) is Solver and not name.startswith("_") and name != "kappa"
        if is_stray and name in self._model.keywords:
            raise AttributeError(f"{name} is fixed when a Solver is made; make another Solver")
        super().__setattr__(name, value)
        if is_stray:
            warn(f"a Solver has no setting {name}, so it has no effect; see Solver's keywords")

    def __reduce__(self) -> tuple[partial[Solver], tuple[()]]:
        """A copy has the same settings, and a handle and a history of its own."""
        return partial(type(self), **self._model.keywords), ()

    def __repr__(self) -> str:
        defaults = {name: each.default for name, each in SETTINGS.items()}
        given = self._model.keywords.items()
        changed = [f"{name}={v!r}" for name, v in given if repr(v) != repr(defaults[name])]
        return f"{type(self).__name__}({', '.join(changed)})"

    @property
    def kappa(self) -> float:
        """The inverse Debye length. It may be set, also to a concentration such as "10mM"."""
        return float(self._model.settings.kappa)

    @kappa.setter
    def kappa(self, salt: float | str) -> None:
        with self._lock:
            self._model.set_salt(salt)
            self._scanner.set_salt(salt)

    @property
    def millivolt(self) -> float:
        """One millivolt, in the energy per charge of `units`."""
        with self._lock:
            return millivolt(self._model.handle, self._model.keywords["units"])

    @property
    def thermal_energy(self) -> float:
        """kT of the electrolyte, in `units`."""
        return float(self._model.settings.thermal_energy)

    @property
    def bjerrum_length(self) -> float:
        """The distance at which two of the salt's ions have the energy kT."""
        return float(library().polsphere_bjerrum_length(self._model.settings))

    def compute(
        self,
        positions: Positions,
        *,
        next_step: bool = False,
        tol_suffices: bool = False,
        per_sphere: bool | str = False,
        **description: Unpack[Description],
    ) -> Result:
        """Returns the energy and forces of spheres at `positions`, of shape (N, 3).

        In their place may stand ASE's Atoms, a frame of GSD, or one from read_dump(). That also
        gives the cell, and such types, radii, charges and orientations as it holds.

        radius, charge: one number for all spheres, or one for each
        eps: their relative permittivity, likewise; inf is an isolated conductor
        material: in place of eps, a Material, its words or its name; or a list or dict of such
        types: each sphere's index in that list, from 0, or its key in that dict
        quaternion: w, x, y, z, which turn a material's charge pattern
        dipole: a point dipole at the centre, or the direction of a material's z axis
        cell: the three lengths of a periodic box, or its three edges as rows
        bounds: in place of cell, the three lines of a LAMMPS dump's BOX BOUNDS
        periodic: for each edge; by default all but the one across the walls
        walls: the words of fix wall/polsphere
        efield: an applied field, in place of the solver's own
        next_step: this is the timestep after the last call's, so extrapolate from earlier ones
        tol_suffices: a move of a minimizer or of Monte Carlo, which keeps the plan as it is
        per_sphere: also give each sphere's energy and virial, or its "energy" alone
        """
        system = self._system(positions, description)
        outputs = self._new_outputs(system, choice("per_sphere", per_sphere, OUTPUTS_OF_SPHERES))
        output = c.Output(**{name: pointer(array) for name, array in outputs.items()})
        follows = choice("next_step", next_step, YES_OR_NO)
        holds = choice("tol_suffices", tol_suffices, YES_OR_NO)
        with self._lock:
            report = self._model.compute(system, output, follows, holds)
            cutoff = self._model.settings.cutoff
        self._model.scale.convert_energies(v for key, v in outputs.items() if key != "wall_charge")
        return _result(outputs, report, cutoff)

    def configuration(
        self,
        positions: Positions,
        *,
        hard_core: float | None = None,
        **description: Unpack[Description],
    ) -> Configuration:
        """Returns these spheres as the state of a Monte Carlo run, which is apart from the solver.

        hard_core: the smallest gap that is allowed, to a wall too; 0 makes the spheres hard
        """
        system = self._system(positions, copy.deepcopy(description))
        return Configuration(self._model.keywords, system, hard_core)

    def scan_pair(self, distance: ArrayLike, **description: Unpack[Description]) -> PairScan:
        """Returns the energy, forces and torques of two lone spheres in many configurations.

        The second lies at `distance` from the first's centre, along z. The keywords describe the
        two as for `compute`, but `quaternion` has shape (..., 2, 4) and `dipole` (..., 2, 3).
        Their leading axes broadcast with those of `distance`.
        """
        with self._lock:
            return self._scanner.scan(distance, description, self._model.scale.energy)

    def sphere_properties(
        self, positions: Positions, **description: Unpack[Description]
    ) -> SphereProperties:
        """Returns each sphere's surface potential, net charge and dipole."""
        columns = [c.Column(quantity) for quantity in (c.POTENTIAL, c.CHARGE, c.DIPOLE)]
        table = self._analyze(self._system(positions, description), columns, width=5)
        potential = self._model.scale.potential * table[:, 0]
        return SphereProperties(potential, charge=table[:, 1], dipole=table[:, 2:])

    def force_term(
        self, positions: Positions, *, order: float | str, **description: Unpack[Description]
    ) -> ForceTerm:
        """Returns the force of one screening order, of which 1 is DLVO, or the whole for "inf"."""
        term = c.ORDER_INF
        if not is_word(order, "inf", math.inf):
            term = integer("order", order, 1, f"an integer from 1 to {c.MAX_ORDER}, or 'inf'")
        columns = [c.Column(quantity, term) for quantity in (c.FORCE, c.MAXWELL, c.OSMOTIC)]
        table = self._analyze(self._system(positions, description), columns, width=9)
        self._model.scale.convert_energies([table])
        return ForceTerm(force=table[:, :3], maxwell=table[:, 3:6], osmotic=table[:, 6:])

    def potential(
        self, positions: Positions, *, points: ArrayLike, **description: Unpack[Description]
    ) -> Array:
        """Returns the potential at `points`. Those of shape (..., 3) give shape (...)."""
        system, grid = self._system(positions, description), doubles("points", points)
        if grid.shape[-1:] != (3,):
            raise ValueError(f"points has shape {grid.shape}; its last axis must hold x, y and z")
        values = np.zeros(grid.shape[:-1])
        self._call("potential", system, values.size, pointer(grid), pointer(values))
        values *= self._model.scale.potential
        return values

    def estimate_error(
        self, positions: Positions, **description: Unpack[Description]
    ) -> ErrorEstimate | None:
        """Measures the forces against tighter settings. None if there is no force."""
        system, found = self._system(positions, description), c.Estimate()
        self._call("estimate_error", system, system.periodic, found)
        if not found.valid:
            return None
        return ErrorEstimate(
            found.degree, found.order, found.cutoff, found.mesh, found.melted, found.nonlinear
        )

    def effective_charge(self, material: MaterialLike, radius: float | None = None) -> float:
        """Returns the charge that a material with `zeta`, `bare`, `acid` or `base` stands for."""
        return self.lone_sphere(material, radius).effective

    def lone_sphere(self, material: MaterialLike, radius: float | None = None) -> LoneSphere:
        """Solves the nonlinear equation for one sphere of such a material."""
        if not isinstance(material, (str, Material)):
            refuse(
                "material", material, "a Material, or a string such as '2.5 radius 100 zeta -50mV'"
            )
        found = c.LoneSphere()
        with self._lock:
            parsed = self._model.material(str(material))
            if parsed.has_radius and radius is not None:
                warn_of_unused("radius")
            size = parsed.radius if parsed.has_radius else number("radius", radius)
            self._model.handle.call("solve_lone_sphere", parsed, size, found)
        zeta = self._model.scale.potential * found.zeta
        return LoneSphere(zeta, found.bare, found.effective, found.p)

    def _system(self, positions: Positions, description: Description) -> System:
        return System(positions, description, self._model.keywords["units"])

    def _call(self, name: str, system: System, *arguments: object) -> None:
        with self._lock:
            self._model.handle.call(name, self._model.load(system), *arguments)

    def _analyze(self, system: System, columns: list[c.Column], width: int) -> Array:
        table = np.zeros((system.count, width))
        wanted = (c.Column * len(columns))(*columns)
        self._call("analyze", system, len(columns), wanted, pointer(table))
        return table

    def _new_outputs(self, system: System, per_sphere: int) -> dict[str, Array]:
        shapes: dict[str, tuple[int, ...]] = {
            "energy": (),
            "force": (system.count, 3),
            "torque": (system.count, 3),
            "virial": (6,),
            "order_energy": (self._model.settings.order,),
            "wall_force": (len(system.walls),),
            "wall_charge": (len(system.walls),),
        }
        of_spheres = ("sphere_energy", (system.count,)), ("sphere_virial", (system.count, 6))
        shapes.update(of_spheres[:per_sphere])
        return {name: np.zeros(shape) for name, shape in shapes.items()}


SETTINGS = inspect.signature(Solver).parameters

_SOLVERS: weakref.WeakValueDictionary[int, Solver] = weakref.WeakValueDictionary()


def _restart_busy_solvers() -> None:
    """A forked child lacks the threads that were in the middle of their calls."""
    for solver in list(_SOLVERS.values()):
        if solver._lock.locked():
            solver._start(solver._model.keywords)


os.register_at_fork(after_in_child=_restart_busy_solvers)


def _result(outputs: dict[str, Array], report: c.Report, cutoff: float) -> Result:
    return Result(
        energy=float(outputs["energy"]),
        force=outputs["force"],
        torque=outputs["torque"],
        virial=outputs["virial"],
        order_energy=outputs["order_energy"],
        wall_force=outputs["wall_force"],
        sphere_energy=outputs.get("sphere_energy"),
        sphere_virial=outputs.get("sphere_virial"),
        cutoff=cutoff,
        nmax=report.nmax,
        sweeps=report.sweeps,
        residual=report.residual,
        smallest_gap=report.smallest_gap,
        error=report.checked_error,
        wall_charge=outputs["wall_charge"],
    )
