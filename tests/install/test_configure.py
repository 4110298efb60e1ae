"""What the configure step makes of a user's LAMMPS. A script that prints `lmp -h` stands for it."""

import json
import re
import shlex
import sys
from collections.abc import Callable
from pathlib import Path

import pytest
from scratch import CURRENT_LAMMPS, attempt, run

STUBS = "MPI v1.0: LAMMPS MPI STUBS for LAMMPS version 4 Feb 2025"
STATED = ["-DLAMMPS_SIZES=bigbig", "-DLAMMPS_MPI=stubs"]


def source_tree(folder, release="4 Feb 2025", mpi=STUBS, packages="COLLOID PLUGIN") -> Path:
    tree = folder / "lammps"
    files = {
        "src/pair.h": "",
        "src/version.h": f'#define LAMMPS_VERSION "{release}"\n',
        "src/STUBS/mpi.h": "",
        "build/lmp": f"""#!/bin/sh
cat <<END
Large-scale Atomic/Molecular Massively Parallel Simulator - {release}
{mpi}
-DLAMMPS_BIGBIG
Installed packages:

{packages}

List of individual style options included in this LAMMPS executable
END
""",
    }
    for name, text in files.items():
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / name).write_text(text)
    (tree / "build/lmp").chmod(0o755)
    return tree


@pytest.fixture(scope="module")
def configure(source, tmp_path_factory):
    """All tests share a build folder, to spare them the search for compilers."""
    build = tmp_path_factory.mktemp("configure")

    def with_lammps(tree, *options, screen=False):
        status, output = attempt(
            *("cmake", "-S", source, "-B", ".", "-ULAMMPS_*", "-ULAPACKE_*", "-UMPI_C_HEADER_DIR"),
            *(
                f"-DLAMMPS_ROOT={tree}",
                "-DLAMMPS_CXX11_ABI=1",
                f"-DPython_EXECUTABLE={sys.executable}",
            ),
            *options,
            cwd=build,
            PIP_NO_INDEX=1,
        )
        if status != 0:
            return "refused: " + " ".join(output.split())
        if screen:
            return " ".join(output.split())
        commands = json.loads((build / "compile_commands.json").read_text())
        return next(
            entry["command"] for entry in commands if entry["file"].endswith((".cpp", ".cxx"))
        )

    return with_lammps


def test_a_serial_source_tree_gives_its_stubs_sizes_and_release(configure, tmp_path):
    tree = source_tree(tmp_path)
    flags = configure(tree).split()
    assert {"-DLAMMPS_BIGBIG", "-DPOLSPHERE_LAMMPS_VERSION=20250204"} <= set(flags)
    assert str(tree / "src/STUBS") in flags


def test_the_plugin_compiles_for_a_serial_prefix_which_has_no_mpi_header(
    configure, source, tmp_path
):
    (headers,) = CURRENT_LAMMPS.glob("lib/python*/site-packages/lammps/include")
    (tmp_path / "include").symlink_to(headers)
    program = source_tree(tmp_path, release="22 Jul 2025") / "build/lmp"
    command = shlex.split(configure(tmp_path, f"-DLAMMPS_EXECUTABLE={program}"))
    callers = [file for file in source.glob("plugin/**/*.cpp") if "MPI_" in file.read_text()]
    run(*command[: command.index("-o")], "-fsyntax-only", *callers, cwd=tmp_path)


def test_with_no_lmp_the_facts_must_be_stated(configure, tmp_path):
    tree = source_tree(tmp_path)
    (tree / "build/lmp").unlink()
    assert "state what is missing: -DLAMMPS_SIZES=" in configure(tree)
    assert "-DLAMMPS_BIGBIG" in configure(tree, *STATED).split()


def test_no_plugin_package(configure, tmp_path):
    assert "-DPKG_PLUGIN=ON" in configure(source_tree(tmp_path, packages="COLLOID"))


def test_no_headers(configure, tmp_path):
    assert "headers are missing" in configure(tmp_path)


def test_headers_of_another_release(configure, tmp_path):
    tree = source_tree(tmp_path)
    (tree / "src/version.h").write_text('#define LAMMPS_VERSION "22 Jul 2025"\n')
    assert "are of LAMMPS 20250722, but" in configure(tree)


def installed_headers(folder: Path, wheel: str = "") -> str:
    """As installed, without a version.h; in a wheel of this version, if one is given."""
    (folder / "site/lammps/include/lammps").mkdir(parents=True)
    (folder / "site/lammps/include/lammps/pair.h").touch()
    if wheel:
        (folder / f"site/lammps-{wheel}.dist-info").mkdir()
    return f"-DLAMMPS_INCLUDE_DIR={folder}/site/lammps/include/lammps"


@pytest.mark.parametrize(
    ("wheel", "verdict"),
    [
        ("", "cannot be checked against"),
        ("2025.7.22.4.0", "are of update 4, but"),
        ("2024.8.29.5.0", "refused: .* are of LAMMPS 20240829, but"),
        ("2025.7.22.5.0", "^(?!.*The headers in)"),
    ],
)
def test_headers_from_elsewhere(configure, tmp_path, wheel, verdict):
    tree = source_tree(tmp_path, release="22 Jul 2025 - Update 5")
    assert re.search(verdict, configure(tree, installed_headers(tmp_path, wheel), screen=True))


@pytest.mark.parametrize(("integer", "refused"), [("int", False), ("long long", True)])
def test_a_blas_with_64_bit_integers(configure, tmp_path, integer, refused):
    (tmp_path / "lapacke.h").write_text(
        "typedef int lapack_int;\nint LAPACKE_dposv_work(), LAPACKE_dgesv_work();\n"
    )
    (tmp_path / "blas.c").write_text(f"""
        int LAPACKE_dposv_work() {{ return 0; }}
        int LAPACKE_dgesv_work() {{ return 0; }}
        void dgemm_(char *turn_a, char *turn_b, {integer} *m, void *n, void *k, double *scale,
                    double *a, void *lda, double *b, void *ldb, void *keep, double *c) {{
          if (*m == 1) *c = *scale * *a * *b;
        }}""")
    run("cc", "-shared", "-fPIC", "blas.c", "-o", "libblas.so", cwd=tmp_path)
    options = f"-DLAPACKE_INCLUDE_DIR={tmp_path}", f"-DLAPACKE_LIBRARIES={tmp_path}/libblas.so"
    screen = configure(source_tree(tmp_path), *options, screen=True)
    assert screen.startswith("refused") == ("has 64-bit integers" in screen) == refused


def test_too_old(configure, tmp_path):
    assert "20230802 is too old" in configure(source_tree(tmp_path, release="2 Aug 2023"))


def test_the_header_of_another_mpi(configure, tmp_path):
    tree = source_tree(tmp_path, mpi="MPI v3.1: Open MPI v4.1.4")
    (tmp_path / "mpi.h").write_text('#define MPICH_VERSION "4.0"\n')
    assert "belongs to mpich" in configure(tree, f"-DMPI_C_HEADER_DIR={tmp_path}")


def test_the_fft_can_be_left_out_but_not_misplaced(
    configure: Callable[..., str], tmp_path: Path
) -> None:
    tree = source_tree(tmp_path)
    misplaced = configure(tree, f"-DPOLSPHERE_KISSFFT={tmp_path / 'nowhere'}")
    left_out = configure(tree, "-DPOLSPHERE_KISSFFT=none")
    assert "it must be fetch, none, or the folder or archive" in misplaced
    assert not left_out.startswith("refused"), left_out
