"""Running commands as a new user would, outside the checkout."""

from __future__ import annotations

import os
import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
DIMER = HERE / "in.dimer"
# From a slow, literal solver of the paper's equations, in kcal/mol/angstrom.
DIMER_FORCE = "-7.74857"

# What `make build` leaves: the current LAMMPS and a plugin for it.
CURRENT_LAMMPS = CHECKOUT / "build" / "venv"
CURRENT_PLUGIN = CHECKOUT / "build" / "polsphereplugin.so"

# These tests are about where files go, not how fast they run.
QUICK_TO_COMPILE = ["-DCMAKE_BUILD_TYPE=None", "-DPOLSPHERE_UNROLL=OFF"]

HIDDEN = re.compile(r"LAMMPS_|LD_LIBRARY_PATH|PYTHONPATH|MAKEFLAGS|MFLAGS|OPENBLAS_NUM|OMP_")


def attempt(*command: object, cwd: Path, **variables: object) -> tuple[int, str]:
    """The exit status and all that was printed."""
    environment = {name: value for name, value in os.environ.items() if not HIDDEN.match(name)}
    environment.setdefault("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
    environment.update({name: str(value) for name, value in variables.items()})
    done = subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
        check=False,
    )
    return done.returncode, done.stdout


def run(*command: object, cwd: Path, **variables: object) -> str:
    """The output of a command that must succeed."""
    status, output = attempt(*command, cwd=cwd, **variables)
    assert status == 0, output
    return output


def new_venv(folder: Path, *requirements: object, **variables: object) -> Path:
    run(sys.executable, "-m", "venv", "venv", cwd=folder)
    run("venv/bin/pip", "install", "--no-compile", *requirements, cwd=folder, **variables)
    return folder / "venv"


def cmake_install(source: Path, folder: Path, *options: str, **variables: object) -> Path:
    """Installs, then removes the build and moves the prefix: nothing may point back at either."""
    run("cmake", "-S", source, "-B", "build", *QUICK_TO_COMPILE, *options, cwd=folder, **variables)
    run("cmake", "--build", "build", cwd=folder, **variables)
    run("cmake", "--install", "build", "--prefix", folder / "staged", cwd=folder)
    run("cmake", "-E", "rm", "-r", "build", cwd=folder)
    return (folder / "staged").rename(folder / "prefix")


def exported_symbols(library: Path) -> set[str]:
    lines = run("nm", "--dynamic", "--defined-only", library, cwd=library.parent).splitlines()
    return {line.split()[-1] for line in lines}


def use_material(*command: object, cwd: Path, **variables: object) -> str:
    """Runs LAMMPS on a shipped material that is named with no folder."""
    coefficients = "pair_coeff * * colloids.polsphere silica silica"
    script = re.sub(r"(pair_coeff.*\n)+", f"{coefficients}\n", DIMER.read_text())
    script = script.replace("atom_style   charge", "atom_style hybrid sphere charge")
    (cwd / "in.material").write_text(script)
    return run(*command, "-in", "in.material", cwd=cwd, **variables)
