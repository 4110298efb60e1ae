"""Monte Carlo of a dense, polydisperse liquid of charged spheres, with and without swaps."""

import sys
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

polsphere = support.package()

SMALLEST, LARGEST = 36.0, 68.0  # nm
VOLUME_FRACTION = 0.24
STEP = 5.0  # nm
SWAPS = 0.2  # of the trials
STAYED = 35.0  # nm; a place counts as still taken if some centre is this near


def sweep(state: Any, random: np.random.Generator, swaps: float) -> int:  # noqa: ANN401
    """As many trials as there are spheres, with energies in kT. Returns the swaps accepted."""
    count, swapped = len(state), 0
    shifts, thresholds = random.uniform(-STEP, STEP, (count, 3)), random.exponential(size=count)
    partners = random.integers(count, size=(count, 2)).tolist()
    for (i, j), shift, threshold, draw in zip(partners, shifts, thresholds, random.random(count)):
        change = (
            state.try_swap(i, j) if draw < swaps else state.try_move(i, state.position(i) + shift)
        )
        if change < threshold:
            state.accept()
            swapped += draw < swaps
    return swapped


def share_still_taken(first: support.Array, now: support.Array, edge: float) -> float:
    """It ignores which sphere is where, so a swap alone does not lower it."""
    apart = (first - first.mean(axis=0))[:, None] - (now - now.mean(axis=0))
    distance = np.linalg.norm(apart - edge * np.rint(apart / edge), axis=2)
    return float((distance.min(axis=1) < STAYED).mean())


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    cells, sweeps = (2, 100) if example.short else (3, 6000)
    random = np.random.default_rng(1)
    basis = np.array([[0, 0, 0], [1, 1, 0], [1, 0, 1], [0, 1, 1]]) / 2
    sites = (np.indices((cells,) * 3).reshape(3, -1).T[:, None] + basis).reshape(-1, 3) / cells
    # Each size fills the same volume, which keeps the liquid from crystallising.
    radii = random.permutation(np.linspace(SMALLEST**-2, LARGEST**-2, len(sites))) ** -0.5
    edge = np.cbrt(4 * np.pi / 3 * np.sum(radii**3) / VOLUME_FRACTION)

    solver = polsphere.Solver(
        "1.5mM", dielectric=78.4, units="nano", accuracy=1e-2, energy_unit="kT"
    )
    spheres = {
        "material": polsphere.Material("pmma", zeta="-60mV"),
        "radius": radii,
        "cell": [edge] * 3,
    }
    state = solver.configuration(edge * sites, hard_core=0, **spheres)
    swapped = sum(sweep(state, random, SWAPS) for _ in range(sweeps))
    results = {"share of the swaps accepted": swapped / (SWAPS * sweeps * len(state))}
    liquid = state.positions

    figure, (relaxation, snapshot) = support.new_figure(2)
    looks = np.unique(np.geomspace(1, sweeps, 30).astype(int))
    for name, swaps, colour in ("moves alone", 0, support.BLUE), ("with swaps", SWAPS, support.RED):
        state, shares = solver.configuration(liquid, hard_core=0, **spheres), []
        for more in np.diff(looks, prepend=0):
            for _ in range(more):
                sweep(state, random, swaps)
            shares.append(share_still_taken(liquid, state.positions, edge))
        relaxation.semilogx(looks, shares, ".-", color=colour, label=name)
        whole = solver.compute(state.positions, **spheres).energy
        results[f"places still taken, {name}"] = shares[-1]
        results[f"sum of the changes over a whole solve, {name}"] = state.energy / whole
    relaxation.set(
        xlabel="trials for each sphere", ylabel="share of the places still taken", ylim=(0, 1.02)
    )
    relaxation.legend(loc="lower left")
    rows = np.column_stack([radii, 1 + (radii > np.median(radii)), radii, liquid % edge])
    support.draw_spheres(snapshot, rows, [support.ORANGE, support.GREEN])
    support.frame_snapshot(snapshot, f"Radii of {SMALLEST:g} to {LARGEST:g} nm, -60 mV, 1.5 mM")
    example.finish(figure, results)


if __name__ == "__main__":
    main()
