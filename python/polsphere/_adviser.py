"""Asks the library for its advice."""

import math
from ctypes import pointer
from typing import Optional

from polsphere import _header as c
from polsphere._library import Handle
from polsphere._system import System
from polsphere._warnings import relay


class Adviser:
    def __init__(self, handle: Handle, style: c.Style, units: bytes) -> None:
        self._handle = handle
        self._context = c.Context(pointer(style), units, step=-1, dlvo_is_meant=True)
        self._kind: object = None

    def on_settings(self) -> None:
        self._consult(c.AT_SETUP)

    def on_plan(self, system: System, plan: c.Plan) -> None:
        kind = _kind_of(system, plan)
        self._context.box = pointer(system.box)
        if kind != self._kind:
            self._kind = kind
            self._context.edition += 1
            self._consult(c.AT_SETUP)
        self._consult(c.AT_PLAN, system.borrow())

    def on_step(self, system: System) -> None:
        self._context.box = pointer(system.box)
        self._consult(c.AT_STEP)

    def _consult(self, occasion: int, system: Optional[c.System] = None) -> None:
        self._handle.call("advise", system, self._context, occasion)
        relay(self._handle.advice())


def _kind_of(system: System, plan: c.Plan) -> object:
    """Advice is repeated for each new kind of system, so sizes count only by their power of two."""
    sizes = [math.frexp(size)[1] for size in (system.count, plan.largest_radius)]
    return system.materials, system.wall_surfaces(), list(system.box.periodic), sizes
