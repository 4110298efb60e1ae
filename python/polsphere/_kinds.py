"""From the caller's `eps`, or `material` and `types`, to the library's list of materials."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from polsphere._values import refuse, shaped
from polsphere._words import MaterialLike, lines_of

Indices = NDArray[np.intc]

# One for all spheres, or one for each type, by its index or its name. None takes no part.
MaterialsByType = Union[
    MaterialLike, Sequence[Optional[MaterialLike]], Mapping[Any, Optional[MaterialLike]]
]

ABSENT = -1  # the library's material for a sphere that takes no part


@dataclass(frozen=True)
class Uniform:
    """The material that `eps` stands for."""

    permittivity: float
    has_dipole: bool


Materials = tuple[Union[str, Uniform], ...]


def list_materials(material: object) -> tuple[Optional[list[str]], list[Optional[str]]]:
    """The types' names if they have any, and the words of each one's material or None."""
    names = [str(key) for key in material] if isinstance(material, Mapping) else None
    each = list(material.values()) if isinstance(material, Mapping) else material
    if not isinstance(each, (list, tuple)):
        return None, list(lines_of("material", material))
    return names, [None if v is None else lines_of("material", [v])[0] for v in each]


def index_types(types: object, names: Optional[list[str]], kinds: int, count: int) -> Indices:
    """Each sphere's place among the `kinds` materials."""
    if types is None and kinds != 1:
        raise ValueError(f"there are {kinds} materials; give types, one for each sphere")
    if types is None:
        return np.zeros(count, dtype=np.intc)
    indices = shaped("types", types if names is None else _look_up(types, names), (count,), ())
    wrong = (indices != np.rint(indices)) | (indices < 0) | (indices >= kinds)
    if wrong.any():
        allowed = f"the index of a material, from 0 to {kinds - 1}"
        refuse("an entry of types", indices[wrong][0].item(), allowed)
    return np.full(count, indices, dtype=np.intc)


def _look_up(types: Any, names: list[str]) -> NDArray[np.intp]:  # noqa: ANN401
    given = np.array(types if np.isscalar(types) or isinstance(types, np.ndarray) else list(types))
    distinct, inverse = np.unique(given.astype(str), return_inverse=True)
    for name in distinct.tolist():
        if name not in names:
            raise ValueError(
                f"the type {name!r} has no material, which only {', '.join(names)} have; give it "
                "one, or None if it takes no part"
            )
    places = np.array([names.index(name) for name in distinct.tolist()], dtype=np.intp)
    return places[inverse].reshape(given.shape)


class Kinds:
    """materials: the library's list. of_spheres: each sphere's index in it, or ABSENT."""

    def __init__(self, given: Mapping[str, Any], count: int) -> None:
        if (given.get("eps") is None) == (given.get("material") is None):
            raise ValueError("give either eps, the spheres' relative permittivity, or material")
        self._names: Optional[list[str]] = None
        if given.get("eps") is None:
            self._names, lines = list_materials(given["material"])
            types = index_types(given.get("types"), self._names, len(lines), count)
            self._of_types: Sequence[Union[str, Uniform, None]] = lines
        else:
            self._of_types, types = _uniform_kinds(given, count)
        self.materials: Materials = tuple(each for each in self._of_types if each is not None)
        places = itertools.count()
        self._index = [ABSENT if each is None else next(places) for each in self._of_types]
        self.of_spheres = (
            np.array(self._index, np.intc).take(types) if ABSENT in self._index else types
        )

    def material_of(self, kind: object) -> int:
        if kind is None and len(self._index) != 1:
            raise ValueError("there are several materials; give the new sphere's type")
        return self._index[int(index_types(kind, self._names, len(self._index), 1)[0])]

    def describe(self, materials: Indices) -> dict[str, Any]:
        """The keyword that gives spheres these materials."""
        type_of = np.zeros(len(self.materials) + 1, dtype=np.intc)
        type_of[self._index] = np.arange(len(self._index))
        types = type_of[materials]
        uniform = [each.permittivity for each in self.materials if isinstance(each, Uniform)]
        if uniform:
            return {"eps": uniform[0] if len(uniform) == 1 else np.array(uniform)[types]}
        return {"types": types if self._names is None else np.array(self._names)[types]}


def _uniform_kinds(given: Mapping[str, Any], count: int) -> tuple[list[Uniform], Indices]:
    if given.get("types") is not None:
        raise ValueError("types index a list of materials; give material in place of eps")
    distinct, types = np.unique(shaped("eps", given["eps"], (count,), ()), return_inverse=True)
    kinds = [Uniform(each, given.get("dipole") is not None) for each in distinct.tolist()]
    return kinds, np.full(count, types, dtype=np.intc)
