// `contact yes` with `order L`: the series over solved pairs.
#include <numeric>

#include <gtest/gtest.h>

#include "library/support/errors.h"

namespace contact_series {

Scene at_order(const Scene &scene, int order) {
  return converging(scene, 1e-2)
      .with(&Settings::contact, POLSPHERE_CONTACT_YES)
      .with(&Settings::order, order);
}

// Unlike surfaces, whose collective responses have both signs.
Scene heap() { return cluster({{2}, {800}, point_ion()}, 6, 2).with(&Settings::kappa, 3); }

Scene on_glass() {
  Scene scene = cluster({{2}, {800}}, 4, 1).with(&Settings::kappa, 3).with(&Settings::cutoff, 4);
  double lowest = 0;
  for (int i = 0; i < scene.size(); i++)
    lowest = std::min(lowest, scene.spheres[i].position.z - scene.radius(i));
  scene.walls = {floor_at(lowest - 0.1, 2)};
  return scene;
}

TEST(ContactSeries, ForceTorqueAndVirialAreGradientsAtEveryOrder) {
  for (int order = 1; order <= 4; order++) {
    SCOPED_TRACE(order);
    EXPECT_LT(gradient_error(at_order(heap(), order)), 1e-5);
    EXPECT_LT(gradient_error(at_order(on_glass(), order)), 1e-5);
    EXPECT_LT(
        gradient_error(at_order(crystal({{2}, janus(800)}, 3, 1), order), Mode::many_processes),
        1e-5);
  }
}

TEST(ContactSeries, OrderOneIsTheSumOfTheFullForcesOfThePairs) {
  const Scene scene = cluster({{2}, {800}}, 5, 3).with(&Settings::kappa, 3);
  Field sum(scene.size());
  for (int i = 0; i < scene.size(); i++)
    for (int j = 0; j < i; j++) {
      Scene pair = scene.with(&Settings::nmax, 30);
      pair.spheres = {scene.spheres[i], scene.spheres[j]};
      const Field force = solve(pair).force;
      sum[i] += force[0];
      sum[j] += force[1];
    }
  EXPECT_LT(relative_error(solve(at_order(scene, 1).with(&Settings::accuracy, 1e-3)).force, sum),
            1e-3);
}

TEST(ContactSeries, ApproachesTheFullForceLongBeforeThePlainSeries) {
  const Scene scene = liquid({{{3200}}, 5, 1, 0.3, 0.05}).with(&Settings::tol, 1e-6);
  const Scene plain = scene.with(&Settings::nmax, 24);
  const Field full = solve(plain).force;
  const auto error = [&](int order) {
    return relative_error(solve(at_order(scene, order)).force, full);
  };
  EXPECT_LT(error(2), error(1) / 3);
  EXPECT_LT(error(3), relative_error(solve(plain.with(&Settings::order, 3)).force, full) / 3);
  EXPECT_LT(error(12), 2e-2);
}

TEST(ContactSeries, EndsAtTheFullSolutionOfTheSamePlan) {
  for (const Scene &scene : {heap(), on_glass()})
    EXPECT_LT(relative_error(solve(at_order(scene, 40).with(&Settings::nmax, 3)).force,
                             solve(at_order(scene, all_orders).with(&Settings::nmax, 3)).force),
              1e-8);
}

TEST(ContactSeries, TalliesAddUpOnThreadsAndProcesses) {
  const Scene scene = at_order(crystal({{2}, {800}}, 6, 1), 3);
  const Result found = solve(scene.with(&Settings::threads, 2), Mode::many_processes);
  EXPECT_LT(difference(found, solve(scene)), 1e-10);
  for (const std::vector<double> &parts : {found.order_energy, found.sphere_energy})
    EXPECT_NEAR(std::accumulate(parts.begin(), parts.end(), 0.0) / found.energy, 1, 1e-10);
}

TEST(ContactSeries, TheColumnOfTheWholeForceIsThatOfAllOrders) {
  const Scene scene = cluster({{2}, {800}}, 5, 3).with(&Settings::kappa, 3);
  const Field full = solve(scene.with(&Settings::nmax, 24)).force;
  Solver solver(at_order(scene, 1));
  ASSERT_GT(relative_error(solver.compute().force, full), 3e-2);
  EXPECT_LT(relative_error(solver.vectors(POLSPHERE_FORCE), full), 1e-2);
}

TEST(ContactSeries, EstimateKnowsWhatTheOrderLeaves) {
  const Scene scene = liquid({{{3200}}, 3, 1.5, 0.35, 0.1}).with(&Settings::tol, 1e-6);
  const Field full = solve(scene.with(&Settings::nmax, 20)).force;
  for (const int order : {1, 2}) {
    Solver solver(at_order(scene, order));
    const double error = relative_error(solver.compute().force, full);
    EXPECT_LT(std::abs(std::log(solver.estimate().order / error)), std::log(3)) << order;
  }
}

} // namespace contact_series
