"""A cluster: an older LAMMPS with the older C++ ABI, the system's BLAS, and no download."""

import re
from pathlib import Path

import pytest
from scratch import (
    CURRENT_LAMMPS,
    CURRENT_PLUGIN,
    DIMER,
    DIMER_FORCE,
    attempt,
    cmake_install,
    exported_symbols,
    new_venv,
    run,
    use_material,
)

BLAS_PACKAGES = ["liblapacke-dev", "liblapacke", "libopenblas-pthread-dev", "libopenblas0-pthread"]


@pytest.fixture(scope="module")
def lammps(tmp_path_factory) -> Path:
    return new_venv(tmp_path_factory.mktemp("lammps"), "lammps==2024.8.29.3.0", "mpich")


@pytest.fixture(scope="module")
def plugin(source, lammps, tmp_path_factory) -> Path:
    folder = tmp_path_factory.mktemp("cluster")
    run("sh", source / "cmake/unpack-debian", "blas", *BLAS_PACKAGES, cwd=folder)
    (openblas,) = folder.glob("blas/usr/lib/*/openblas-pthread")
    options = [
        f"-DLAMMPS_ROOT={lammps}",
        "-DPOLSPHERE_BLAS=system",
        f"-DCMAKE_PREFIX_PATH={folder}/blas/usr",
        f"-DCMAKE_LIBRARY_PATH={openblas}",
    ]
    libraries = f"{openblas}:{openblas.parent}"
    prefix = cmake_install(source, folder, *options, PIP_NO_INDEX=1, LD_LIBRARY_PATH=libraries)
    return prefix / "lib/polsphereplugin.so"


def test_the_force_is_right(lammps, plugin, tmp_path):
    screen = run(lammps / "bin/lmp", "-in", DIMER, cwd=tmp_path, LAMMPS_PLUGIN_PATH=plugin.parent)
    assert "29 Aug 2024" in screen
    assert f"force {DIMER_FORCE}" in screen


def test_materials_are_found(lammps, plugin, tmp_path):
    use_material(lammps / "bin/lmp", cwd=tmp_path, LAMMPS_PLUGIN_PATH=plugin.parent)


def test_plugin_exports_only_its_entry_point(plugin):
    assert exported_symbols(plugin) == {"lammpsplugin_init"}


def test_lammps_cannot_replace_the_blas(plugin):
    wanted = run("nm", "--dynamic", "--undefined-only", plugin, cwd=plugin.parent)
    assert not re.search(r"LAPACKE|dgesv|dposv|dgemm", wanted)


def failed_load(lammps: Path, plugin: Path, folder: Path, **variables: object) -> str:
    """The screen of a run that must end in an ordinary error, with no force computed."""
    (folder / "in.load").write_text(f"plugin load {plugin}\ninclude {DIMER}\n")
    status, screen = attempt(lammps / "bin/lmp", "-in", "in.load", cwd=folder, **variables)
    assert status == 1, screen
    assert "Unrecognized pair style 'polsphere'" in screen
    return screen


@pytest.mark.parametrize("newer", ["plugin", "lammps"])
def test_another_release_neither_crashes_nor_computes(newer, lammps, plugin, tmp_path):
    host, guest = (lammps, CURRENT_PLUGIN) if newer == "plugin" else (CURRENT_LAMMPS, plugin)
    assert "undefined symbol" in failed_load(host, guest, tmp_path)


def test_a_release_with_the_same_symbols_is_named_and_refused(tmp_path):
    (tmp_path / "later.c").write_text("int lammps_version(void *lammps) { return 20260331; }")
    run("cc", "-shared", "-fPIC", "later.c", "-o", "later.so", cwd=tmp_path)
    screen = failed_load(CURRENT_LAMMPS, CURRENT_PLUGIN, tmp_path, LD_PRELOAD="./later.so")
    assert re.search("built for LAMMPS 20250722 .* loaded into LAMMPS 20260331", screen), screen
