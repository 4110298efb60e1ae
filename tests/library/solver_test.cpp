// How the full solution is reached: iteration, history, precision, threads and memory.
#include <algorithm>

#include <gmock/gmock.h>

#include "library/support/allocations.h"
#include "library/support/errors.h"
#include "library/support/units.h"

namespace {

using testing::HasSubstr;
using testing::Message;

// ---- Iteration ----

TEST(Iteration, AgreesWithTheDirectSolve) {
  for (const Scene &scene : {cluster(all_materials(), 12, 1), crystal(uniform_materials(), 5, 2),
                             cluster(all_materials(), 9, 3, -0.4),
                             cluster(all_materials(), 12, 4).with(&Settings::accuracy, 1e-2)}) {
    const Result direct = solve(scene.with(&Settings::direct, true)), iterated = solve(scene);
    EXPECT_TRUE(direct.report.direct);
    EXPECT_FALSE(iterated.report.direct);
    EXPECT_LT(difference(iterated, direct), 1e-10);
  }
}

TEST(Iteration, ErrorFollowsTheTolerance) {
  const Scene scene = truncated(liquid({{{2}, {conductor}}}));
  const Result exact = solve(scene);
  int fewer_sweeps = 0;
  for (const double tol : {1e-2, 1e-4, 1e-6, 1e-9}) {
    const Result found = solve(scene.with(&Settings::tol, tol));
    EXPECT_LE(found.report.residual, tol);
    EXPECT_LT(relative_error(found.force, exact.force), 5 * tol);
    EXPECT_GT(found.report.sweeps, fewer_sweeps);
    fewer_sweeps = found.report.sweeps;
  }
}

TEST(Iteration, IsTheLimitOfTheSeries) {
  const Scene scene = cluster(all_materials(), 9, 5);
  EXPECT_LT(difference(solve(scene.with(&Settings::order, POLSPHERE_MAX_ORDER)), solve(scene)),
            1e-10);
}

Scene touching_conductors() {
  Scene scene = solvent(0.1, 16).with(&Settings::tol, 1e-10);
  const double distance = 2 + 1e-4;
  scene.add({}, 1, 1, {conductor});
  scene.add({distance, 0, 0}, 1, -1, {conductor});
  scene.add({distance / 2, distance * std::sqrt(0.75), 0}, 1, 0, held_at(0.1));
  return scene;
}

TEST(Iteration, ConvergesForNearlyTouchingConductors) {
  const Scene scene = touching_conductors();
  const Result direct = solve(scene.with(&Settings::direct, true)),
               found = solve(scene, Mode::many_processes);
  EXPECT_LT(difference(found, direct), 1e-8);
  // The plain series is far behind after as many sweeps.
  ASSERT_LT(found.report.sweeps, POLSPHERE_MAX_ORDER);
  EXPECT_GT(difference(solve(scene.with(&Settings::order, found.report.sweeps)), direct), 1e-5);
}

TEST(Iteration, FallsBackOnTheDirectSolveInOneProcess) {
  const Scene scene = cluster(all_materials(), 9, 6);
  const Result found = solve(scene.with(&Settings::maxiter, 2));
  EXPECT_TRUE(found.report.direct);
  EXPECT_LT(difference(found, solve(scene)), 1e-10);
}

void expect_no_convergence(const Scene &scene, Mode mode) {
  Solver solver(scene.with(&Settings::maxiter, 3), mode);
  const polsphere_system system = solver.host.system();
  const polsphere_output nothing{};
  EXPECT_EQ(polsphere_compute(solver.handle(), &system, &nothing), POLSPHERE_NOT_CONVERGED);
  for (const char *word : {"residual", "1e-12", "maxiter"})
    EXPECT_THAT(polsphere_message(solver.handle()), HasSubstr(word));
  solver.load(scene);
  EXPECT_LT(difference(solver.compute(), solve(scene)), 1e-10);
}

TEST(Iteration, FailsWithTheResidualWhereThereIsNoFallback) {
  expect_no_convergence(cluster(all_materials(), 9, 6), Mode::many_processes);
  Suspension too_large{{{2}}, 1, 1};
  too_large.cells = 5;
  too_large.size_ratio = 1.2;
  expect_no_convergence(truncated(lattice(too_large)), Mode::one_process);
}

// ---- History ----

Scene suspension(const std::vector<Material> &materials) {
  return truncated(liquid({materials, 1, 3, 0.2, 0.25})).with(&Settings::tol, 1e-6);
}

// Means over the steps after the history has filled.
struct Means {
  double sweeps = 0, error = 0, reductions = 0, exchanges = 0;
};

Means run(const Scene &scene, Motion motion, Mode mode = Mode::one_process) {
  constexpr int filling = 8, measured = 6;
  Solver solver(scene, mode);
  solver.compute();
  Means mean;
  int step = 0;
  for (const Scene &frame : trajectory(scene, motion, filling + measured)) {
    solver.host.reductions = solver.host.exchanges = 0;
    const Result found = solver.step(frame);
    if (step++ < filling) continue;
    const Result exact = solve(frame.with(&Settings::sweeps, 0).with(&Settings::tol, 1e-9));
    mean.sweeps += found.report.sweeps / double{measured};
    mean.error += relative_error(found.force, exact.force) / measured;
    mean.reductions += solver.host.reductions / double{measured};
    mean.exchanges += solver.host.exchanges / double{measured};
  }
  return mean;
}

TEST(History, HalvesTheSweepsOfSmoothMotion) {
  for (const Scene &scene :
       {suspension({{2}}), suspension({{3200}}), suspension({janus(2), {conductor}})}) {
    const Means warm = run(scene, Motion::smooth),
                cold = run(scene.with(&Settings::warm, false), Motion::smooth);
    EXPECT_LE(warm.sweeps, cold.sweeps / 2);
    EXPECT_LT(warm.error, 1e-5);
  }
}

TEST(History, HelpsBrownianMotion) {
  for (const Scene &scene : {suspension({{2}}), suspension({{3200}})}) {
    const Means warm = run(scene, Motion::brownian, Mode::many_processes);
    EXPECT_LT(warm.sweeps, run(scene.with(&Settings::warm, false), Motion::brownian).sweeps - 1);
    EXPECT_LT(warm.error, 1e-5);
  }
}

TEST(History, FixedSweepsCostWhatTheySayAndGainWithEach) {
  for (const Motion motion : {Motion::smooth, Motion::brownian}) {
    double previous = 3e-2;
    for (const int sweeps : {1, 2, 4}) {
      SCOPED_TRACE(Message() << "sweeps " << sweeps << " motion " << static_cast<int>(motion));
      const Means found = run(suspension({{2}, {3200}}).with(&Settings::sweeps, sweeps), motion,
                              Mode::many_processes);
      EXPECT_NEAR(found.sweeps, sweeps, 1e-9);
      // Two more reductions spare the exchange of unchanged radii, and that of absent overlaps.
      // Moments and fields travel for each pass, and forces and energies once. A new list is rare.
      EXPECT_LT(found.reductions, 3 + 1e-9);
      EXPECT_LT(found.exchanges, 2 * (sweeps + 1) + 2.5);
      EXPECT_LT(found.error, previous);
      previous = found.error;
    }
  }
}

TEST(History, NearSweepDoesMostOfWhatAFullOneWould) {
  for (const double permittivity : {2, 3200}) {
    const Scene scene =
        truncated(liquid({{{permittivity}}, 1, 4, 0.2, 0.15})).with(&Settings::accuracy, 1e-2);
    // Below an accuracy of 1e-3 every sweep is a full one.
    const double one = run(scene.with(&Settings::sweeps, 1), Motion::brownian).error,
                 near = run(scene.with(&Settings::sweeps, 2), Motion::brownian).error,
                 full = run(scene.with(&Settings::sweeps, 2).with(&Settings::accuracy, 0),
                            Motion::brownian)
                            .error;
    EXPECT_GT(near, full);
    EXPECT_LT(near - full, (one - full) / 3);
  }
}

// A solver some steps into a run, and the frame that it has reached.
class Underway : public testing::TestWithParam<int> {
protected:
  Underway() {
    solver.compute();
    for (const Scene &frame : trajectory(scene, Motion::smooth, 6)) solver.step(scene = frame);
  }

  void expect_fresh(const Result &found) const { EXPECT_LT(difference(found, solve(scene)), 1e-8); }

  Result next_step() {
    solver.host.load(scene);
    polsphere_system system = solver.host.system();
    system.next_step = true;
    return solver.compute(system);
  }

  Scene scene = suspension({{2}, janus(3200)})
                    .with(&Settings::sweeps, GetParam())
                    .with(&Settings::tol, 1e-10);
  Solver solver{scene};
};

TEST_P(Underway, CallThatIsNoTimestepConverges) {
  scene.spheres[3].position += {0.05, 0, 0};
  solver.host.load(scene);
  expect_fresh(solver.compute());
}

TEST_P(Underway, JumpToADistantFrameConverges) {
  scene.spheres = liquid({scene.materials, 1, 3, 0.2, 0.05, 1, true, 2, 77}).spheres;
  expect_fresh(next_step());
}

TEST_P(Underway, ReversedChargesConverge) {
  for (Sphere &sphere : scene.spheres) sphere.charge *= -1;
  expect_fresh(next_step());
}

TEST_P(Underway, FewerSpheresConverge) {
  scene.spheres.erase(scene.spheres.begin());
  expect_fresh(next_step());
}

TEST_P(Underway, NewSettingsAndMaterialsConverge) {
  for (const int nmax : {4, 6, 2}) {
    scene.settings.nmax = nmax;
    scene.settings.kappa *= 1.5;
    scene.materials[0].permittivity *= 10;
    solver.load(scene);
    expect_fresh(solver.compute());
  }
}

TEST_P(Underway, SpheresThatStandStillSettle) {
  for (int step = 0; step < 40; step++) solver.step(scene);
  expect_fresh(solver.step(scene));
}

INSTANTIATE_TEST_SUITE_P(History, Underway, testing::Values(0, 2),
                         [](const auto &sweeps) { return sweeps.param == 0 ? "tol" : "sweeps"; });

TEST(History, FollowsSpheresThatTheHostReorders) {
  const Scene scene = suspension({{2}, janus(3200)}).with(&Settings::sweeps, 2);
  Solver steady(scene), shuffled(scene);
  const int width = shuffled.plan().history_width;
  std::vector<double> history(static_cast<std::size_t>(width) * scene.size());
  int shift = 0;
  for (Scene frame : trajectory(scene, Motion::smooth, 8)) {
    Result expected = steady.step(frame);
    shift++;
    std::rotate(history.begin(), history.begin() + width, history.end());
    std::rotate(frame.spheres.begin(), frame.spheres.begin() + shift, frame.spheres.end());
    std::rotate(expected.force.begin(), expected.force.begin() + shift, expected.force.end());
    shuffled.host.load(frame);
    polsphere_system system = shuffled.host.system();
    system.history = history.data();
    system.next_step = true;
    EXPECT_LT(relative_error(shuffled.compute(system).force, expected.force), 1e-9)
        << "step " << shift;
  }
}

TEST(History, AnalysisLeavesItAlone) {
  const Scene scene = suspension({{2}}).with(&Settings::sweeps, 2);
  Solver watched(scene), unwatched(scene);
  for (const Scene &frame : trajectory(scene, Motion::brownian, 4)) {
    EXPECT_LT(difference(watched.step(frame), unwatched.step(frame)), 1e-12);
    watched.vectors(POLSPHERE_MAXWELL, 3);
    watched.potential({{1, 2, 3}});
    watched.estimate();
  }
}

// ---- Single precision ----

// Hands each step in mixed precision, and the same in double, to the comparison.
template <typename Comparison>
void compare_precisions(const Scene &scene, Motion motion, Comparison compare) {
  for (const polsphere_isa isa : instruction_sets())
    for (const Units units : {Units{1, 1, 1}, si_units}) {
      SCOPED_TRACE(Message() << polsphere_isa_name(isa) << " sweeps " << scene.settings.sweeps
                             << " length " << units.length);
      const Scene mixed = scene.with(&Settings::isa, isa);
      Solver single(units.convert(mixed), Mode::many_processes),
          full(mixed.with(&Settings::mixed, false));
      for (const Scene &frame : trajectory(mixed, motion, 4))
        compare(units.restore(single.step(units.convert(frame))), full.step(frame));
      EXPECT_GT(single.host.single_exchanges, 0);
    }
}

TEST(Precision, SingleIsHiddenByTheAccuracyInAnyUnits) {
  const Scene scene = suspension({{2}, janus(3200), {conductor}})
                          .with(&Settings::accuracy, 1e-3)
                          .with(&Settings::tol, 1e-5);
  for (const int sweeps : {0, 4})
    compare_precisions(scene.with(&Settings::sweeps, sweeps), Motion::smooth,
                       [](const Result &found, const Result &expected) {
                         EXPECT_LT(difference(found, expected), 5e-5);
                       });
}

TEST(Precision, SingleCopesWithThinLayersNoSaltAndFarOrigins) {
  for (const auto &[kappa, nmax] : {std::pair{0.0, 4}, {30.0, 22}, {300.0, 12}}) {
    const double reach = 1 / (3 + kappa);
    Scene scene = cluster({{2}, {3200}, cloud(2)}, 6, 7, reach / 3);
    scene.settings.kappa = kappa;
    scene.settings.nmax = nmax;
    scene.settings.accuracy = 1e-4;
    scene.settings.tol = 1e-5;
    for (Sphere &sphere : scene.spheres) sphere.position += {1e4, -2e4, 0};
    Solver solver(scene);
    solver.compute();
    scene.spheres[1].position += 0.1 * reach * oblique;
    EXPECT_LT(
        relative_error(solver.step(scene).force, solve(scene.with(&Settings::tol, 1e-9)).force),
        1e-4)
        << kappa;
  }
}

TEST(Precision, SingleOnChangesLeavesTheForceOfDoubles) {
  const Scene scene = suspension({{2}, janus(3200), {conductor}});
  for (const int sweeps : {0, 2, 3})
    compare_precisions(scene.with(&Settings::sweeps, sweeps), Motion::brownian,
                       [](const Result &found, const Result &expected) {
                         EXPECT_LT(relative_error(found.force, expected.force), 3e-8);
                         EXPECT_EQ(found.report.sweeps, expected.report.sweeps);
                       });
}

TEST(Precision, IsDoubleWhereSingleWouldShow) {
  const Scene scene = suspension({{2}}).with(&Settings::accuracy, 1e-2).with(&Settings::tol, 1e-5);
  const Scene series = scene.with(&Settings::order, 2);
  for (const Scene &exact :
       {scene.with(&Settings::mixed, false), series.with(&Settings::accuracy, 0),
        series.with(&Settings::accuracy, 1e-5), scene.with(&Settings::tol, 1e-8)}) {
    Solver solver(exact, Mode::many_processes);
    for (const Scene &frame : trajectory(exact, Motion::smooth, 3)) solver.step(frame);
    EXPECT_EQ(solver.host.single_exchanges, 0);
  }
  Solver without_steps(scene, Mode::many_processes);
  without_steps.compute();
  without_steps.compute();
  EXPECT_EQ(without_steps.host.single_exchanges, 0);
}

// ---- Threads and memory ----

TEST(Threads, ChangeNothingBeyondRounding) {
  for (const std::vector<Material> &materials : {{{2}}, all_materials()}) {
    const Scene scene = truncated(liquid({materials, 1, 2, 0.3, 0.1, 1, true, 3}));
    for (const int order : {1, 2, 3, all_orders})
      for (const auto &[threads, accuracy] : {std::pair{2, 0.0}, {3, 1e-3}}) {
        const Scene serial =
            scene.with(&Settings::order, order).with(&Settings::accuracy, accuracy);
        const Result expected = solve(serial);
        const Result found = solve(serial.with(&Settings::threads, threads),
                                   threads == 2 ? Mode::one_process : Mode::many_processes);
        EXPECT_LT(difference(found, expected), 1e-10)
            << "order " << order << " threads " << threads;
        EXPECT_LT(difference(found.sphere_energy, expected.sphere_energy), 1e-10);
      }
  }
}

TEST(Threads, AndProcessesFollowTheSameTrajectory) {
  const Scene scene =
      truncated(liquid({{{2}, {3200}}, 1, 4, 0.2, 0.15})).with(&Settings::mixed, false);
  for (const int sweeps : {0, 2}) {
    const Scene serial = scene.with(&Settings::accuracy, 1e-2)
                             .with(&Settings::tol, 1e-4)
                             .with(&Settings::sweeps, sweeps);
    Solver one(serial), many(serial.with(&Settings::threads, 3), Mode::pairs_twice);
    for (const Scene &frame : trajectory(serial, Motion::brownian, 5))
      EXPECT_LT(difference(many.step(frame), one.step(frame)), 1e-10) << "sweeps " << sweeps;
  }
}

TEST(Threads, MayOutnumberThePairs) {
  const Scene scene = cluster(all_materials(), 2, 8);
  EXPECT_LT(difference(solve(scene.with(&Settings::threads, 5)), solve(scene)), 1e-10);
}

TEST(Memory, SteadyStepAllocatesNothing) {
  const Scene scene = suspension({{2}, janus(3200)});
  if (!can_count_allocations()) GTEST_SKIP() << "allocations cannot be counted with this C library";
  int number = 0;
  for (const Scene &variant :
       {scene, scene.with(&Settings::order, 1), scene.with(&Settings::order, 3),
        suspension({{2}}).with(&Settings::order, 2),
        scene.with(&Settings::sweeps, 1).with(&Settings::threads, 2),
        scene.with(&Settings::sweeps, 2).with(&Settings::accuracy, 1e-2)}) {
    EXPECT_EQ(allocations_once_steady(variant, Mode::one_process), 0) << "variant " << number;
    EXPECT_EQ(allocations_once_steady(variant, Mode::many_processes), 0) << "variant " << number;
    number++;
  }
}

TEST(Memory, IsLinearInTheSpheres) {
  const auto bytes = [](int cells) {
    Solver solver(
        truncated(lattice({{{2}}, 1, 2, 0.2, 0, 1, true, cells})).with(&Settings::tol, 1e-3));
    solver.compute();
    return static_cast<double>(polsphere_memory(solver.handle()));
  };
  const double few = bytes(3), many = bytes(6);
  EXPECT_GT(many, 3 * few);
  EXPECT_LT(many, 9 * few);
}

} // namespace
