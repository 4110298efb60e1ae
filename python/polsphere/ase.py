"""A calculator for the Atomic Simulation Environment, in its angstrom, eV and e."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from polsphere._engine import needs, sort_keywords
from polsphere._settings import is_word
from polsphere.material import Material
from polsphere.solver import Solver

with needs("ase", "install it with: pip install 'polsphere[ase]'"):
    from ase import Atoms
    from ase.calculators import calculator

__all__ = ["Calculator"]

VOIGT = [0, 1, 2, 5, 4, 3]  # ASE's xx, yy, zz, yz, xz, xy in a virial
CALL_KEYWORDS = "next_step", "tol_suffices"
OWN_ARRAYS = "tags", "radius", "quaternion", "dipole"  # which ASE would not watch


class Calculator(calculator.Calculator):
    """The many-body force, with the keywords of a Solver and of its compute().

        atoms.calc = Calculator(kappa="1mM", dielectric=78.4, material=latex)

    A list of materials goes by the atoms' tags, and a dictionary by their symbols. Radii, charges
    and orientations may also come from the arrays "radius", "initial_charges", "quaternion" and
    "dipole". The cell and `pbc` are the atoms'. `next_step` is the default if `sweeps` is given.
    """

    implemented_properties = (  # type: ignore[assignment]
        *("energy", "free_energy", "energies"),
        *("forces", "torques", "stress", "stresses"),
    )

    def __init__(self, kappa: float | str, **keywords: Any) -> None:  # noqa: ANN401
        atoms = keywords.pop("atoms", None)
        super().__init__(atoms=atoms, kappa=kappa, **keywords)

    def set(self, **changes: Any) -> dict[str, Any]:  # noqa: ANN401
        """Changes keywords. A new `kappa` or description of the spheres keeps the warm start."""
        keywords = {**self.parameters, **changes}
        call = {name: keywords.pop(name) for name in CALL_KEYWORDS if name in keywords}
        settings, description = sort_keywords(keywords, "units", "periodic")
        if settings.keys() & changes.keys() - {"kappa"} or not self.parameters:
            self.solver = Solver(units="metal", **settings)
        elif "kappa" in changes:
            self.solver.kappa = changes["kappa"]
        is_dynamics = not is_word(settings.get("sweeps"), None, "off")
        self._keywords = {"next_step": is_dynamics, **call, **description}
        self.parameters.update(changes)
        self.reset()
        return changes

    def todict(self, skip_default: bool = True) -> dict[str, Any]:
        """For trajectories and databases, which take plain values alone."""
        return {name: _plain(value) for name, value in self.parameters.items()}

    def check_state(self, atoms: Atoms, tol: float = 1e-15) -> list[str]:
        changes = list(super().check_state(atoms, tol))
        if changes or self.atoms is None:
            return changes
        before, now = self.atoms.arrays, atoms.arrays
        return [
            name
            for name in OWN_ARRAYS
            if not np.array_equal(before.get(name, ()), now.get(name, ()))
        ]

    def calculate(
        self,
        atoms: Atoms | None = None,
        properties: Sequence[str] = ("energy",),
        system_changes: Sequence[str] = tuple(calculator.all_changes),
    ) -> None:
        if atoms is not None:
            self.atoms = atoms.copy()
        if self.atoms is None:
            raise ValueError("the calculator has no atoms; set it as their calc")
        per_sphere = bool({"energies", "stresses"} & {*properties})
        keywords = {**self._keywords, **({} if system_changes else {"next_step": False})}
        result = self.solver.compute(self.atoms, per_sphere=per_sphere, **keywords)
        self.results = {"energy": result.energy, "free_energy": result.energy}
        self.results.update(forces=result.force, torques=result.torque)
        if result.sphere_energy is not None:
            self.results["energies"] = result.sphere_energy
        volume = self.atoms.cell.volume
        for name, virial in ("stress", result.virial), ("stresses", result.sphere_virial):
            if volume > 0 and virial is not None:
                self.results[name] = -virial[..., VOIGT] / volume

    def _get_name(self) -> str:
        return "polsphere"


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(each) for each in value]
    return str(value) if isinstance(value, (Material, os.PathLike)) else value
