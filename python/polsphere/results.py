"""What a Solver returns, in its units. Every array is new, and belongs to the caller."""

from dataclasses import dataclass, field
from typing import Optional

import numpy as np

from polsphere._values import Array


class _Brief:
    """Shows an array by its shape and its RMS, and leaves out what is empty."""

    def __repr__(self) -> str:
        shown = [
            f"{name}={_show(v)}" for name, v in vars(self).items() if np.size(v) and v is not None
        ]
        return f"{type(self).__name__}({', '.join(shown)})"


def _show(value: Array) -> str:
    if np.size(value) > 6:
        shape = "x".join(map(str, value.shape))
        return f"<{shape}, rms {np.sqrt(np.mean(value**2)):.4g}>"
    if np.ndim(value) == 0:
        return str(value) if isinstance(value, bool) else f"{value:.6g}"
    return f"[{', '.join(map(_show, value))}]"


@dataclass(frozen=True, eq=False, repr=False)
class Result(_Brief):
    """The energy and forces of N spheres."""

    energy: float
    force: Array  # (N, 3)
    torque: Array  # (N, 3)
    virial: Array  # xx, yy, zz, xy, xz, yz of the sum of r F over pairs
    order_energy: Array  # (L,) the terms of the series under order L; empty under order inf
    wall_force: Array  # that of the spheres on each wall, along its axis
    sphere_energy: Optional[Array]  # (N,) with per_sphere=True
    sphere_virial: Optional[Array]  # (N, 6) likewise
    cutoff: float  # as given or chosen
    nmax: int  # the highest multipole degree of the many-body solve
    sweeps: int
    residual: float
    smallest_gap: float  # between two surfaces, negative if they overlap; at most the cutoff
    error: float = 0.0  # RMS, of the force or the torque, as last measured; 0 if it never was
    wall_charge: Array = field(default_factory=lambda: np.zeros(0))  # on each metal wall; else 0


@dataclass(frozen=True, eq=False, repr=False)
class SphereProperties(_Brief):
    """The state of N spheres in each other's field."""

    potential: Array  # (N,) the mean over the surface
    charge: Array  # (N,) net, as regulated
    dipole: Array  # (N, 3) of the fixed charge and the polarization relative to the solvent


@dataclass(frozen=True, eq=False, repr=False)
class ForceTerm(_Brief):
    """One screening order of the force, or the whole, and its two parts. Each is (N, 3)."""

    force: Array
    maxwell: Array
    osmotic: Array


@dataclass(frozen=True, eq=False, repr=False)
class PairScan(_Brief):
    """Two lone spheres in each of many configurations."""

    energy: Array  # (...)
    force: Array  # (..., 2, 3) on each sphere
    torque: Array  # (..., 2, 3)


@dataclass(frozen=True, repr=False)
class LoneSphere(_Brief):
    """One sphere under the nonlinear Poisson-Boltzmann equation."""

    zeta: float  # the potential of its surface
    bare: float  # its true charge
    effective: float  # the charge whose linear field is the same far away
    p: float  # the regulation parameter: 1 is a fixed charge, and 0 a fixed potential


@dataclass(frozen=True, repr=False)
class ErrorEstimate(_Brief):
    """RMS force errors by their source, as fractions of the RMS force."""

    degree: float  # from nmax and accuracy
    order: float
    cutoff: float
    mesh: float  # under longrange, where it includes the cutoff's
    melted: bool  # the forces cancel, as on a lattice, so a disordered copy was measured
    nonlinear: float = 0.0  # against that equation, where the others are against the model in use
