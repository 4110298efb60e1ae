"""One pair of spheres in many configurations, which the library takes as that many lone pairs."""

from __future__ import annotations

import math
from ctypes import c_int

import numpy as np
from numpy.typing import ArrayLike

from polsphere import _header as c
from polsphere._library import Handle
from polsphere._model import Model
from polsphere._settings import Keywords, is_word
from polsphere._system import Description, System
from polsphere._values import Array, doubles, pointer, refuse
from polsphere._words import read_material
from polsphere.results import PairScan

PAIRS_AT_ONCE = 1 << 15
WIDTH_OF = {"quaternion": 4, "dipole": 3}

# Nothing measures a sum over solved pairs, so it is planned with this margin.
MARGIN = 3
USUAL_ACCURACY, FINEST_ACCURACY = 3e-3, 1e-8


class Configurations:
    """The distances and the orientations, broadcast together and flattened."""

    def __init__(self, distance: ArrayLike, given: Description) -> None:
        apart = doubles("distance", distance)
        wrong = ~(np.isfinite(apart) & (apart >= 0))
        if wrong.any():
            refuse("a distance", apart[wrong][0].item(), "finite and not negative")
        turned = {name: _orientations(name, given.get(name)) for name in WIDTH_OF}
        turns = {name: array for name, array in turned.items() if array is not None}
        shapes = {"distance": apart.shape, **{name: v.shape[:-2] for name, v in turns.items()}}
        try:
            self.shape = np.broadcast_shapes(*shapes.values())
        except ValueError:
            found = " and ".join(f"{shape} of {name}" for name, shape in shapes.items())
            raise ValueError(f"the configurations do not broadcast together: {found}") from None
        self.count = math.prod(self.shape)
        self._distance = np.broadcast_to(apart, self.shape)
        self._turns = {n: np.broadcast_to(v, self.shape + v.shape[-2:]) for n, v in turns.items()}

    def take(self, first: int, end: int) -> dict[str, Array]:
        """The positions and orientations of some pairs' spheres, a row for each."""
        chosen = np.unravel_index(np.arange(first, end), self.shape) if self.shape else ()
        position = np.zeros((2 * (end - first), 3))
        position[1::2, 2] = self._distance[chosen]
        rows = {name: np.array(array[chosen], order="C") for name, array in self._turns.items()}
        return {"position": position, **{n: v.reshape(len(position), -1) for n, v in rows.items()}}


def _orientations(name: str, value: object) -> Array | None:
    if value is None:
        return None
    array = doubles(name, value)
    if array.shape[-2:] != (2, WIDTH_OF[name]):
        raise ValueError(
            f"{name} has shape {array.shape}; it must be (..., 2, {WIDTH_OF[name]}), with a row "
            "for each of the two spheres"
        )
    return array


class PairScanner:
    """Has handles of its own, so a Solver's plan and history stay as they are."""

    def __init__(self, keywords: Keywords, settings: c.Settings) -> None:
        cutoff = None if is_word(keywords["cutoff"], "auto") else keywords["cutoff"]
        alone = {"cutoff": cutoff, "longrange": False, "sweeps": None, "warm": False}
        self._keywords = {**keywords, **alone, "estimate": False}
        if cutoff is None:
            self._keywords["smooth"] = None
        self._settings = settings
        self._models: dict[bool, Model] = {}

    def set_salt(self, kappa: float | str) -> None:
        self._keywords["kappa"] = kappa
        for model in self._models.values():
            model.set_salt(kappa)

    def scan(self, distance: ArrayLike, given: Description, scale: float) -> PairScan:
        for name in ("cell", "bounds", "periodic", "walls"):
            if given.get(name) is not None:
                raise ValueError(f"a pair that is scanned is alone, and takes no {name}")
        all_of = Configurations(distance, given)
        energy, force = np.zeros((all_of.count, 2)), np.zeros((all_of.count, 2, 3))
        torque = np.zeros_like(force)
        for first in range(0, all_of.count, PAIRS_AT_ONCE):
            end = min(first + PAIRS_AT_ONCE, all_of.count)
            output = c.Output(
                force=pointer(force[first:end]),
                torque=pointer(torque[first:end]),
                sphere_energy=pointer(energy[first:end]),
            )
            self._compute(all_of.take(first, end), given, output)
        return PairScan(
            energy=scale * energy.sum(axis=1).reshape(all_of.shape),
            force=scale * force.reshape(*all_of.shape, 2, 3),
            torque=scale * torque.reshape(*all_of.shape, 2, 3),
        )

    def _compute(self, rows: dict[str, Array], given: Description, output: c.Output) -> None:
        """The plan is that of two spheres, in which wide gaps lose nothing."""
        described = given.copy()
        described["quaternion"] = rows["quaternion"][:2] if "quaternion" in rows else None
        described["dipole"] = rows["dipole"][:2] if "dipole" in rows else None
        two = System(rows["position"][:2], described)
        model = self._model_for(two)
        system = model.load(two)
        model.handle.call("prepare", system, c.Plan())

        count = len(rows["position"]) // 2
        own = {"radius": two.radius, "charge": two.charge}
        rows.update({name: np.tile(v, count) for name, v in own.items() if v is not None})
        for name, array in rows.items():
            setattr(system, name, pointer(array))
        types, first = np.tile(two.types, count), np.arange(0, 2 * count, 2, dtype=np.intc)
        second = first + 1
        pairs = c.Pairs(count, pointer(first, c_int), pointer(second, c_int))
        system.owned, system.material = 2 * count, pointer(types, c_int)
        system.pairs = (c.Pairs * 1)(pairs)
        model.handle.call("compute", system, output)
        model.adviser.on_step(two)

    def _model_for(self, two: System) -> Model:
        """Under the linear equation a solved pair is the whole answer, and nothing is iterated."""
        own = self._settings
        converges = own.order == c.ORDER_INF and own.nmax == c.NMAX_AUTO
        is_one_pass = converges and own.contact != c.CONTACT_NO and self._is_linear(two)
        if is_one_pass not in self._models:
            accuracy = max((own.accuracy or USUAL_ACCURACY) / MARGIN, FINEST_ACCURACY)
            one_pass = {"order": 1, "contact": True, "nonlinear": False, "accuracy": accuracy}
            self._models[is_one_pass] = Model(
                {**self._keywords, **(one_pass if is_one_pass else {})}
            )
        return self._models[is_one_pass]

    def _is_linear(self, two: System) -> bool:
        units = self._keywords["units"]
        read = [read_material(Handle(), units, v) for v in two.materials if isinstance(v, str)]
        return not any(m.has_zeta or m.has_bare or m.chemistry.group_count for m in read)
