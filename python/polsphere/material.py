"""A kind of sphere, by keywords in place of a line of words."""

from __future__ import annotations

import dataclasses
import numbers
import os
import shlex
from collections.abc import Iterator, Sequence
from typing import Any, Union

import numpy as np

from polsphere._values import refuse, require_no_unit

# A number, a word such as "-40mV", or several of them such as (-40, "mV").
Value = Union[float, str, Sequence[Any], None]

REPEATING = "cap", "acid", "base"


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Material:
    """The keywords of pair_coeff. It serves wherever its words do, and `str` gives those.

        Material(eps=2.5, radius=50, zeta="-40mV")
        Material("silica", radius=50, zeta=(-40, "mV"))

    `name` is a shipped material, or an entry of `file`, and the other keywords then override it.
    Plain numbers are in the units of whatever takes the material, which also checks them.
    `cap`, `acid` and `base` take one tuple of values, or a list of such tuples.
    """

    name: str | None = None
    eps: float | str | None = None
    radius: Value = None
    charge: Value = None
    zeta: Value = None
    bare: Value = None
    potential: Value = None
    regulation: Value = None
    regulation_p: Value = None
    acid: Value = None
    base: Value = None
    stern: Value = None
    shell: Value = None
    cap: Value = None
    dipole: bool | str | None = None
    pqr: str | os.PathLike[str] | None = None
    origin: Value = None
    confine: Value = None
    file: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        if self.name is None and (self.eps is None or self.file is not None):
            raise ValueError(
                "a Material needs eps, its relative permittivity, or the name of an entry, as in "
                "Material('silica'); a file needs such a name too"
            )
        if self.name is not None and not (isinstance(self.name, str) and self.name.strip()):
            refuse("name", self.name, "that of a material; give a permittivity as eps=")
        if self.name is not None and self.file is None and not self.name.isidentifier():
            refuse("name", self.name, "one word, such as 'silica'; give the rest as keywords")
        object.__setattr__(self, "_words", " ".join(self._spell()))

    def __str__(self) -> str:
        return str(vars(self)["_words"])

    def __repr__(self) -> str:
        given = [repr(v) if key == "name" else f"{key}={v!r}" for key, v in self._given().items()]
        return f"Material({', '.join(given)})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Material) and str(other) == str(self)

    def __hash__(self) -> int:
        return hash(str(self))

    def replace(self, **changes: Any) -> Material:  # noqa: ANN401
        """Returns a copy with other values. None removes a keyword."""
        return dataclasses.replace(self, **changes)

    def _given(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        return {key: value for key, value in values.items() if value is not None}

    def _spell(self) -> Iterator[str]:
        given = self._given()
        for key in ("file", "name"):
            if key in given:
                yield shlex.quote(os.fspath(given.pop(key)))
        if self.name is None:
            yield from _words_of("eps", given.pop("eps"))
        for key, value in given.items():
            for each in value if key in REPEATING and _is_list_of_groups(value) else [value]:
                yield key.replace("_", "/")
                yield from [shlex.quote(os.fspath(each))] if key == "pqr" else _words_of(key, each)


def _is_several(value: object) -> bool:
    return isinstance(value, (list, tuple)) or np.ndim(value) > 0  # type: ignore[arg-type]


def _is_list_of_groups(value: Any) -> bool:  # noqa: ANN401
    return _is_several(value) and all(_is_several(each) or " " in str(each) for each in value)


def _words_of(key: str, value: Any) -> Iterator[str]:  # noqa: ANN401
    require_no_unit(key, value)
    if _is_several(value):
        for each in value:
            yield from _words_of(key, each)
    elif isinstance(value, str):
        yield value
    elif isinstance(value, (bool, np.bool_)):
        yield "yes" if value else "no"
    elif isinstance(value, (numbers.Real, np.ndarray)):
        yield repr(float(value)).removesuffix(".0")
    else:
        refuse(key, value, "a number, a word such as '-40mV', or a tuple such as (-40, 'mV')")
