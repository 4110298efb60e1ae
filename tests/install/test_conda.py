"""conda-forge's LAMMPS, by the manual's route. It has threaded FFTW, and ships no headers."""

import shutil
import sys

import pytest
from scratch import DIMER, DIMER_FORCE, HERE, cmake_install, run

CONDA = next(filter(shutil.which, ["micromamba", "mamba", "conda"]), None)

pytestmark = [
    pytest.mark.thorough,
    pytest.mark.skipif(not CONDA, reason="needs micromamba, mamba or conda"),
]


@pytest.mark.parametrize(("build", "ranks"), [("cpu*nompi*", 1), ("cpu*openmpi*", 2)])
def test_the_plugin_runs_while_the_mesh_changes(source, tmp_path, build, ranks):
    lammps = tmp_path / "conda"
    package = f"lammps=2025.07.22={build}"
    run(CONDA, "create", "-y", "-p", lammps, "-c", "conda-forge", package, cwd=tmp_path)
    pip = sys.executable, "-m", "pip", "install", "--no-deps", "--target", "headers"
    run(*pip, "lammps==2025.7.22.*", cwd=tmp_path)
    headers = tmp_path / "headers/lammps/include/lammps"
    options = f"-DLAMMPS_ROOT={lammps}", f"-DLAMMPS_INCLUDE_DIR={headers}"
    prefix = cmake_install(source, tmp_path, *options)

    def screen(*arguments):
        launch = [lammps / "bin/mpiexec", "--allow-run-as-root", "--oversubscribe", "-n", ranks]
        command = *(launch if ranks > 1 else []), lammps / "bin/lmp", *arguments
        return run(*command, cwd=tmp_path, LAMMPS_PLUGIN_PATH=prefix / "lib")

    assert "FFTW3 with threads" in screen("-h")
    assert f"force {DIMER_FORCE}" in screen("-in", DIMER)
    assert screen("-in", HERE / "in.growing").count("\nMadelung 1.7476") == 5
