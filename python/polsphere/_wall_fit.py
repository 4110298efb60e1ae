"""A wall's table as a sum of Morse potentials, for an engine that has no tabulated wall."""

from __future__ import annotations

import numpy as np

from polsphere._tabulation import CUTOFF_IN_DEBYE_LENGTHS
from polsphere._values import Array
from polsphere._warnings import warn
from polsphere.tables import Table

TERMS = 24
TOLERANCE = 1e-2
FAINT = 1e-3  # errors count against no less than this share of the value at a Debye length


def morse(rates: Array, gap: Array) -> tuple[Array, Array]:
    """The energy and force of unit depths with their minima at contact, a column for each rate."""
    decay = np.exp(-np.outer(gap, rates))
    return decay * (decay - 2), 2 * rates * decay * (decay - 1)


def _envelope(gap: Array, values: Array) -> Array:
    """The size of the values, which does not vanish where they change sign or fade away."""
    size = np.maximum.accumulate(abs(values[::-1]))[::-1]
    floor = FAINT * np.interp(gap[-1] / CUTOFF_IN_DEBYE_LENGTHS, gap, size) + 1e-12 * size[0]
    envelope: Array = np.maximum(size, floor)
    return envelope


def fit_morse(table: Table) -> tuple[Array, Array]:
    """Returns the rates and depths whose sum is the table, from its smallest gap to its cutoff.

    No such sum follows the cutoff's switch, so that is left out.
    """
    curve = table.without_switch()
    gaps = curve.distance - table.contact
    used = (gaps >= table.smallest_gap) & (gaps <= table.cutoff)
    rates = np.geomspace(0.5 / table.cutoff, 2 / table.smallest_gap, TERMS)
    if not curve.force[used].any():
        return rates, np.zeros(TERMS)
    found, wanted = [], []
    for columns, values in zip(morse(rates, gaps[used]), (curve.energy[used], curve.force[used])):
        size = _envelope(gaps[used], values)
        found.append(columns / size[:, None])
        wanted.append(values / size)
    matrix, target = np.vstack(found), np.hstack(wanted)
    norms = np.linalg.norm(matrix, axis=0)
    depths = np.linalg.lstsq(matrix / norms, target, rcond=1e-8)[0] / norms
    error = abs(matrix @ depths - target).max()
    if error > TOLERANCE:
        warn(
            f"{str(table).splitlines()[0]}: Morse walls follow that only to {error:.1%}; "
            "raise the smallest gap, or use the many-body force"
        )
    return rates, depths
