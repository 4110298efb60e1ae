"""A pair table as the contents of files: LAMMPS's format, CSV and a plot."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Protocol

import numpy as np

from polsphere._curve import Curve
from polsphere._values import Array

KEYWORD = "POLSPHERE"

# Distance, energy and force. Reduced units have no names.
UNIT_NAMES = {
    "real": ("angstrom", "kcal/mol", "kcal/mol/angstrom"),
    "metal": ("angstrom", "eV", "eV/angstrom"),
    "si": ("m", "J", "N"),
    "cgs": ("cm", "erg", "dyn"),
    "electron": ("bohr", "hartree", "hartree/bohr"),
    "micro": ("um", "fJ", "nN"),
    "nano": ("nm", "zJ", "pN"),
    "lj": ("", "", ""),
}


class Table(Protocol):
    units: str
    contact: float
    smallest_gap: float
    even_points: int
    distance: Array
    energy: Array
    force: Array
    dlvo: Curve


def lammps_commands(table: Table, path: Path) -> list[str]:
    name = f'"{path}"' if set(str(path)) & set(" #$") else path
    return [f"pair_style table spline {table.even_points}", f"pair_coeff I J {name} {KEYWORD}"]


def lammps_file(table: Table, path: Path) -> bytes:
    """LAMMPS reads UNITS on the first line, and converts or refuses a table in other units."""
    comments = [f"UNITS: {table.units}", *str(table).splitlines(), *lammps_commands(table, path)]
    rows = np.column_stack([table.distance, table.energy, table.force]).tolist()
    lines = [f"# {comment}" for comment in comments] + ["", KEYWORD, f"N {len(rows)}", ""]
    lines += [f"{number} {r!r} {e!r} {f!r}" for number, (r, e, f) in enumerate(rows, 1)]
    return "\n".join([*lines, ""]).encode()


def csv_file(table: Table) -> bytes:
    length, energy, force = UNIT_NAMES[table.units]
    columns = {
        _label("distance", length): table.distance,
        _label("gap", length): table.distance - table.contact,
        _label("energy", energy): table.energy,
        _label("force", force): table.force,
        _label("dlvo_energy", energy): table.dlvo.energy,
        _label("dlvo_force", force): table.dlvo.force,
    }
    rows = np.column_stack(list(columns.values())).tolist()
    return "\n".join([",".join(columns), *(",".join(map(repr, row)) for row in rows), ""]).encode()


def plot_file(table: Table, path: Path) -> bytes:
    from matplotlib.figure import Figure  # slow to import, and seldom needed

    length, energy, force = UNIT_NAMES[table.units]
    solved = table.distance >= table.contact + table.smallest_gap
    gap = table.distance[solved] - table.contact
    figure = Figure(figsize=(8.4, 3.6), dpi=110, layout="constrained")
    figure.suptitle(str(table), fontsize="medium", parse_math=False)
    for place, (name, unit) in enumerate([("energy", energy), ("force", force)], 1):
        axes = figure.add_subplot(1, 2, place)
        axes.axhline(0, color="grey", linewidth=0.6)
        axes.plot(gap, getattr(table, name)[solved], color="black", linewidth=2, label="exact")
        axes.plot(gap, getattr(table.dlvo, name)[solved], "--", color="#0072b2", label="DLVO")
        axes.set(xscale="log", xlabel=_label("gap", length), ylabel=_label(name, unit))
        axes.legend(frameon=False)
    picture = io.BytesIO()
    figure.savefig(picture, format=path.suffix[1:] or "png")
    return picture.getvalue()


def write(path: Path, contents: bytes, overwrite: bool) -> None:
    try:
        with path.open("wb" if overwrite else "xb") as file:
            file.write(contents)
    except FileExistsError:
        raise FileExistsError(
            f"{path} already exists; choose another name, or give overwrite=True"
        ) from None


def _label(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
