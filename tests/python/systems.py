"""A small mixture in water, in nm, that the engines and the frames are tried on."""

import numpy as np
from polsphere import Material, Solver

WATER = dict(kappa="0.3mM", dielectric=78.4)
KJ_PER_MOLE = 0.602214076  # in a pN nm
EV = 160.2176634  # likewise
CELL = np.array([[520.0, 0, 0], [60, 500, 0], [-40, 30, 540]])
TYPES = np.arange(27) % 3 % 2
FIXED = dict(cutoff=100.0, nmax=3, contact=True, tol=1e-10, estimate=False)


def materials(nm=1):
    return [
        Material(eps=2.5, radius=60 * nm, charge=-150),
        Material(eps=40, radius=50 * nm, charge=60),
    ]


def positions(seed=0):
    sites = (np.indices((3, 3, 3)).reshape(3, -1).T + 0.5) / 3 @ CELL
    return sites + np.random.default_rng(seed).uniform(-18, 18, sites.shape)


def in_nano(x, settings=FIXED, **description):
    """What a plain Solver finds, in pN and nm."""
    described = {"material": materials(), "types": TYPES, "cell": CELL, **description}
    return Solver(**{**WATER, **settings}, units="nano").compute(x, **described)


def share(found, expected):
    return np.linalg.norm(np.subtract(found, expected)) / np.linalg.norm(expected)
