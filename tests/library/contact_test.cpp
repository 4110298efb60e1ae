// Many spheres with contacts: every way to the force agrees, and analysis stays right.
#include <numeric>

#include <gmock/gmock.h>

#include "library/support/allocations.h"
#include "library/support/errors.h"
#include "library/support/units.h"

namespace contact {

using testing::HasSubstr;
using testing::Message;

// A spread of radii would cost more tables than most of these tests need.
Scene heap(const std::vector<Material> &materials, int count, int seed, double gap = 0.1) {
  return converging(cluster(of_radius(1, materials), count, seed, gap), 1e-2)
      .with(&Settings::kappa, 2);
}

// With a solve to a high degree, a low one or none; then with dipoles and ions, under
// auto and at a given degree.
std::vector<Scene> suspensions() {
  const Material ion = point_ion();
  std::vector<Scene> scenes{liquid({{{3200}}, 1, 2, 0.2, 0.1}),
                            liquid({{{conductor}, {2}}, 10, 0.6, 0.35, 0.05}),
                            liquid({{{2}}, 40, 0.2, 0.4, 0.01, 1, true, 3}),
                            liquid({{dipolar(2), ion, {300}, ion}, 3, 1.5, 0.2, 0.1, 3})};
  for (Scene &scene : scenes) scene = converging(scene, 1e-2);
  scenes.push_back(
      scenes.back().with(&Settings::nmax, 3).with(&Settings::contact, POLSPHERE_CONTACT_YES));
  return scenes;
}

class Contacts : public testing::TestWithParam<int> {
protected:
  const Scene scene = suspensions().at(GetParam());
};

TEST_P(Contacts, EveryInstructionSetAndPrecisionAgrees) {
  constexpr int highest_single_degree = 12;
  const std::vector<Scene> frames = trajectory(scene, Motion::smooth, 2);
  const Result fresh = solve(frames.back());
  const auto follow = [&](Solver &solver, const auto &convert) {
    solver.compute();
    solver.step(convert(frames.front()));
    return solver.step(convert(frames.back()));
  };
  Solver exact(scene.with(&Settings::mixed, false));
  const Result expected = follow(exact, [](const Scene &frame) { return frame; });
  for (const polsphere_isa isa : instruction_sets()) {
    SCOPED_TRACE(polsphere_isa_name(isa));
    EXPECT_LT(difference(solve(frames.back().with(&Settings::isa, isa)), fresh), 1e-10);
    Solver single(si_units.convert(scene.with(&Settings::isa, isa).with(&Settings::tol, 1e-5)),
                  Mode::many_processes);
    const Result found = follow(single, [](const Scene &frame) { return si_units.convert(frame); });
    EXPECT_LT(difference(si_units.restore(found), expected), 5e-4);
    EXPECT_EQ(single.host.single_exchanges > 0, single.plan().nmax <= highest_single_degree);
  }
}

TEST_P(Contacts, ThreadsAndProcessesAgree) {
  const Result expected = solve(scene);
  for (const auto &[threads, mode] :
       {std::pair{2, Mode::one_process}, {1, Mode::many_processes}, {3, Mode::pairs_twice}}) {
    SCOPED_TRACE(Message() << "threads " << threads);
    const Result found = solve(scene.with(&Settings::threads, threads), mode);
    EXPECT_LT(difference(found, expected), 1e-10);
    EXPECT_LT(difference(found.sphere_energy, expected.sphere_energy), 1e-10);
    EXPECT_NEAR(std::accumulate(found.sphere_energy.begin(), found.sphere_energy.end(), 0.0) /
                    found.energy,
                1, 1e-10);
  }
}

TEST_P(Contacts, SteadyStepAllocatesNothing) {
  if (!can_count_allocations()) GTEST_SKIP() << "allocations cannot be counted with this C library";
  const Scene running = scene.with(&Settings::tol, 1e-4);
  EXPECT_EQ(allocations_once_steady(running, Mode::one_process), 0);
  EXPECT_EQ(allocations_once_steady(running.with(&Settings::sweeps, 2), Mode::many_processes), 0);
}

INSTANTIATE_TEST_SUITE_P(Suspension, Contacts, testing::Range(0, 5),
                         testing::PrintToStringParamName());

TEST(Contact, IsChosenByTheSettings) {
  const Scene automatic = heap({{2}}, 2, 1), given = automatic.with(&Settings::nmax, 3);
  const auto used = [](const Scene &scene) { return Solver(scene).plan().contact; };
  EXPECT_TRUE(used(automatic));
  EXPECT_FALSE(used(automatic.with(&Settings::contact, POLSPHERE_CONTACT_NO)));
  EXPECT_FALSE(used(automatic.with(&Settings::order, 2)));
  EXPECT_FALSE(used(given));
  EXPECT_TRUE(used(given.with(&Settings::contact, POLSPHERE_CONTACT_YES)));
  EXPECT_TRUE(
      used(given.with(&Settings::contact, POLSPHERE_CONTACT_YES).with(&Settings::order, 2)));
}

TEST(Contact, DirectSolveAgrees) {
  for (const Scene &scene : {heap({{2}, {conductor}}, 5, 1),
                             heap({{2}, point_ion()}, 4, 1)
                                 .with(&Settings::nmax, 3)
                                 .with(&Settings::contact, POLSPHERE_CONTACT_YES),
                             heap({dipolar(5), held_at(0.1)}, 4, 2, -0.2)}) {
    const Result direct = solve(scene.with(&Settings::direct, true));
    EXPECT_TRUE(direct.report.direct);
    EXPECT_LT(difference(solve(scene), direct), 1e-9);
  }
}

TEST(Contact, OnePassPlanMakesNoSweeps) {
  const Scene scene = converging(liquid({{{2}}, 100, 0.1, 0.45, 0.005}), 1e-2);
  Solver solver(scene, Mode::many_processes);
  ASSERT_TRUE(solver.plan().pairwise);
  const Result first = solver.compute();
  EXPECT_GT(norm(first.force), 0);
  EXPECT_EQ(first.report.sweeps, 0);
  solver.load(scene.with(&Settings::sweeps, 2));
  for (const Scene &frame : trajectory(scene, Motion::smooth, 3))
    EXPECT_EQ(solver.step(frame).report.sweeps, 0);
}

// Without the direct solve to fall back on.
TEST(Contact, RandomOverlappingSpheresSolve) {
  for (const Material &material : {Material{conductor}, held_at(0.1), Material{1}})
    for (const double kappa : {0.3, 3.0, 30.0}) {
      SCOPED_TRACE(Message() << "eps " << material.permittivity << " kappa " << kappa);
      const Scene scene = converging(gas({{material}, kappa, std::min(2.0, 5 / kappa), 0.5}), 1e-2);
      Result found;
      EXPECT_NO_THROW(found = solve(scene.with(&Settings::tol, 1e-6), Mode::many_processes));
      EXPECT_GT(found.report.overlaps, scene.size());
      EXPECT_TRUE(std::isfinite(norm(found.force)));
    }
}

// ---- Point ions ----

Scene mixture() {
  const Material ion = point_ion();
  return liquid({{{2}, ion, ion, ion}, 2, 1.5, 0.2, 0.1, 4, true, 3}).with(&Settings::nmax, 8);
}

TEST(PointIons, AllowSinglePrecision) {
  const Scene scene = mixture().with(&Settings::accuracy, 1e-2).with(&Settings::tol, 1e-5);
  Solver single(scene, Mode::many_processes), full(scene.with(&Settings::mixed, false));
  for (const Scene &frame : trajectory(scene, Motion::smooth, 3))
    EXPECT_LT(difference(single.step(frame), full.step(frame)), 5e-5);
  EXPECT_GT(single.host.single_exchanges, 0);
}

TEST(PointIons, MayGrowIntoSpheres) {
  const auto with_radius = [](double radius) {
    return dimer(solvent(1, 6), {1, 1, {2}}, {radius, 1, {2}}, 0.2);
  };
  Solver solver(with_radius(0));
  solver.compute();
  solver.host.load(with_radius(0.5));
  EXPECT_LT(difference(solver.compute(), solve(with_radius(0.5))), 1e-10);
}

TEST(PointIons, TakeLessMemoryThanSpheres) {
  const auto bytes = [](const Scene &scene) {
    Solver solver(scene.with(&Settings::tol, 1e-3));
    solver.compute();
    return static_cast<double>(polsphere_memory(solver.handle()));
  };
  Scene spheres = mixture();
  spheres.materials.assign(4, {2});
  EXPECT_LT(bytes(mixture()), 0.8 * bytes(spheres));
}

// ---- Analysis ----

Scene plain(const Scene &scene) {
  return scene.with(&Settings::nmax, 30).with(&Settings::accuracy, 0).with(&Settings::tol, 1e-8);
}

TEST(ContactAnalysis, ColumnsAndPotentialAreThoseOfAHighDegree) {
  for (const double kappa : {1.0, 20.0}) {
    SCOPED_TRACE(Message() << "kappa " << kappa);
    const Scene scene = heap({{2}, held_at(0.02), regulated(3, 1.5)}, 3, 3, 0.05)
                            .with(&Settings::kappa, kappa)
                            .with(&Settings::accuracy, 1e-3);
    Solver found(scene), expected(plain(scene));
    for (const polsphere_column column : {polsphere_column{POLSPHERE_POTENTIAL, 0},
                                          {POLSPHERE_CHARGE, 0},
                                          {POLSPHERE_DIPOLE, 0},
                                          {POLSPHERE_FORCE, all_orders},
                                          {POLSPHERE_FORCE, 1},
                                          {POLSPHERE_FORCE, 2},
                                          {POLSPHERE_MAXWELL, all_orders},
                                          {POLSPHERE_OSMOTIC, all_orders}})
      EXPECT_LT(difference(found.table({column}), expected.table({column})), 3e-3)
          << "quantity " << column.quantity << " order " << column.order;
    const Vec3 middle = 0.5 * scene.spheres[1].position;
    const Field points{middle, 0.5 * middle, -1.02 * unit(middle)};
    EXPECT_LT(difference(found.potential(points), expected.potential(points)), 3e-3);
  }
}

TEST(ContactAnalysis, OnePassPlanHasItsColumnsToo) {
  const Scene scene = converging(dimer(solvent(60, 0), {1, 2, {2}}, {1, 1, {2}}, 0.01), 1e-2);
  Solver found(scene), expected(plain(scene).with(&Settings::nmax, POLSPHERE_MAX_NMAX));
  ASSERT_TRUE(found.plan().pairwise);
  for (const polsphere_quantity quantity : {POLSPHERE_POTENTIAL, POLSPHERE_DIPOLE, POLSPHERE_FORCE})
    EXPECT_LT(difference(found.scalars(quantity), expected.scalars(quantity)), 1e-2) << quantity;
}

TEST(ContactAnalysis, WhatNoDegreeResolvesIsRefusedWithTheReason) {
  Solver solver(converging(dimer(solvent(1e4, 0), {1, 2, {2}}, {1, 1, {2}}, 1e-4), 1e-2));
  const auto is_refused = testing::ThrowsMessage<Failure>(HasSubstr("give an nmax"));
  EXPECT_THAT([&] { solver.vectors(POLSPHERE_OSMOTIC); }, is_refused);
  EXPECT_THAT([&] { solver.vectors(POLSPHERE_FORCE, 2); }, is_refused);
  EXPECT_THAT([&] { solver.potential({oblique}); }, is_refused);
  EXPECT_LT(relative_error(solver.vectors(POLSPHERE_FORCE), solver.compute().force), 1e-10);
}

TEST(ContactAnalysis, NeutralProbeDisturbsNothingAndReadsThePotential) {
  const Scene scene = heap({{2}, {conductor}}, 3, 4);
  const Result expected = solve(scene);
  const Vec3 middle = 0.5 * scene.spheres[1].position;
  for (const Vec3 place : {middle, 0.3 * middle, Vec3{}}) {
    Scene probed = scene;
    probed.add(place, 0, 0, point_ion());
    Solver solver(probed);
    Result found = solver.compute();
    EXPECT_EQ(length(found.force.back()), 0);
    found.force.pop_back();
    found.torque.pop_back();
    EXPECT_LT(difference(found, expected), 1e-10) << length(place);
    if (length(place) < 1) continue;
    EXPECT_NEAR(solver.scalars(POLSPHERE_POTENTIAL).back() /
                    Solver(plain(scene)).potential({place})[0],
                1, 1e-2);
  }
}

TEST(ContactAnalysis, ProbeInAGapReadsThePotentialAmongChargedIonsToo) {
  Scene scene = converging(dimer(solvent(20, 0), {1, 2, {2}}, {1, 2, {2}}, 0.02), 1e-2);
  const Vec3 middle = 0.5 * scene.spheres[1].position;
  scene.add({-9, 0, 0}, 0, 1, point_ion());
  const double expected = Solver(scene).potential({middle})[0];
  scene.add(middle, 0, 0, point_ion());
  EXPECT_NEAR(Solver(scene).scalars(POLSPHERE_POTENTIAL).back() / expected, 1, 1e-3);
}

// Beyond the reach of the plain degrees, a probe would read the collective part alone.
TEST(ContactAnalysis, ProbeInAThinGapIsRefused) {
  Scene scene = converging(dimer(solvent(1e4, 0), {1, 2, {2}}, {1, 2, {2}}, 1e-4), 1e-2);
  scene.add(0.5 * scene.spheres[1].position, 0, 0, point_ion());
  EXPECT_THAT([&] { Solver(scene).scalars(POLSPHERE_POTENTIAL); },
              testing::ThrowsMessage<Failure>(HasSubstr("give an nmax")));
}

TEST(ContactAnalysis, EstimateSeesACompactMetalClusterAndNamesTheCure) {
  const double edge = 2.02, aim = 1e-2;
  Scene scene = converging(solvent(0.5, 0), aim).with(&Settings::tol, 1e-7);
  double charge = 1;
  for (const Vec3 corner : {Vec3{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}})
    scene.add(edge / std::sqrt(8) * corner, 1, charge *= -1.2, {conductor});
  const Field exact = solve(plain(scene).with(&Settings::nmax, 50)).force;
  const double error = relative_error(solve(scene).force, exact);
  const polsphere_estimate estimate = Solver(scene).estimate();
  ASSERT_TRUE(estimate.valid);
  EXPECT_GT(estimate.degree, error / 2);
  EXPECT_LT(estimate.degree, error * 2);
  EXPECT_EQ(estimate.better_accuracy > 0, estimate.degree > aim);
  if (estimate.better_accuracy > 0) scene.settings.accuracy = estimate.better_accuracy;
  EXPECT_LT(relative_error(solve(scene).force, exact), aim);
}

} // namespace contact
