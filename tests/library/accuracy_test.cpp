// What the library promises and says about its own errors. Each test prints the ratios it finds.
#include <cstdio>

#include <gtest/gtest.h>

#include "library/support/errors.h"

namespace {

// ---- The accuracy setting ----

struct Kind {
  const char *name;
  std::vector<Material> materials;
  double size_ratio = 1;
};

void PrintTo(const Kind &kind, std::ostream *out) { *out << kind.name; }

class Promise : public testing::TestWithParam<Kind> {};

TEST_P(Promise, HoldsInLiquids) {
  const Kind &kind = GetParam();
  int row = 0;
  for (const double kappa : {0.1, 1.0, 5.0, 30.0})
    for (const bool mixed_signs : {false, true}) {
      // Each sign and each salt meets both densities. Thin layers need many spheres to have pairs.
      const double filling = (row / 2 + row) % 2 == 0 ? 0.2 : 0.4;
      const Suspension suspension{kind.materials,  kappa,       ample_cutoff(kappa), filling, 0.03,
                                  kind.size_ratio, mixed_signs, kappa > 1 ? 3 : 2,   ++row};
      const AccuracyGauge gauge(truncated(liquid(suspension)));
      std::printf("%s  measured / promised:", describe(suspension).c_str());
      for (const double accuracy : {1e-2, 1e-3, 1e-4}) {
        const double share = gauge.share_of_promise(accuracy);
        std::printf(" %.3f", share);
        EXPECT_LE(share, 1) << describe(suspension) << " accuracy " << accuracy;
      }
      std::printf("\n");
    }
}

INSTANTIATE_TEST_SUITE_P(
    Accuracy, Promise,
    testing::Values(Kind{"LowPermittivity", {{1}}}, Kind{"HighPermittivity", {{3200}}},
                    Kind{"Conductors", {{conductor}}},
                    Kind{"UnequalSpheres", {{1}, {conductor}, {1}}, 3}, Kind{"Janus", {janus(2)}},
                    Kind{"PatchesAndSurfaces", {patchy(2), dipolar(2), held_at(0.03)}}),
    testing::PrintToStringParamName());

TEST(Accuracy, DropsDegreesAndHoldsAtAnyOrderAndDegree) {
  const Scene scene = truncated(liquid({}));
  for (const Scene &variant : {scene.with(&Settings::order, 2), scene.with(&Settings::order, 3),
                               scene.with(&Settings::nmax, 8)}) {
    const double share = AccuracyGauge(variant).share_of_promise(1e-2);
    EXPECT_LE(share, 1);
    EXPECT_GT(share, 0.01);
  }
}

TEST(Accuracy, RangesDoNotDependOnTheFirstPositions) {
  const Suspension suspension;
  const Scene melted = truncated(liquid(suspension)).with(&Settings::accuracy, 1e-2);
  Solver solver(truncated(lattice(suspension)).with(&Settings::accuracy, 1e-2));
  solver.compute();
  solver.host.load(melted);
  EXPECT_LT(difference(solver.compute(), solve(melted)), 1e-10);
}

// ---- The estimate of the error ----

void expect_factor_of_three(const char *part, double estimated, double actual) {
  // Below this, it is enough to be called small.
  constexpr double negligible = 1e-4;
  std::printf("  %s %.1e estimated %.1e", part, actual, estimated);
  EXPECT_LE(estimated, 3 * std::max(actual, negligible)) << part;
  EXPECT_GE(estimated, actual < negligible ? 0 : actual / 3) << part;
}

polsphere_estimate expect_estimate(const Scene &asked, const Scene &measured,
                                   Mode mode = Mode::one_process) {
  const polsphere_estimate estimate = Solver(asked, mode).estimate();
  const TrueErrors actual = true_errors(measured);
  EXPECT_TRUE(estimate.valid);
  expect_factor_of_three("degree", estimate.degree, actual.degree);
  expect_factor_of_three("order", estimate.order, actual.order);
  expect_factor_of_three("cutoff", estimate.cutoff, actual.cutoff);
  std::printf("\n");
  return estimate;
}

void expect_for_liquid(Suspension suspension, int order, Mode mode = Mode::one_process) {
  suspension.cells = 3;
  SCOPED_TRACE(describe(suspension));
  const Scene scene = truncated(liquid(suspension)).with(&Settings::order, order);
  EXPECT_FALSE(expect_estimate(scene, scene, mode).melted);
}

TEST(Estimate, Liquids) {
  expect_for_liquid({{{2}}, 1, 4, 0.2, 0.1}, all_orders);
  expect_for_liquid({{{conductor}}, 3, 1.5, 0.35, 0.05, 1, false}, all_orders,
                    Mode::many_processes);
}

TEST(Estimate, PatternsAndUnequalSpheres) {
  expect_for_liquid({{janus(2)}, 3, 1.5, 0.2, 0.1}, 2);
  expect_for_liquid({{{2}}, 3, 1.5, 0.2, 0.05, 3}, 2);
}

TEST(Estimate, PointIonsAmongSpheres) {
  // The size ratio gives the ions hard cores of radius 0.2.
  const Material ion = point_ion();
  expect_for_liquid({{{300}, ion, ion, ion}, 3, 1.5, 0.2, 0.05, 5}, 2);
  expect_for_liquid({{{2}, ion, ion, ion}, 8, 0.75, 0.3, 0.05, 5}, 2);
}

TEST(Estimate, LowOrders) {
  expect_for_liquid({{{2}}, 1, 3, 0.3, 0.05}, 1);
  expect_for_liquid({{{3200}}, 1, 3, 0.2, 0.1}, 2, Mode::pairs_twice);
}

TEST(Estimate, ShortCutoffs) {
  expect_for_liquid({{{2}}, 1, 1, 0.2, 0.1, 1, false}, 2);
  expect_for_liquid({{{2}}, 5, 0.4, 0.3, 0.05}, all_orders);
}

Scene warmed(Scene scene, double displacement) {
  Random random(1);
  for (Sphere &sphere : scene.spheres) sphere.position += displacement * random.normal_vector();
  return scene;
}

TEST(Estimate, LatticeStandsForTheCrystalAtTheFirstTouchOfHeat) {
  const Scene perfect =
      truncated(lattice({{{2}}, 1, 3, 0.25, 0.05, 1, false, 3})).with(&Settings::order, 2);
  EXPECT_TRUE(expect_estimate(perfect, warmed(perfect, 0.03)).melted);
}

TEST(Estimate, WarmCrystalIsMeasuredAsItIs) {
  const Scene warm = warmed(
      truncated(lattice({{{300}}, 1, 3, 0.25, 0.05, 1, true, 3})).with(&Settings::order, 2), 0.01);
  EXPECT_FALSE(expect_estimate(warm, warm).melted);
}

TEST(Estimate, Dimers) {
  const Scene water = solvent(1, POLSPHERE_NMAX_AUTO).with(&Settings::dielectric, 80);
  for (const Scene &scene :
       {dimer(water, {1, 1, {2}}, {1, 1, {2}}, 0.1),
        dimer(water.with(&Settings::order, 2), {1, 1, {conductor}}, {1, -1, {conductor}}, 0.15),
        dimer(water.with(&Settings::kappa, 10).with(&Settings::order, 1), {1, 1, {2}}, {1, 2, {2}},
              0.05),
        dimer(water.with(&Settings::cutoff, 1).with(&Settings::smooth, 0.5), {1, 1, {2}},
              {0.7, 1, cloud(2)}, 0.6)})
    expect_estimate(truncated(scene), truncated(scene));
}

TEST(Estimate, NamesADegreeThatCuresUnequalSpheres) {
  const Scene scene = dimer(solvent(2, 6), {1, 3, {1}}, {0.1, 2, {1}}, 0.05);
  const polsphere_estimate estimate = expect_estimate(scene, scene);
  EXPECT_GT(estimate.degree, 0.1);
  ASSERT_LE(estimate.better_nmax, POLSPHERE_MAX_NMAX);
  EXPECT_LT(degree_error(scene.with(&Settings::nmax, estimate.better_nmax)), 0.1);
}

TEST(Estimate, IsInvalidWithoutAForce) {
  EXPECT_FALSE(Solver(cluster({{2}}, 0, 1)).estimate().valid);
  EXPECT_FALSE(Solver(cluster({{2}}, 1, 1)).estimate().valid);
  EXPECT_FALSE(Solver(dimer(solvent(1, 4), {1, 0, {2}}, {1, 0, {2}}, 0.2)).estimate().valid);
}

// ---- The plan ----

TEST(Plan, AutomaticDegreeOfASeriesFollowsTheLargestRadius) {
  const auto plan = [](double kappa, double maxradius) {
    const Scene empty = solvent(kappa, POLSPHERE_NMAX_AUTO)
                            .with(&Settings::order, 2)
                            .with(&Settings::maxradius, maxradius);
    return Solver(dimer(empty, {2, 1, {2}}, {0.5, 1, {2}}, 1)).plan();
  };
  EXPECT_EQ(plan(0, 0).nmax, 4);
  EXPECT_EQ(plan(2, 0).nmax, 8);
  EXPECT_EQ(plan(5, 0).nmax, 13);
  EXPECT_EQ(plan(2, 8).nmax, 16);
  EXPECT_EQ(plan(500, 0).nmax, POLSPHERE_MAX_NMAX);
  EXPECT_EQ(plan(500, 0).nmax_wanted, 127);
  EXPECT_EQ(plan(1, 0).smallest_radius, 0.5);
  EXPECT_EQ(plan(1, 0).largest_radius, 2);
}

TEST(Plan, NamesTheInstructionSet) {
  const Scene scene = cluster({{2}}, 2, 1);
  EXPECT_EQ(Solver(scene).plan().isa, instruction_sets().back());
  for (const polsphere_isa isa : instruction_sets())
    EXPECT_EQ(Solver(scene.with(&Settings::isa, isa)).plan().isa, isa);
}

TEST(Plan, TellsWhatAPatternLoses) {
  const Scene scene = cluster({{2}, dipolar(2), patchy(2)}, 3, 1);
  const polsphere_plan coarse = Solver(scene.with(&Settings::nmax, 1)).plan();
  EXPECT_TRUE(coarse.oriented);
  EXPECT_EQ(coarse.pattern_material, 2);
  EXPECT_GT(coarse.pattern_loss, 0.1);
  EXPECT_LT(Solver(scene.with(&Settings::nmax, 20)).plan().pattern_loss, coarse.pattern_loss / 10);
  const polsphere_plan plain = Solver(cluster({{2}}, 3, 1)).plan();
  EXPECT_FALSE(plain.oriented);
  EXPECT_EQ(plain.pattern_loss, 0);
}

// The pair energy of the solver itself, integrated over space from contact outward.
double energy_over_space(const Scene &empty) {
  constexpr double step = 0.05, farthest = 40;
  double sum = 0;
  for (int k = 0; k < farthest / step; k++) {
    const double gap = (k + 0.5) * step;
    sum += (2 + gap) * (2 + gap) * solve(dimer(empty, {1, 1, {2}}, {1, 1, {2}}, gap)).energy;
  }
  return sum;
}

TEST(Plan, TellsWhatTheCutoffLoses) {
  const Scene uncut = solvent(0.5, 0).with(&Settings::order, 1),
              cut = uncut.with(&Settings::cutoff, 6);
  for (const double smooth : {0.0, 1.2}) {
    const Scene switched = cut.with(&Settings::smooth, smooth);
    EXPECT_NEAR(Solver(dimer(switched, {1, 1, {2}}, {1, 1, {2}}, 1)).plan().cutoff_loss,
                1 - energy_over_space(switched) / energy_over_space(uncut), 1e-3);
  }
  const Scene scene = dimer(cut, {1, 1, {2}}, {1, 1, {2}}, 1);
  EXPECT_EQ(Solver(scene.with(&Settings::kappa, 0)).plan().cutoff_loss, 1);
  EXPECT_EQ(Solver(scene.with(&Settings::cutoff, INFINITY)).plan().cutoff_loss, 0);
}

} // namespace
