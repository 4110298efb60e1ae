"""Turns Python's values into C's. ctypes alone would wrap an integer or cut a string short."""

import numbers
import os
import reprlib
from collections.abc import Mapping
from ctypes import POINTER, c_double
from typing import Any, NoReturn, Optional, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Choice = TypeVar("Choice")

LARGEST_INT = 2**31 - 1
YES_OR_NO: Mapping[object, bool] = {True: True, False: False, "yes": True, "no": False}


def refuse(name: str, value: object, allowed: str) -> NoReturn:
    raise ValueError(f"{name} is {reprlib.repr(value)}; it must be {allowed}")


def require_no_unit(name: str, value: object) -> None:
    """NumPy would keep the numbers of a quantity, such as OpenMM's or Pint's, and drop its unit."""
    if isinstance(value, (list, tuple)):
        for entry in value:
            if not isinstance(entry, (int, float)):
                require_no_unit(name, entry)
        return
    unit = getattr(value, "unit", getattr(value, "units", None))
    if unit is not None:
        raise ValueError(
            f"{name} carries the unit {unit}; convert it to the Solver's units, and give plain "
            "numbers"
        )


def number(name: str, value: object, allowed: str = "a number") -> float:
    require_no_unit(name, value)
    array = np.asarray(value) if np.isscalar(value) else value
    if not isinstance(array, np.ndarray) or array.ndim > 0 or array.dtype.kind not in "iuf":
        refuse(name, value, allowed)
    return float(array)


def integer(name: str, value: object, least: int, allowed: str) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        refuse(name, value, allowed)
    if not least <= int(value) <= LARGEST_INT:
        refuse(name, value, allowed)
    return int(value)


def choice(name: str, value: object, choices: Mapping[object, Choice]) -> Choice:
    if not np.isscalar(value) or value not in choices:
        refuse(name, value, "one of " + ", ".join(map(repr, choices)))
    return choices[value]


def text(name: str, value: object) -> bytes:
    if not isinstance(value, str) or "\0" in value:
        refuse(name, value, "a string without null characters")
    return os.fsencode(value)


def doubles(name: str, value: object) -> Array:
    """Always a copy, which no other thread can change while the library reads it."""
    require_no_unit(name, value)
    try:
        array = np.asarray(value)
    except ValueError:
        refuse(name, value, "an array whose rows have the same length")
    if array.dtype.kind not in "iuf" or np.ma.is_masked(value):
        refuse(name, value, "made of real numbers")
    return np.array(array, dtype=np.float64, order="C")


def shaped(name: str, value: object, *shapes: tuple[int, ...]) -> Array:
    array = doubles(name, value)
    if array.shape not in shapes:
        allowed = " or ".join(str(shape) if shape else "a single number" for shape in shapes)
        raise ValueError(f"{name} has shape {array.shape}; it must be {allowed}")
    return array


def per_sphere(name: str, value: object, count: int, *width: int) -> Optional[Array]:
    """One value may stand for all spheres."""
    if value is None:
        return None
    array = shaped(name, value, (count, *width), width)
    return np.full((count, *width), array) if array.shape == width else array


def pointer(array: Optional[NDArray[Any]], kind: Any = c_double) -> Any:  # noqa: ANN401
    return None if array is None else array.ctypes.data_as(POINTER(kind))
