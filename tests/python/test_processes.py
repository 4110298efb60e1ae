"""Signals, forks, and other libraries in the same process."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import numpy as np
import polsphere
import pytest
from polsphere import Solver

SPHERES = dict(radius=1, charge=1, eps=40)


def lattice(edge):
    sites = 2.2 * np.indices([edge] * 3).reshape(3, -1).T
    return sites + np.random.default_rng(0).uniform(0, 0.04, sites.shape)


# Left alone, each call would take hours.
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", ["compute", "sphere_properties"])
def test_ctrl_c_ends_a_call_and_leaves_the_solver_usable(method, threads):
    settings = dict(kappa=0, nmax=30, threads=threads, estimate=False)
    solver = Solver(**settings)
    threading.Timer(0.4, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        getattr(solver, method)(lattice(14), **SPHERES)
    found, fresh = (each.compute(lattice(2), **SPHERES) for each in (solver, Solver(**settings)))
    assert found.force == pytest.approx(fresh.force, rel=1e-9)


def energy(solver):
    return solver.compute(lattice(4), **SPHERES).energy


def test_a_forked_worker_after_threads():
    solver = Solver(1, 4, threads=2, estimate=False)
    expected = energy(solver)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(energy, [solver]).get(60) == pytest.approx(expected, rel=1e-9)
    assert energy(solver) == pytest.approx(expected, rel=1e-9)


def test_a_solver_that_was_busy_at_the_fork():
    solver = Solver(1, 4, nmax=2, estimate=False)
    worker = multiprocessing.get_context("fork").Process(target=energy, args=[solver], daemon=True)
    with solver._lock:
        worker.start()
    worker.join(60)
    assert worker.exitcode == 0


def test_the_plugin_lends_scipy_no_blas():
    program = f"""
import ctypes, lammps, polsphere
polsphere.prepare_lammps()
lmp = lammps.lammps(cmdargs=["-screen", "none", "-log", "none"])
lmp.command('plugin load "{polsphere.PLUGIN}"')
assert lmp.has_style("pair", "polsphere")
assert not hasattr(ctypes.CDLL(None), "scipy_dgemm_")
"""
    subprocess.run([sys.executable, "-c", program], check=True)
