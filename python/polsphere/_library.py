"""Loads libpolsphere, and turns its failures into exceptions. ctypes releases the GIL in a call."""

import ctypes
import os
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from polsphere import PLUGIN
from polsphere import _header as c
from polsphere._interrupts import Interrupts

# The name changes with the layout of the structs, so a library of another layout is never read.
LIBRARY = PLUGIN.with_name(f"libpolsphere.so.{c.ABI_VERSION}")

_environment_lock = threading.Lock()


class ConvergenceError(RuntimeError):
    """The polarization could not be solved for. The message gives the cause and the cure."""


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """OpenBLAS reads this as it loads. On shared cores its threads slow the contacts tenfold."""
    variable = "OPENBLAS_NUM_THREADS"
    with _environment_lock:
        users_value = os.environ.get(variable)
        os.environ[variable] = "1"
        try:
            yield
        finally:
            if users_value is None:
                del os.environ[variable]
            else:
                os.environ[variable] = users_value


def _declare_functions(loaded: ctypes.CDLL) -> None:
    calls = {name: (ctypes.c_int, [ctypes.c_void_p, *rest]) for name, rest in c.CALLS.items()}
    for name, (result, parameters) in {**calls, **c.FUNCTIONS}.items():
        function = getattr(loaded, f"polsphere_{name}")
        function.restype, function.argtypes = result, parameters


@cache
def library() -> ctypes.CDLL:
    try:
        with _one_blas_thread():
            loaded = ctypes.CDLL(str(LIBRARY))
        _declare_functions(loaded)
    except (OSError, AttributeError) as error:
        raise ImportError(
            f"polsphere needs its own library, of ABI version {c.ABI_VERSION}: {error}. Install "
            "the package again with pip, or run make build and set PYTHONPATH to build/python"
        ) from error
    os.register_at_fork(before=loaded.polsphere_release_threads)
    return loaded


class Handle:
    """A handle of the C library, for one thread at a time."""

    def __init__(self) -> None:
        self._address = library().polsphere_create()
        if not self._address:
            raise MemoryError("there is no memory for another solver")
        finalizer = weakref.finalize(self, library().polsphere_destroy, self._address)
        # At exit a daemon thread may still be inside a call.
        finalizer.atexit = False  # type: ignore[misc]
        self._interrupts, self._listens = Interrupts(), False

    def call(self, name: str, *arguments: object) -> None:
        self._listen(threading.current_thread() is threading.main_thread())
        status = getattr(library(), f"polsphere_{name}")(self._address, *arguments)
        if self._interrupts.raised:
            error = self._interrupts.raised[0]
            self._interrupts.raised.clear()
            raise error
        if status != c.OK:
            errors = {c.NOT_CONVERGED: ConvergenceError, c.OUT_OF_MEMORY: MemoryError}
            message = library().polsphere_message(self._address).decode()
            raise errors.get(status, ValueError)(message)

    def _listen(self, for_signals: bool) -> None:
        """Only the main thread gets signals."""
        if for_signals != self._listens:
            question = self._interrupts.question if for_signals else c.Question()
            library().polsphere_set_interrupt(self._address, question, None)
            self._listens = for_signals

    def advice(self) -> c.Advice:
        advice: c.Advice = library().polsphere_last_advice(self._address)
        return advice

    def report(self) -> c.Report:
        report: c.Report = library().polsphere_last_report(self._address)
        return report

    def state(self) -> c.State:
        state: c.State = library().polsphere_last_state(self._address)
        return state
