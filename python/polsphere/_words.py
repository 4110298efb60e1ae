"""Materials and walls from the words of LAMMPS's commands, which the library parses."""

import os
import shlex
from collections.abc import Sequence
from ctypes import Array, c_char_p, c_double
from typing import Optional, Union

from polsphere import POTENTIALS
from polsphere import _header as c
from polsphere._library import Handle, library
from polsphere._values import refuse, text
from polsphere._warnings import relay

Lines = Union[str, Sequence[str]]

FACES = {b"xlo", b"xhi", b"ylo", b"yhi", b"zlo", b"zhi"}


def lines_of(name: str, value: object) -> tuple[str, ...]:
    lines = [value] if isinstance(value, str) else value
    if not isinstance(lines, Sequence) or not all(isinstance(line, str) for line in lines):
        refuse(name, value, "a string of words as in LAMMPS, or a list of such strings")
    return tuple(lines)


def _split(name: str, line: str) -> list[bytes]:
    reader = shlex.shlex(line, posix=True)
    reader.whitespace_split, reader.commenters = True, ""
    reader.whitespace += "".join(filter(str.isspace, line))  # such as a pasted no-break space
    try:
        words = list(reader)
    except ValueError:
        refuse(name, line, "words whose quotes are closed")
    return [text(name, word) for word in words]


def c_words(words: list[bytes]) -> "Array[c_char_p]":
    return (c_char_p * len(words))(*words)


def _names_a_file(words: list[bytes]) -> bool:
    """A material's own words are never two, since each keyword after eps takes a value."""
    return len(words) == 2 and parse_number(words[0]) is None


def parse_number(word: bytes) -> Optional[float]:
    """As the library reads one, pasted or not; or else inf or nan, which it refuses by name."""
    value = c_double()
    if library().polsphere_parse_number(word, value):
        return value.value
    try:
        return float(word)
    except ValueError:
        return None


def _reading(units: str) -> c.Reading:
    folders = filter(None, [os.environ.get("LAMMPS_POTENTIALS"), str(POTENTIALS)])
    return c.Reading(text("units", units), os.fsencode(":".join(folders)))


def read_material(handle: Handle, units: str, line: str) -> c.Material:
    """From "eps [keyword value ...]", or "file name"."""
    words, material = _split("material", line), c.Material()
    if _names_a_file(words):
        handle.call("read_material", _reading(units), *words, material)
    else:
        handle.call("parse_material", _reading(units), len(words), c_words(words), material)
    # The handle frees its own points and caps when it reads the next material.
    material.points = (c.Point * material.point_count)(*material.points[: material.point_count])
    material.caps = (c.Cap * material.cap_count)(*material.caps[: material.cap_count])
    relay(handle.advice(), f"material {line!r}: ")
    return material


def split_walls(value: object) -> list[list[bytes]]:
    """The words of each wall. As in the fix, a face starts the next one."""
    walls: list[list[bytes]] = []
    for line in lines_of("walls", value):
        for place, word in enumerate(_split("walls", line)):
            if place == 0 or word in FACES:
                walls.append([])
            walls[-1].append(word)
    return walls


def read_wall(handle: Handle, units: str, words: list[bytes]) -> c.Wall:
    wall = c.Wall()
    handle.call("parse_wall", _reading(units), len(words), c_words(words), wall)
    relay(handle.advice(), f"wall {words[0].decode()}: ")
    return wall
