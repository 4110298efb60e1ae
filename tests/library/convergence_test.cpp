// Under `nmax auto` the accuracy bounds the distance from the force with no truncation at all.
#include <cstdio>

#include <gtest/gtest.h>

#include "library/support/errors.h"

namespace convergence {

// The plain series, which knows nothing of contacts. Its error falls as exp(-2 n sqrt(gap / a)).
Field converged_force(const Scene &scene, double smallest_gap) {
  const int degree = std::min<int>(6.5 / std::sqrt(smallest_gap), POLSPHERE_MAX_NMAX);
  return solve(scene.with(&Settings::nmax, degree)
                   .with(&Settings::accuracy, 0)
                   .with(&Settings::sweeps, 0)
                   .with(&Settings::tol, 1e-6))
      .force;
}

void expect_bound(const std::string &name, const Scene &scene, double smallest_gap,
                  const std::vector<double> &accuracies = {1e-2, 1e-3}) {
  const Field converged = converged_force(scene, smallest_gap);
  std::printf("%s  measured / promised:", name.c_str());
  for (const double accuracy : accuracies) {
    const Field found = solve(converging(scene, accuracy).with(&Settings::tol, 1e-6)).force;
    const double share = relative_error(found, converged) / accuracy;
    std::printf(" %.2f", share);
    EXPECT_LE(share, 1) << name << " accuracy " << accuracy;
  }
  std::printf("\n");
}

// Spheres of both signs, pressed together until each has many neighbours at this gap.
Scene aggregate(const Material &material, double kappa, double gap) {
  constexpr int count = 13, pressing = 1500, settling = 200;
  Random random(static_cast<int>(kappa) + 1);
  Scene scene = solvent(kappa, POLSPHERE_NMAX_AUTO).with(&Settings::dielectric, 80);
  scene.materials = {material};
  for (int i = 0; i < count; i++)
    scene.spheres.push_back(
        {3 * random.normal_vector(), 1, random.uniform(1, 3) * (i % 2 ? 1 : -1)});
  for (int round = 0; round < pressing + settling; round++)
    for (int i = 0; i < count; i++) {
      Vec3 &position = scene.spheres[i].position;
      position = (round < pressing ? 0.997 : 1) * position;
      for (int j = 0; j < i; j++) {
        const Vec3 apart = position - scene.spheres[j].position;
        const Vec3 push = std::max(2 + gap - length(apart), 0.0) / 2 * unit(apart);
        position += push;
        scene.spheres[j].position += -1 * push;
      }
    }
  return scene;
}

double narrow_gap(double kappa) { return std::min(0.06, 1 / kappa); }

struct Kind {
  const char *name;
  Material material;
};

void PrintTo(const Kind &kind, std::ostream *out) { *out << kind.name; }

class Bound : public testing::TestWithParam<Kind> {};

TEST_P(Bound, HoldsInLiquids) {
  int row = 0;
  for (const double kappa : {0.3, 1.0, 3.0, 10.0, 100.0}) {
    // Thin layers need a high density to have any pairs.
    const double filling = kappa == 1 ? 0.3 : 0.5;
    const Suspension suspension{{GetParam().material},
                                kappa,
                                std::min(5 / kappa, 3.0),
                                filling,
                                narrow_gap(kappa),
                                1,
                                row % 2 == 0,
                                2,
                                ++row};
    expect_bound(describe(suspension), liquid(suspension), suspension.smallest_gap);
  }
}

TEST_P(Bound, HoldsInAggregates) {
  for (const double kappa : {0.0, 2.0, 30.0}) {
    Scene scene = aggregate(GetParam().material, kappa, narrow_gap(kappa));
    if (kappa > 10) scene.settings.cutoff = 12 / kappa;
    expect_bound("kappa a " + std::to_string(kappa), scene, narrow_gap(kappa));
  }
}

INSTANTIATE_TEST_SUITE_P(Convergence, Bound,
                         testing::Values(Kind{"LowPermittivity", {1}},
                                         Kind{"HighPermittivity", {3200}},
                                         Kind{"Metal", {conductor}}),
                         testing::PrintToStringParamName());

TEST(Convergence, HoldsForUnequalSpheres) {
  for (const auto &[ratio, permittivity] : {std::pair{3.0, 3200.0}, {10.0, 1.0}}) {
    const Material material{permittivity};
    const Suspension suspension{{material, material, material, material}, 3, 1, 0.35, 0.02, ratio};
    expect_bound(describe(suspension), liquid(suspension), suspension.smallest_gap, {1e-2});
  }
}

TEST(Convergence, HoldsForPatterns) {
  const auto expect_for = [](const std::vector<Material> &materials, double kappa,
                             const std::vector<double> &accuracies) {
    const Suspension suspension{materials, kappa, 3 / kappa, 0.4, 0.05};
    expect_bound(describe(suspension), liquid(suspension), 0.05, accuracies);
  };
  const std::vector<Material> all{janus(2), patchy(2), cloud(4), dipolar(300)};
  expect_for(all, 1, {1e-2, 1e-3});
  expect_for(all, 10, {1e-2});
  expect_for({janus(2), patchy(2)}, 10, {1e-3});
  expect_for({cloud(4), dipolar(300)}, 10, {1e-3});
}

TEST(Convergence, HoldsWithoutContacts) {
  const Suspension suspension{{{1}, {3200}}, 2, 2, 0.4, 0.06};
  expect_bound(describe(suspension),
               liquid(suspension).with(&Settings::contact, POLSPHERE_CONTACT_NO), 0.03, {1e-2});
}

// ---- Timesteps, whose plan follows the measured error ----

Scene stepping(const Scene &scene, double accuracy) {
  return converging(scene, accuracy).with(&Settings::sweeps, 2).with(&Settings::tol, 1e-6);
}

TEST(Control, GivesALiquidLessThanTheDegreeOfAnAggregateAndKeepsTheBound) {
  for (const auto &[permittivity, accuracy] :
       {std::pair{2.0, 1e-2}, {conductor, 1e-2}, {3200.0, 1e-3}}) {
    const Scene scene = stepping(liquid({{{permittivity}}, 1, 3, 0.2, 0.25, 1, true, 3}), accuracy);
    Solver solver(scene, Mode::many_processes);
    const int packed = solve(stepping(aggregate({permittivity}, 1, 0.06), accuracy)).report.nmax;
    solver.compute();
    const std::vector<Scene> frames = trajectory(scene, Motion::brownian, 12);
    Result found;
    for (const Scene &frame : frames) found = solver.step(frame);
    const double error = relative_error(found.force, converged_force(frames.back(), 0.15));
    EXPECT_LT(found.report.nmax, packed - 2) << permittivity;
    EXPECT_LT(error, accuracy) << permittivity;
    EXPECT_NEAR(found.report.checked_error, error, accuracy / 2) << permittivity;
  }
}

TEST(Control, FollowsAGasThatBecomesAnAggregate) {
  const Scene jammed = stepping(aggregate({3200}, 1, 0.06), 1e-2);
  const auto swollen = [&](double factor) {
    Scene scene = jammed;
    for (Sphere &sphere : scene.spheres) sphere.position = factor * sphere.position;
    return scene;
  };
  Solver solver(swollen(2));
  solver.compute();
  const int in_gas = solver.step(swollen(2)).report.nmax;
  constexpr int steps = 600;
  Result found;
  for (int step = 1; step <= steps + 70; step++)
    found = solver.step(swollen(1 + std::pow(std::max(steps - step, 0) / double{steps}, 2)));
  EXPECT_GT(found.report.nmax, in_gas + 2);
  EXPECT_LT(relative_error(found.force, converged_force(jammed, 0.06)), 1e-2);
}

// The same spheres with wide gaps, and with narrow ones.
struct LooseAndTight {
  Scene loose = converging(liquid({{{3200}}, 1, 3, 0.2, 0.4}), 1e-2).with(&Settings::tol, 1e-8);
  Scene tight = converging(liquid({{{3200}}, 1, 3, 0.45, 0.02}), 1e-2);
  Solver solver{loose};

  Result at(const Scene &scene, polsphere_stage stage, bool starts_anew = false) {
    solver.host.load(scene);
    polsphere_system system = solver.host.system();
    system.stage = stage;
    system.starts_anew = starts_anew;
    return solver.compute(system);
  }
};

TEST(Control, TightensAtOnceForACallThatFollowsNoCourse) {
  LooseAndTight run;
  const Result first = run.at(run.loose, POLSPHERE_STAGE_AUTO);
  EXPECT_TRUE(first.report.checked);
  EXPECT_FALSE(run.at(run.loose, POLSPHERE_STAGE_AUTO).report.checked);
  const Result found = run.at(run.tight, POLSPHERE_STAGE_AUTO);
  EXPECT_TRUE(found.report.replanned);
  EXPECT_GT(found.report.nmax, first.report.nmax);
  EXPECT_LT(relative_error(found.force, converged_force(run.tight, 0.02)), 1e-2);

  EXPECT_EQ(run.at(run.loose, POLSPHERE_STAGE_AUTO).report.nmax, found.report.nmax);
  EXPECT_LT(difference(run.at(run.loose, POLSPHERE_STAGE_AUTO, true), first), 1e-7);
}

TEST(Control, AHeldPlanGivesAnEnergyThatDependsOnTheConfigurationAlone) {
  LooseAndTight run;
  const Result first = run.at(run.loose, POLSPHERE_STAGE_START_HOLD);
  Result away;
  for (int call = 0; call < 20; call++) {
    away = run.at(run.tight, POLSPHERE_STAGE_HOLD);
    EXPECT_FALSE(away.report.replanned);
  }
  EXPECT_NEAR(run.at(run.loose, POLSPHERE_STAGE_HOLD).energy / first.energy, 1, 1e-10);

  const Field converged = converged_force(run.tight, 0.02);
  const double error = relative_error(away.force, converged);
  const Result begun_again = run.at(run.tight, POLSPHERE_STAGE_START_HOLD);
  EXPECT_TRUE(begun_again.report.replanned);
  EXPECT_LT(relative_error(begun_again.force, converged), 5e-3);
  EXPECT_NEAR(away.report.checked_error / error, 1, 0.3);
}

TEST(Control, JudgesTheTorque) {
  // A faint pattern on a strong charge adds next to nothing to the force.
  Material faint = patchy(2);
  faint.charge = 200;
  const Scene scene = liquid({{faint}, 3, 1.5, 0.3, 0.1}).with(&Settings::tol, 1e-6);
  const Result found = solve(converging(scene, 1e-2));
  const Result converged = solve(scene.with(&Settings::nmax, 26));
  const double error = relative_error(found.torque, converged.torque);
  EXPECT_GT(error, 2 * relative_error(found.force, converged.force));
  EXPECT_LT(error, 1e-2);
  EXPECT_NEAR(found.report.checked_error / error, 1, 0.3);
}

TEST(Control, MeasuresASteadyRunEverMoreRarely) {
  const Scene scene = stepping(liquid({{{2}}, 3, 1.5, 0.3, 0.1}), 1e-2);
  Solver solver(scene);
  solver.compute();
  std::vector<int> checked;
  for (int step = 1; step <= 1000; step++)
    if (solver.step(scene).report.checked) checked.push_back(step);
  EXPECT_EQ(checked, (std::vector<int>{128, 384, 896}));
}

TEST(Control, IsAbsentUnderAccuracyOff) {
  LooseAndTight run;
  run.solver.load(converging(run.loose, 0).with(&Settings::accuracy_off, true));
  const Result first = run.at(run.loose, POLSPHERE_STAGE_AUTO);
  const Result second = run.at(run.tight, POLSPHERE_STAGE_AUTO);
  EXPECT_FALSE(first.report.checked || second.report.checked);
  EXPECT_EQ(second.report.nmax, first.report.nmax);
}

} // namespace convergence
