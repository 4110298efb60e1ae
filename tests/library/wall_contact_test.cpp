// A sphere at a wall is exact at any collective degree: against a plain truncation at a high
// degree, a mirror sphere, closed forms and finite differences.
#include <gtest/gtest.h>

#include "library/support/errors.h"

namespace wall_contact {

using testing::Message;

constexpr double accuracy = 1e-3;

polsphere_wall floor_of(double permittivity, double sigma = 0, double regulation = 0) {
  polsphere_wall wall = floor_at(0, permittivity);
  wall.sigma = sigma;
  wall.regulation = regulation;
  return wall;
}

polsphere_wall held_floor(double potential) {
  polsphere_wall wall = floor_of(conductor);
  wall.has_potential = true;
  wall.potential = potential;
  return wall;
}

const polsphere_wall metal = floor_of(conductor), electrode = held_floor(0.05);
const polsphere_wall glass = floor_of(4, -0.1), oxide = floor_of(300, 0.2, 1);

Scene water(double kappa) { return converging(solvent(kappa, 0), accuracy); }

Vec3 normal_of(const polsphere_wall &wall) {
  return (wall.upper ? -1 : 1) * std::array<Vec3, 3>{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}[wall.axis];
}

Scene at_wall(Scene scene, const polsphere_wall &wall, const Body &body, double gap) {
  scene.walls = {wall};
  scene.add((body.radius + gap) * normal_of(wall), body.radius, body.charge, body.material);
  return scene;
}

Scene raised(Scene scene, double by) {
  for (Sphere &sphere : scene.spheres) sphere.position += by * normal_of(scene.walls[0]);
  return scene;
}

Scene plain(const Scene &scene, int nmax) {
  return scene.with(&Settings::nmax, nmax)
      .with(&Settings::contact, POLSPHERE_CONTACT_NO)
      .with(&Settings::accuracy, 0);
}

Scene with_contacts(const Scene &scene, int nmax) {
  return scene.with(&Settings::nmax, nmax).with(&Settings::contact, POLSPHERE_CONTACT_YES);
}

// One handle serves all gaps, so that its tables are made once.
void expect_plain_result(const Scene &touching, const std::vector<double> &gaps,
                         const std::vector<int> &degrees) {
  std::vector<Result> expected;
  expected.reserve(gaps.size());
  for (const double gap : gaps) expected.push_back(solve(plain(raised(touching, gap), 32)));
  for (const int nmax : degrees) {
    Solver solver(with_contacts(touching, nmax));
    for (std::size_t k = 0; k < gaps.size(); k++) {
      solver.host.load(raised(touching, gaps[k]));
      EXPECT_LT(difference(solver.compute(), expected[k]), accuracy)
          << "nmax " << nmax << " gap " << gaps[k];
    }
  }
}

TEST(WallContact, EverySurfaceAtEveryWall) {
  Material coated{conductor};
  coated.shell_thickness = 0.1;
  coated.shell_permittivity = 20;
  const std::vector<Material> surfaces{{2}, {conductor}, held_at(0.08), regulated(3, 1.5), coated};
  const std::vector<polsphere_wall> walls{glass, oxide, electrode};
  for (std::size_t k = 0; k < surfaces.size(); k++)
    for (const double kappa : {0.7, 8.0}) {
      SCOPED_TRACE(Message() << "surface " << k << " kappa " << kappa);
      const polsphere_wall &wall = walls[(k + (kappa > 1)) % walls.size()];
      expect_plain_result(at_wall(water(kappa), wall, {1, 2, surfaces[k]}, 0), {0.05, 0.3, 3},
                          {0, 3});
    }
}

TEST(WallContact, LayerFarThickerThanTheSphere) {
  expect_plain_result(at_wall(water(1e-3), glass, {1, 2, {300}}, 0), {0.1}, {0, 2});
}

TEST(WallContact, PatternsAtEveryFace) {
  for (int face = 0; face < 6; face++) {
    SCOPED_TRACE(Message() << "face " << face);
    polsphere_wall wall = face % 3 == 0 ? electrode : glass;
    wall.axis = face / 2;
    wall.upper = face % 2 == 1;
    Scene scene = at_wall(water(2), wall, {1, 1, dipolar(face < 3 ? 300 : 2)}, 0);
    scene.spheres[0].dipole = Random(face).normal_vector();
    expect_plain_result(scene, {0.08}, {2});
  }
}

TEST(WallContact, MetalIsAMirrorSphere) {
  for (const double kappa : {0.0, 60.0, 1e4})
    for (const double permittivity : {2.0, conductor}) {
      SCOPED_TRACE(Message() << "kappa " << kappa << " eps " << permittivity);
      const double gap = 0.1 / (kappa + 5);
      const Scene empty = with_contacts(water(kappa), 1);
      const Result found = solve(at_wall(empty, metal, {1, 2, {permittivity}}, gap));
      const Result pair =
          solve(dimer(empty, {1, 2, {permittivity}}, {1, -2, {permittivity}}, 2 * gap));
      EXPECT_NEAR(2 * found.energy / pair.energy, 1, accuracy);
      EXPECT_NEAR(found.force[0][2] / dot(pair.force[1], oblique), 1, accuracy);
    }
}

// ---- Closed forms ----

TEST(WallContact, ConductorFollowsKelvinsSeries) {
  const auto capacitance = [](double gap) {
    const double angle = std::acosh(1 + gap);
    double sum = 0;
    for (int image = 1; image * angle < 40; image++) sum += 1 / std::sinh(image * angle);
    return std::sinh(angle) * sum;
  };
  const Scene touching = at_wall(water(0), metal, {1, 1, {conductor}}, 0);
  const auto energy = [&](double gap) {
    return touching.solvent_coulomb() / 2 * (1 / capacitance(gap) - 1);
  };
  Solver solver(with_contacts(touching, 2));
  for (const double gap : {3.0, 0.3, 0.1, 1e-2, 1e-3}) {
    solver.host.load(raised(touching, gap));
    const Result found = solver.compute();
    const double force = (energy(0.9999 * gap) - energy(1.0001 * gap)) / (2e-4 * gap);
    EXPECT_NEAR(found.energy / energy(gap), 1, accuracy) << gap;
    EXPECT_NEAR(found.force[0][2] / force, 1, accuracy) << gap;
  }
}

// The force is 2 pi a times the energy of two plates, which reflect by 1 at constant charge and by
// -1 at constant potential. That is wrong by terms of order 1 / (kappa a).
void expect_derjaguin(double kappa, bool held_sphere, bool held_wall, double sphere_psi) {
  const double wall_psi = 0.2, unit = water(kappa).solvent_coulomb();
  const polsphere_wall wall =
      held_wall ? held_floor(wall_psi) : floor_of(1e-3, wall_psi * kappa / (4 * pi * unit));
  const Body body{1, sphere_psi * (1 + kappa) / unit,
                  held_sphere ? held_at(sphere_psi) : Material{1e-3}};
  const Scene touching = at_wall(water(kappa), wall, body, 0);
  const double of_sphere = held_sphere ? -1 : 1, of_wall = held_wall ? -1 : 1;
  Solver solver(touching);
  for (const double screening : {0.1, 1.0, 4.0, 12.0}) {
    solver.host.load(raised(touching, screening / kappa));
    const double decay = std::exp(-screening);
    const double images = of_wall * sphere_psi * sphere_psi + of_sphere * wall_psi * wall_psi;
    const double plates = kappa / (2 * unit) * decay *
                          (2 * sphere_psi * wall_psi + images * decay) /
                          (1 - of_sphere * of_wall * decay * decay);
    EXPECT_NEAR(solver.compute().force[0][2] / plates, 1,
                accuracy + 4 / (kappa * std::min(screening, 1.0)))
        << "kappa h " << screening;
  }
}

TEST(WallContact, ThinLayersFollowDerjaguin) {
  for (const bool held_sphere : {false, true})
    for (const bool held_wall : {false, true}) {
      SCOPED_TRACE(Message() << "held sphere " << held_sphere << " wall " << held_wall);
      expect_derjaguin(held_sphere == held_wall ? 3e4 : 1e3, held_sphere, held_wall, -0.07);
    }
  expect_derjaguin(1e6, false, true, -0.07);
}

TEST(WallContact, NeutralSphereFeelsAChargedWallFarBeyondItsTable) {
  expect_derjaguin(3e4, false, false, 0);
}

// ---- Gradients ----

TEST(WallContact, ForceIsTheGradientFromOverlapToTheCutoff) {
  for (const auto &[wall, material] :
       {std::pair<polsphere_wall, Material>{glass, {2}}, {electrode, {conductor}}}) {
    const Scene touching = with_contacts(at_wall(water(3), wall, {1, 2, material}, 0), 2)
                               .with(&Settings::cutoff, 2.5)
                               .with(&Settings::smooth, 1.0);
    Solver solver(touching);
    const auto at = [&](double gap) {
      solver.host.load(raised(touching, gap));
      return solver.compute();
    };
    std::vector<double> gaps{-0.5, -0.02, -3e-3, -3e-6, 3e-6};
    while (gaps.back() < 2.4 / 1.15) gaps.push_back(gaps.back() * (gaps.back() < 0.2 ? 4 : 1.15));
    for (const double gap : gaps) {
      const double step = 1e-3 * std::min(std::abs(gap), 0.01);
      const Result found = at(gap);
      const double slope = (at(gap + step).energy - at(gap - step).energy) / (2 * step);
      EXPECT_NEAR(found.force[0][2], -slope, 1e-5 * (std::abs(slope) + std::abs(found.energy)))
          << gap;
      EXPECT_NEAR(found.wall_force[0], -found.force[0][2], 1e-12 * std::abs(slope)) << gap;
    }
  }
}

// Unequal spheres, close to each other and to one wall or both.
Scene narrow_slit() {
  Scene scene = with_contacts(water(3), 2).with(&Settings::cutoff, 3.0);
  scene.walls = {glass, electrode};
  scene.walls[1].upper = true;
  scene.walls[1].position = 2.15;
  scene.materials = {{2}, {conductor}, point_ion()};
  scene.spheres = {{{0, 0, 1.05}, 1, 2, 0},
                   {{1.9, 0.2, 0.9}, 0.83, -1, 0},
                   {{0.6, 1.7, 1.4}, 0.7, 1, 1},
                   {{-1, -1, 0.4}, 0, 1, 2}};
  return scene;
}

TEST(WallContact, ForceOnEachWallOfASlitIsAGradient) {
  const Scene scene = narrow_slit();
  Solver solver(scene);
  const Result found = solver.compute();
  for (std::size_t wall = 0; wall < 2; wall++) {
    const auto energy = [&](double shift) {
      Scene moved = scene;
      moved.walls[wall].position += shift;
      solver.check(polsphere_set_walls(solver.handle(), 2, moved.walls.data()));
      return solver.compute().energy;
    };
    EXPECT_NEAR(found.wall_force[wall], (energy(-1e-5) - energy(1e-5)) / 2e-5,
                1e-6 * norm(found.force));
  }
}

// ---- Tables ----

// Too far apart to feel each other.
Scene lone_spheres(double kappa, const std::vector<double> &radii) {
  Scene scene = with_contacts(water(kappa), 1).with(&Settings::cutoff, 2.0);
  scene.walls = {glass};
  scene.materials = {{2}};
  for (const double radius : radii)
    scene.spheres.push_back({{5.0 * scene.size(), 0, radius + 0.06}, radius, -radius, 0});
  return scene;
}

TEST(WallContact, RadiiAndKappaAreInterpolated) {
  const std::vector<double> radii{0.8, 0.83, 0.91, 0.96, 1};
  Solver solver(lone_spheres(6, radii));
  solver.compute();
  const Scene drifted = lone_spheres(6.3, radii);
  solver.check(polsphere_configure(solver.handle(), &drifted.settings));
  EXPECT_LT(relative_error(solver.step(drifted).force, solve(plain(drifted, 24)).force), accuracy);
}

TEST(WallContact, AnotherWallGetsOtherTables) {
  Scene scene = lone_spheres(6, {1});
  Solver solver(scene);
  solver.compute();
  scene.walls = {electrode};
  solver.check(polsphere_set_walls(solver.handle(), 1, scene.walls.data()));
  EXPECT_LT(difference(solver.compute(), solve(plain(scene, 32))), accuracy);
}

TEST(WallContact, TimestepsInSinglePrecisionAndOnThreadsAgree) {
  const Scene scene = narrow_slit(), moved = raised(scene, 0.01);
  Solver solver(scene.with(&Settings::tol, 1e-4).with(&Settings::threads, 2));
  solver.compute();
  solver.step(scene);
  EXPECT_LT(relative_error(solver.step(moved).force, solve(moved).force), 3e-4);
}

TEST(WallContact, AnalysisHasTheDipoleOfASphereOfDegreeZero) {
  const Scene scene = at_wall(water(4), glass, {1, 2, {conductor}}, 0.1);
  Solver found(with_contacts(scene, 0)), expected(plain(scene, 24));
  found.compute();
  expected.compute();
  EXPECT_LT(relative_error(found.vectors(POLSPHERE_DIPOLE), expected.vectors(POLSPHERE_DIPOLE)),
            accuracy);
}

// ---- The choice of degree ----

// Six spheres around one on the wall, and in a sediment three more in their hollows.
Scene deposit(Scene scene, const polsphere_wall &wall, const Material &material, double gap,
              int layers) {
  Random random(7);
  const double pitch = 2 + 2 * gap;
  const auto add = [&](double distance, double angle, double height) {
    const Vec3 place{distance * std::cos(angle), distance * std::sin(angle), height};
    scene.spheres.push_back({place + gap / 2 * random.direction(), 1, random.uniform(1, 2)});
  };
  scene.walls = {wall};
  scene.materials = {material};
  add(0, 0, 1 + 1.5 * gap);
  for (int k = 0; k < 6; k++) add(pitch, k * pi / 3, 1 + 1.5 * gap);
  for (int k = 0; k < 3 && layers > 1; k++)
    add(pitch / std::sqrt(3), (4 * k + 1) * pi / 6, 1 + 1.5 * gap + pitch * std::sqrt(2.0 / 3));
  return scene;
}

TEST(WallContact, AutomaticDegreeKeepsTheAccuracy) {
  const double aim = 1e-2;
  for (const auto &[kappa, layers] : {std::pair{1.0, 2}, {10.0, 1}, {30.0, 2}})
    for (const bool of_metal : {false, true}) {
      SCOPED_TRACE(Message() << "kappa " << kappa << " metal " << of_metal);
      const Scene scene =
          deposit(water(kappa).with(&Settings::cutoff, 10 / kappa).with(&Settings::tol, 1e-5),
                  of_metal ? electrode : glass, {of_metal ? conductor : 2}, 0.05, layers);
      EXPECT_LT(relative_error(solve(scene.with(&Settings::accuracy, aim)).force,
                               solve(plain(scene, 28)).force),
                aim);
    }
}

// The wall's potential is then far above that of the spheres, which answer only its slope.
TEST(WallContact, NeutralSpheresInAThickLayerKeepTheAccuracy) {
  const double aim = 1e-2;
  for (const double kappa : {1e-4, 0.1}) {
    Scene scene = deposit(water(kappa).with(&Settings::tol, 1e-6), electrode, {2}, 0.1, 1);
    for (Sphere &sphere : scene.spheres) sphere.charge = 0;
    EXPECT_LT(relative_error(solve(scene.with(&Settings::accuracy, aim)).force,
                             solve(plain(scene, 20)).force),
              aim)
        << kappa;
  }
}

TEST(WallContact, TimestepsKeepTheAccuracyAsSpheresSettle) {
  const double aim = 1e-2;
  const Scene start = deposit(water(3).with(&Settings::cutoff, 3.0), glass, {2}, 0.2, 1);
  Solver solver(start.with(&Settings::accuracy, aim).with(&Settings::sweeps, 2));
  solver.compute();
  Result found;
  for (int step = 1; step <= 60; step++) found = solver.step(raised(start, -0.002 * step));
  const double error = relative_error(found.force, solve(plain(raised(start, -0.12), 24)).force);
  EXPECT_LT(error, aim);
  EXPECT_NEAR(found.report.checked_error, error, aim / 2);
}

} // namespace wall_contact
