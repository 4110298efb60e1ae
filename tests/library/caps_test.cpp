// Solved pairs that take the caps: against a plain truncation at a high degree, closed forms for
// thin double layers, and finite differences.
#include <gmock/gmock.h>

#include "library/support/advised.h"
#include "library/support/allocations.h"
#include "library/support/boxed.h"
#include "library/support/errors.h"
#include "library/support/units.h"

namespace caps {

using testing::HasSubstr;
using testing::Message;

constexpr Vec3 up{0, 0, 1};
constexpr double accuracy = 1e-2;

Material with_caps(Material material, std::vector<polsphere_cap> caps) {
  material.caps = std::move(caps);
  return material;
}

Material tetrahedral(double permittivity) {
  return with_caps({permittivity}, {cap(1, 25, {1, 1, 1}), cap(1, 25, {1, -1, -1}),
                                    cap(1, 25, {-1, 1, -1}), cap(1, 25, {-1, -1, 1})});
}

Material inverse_patchy(double permittivity) {
  return with_caps({permittivity}, {cap(1, 40, up), cap(1, 40, -1 * up), cap(-2.3, 180, up)});
}

Material coated(Material core) {
  core.shell_thickness = 0.03;
  core.shell_permittivity = 5;
  core.regulation = 3;
  return core;
}

Scene water(double kappa, double aim = accuracy) {
  return converging(solvent(kappa, 0), aim).with(&Settings::tol, 1e-9);
}

Scene pairs_alone(const Scene &scene) {
  return scene.with(&Settings::order, 1).with(&Settings::contact, POLSPHERE_CONTACT_YES);
}

// The error control would make up for a fault in the caps' tables with a higher degree.
Scene fixed_plan(const Scene &scene) {
  return scene.with(&Settings::accuracy, 0).with(&Settings::accuracy_off, true);
}

// It knows nothing of solved pairs or of modes.
Scene plain(const Scene &scene, int nmax) {
  return scene.with(&Settings::nmax, nmax)
      .with(&Settings::order, all_orders)
      .with(&Settings::contact, POLSPHERE_CONTACT_NO)
      .with(&Settings::accuracy, 0)
      .with(&Settings::sweeps, 0)
      .with(&Settings::tol, 1e-6);
}

// Unequal spheres whose narrowest gaps are about the given one.
Scene heap(const std::vector<Material> &materials, int count, double kappa, double gap) {
  std::vector<Material> sized = materials;
  for (std::size_t k = 0; k < sized.size(); k++) sized[k].radius = k % 2 == 0 ? 1 : 0.8;
  Scene scene = cluster(sized, count, count, gap);
  scene.settings = water(kappa).settings;
  return scene;
}

Scene on_wall(Scene scene, polsphere_wall wall, double gap) {
  const double facing = wall.upper ? -1 : 1;
  double lowest = INFINITY;
  for (int i = 0; i < scene.size(); i++)
    lowest = std::min(lowest, facing * scene.spheres[i].position[wall.axis] - scene.radius(i));
  wall.position = facing * (lowest - gap);
  scene.walls.push_back(wall);
  return scene;
}

polsphere_wall glass(int face, double sigma = -0.05) {
  polsphere_wall wall = floor_at(0, 2);
  wall.axis = face / 2;
  wall.upper = face % 2 == 1;
  wall.sigma = sigma;
  return wall;
}

// The larger of the errors of force and torque, RMS over some random orientations.
double error_against(const Scene &exact, Scene scene, int orientations) {
  Solver solver(scene), judge(exact);
  EXPECT_TRUE(solver.plan().solved_caps);
  Random random(7);
  std::array<double, 2> missed{}, whole{};
  for (int k = 0; k < orientations; k++) {
    for (Sphere &sphere : scene.spheres) sphere.orientation = random.orientation();
    solver.host.load(scene);
    judge.host.load(scene);
    const Result found = solver.compute(), expected = judge.compute();
    for (const int part : {0, 1}) {
      const auto of = part == 0 ? &Result::force : &Result::torque;
      missed.at(part) += dot(found.*of - expected.*of, found.*of - expected.*of);
      whole.at(part) += dot(expected.*of, expected.*of);
    }
  }
  return std::sqrt(std::max(missed[0] / whole[0], missed[1] / whole[1]));
}

// ---- Against a high degree ----

TEST(Caps, OnePassGivesTheForceAndTorqueOfEveryKindOfPair) {
  const std::vector<std::array<Body, 2>> pairs{
      {{{1, 0, janus(0.5)}, {1, 0, janus(0.5)}}},
      {{{1, 0, inverse_patchy(800)}, {0.5, 0, patchy(2)}}},
      {{{1, 0, tetrahedral(2)}, {1, 0, tetrahedral(2)}}},
      {{{0.5, 1, {conductor}}, {1, 0, coated(janus(2))}}},
      {{{1, 0, janus(0.5)}, {0.8, 0, {0.5}}}}, // it meets only its own image
      {{{1, 0, patchy(2)}, {0.8, 0, held_at(0.01)}}}};
  for (const auto &[first, second] : pairs) {
    const Scene scene = pairs_alone(dimer(water(8, accuracy / 2), first, second, 0.1));
    EXPECT_LT(error_against(plain(scene, 36), scene, 8), accuracy) << &first - pairs[0].data();
    EXPECT_EQ(solve(scene).report.nmax, 0);
  }
}

// The modes blur an edge, but not its energy with its own image.
TEST(Caps, AnEdgeMeetsItsOwnImageHoweverFewTheModes) {
  Scene scene = pairs_alone(water(8, 10 * accuracy));
  scene.add({}, 1, 0, janus(0.5));
  scene.add(2.05 * up, 1, 0, {0.5});
  scene.spheres[0].orientation = rotation({1.4, 0, 0});
  const Result found = solve(scene), expected = solve(plain(scene, 60));
  EXPECT_LT(relative_error(found.force, expected.force), accuracy / 5);
  EXPECT_LT(relative_error(found.torque, expected.torque), accuracy / 5);
}

TEST(Caps, TheyReachAsFarAsTheCutoff) {
  for (const double kappa : {6.0, 40.0}) {
    const Scene scene = dimer(water(kappa), {1, 0, janus(0.5)}, {1, 0, janus(0.5)}, 35 / kappa);
    EXPECT_LT(error_against(plain(scene, 24), scene, 1), accuracy) << kappa;
  }
}

TEST(Caps, TheAccuracyBoundsForceAndTorqueInAHeap) {
  const std::vector<std::vector<Material>> mixtures{{janus(800)},
                                                    {inverse_patchy(2), {conductor}, patchy(100)},
                                                    {janus(2), cloud(4), dipolar(2)}};
  for (const std::vector<Material> &materials : mixtures) {
    const Scene scene = heap(materials, 6, 6, 0.1);
    const Result expected = solve(plain(scene, 30));
    for (const double aim : {1e-2, materials.size() == 1 ? 1e-3 : 4e-3}) {
      SCOPED_TRACE(Message() << materials.size() << " materials, accuracy " << aim);
      Solver solver(scene.with(&Settings::accuracy, aim));
      const Result found = solver.compute();
      EXPECT_TRUE(solver.plan().solved_caps);
      EXPECT_LT(relative_error(found.force, expected.force), aim);
      EXPECT_LT(relative_error(found.torque, expected.torque), aim);
      EXPECT_NEAR(found.energy, expected.energy, aim * norm(expected.force) / 6);
    }
  }
}

// The first plan of a liquid is for gaps of about a Debye length.
TEST(Caps, ModesAreAddedWhereSpheresNearlyTouch) {
  Scene scene = water(5).with(&Settings::cutoff, 1);
  scene.materials = {janus(0.5)};
  for (int k = 0; k < 20; k++) scene.spheres.push_back({(3 * k - k % 2 * 0.995) * oblique});
  Scene judge = pairs_alone(scene).with(&Settings::accuracy, 0);
  judge.settings.nmax = POLSPHERE_MAX_NMAX;
  EXPECT_GT(error_against(judge, pairs_alone(scene), 1), accuracy);
  EXPECT_LT(error_against(judge, scene, 1), accuracy);
}

TEST(Caps, ASphereAtEveryFaceOfAWall) {
  const std::vector<Material> materials{janus(0.5), patchy(800), inverse_patchy(2)};
  for (int face = 0; face < 6; face++) {
    Scene lone = water(8, accuracy / 2);
    lone.add({}, 1, 0, materials[face / 2]);
    polsphere_wall wall = glass(face, face % 3 == 0 ? 0 : -0.05);
    if (face == 3) wall.permittivity = conductor;
    const Scene scene = pairs_alone(on_wall(lone, wall, 0.08));
    EXPECT_LT(error_against(plain(scene, 32), scene, 6), accuracy) << "face " << face;
  }
}

TEST(Caps, AHeapInASlit) {
  const Scene bulk = heap({inverse_patchy(100), {2}}, 4, 6, 0.1).with(&Settings::cutoff, 2);
  const Scene scene = on_wall(on_wall(bulk, glass(4), 0.1), glass(5, 0.1), 0.1);
  EXPECT_LT(error_against(plain(scene, 24), scene, 2), accuracy);
}

// The uniform spheres follow the nonlinear equation at either degree.
TEST(Caps, BesideNonlinearPairs) {
  Material uniform{2};
  uniform.zeta = 2;
  const Scene scene = fixed_plan(heap({janus(2), uniform}, 6, 6, 0.1));
  const Scene exact = plain(scene, 30).with(&Settings::contact, POLSPHERE_CONTACT_YES);
  const Scene linear = scene.with(&Settings::nonlinear, POLSPHERE_NONLINEAR_NO);
  EXPECT_LT(error_against(exact, scene, 2), accuracy);
  EXPECT_GT(error_against(exact, linear, 1), 5 * accuracy);
}

#ifdef POLSPHERE_HAVE_FFT
TEST(Caps, BesideAMesh) {
  Scene scene = liquid({.materials = {inverse_patchy(2), {100}}, .smallest_gap = 0.1});
  scene.settings = water(3.5).with(&Settings::cutoff, 3).settings;
  Boxed meshed(fixed_plan(scene).with(&Settings::longrange, true).with(&Settings::cutoff, 1.5));
  const Result found = meshed.compute(), expected = solve(plain(scene, 20));
  polsphere_plan plan{};
  meshed.solver.check(polsphere_prepare(meshed.solver.handle(), &meshed.system, &plan));
  EXPECT_TRUE(plan.solved_caps);
  EXPECT_GT(plan.splitting, 0);
  EXPECT_LT(relative_error(found.force, expected.force), accuracy / 2);
  EXPECT_LT(relative_error(found.torque, expected.torque), accuracy / 2);
}
#endif

TEST(Caps, ASpreadOfRadiiAndADriftOfKappa) {
  Scene scene = pairs_alone(water(10));
  scene.materials = {janus(0.5)};
  Random random(3);
  double end = 0;
  for (int k = 0; k < 16; k++) {
    const double radius = random.uniform(0.85, 1.12);
    scene.spheres.push_back({(end + radius) * oblique, radius, 0, 0, random.orientation()});
    end += 2 * radius + 0.08;
  }
  scene.settings.cutoff = 1;
  Solver solver(scene);
  solver.compute();
  scene.settings.kappa *= 1.1;
  solver.check(polsphere_configure(solver.handle(), &scene.settings));
  const Result found = solver.compute(), expected = solve(plain(scene, 32));
  EXPECT_TRUE(solver.plan().solved_caps);
  EXPECT_LT(relative_error(found.force, expected.force), accuracy / 4);
  EXPECT_LT(relative_error(found.torque, expected.torque), accuracy);
}

TEST(Caps, TheColumnsHoldTheWholePattern) {
  const Scene scene = heap({janus(0.5), {0.5}}, 4, 10, 0.1);
  Solver solver(scene), judge(plain(scene, 30));
  ASSERT_EQ(solver.plan().nmax, 0);
  for (const polsphere_quantity quantity : {POLSPHERE_DIPOLE, POLSPHERE_FORCE, POLSPHERE_OSMOTIC})
    EXPECT_LT(relative_error(solver.vectors(quantity), judge.vectors(quantity)), accuracy)
        << quantity;
  EXPECT_LT(difference(solver.scalars(POLSPHERE_POTENTIAL), judge.scalars(POLSPHERE_POTENTIAL)),
            accuracy);
}

// ---- Very thin double layers ----

// At a wide gap the energy is the product of the two patterns, weighted by a Gaussian disc.
TEST(Caps, ThinLayersSeeAGaussianDisc) {
  const double kappa = 1000, gap = 8 / kappa;
  Scene scene = pairs_alone(water(kappa));
  scene.materials = {janus(0.5), {0.5}};
  scene.spheres = {{{}, 1, 0, 0}, {(2 + gap) * up, 1, 4, 1}};
  Solver solver(scene);
  const auto energy = [&](double first_tilt, double twist) {
    scene.spheres[0].orientation = rotation({0, first_tilt, 0});
    scene.spheres[1].orientation = rotation(twist * up) * rotation({0, pi / 2, 0});
    solver.host.load(scene);
    return solver.compute().energy;
  };
  const double of_uniform =
      scene.solvent_coulomb() * 16 * std::exp(-kappa * gap) / ((2 + gap) * std::pow(1 + kappa, 2));
  for (const double widths : {-6.0, -1.0, 0.2, 0.7, 2.0, 40.0})
    EXPECT_NEAR(energy(pi / 2 - widths / std::sqrt(kappa), 0) / of_uniform, std::erf(widths), 3e-3);

  scene.spheres[1].material = 0; // and now two edges cross
  for (const double twist : {0.9, 1.3, 2.0})
    EXPECT_NEAR(energy(pi / 2, twist) / of_uniform, 1 - 2 * twist / pi, accuracy);
}

// Far from its edges a cap is a uniform surface, however narrow the gap.
TEST(Caps, TheMiddleOfACapIsAUniformSurface) {
  const double kappa = 300;
  Scene capped = pairs_alone(water(kappa)), uniform = capped;
  capped.add({}, 1, 0, janus(0.02));
  uniform.add({}, 1, 4, {0.02});
  for (Scene *scene : {&capped, &uniform})
    scene->add((2 + 0.3 / kappa) * unit({1, 0, 2}), 1, -1, {0.02});
  EXPECT_LT(relative_error(solve(capped).force, solve(uniform).force), 3e-3);
}

// There the modes also take the degrees that respond.
TEST(Caps, AVeryThinLayerBesideACollectiveResponse) {
  const Scene scene = heap({janus(8000), patchy(3000)}, 3, 40, 0.04).with(&Settings::cutoff, 0.3);
  const Scene held = fixed_plan(scene).with(&Settings::tol, 1e-13);
  Solver solver(held);
  const Result found = solver.compute(), expected = solve(plain(scene, 56));
  EXPECT_TRUE(solver.plan().solved_caps);
  EXPECT_GT(solver.plan().nmax, 0);
  EXPECT_LT(relative_error(found.force, expected.force), accuracy / 2);
  EXPECT_LT(relative_error(found.torque, expected.torque), accuracy / 2);
  EXPECT_LT(gradient_error(held, Mode::pairs_twice), 2e-6);
}

// ---- Conservation ----

TEST(Caps, ForceTorqueAndVirialAreDerivativesOfOneEnergy) {
  Scene periodic = crystal(of_radius(1, {tetrahedral(300), {2}, dipolar(2)}), 4, 13);
  periodic.settings = water(4).settings;
  periodic.settings.cutoff = periodic.settings.smooth = 1.5;
  periodic.weight = some_weight;
  const Scene overlapping = heap({patchy(100), janus(2)}, 4, 5, -0.5);
  const Scene heaped =
      heap({patchy(100), {2}}, 3, 4, 0.1).with(&Settings::cutoff, 2.5).with(&Settings::smooth, 2.4);
  Scene slit = heaped;
  slit.spheres.resize(1);
  slit = on_wall(on_wall(slit, glass(0), 0.1), glass(1, 0.2), 0.2);
  const std::vector<Scene> scenes{periodic, overlapping, on_wall(heaped, glass(3), 0.05), slit};
  for (const Scene &scene : scenes)
    for (const int order : {1, 3, all_orders}) {
      const Scene held =
          fixed_plan(pairs_alone(scene)).with(&Settings::order, order).with(&Settings::tol, 1e-13);
      EXPECT_TRUE(Solver(held).plan().solved_caps);
      EXPECT_LT(gradient_error(held, Mode::pairs_twice), 2e-6)
          << "scene " << &scene - scenes.data() << " order " << order;
    }
}

TEST(Caps, MomentumAndAngularMomentumAreConserved) {
  const Scene scene =
      heap({patchy(800), janus(2), {conductor}}, 6, 6, 0.05).with(&Settings::tol, 1e-12);
  const Result result = solve(scene);
  Vec3 force, torque;
  for (int i = 0; i < scene.size(); i++) {
    force += result.force[i];
    torque += result.torque[i] + cross(scene.spheres[i].position, result.force[i]);
  }
  EXPECT_LT(length(force), 1e-12 * norm(result.force));
  EXPECT_LT(length(torque), 1e-9 * norm(result.force));
}

// An axis that points at the contact has no azimuth.
TEST(Caps, TheTorqueIsContinuousAtThePoles) {
  Scene scene = pairs_alone(water(10));
  scene.add({}, 1, 0, with_caps({2}, {cap(1, 20, up)}));
  scene.add(2.1 * up, 1, 0, janus(2));
  scene.spheres[1].orientation = rotation({1.4, 0.3, 0});
  const Result at_pole = solve(scene);
  scene.spheres[0].orientation = rotation({1e-7, -2e-7, 0});
  EXPECT_GT(length(at_pole.torque[0]), 0.01 * norm(at_pole.force));
  EXPECT_LT(difference(solve(scene), at_pole), 1e-5);
}

// ---- Ways to run ----

Scene suspension() {
  const Suspension of{of_radius(1, {janus(300), patchy(2), {2}}), 8, 0.6, 0.4, 0.05};
  return converging(liquid(of), accuracy)
      .with(&Settings::order, 2)
      .with(&Settings::contact, POLSPHERE_CONTACT_YES);
}

TEST(Caps, InstructionSetsThreadsProcessesAndUnitsAgree) {
  const Scene scene = suspension();
  const Result expected = solve(scene);
  Solver solver(scene, Mode::many_processes);
  for (const polsphere_isa isa : instruction_sets()) {
    solver.load(scene.with(&Settings::isa, isa).with(&Settings::threads, 3));
    EXPECT_LT(difference(solver.compute(), expected), 1e-10) << polsphere_isa_name(isa);
    const int exchanges = solver.host.single_exchanges;
    EXPECT_LT(difference(solver.step(scene), expected), 1e-4) << polsphere_isa_name(isa);
    EXPECT_GT(solver.host.single_exchanges, exchanges);
  }
  EXPECT_LT(difference(si_units.restore(solve(si_units.convert(scene))), expected), 1e-6);
}

TEST(Caps, SweepsKeepTheAccuracyAlongATrajectory) {
  const Scene start = converging(liquid({of_radius(1, {janus(3200)}), 8, 0.6, 0.35, 0.1}), accuracy)
                          .with(&Settings::sweeps, 2);
  Solver solver(start);
  Result found = solver.compute();
  const std::vector<Scene> steps = trajectory(start, Motion::smooth, 12);
  for (const Scene &step : steps) found = solver.step(step);
  const Result expected = solve(plain(steps.back(), 24));
  EXPECT_LT(relative_error(found.force, expected.force), accuracy);
  EXPECT_LT(relative_error(found.torque, expected.torque), accuracy);
  EXPECT_LT(found.report.nmax, 8);
}

TEST(Caps, ASteadyStepAllocatesNothing) {
  if (!can_count_allocations()) GTEST_SKIP();
  EXPECT_EQ(allocations_once_steady(suspension(), Mode::many_processes), 0);
}

TEST(Caps, ADirectionServesOnlyCapsAboutZ) {
  Scene scene = pairs_alone(dimer(water(20), {1, 0, janus(2)}, {1, 0, janus(2)}, 0.05));
  scene.spheres[1].orientation = rotation({1.2, 0.5, 0.3});
  const Result by_quaternion = solve(scene);
  scene.spheres[1].dipole = 3 * rotate(scene.spheres[1].orientation, up);
  scene.spheres[1].orientation = {0, {}};
  EXPECT_LT(difference(solve(scene), by_quaternion), 1e-10);
  scene.materials[1] = tetrahedral(2);
  EXPECT_THAT([&] { solve(scene); },
              testing::ThrowsMessage<Failure>(HasSubstr("not symmetric about z")));
}

// ---- Caps of a zeta potential ----

polsphere_cap at_zeta(double zeta, double half_angle, Vec3 axis) {
  polsphere_cap made = cap(0, half_angle, axis);
  made.zeta = zeta;
  return made;
}

// Gouy and Chapman's far field, where kT / e is 1.
TEST(ZetaCaps, HaveTheEffectiveChargeDensityOfAFlatSurface) {
  for (const double kappa : {1.0, 20.0}) {
    const Scene empty = pairs_alone(water(kappa, 3e-3));
    const auto charge = [&](double zeta, double half_angle, double radius) {
      return 4 * std::tanh(zeta / 4) * kappa * radius * radius / empty.solvent_coulomb() *
             (1 - std::cos(half_angle * pi / 180)) / 2;
    };
    const auto by_charge = [&](double radius) {
      return with_caps(
          {2}, {cap(charge(3, 60, radius), 60, up), cap(charge(-1, 40, radius), 40, {1, 0, -1})});
    };
    const Material by_zeta = with_caps({2}, {at_zeta(3, 60, up), at_zeta(-1, 40, {1, 0, -1})});
    EXPECT_LT(
        difference(solve(dimer(empty, {1, 0, by_zeta}, {0.6, 0, by_zeta}, 1 / kappa)),
                   solve(dimer(empty, {1, 0, by_charge(1)}, {0.6, 0, by_charge(0.6)}, 1 / kappa))),
        1e-6);
  }
}

TEST(ZetaCaps, AWholeOneIsAZetaPotentialInAThinLayer) {
  for (const Material &surface : {Material{2}, regulated(2, 500)}) {
    Scene empty = water(500).with(&Settings::nonlinear, POLSPHERE_NONLINEAR_NO);
    empty.settings.valence[0] = 2;
    Material uniform = surface;
    uniform.zeta = -2;
    const Material capped = with_caps(surface, {at_zeta(-2, 180, up)});
    EXPECT_LT(relative_error(solve(dimer(empty, {1, 0, capped}, {1, 0, capped}, 0.004)).force,
                             solve(dimer(empty, {1, 0, uniform}, {1, 0, uniform}, 0.004)).force),
              accuracy);
  }
}

TEST(ZetaCaps, FollowTheTemperatureAndNeedSalt) {
  const Material capped = with_caps({2}, {at_zeta(3, 60, up), at_zeta(-1, 40, -1 * up)});
  Scene scene = pairs_alone(dimer(water(10), {1, 0, capped}, {1, 0, capped}, 0.1));
  Solver solver(scene);
  solver.compute();
  scene.settings.thermal_energy = 0.5;
  solver.check(polsphere_configure(solver.handle(), &scene.settings));
  EXPECT_LT(difference(solver.compute(), solve(scene)), 1e-10);
  EXPECT_THAT([&] { solve(scene.with(&Settings::kappa, 0)); },
              testing::ThrowsMessage<Failure>(HasSubstr("without salt")));
}

// ---- Limits ----

TEST(Caps, PastALimitTheDegreeIsHighAndTheLogSaysWhy) {
  Material many{2}, with_points = janus(2);
  for (int k = 0; k < 13; k++)
    many.caps.push_back(cap(1, 20, {std::cos(0.2 * k), std::sin(0.2 * k), 1}));
  with_points.points = cloud(2).points;
  const Body usual{1, 0, janus(2)};
  Scene patterns = water(10);
  for (int k = 0; k < 9; k++) patterns.add(3 * k * up, 1, 0, with_caps({2}, {cap(1, 30 + k, up)}));
  const std::vector<std::pair<Scene, const char *>> cases{
      {dimer(water(3000), usual, usual, 0.1), "kappa a reaches 3000"},
      {dimer(water(10), usual, {0, 1, point_ion()}, 0.1), "the radii run from 0 to 1"},
      {dimer(water(10), usual, {1, 0, many}, 0.1), "12 axes"},
      {dimer(water(10), usual, {1, 0, with_points}, 0.1), "point charges too"},
      {dimer(water(10), usual, {1, 0, with_caps({2}, {cap(1, 0.5, up)})}, 0.1), "below 1 degree"},
      {dimer(water(10), usual, {1, 0, with_caps({2}, {cap(1, 30, up), at_zeta(1, 50, up)})}, 0.1),
       "in mV and others"},
      {patterns, "8 different patterns"}};
  for (const auto &[scene, reason] : cases) {
    Advised advised(scene);
    EXPECT_THAT(advised.at(POLSPHERE_AT_PLAN), HasSubstr(reason));
    EXPECT_GT(advised.solver.plan().nmax, 10) << reason;
  }
  Advised thick(dimer(water(1), usual, usual, 0.1));
  EXPECT_THAT(thick.at(POLSPHERE_AT_PLAN), testing::Not(HasSubstr("caps")));
  EXPECT_FALSE(thick.solver.plan().solved_caps);
}

TEST(Caps, PastTheLimitOfTheModesTheWarningAsksForLess) {
  const Scene scene = dimer(water(200, 1e-4), {1, 0, janus(0.02)}, {1, 0, janus(0.02)}, 0.005);
  EXPECT_THAT(Advised(scene).at(POLSPHERE_AT_ESTIMATE),
              HasSubstr("the modes of the caps are at their limit"));
}

TEST(Caps, TypesThatDifferOnlyInTheirAxesAndSizeShareTheirTables) {
  Scene scene = pairs_alone(water(20));
  Random random(1);
  for (int k = 0; k < 30; k++) {
    const Vec3 axis = random.direction();
    scene.add(2.05 * k * up, 1, 0,
              with_caps({2}, {cap(k + 1, 90, axis), cap(-k - 1, 90, -1 * axis)}));
  }
  Solver solver(scene);
  solver.compute();
  EXPECT_TRUE(solver.plan().solved_caps);
  EXPECT_LT(polsphere_memory(solver.handle()), 2e7);
}

} // namespace caps
