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
from polsphere._words import KEYWORDS, parse_number
from polsphere.mixtures import MixtureTables, mixture_tables
from polsphere.tables import PairTable, pair_table

WRITERS = {".table": "write_lammps", ".csv": "write_csv", ".png": "write_plot"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("material", nargs="+", help="in quotes, as in '2.5 radius 500 zeta -40mV'; two if unlike")
    add("--mixture", action="store_true", help="every pair; implied by --wall or a third material")
    add("--wall", action="append", help="in quotes, as in 'zlo 0 3.9 zeta -30mV'; may repeat")
    add("--kappa", required=True, type=_kappa, help="inverse Debye length, or salt such as 10mM")
    add("--dielectric", required=True, type=_number, help="the solvent's relative permittivity")
    add("--units", required=True, help="a unit style of LAMMPS, such as real, nano or lj")
    add("--temperature", type=_number, help="default: 298.15 K, or 1 in lj")
    add("--valence", nargs=2, type=int, help="of the salt's cations and anions; default: 1 1")
    add("--pH", type=_number, help="for materials with acid or base")
    add("--nonlinear", choices=["yes", "no", "auto"], help="no keeps the linear equation")
    add("--radius", nargs="+", type=_number, help="one, or one for each material that has none")
    add("--charge", nargs="+", type=_number, help="likewise")
    add("--cutoff", type=_number, help="the largest gap; default: 12 Debye lengths")
    add("--smallest-gap", type=_number, help="default: 0.01 / (kappa + 1 / the smaller radius)")
    add("--volume-fraction", type=_number, help="measure the many-body remainder in such a liquid")
    add("--composition", nargs="+", type=_number, help="its numbers of each; default: equal")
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
    remainder = _remainder_line(table, arguments)
    for suffix, writer in WRITERS.items():
        getattr(table, writer)(paths[suffix], overwrite=arguments.overwrite)
    types = "for the types I and J" if isinstance(table, PairTable) else "with types in this order"
    print(table, remainder, sep="\n")
    print(f"Wrote {', '.join(map(str, paths.values()))}. In LAMMPS, {types}:")
    print(*table.lammps_commands(paths[".table"]), sep="\n")


def _require_free(path: Path, overwrite: bool) -> None:
    if not path.parent.is_dir():
        raise ValueError(f"there is no folder {path.parent}; make it, or change --output")
    if path.exists() and not overwrite:
        raise ValueError(f"{path} already exists; change --output, or add --overwrite")


def _make_table(arguments: argparse.Namespace) -> PairTable | MixtureTables:
    materials = arguments.material
    for word in KEYWORDS & set(map(os.fsencode, materials)):
        raise ValueError(f"{word.decode()} is no material; put the words of each in quotes")
    electrolyte = "kappa", "dielectric", "units", "temperature", "nonlinear", "valence", "pH"
    given = {name: getattr(arguments, name) for name in (*electrolyte, "cutoff", "smallest_gap")}
    given.update(radius=_one_or_list(arguments.radius), charge=_one_or_list(arguments.charge))
    if arguments.mixture or arguments.wall or arguments.composition or len(materials) > 2:
        return mixture_tables(materials, walls=arguments.wall, **given)
    return pair_table(materials, **given)


def _remainder_line(table: PairTable | MixtureTables, arguments: argparse.Namespace) -> str:
    volume_fraction = arguments.volume_fraction
    if volume_fraction is None:
        return "Add --volume-fraction to measure the many-body force that a table leaves out."
    mixing = {"composition": arguments.composition} if arguments.composition else {}
    share = table.many_body_remainder(volume_fraction, seed=arguments.seed, **mixing)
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
