"""Passes on the library's notes: warnings as such, and the lines of the log to `logging`."""

import inspect
import logging
import warnings

from polsphere import _header as c

LOG = logging.getLogger("polsphere")


def warn(text: str) -> None:
    """Points at the caller's own line, for which Python shows each text once."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, RuntimeWarning, stacklevel=level)


def relay(advice: c.Advice, prefix: str = "") -> None:
    """Copies the notes first, since a handler may call the library again."""
    notes = [(note.is_warning, note.text.decode()) for note in advice.notes[: advice.count]]
    for is_warning, text in notes:
        (warn if is_warning else LOG.info)(prefix + text)
