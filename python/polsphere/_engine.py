"""What the adapters of the engines share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from polsphere._settings import Keywords
from polsphere._system import Description
from polsphere.solver import SETTINGS

ALWAYS_THE_ENGINES = "bounds", "cell", "energy_unit", "potential_unit"


@contextmanager
def needs(engine: str, how: str) -> Iterator[None]:
    """Around the imports of an engine."""
    try:
        yield
    except ImportError as error:
        raise ImportError(f"polsphere.{engine} needs {engine} ({error}); {how}") from error


def sort_keywords(keywords: Mapping[str, Any], *engines_own: str) -> tuple[Keywords, Keywords]:
    """Returns those of a Solver, and those of its compute()."""
    refused = *engines_own, *ALWAYS_THE_ENGINES
    known = [name for name in {**SETTINGS, **Description.__annotations__} if name not in refused]
    for name in keywords:
        if name in refused:
            raise TypeError(f"the engine decides {name}, so it cannot be given here; remove it")
        if name not in known:
            raise TypeError(f"unknown keyword {name}; use {', '.join(known)}")
    if keywords.get("material") is None and keywords.get("eps") is None:
        raise TypeError("the spheres need a material, or eps")
    return (
        {name: value for name, value in keywords.items() if name in SETTINGS},
        {name: value for name, value in keywords.items() if name not in SETTINGS},
    )
