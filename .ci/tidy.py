"""Runs clang-tidy on the sources named, with the flags of the build folder.

Nearly all of its time goes into headers: GoogleTest's, LAMMPS's and the standard library's. So the
C++ sources of a target are checked as one unit, and a kernel once for each instruction set.
"""

from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]


@dataclass
class Unit:
    sources: list[Path]
    flags: list[str]


def compiled_sources(file: Path) -> list[Path]:
    """The file itself, or those that a file of a unity build stands for."""
    if file.parent.name != "Unity":
        return [file]
    return [Path(name) for name in re.findall(r'#include "(.+)"', file.read_text())]


def plan_units(wanted: set[Path]) -> list[Unit]:
    units: dict[tuple[str, ...], Unit] = {}
    for entry in json.loads((CHECKOUT / "build/compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags = words[1 : words.index("-o")]
        for source in compiled_sources(Path(entry["file"])):
            if source not in wanted:
                continue
            isa = [flag for flag in flags if flag.startswith("-DPS_ISA=")]
            key = tuple(flags) if source.suffix == ".cpp" else (str(source), *isa)
            unit = units.setdefault(key, Unit([], flags))
            if source not in unit.sources:
                unit.sources.append(source)
    if unbuilt := wanted.difference(*(unit.sources for unit in units.values())):
        sys.exit(f"No target builds {', '.join(map(str, unbuilt))}. Run `make lint`.")
    return sorted(units.values(), key=lambda unit: -len(unit.sources))


def passes(unit: Unit) -> bool:
    command = ["clang-tidy", "--quiet", f"--config-file={CHECKOUT / '.clang-tidy'}"]
    if unit.sources[0].suffix == ".cpp" and unit.sources[0].is_relative_to(CHECKOUT / "tests"):
        # The analyser gets lost in GoogleTest's macros, and scripts read best as sums of strings.
        command.append("--checks=-clang-analyzer-*,-performance-inefficient-string-concatenation")
    flags = [*unit.flags, "-DPS_NO_UNROLLING", "-Wno-error", "-fno-caret-diagnostics"]
    with tempfile.TemporaryDirectory() as scratch:
        main = unit.sources[0]
        if len(unit.sources) > 1:
            # Under this name the analyser enters the included sources too.
            main = Path(scratch, "UnifiedSource.cpp")
            main.write_text("".join(f'#include "{file}" // NOLINT\n' for file in unit.sources))
        done = subprocess.run([*command, main, "--", *flags], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout, done.stderr, flush=True)
    return done.returncode == 0


def main() -> None:
    units = plan_units({Path(name).resolve() for name in sys.argv[1:]})
    with ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count() or 1))) as pool:
        results = list(pool.map(passes, units))
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
