"""The factors that turn results into kT and millivolts, where a Solver is asked for those."""

from collections.abc import Iterable

from polsphere import _header as c
from polsphere._library import Handle
from polsphere._settings import Keywords
from polsphere._values import Array, refuse
from polsphere._words import read_wall


class Scale:
    def __init__(self, handle: Handle, settings: c.Settings, keywords: Keywords) -> None:
        energy, potential = keywords.get("energy_unit"), keywords.get("potential_unit")
        if energy not in (None, "kT"):
            refuse("energy_unit", energy, "'kT', or None for that of units")
        if potential not in (None, "mV", "kT/e"):
            refuse("potential_unit", potential, "'mV' or 'kT/e', or None for that of units")
        self.energy = 1.0 if energy is None else 1 / settings.thermal_energy
        self.potential = 1.0
        if potential == "mV":
            self.potential = 1 / millivolt(handle, keywords["units"])
        elif potential == "kT/e":
            self.potential = settings.elementary_charge / settings.thermal_energy

    def convert_energies(self, arrays: Iterable[Array]) -> None:
        for array in arrays if self.energy != 1 else ():
            array *= self.energy


def millivolt(handle: Handle, units: str) -> float:
    """As the library reads one."""
    if units.lower() == "lj":
        raise ValueError("lj units have no millivolt; use a physical unit style, or 'kT/e'")
    return float(read_wall(handle, units, b"zlo 0 inf potential 1mV".split()).potential)
