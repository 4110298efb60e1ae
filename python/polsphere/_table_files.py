"""Tables as the contents of files: LAMMPS's format, CSV and a plot."""

from __future__ import annotations

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

import numpy as np

from polsphere._curve import Curve
from polsphere._values import Array
from polsphere.frames import ANGSTROM_IN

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
    "md": ("nm", "kJ/mol", "kJ/mol/nm"),
    "lj": ("", "", ""),
}


class Table(Protocol):
    units: str
    contact: float
    smallest_gap: float
    distance: Array
    energy: Array
    force: Array

    @property
    def dlvo(self) -> Curve: ...

    @property
    def thermal_energy(self) -> float: ...


def quoted(path: str | Path) -> str:
    """As a command of LAMMPS needs it."""
    return f'"{Path(path)}"' if set(str(path)) & set(" #$") else str(Path(path))


def lammps_file(header: list[str], sections: Mapping[str, Table]) -> bytes:
    """LAMMPS reads UNITS on the first line, and converts or refuses a table in other units."""
    units = next(iter(sections.values())).units
    lines = [f"# {comment}" for comment in [f"UNITS: {units}", *header]]
    for keyword, table in sections.items():
        rows = np.column_stack([table.distance, table.energy, table.force]).tolist()
        lines += ["", keyword, f"N {len(rows)}", ""]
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


def joint_csv_file(tables: Mapping[str, Table]) -> bytes:
    """The rows of each table in turn, with its name in a first column."""
    lines: list[str] = []
    for name, table in tables.items():
        header, *rows = csv_file(table).decode().splitlines()
        lines = lines or [f"table,{header}"]
        lines += ['"{}",{}'.format(name.replace('"', '""'), row) for row in rows]
    return "\n".join([*lines, ""]).encode()


def plot_file(title: str, tables: Mapping[str, Table], path: Path) -> bytes:
    """In kT and nm, where the units have a nanometre. Each DLVO curve is dashed."""
    from matplotlib.figure import Figure  # slow to import, and seldom needed

    figure = Figure(figsize=(8.4, 3.6), dpi=110, layout="constrained")
    figure.suptitle(title, fontsize="medium", parse_math=False, wrap=True)
    units = next(iter(tables.values())).units
    length, nm = ("", 1.0) if units == "lj" else ("nm", 10 * ANGSTROM_IN.get(units, 1.0))
    panels = ("energy", "kT", 1.0), ("force", f"kT/{length or 'length'}", nm)
    for axes, (quantity, unit, factor) in zip(figure.subplots(1, 2), panels):
        axes.axhline(0, color="grey", linewidth=0.6)
        for name, table in tables.items():
            solved = table.distance >= table.contact + table.smallest_gap
            gap, scale = (
                (table.distance[solved] - table.contact) / nm,
                factor / table.thermal_energy,
            )
            exact, dlvo = (scale * getattr(each, quantity)[solved] for each in (table, table.dlvo))
            (line,) = axes.plot(gap, exact, linewidth=2, label=name or "polsphere")
            axes.plot(gap, dlvo, "--", color=line.get_color(), linewidth=1)
        axes.plot([], [], "--", color="grey", linewidth=1, label="DLVO")
        axes.set(xscale="log", xlabel=_label("gap", length), ylabel=_label(quantity, unit))
    axes.legend(frameon=False, fontsize="small")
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
