"""What importing and loading do to the process."""

import os
import subprocess
import sys

import polsphere
import pytest
from polsphere import _library

LOADING = """
import os, sys, polsphere
assert "numpy" not in sys.modules and "libpolsphere" not in open("/proc/self/maps").read()
import numpy
threads = os.listdir("/proc/self/task")
polsphere.Solver(1)
assert os.listdir("/proc/self/task") == threads
assert os.environ["OPENBLAS_NUM_THREADS"] == "2"
assert not {"lammps", "ase", "openmm"} & {*sys.modules}
"""


def test_the_import_is_light_and_openblas_starts_no_threads():
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "2"}
    subprocess.run([sys.executable, "-c", LOADING], env=environment, check=True)


def test_every_exported_name_exists():
    assert all(hasattr(polsphere, name) for name in polsphere.__all__)


def test_a_missing_library_names_the_cure(monkeypatch, tmp_path):
    monkeypatch.setattr(_library, "LIBRARY", tmp_path / _library.LIBRARY.name)
    with pytest.raises(ImportError, match=r"ABI version.*pip"):
        _library.library.__wrapped__()
