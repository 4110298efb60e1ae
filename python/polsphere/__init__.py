"""The polsphere plugin for LAMMPS, with its materials and examples."""

import ctypes
from importlib import metadata
from pathlib import Path

__all__ = ["EXAMPLES", "PLUGIN", "POTENTIALS", "prepare_lammps"]

PLUGIN = Path(__file__).resolve().with_name("polsphereplugin.so")
POTENTIALS = PLUGIN.with_name("potentials")
EXAMPLES = PLUGIN.with_name("examples")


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
