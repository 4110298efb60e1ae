"""Many-body electrostatic forces between polarizable spheres: a Solver, and a LAMMPS plugin."""

import ctypes
from importlib import import_module, metadata
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from polsphere import ase as ase
    from polsphere import hoomd as hoomd
    from polsphere import openmm as openmm
    from polsphere._library import ConvergenceError
    from polsphere.configuration import Configuration
    from polsphere.dumps import read_dump
    from polsphere.frames import Frame
    from polsphere.material import Material
    from polsphere.mixtures import MixtureTables, mixture_tables
    from polsphere.results import (
        ErrorEstimate,
        ForceTerm,
        LoneSphere,
        PairScan,
        Result,
        SphereProperties,
    )
    from polsphere.solver import Solver
    from polsphere.tables import PairTable, pair_table

    __version__: str

__all__ = [
    "EXAMPLES",
    "PLUGIN",
    "POTENTIALS",
    "Configuration",
    "ConvergenceError",
    "ErrorEstimate",
    "ForceTerm",
    "Frame",
    "LoneSphere",
    "Material",
    "MixtureTables",
    "PairScan",
    "PairTable",
    "Result",
    "Solver",
    "SphereProperties",
    "mixture_tables",
    "pair_table",
    "prepare_lammps",
    "read_dump",
]

# LAMMPS imports this package whenever it starts, so what needs NumPy loads on first use.
_NAMES_IN = {
    "_library": "ConvergenceError",
    "configuration": "Configuration",
    "dumps": "read_dump",
    "frames": "Frame",
    "material": "Material",
    "mixtures": "MixtureTables mixture_tables",
    "results": "ErrorEstimate ForceTerm LoneSphere PairScan Result SphereProperties",
    "solver": "Solver",
    "tables": "PairTable pair_table",
}
_ENGINES = "ase", "hoomd", "openmm"

PLUGIN = Path(__file__).parent.resolve() / "polsphereplugin.so"
POTENTIALS = PLUGIN.with_name("potentials")
EXAMPLES = PLUGIN.with_name("examples")


def __getattr__(name: str) -> object:
    if name in _ENGINES:
        return import_module(f"polsphere.{name}")
    if name == "__version__":
        return import_module("polsphere._library").library().polsphere_version().decode()
    for module, names in _NAMES_IN.items():
        if name in names.split():
            return getattr(import_module(f"polsphere.{module}"), name)
    raise AttributeError(f"module 'polsphere' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, "__version__"})


def prepare_lammps() -> str:
    """Returns the plugin's folder. The LAMMPS wheel calls this when it is imported or started."""
    _load_mpi()
    return str(PLUGIN.parent)


def _load_mpi() -> None:
    """Lets `lammps()` open its library, which has no path of its own to the wheel of MPICH."""
    try:
        ctypes.CDLL("libmpi.so.12")  # one on the user's own path wins, as it does for lmp
    except OSError:
        for wheel in metadata.distributions(name="mpich"):
            for file in wheel.files or ():
                if file.name == "libmpi.so.12":
                    ctypes.CDLL(str(file.locate()))
