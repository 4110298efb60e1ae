"""Asks the library for its advice, and has it estimate the error of each new kind of system."""

import math
from contextlib import suppress
from ctypes import pointer
from typing import Optional

from polsphere import _header as c
from polsphere._library import ConvergenceError, Handle
from polsphere._system import System
from polsphere._warnings import relay


class Adviser:
    def __init__(self, handle: Handle, style: c.Style, units: bytes) -> None:
        self._handle, self._style = handle, style
        self._context = c.Context(pointer(style), units, step=-1, dlvo_is_meant=True)
        self._kind: object = None
        self._owes_estimate = False

    def on_settings(self) -> None:
        self._consult(c.AT_SETUP)

    def on_plan(self, system: System, plan: c.Plan) -> None:
        kind = _kind_of(system, plan)
        self._context.box = pointer(system.box)
        if kind != self._kind:
            self._kind, self._owes_estimate = kind, self._style.estimate
            self._context.edition += 1
            self._consult(c.AT_SETUP)
        self._consult(c.AT_PLAN, system.borrow())

    def on_step(self, system: System, borrowed: c.System) -> None:
        self._context.box = pointer(system.box)
        self._owes_estimate |= self._consult(c.AT_STEP).wants_estimate
        if not self._owes_estimate:
            return
        with suppress(ConvergenceError):  # of its tighter solve, which the result does not need
            self._handle.call("estimate_error", borrowed, system.periodic, c.Estimate())
        self._owes_estimate = False
        self._consult(c.AT_ESTIMATE)

    def _consult(self, occasion: int, system: Optional[c.System] = None) -> c.Advice:
        self._handle.call("advise", system, self._context, occasion)
        advice = self._handle.advice()
        relay(advice)
        return advice


def _kind_of(system: System, plan: c.Plan) -> object:
    """An estimate costs many steps, so sizes count only by their power of two."""
    sizes = [math.frexp(size)[1] for size in (system.count, plan.largest_radius)]
    return system.materials, system.wall_surfaces(), list(system.box.periodic), sizes
