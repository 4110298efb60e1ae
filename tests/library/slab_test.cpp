// longrange in a box that is periodic in two directions: against plane waves, mirror spheres, long
// direct sums and finite differences.
#include <gmock/gmock.h>

#include <numeric>

#include "library/reference/plane_waves.h"
#include "library/support/boxed.h"
#include "library/support/errors.h"
#include "library/support/real_surfaces.h"
#include "library/support/walls.h"

#ifdef POLSPHERE_HAVE_FFT
namespace slab {

using testing::HasSubstr;
using Walls = std::vector<polsphere_wall>;

constexpr double height = 8;
const polsphere_wall metal = floor_at(0, conductor), glass = floor_at(0, 1);
const Walls capacitor{electrode(metal, 0.2), electrode(ceiling_at(height, 1), -0.3)};

// One at each of eight heights, in a plane that is tilted within itself.
Scene ions(const Walls &walls, double kappa, double cutoff, double accuracy) {
  Scene scene = solvent(kappa, 0);
  scene.cell = {{{7, 0, 0}, {2, 6, 0}, {0, 0, height}}};
  scene.materials = {point_ion()};
  scene.walls = walls;
  Random random(1);
  for (int k = 0; k < 8; k++)
    scene.spheres.push_back(
        {{random.uniform(2, 7), random.uniform(0, 6), 0.5 + k}, 0, random.normal()});
  return slab_of(scene, kappa, cutoff, accuracy);
}

// Whether anything takes up a net charge.
bool is_grounded(const Walls &walls) {
  return std::any_of(walls.begin(), walls.end(), [](const polsphere_wall &wall) {
    return wall.permittivity == conductor || wall.regulation > 0;
  });
}

TEST(Slab, IonsFollowThePlaneWaves) {
  const std::vector<Walls> enclosures{{},
                                      {metal},
                                      {glass},
                                      {ceiling_at(height, 400)},
                                      {charged(glass, 0, 0.3)},
                                      {metal, ceiling_at(height, conductor)},
                                      {glass, ceiling_at(height, 6)},
                                      {glass, ceiling_at(height, conductor)}};
  for (const double kappa : {0.0, 1e-4, 0.3, 1.5})
    for (std::size_t k = 0; k < enclosures.size(); k++) {
      Scene scene = ions(enclosures[k], kappa, 4, 0);
      if (kappa == 0 && !is_grounded(scene.walls)) scene = neutralized(scene);
      const Field expected = reference::forces_from_plane_waves(scene);
      for (const double accuracy : {1e-2, 1e-4})
        EXPECT_LT(relative_error(solve(scene.with(&Settings::accuracy, accuracy)).force, expected),
                  accuracy)
            << "kappa " << kappa << " walls " << k;
    }
}

TEST(Slab, ASquareSheetOfIonsHasItsMadelungConstant) {
  Scene scene = solvent(0, 0);
  scene.cell = {{{1, 1, 0}, {-1, 1, 0}, {0, 0, 1}}};
  scene.add({0, 0.5, 3}, 0, 1, point_ion());
  scene.add({0, 1.5, 3}, 0, -1, point_ion());
  const Result found = solve(slab_of(scene, 0, 1.5, 1e-7));
  EXPECT_NEAR(found.energy / scene.solvent_coulomb(), -1.615542626713, 1e-6);
  EXPECT_NEAR((found.virial[0] + found.virial[1]) / found.energy, 1, 1e-5);
}

// The spheres and their images in the floor fill one period.
TEST(Slab, TwoMetalsActAsMirrorSpheresInADoubledBox) {
  const std::vector<Material> materials{{0.5}, {800}, {conductor}, point_ion(), dipolar(4)};
  for (const double kappa : {0.0, 0.15})
    for (const int order : {1, 2, all_orders}) {
      Scene scene = crystal(materials, 6, 2).with(&Settings::order, order).with(&Settings::nmax, 3);
      scene = between(scene, {metal, ceiling_at(0, conductor)}, 0.1);
      Scene doubled = summed(with_mirror_spheres(scene), kappa, 5, 1e-6);
      doubled.cell->at(2) = {0, 0, 2 * (scene.walls[1].position - scene.walls[0].position)};
      const Result found = solve(slab_of(scene, kappa, 5, 1e-6));
      Result expected = solve(doubled);
      expected.force.resize(6);
      expected.torque.resize(6);
      EXPECT_LT(relative_error(found.force, expected.force), 1e-5) << kappa << " " << order;
      EXPECT_LT(relative_error(found.torque, expected.torque), 1e-5) << kappa << " " << order;
      EXPECT_NEAR(2 * found.energy / expected.energy, 1, 1e-5);
      for (const int along : {0, 1, 3})
        EXPECT_NEAR(2 * found.virial[along], expected.virial[along], 1e-4 * norm(found.force));
    }
}

// A metal leaves no tail, so a long cutoff is exact.
TEST(Slab, WithSaltEqualsALongDirectSum) {
  for (const Walls &walls : {Walls{}, {electrode(metal, 0.2)}, capacitor}) {
    Scene direct = between(crystal(all_materials(), 12, 1), walls, 0.1);
    direct = slab_of(direct.with(&Settings::nmax, 3), 0.5, 7, 1e-4);
    const Result found = solve(direct);
    ASSERT_GT(Solver(direct).plan().splitting, 0);
    direct.settings.longrange = false;
    direct.settings.cutoff = 28;
    direct.settings.smooth = 0;
    EXPECT_LT(difference(found, solve(direct)), 1e-4) << walls.size();
  }
}

// Through a dielectric the spheres meet as 1 / r^3, however much salt there is.
TEST(Slab, TheTailThroughAWallReachesPastTheCutoff) {
  for (const auto &[kappa, cutoff] : {std::pair{1.0, 11.0}, {10, 3}}) {
    Scene scene = converging(solvent(kappa, 0), 1e-4);
    scene.add({0, 0, 1 + 0.5 / kappa}, 1, 1 + kappa, {2});
    scene.add({6 + 8 / kappa, 0, 1 + 1 / kappa}, 1, 1 + kappa, {2});
    scene.walls = {floor_at(0, 400)};
    const double along = solve(scene).force[1].x;
    const double edge = 6.5 * scene.spheres[1].position.x;
    scene.cell = {{{edge, 0, 0}, {0, edge, 0}, {0, 0, 5}}};
    EXPECT_NEAR(solve(slab_of(scene, kappa, cutoff, 1e-4)).force[1].x / along, 1, 0.03) << kappa;
  }
}

// Two spheres in a crowded plane, within a Debye length of the wall and of each other.
Scene crowded_layer(double kappa, double permittivity) {
  Scene scene = solvent(kappa, 6).with(&Settings::tol, 1e-9);
  scene.cell = {{{5, 0, 0}, {0, 2.6, 0}, {0, 0, 5}}};
  scene.add({0, 0, 1 + 0.4 / kappa}, 1, 9, {2});
  scene.add({2 + 1 / kappa, 0.3, 1 + 0.8 / kappa}, 1, 9, {2});
  scene.walls = {floor_at(0, permittivity)};
  return scene;
}

// The mesh has a smooth part at the short cutoffs, and only the tail at the long one. That is weak
// enough for a direct sum.
TEST(Slab, ThinLayersAtADielectricEqualALongDirectSum) {
  for (const double kappa : {3.0, 8.0}) {
    const Scene layer = crowded_layer(kappa, 0.2);
    const Field expected =
        solve(slab_of(layer, kappa, 30, 1e-4).with(&Settings::longrange, false)).force;
    for (const double accuracy : {1e-2, 1e-3})
      for (const double debye_lengths : {8, 10, 12, 20}) {
        const Scene scene = slab_of(layer, kappa, debye_lengths / kappa, accuracy);
        EXPECT_LT(relative_error(solve(scene).force, expected), accuracy)
            << "kappa " << kappa << " cutoff " << debye_lengths;
      }
  }
}

// It comes from high degrees too, and from images that are set far back. Those are vast on a mesh
// with a smooth part, and must not drown the others. No direct sum reaches far enough.
TEST(Slab, AStrongTailDoesNotDependOnTheCutoff) {
  for (const double kappa : {1.0, 3.0, 8.0}) {
    const Scene layer = crowded_layer(kappa, 400);
    const Field expected = solve(slab_of(layer, kappa, 9 / kappa, 1e-4)).force;
    for (const double accuracy : {1e-2, 1e-3})
      for (const double debye_lengths : {6, 7, 8, 9, 10, 11, 12, 13, 20}) {
        const Scene scene = slab_of(layer, kappa, debye_lengths / kappa, accuracy);
        EXPECT_LT(relative_error(solve(scene).force, expected), 1e-2)
            << "kappa " << kappa << " cutoff " << debye_lengths;
      }
    const Scene cut = slab_of(layer, kappa, 20 / kappa, 1e-3).with(&Settings::longrange, false);
    EXPECT_GT(relative_error(solve(cut).force, expected), 0.1);
  }
}

// The gap between the spheres is just as wide as the cutoff.
TEST(Slab, TheEstimateTellsWhatATailsMeshLeavesToTheCutoff) {
  Scene scene = converging(solvent(20, 0), 1e-3);
  scene.cell = {{{5, 0, 0}, {0, 3, 0}, {0, 0, 5}}};
  scene.add({0, 0, 1.15}, 1, 9, {2});
  scene.add({2.4, 0, 1.15}, 1, 9, {2});
  scene.walls = {floor_at(0, 1)};
  const Scene cut = slab_of(scene, 20, 0.4, 1e-3);
  const double error = relative_error(solve(cut).force, solve(slab_of(scene, 20, 2, 1e-3)).force);
  ASSERT_GT(error, 1e-2);
  EXPECT_NEAR(Solver(cut).estimate().mesh, error, 0.3 * error);
}

// Past kappa a = 60 no mesh serves. Over a wall of high permittivity the tail is long and strong.
TEST(Slab, ATailThatNoMeshCarriesCountsInTheEstimate) {
  const auto estimate = [](double permittivity) {
    Scene scene = converging(solvent(100, 0), 1e-3);
    scene.cell = {{{2.5, 0, 0}, {0, 2.5, 0}, {0, 0, 5}}};
    scene.add({0, 0, 1.005}, 1, 100, {2});
    scene.walls = {floor_at(0, permittivity)};
    return Solver(slab_of(scene, 100, 0.3, 1e-3)).estimate().mesh;
  };
  EXPECT_GT(estimate(400), 1e-3);
  EXPECT_LT(estimate(conductor), 1e-4);
}

Scene heap(const Walls &walls, int seed, double kappa, double cutoff, double accuracy) {
  Scene scene = crystal({{0.5}, {800}, {conductor}, point_ion(), dipolar(3), cloud(4)}, 6, seed);
  scene = between(scene.with(&Settings::nmax, 2), walls, 0.1);
  // The cloud brings a charge of its own.
  scene.spheres[5].charge = 0;
  if (kappa == 0 && !is_grounded(walls)) {
    double net = 0.7;
    for (const Sphere &sphere : scene.spheres) net += sphere.charge;
    scene.spheres[0].charge -= net;
  }
  return slab_of(scene, kappa, cutoff, accuracy);
}

const std::vector<Walls> some_walls{
    {}, {glass}, capacitor, {charged(glass, 0.05), charged(ceiling_at(0, 300), -0.02, 0.4)}};

// The padding grows with the cutoff. With every degree on the mesh nothing else depends on that.
TEST(Slab, ThePaddingDoesNotMatter) {
  for (const double kappa : {0.0, 0.2})
    for (const Walls &walls : some_walls) {
      Solver near(heap(walls, 1, kappa, 4, 1e-6)), far(heap(walls, 1, kappa, 9, 1e-6));
      ASSERT_GT(near.plan().splitting, 1.5 * far.plan().splitting);
      EXPECT_LT(difference(near.compute(), far.compute()), 1e-5) << kappa << " " << walls.size();
    }
}

TEST(Slab, EmptySpaceTakesNoMesh) {
  const Scene scene = heap({metal}, 2, 0, 4, 1e-3);
  Scene tall = scene;
  tall.cell->at(2) = {0, 0, 1e4};
  Solver low(scene), high(tall);
  EXPECT_LT(difference(high.compute(), low.compute()), 1e-12);
  EXPECT_EQ(high.plan().mesh[2], low.plan().mesh[2]);
}

TEST(Slab, ForceTorqueAndVirialAreGradients) {
  for (const double kappa : {0.0, 0.2})
    for (std::size_t k = 0; k < some_walls.size(); k++) {
      Scene scene = heap(some_walls[k], 3, kappa, 4, 1e-5);
      scene.settings.order = std::array<int, 4>{1, 2, 3, all_orders}[(k + (kappa > 0 ? 2 : 0)) % 4];
      scene.weight = some_weight;
      EXPECT_LT(gradient_error(scene), 1e-4) << "kappa " << kappa << " walls " << k;
    }
}

TEST(Slab, AnyAxisServes) {
  Scene scene = heap(some_walls[3], 4, 0, 4, 1e-6);
  Result expected = solve(scene);
  const auto turn = [](Vec3 &v) { v = {v[2], v[0], v[1]}; };
  for (const int axis : {0, 1}) {
    for (Sphere &sphere : scene.spheres) {
      turn(sphere.position);
      sphere.turn(rotation(2 * pi / 3 * unit({1, 1, 1})));
    }
    std::for_each(scene.cell->begin(), scene.cell->end(), turn);
    std::rotate(scene.cell->begin(), scene.cell->begin() + 2, scene.cell->end());
    for (polsphere_wall &wall : scene.walls) wall.axis = axis;
    std::for_each(expected.force.begin(), expected.force.end(), turn);
    const Result found = solve(scene);
    EXPECT_LT(relative_error(found.force, expected.force), 1e-6) << axis;
    EXPECT_NEAR(found.energy / expected.energy, 1, 1e-6) << axis;
  }
}

TEST(Slab, ThreadsAndListsChangeNothingAndSpheresShareTheTotals) {
  const Scene scene = heap(some_walls[3], 5, 0, 4, 1e-3);
  const Result plain = solve(scene);
  EXPECT_LT(difference(solve(scene.with(&Settings::threads, 3)), plain), 1e-10);
  EXPECT_LT(difference(Boxed(scene, {true, true, false}).compute(), plain), 1e-10);
  EXPECT_NEAR(std::accumulate(plain.sphere_energy.begin(), plain.sphere_energy.end(), 0.0),
              plain.energy, 1e-11);
  for (int part = 0; part < 6; part++) {
    double sum = 0;
    for (const Virial &virial : plain.sphere_virial) sum += virial[part];
    const bool is_along = virial_axes.at(part)[1] != 2;
    EXPECT_NEAR(sum / plain.virial[part], 1, is_along ? 1e-10 : scene.settings.accuracy) << part;
  }
}

// Conductors and dielectrics close to each other and to both walls, against a high plain degree.
TEST(Slab, TheErrorControlAndTheContactsKeepTheAccuracy) {
  for (const Walls &walls : {capacitor, some_walls[3]}) {
    Scene scene = between(crystal({{conductor}, {2}, {200}}, 5, 6), walls, 0.05);
    scene.settings.tol = 1e-7;
    const Field exact = solve(slab_of(scene.with(&Settings::nmax, 22), 0, 5, 1e-5)).force;
    for (const double accuracy : {1e-2, 1e-3}) {
      Solver solver(slab_of(converging(scene, accuracy), 0, 4, accuracy));
      EXPECT_LT(relative_error(solver.compute().force, exact), accuracy);
      EXPECT_TRUE(solver.plan().contact);
    }
  }
}

TEST(Slab, TheEstimateIncludesTheMesh) {
  for (const double accuracy : {3e-2, 1e-4}) {
    const Scene scene = neutralized(ions({glass, ceiling_at(height, 6)}, 0, 3, accuracy));
    Solver solver(scene);
    const double error =
        relative_error(solver.compute().force, reference::forces_from_plane_waves(scene));
    EXPECT_NEAR(std::log2(solver.estimate().mesh / error), 0, 1) << accuracy;
  }
}

TEST(Slab, TheMeshFollowsSpheresThatRise) {
  Scene scene = heap({electrode(metal, 0.2)}, 7, 0, 4, 1e-3).with(&Settings::tol, 1e-6);
  Solver solver(scene.with(&Settings::sweeps, 3));
  solver.compute();
  for (int step = 1; step <= 100; step++) {
    for (Sphere &sphere : scene.spheres) sphere.position.z += sphere.position.z > 0 ? 0.12 : 0.04;
    const Result found = solver.step(scene);
    if (step % 25 == 0) {
      EXPECT_LT(relative_error(found.force, solve(scene).force), 2e-3) << step;
    }
  }
}

// A weak probe's energy is its charge times the potential.
TEST(Slab, ThePotentialIsWhatAProbeFeels) {
  for (const double kappa : {0.0, 0.2}) {
    Scene scene = heap(some_walls[3], 8, kappa, 5, 1e-6).with(&Settings::smooth, 0);
    const Field points{{0.3, 0.2, scene.walls[0].position + 0.03},
                       {1, -1, scene.walls[1].position - 0.05}};
    const std::vector<double> found = Boxed(scene, {true, true, false}).potential(points);
    scene.add({}, 0, 0, point_ion());
    std::vector<double> felt;
    for (const Vec3 point : points) {
      const auto energy = [&](double charge) {
        scene.spheres.back().position = point;
        scene.spheres.back().charge = charge;
        return solve(scene).energy;
      };
      felt.push_back((energy(0.01) - energy(-0.01)) / 0.02);
    }
    EXPECT_LT(difference(found, felt), 1e-4) << kappa;
  }
}

// Surfaces at 4 and 3 kT/e, and a Janus sphere, over an electrode.
TEST(Slab, NonlinearPairsAndCapsAreThoseOfALongCutoff) {
  Scene direct = crystal({real::surface(4), real::surface(-3), janus(2)}, 4, 9);
  direct.settings = real::electrolyte().settings;
  direct.settings.accuracy = 1e-2;
  direct.settings.nmax = 4;
  direct.settings.contact = POLSPHERE_CONTACT_YES;
  direct.settings.tol = 1e-6;
  direct.settings.cutoff = 4;
  direct = between(direct, {electrode(metal, 0.1)}, 0.2);
  Solver meshed(slab_of(direct, real::kappa, 1.6, 1e-2).with(&Settings::smooth, 0.2));
  const Result found = meshed.compute(), expected = solve(direct);
  EXPECT_GT(meshed.plan().splitting, 0);
  EXPECT_LT(relative_error(found.force, expected.force), 1e-2);
  EXPECT_LT(relative_error(found.torque, expected.torque), 1e-2);
  EXPECT_GT(relative_error(solve(direct.with(&Settings::nonlinear, POLSPHERE_NONLINEAR_NO)).force,
                           expected.force),
            0.1);
}

void expect_refusal(const Scene &scene, const char *reason) {
  EXPECT_THAT([&] { solve(scene); }, testing::ThrowsMessage<Failure>(HasSubstr(reason)));
}

TEST(Slab, RefusesWhatHasNoAnswer) {
  expect_refusal(ions({}, 0, 4, 1e-2), "the slab has the net charge");
  expect_refusal(neutralized(ions({charged(glass, 0.1)}, 0, 4, 1e-2)), "net charge 4.2,");
  expect_refusal(slab_of(crystal({held_at(1)}, 3, 1), 0, 4, 0), "a held potential");
  expect_refusal(ions({real::wall_of(real::surface(2))}, 0, 4, 1e-2), "needs a double layer");
  Scene leaning = neutralized(ions({}, 0, 4, 1e-2));
  leaning.cell->at(0).z = 1;
  expect_refusal(leaning, "tilt them only within it");
  Scene spread = neutralized(ions({}, 0, 4, 1e-2));
  spread.spheres[0].position.z = 1e9;
  expect_refusal(spread, "limit of");
  EXPECT_THAT(
      [] {
        Boxed(ions({}, 1, 4, 1e-2), {true, false, false}).compute();
      },
      testing::ThrowsMessage<Failure>(HasSubstr("a wire")));
}

TEST(Slab, RefusesAHostThatCutsTheRowsOfWaves) {
  Boxed boxed(ions({metal}, 0, 4, 1e-2), {true, true, false});
  std::array<double, 2> wave{};
  polsphere_host host{};
  host.context = wave.data();
  host.points_to_waves = [](void *context, const polsphere_block *points, polsphere_block *waves) {
    const int *size = points->size;
    *waves = {{size[0], size[1], size[2]}, {}, {1, 1, 1}, static_cast<double *>(context)};
    return true;
  };
  host.waves_to_points = [](void *, const polsphere_block *) {};
  polsphere_set_host(boxed.solver.handle(), &host);
  EXPECT_THAT([&] { boxed.compute(); }, testing::ThrowsMessage<Failure>(HasSubstr("whole rows")));
}

} // namespace slab
#endif
