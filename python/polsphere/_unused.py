"""Finds the arguments that no sphere reads, because its material says otherwise."""

from collections.abc import Sequence

import numpy as np

from polsphere import _header as c
from polsphere._system import System
from polsphere._warnings import warn

WHY_UNUSED = {
    "radius": "every material has a radius of its own",
    "charge": "every material has a charge, a potential or a pattern of its own",
    "quaternion": "no material has a charge pattern",
    "dipole": "no material has a charge pattern or dipole yes",
}


def arguments_read(material: c.Material) -> set[str]:
    patterned = material.point_count > 0 or material.cap_count > 0
    is_real = material.has_zeta or material.has_bare or material.chemistry.group_count > 0
    charged = material.has_charge or material.has_potential or is_real
    reads = {
        "radius": not material.has_radius,
        "charge": not (charged or patterned),
        "quaternion": patterned,
        "dipole": patterned or material.has_dipole,
    }
    return {name for name, is_read in reads.items() if is_read}


def warn_of_unused(name: str) -> None:
    warn(f"{name} is given, but no sphere uses it, since {WHY_UNUSED[name]}; remove it")


def check_arguments(system: System, read_by_material: Sequence[set[str]]) -> None:
    for name in WHY_UNUSED:
        if name not in system.typed or system.count == 0:
            continue
        readers = [name in read for read in read_by_material]
        if not all(readers) and not np.array([*readers, False])[system.types].any():
            warn_of_unused(name)
