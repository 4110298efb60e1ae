"""An ionic colloidal crystal behind a polymer brush, in OpenMM. It dissolves as salt is added."""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import openmm
from matplotlib.axes import Axes

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import support

polsphere = support.package()

RADII, ZETAS = (105.0, 97.5), (-50, 50)  # nm, mV
BRUSH, GRAFTED = 10.0, 0.09  # its length in nm, and its chains for each square nm
HAMAKER = 7.8  # kJ/mol, which is 1.3e-20 J: polystyrene across water
TEMPERATURE = 298.15
KT = 0.00831446 * TEMPERATURE
SALTS = 2, 3, 4, 5, 6, 8  # mM
BONDED = 30.0  # nm; the gap below which two spheres count as neighbours

# Alexander and de Gennes's brush and the van der Waals force, in Derjaguin's approximation.
CORE = f"""a * (brush * shape - {HAMAKER} / (6 * h));
    shape = 28 * (u^-0.25 - 1) + 20 / 11 * (1 - u^2.75) + 12 * (u - 1);
    brush = {32 * np.pi / 35 * KT * BRUSH**2 * GRAFTED**1.5}; u = min(h / {2 * BRUSH}, 1);
    h = max(r - radius1 - radius2, 0.1); a = radius1 * radius2 / (radius1 + radius2)"""


def new_context(positions: support.Array, types: list[int], salt: float) -> tuple[Any, Any]:
    """Returns OpenMM's context, and polsphere's forces in it."""
    system, core = openmm.System(), openmm.CustomNonbondedForce(CORE)
    system.setDefaultPeriodicBoxVectors(*2400 * np.eye(3))
    core.addPerParticleParameter("radius")
    core.setNonbondedMethod(core.CutoffPeriodic)
    core.setCutoffDistance(300)
    core.setUseSwitchingFunction(True)
    core.setSwitchingDistance(260)
    for kind in types:
        system.addParticle(3e9)
        core.addParticle([RADII[kind]])
    system.addForce(core)

    materials = [
        polsphere.Material("polystyrene", radius=radius, zeta=(zeta, "mV"))
        for radius, zeta in zip(RADII, ZETAS)
    ]
    forces = polsphere.openmm.addTabulatedForces(
        system, materials, types, kappa=f"{salt}mM", dielectric=78.4
    )

    # A friction far below water's finds the same equilibrium sooner.
    integrator = openmm.LangevinMiddleIntegrator(TEMPERATURE, 3e-7, 8e3)
    integrator.setRandomNumberSeed(1)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName("Reference"))
    context.setPositions(positions)
    context.setVelocitiesToTemperature(TEMPERATURE, 1)
    return context, forces


def plot_pair(axes: Axes, salt: float, colour: str) -> float:
    """Plots the whole energy of two unlike spheres, and returns the depth of its well in kT."""
    context, _ = new_context(np.eye(2, 3), [0, 1], salt)
    gaps, energies = np.linspace(14, 50, 120), []
    for gap in gaps:
        context.setPositions([[0, 0, 0], [sum(RADII) + gap, 0, 0]])
        energy = context.getState(getEnergy=True).getPotentialEnergy()
        energies.append(energy.value_in_unit(openmm.unit.kilojoule_per_mole) / KT)
    axes.plot(gaps, energies, color=colour, label=f"{salt} mM")
    return -float(min(energies))


def caesium_chloride(cells: int) -> tuple[support.Array, list[int]]:
    corners = np.indices((cells,) * 3).reshape(3, -1).T - cells / 2
    edge = (sum(RADII) + 2 * BRUSH - 1) * 2 / np.sqrt(3)
    return 1200 + edge * np.vstack([corners, corners + 0.5]), [0] * cells**3 + [1] * cells**3


def positions_in(context: Any) -> support.Array:  # noqa: ANN401
    state = context.getState(getPositions=True, enforcePeriodicBox=True)
    return np.array(state.getPositions(asNumpy=True).value_in_unit(openmm.unit.nanometer))


def count_neighbours(positions: support.Array) -> float:
    """Of the other sign, for each sphere."""
    negative, positive = np.split(positions, 2)
    distance = np.linalg.norm(negative[:, None] - positive, axis=2)
    return float((distance < sum(RADII) + BONDED).sum() / len(negative))


def main() -> None:
    example = support.Example.from_command_line(__file__, __doc__)
    salts, steps, cells = (SALTS[::5], 2500, 2) if example.short else (SALTS, 10000, 4)
    figure, (pair, ramp, first, last) = support.new_figure(4, width=3.2, height=3.3)
    results = {}
    for salt, colour in (SALTS[0], support.BLUE), (SALTS[-1], support.RED):
        results[f"well at {salt} mM (kT)"] = plot_pair(pair, salt, colour)
    pair.set(xlabel="gap (nm)", ylabel="energy of an unlike pair (kT)", ylim=(None, 10))
    pair.legend()

    start, types = caesium_chloride(cells)
    context, forces = new_context(start, types, salts[0])
    results["many-body remainder"] = forces.getManyBodyRemainder(context)
    frames: list[support.Array] = []
    for salt in salts:
        if frames:
            forces.setSalt(f"{salt}mM", context)
        context.getIntegrator().step(steps)
        frames.append(positions_in(context))
        results[f"neighbours at {salt} mM"] = count_neighbours(frames[-1])
    ramp.plot(salts, list(map(count_neighbours, frames)), "o-", color=support.BLACK)
    ramp.set(xlabel="salt (mM)", ylabel="neighbours of the other sign", ylim=(0, None))
    for axes, salt, frame in (first, salts[0], frames[0]), (last, salts[-1], frames[-1]):
        rows = np.column_stack([types, np.add(types, 1), np.take(RADII, types), frame])
        support.draw_spheres(axes, rows, [support.BLUE, support.RED])
        support.frame_snapshot(axes, f"{salt} mM")
        axes.set(xlim=(0, 2400), ylim=(0, 2400))
    example.finish(figure, results)


if __name__ == "__main__":
    main()
