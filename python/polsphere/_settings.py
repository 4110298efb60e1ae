"""A Solver's keywords, spelt as the words of pair_style polsphere for the library to read."""

import numbers
import reprlib
from ctypes import c_double
from typing import Any

import numpy as np

from polsphere import _header as c
from polsphere._library import Handle
from polsphere._system import field_vector
from polsphere._values import integer, number, refuse, require_no_unit, text
from polsphere._words import c_words

Keywords = dict[str, Any]

NOT_OF_THE_STYLE = "dielectric", "units", "threads", "energy_unit", "potential_unit"
SWITCHES = "contact", "nonlinear", "longrange", "warm", "estimate"


def is_word(value: object, *words: object) -> bool:
    """Unlike `in`, this does not compare the elements of an array."""
    return isinstance(value, (str, float, type(None))) and value in words


def parse_style(handle: Handle, given: Keywords) -> c.Style:
    cutoff = "inf" if given["cutoff"] is None else given["cutoff"]
    words = [_spell("kappa", given["kappa"]), _spell("cutoff", cutoff)]
    for name, value in given.items():
        if value is not None and name not in ("kappa", "cutoff", *NOT_OF_THE_STYLE):
            words += _spell_keyword(name, value)
    style = c.Style()
    handle.call("parse_style", len(words), c_words(words), style)
    return style


def complete_settings(handle: Handle, style: c.Style, given: Keywords) -> tuple[c.Settings, float]:
    """Also returns the force per charge in a unit field."""
    medium = c.Medium(text("units", given["units"]), number("dielectric", given["dielectric"]))
    settings, field_unit = c.Settings(), c_double()
    handle.call("complete_style", style, medium, settings, field_unit)
    settings.threads = integer("threads", given["threads"], 1, "an integer from 1 to 1024")
    return settings, field_unit.value


def _spell_keyword(name: str, value: Any) -> list[bytes]:  # noqa: ANN401
    if name == "efield":
        field_vector(value)
        return [b"efield", *(_spell(name, part) for part in value)]
    if name == "valence":
        parts = value.split() if isinstance(value, str) else value
        if np.shape(parts) != (2,):
            refuse(name, value, "two numbers, of the cations and the anions, such as (2, 1)")
        return [b"valence", *(_spell(name, part) for part in parts)]
    words = [name.encode(), _spell(name, value)]
    return [] if words == [b"warm", b"yes"] else words  # typed, it would conflict with an order


def _spell(name: str, value: object) -> bytes:
    require_no_unit(name, value)
    if isinstance(value, (np.ndarray, np.generic)) and value.ndim == 0:
        value = value.item()
    if isinstance(value, str):
        return text(name, value)
    if not isinstance(value, numbers.Real):
        refuse(name, value, "a single number or a word")
    if isinstance(value, bool) or (name in SWITCHES and value in (0, 1)):
        return b"yes" if value else b"no"
    return (reprlib.repr(value) if isinstance(value, int) else repr(float(value))).encode()
