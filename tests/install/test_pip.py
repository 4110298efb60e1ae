"""A laptop: pip brings LAMMPS, which then knows the style with nothing to load or set."""

import re
import shutil
import sys
from pathlib import Path

import pytest
from scratch import (
    DIMER,
    DIMER_FORCE,
    HERE,
    QUICK_TO_COMPILE,
    attempt,
    exported_symbols,
    new_venv,
    run,
    use_material,
)

QUICKLY = {"CMAKE_ARGS": " ".join(QUICK_TO_COMPILE), "SKBUILD_CMAKE_BUILD_TYPE": "None"}


@pytest.fixture(scope="module")
def programs(source, tmp_path_factory) -> Path:
    """The bin folder of a venv with a wheel that was built from the sdist."""
    folder = tmp_path_factory.mktemp("pip")
    run(sys.executable, "-m", "build", "--outdir", folder, source, cwd=folder, **QUICKLY)
    (wheel,) = folder.glob("*.whl")
    return new_venv(folder, wheel) / "bin"


def test_lmp_knows_the_style(programs, tmp_path):
    assert f"force {DIMER_FORCE}" in run(programs / "lmp", "-in", DIMER, cwd=tmp_path)


def test_two_ranks(programs, tmp_path):
    screen = run(programs / "mpiexec", "-n", 2, programs / "lmp", "-in", DIMER, cwd=tmp_path)
    assert "1 by 1 by 2 MPI processor grid" in screen
    assert f"force {DIMER_FORCE}" in screen


def test_python_module_works_and_openblas_starts_no_threads(programs, tmp_path):
    script = (
        "import os; from lammps import lammps\n"
        f"lmp = lammps(); lmp.file('{DIMER}'); lmp.flush_buffers()\n"
        "print('threads', len(os.listdir('/proc/self/task')))"
    )
    screens = [
        run(programs / "python", "-c", script, cwd=tmp_path, **variables)
        for variables in ({}, {"OPENBLAS_NUM_THREADS": 1})
    ]
    assert f"force {DIMER_FORCE}" in screens[0]
    by_default, without_pool = (re.search(r"\bthreads \d+\n", screen)[0] for screen in screens)
    assert by_default == without_pool


def test_solver_has_its_library_and_the_licence_of_its_fft(programs, tmp_path):
    script = (
        "import polsphere\n"
        "solver = polsphere.Solver(0, order=1)\n"
        "print(solver.compute([[0, 0, 0], [4, 0, 0]], radius=1, charge=2, eps=1).energy)\n"
        "print(polsphere.PLUGIN.with_name('LICENSE.KISSFFT').read_text())"
    )
    energy, licence = run(programs / "python", "-c", script, cwd=tmp_path).split("\n", 1)
    assert float(energy) == pytest.approx(1)
    assert "Redistribution" in licence


def test_materials_are_found(programs, source, tmp_path):
    folder = Path(run(programs / "polsphere", "potentials", cwd=tmp_path).strip())
    assert {file.name for file in folder.iterdir()} == {
        file.name for file in (source / "potentials").iterdir()
    }
    use_material(programs / "lmp", cwd=tmp_path)


def test_examples_are_copied_out_once_and_run(programs, tmp_path):
    run(programs / "polsphere", "examples", "copy", cwd=tmp_path)
    run(programs / "python", "copy/like_charge_attraction/run.py", "--short", cwd=tmp_path)
    assert list(tmp_path.glob("output/*/*.png"))

    status, message = attempt(programs / "polsphere", "examples", "copy", cwd=tmp_path)
    assert status == 1
    assert "already exists" in message


def test_plugin_exports_only_its_entry_point(programs, tmp_path):
    plugin = Path(run(programs / "polsphere", "plugin", cwd=tmp_path).strip())
    assert exported_symbols(plugin) == {"lammpsplugin_init"}


def test_version_is_that_of_the_header(programs, source, tmp_path):
    version = run(programs / "polsphere", "--version", cwd=tmp_path).strip()
    assert f'POLSPHERE_VERSION "{version}"' in (source / "include/polsphere.h").read_text()


def test_the_lammps_built_against_is_the_one_installed(source):
    first, second = re.findall(r'"lammps\[mpi\]==[^"]+"', (source / "pyproject.toml").read_text())
    assert first == second


def test_the_wheel_passes_the_check_of_the_hosted_build(programs, tmp_path):
    run(programs / "python", HERE / "try_wheel.py", cwd=tmp_path)


def test_the_core_has_the_same_requirements_but_for_lammps(source):
    whole, core = (
        set(re.findall(r'"([\w\[\]-]+[>=]=[^"]+)"', (source / name).read_text()))
        for name in ("pyproject.toml", "python/pyproject.toml")
    )
    assert core < whole
    assert {re.split("[>=]", each)[0] for each in whole - core} == {"lammps[mpi]", "pytest", "gsd"}


@pytest.mark.thorough
def test_the_core_brings_neither_lammps_nor_mpi(source, tmp_path):
    programs = new_venv(tmp_path, source / "python", **QUICKLY) / "bin"
    run(programs / "python", HERE / "try_wheel.py", cwd=tmp_path)
    assert not re.search("lammps|mpi", run(programs / "pip", "list", cwd=tmp_path))
    status, message = attempt(programs / "polsphere", "plugin", cwd=tmp_path)
    assert status == 1
    assert "no plugin" in message


@pytest.mark.thorough
@pytest.mark.parametrize("scheme", ["", "git+file://"], ids=["folder", "git"])
def test_straight_from_a_clone(scheme, source, tmp_path):
    clone = shutil.copytree(source, tmp_path / "clone")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], ["commit", "--message", "Everything"]):
        run(*git, *words, cwd=clone)
    venv = new_venv(tmp_path, f"{scheme}{clone}", **QUICKLY)
    shutil.rmtree(clone)
    assert f"force {DIMER_FORCE}" in run(venv / "bin/lmp", "-in", DIMER, cwd=tmp_path)
