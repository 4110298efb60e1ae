// Force, torque and virial are derivatives of the energy: at every order, and through contact.
#include <gtest/gtest.h>

#include "library/support/errors.h"

namespace {

using testing::Message;

// What the finite differences resolve, given a solve to 1e-12.
constexpr double resolution = 1e-6;

class AtOrder : public testing::TestWithParam<int> {
protected:
  static double error(const Scene &scene, Mode mode = Mode::one_process) {
    return gradient_error(scene.with(&Settings::order, GetParam()).with(&Settings::tol, 1e-13),
                          mode);
  }
};

TEST_P(AtOrder, UniformSpheres) {
  EXPECT_LT(error(cluster(uniform_materials(), 7, 1)), resolution);
  EXPECT_LT(error(cluster(uniform_materials(), 7, 2).with(&Settings::kappa, 0)), resolution);
}

TEST_P(AtOrder, PatternsAndSurfaces) {
  EXPECT_LT(error(cluster(all_materials(), 9, 3)), resolution);
}

TEST_P(AtOrder, HighDegreeAndThinDoubleLayers) {
  const Scene scene = cluster({patchy(2), {conductor}, {2}}, 3, 4, 0.02);
  EXPECT_LT(error(scene.with(&Settings::nmax, 18).with(&Settings::kappa, 25)), resolution);
}

TEST_P(AtOrder, PeriodicBoxWithTheSwitch) {
  EXPECT_LT(error(crystal(uniform_materials(), 4, 5).with(&Settings::nmax, 3)), resolution);
  EXPECT_LT(error(crystal({patchy(3), {90}}, 3, 6).with(&Settings::nmax, 2), Mode::many_processes),
            resolution);
}

TEST_P(AtOrder, WeightedPairs) {
  Scene scene = crystal({{2}, cloud(50), {conductor}}, 4, 7).with(&Settings::nmax, 2);
  scene.weight = some_weight;
  EXPECT_LT(error(scene, Mode::pairs_twice), resolution);
}

TEST_P(AtOrder, DegreeThatFallsWithTheGap) {
  for (const std::vector<Material> &materials : {uniform_materials(), all_materials()})
    for (const double accuracy : {1e-1, 1e-3}) {
      const Scene scene = cluster(materials, 12, 8)
                              .with(&Settings::nmax, 6)
                              .with(&Settings::cutoff, 5)
                              .with(&Settings::smooth, 1);
      EXPECT_LT(error(scene.with(&Settings::accuracy, accuracy)), resolution) << accuracy;
    }
}

TEST_P(AtOrder, Overlaps) {
  for (const double gap : {-0.005, -0.05, -0.4, -1.2})
    for (const std::vector<Material> &materials : {uniform_materials(), all_materials()})
      EXPECT_LT(error(cluster(materials, 9, 9, gap)), resolution) << "gap " << gap;
}

TEST_P(AtOrder, OverlapsInAPeriodicBoxWithAccuracy) {
  Scene scene = crystal({{conductor}, janus(2), {2}}, 4, 10).with(&Settings::accuracy, 1e-2);
  for (Sphere &sphere : scene.spheres) sphere.radius *= 1.4;
  EXPECT_GT(solve(scene).report.overlaps, 0);
  EXPECT_LT(error(scene, Mode::many_processes), resolution);
}

INSTANTIATE_TEST_SUITE_P(Gradient, AtOrder, testing::Values(1, 2, 3, 4, all_orders),
                         [](const auto &order) {
                           return order.param == all_orders ? "inf" : std::to_string(order.param);
                         });

TEST(ContactGradient, SurfacesPatternsAndOverlaps) {
  const std::vector<Material> materials =
      of_radius(1, {{conductor}, cloud(4), point_ion(), held_at(0.08)});
  for (const double gap : {0.05, -0.005, -0.4})
    EXPECT_LT(gradient_error(converging(cluster(materials, 5, 11, gap), 1e-2)), resolution) << gap;
}

TEST(ContactGradient, SpreadOfRadiiAtAGivenDegree) {
  const Scene scene = cluster({{300}}, 6, 12).with(&Settings::contact, POLSPHERE_CONTACT_YES);
  for (const int nmax : {0, 2})
    EXPECT_LT(gradient_error(scene.with(&Settings::nmax, nmax)), resolution) << nmax;
}

TEST(ContactGradient, PeriodicBoxWithTheSwitchInsideTheTables) {
  for (const double kappa : {0.4, 15.0})
    for (const double cutoff : {0.5, 4.0}) {
      Scene scene = converging(crystal(of_radius(1, {{2}, point_ion(), {2}}), 4, 13), 1e-2);
      // A point ion asks for degrees up to 36, whose tables are slow to make: one case has them.
      if (kappa > 1 || cutoff > 1) scene.settings.nmax = 8;
      scene.settings.contact = POLSPHERE_CONTACT_YES;
      scene.settings.kappa = kappa;
      scene.settings.cutoff = scene.settings.smooth = cutoff;
      scene.weight = some_weight;
      EXPECT_LT(gradient_error(scene, Mode::pairs_twice), resolution)
          << "kappa " << kappa << " cutoff " << cutoff;
    }
}

// ---- Finite differences of the force ----

// Forces at some displacements of the first sphere, from one handle in the order given.
std::vector<Field> forces_at(Solver &solver, Scene scene, const std::vector<double> &moves) {
  const Vec3 origin = scene.spheres[0].position;
  std::vector<Field> forces;
  for (const double move : moves) {
    scene.spheres[0].position = origin + move * oblique;
    solver.host.load(scene);
    forces.push_back(solver.compute().force);
  }
  return forces;
}

std::vector<Field> exact_forces_at(const Scene &scene, const std::vector<double> &moves) {
  const Scene exact = scene.with(&Settings::sweeps, 0).with(&Settings::tol, 1e-13);
  Solver solver(exact.with(&Settings::warm, false));
  return forces_at(solver, exact, moves);
}

std::vector<Scene> scenes_to_difference() {
  const Scene crystal = lattice({{{conductor}}, 1, 2, 0.5, 0, 1, false}).with(&Settings::nmax, 4);
  return {cluster(all_materials(), 9, 1).with(&Settings::tol, 1e-6),
          cluster({{conductor}}, 6, 2).with(&Settings::tol, 1e-6).with(&Settings::sweeps, 1),
          crystal.with(&Settings::tol, 1e-6)};
}

TEST(TinyMoves, GiveTheTrueFirstDerivative) {
  for (const Scene &scene : scenes_to_difference())
    for (const double step : {1e-7, 1e-5, 1e-4}) {
      const std::vector<Field> exact = exact_forces_at(scene, {1e-4, -1e-4});
      const Field slope = 0.5e4 * (exact[0] - exact[1]);
      Solver solver(scene, Mode::many_processes);
      const std::vector<Field> found = forces_at(solver, scene, {step, -step, 0});
      EXPECT_LT(relative_error(0.5 / step * (found[0] - found[1]), slope), 1e-4) << step;
      EXPECT_LT(relative_error(1 / step * (found[2] - found[1]), slope), 1e-3) << step;
    }
}

TEST(TinyMoves, GiveTheTrueSecondDerivative) {
  for (const Scene &scene : scenes_to_difference()) {
    const std::vector<Field> exact = exact_forces_at(scene, {0, 1e-3, -1e-3});
    Solver solver(scene);
    const std::vector<Field> found = forces_at(solver, scene, {0, 1e-4, -1e-4});
    EXPECT_LT(relative_error(1e8 * (found[1] + found[2] - 2 * found[0]),
                             1e6 * (exact[1] + exact[2] - 2 * exact[0])),
              1e-3);
  }
}

TEST(TinyMoves, AreTrueInTheMiddleOfARun) {
  for (const int sweeps : {0, 1}) {
    Scene scene = liquid({{{2}, {3200}}, 1, 3, 0.2, 0.25})
                      .with(&Settings::nmax, 4)
                      .with(&Settings::tol, 1e-6)
                      .with(&Settings::sweeps, sweeps);
    Solver solver(scene);
    for (const Scene &frame : trajectory(scene, Motion::brownian, 4)) solver.step(scene = frame);
    const std::vector<Field> found = forces_at(solver, scene, {1e-6, -1e-6}),
                             exact = exact_forces_at(scene, {1e-4, -1e-4});
    EXPECT_LT(relative_error(100 * (found[0] - found[1]), exact[0] - exact[1]), 1e-4);
  }
}

TEST(TinyMoves, CostNothingWhereTolSuffices) {
  Scene scene = cluster(all_materials(), 9, 1).with(&Settings::tol, 1e-6);
  Solver solver(scene);
  solver.compute();
  scene.spheres[0].position += 1e-8 * oblique;
  solver.host.load(scene);
  polsphere_system system = solver.host.system();
  system.tol_suffices = true;
  EXPECT_LE(solver.compute(system).report.sweeps, 1);
}

// ---- Two spheres that pass through each other ----

class Approach {
public:
  explicit Approach(const Scene &dimer) : scene_(dimer), solver_(dimer) {}

  Result at(double gap) {
    scene_.spheres[1].position = (scene_.radius(0) + scene_.radius(1) + gap) * oblique;
    solver_.load(scene_);
    return solver_.compute();
  }

  double force(double gap) { return dot(at(gap).force[1], oblique); }

  // The energy that the force fails to account for between two gaps. Simpson's rule is refined
  // where it disagrees, which mends a kink in the energy and never a jump.
  double lost_work(double from, double to, double negligible, int levels = 12) {
    const double middle = (from + to) / 2;
    const double work = (to - from) * (force(from) + 4 * force(middle) + force(to)) / 6;
    const double lost = std::abs(work + at(to).energy - at(from).energy);
    if (!(lost > negligible) || levels == 0) return lost;
    return lost_work(from, middle, negligible, levels - 1) +
           lost_work(middle, to, negligible, levels - 1);
  }

private:
  Scene scene_;
  Solver solver_;
};

std::vector<Scene> colliding_dimers(int nmax) {
  const Scene salty = solvent(2, nmax), pure = solvent(0, nmax);
  return {dimer(pure, {1, 1, {conductor}}, {1, -1, {conductor}}, 0),
          dimer(salty, {1, 0, held_at(0.1)}, {0.3, 0, held_at(-0.1)}, 0),
          dimer(salty, {1, 2, {2}}, {0.8, 1, patchy(300)}, 0),
          dimer(solvent(40, nmax), {1, 2, {0.3}}, {1, 1, {0.3}}, 0),
          dimer(salty, {1, 2, {conductor}}, {0, 1, point_ion()}, 0)};
}

TEST(Overlaps, ForceIsContinuousAtContact) {
  for (const int nmax : {0, 1, 4, 9, 24})
    for (const Scene &scene : colliding_dimers(nmax)) {
      Approach approach(scene);
      EXPECT_NEAR(approach.force(-1e-10) / approach.force(1e-10), 1, 1e-5) << "nmax " << nmax;
    }
}

TEST(Overlaps, ForceWithContactsIsContinuousAtContact) {
  for (const Scene &scene : colliding_dimers(0)) {
    Approach approach(converging(scene, 1e-2));
    EXPECT_NEAR(approach.force(-1e-12) / approach.force(1e-12), 1, 1e-5);
  }
}

TEST(Overlaps, WorkWithContactsMatchesEnergy) {
  int number = 0;
  for (const Scene &scene : colliding_dimers(1)) {
    Approach approach(scene.with(&Settings::contact, POLSPHERE_CONTACT_YES));
    const double size = std::abs(approach.at(0).energy);
    EXPECT_LT(approach.lost_work(-scene.radius(0) - scene.radius(1), 0.1, 1e-6 * size, 24),
              1e-4 * size)
        << "dimer " << number++;
  }
}

// A pole would show as a change of sign, or as an energy far from that at contact.
TEST(Overlaps, ConductorsWithContactsMeetNoPole) {
  for (const double kappa : {0.0, 10.0})
    for (const int nmax : {0, 4, 12}) {
      const Scene scene =
          dimer(solvent(kappa, nmax), {1, 0, held_at(0.1)}, {1, 0, held_at(-0.1)}, 0);
      Approach approach(scene.with(&Settings::contact, POLSPHERE_CONTACT_YES));
      const double contact = approach.at(0).energy;
      for (const double depth : {1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 1e-2})
        EXPECT_NEAR(approach.at(-depth).energy / contact, 2.5, 1.5)
            << "kappa " << kappa << " nmax " << nmax << " depth " << depth;
    }
}

// A jump in the force stands out of its fourth differences, wherever a table ends.
TEST(ContactGradient, ForceIsContinuousAcrossTheEndOfATable) {
  for (const double kappa : {1.0, 30.0}) {
    const Scene scene = dimer(solvent(kappa, 0), {1, 1, {2}}, {1, 1, {2}}, 0);
    Approach approach(
        scene.with(&Settings::contact, POLSPHERE_CONTACT_YES).with(&Settings::accuracy, 0.1));
    std::vector<double> f(1500);
    for (int k = 0; k < 1500; k++)
      f[k] = std::log(approach.force(0.2 * std::exp(0.003 * k) / kappa));
    double worst = 0;
    for (std::size_t k = 4; k < f.size(); k++)
      worst =
          std::max(worst, std::abs(f[k] - 4 * f[k - 1] + 6 * f[k - 2] - 4 * f[k - 3] + f[k - 4]));
    EXPECT_LT(worst, 1e-3) << kappa;
  }
}

TEST(Overlaps, WorkMatchesEnergyFromContactToCoincidence) {
  for (const int nmax : {0, 4}) {
    int number = 0;
    for (const Scene &scene : colliding_dimers(nmax)) {
      Approach approach(scene);
      const double size = std::abs(approach.at(0).energy);
      EXPECT_LT(approach.lost_work(-scene.radius(0) - scene.radius(1), 0.1, 1e-6 * size, 16),
                1e-4 * size)
          << "nmax " << nmax << " dimer " << number++;
    }
  }
}

TEST(Overlaps, EnergyStaysNearItsValueAtContact) {
  for (const int nmax : {1, 4, 16})
    for (const Scene &scene : colliding_dimers(nmax)) {
      Approach approach(scene);
      const Result contact = approach.at(0);
      const double bound = 3 * (std::abs(contact.energy) + norm(contact.force));
      for (const double gap : {-1e-3, -1e-2, -0.05, -0.2, -0.9})
        EXPECT_LT(std::abs(approach.at(gap).energy), bound) << "nmax " << nmax << " gap " << gap;
    }
}

TEST(Overlaps, CoincidentCentresFeelNoForce) {
  std::vector<Scene> scenes = colliding_dimers(4);
  scenes.push_back(dimer(solvent(1, 4), {1, 1, cloud(2)}, {1, 1, janus(2)}, 0));
  for (const Scene &scene : scenes)
    for (const int order : {1, 2, all_orders}) {
      Approach approach(scene.with(&Settings::order, order));
      const double coincidence = -scene.radius(0) - scene.radius(1),
                   size = norm(approach.at(0).force);
      const Result centred = approach.at(coincidence);
      EXPECT_LT(norm(centred.force) + norm(centred.torque), 1e-9 * size);
      for (const double side : {-1e-7, 1e-7}) {
        const Result beside = approach.at(coincidence + side);
        EXPECT_NEAR(beside.energy, centred.energy, 1e-9 * size);
        EXPECT_LT(norm(beside.force), 1e-4 * size);
      }
    }
}

TEST(Overlaps, CoincidentPointIonsGiveNoNan) {
  const Result found = solve(dimer(solvent(1, 4), {0, 1, point_ion()}, {0, -1, point_ion()}, 0));
  EXPECT_TRUE(std::isfinite(found.energy));
  EXPECT_EQ(norm(found.force), 0);
}

TEST(Overlaps, NeutralProbeDisturbsNothing) {
  for (const double accuracy : {0.0, 1e-2})
    for (const int order : {2, all_orders}) {
      const Scene scene = cluster({{2}, {conductor}, cloud(300)}, 9, 1)
                              .with(&Settings::order, order)
                              .with(&Settings::accuracy, accuracy);
      const Result expected = solve(scene);
      for (const double height : {0.0, 0.3, 0.9, 1.02}) {
        Scene probed = scene;
        probed.add(scene.spheres[1].position + height * scene.radius(1) * oblique, 0, 0,
                   point_ion());
        Result found = solve(probed);
        EXPECT_EQ(length(found.force.back()), 0);
        found.force.pop_back();
        found.torque.pop_back();
        EXPECT_LT(difference(found, expected), 1e-10) << "order " << order << " at " << height;
      }
    }
}

TEST(Overlaps, AreCountedByWeightWithTheWorstGap) {
  Scene scene = solvent(1, 2).with(&Settings::cutoff, 3);
  for (const double x : {0.0, 1.9, 3.6, 5.8}) scene.add({x, 0, 0}, 1, 1, {2});
  for (const int order : {1, 2, all_orders}) {
    const polsphere_report report = solve(scene.with(&Settings::order, order)).report;
    EXPECT_EQ(report.overlaps, 2);
    EXPECT_NEAR(report.smallest_gap, -0.3, 1e-12);
  }
  scene.cell = {{{7.3, 0, 0}, {0, 20, 0}, {0, 0, 20}}};
  const polsphere_report report = solve(scene, Mode::pairs_twice).report;
  EXPECT_EQ(report.overlaps, 3);
  EXPECT_NEAR(report.smallest_gap, -0.5, 1e-12);
}

// Without the direct solve to fall back on, as when several processes share the spheres.
TEST(Overlaps, RandomDenseSpheresSolve) {
  for (const Material &material : {Material{conductor}, held_at(0.1), Material{1}})
    for (const auto &[kappa, nmax] : {std::pair{0.3, 4}, {1.0, 8}, {10.0, 6}}) {
      SCOPED_TRACE(Message() << "eps " << material.permittivity << " kappa " << kappa);
      const Scene scene = gas({{material}, kappa, std::min(2.0, 5 / kappa), 0.5})
                              .with(&Settings::nmax, nmax)
                              .with(&Settings::tol, 1e-6);
      const Result found = solve(scene, Mode::many_processes);
      EXPECT_GT(found.report.overlaps, scene.size());
      EXPECT_LE(found.report.residual, 1e-6);
      EXPECT_TRUE(std::isfinite(norm(found.force)));
    }
}

} // namespace
