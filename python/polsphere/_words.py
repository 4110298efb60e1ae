"""Materials and walls from the words of LAMMPS's commands, which the library parses."""

import dataclasses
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
from polsphere.material import Material

Lines = Union[str, Sequence[str]]
MaterialLike = Union[str, Material]

SHIPPED = os.fsencode(POTENTIALS / "colloids.polsphere")
KEYWORDS = {field.name.replace("_", "/").encode() for field in dataclasses.fields(Material)}

FACES = {b"xlo", b"xhi", b"ylo", b"yhi", b"zlo", b"zhi"}


def lines_of(name: str, value: object) -> tuple[str, ...]:
    lines = [value] if isinstance(value, (str, Material)) else value
    if not isinstance(lines, Sequence) or not all(isinstance(v, (str, Material)) for v in lines):
        also = "a Material or " if name == "material" else ""
        refuse(name, value, f"{also}a string of words as in LAMMPS, or a list of such")
    return tuple(map(str, lines))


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


def _entry_of(words: list[bytes]) -> list[bytes]:
    """The file and the name that the words begin with, or the name alone, or nothing.

    A keyword always has a value, so the second of two words is a name.
    """
    if not words or parse_number(words[0]) is not None:
        return []
    if len(words) == 2 or (len(words) > 3 and words[1] not in KEYWORDS):
        return words[:2]
    return words[:1] if words[0][:1].isalpha() else []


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
    """From "eps [keyword value ...]", or "[file] name [keyword value ...]"."""
    words, material, reading = _split("material", line), c.Material(), _reading(units)
    entry = _entry_of(words)
    rest = words[len(entry) :]
    if entry:
        handle.call("read_material", reading, *[SHIPPED, *entry][-2:], material)
    if rest or not entry:
        reader = "amend_material" if entry else "parse_material"
        handle.call(reader, reading, len(rest), c_words(rest), material)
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
