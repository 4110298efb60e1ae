// Fields at walls and the charge on metal ones, against the laws of capacitors and images.
#include <gmock/gmock.h>

#include "library/support/errors.h"
#include "library/support/walls.h"

namespace electrodes {

using testing::HasSubstr;

const polsphere_wall metal = floor_at(0, conductor);

Scene under_field(Scene scene, Vec3 efield) {
  scene.settings.kappa = 0;
  scene.settings.efield = true;
  scene.efield = efield;
  return scene;
}

void expect_refusal(const Scene &scene, const char *reason) {
  EXPECT_THAT([&] { solve(scene); }, testing::ThrowsMessage<Failure>(HasSubstr(reason)));
}

// The images' potential is odd about the wall, as is that of the field.
TEST(Electrode, InAnOpenBoxAFieldOverAMetalActsAsMirrorSpheres) {
  Scene scene = between(cluster({{0.5}, {conductor}, point_ion(), dipolar(4)}, 4, 1), {metal}, 0.1);
  scene = under_field(scene, {0, 0, 0.3});
  const Result found = solve(scene);
  Result doubled = solve(with_mirror_spheres(scene));
  doubled.force.resize(4);
  EXPECT_LT(relative_error(found.force, doubled.force), 1e-10);
  EXPECT_NEAR(2 * found.energy / doubled.energy, 1, 1e-10);
  double net = 0;
  for (const Sphere &sphere : scene.spheres) net += sphere.charge;
  EXPECT_NEAR(found.wall_charge[0], -net, 1e-10);
  expect_refusal(under_field(scene, {0, 0.1, 0.3}), "would short it");
}

// At degree 1 a sphere is a polarizable point, which feels the field and its own image.
TEST(Electrode, ADielectricWallTakesAFieldAlongItAndAcrossIt) {
  const double height = 1.4, image = (20.0 - 4) / (20 + 4), polarizability = 0.5;
  Scene scene = solvent(0, 1);
  scene.add({0, 0, height}, 1, 0, {80});
  scene.walls = {floor_at(0, 4)};
  for (const auto &[field, feedback] : {std::pair{Vec3{0.3, 0.4, 0}, 1}, {Vec3{0, 0, 0.5}, 2}}) {
    const double dipole = 0.5 / (1 / polarizability + feedback * image / std::pow(2 * height, 3));
    EXPECT_NEAR(solve(under_field(scene, field)).energy * scene.solvent_coulomb(),
                -0.5 * dipole / 2, 1e-12);
  }
}

// The salt takes the rest.
TEST(Electrode, InSaltAChargeDrawsWhatTheWallsPotentialKeeps) {
  Scene scene = solvent(0.5, 0);
  scene.add({0, 0, 1}, 0, 2, point_ion());
  scene.walls = {metal, ceiling_at(3, conductor)};
  const Result found = solve(scene);
  EXPECT_NEAR(found.wall_charge[0], -2 * std::sinh(1.0) / std::sinh(1.5), 1e-12);
  EXPECT_NEAR(found.wall_charge[1], -2 * std::sinh(0.5) / std::sinh(1.5), 1e-12);
}

#ifdef POLSPHERE_HAVE_FFT
Scene capacitor(double edge, double gap, double voltage) {
  Scene scene = solvent(0, 0);
  scene.cell = {{{edge, 0, 0}, {0, edge, 0}, {0, 0, gap}}};
  scene.walls = {electrode(metal, voltage / 4), electrode(ceiling_at(gap, 1), -0.75 * voltage)};
  return slab_of(scene, 0, 1.5 * edge, 1e-5);
}

double empty_capacitance(double edge, double gap) {
  return edge * edge / (4 * pi * solvent(0, 0).solvent_coulomb() * gap);
}

TEST(Electrode, AnIonSharesItsImageByItsDistances) {
  Scene scene = capacitor(3, 4, 0.6);
  scene.add({1, 1, 1}, 0, 2, point_ion());
  const double plates = 0.6 * empty_capacitance(3, 4);
  const Result found = solve(scene);
  EXPECT_NEAR(found.wall_charge[0], plates - 2 * 0.75, 1e-10);
  EXPECT_NEAR(found.wall_charge[1], -plates - 2 * 0.25, 1e-10);
  Scene grounded = scene;
  grounded.walls = capacitor(3, 4, 0).walls;
  EXPECT_NEAR(found.force[0].z - solve(grounded).force[0].z, 2 * 0.6 / 4, 1e-10);
}

TEST(Electrode, InSaltTheEmptyGapHasTheChargesOfItsDoubleLayers) {
  Scene scene = capacitor(3, 4, 0.8).with(&Settings::kappa, 0.3);
  scene.add({1, 1, 1}, 0, 0, point_ion());
  const double per_volt = empty_capacitance(3, 4) * 1.2 / std::sinh(1.2);
  const Result found = solve(scene);
  EXPECT_NEAR(found.wall_charge[0], per_volt * (0.2 * std::cosh(1.2) + 0.6), 1e-10);
  EXPECT_NEAR(found.wall_charge[1], per_volt * (-0.6 * std::cosh(1.2) - 0.2), 1e-10);
}

// With its images the filling is an endless simple cubic lattice, whose permittivity is in the
// table of McPhedran and McKenzie, Proc. R. Soc. A 359, 45 (1978).
TEST(Electrode, ALatticeOfConductorsGivesTheGapItsPermittivity) {
  for (const auto &[filling, permittivity] : {std::pair{0.2, 1.756}, {0.3, 2.333}, {0.4, 3.261}})
    for (const int layers : {1, 3}) {
      const double voltage = 0.7, empty = empty_capacitance(1, layers);
      Scene scene = capacitor(1, layers, voltage).with(&Settings::nmax, 13);
      for (int k = 0; k < layers; k++)
        scene.add({0.5, 0.5, k + 0.5}, std::cbrt(filling * 3 / (4 * pi)), 0, {conductor});
      const Result found = solve(scene);
      EXPECT_NEAR(found.wall_charge[0] / (voltage * empty), permittivity, 2e-3) << layers;
      EXPECT_NEAR(found.wall_charge[1] / found.wall_charge[0], -1, 1e-12);
      // The battery does twice the work that the capacitor stores.
      EXPECT_NEAR(found.energy / (empty * voltage * voltage / 2), 1 - permittivity, 2e-3);
    }
}

Scene filled(const std::vector<Material> &materials, double kappa, double voltage) {
  const Scene scene = crystal(materials, 7, 1).with(&Settings::nmax, 2);
  return slab_of(between(scene, capacitor(1, 1, voltage).walls, 0.1), kappa, 4, 1e-4);
}

TEST(Electrode, TheChargeThatSpheresDrawIsTheSlopeOfTheEnergy) {
  for (const double kappa : {0.0, 0.3})
    for (const int order : {1, 2, all_orders}) {
      const Scene scene = filled(uniform_materials(), kappa, 0.5).with(&Settings::order, order);
      Scene empty = scene;
      empty.spheres = {{{}, 0, 0, 3}};
      const auto energy = [&](int wall, double rise) {
        Scene raised = scene;
        raised.walls[wall].potential += rise;
        return solve(raised).energy;
      };
      const Result found = solve(scene), bare = solve(empty);
      for (const int wall : {0, 1})
        EXPECT_NEAR(found.wall_charge[wall] - bare.wall_charge[wall],
                    (energy(wall, -0.1) - energy(wall, 0.1)) / 0.2, 1e-7)
            << kappa << " " << order;
    }
}

TEST(Electrode, HeldAndRegulatedSpheresHaveGradientsWithoutSalt) {
  EXPECT_LT(gradient_error(filled({held_at(0.1), regulated(3, 1.5), {2}}, 0, 0.5)), 1e-3);
}

// A sphere that is wired to the floor holds the charge that brings it to the floor's potential.
TEST(Electrode, AHeldSphereIsAConductorWithTheRightCharge) {
  Scene scene = capacitor(4, 5, 0.8).with(&Settings::nmax, 4);
  scene.add({1, 1, 1.3}, 1, 0, held_at(0.2));
  const Result held = solve(scene);
  scene.materials = {{conductor}};
  scene.spheres[0].charge = -held.wall_charge[0] - held.wall_charge[1];
  Solver floating(scene);
  EXPECT_LT(relative_error(floating.compute().force, held.force), 1e-8);
  EXPECT_NEAR(floating.scalars(POLSPHERE_POTENTIAL)[0], 0.2, 1e-8);
}

// Far from the spheres' own fields, a second electrode only supplies the field.
TEST(Electrode, AFieldOverOneIsAWideCapacitor) {
  Scene scene = crystal({{0.5}, {800}, {conductor}}, 5, 2).with(&Settings::nmax, 3);
  scene = slab_of(between(scene, {metal}, 0.1), 0, 4, 1e-5);
  const Result found = solve(under_field(scene, {0, 0, 0.3}));
  const double gap = 1e6;
  scene.walls.push_back(electrode(ceiling_at(scene.walls[0].position + gap, 1), -0.3 * gap));
  const Result expected = solve(scene);
  EXPECT_LT(relative_error(found.force, expected.force), 1e-4);
  EXPECT_NEAR(found.energy / expected.energy, 1, 1e-4);
  EXPECT_NEAR(found.wall_charge[0] / expected.wall_charge[0], 1, 1e-4);
  expect_refusal(under_field(scene, {0, 0, 0.3}), "their potentials set the field");
}

TEST(Electrode, ChargedPlatesMakeTheFieldOfGauss) {
  Scene scene = neutralized(crystal({{0.5}, {800}}, 4, 3)).with(&Settings::nmax, 3);
  scene = slab_of(between(scene, {floor_at(0, 3), ceiling_at(0, 50)}, 0.1), 0, 4, 1e-4);
  const Result applied = solve(under_field(scene, {0, 0, 4 * pi * scene.solvent_coulomb() * 0.2}));
  scene.walls = {charged(scene.walls[0], 0.2), charged(scene.walls[1], -0.2)};
  EXPECT_LT(relative_error(solve(scene).force, applied.force), 1e-10);
  EXPECT_LT(gradient_error(under_field(scene, {0, 0, 0.1})), 1e-3);
  // The virial leaves out qE.
  for (Sphere &sphere : scene.spheres) sphere.charge = 0;
  EXPECT_LT(gradient_error(under_field(scene, {0.2, -0.1, 0.1})), 1e-3);
}

// It starts from 0, where nothing but `varies` tells the plan of a field.
TEST(Electrode, AVoltageMayChangeOnEveryStep) {
  Scene scene = filled({{0.5}, {800}}, 0, 0).with(&Settings::tol, 1e-7);
  for (Sphere &sphere : scene.spheres) sphere.charge = 0;
  for (polsphere_wall &wall : scene.walls) wall.varies = true;
  Solver solver(scene.with(&Settings::sweeps, 3));
  solver.compute();
  for (int step = 1; step <= 40; step++) {
    scene.walls[0].potential = std::sin(0.05 * step);
    solver.check(polsphere_set_walls(solver.handle(), 2, scene.walls.data()));
    const Result found = solver.step(scene);
    if (step % 10 == 0) {
      EXPECT_LT(relative_error(found.force, solve(scene).force), 1e-3) << step;
    }
  }
}
#endif

} // namespace electrodes
