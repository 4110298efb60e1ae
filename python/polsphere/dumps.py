"""Reads the text dumps of LAMMPS."""

from __future__ import annotations

import gzip
import itertools
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polsphere._values import Array
from polsphere.frames import Frame, cell_of_bounds

# The suffixes of x, y and z. Unwrapped ones come first, since an applied field needs them.
COORDINATES = "u", "su", "", "s"


def read_dump(path: str | os.PathLike[str]) -> Iterator[Frame]:
    """Yields the frames of a `dump atom` or `dump custom`, with the atoms in the order of IDs.

    It reads the columns id, type, x, xs, xu or xsu, ix, radius or diameter, q, mux and quatw, and
    their like for y and z. The file may be gzipped. A bad one raises ValueError.
    """
    file = Path(path)
    with file.open("rb") as start:
        opener = gzip.open if start.read(2) == b"\x1f\x8b" else open
    with opener(file, "rt", encoding="utf-8-sig", errors="replace") as text:
        reader = _Reader(iter(text))
        try:
            yield from reader.frames()
        except (ValueError, EOFError) as error:
            raise ValueError(f"{file}, line {reader.line}: {error}") from None


class _Reader:
    def __init__(self, lines: Iterator[str]) -> None:
        self.line = 0
        self._rows = self._split(lines)

    def _split(self, lines: Iterator[str]) -> Iterator[list[str]]:
        for self.line, text in enumerate(lines, 1):
            if words := text.split():
                yield words

    def _take(self, count: int, width: int) -> NDArray[np.str_]:
        rows = []
        for row in itertools.islice(self._rows, count):
            if len(row) != width:
                raise ValueError(f"there are {len(row)} values where {width} are due")
            rows.append(row)
        if len(rows) < count:
            raise ValueError("the file ends within a frame; remove that frame, or finish the run")
        return np.array(rows, dtype=str).reshape(count, width)

    def frames(self) -> Iterator[Frame]:
        header: dict[str, str] = {}
        box, is_whole = None, False
        for words in self._rows:
            if words[0] != "ITEM:":
                raise ValueError(f"{words[0][:20]!r} stands where an ITEM: of a text dump is due")
            is_whole = words[1:2] == ["ATOMS"]
            if words[1:3] == ["BOX", "BOUNDS"]:
                box = self._read_box(words[3:])
            elif not is_whole:
                header[" ".join(words[1:])] = self._take(1, 1).item()
            elif box is None or not header.get("NUMBER OF ATOMS", "").isdigit():
                raise ValueError("the atoms need a NUMBER OF ATOMS and BOX BOUNDS before them")
            else:
                table = self._take(int(header.pop("NUMBER OF ATOMS")), len(words) - 2)
                yield _frame(_Columns(words[2:], table), box, header)
        if not is_whole:
            raise ValueError("the file ends where a frame's atoms are due")

    def _read_box(self, words: list[str]) -> _Box:
        periodic = _periodic(words)
        if "abc" in words:
            rows = _numbers(self._take(3, 4))
            return _Box(rows[:, :3], rows[:, 3], periodic)
        rows = _numbers(self._take(3, 3 if "xy" in words else 2))
        cell = cell_of_bounds(rows)
        return _Box(cell, rows[:, 0] - np.minimum(np.tril(cell, -1), 0).sum(axis=0), periodic)


class _Box(NamedTuple):
    cell: Array
    corner: Array
    periodic: list[bool]


def _periodic(words: list[str]) -> list[bool]:
    """Other programs may leave the flags out, and mean a periodic box."""
    flags = [word for word in words if word not in ("xy", "xz", "yz", "abc", "origin")]
    if flags and not re.fullmatch(r"((pp|[fsm]{2}) ){3}", " ".join([*flags, ""])):
        raise ValueError(f"the boundaries are {' '.join(flags)!r}; give three, such as 'pp pp ff'")
    return [each == "pp" for each in flags] or [True] * 3


def _numbers(words: NDArray[np.str_]) -> Array:
    try:
        return words.astype(np.float64)
    except ValueError as error:
        raise ValueError(f"a value at or above this line is no number ({error})") from None


class _Columns:
    def __init__(self, names: list[str], table: NDArray[np.str_]) -> None:
        if "id" in names:
            table = table[np.argsort(_numbers(table[:, names.index("id")]), kind="stable")]
        self.words = dict(zip(names, table.T))

    def numbers(self, *names: str) -> Array | None:
        """A column, or several side by side; None unless all are there."""
        if not all(name in self.words for name in names):
            return None
        columns = [_numbers(self.words[name]) for name in names]
        return columns[0] if len(names) == 1 else np.column_stack(columns)


def _positions(columns: _Columns, box: _Box) -> Array:
    for suffix in COORDINATES:
        found = columns.numbers(*(axis + suffix for axis in "xyz"))
        if found is not None:
            positions = box.corner + found @ box.cell if "s" in suffix else found
            images = None if "u" in suffix else columns.numbers("ix", "iy", "iz")
            return positions if images is None else positions + images @ box.cell
    raise ValueError("the atoms have no x, y and z, nor xs, xu or xsu; dump them")


def _frame(columns: _Columns, box: _Box, header: dict[str, str]) -> Frame:
    names = columns.words.get("type", columns.words.get("typelabel"))
    is_numbered = names is not None and bool(np.char.isdigit(names).all())
    diameter = columns.numbers("diameter")
    return Frame(
        _positions(columns, box),
        cell=box.cell,
        periodic=box.periodic,
        types=columns.words["type"].astype(np.intp) - 1 if is_numbered else None,
        names=None if names is None else names.tolist(),
        radius=columns.numbers("radius") if diameter is None else diameter / 2,
        charge=columns.numbers("q"),
        quaternion=columns.numbers("quatw", "quati", "quatj", "quatk"),
        dipole=columns.numbers("mux", "muy", "muz"),
        step=int(header["TIMESTEP"]) if "TIMESTEP" in header else None,
        units=header.get("UNITS"),
    )
