// Walls at a plain degree: against images, plane waves, mirror spheres and finite differences.
#include <gmock/gmock.h>

#include <numeric>

#include "library/reference/closed_forms.h"
#include "library/support/errors.h"
#include "library/support/walls.h"

namespace wall {

using testing::HasSubstr;
using testing::Message;

TEST(Wall, APointChargeSeesItsImage) {
  for (const double permittivity : {2.0, 20.0, 300.0, conductor}) {
    Scene scene = solvent(0, 0);
    scene.add({4, -3, 50.7}, 0, 2, point_ion());
    scene.walls = {floor_at(50, permittivity)};
    const double image = 2 * 20 / (20 + permittivity) - 1;
    const Result found = solve(scene);
    EXPECT_NEAR(found.energy, scene.solvent_coulomb() * 4 * image / (4 * 0.7), 1e-13);
    EXPECT_NEAR(found.force[0][2], found.energy / 0.7, 1e-13);
    EXPECT_NEAR(found.wall_force[0], -found.force[0][2], 1e-13);
    EXPECT_NEAR(found.report.wall_gap, 0.7, 1e-13);
  }
}

// The potential that the wall sends back, as a sum over the lateral waves.
double reflected(const Scene &scene, double sideways, double heights) {
  const polsphere_wall &wall = scene.walls[0];
  const double step = 2e-3 / heights, solvent = scene.settings.dielectric;
  double sum = 0;
  for (int node = 0; node < 12000; node++) {
    const double k = (node + 0.5) * step, q = std::hypot(k, scene.settings.kappa);
    const double inside =
        wall.permittivity * k + 4 * M_PI * scene.settings.coulomb * wall.regulation;
    sum += (solvent * q - inside) / (solvent * q + inside) * j0(k * sideways) *
           std::exp(-q * heights) * k / q * step;
  }
  return sum;
}

TEST(Wall, InSaltEachWaveIsReflectedInItsOwnWay) {
  for (const auto &[permittivity, regulation] : {std::pair{1.0, 0.0}, {20, 0}, {300, 0}, {3, 0.8}})
    for (const double accuracy : {1e-2, 1e-4})
      for (const double kappa : {0.2, 2.0}) {
        Scene scene = solvent(kappa, 0).with(&Settings::accuracy, accuracy);
        scene.add({0, 0, 0.4}, 0, 1, point_ion());
        scene.add({0.9, 0, 0.7}, 0, 2, point_ion());
        const double direct = solve(scene).energy;
        scene.walls = {charged(floor_at(0, permittivity), 0, regulation)};
        const double images = reflected(scene, 0, 0.8) / 2 + 2 * reflected(scene, 0, 1.4) +
                              2 * reflected(scene, 0.9, 1.1);
        const double in_metal = std::exp(-0.8 * kappa) / 1.6 + 2 * std::exp(-1.4 * kappa) / 1.4;
        EXPECT_NEAR((solve(scene).energy - direct) / scene.solvent_coulomb(), images,
                    accuracy * in_metal)
            << "eps " << permittivity << " kappa " << kappa;
      }
}

TEST(Wall, AConductorFollowsKelvinsSeries) {
  for (const double gap : {1.0, 0.1}) {
    Scene scene = solvent(0, 40);
    scene.add({0, 0, 1 + gap}, 1, 3, {conductor});
    scene.walls = {floor_at(0, conductor)};
    const reference::Interaction pair = reference::two_conductors(
        dimer(solvent(0, 0), {1, 3, {conductor}}, {1, -3, {conductor}}, 2 * gap));
    const Result found = solve(scene);
    EXPECT_NEAR(found.force[0][2] / pair.force, 1, 1e-9);
    EXPECT_NEAR(2 * found.energy / pair.energy, 1, 1e-9);
  }
}

TEST(Wall, AMetalActsAsMirrorSpheres) {
  const std::vector<Material> materials{{0.5},       {conductor},       held_at(0.1),
                                        point_ion(), regulated(3, 1.5), dipolar(4)};
  for (const int order : {1, 2, 3, all_orders})
    for (const int nmax : {2, 6}) {
      Scene scene = between(cluster(materials, 6, order), {floor_at(0, conductor)}, 0.1);
      scene.settings.order = order;
      scene.settings.nmax = nmax;
      const Result found = solve(scene);
      Result doubled = solve(with_mirror_spheres(scene));
      doubled.force.resize(6);
      doubled.torque.resize(6);
      EXPECT_LT(relative_error(found.force, doubled.force), 1e-10) << order << " " << nmax;
      EXPECT_LT(relative_error(found.torque, doubled.torque), 1e-10) << order << " " << nmax;
      EXPECT_NEAR(2 * found.energy / doubled.energy, 1, 1e-10);
    }
}

// Far enough for no image to matter, the energy is the far charge times the wall's potential.
TEST(Wall, AChargedWallHasItsLonePotential) {
  const double kappa = 2, gap = 7;
  Scene scene = solvent(kappa, 4);
  scene.add({0, 0, -1 - gap}, 1, 1e-2, {2});
  const double per_volt = 1e-2 * std::exp(-kappa * gap) / (1 + kappa);
  const double stiffness = 20 * kappa / (4 * M_PI * scene.settings.coulomb);
  polsphere_wall held = ceiling_at(0, conductor), measured = ceiling_at(0, 4);
  held.has_potential = measured.has_zeta = true;
  held.potential = 0.03;
  measured.zeta = 4e-2;
  scene.settings.thermal_energy = 1e-2;
  for (const auto &[wall, potential] :
       {std::pair{held, 0.03},
        {measured, 4e-2 * std::tanh(1)},
        {charged(ceiling_at(0, 4), 0.1), 0.1 / stiffness},
        {charged(ceiling_at(0, 4), 0.1, 2), 0.1 / (stiffness + 2)}}) {
    scene.walls = {wall};
    EXPECT_NEAR(solve(scene).energy / (per_volt * potential), 1, 1e-3);
  }
}

TEST(Wall, ASlitHasThePotentialOfTwoPlates) {
  Scene scene = solvent(0.5, 0);
  scene.add({0, 0, 1}, 0, 1e-9, point_ion());
  scene.walls = {charged(floor_at(0, 4), 0.1), ceiling_at(3, conductor)};
  const double field = 4 * M_PI * scene.solvent_coulomb() * 0.1;
  EXPECT_NEAR(solve(scene).energy / 1e-9, field / 0.5 * std::sinh(1.0) / std::cosh(1.5), 1e-8);
}

TEST(Wall, ASlitOfMetalHasARowOfImages) {
  Scene scene = solvent(0.5, 0);
  scene.add({0, 0, 1}, 0, 1, point_ion());
  scene.walls = {ceiling_at(3, conductor), floor_at(0, conductor)};
  const auto law = [](double r) { return std::exp(-0.5 * r) / r; };
  double sum = 0;
  for (int n = 0; n < 20; n++) sum += 2 * law(6 * n + 6) - law(6 * n + 2) - law(6 * n + 4);
  EXPECT_NEAR(solve(scene).energy / scene.solvent_coulomb(), sum / 2, 1e-13);
}

Scene slit(int seed, double gap) {
  Scene scene = crystal(all_materials(), 7, seed).with(&Settings::nmax, 3);
  scene.settings.accuracy = 1e-3;
  return between(scene, {charged(floor_at(0, 3), 0.3, 0.2), charged(ceiling_at(0, 200), -0.2)},
                 gap);
}

TEST(Wall, ForcesAreGradientsThroughTheSwitchAndOverlaps) {
  for (const int order : {1, 2, 3, all_orders})
    for (const double gap : {0.1, -0.02}) {
      Scene scene = slit(order, gap).with(&Settings::order, order);
      scene.weight = gap > 0 ? some_weight : nullptr;
      EXPECT_LT(gradient_error(scene), 1e-7) << "order " << order << " gap " << gap;
    }
  const Scene neutral = between(crystal({{2}, {300}}, 4, 1), {floor_at(0, 3)}, 0.1);
  EXPECT_LT(gradient_error(neutral.with(&Settings::order, 2).with(&Settings::nmax, 2)), 1e-7);
}

TEST(Wall, AnyAxisServes) {
  Scene scene = slit(5, 0.1);
  Result expected = solve(scene);
  const Quaternion cycle = rotation(2 * M_PI / 3 * unit({1, 1, 1}));
  const auto turn = [](Vec3 &v) { v = {v[2], v[0], v[1]}; };
  for (int axis : {0, 1}) {
    for (Sphere &sphere : scene.spheres) {
      turn(sphere.position);
      sphere.turn(cycle);
    }
    std::for_each(scene.cell->begin(), scene.cell->end(), turn);
    std::rotate(scene.cell->begin(), scene.cell->begin() + 2, scene.cell->end());
    for (polsphere_wall &wall : scene.walls) wall.axis = axis;
    std::for_each(expected.force.begin(), expected.force.end(), turn);
    std::for_each(expected.torque.begin(), expected.torque.end(), turn);
    const Result found = solve(scene);
    EXPECT_LT(relative_error(found.force, expected.force), 1e-10) << axis;
    EXPECT_LT(relative_error(found.torque, expected.torque), 1e-10) << axis;
  }
}

TEST(Wall, ProcessesThreadsAndListsChangeNothing) {
  const Scene scene = slit(6, 0.1);
  const Result plain = solve(scene);
  EXPECT_LT(difference(solve(scene, Mode::many_processes), plain), 1e-10);
  EXPECT_LT(difference(solve(scene.with(&Settings::threads, 3), Mode::pairs_twice), plain), 1e-10);
  Solver solver(scene);
  polsphere_system unlisted = solver.host.system();
  unlisted.ghosts = 0;
  unlisted.pairs = nullptr;
  EXPECT_LT(difference(solver.compute(unlisted), plain), 1e-10);
  for (int part = 0; part < 6; part++) {
    double sum = 0;
    for (const Virial &virial : plain.sphere_virial) sum += virial[part];
    EXPECT_NEAR(sum, plain.virial[part], 1e-12);
  }
}

// The spheres come from beyond the cutoff, under one list of pairs.
TEST(Wall, TimestepsFollowSpheresThatSettle) {
  Scene scene = between(cluster({{2}, {300}}, 5, 7), {charged(floor_at(0, 3), 0.3)}, 3);
  scene.settings = {solvent(2, 4).with(&Settings::accuracy, 1e-3).settings};
  scene.settings.cutoff = 1.5;
  scene.settings.smooth = 0.5;
  scene.settings.tol = 1e-6;
  Solver solver(scene.with(&Settings::sweeps, 3), Mode::many_processes);
  solver.compute();
  for (int step = 1; step <= 145; step++) {
    for (Sphere &sphere : scene.spheres) sphere.position += Vec3{0, 0, -0.02};
    const Result found = solver.step(scene);
    if (step % 29 == 0) {
      EXPECT_LT(relative_error(found.force, solve(scene).force), 1e-3) << step;
    }
  }
}

void expect_refusal(const Scene &scene, const char *reason) {
  EXPECT_THAT([&] { solve(scene); }, testing::ThrowsMessage<Failure>(HasSubstr(reason)));
}

TEST(Wall, RefusesWhatItCannotSum) {
  const Scene spheres = cluster({{2}}, 2, 1);
  const Scene two = between(spheres, {floor_at(0, 4), ceiling_at(0, 4)}, 0.1);
  expect_refusal(two.with(&Settings::kappa, 0), "images without end");
  expect_refusal(two.with(&Settings::kappa, 1e-4), "reflections within a reach");
  expect_refusal(between(spheres, {charged(floor_at(0, 4), 1)}, 1).with(&Settings::kappa, 0),
                 "field without end");
  expect_refusal(between(spheres, {charged(floor_at(0, conductor), 1)}, 1), "draws its own charge");
  expect_refusal(between(spheres, {floor_at(0, 4)}, -1.5), "behind the wall");
  Scene corner = two;
  corner.walls[1].axis = 0;
  expect_refusal(corner, "meet in a corner");
}

} // namespace wall
