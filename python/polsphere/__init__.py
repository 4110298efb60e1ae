"""Many-body electrostatic forces between polarizable spheres: a Solver, and a LAMMPS plugin."""

import ctypes
from importlib import import_module, metadata
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from polsphere._library import ConvergenceError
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

__all__ = [
    "EXAMPLES",
    "PLUGIN",
    "POTENTIALS",
    "ConvergenceError",
    "ErrorEstimate",
    "ForceTerm",
    "LoneSphere",
    "PairScan",
    "PairTable",
    "Result",
    "Solver",
    "SphereProperties",
    "pair_table",
    "prepare_lammps",
]

# LAMMPS imports this package whenever it starts, so what needs NumPy loads on first use.
_MODULE_OF = {
    "ConvergenceError": "_library",
    "ErrorEstimate": "results",
    "ForceTerm": "results",
    "LoneSphere": "results",
    "PairScan": "results",
    "PairTable": "tables",
    "Result": "results",
    "Solver": "solver",
    "SphereProperties": "results",
    "pair_table": "tables",
}

PLUGIN = Path(__file__).parent.resolve() / "polsphereplugin.so"
POTENTIALS = PLUGIN.with_name("potentials")
EXAMPLES = PLUGIN.with_name("examples")


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'polsphere' has no attribute {name!r}")
    return getattr(import_module(f"polsphere.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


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
