// The library against the plain reference solver, and against its own symmetries.
#include <algorithm>
#include <numeric>

#include <gtest/gtest.h>

#include "library/reference/reference.h"
#include "library/support/errors.h"
#include "library/support/units.h"

namespace {

using testing::Message;

constexpr std::array orders{1, 2, 3, 4, 5, all_orders};
constexpr std::array modes{Mode::one_process, Mode::many_processes, Mode::pairs_twice};

void expect_reference(const Scene &scene) {
  const reference::Solution solution(scene);
  for (const int order : orders) {
    const Result expected = solution.sum(order);
    for (const polsphere_isa isa : instruction_sets())
      for (const Mode mode : modes) {
        const Result found =
            solve(scene.with(&Settings::order, order).with(&Settings::isa, isa), mode);
        EXPECT_LT(difference(found, expected), 1e-10)
            << "order " << order << " on " << polsphere_isa_name(isa) << " in mode "
            << static_cast<int>(mode);
      }
  }
}

class AtDegree : public testing::TestWithParam<int> {
protected:
  // Five have enough pairs to fill the widest vector and leave a rest. The reference is slow.
  static int count() { return std::array{9, 9, 9, 5, 5, 5, 3, 3, 3, 3}.at(GetParam()); }
};

TEST_P(AtDegree, UniformSpheres) {
  expect_reference(
      cluster(uniform_materials(), count(), GetParam()).with(&Settings::nmax, GetParam()));
}

TEST_P(AtDegree, PatternsAndSurfaces) {
  std::vector<Material> materials = all_materials();
  std::rotate(materials.begin(), materials.begin() + GetParam() % 3 + 4, materials.end());
  expect_reference(cluster(materials, count(), 10 + GetParam()).with(&Settings::nmax, GetParam()));
}

INSTANTIATE_TEST_SUITE_P(Reference, AtDegree, testing::Range(0, 10),
                         testing::PrintToStringParamName());

TEST(Reference, HigherDegree) {
  expect_reference(dimer(solvent(2, 11), {1, 1, patchy(2)}, {0.7, -1, cloud(300)}, 0.05));
}

TEST(Reference, AnySalt) {
  for (const double kappa : {0.0, 1e-6, 0.01, 5.0, 40.0}) {
    SCOPED_TRACE(kappa);
    expect_reference(cluster(all_materials(), 9, 20, 0.03)
                         .with(&Settings::kappa, kappa)
                         .with(&Settings::nmax, 2));
  }
}

TEST(Reference, PairsAlongTheAxes) {
  Scene scene = cluster(all_materials(), 9, 21).with(&Settings::nmax, 3);
  const Field places{{0, 0, 0}, {0, 0, 3},  {0, 0, -3},   {3, 0, 0},     {-3, 0, 0},
                     {0, 3, 0}, {0, -3, 0}, {1e-9, 0, 6}, {0, 1e-13, -6}};
  for (int i = 0; i < scene.size(); i++) scene.spheres[i].position = places[i];
  expect_reference(scene);
}

TEST(Reference, PeriodicBoxSmallerThanTheCutoff) {
  expect_reference(crystal(uniform_materials(), 4, 22).with(&Settings::nmax, 3));
  expect_reference(crystal({cloud(4), held_at(0.1), janus(50)}, 3, 23).with(&Settings::nmax, 3));
}

TEST(Reference, SharpCutoff) {
  expect_reference(
      cluster(all_materials(), 9, 24).with(&Settings::cutoff, 1.5).with(&Settings::nmax, 2));
}

TEST(Reference, WeightedPairs) {
  Scene scene = crystal({{2}, dipolar(90), point_ion()}, 4, 25).with(&Settings::nmax, 2);
  scene.weight = some_weight;
  expect_reference(scene);
}

TEST(Reference, PointIonsAlone) { expect_reference(cluster({point_ion()}, 6, 26, 0.5)); }

// ---- Properties of seeded random systems ----

class Seeded : public testing::TestWithParam<int> {
protected:
  Seeded() {
    scene.settings.kappa = GetParam() % 5 == 0 ? 0 : std::exp(random.uniform(-3, 2));
    scene.settings.nmax = std::array{2, 4, 5, 8, 13, 3, 20}[GetParam() % 7];
    scene.settings.order = orders[GetParam() % orders.size()];
    scene.settings.cutoff = random.uniform(2, 5);
    scene.settings.smooth = random.uniform(0, 2);
    scene.settings.accuracy = GetParam() % 4 == 3 ? 1e-3 : 0;
    expected = solve(scene);
  }

  Random random{100U + GetParam()};
  Scene scene =
      cluster(GetParam() % 3 == 0 ? uniform_materials() : all_materials(), 10, GetParam());
  Result expected;
};

TEST_P(Seeded, MomentumAndAngularMomentumAreConserved) {
  Vec3 force, torque;
  for (int i = 0; i < scene.size(); i++) {
    force += expected.force[i];
    torque += expected.torque[i] + cross(scene.spheres[i].position, expected.force[i]);
  }
  EXPECT_LT(length(force), 1e-12 * norm(expected.force));
  EXPECT_LT(length(torque), 1e-10 * norm(expected.force));
}

TEST_P(Seeded, RigidMotionCarriesTheForces) {
  const Quaternion turn = random.orientation();
  const Vec3 shift = 30 * random.direction();
  for (int i = 0; i < scene.size(); i++) {
    scene.spheres[i].position = rotate(turn, scene.spheres[i].position) + shift;
    scene.spheres[i].turn(turn);
    expected.force[i] = rotate(turn, expected.force[i]);
    expected.torque[i] = rotate(turn, expected.torque[i]);
  }
  const Result found = solve(scene);
  expected.virial = found.virial; // which has no simple image: only six of its nine parts are given
  EXPECT_LT(difference(found, expected), 1e-10);
}

TEST_P(Seeded, LabelsDoNotMatter) {
  for (int i = 1; i < scene.size(); i++) {
    const int other = static_cast<int>(random.uniform(0, i + 1));
    std::swap(scene.spheres[i], scene.spheres[other]);
    std::swap(expected.force[i], expected.force[other]);
    std::swap(expected.torque[i], expected.torque[other]);
  }
  std::reverse(scene.materials.begin(), scene.materials.end());
  for (Sphere &sphere : scene.spheres)
    sphere.material = static_cast<int>(scene.materials.size()) - 1 - sphere.material;
  EXPECT_LT(difference(solve(scene), expected), 1e-10);
}

TEST_P(Seeded, UnitsDoNotMatter) {
  for (const Units units : {si_units, Units{3e4, 2e5, 7e-3}})
    EXPECT_LT(difference(units.restore(solve(units.convert(scene))), expected), 1e-10)
        << units.length;
}

INSTANTIATE_TEST_SUITE_P(Property, Seeded, testing::Range(0, 12),
                         testing::PrintToStringParamName());

// ---- Outputs ----

TEST(Outputs, SharesOfTheSpheresAddUp) {
  const Scene scene = crystal(all_materials(), 9, 30).with(&Settings::nmax, 3);
  for (const int order : {1, 2, 3, all_orders}) {
    const Result first = solve(scene.with(&Settings::order, order));
    for (const Mode mode : modes) {
      SCOPED_TRACE(Message() << "order " << order << " mode " << static_cast<int>(mode));
      const Result found = solve(scene.with(&Settings::order, order), mode);
      Result summed = found;
      summed.energy = std::accumulate(found.sphere_energy.begin(), found.sphere_energy.end(), 0.0);
      summed.virial = {};
      for (const Virial &share : found.sphere_virial)
        for (std::size_t k = 0; k < share.size(); k++) summed.virial[k] += share[k];
      EXPECT_LT(difference(summed, found), 1e-12);
      EXPECT_LT(difference(found.sphere_energy, first.sphere_energy), 1e-10);
    }
  }
}

TEST(Outputs, EachCanBeAskedForAlone) {
  for (const int order : orders)
    for (const Scene &scene : {crystal(uniform_materials(), 9, 31), crystal(all_materials(), 9, 31),
                               cluster(uniform_materials(), 9, 31, -0.5)}) {
      Solver solver(scene.with(&Settings::order, order), Mode::many_processes);
      const Result expected = solver.compute();
      Result found{Field(9), Field(9)};
      std::array<polsphere_output, 5> outputs{};
      outputs[0].force = &found.force[0].x;
      outputs[1].torque = &found.torque[0].x;
      outputs[2].energy = &found.energy;
      outputs[3].virial = found.virial.data();
      const polsphere_system system = solver.host.system();
      for (const polsphere_output &output : outputs)
        solver.check(polsphere_compute(solver.handle(), &system, &output));
      EXPECT_LT(difference(found, expected), 1e-10) << "order " << order;
    }
}

TEST(Outputs, SphereThatTakesNoPartIsAbsent) {
  for (const Mode mode : modes)
    for (const int order : {1, 2, all_orders}) {
      Scene scene =
          crystal(all_materials(), 9, 32).with(&Settings::order, order).with(&Settings::nmax, 2);
      Result expected = solve(scene);
      scene.spheres.insert(scene.spheres.begin(), {scene.spheres[0].position, 1, 5, -1});
      expected.force.insert(expected.force.begin(), Vec3{});
      expected.torque.insert(expected.torque.begin(), Vec3{});
      EXPECT_LT(difference(solve(scene, mode), expected), 1e-10) << "order " << order;
    }
}

TEST(Outputs, NothingToInteractGivesZero) {
  Scene uncharged = cluster({{2}, {conductor}}, 4, 33), apart = cluster({{2}, cloud(3)}, 2, 33, 1);
  for (Sphere &sphere : uncharged.spheres) sphere.charge = 0;
  apart.settings.cutoff = 0.5;
  for (const Scene &scene : {cluster({{2}}, 0, 33), cluster({cloud(2)}, 1, 33), uncharged, apart})
    for (const int order : {1, 2, all_orders})
      for (const Mode mode : modes) {
        const Result found = solve(scene.with(&Settings::order, order), mode);
        EXPECT_EQ(std::abs(found.energy) + norm(found.force) + norm(found.torque) +
                      found.report.residual,
                  0);
      }
}

} // namespace
