"""The command `polsphere table`."""

from __future__ import annotations

import argparse
import os
import re
import sys
import warnings
from pathlib import Path

from polsphere._library import ConvergenceError
from polsphere._remainder import RESOLUTION
from polsphere._table_files import lammps_commands
from polsphere._words import parse_number
from polsphere.tables import PairTable, pair_table

WRITERS = {
    ".table": PairTable.write_lammps,
    ".csv": PairTable.write_csv,
    ".png": PairTable.write_plot,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("material", nargs="+", help="in quotes, as in '2.5 radius 500 zeta -40mV'; two if unlike")
    add("--kappa", required=True, type=_kappa, help="inverse Debye length, or salt such as 10mM")
    add("--dielectric", required=True, type=_number, help="the solvent's relative permittivity")
    add("--units", required=True, help="a unit style of LAMMPS, such as real, nano or lj")
    add("--temperature", type=_number, help="default: 298.15 K, or 1 in lj")
    add("--valence", nargs=2, type=int, help="of the salt's cations and anions; default: 1 1")
    add("--pH", type=_number, help="for materials with acid or base")
    add("--nonlinear", choices=["yes", "no", "auto"], help="no keeps the linear equation")
    add("--radius", nargs="+", type=_number, help="one or two, for materials without their own")
    add("--charge", nargs="+", type=_number, help="likewise")
    add("--cutoff", type=_number, help="the largest gap; default: 12 Debye lengths")
    add("--smallest-gap", type=_number, help="default: 0.01 / (kappa + 1 / the smaller radius)")
    add("--volume-fraction", type=_number, help="measure the many-body remainder in such a liquid")
    add("--seed", type=int, default=0, help="of that liquid; default: %(default)s")
    add("--output", default="pair", help="the files' name without a suffix; default: %(default)s")
    add("--overwrite", action="store_true", help="replace files that exist")


def guard_numbers(words: list[str]) -> list[str]:
    """argparse would take -1e-3 for an option, and the mM of 1 mM for a material."""
    guarded: list[str] = []
    for word in words:
        if (
            guarded
            and re.fullmatch(r"[mnu\u00b5\u03bc]?M", word)
            and "--kappa" in " ".join(guarded[-2:])
        ):
            guarded[-1] += " " + word
        else:
            guarded.append(" " + word if re.match(r"-\.?\d", word) else word)
    return guarded


def run(arguments: argparse.Namespace) -> None:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _print_warning
            _tabulate(arguments)
    except (ValueError, OSError, MemoryError, ImportError, ConvergenceError) as error:
        raise SystemExit(f"polsphere: {error}") from error


def _print_warning(message: Warning | str, *_place: object, **_more: object) -> None:
    print(f"polsphere: warning: {message}", file=sys.stderr)


def _tabulate(arguments: argparse.Namespace) -> None:
    """Writes last, so that a command that failed leaves no files in the way of the next."""
    paths = {suffix: Path(arguments.output + suffix) for suffix in WRITERS}
    for path in paths.values():
        _require_free(path, arguments.overwrite)
    table = _make_table(arguments)
    remainder = _remainder_line(table, arguments.volume_fraction, arguments.seed)
    for suffix, write in WRITERS.items():
        write(table, paths[suffix], overwrite=arguments.overwrite)
    print(table, remainder, sep="\n")
    print(f"Wrote {', '.join(map(str, paths.values()))}. In LAMMPS, for the types I and J:")
    print(*lammps_commands(table, paths[".table"]), sep="\n")


def _require_free(path: Path, overwrite: bool) -> None:
    if not path.parent.is_dir():
        raise ValueError(f"there is no folder {path.parent}; make it, or change --output")
    if path.exists() and not overwrite:
        raise ValueError(f"{path} already exists; change --output, or add --overwrite")


def _make_table(arguments: argparse.Namespace) -> PairTable:
    if len(arguments.material) > 2:
        raise ValueError(
            f"there are {len(arguments.material)} materials, and a table takes one or two; put "
            "the words of each in quotes"
        )
    electrolyte = "kappa", "dielectric", "units", "temperature", "nonlinear", "valence", "pH"
    names = *electrolyte, "cutoff", "smallest_gap"
    return pair_table(
        arguments.material,
        radius=_one_or_list(arguments.radius),
        charge=_one_or_list(arguments.charge),
        **{name: getattr(arguments, name) for name in names},
    )


def _remainder_line(table: PairTable, volume_fraction: float | None, seed: int) -> str:
    if volume_fraction is None:
        return "Add --volume-fraction to measure the many-body force that a table leaves out."
    share = table.many_body_remainder(volume_fraction, seed=seed)
    size = f"{share:.1%}" if share >= RESOLUTION else f"below {RESOLUTION:.1%}"
    return f"Many-body remainder at volume fraction {volume_fraction:g}: {size} of the RMS force"


def _number(word: str) -> float:
    value = parse_number(os.fsencode(word))
    if value is None:
        raise argparse.ArgumentTypeError(f"{word.strip()!r} is not a number")
    return value


def _kappa(word: str) -> float | str:
    value = parse_number(os.fsencode(word))
    return word if value is None else value


def _one_or_list(values: list[float] | None) -> float | list[float] | None:
    return values[0] if values and len(values) == 1 else values
