"""Seeded runs that change their character, for the control of the error to follow."""

from dataclasses import dataclass, field

import numpy as np

STEPS = 280


@dataclass
class Run:
    """Spheres that move overdamped, under the solver's forces and a stiff core."""

    kappa: float
    positions: np.ndarray
    describe: object  # the keywords of compute(), from the share of the run that has passed
    settings: dict = field(default_factory=dict)
    gap: float = 0.1  # that the core keeps
    drift: float = 0.012  # RMS, in a step
    noise: float = 0.004

    def frames(self, solver, seed):
        """Yields the positions, the keywords and the result of each step."""
        random = np.random.default_rng(seed)
        x, cell = self.positions, None
        for step in range(STEPS):
            spheres = self.describe(step / STEPS)
            if cell is not None:
                x = x @ np.linalg.solve(cell, spheres["cell"])
            cell = spheres.get("cell")
            x = self.keep_apart(x, cell, spheres["radius"])
            result = solver.compute(x, next_step=step > 0, **spheres)
            yield x, spheres, result
            push = result.force / (np.sqrt(np.mean(result.force**2)) + 1e-300)
            x = x + self.drift * np.clip(push, -3, 3) + random.normal(0, self.noise, x.shape)

    def keep_apart(self, x, cell, radius):
        radius = np.broadcast_to(radius, len(x))
        closest = radius[:, None] + radius + self.gap
        for _ in range(40):
            apart = x[:, None] - x
            if cell is not None:
                apart -= np.rint(apart @ np.linalg.inv(cell)) @ cell
            distance = np.linalg.norm(apart, axis=2) + 99 * np.eye(len(x))
            depth = np.maximum(closest - distance, 0)
            if depth.max() < 0.2 * self.gap:
                break
            x = x + 0.45 * np.einsum("ij,ijk->ik", depth / distance, apart)
        return x


def fcc(cells, fraction):
    """Of spheres of radius 1. Also returns the cell."""
    basis = [[0, 0, 0], [0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]]
    edge = np.cbrt(16 * np.pi / 3 / fraction)
    sites = (np.indices((cells,) * 3).reshape(3, -1).T[:, None] + basis).reshape(-1, 3)
    return edge * sites, cells * edge * np.eye(3)


def ramp(t, start, end):
    return np.clip((t - start) / (end - start), 0, 1)


def quench(random):
    x, cell = fcc(3, 0.12)
    spheres = dict(radius=1, eps=40, charge=random.choice([-1, 1], len(x)), cell=cell)
    return Run(1, x + random.normal(0, 0.1, x.shape), lambda t: spheres)


def quench_in_thin_layers(random):
    x, cell = fcc(3, 0.4)
    spheres = dict(radius=1, eps=np.inf, charge=random.choice([-1, 1], len(x)), cell=cell)
    x = x + random.normal(0, 0.03, x.shape)
    return Run(9, x, lambda t: spheres, gap=0.04, drift=0.003, noise=0.002)


def compression(random):
    x, cell = fcc(3, 0.1)
    x = x + random.normal(0, 0.3, x.shape)
    spheres = dict(radius=1, eps=0.025, charge=1)
    return Run(2, x, lambda t: dict(spheres, cell=cell * (1 - 0.4 * t)), drift=0.002, noise=0.03)


def spreading(random):
    """Like charges that begin in close pairs, and leave the reach of the solved pairs."""
    x, cell = fcc(3, 0.04)
    apart = random.normal(size=x.shape)
    apart *= (2 + random.uniform(0.08, 0.3, (len(x), 1))) / np.linalg.norm(apart, axis=1)[:, None]
    spheres = dict(radius=1, eps=0.025, charge=1, cell=cell)
    x = np.concatenate([x - apart / 2, x + apart / 2])
    return Run(20, x, lambda t: spheres, gap=0.02, drift=4e-5, noise=1e-4)


def shear(random):
    x, cell = fcc(3, 0.3)
    spheres = dict(radius=1, material="0.05 regulation 2 charge 1")

    def describe(t):
        return dict(spheres, cell=cell @ [[1, 0, 0], [0.5 * t, 1, 0], [0, 0, 1]])

    return Run(4, x + random.normal(0, 0.02, x.shape), describe, drift=0.002, noise=0.015)


def field_switched_on(random):
    x, cell = fcc(2, 0.2)
    charge = 0.05 * random.permutation(np.resize([-1, 1], len(x)))
    spheres = dict(radius=1, eps=20, charge=charge, cell=cell)

    def describe(t):
        return dict(spheres, efield=[0, 0, float(t > 0.3)])

    settings = dict(longrange=True, efield=[0, 0, 0])
    return Run(0, x + random.normal(0, 0.2, x.shape), describe, settings, gap=0.15)


def charges_switched_on(random):
    x, cell = fcc(3, 0.25)
    late = random.random(len(x)) < 0.3

    def describe(t):
        return dict(radius=1, eps=10, charge=np.where(late, -8 * ramp(t, 0.3, 0.5), 1), cell=cell)

    return Run(1.5, x + random.normal(0, 0.1, x.shape), describe)


def crystal(random):
    x, cell = fcc(3, 0.08)
    spheres = dict(radius=1, eps=0.025, charge=1, cell=cell)
    return Run(1.5, x, lambda t: spheres, drift=0.002, noise=0.01)


def few_among_many(random):
    x, cell = fcc(3, 0.15)
    nearest = np.argsort(np.linalg.norm(x - x[50], axis=1))[:5]
    charge = np.full(len(x), 0.01)
    charge[nearest] = [3, -3, -3, 3, -3]
    spheres = dict(radius=1, eps=np.where(abs(charge) > 1, 100, 0.5), charge=charge, cell=cell)
    return Run(1, x + random.normal(0, 0.05, x.shape), lambda t: spheres, drift=0.004)


def janus(random):
    x, cell = fcc(2, 0.2)
    material = "0.025 cap 1 90 0 0 1 cap -1 90 0 0 -1"
    spheres = dict(radius=1, material=material, dipole=random.normal(size=x.shape), cell=cell)
    return Run(2, x + random.normal(0, 0.1, x.shape), lambda t: spheres, gap=0.2)


RUNS = [
    quench,
    quench_in_thin_layers,
    compression,
    spreading,
    shear,
    field_switched_on,
    charges_switched_on,
    crystal,
    few_among_many,
    janus,
]
