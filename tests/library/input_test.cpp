// Bad input is refused with a message that names it, and the handle goes on working.
#include <functional>

#include <gmock/gmock.h>

#include "library/support/errors.h"

namespace {

using Words = std::initializer_list<const char *>;

class BadInput : public testing::Test {
protected:
  void expect_refusal(const std::function<void()> &call, Words words) {
    SCOPED_TRACE(*words.begin());
    try {
      call();
      ADD_FAILURE() << "it was accepted";
    } catch (const Failure &failure) {
      EXPECT_EQ(failure.status, POLSPHERE_BAD_INPUT);
      for (const char *word : words) EXPECT_THAT(failure.what(), testing::HasSubstr(word));
    }
    solver.load(good);
    EXPECT_LT(difference(solver.compute(), expected), 1e-10);
  }

  void expect_refusal(const Scene &scene, Words words) {
    expect_refusal(
        [&] {
          solver.load(scene);
          solver.compute();
        },
        words);
  }

  void expect_refusal(const Material &material, Words words) {
    Scene scene = good;
    scene.materials[0] = material;
    expect_refusal(scene, words);
  }

  // Of sphere 2, which has a pattern.
  void expect_refusal_of_sphere(void (*spoil)(Sphere &), Words words) {
    Scene scene = good;
    spoil(scene.spheres[2]);
    expect_refusal(scene, words);
  }

  void expect_refusal_of_system(const std::function<void(polsphere_system &)> &spoil, Words words) {
    expect_refusal(
        [&] {
          polsphere_system system = solver.host.system();
          spoil(system);
          const polsphere_output nothing{};
          solver.check(polsphere_compute(solver.handle(), &system, &nothing));
        },
        words);
  }

  const Scene good = cluster({{2}, dipolar(40), cloud(3)}, 4, 1).with(&Settings::cutoff, 5);
  Solver solver{good};
  const Result expected = solver.compute();
};

TEST_F(BadInput, RealSettings) {
  const std::initializer_list<std::pair<double Settings::*, const char *>> settings{
      {&Settings::coulomb, "coulomb"},   {&Settings::dielectric, "dielectric"},
      {&Settings::kappa, "kappa"},       {&Settings::cutoff, "cutoff"},
      {&Settings::smooth, "smooth"},     {&Settings::maxradius, "maxradius"},
      {&Settings::accuracy, "accuracy"}, {&Settings::tol, "tol"}};
  for (const auto &[setting, name] : settings) {
    expect_refusal(good.with(setting, -2.5), {name, "-2.5"});
    expect_refusal(good.with(setting, NAN), {name, "nan"});
    if (setting != &Settings::cutoff) expect_refusal(good.with(setting, INFINITY), {name, "inf"});
  }
  expect_refusal(good.with(&Settings::dielectric, 0), {"dielectric", "0"});
  expect_refusal(good.with(&Settings::tol, 0), {"tol", "0"});
  expect_refusal(good.with(&Settings::smooth, 6), {"smooth", "6", "cutoff"});
  expect_refusal(good.with(&Settings::accuracy, 0.5), {"accuracy", "0.5", "0.1"});
}

TEST_F(BadInput, IntegerSettings) {
  const std::initializer_list<std::pair<int Settings::*, const char *>> settings{
      {&Settings::order, "order"},
      {&Settings::nmax, "nmax"},
      {&Settings::maxiter, "maxiter"},
      {&Settings::sweeps, "sweeps"},
      {&Settings::threads, "threads"}};
  for (const auto &[setting, name] : settings) {
    expect_refusal(good.with(setting, -7), {name, "-7"});
    expect_refusal(good.with(setting, 2000000000), {name, "2000000000"});
  }
  expect_refusal(good.with(&Settings::nmax, POLSPHERE_MAX_NMAX + 1), {"nmax", "65", "64"});
  expect_refusal(good.with(&Settings::order, POLSPHERE_MAX_ORDER + 1), {"order", "101", "100"});
  expect_refusal(good.with(&Settings::order, 2).with(&Settings::sweeps, 2), {"sweeps", "order"});
  expect_refusal(good.with(&Settings::isa, POLSPHERE_ISA_COUNT), {"isa"});
}

TEST_F(BadInput, MaterialValues) {
  for (const double permittivity : {0.0, -1.0, double{NAN}})
    expect_refusal(Material{permittivity}, {"eps"});
  expect_refusal(Material{2, -1.5}, {"radius", "-1.5"});
  expect_refusal(Material{2, 1.0, INFINITY}, {"charge", "inf"});
  expect_refusal(held_at(NAN), {"potential", "nan"});
  expect_refusal(regulated(2, -3), {"regulation", "-3"});
  Material material = janus(2);
  material.caps[1].half_angle = 200;
  expect_refusal(material, {"cap 2", "200", "180"});
  material.caps[1] = cap(1, 30, {0, 0, 0});
  expect_refusal(material, {"axis", "cap 2"});
  material = cloud(2);
  material.radius = 0.5;
  expect_refusal(material, {"outside", "0.5385"});
}

TEST_F(BadInput, MaterialCombinations) {
  expect_refusal(janus(conductor), {"conductor", "cap"});
  expect_refusal(regulated(conductor, 1), {"conductor", "regulation"});
  expect_refusal(Material{2, 1.0, 1.0, 0.1}, {"potential", "charge"});
  expect_refusal(Material{2, 0.0, {}, 0.1}, {"point ion", "potential"});
}

TEST_F(BadInput, SpheresAreNamed) {
  expect_refusal_of_sphere([](Sphere &s) { s.position.y = NAN; }, {"position", "bead 2"});
  expect_refusal_of_sphere([](Sphere &s) { s.position.z = INFINITY; }, {"position", "bead 2"});
  expect_refusal_of_sphere([](Sphere &s) { s = {s.position, 1, NAN}; }, {"charge", "bead 2"});
  expect_refusal_of_sphere([](Sphere &s) { s.radius = -1; }, {"radius", "bead 2", "-1"});
  expect_refusal_of_sphere([](Sphere &s) { s.radius = NAN; }, {"radius", "bead 2"});
  expect_refusal_of_sphere([](Sphere &s) { s.radius = 0.5; }, {"outside", "bead 2", "0.5385"});
  expect_refusal_of_sphere([](Sphere &s) { s.orientation.w = NAN; }, {"bead 2"});
  expect_refusal_of_sphere(
      [](Sphere &s) {
        s = {s.position, 1, 1, 1, {}, {0, NAN, 0}};
      },
      {"dipole", "bead 2"});
}

TEST_F(BadInput, PatternsNeedAnOrientation) {
  expect_refusal_of_sphere([](Sphere &s) { s.orientation = {0, {}}; }, {"symmetric", "bead 2"});
  expect_refusal_of_sphere(
      [](Sphere &s) {
        s = {s.position, 1, 0, 2, {0, {}}};
      },
      {"orientation", "bead 2"});
}

TEST_F(BadInput, MissingArrays) {
  expect_refusal_of_system([](polsphere_system &s) { s.position = nullptr; }, {"position"});
  expect_refusal_of_system([](polsphere_system &s) { s.radius = nullptr; }, {"radius"});
  expect_refusal_of_system([](polsphere_system &s) { s.charge = nullptr; }, {"charge"});
  expect_refusal_of_system([](polsphere_system &s) { s.dipole = nullptr; }, {"dipole"});
  expect_refusal_of_system([](polsphere_system &s) { s.owned = -3; }, {"-3"});
  const std::array<int, 4> materials{0, 1, 7, 0};
  expect_refusal_of_system([&](polsphere_system &s) { s.material = materials.data(); },
                           {"material", "7", "bead 2"});
}

TEST_F(BadInput, Pairs) {
  const auto expect_refusal_of_pair = [&](int first, int second, double weight, double covered,
                                          Words words) {
    const std::array<double, 3> radii{covered, covered, covered};
    const polsphere_pairs pairs{1, &first, &second, &weight, radii.data(), false, nullptr};
    expect_refusal_of_system([&](polsphere_system &s) { s.pairs = &pairs; }, words);
  };
  expect_refusal_of_pair(0, 4, 1, 2, {"pair", "4"});
  expect_refusal_of_pair(-1, 2, 1, 2, {"pair", "-1"});
  expect_refusal_of_pair(1, 1, 1, 2, {"pair"});
  expect_refusal_of_pair(0, 1, NAN, 2, {"weight"});
  expect_refusal_of_pair(0, 1, 1, 0.5, {"maxradius", "bead"});
}

TEST_F(BadInput, SystemsPastALimit) {
  Scene scene = solvent(1, 4).with(&Settings::cutoff, 1);
  scene.materials = {{2}};
  for (int i = 0; i <= POLSPHERE_MAX_WITHOUT_PAIRS; i++)
    scene.spheres.push_back({{2.5 * i, 0, 0}, 1, 1});
  expect_refusal(scene.with(&Settings::cutoff, INFINITY), {"pairs", "10000", "finite cutoff"});
  scene.spheres.resize(2000);
  expect_refusal(scene.with(&Settings::direct, true), {"direct"});
}

TEST_F(BadInput, HostThatLacksACallback) {
  const auto expect_refusal_of_host = [&](Mode mode, void (*spoil)(polsphere_host &), Words words) {
    expect_refusal(
        [&] {
          Solver periodic(crystal({{2}}, 2, 1), mode);
          polsphere_host callbacks = periodic.host.callbacks();
          spoil(callbacks);
          polsphere_set_host(periodic.handle(), &callbacks);
          periodic.compute();
        },
        words);
  };
  expect_refusal_of_host(Mode::one_process, [](polsphere_host &h) { h.owners_to_ghosts = nullptr; },
                         {"owners_to_ghosts"});
  expect_refusal_of_host(Mode::many_processes,
                         [](polsphere_host &h) { h.ghosts_to_owners = nullptr; },
                         {"ghosts_to_owners"});
}

TEST_F(BadInput, WhatNeedsOneProcess) {
  expect_refusal([&] { solve(good.with(&Settings::direct, true), Mode::many_processes); },
                 {"direct", "process"});
  expect_refusal([&] { Solver(good, Mode::many_processes).potential({{}}); }, {"process"});
}

TEST_F(BadInput, Analysis) {
  expect_refusal([&] { solver.vectors(POLSPHERE_FORCE, -2); }, {"order", "-2"});
  expect_refusal([&] { solver.vectors(POLSPHERE_OSMOTIC, 101); }, {"order", "101"});
  expect_refusal([&] { solver.scalars(static_cast<polsphere_quantity>(7)); }, {"7"});
  expect_refusal([&] { solver.potential({{0, NAN, 0}}); }, {"point"});
}

TEST(Handle, WorksFromItsDefaultsWithNoHost) {
  polsphere *handle = polsphere_create();
  polsphere_material ion{};
  ion.permittivity = 1;
  ion.has_radius = ion.has_charge = true;
  ion.charge = 3;
  const std::array<double, 6> position{0, 0, 0, 0, 0, 2};
  polsphere_system system{};
  system.owned = 2;
  system.position = position.data();
  double energy = 0;
  polsphere_output output{};
  output.energy = &energy;
  EXPECT_EQ(polsphere_compute(handle, &system, &output), POLSPHERE_BAD_INPUT);
  EXPECT_THAT(polsphere_message(handle), testing::HasSubstr("material"));
  EXPECT_EQ(polsphere_set_materials(handle, 1, &ion), POLSPHERE_OK);
  EXPECT_EQ(polsphere_compute(handle, &system, &output), POLSPHERE_OK);
  EXPECT_NEAR(energy, 4.5, 1e-13);
  polsphere_destroy(handle);
  polsphere_destroy(nullptr);
}

TEST(Rounding, SmoothMayExceedTheCutoffByRounding) {
  const Scene scene = cluster({{2}}, 4, 1).with(&Settings::cutoff, 0.3);
  ASSERT_GT(0.1 + 0.2, 0.3);
  EXPECT_LT(difference(solve(scene.with(&Settings::smooth, 0.1 + 0.2)),
                       solve(scene.with(&Settings::smooth, 0.3))),
            1e-14);
}

} // namespace
