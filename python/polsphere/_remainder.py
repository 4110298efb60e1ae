"""Measures what a sum of two-body forces leaves out of the many-body force in a liquid."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from polsphere._liquid import Indices, Liquid, hard_sphere_liquid
from polsphere._system import Description
from polsphere._tabulation import Bodies, deliberate_cutoff
from polsphere._values import Array, integer, number, refuse, shaped

SPHERES = 200
MOST_NEIGHBOURS = 10000
VOLUME_FRACTIONS = 1e-6, 0.5

# The least remainder that can be told from none.
RESOLUTION = 1e-3
# Fixed, since nmax auto may skip the many-body solve.
DEGREE = 16


class PairForce(Protocol):
    def at(self, distance: ArrayLike) -> tuple[Array, Array]: ...


# For each two kinds, the lower first.
PairForces = Mapping[tuple[int, int], PairForce]


def many_body_remainder(
    bodies: Bodies, pairs: PairForces, volume_fraction: float, shares: ArrayLike | None, seed: int
) -> float:
    """`shares` are the numbers of the kinds, in any unit; None makes them equal."""
    volume_fraction = number("volume_fraction", volume_fraction)
    seed = integer("seed", seed, 0, "an integer, 0 or more")
    kinds = _mix(len(bodies.spheres), shares)
    radii = np.array([sphere.radius for sphere in bodies.spheres])[kinds]
    edge = _edge(radii, volume_fraction, bodies.cutoff)
    liquid = hard_sphere_liquid(radii + bodies.smallest_gap / 2, edge, seed)
    pairwise = _sum_over_pairs(liquid, kinds, pairs, bodies.cutoff + 2 * radii.max())
    if not pairwise.any():
        raise ValueError(
            f"no sphere feels a force at the volume fraction {volume_fraction:g}, so there is no "
            "remainder to measure; raise it, or charge the spheres"
        )
    description = bodies.describe(kinds.tolist())
    description["cell"] = [liquid.edge] * 3
    return share_missed(bodies, liquid.positions, description, pairwise)


def share_missed(bodies: Bodies, positions: Array, description: Description, found: Array) -> float:
    """The RMS of what the forces `found` lack of the many-body ones, over the RMS of those."""
    solver = bodies.solver({"nmax": DEGREE, "contact": True, "accuracy": RESOLUTION / 10})
    with deliberate_cutoff():
        force = solver.compute(positions, **description).force
    return float(np.linalg.norm(force - found) / np.linalg.norm(force)) if force.any() else 0.0


def _mix(count: int, shares: ArrayLike | None) -> Indices:
    if shares is None:
        return np.arange(SPHERES) % count
    numbers = shaped("composition", shares, (count,))
    if not (np.isfinite(numbers).all() and numbers.min() >= 0 and numbers.sum() > 0):
        refuse("composition", shares, "a share for each material, none negative and not all 0")
    return np.searchsorted(np.cumsum(numbers) / numbers.sum(), (np.arange(SPHERES) + 0.5) / SPHERES)


def _edge(radii: Array, volume_fraction: float, cutoff: float) -> float:
    lowest, highest = VOLUME_FRACTIONS
    if not lowest <= volume_fraction <= highest:
        refuse("the volume fraction", volume_fraction, f"from {lowest:g} to {highest:g}, a liquid")
    edge = float(np.cbrt(4 * math.pi / 3 * np.sum(radii**3) / volume_fraction))
    neighbours = len(radii) * 4 * math.pi / 3 * ((cutoff + 2 * radii.max()) / edge) ** 3
    if neighbours > MOST_NEIGHBOURS:
        raise ValueError(
            f"at the volume fraction {volume_fraction:g} a sphere has {neighbours:.0f} others "
            f"within the cutoff of {cutoff:g}, and the remainder is measured for at most "
            f"{MOST_NEIGHBOURS}; lower either"
        )
    return edge


def _sum_over_pairs(liquid: Liquid, kinds: Indices, pairs: PairForces, reach: float) -> Array:
    total = np.zeros(liquid.positions.shape)
    for first, second, vectors in liquid.pairs(reach):
        distance = np.linalg.norm(vectors, axis=1)
        force = np.zeros_like(distance)
        lower, higher = np.sort([kinds[first], kinds[second]], axis=0)
        for (one, other), pair in pairs.items():
            served = (lower == one) & (higher == other)
            force[served] = pair.at(distance[served])[1]
        np.add.at(total, first, vectors * (force / distance)[:, None])
    return total
