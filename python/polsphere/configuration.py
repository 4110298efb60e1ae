"""Monte Carlo: spheres that change one or two at a time."""

from __future__ import annotations

import math
import operator
import threading
from ctypes import POINTER, c_char, c_double, cast, sizeof
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polsphere import _header as c
from polsphere._model import Model
from polsphere._settings import Keywords
from polsphere._system import Description, System
from polsphere._values import LARGEST_INT, Array, number, refuse, require_no_unit, shaped
from polsphere.frames import PER_SPHERE

WIDTH_OF = {"position": 3, "quaternion": 4, "dipole": 3}


class Configuration:
    """What Solver.configuration() returns. A change costs the same at any number of spheres.

    Each `try_` method returns the change of the energy, and replaces the trial before it.
    `accept()` makes the last one happen. The change is infinite if a gap would be within the hard
    core, or a centre behind a wall. Bad input raises ValueError, and changes nothing.
    """

    def __init__(self, keywords: Keywords, system: System, hard_core: float | None) -> None:
        self._model = Model(keywords)
        self._hard_core = -math.inf if hard_core is None else number("hard_core", hard_core)
        self._lock = threading.RLock()
        self._trial, self._position = c.Trial(math.nan, math.nan), (c_double * 3)()
        self._start(system)

    def _start(self, system: System) -> None:
        self._system, self._is_pending = system, False
        self._model.handle.call("start_moves", self._model.load(system), self._hard_core)
        self._solves = self._model.handle.state().solves
        self._model.adviser.on_step(system)

    def __repr__(self) -> str:
        return f"<Configuration of {len(self)} spheres, with the energy {self.energy:.8g}>"

    def __len__(self) -> int:
        return int(self._model.handle.state().count)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy starts from the same spheres, and has no trial."""
        with self._lock:
            present = self.positions, self.description
        return _restart, (self._model.keywords, *present, self._hard_core)

    # ---- What it holds ----

    @property
    def energy(self) -> float:
        """That of the start, plus the accepted changes."""
        return float(self._model.handle.state().energy * self._model.scale.energy)

    @property
    def cutoff(self) -> float:
        """As given or chosen."""
        return float(self._model.handle.state().cutoff)

    @property
    def smallest_gap(self) -> float:
        """Of the last trial: from a changed sphere to another, or to a wall. At most the cutoff."""
        return float(self._trial.smallest_gap)

    @property
    def kappa(self) -> float:
        """The inverse Debye length. It may be set, also to a concentration such as "10mM"."""
        return float(self._model.settings.kappa)

    @kappa.setter
    def kappa(self, salt: float | str) -> None:
        with self._lock:
            system, before = System(self.positions, self.description), self._model
            self._model = Model({**before.keywords, "kappa": salt})
            try:
                self._start(system)
            except BaseException:
                self._model = before
                raise

    @property
    def positions(self) -> Array:
        """A copy of all, of shape (N, 3). They are as given, and not wrapped into the cell."""
        return self._column("position")

    def position(self, index: int) -> Array:
        """That of one sphere, at a cost that does not grow with their number."""
        with self._lock:
            return np.array(self._sphere(index).position[:])

    @property
    def description(self) -> Description:
        """The present spheres, for `solver.compute(state.positions, **state.description)`."""
        described: dict[str, Any] = dict(self._system.given)
        with self._lock:
            materials = self._column("material")
            described.update(self._system.kinds.describe(materials))
            present = np.unique(materials).tolist() or range(len(self._system.materials))
            for name in PER_SPHERE:
                is_read = any(name in self._model.arguments_read_by(k) for k in present)
                described[name] = self._column(name) if is_read else None
        return described  # type: ignore[return-value]

    def _column(self, name: str) -> NDArray[Any]:
        with self._lock:
            state = self._model.handle.state()
            memory = cast(state.spheres, POINTER(c_char * (state.count * sizeof(c.Sphere))))
            return np.array(np.frombuffer(memory.contents, np.dtype(c.Sphere))[name])

    def _sphere(self, index: int) -> c.Sphere:
        state = self._model.handle.state()
        if not 0 <= _index(index) < state.count:
            refuse("index", index, f"that of one of the {state.count} spheres, counted from 0")
        return c.Sphere.from_buffer_copy(state.spheres[index])

    # ---- Trials ----

    def try_move(self, index: int, position: ArrayLike) -> float:
        """Sphere `index` goes to `position`, which may lie in any periodic image."""
        with self._lock:
            self._is_pending = False
            require_no_unit("position", position)
            try:
                self._position[:] = position  # type: ignore[call-overload]
            except (TypeError, ValueError):
                self._position[:] = shaped("position", position, (3,)).tolist()
            return self._try("try_move", _index(index), self._position)

    def try_turn(
        self, index: int, quaternion: ArrayLike | None = None, *, dipole: ArrayLike | None = None
    ) -> float:
        """It takes a new orientation: w, x, y and z from the body's frame, or a `dipole`."""
        if quaternion is None and dipole is None:
            self.reject()
            raise ValueError("a turn needs the new quaternion, or the new dipole")
        return self.try_change(index, quaternion=quaternion, dipole=dipole)

    def try_swap(self, first: int, second: int) -> float:
        """Two spheres exchange their positions."""
        with self._lock:
            self._is_pending = False
            return self._try("try_swap", _index(first), _index(second))

    def try_change(self, index: int, **traits: Any) -> float:  # noqa: ANN401
        """It takes a new `position`, `type`, `radius`, `charge`, `quaternion` or `dipole`."""
        with self._lock:
            self._is_pending = False
            return self._try("try_replace", index, self._amend(self._sphere(index), traits))

    def try_insert(self, position: ArrayLike, **traits: Any) -> float:  # noqa: ANN401
        """A sphere is added, at the last index. It takes the keywords of `try_change`.

        A `type`, `radius` or `charge` may be left out if one value was given for all spheres.
        """
        with self._lock:
            self._is_pending = False
            return self._try("try_insert", self._amend(None, {**traits, "position": position}))

    def try_remove(self, index: int) -> float:
        """A sphere is taken out, and the last one takes its index."""
        with self._lock:
            self._is_pending = False
            return self._try("try_remove", _index(index))

    def accept(self) -> None:
        """Makes the last trial happen."""
        with self._lock:
            if not self._is_pending:
                raise ValueError(
                    "there is no trial to accept: the last one has failed, was infinite, or is "
                    "accepted or rejected already; try a change first"
                )
            self._is_pending = False
            self._model.handle.call("accept")

    def reject(self) -> None:
        """Drops the last trial, as the next one would."""
        self._is_pending = False

    def _try(self, name: str, *arguments: object) -> float:
        handle = self._model.handle
        handle.call(name, *arguments, self._trial)
        solves = handle.state().solves
        if solves != self._solves:
            self._solves = solves
            self._model.adviser.on_step(self._system)
        self._is_pending = self._trial.change < math.inf
        return float(self._trial.change * self._model.scale.energy)

    def _amend(self, old: c.Sphere | None, traits: dict[str, Any]) -> c.Sphere:
        given = {name: value for name, value in traits.items() if value is not None}
        sphere = c.Sphere() if old is None else old
        held = set() if old is None else self._model.arguments_read_by(old.material)
        if old is None or "type" in given:
            sphere.material = self._system.kinds.material_of(given.pop("type", None))
        needed = self._model.arguments_read_by(sphere.material)
        for name in {"radius", "charge"} & needed - held - set(given):
            given[name] = self._system.given.get(name)
            if given[name] is None or np.ndim(given[name]) > 0:
                raise ValueError(f"the sphere's material has no {name} of its own; give one")
        if "dipole" in given and "quaternion" not in given:
            sphere.quaternion[:] = [0.0] * 4  # or it would go on to decide the orientation
        for name, value in given.items():
            _set_trait(sphere, name, value, needed)
        return sphere


def _set_trait(sphere: c.Sphere, name: str, value: object, needed: set[str]) -> None:
    if name not in ("position", *PER_SPHERE):
        raise TypeError(f"unknown keyword {name}; use position, type, {', '.join(PER_SPHERE)}")
    if name != "position" and name not in needed:
        raise ValueError(f"the sphere's material takes no {name}; remove it, or give another type")
    if name in WIDTH_OF:
        getattr(sphere, name)[:] = shaped(name, value, (WIDTH_OF[name],)).tolist()
    else:
        setattr(sphere, name, number(name, value))


def _index(index: int) -> int:
    """The library checks the rest, but ctypes would wrap a large one."""
    try:
        if abs(operator.index(index)) <= LARGEST_INT:
            return int(index)
    except TypeError:
        pass
    refuse("index", index, "an integer, that of a sphere")


def _restart(
    keywords: Keywords, positions: Array, description: Description, hard_core: float
) -> Configuration:
    return Configuration(keywords, System(positions, description), hard_core)
