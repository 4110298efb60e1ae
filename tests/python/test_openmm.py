"""The many-body force and the tables in OpenMM, against a Solver in other units."""

import numpy as np
import polsphere
import pytest
from systems import CELL, FIXED, KJ_PER_MOLE, TYPES, WATER, in_nano, materials, positions, share

mm = pytest.importorskip("openmm", reason="OpenMM has no wheel for this platform and Python")
unit = mm.unit

REAL = ["2.5 radius 60 zeta -50mV", None, "3.9 radius 45 zeta 35mV"]
SALTY = {**WATER, "kappa": "3mM"}
SLIT = "zlo 0 3.9 zeta -40mV zhi 400 inf"


def new_system(count, cell=CELL):
    system = mm.System()
    system.setDefaultPeriodicBoxVectors(*cell)
    for _ in range(count):
        system.addParticle(3e8)
    return system


def context_of(system, x, platform="Reference"):
    integrator = mm.BrownianIntegrator(298.15, 1.5e-3, 2e4)
    integrator.setRandomNumberSeed(1)
    threads = {"Threads": "1"} if platform == "CPU" else {}
    context = mm.Context(system, integrator, mm.Platform.getPlatformByName(platform), threads)
    context.setPositions(x)
    return context


def in_piconewtons(context):
    """The positions, the cell, the energy and the forces."""
    state = context.getState(getPositions=True, getEnergy=True, getForces=True)
    return (
        state.getPositions(asNumpy=True).value_in_unit(unit.nanometer),
        state.getPeriodicBoxVectors(asNumpy=True).value_in_unit(unit.nanometer),
        state.getPotentialEnergy()._value / KJ_PER_MOLE,
        state.getForces(asNumpy=True)._value / KJ_PER_MOLE,
    )


def many_body(**keywords):
    described = {"material": materials(), "types": TYPES}
    force = polsphere.openmm.ManyBodyForce(**{**WATER, **FIXED, **described, **keywords})
    system = new_system(27)
    system.addForce(force)
    return system, force


@pytest.mark.parametrize("periodic", [True, False])
def test_the_many_body_force_with_quantities_and_after_serialization(periodic):
    quantities = dict(kappa=0.3 * unit.millimolar, cutoff=0.1 * unit.micrometer)
    system, _ = many_body(periodic=periodic, temperature=298.15 * unit.kelvin, **quantities)
    copy = mm.XmlSerializer.deserialize(mm.XmlSerializer.serialize(system))
    expected = in_nano(positions(), cell=CELL if periodic else None)
    *_, energy, force = in_piconewtons(context_of(copy, positions(), "CPU"))
    assert energy == pytest.approx(expected.energy, rel=1e-5)
    assert share(force, expected.force) < 1e-5


def test_steps_start_warm_between_the_trials_of_a_barostat(monkeypatch):
    system, force = many_body(sweeps=2)
    system.addForce(mm.MonteCarloBarostat(1e-4, 298.15, 4))
    context, solver, calls = context_of(system, positions()), force.getSolver(), []
    compute = type(solver).compute

    def counted(self, x, **keywords):
        result = compute(self, x, **keywords)
        calls.append((keywords.get("next_step"), result.sweeps))
        return result

    with monkeypatch.context() as patch:
        patch.setattr(type(solver), "compute", counted)
        context.getIntegrator().step(40)
    assert [sweeps for follows, sweeps in calls if follows] == [2] * 39
    assert len(calls) <= 40 + 2 * 10
    x, cell, _, found = in_piconewtons(context)
    assert cell[0, 0] != CELL[0, 0]
    assert share(found, in_nano(x, cell=cell).force) < 1e-3


def test_a_new_salt_reaches_the_context_and_some_particles_take_no_part():
    system, force = many_body(
        material={"a": materials()[0], "b": None}, types=np.array(["a", "b"])[TYPES]
    )
    context = context_of(system, positions())
    in_piconewtons(context)
    force.setSalt("1mM")
    alone = dict(material=materials()[0], types=None)
    expected = in_nano(positions()[TYPES == 0], {**FIXED, "kappa": "1mM"}, **alone)
    found = in_piconewtons(context)[3]
    assert share(found[TYPES == 0], expected.force) < 1e-5
    assert not found[TYPES == 1].any()


def scattered_pairs():
    """Each kind of pair, and each sphere at each wall, at several gaps and far from the others."""
    x, types = [], []
    for row, gap in enumerate([0.1, 1, 5, 15]):
        for column, (one, other) in enumerate([(0, 0), (0, 2), (2, 2), (0, 1)]):
            apart = gap + sum({0: 60, 1: 5, 2: 45}[kind] for kind in (one, other))
            first = np.array([500.0 * row, 500 * column, 200])
            x += [first, first + apart * np.array([0.6, 0.8, 0])]
            types += [one, other]
        for place, (kind, a) in enumerate([(0, 60), (2, 45)]):
            x += [[500 * row, 2000 + 300 * place, z] for z in (a + gap, 400 - a - gap)]
            types += [kind, kind]
    return np.array(x), np.array(types)


def assert_exact(context, x, types, kappa):
    exact = dict(kappa=kappa, nmax=2, contact=True, accuracy=1e-6, cutoff=150, estimate=False)
    expected = in_nano(x, exact, material=REAL, types=types, cell=None, walls=SLIT)
    *_, energy, force = in_piconewtons(context)
    assert energy == pytest.approx(expected.energy, rel=1e-3)
    sizes = np.linalg.norm(expected.force, axis=1, keepdims=True)
    assert (abs(force - expected.force) <= 2e-3 * sizes + 1e-6).all()


def test_tables_of_a_mixture_in_a_slit_follow_a_salt_ramp():
    x, types = scattered_pairs()
    system = new_system(len(x), np.diag([2000, 2800, 800]))
    forces = polsphere.openmm.addTabulatedForces(system, REAL, types, walls=SLIT, **SALTY)
    context = context_of(system, x)
    assert_exact(context, x, types, "3mM")
    for kappa in "4mM", "2mM":  # the second needs a longer cutoff
        forces.setSalt(kappa, context)
        assert_exact(context, x, types, kappa)
    assert forces.getManyBodyRemainder(context) < 1e-3
    single = in_piconewtons(context_of(system, x, "CPU"))[3]
    assert share(single, in_piconewtons(context)[3]) < 1e-2


def test_tables_report_what_they_miss_in_thick_layers():
    system = new_system(27)
    forces = polsphere.openmm.addTabulatedForces(
        system, materials(), TYPES, cutoff=100, kappa="0.03mM", dielectric=78.4
    )
    context = context_of(system, positions())
    converged = {**FIXED, "kappa": "0.03mM", "nmax": 12, "smooth": 20}
    missed = share(in_piconewtons(context)[3], in_nano(positions(), converged).force)
    assert missed > 0.01
    assert forces.getManyBodyRemainder(context) == pytest.approx(missed, rel=0.01)


def test_what_would_be_silently_wrong_is_refused():
    with pytest.raises(TypeError, match="the engine decides units"):
        many_body(units="real")
    with pytest.raises(ValueError, match="zeta carries the unit volt"):
        polsphere.Material(eps=2, zeta=-0.04 * unit.volt)
    system = new_system(2, np.diag([900, 900, 450]))
    with pytest.raises(ValueError, match="the box allows 50"):
        polsphere.openmm.addTabulatedForces(system, materials()[0], walls=SLIT, **SALTY)
    assert system.getNumForces() == 0
