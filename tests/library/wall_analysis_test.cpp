// Beside a wall: the potential, the columns, the choice of a cutoff and the error estimate.
#include <gmock/gmock.h>

#include "library/support/boxed.h"
#include "library/support/errors.h"

namespace wall_analysis {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

const double four_pi = 4 * std::acos(-1.0);

polsphere_wall glass(double sigma) {
  polsphere_wall wall = floor_at(0, 2);
  wall.sigma = sigma;
  return wall;
}

Scene above(const polsphere_wall &wall, double kappa) {
  Scene scene;
  scene.settings.kappa = kappa;
  scene.settings.dielectric = 8;
  scene.settings.coulomb = 3;
  scene.settings.nmax = 4;
  scene.settings.tol = 1e-11;
  scene.walls = {wall};
  return scene;
}

Scene lone(const polsphere_wall &wall, double kappa, double gap, double charge) {
  Scene scene = above(wall, kappa);
  scene.add({0, 0, 1 + gap}, 1, charge, {2});
  return scene;
}

Scene cut_at(const Scene &scene, double cutoff, double smooth) {
  return scene.with(&Settings::cutoff, cutoff).with(&Settings::smooth, smooth);
}

/* ---- The potential and the columns ---- */

TEST(WallPotential, IsThatOfAnIonItsImageAndTheWall) {
  polsphere_wall electrode = floor_at(0, conductor);
  electrode.has_potential = true;
  electrode.potential = 0.4;
  for (const auto &[wall, kappa, reflection] :
       {std::tuple{electrode, 0.7, -1.0}, std::tuple{glass(0), 0.0, (8.0 - 2) / (8 + 2)}}) {
    Scene scene = above(wall, kappa);
    scene.add({0, 0, 1.5}, 0, 2, {});
    const auto from_ion = [&, kappa = kappa](Vec3 apart) {
      return length(apart) > 0 ? 2 * 3.0 / 8 * std::exp(-kappa * length(apart)) / length(apart) : 0;
    };
    const Field points = {{1, 0.5, 0}, {0.3, -1, 0.8}, {0, 0, 4}, {0, 0, 1.5}};
    std::vector<double> expected;
    for (const Vec3 x : points)
      expected.push_back(from_ion(x - Vec3{0, 0, 1.5}) +
                         reflection * from_ion(x + Vec3{0, 0, 1.5}) +
                         wall.potential * std::exp(-kappa * x.z));
    Solver solver(scene);
    EXPECT_LT(difference(solver.potential(points), expected), 1e-10) << "kappa " << kappa;
    EXPECT_NEAR(solver.scalars(POLSPHERE_POTENTIAL)[0], expected.back(), 1e-10);
  }
}

TEST(WallPotential, SumsTheImagesOfALayerThatIsPeriodicAlongTheWall) {
  Scene scene = cut_at(above(floor_at(0, conductor), 1), 25, 1);
  scene.add({1, 1, 1.5}, 0, 2, {});
  scene.cell = {{{4, 0, 0}, {0, 4, 0}, {0, 0, 4}}};
  const Vec3 point = {-6.5, 2, 5};
  double expected = 0;
  for (int x = -9; x <= 9; x++)
    for (int y = -9; y <= 9; y++)
      for (const double side : {1, -1}) {
        const double distance = length(point - Vec3{1 + 4.0 * x, 1 + 4.0 * y, 1.5 * side});
        expected += side * 2 * 3 / 8 * std::exp(-distance) / distance;
      }
  EXPECT_NEAR(Boxed(scene, {true, true, false}).potential({point})[0] / expected, 1, 1e-7);
}

TEST(WallPotential, IsACoshInAnEmptySlit) {
  Scene scene = above(glass(0.1), 0.5);
  scene.walls.push_back(glass(0.1));
  scene.walls[1].upper = true;
  scene.walls[1].position = 3;
  scene.add({0, 0, 1}, 0, 0, {});
  const std::vector<double> found =
      Solver(cut_at(scene, 12, 1)).potential({{5, 0, 0}, {0, 0, 1}, {0, 2, 2.5}});
  const auto at = [](double z) {
    return four_pi * 3 / 8 * 0.1 / 0.5 * std::cosh(0.5 * (z - 1.5)) / std::sinh(0.5 * 1.5);
  };
  EXPECT_LT(difference(found, {at(0), at(1), at(2.5)}), 1e-10);
}

TEST(WallPotential, IsContinuousAcrossASphereAndFlatOnAnElectrode) {
  polsphere_wall electrode = floor_at(0, conductor);
  electrode.has_potential = true;
  electrode.potential = 0.4;
  Solver solver(lone(electrode, 1, 1, 2).with(&Settings::nmax, 16));
  for (const Vec3 way : {Vec3{0, 0, -1}, Vec3{0.6, 0, 0.8}}) {
    const auto sides =
        solver.potential({Vec3{0, 0, 2} + (1 - 1e-9) * way, Vec3{0, 0, 2} + (1 + 1e-9) * way});
    EXPECT_NEAR(sides[0], sides[1], 1e-7);
  }
  EXPECT_LT(difference(solver.potential({{0, 0, 0}, {1, 2, 0}}), {0.4, 0.4}), 1e-10);
}

TEST(WallPotential, IsRefusedBehindTheWall) {
  Solver solver(lone(glass(0), 1, 1, 2));
  const Field points = {{0, 0, 1}, {0, 0, -0.5}};
  EXPECT_THAT([&] { solver.potential(points); },
              ThrowsMessage<Failure>(HasSubstr("point 1 at (0, 0, -0.5) is behind a wall")));
}

// So far up that the images are lost. Degree n of the wall's potential is then psi (2n + 1) i_n.
TEST(WallColumns, AreThoseOfAConductorInADecayingField) {
  const double height = 14;
  const double psi = four_pi * 3 / 8 * 1e4 * std::exp(-height);
  Scene scene = above(glass(1e4), 1);
  scene.add({0, 0, height}, 1, 0.05, {conductor});
  Solver isolated(scene);
  EXPECT_NEAR(isolated.scalars(POLSPHERE_CHARGE)[0], 0.05, 1e-12);
  EXPECT_NEAR(isolated.scalars(POLSPHERE_POTENTIAL)[0], psi * std::exp(1) / 2 + 3.0 / 8 * 0.05 / 2,
              1e-9);
  EXPECT_NEAR(isolated.vectors(POLSPHERE_DIPOLE)[0].z, 8.0 / 3 * psi * std::exp(1) / 2, 1e-9);

  scene.spheres[0].charge = 0;
  scene.materials[0].potential = 0;
  EXPECT_NEAR(Solver(scene).scalars(POLSPHERE_CHARGE)[0], -8.0 / 3 * psi * std::exp(1), 1e-9);
}

TEST(WallColumns, HaveOrdersThatAddUpToTheWhole) {
  Solver solver(lone(glass(0.3), 1, 1, 2));
  for (const polsphere_quantity part : {POLSPHERE_FORCE, POLSPHERE_OSMOTIC}) {
    double sum = 0;
    for (int order = 1; order <= 7; order++) sum += solver.vectors(part, order)[0].z;
    EXPECT_NEAR(sum / solver.vectors(part)[0].z, 1, 1e-8);
  }
}

/* ---- The choice of a cutoff ---- */

Scene with_chosen_cutoff(const Scene &scene, const polsphere_box &box = {}) {
  Solver solver(scene);
  const polsphere_system system = solver.host.system();
  polsphere_cutoff chosen{};
  solver.check(polsphere_choose_cutoff(solver.handle(), &system, &box, false, &chosen));
  return cut_at(scene, chosen.cutoff, chosen.smooth);
}

double cutoff_error(const Scene &scene) {
  return relative_error(solve(scene).force, solve(cut_at(scene, 300, 1)).force);
}

const polsphere_box wide_slab = {{{90, 0, 0}, {0, 90, 0}, {0, 0, 90}}, {true, true, false}, false};

TEST(WallCutoff, ReachesTheWallOrTheImageFromALoneSphere) {
  EXPECT_LT(cutoff_error(with_chosen_cutoff(lone(glass(0.1), 1, 20, 2))), 3e-3);
  EXPECT_LT(cutoff_error(with_chosen_cutoff(lone(glass(0.1), 1, 20, 0))), 3e-3);
  EXPECT_LT(cutoff_error(with_chosen_cutoff(lone(glass(0), 1, 20, 2))), 3e-3);
}

TEST(WallCutoff, ServesWhereAStronglyChargedWallWillHoldDiluteSpheres) {
  for (const double charge : {0.0, 2.0}) {
    Scene scene = with_chosen_cutoff(lone(glass(1e6), 1, 60, charge), wide_slab);
    EXPECT_LT(scene.settings.cutoff, 30);
    scene.spheres[0].position.z = 16;
    ASSERT_GT(std::abs(solve(cut_at(scene, 300, 1)).energy), 0.3) << "of kT";
    EXPECT_LT(cutoff_error(scene), 3e-3);
  }
}

TEST(WallCutoff, SpansTheImagesOfASmallBoxWithoutSalt) {
  const polsphere_box box = {{{4, 0, 0}, {0, 4, 0}, {0, 0, 4}}, {}, false};
  Scene scene = with_chosen_cutoff(lone(glass(0), 0, 50, 2), box);
  scene.spheres[0].position.z += 3;
  EXPECT_LT(cutoff_error(scene), 1e-12);
}

TEST(WallCutoff, IgnoresAWallThatNoSphereFeels) {
  Scene scene = lone(glass(0), 1, 200, 2);
  scene.add({3, 0, 201}, 1, 2, {2});
  Scene open = scene;
  open.walls.clear();
  EXPECT_EQ(with_chosen_cutoff(scene).settings.cutoff, with_chosen_cutoff(open).settings.cutoff);
}

TEST(WallCutoff, AdvisesLongrangeWithoutSalt) {
  EXPECT_THAT([] { with_chosen_cutoff(lone(glass(0), 0, 1, 2), wide_slab); },
              ThrowsMessage<Failure>(HasSubstr("longrange yes")));
}

/* ---- The estimate ---- */

// Too far apart to feel each other. The lowest layer has this gap to the wall.
Scene sparse_layers(const polsphere_wall &wall, int side, int layers, double gap, double charge) {
  Scene scene = above(wall, 1);
  scene.materials = {{2}};
  for (int layer = 0; layer < layers; layer++)
    for (int x = 0; x < side; x++)
      for (int y = 0; y < side; y++)
        scene.spheres.push_back({{40.0 * x, 40.0 * y, 1 + gap + 40 * layer}, 1, charge});
  return cut_at(scene, 12, 2);
}

TEST(WallEstimate, FindsWhatTheCutoffTakesAndNamesACure) {
  for (const Scene &scene :
       {cut_at(lone(glass(1), 1, 3.5, 9), 4, 1), cut_at(lone(glass(1), 1, 3.5, 0), 4, 1),
        cut_at(lone(glass(0), 1, 1.8, 9), 4, 1), cut_at(lone(glass(0), 0, 5, 9), 4, 1)}) {
    const polsphere_estimate estimate = Solver(scene).estimate();
    ASSERT_TRUE(estimate.valid);
    EXPECT_NEAR(estimate.cutoff / cutoff_error(scene), 1, 0.2);
    EXPECT_LT(cutoff_error(cut_at(scene, estimate.better_cutoff, 1)), 3e-3);
  }
}

TEST(WallEstimate, FindsWhatTheDegreeTakesFromTheLowestOfManyLayers) {
  Scene scene = sparse_layers(floor_at(0, conductor), 3, 80, 0.2, 9).with(&Settings::nmax, 1);
  Random random(1);
  for (Sphere &sphere : scene.spheres) sphere.position.x += 2 * random.normal_vector().x;
  const Scene single = lone(floor_at(0, conductor), 1, 0.2, 9);
  const double truth = relative_error(solve(single.with(&Settings::nmax, 1)).force,
                                      solve(single.with(&Settings::nmax, 24)).force);
  Solver solver(scene);
  polsphere_system system = solver.host.system();
  system.next_step = true;
  polsphere_estimate estimate{};
  solver.check(polsphere_estimate_error(solver.handle(), &system, false, &estimate));
  EXPECT_NEAR(estimate.degree / truth, 1, 0.4);
}

// The forces along the wall cancel, but not the one across it.
TEST(WallEstimate, MeasuresALatticeOnAWallAsItIs) {
  const polsphere_estimate estimate = Solver(sparse_layers(glass(0.1), 5, 1, 1, 2)).estimate();
  ASSERT_TRUE(estimate.valid);
  EXPECT_FALSE(estimate.melted);
  EXPECT_LT(estimate.degree, 2e-3);
  EXPECT_LT(estimate.cutoff, 1e-4);
}

TEST(WallEstimate, EndsInASlit) {
  Scene scene = cut_at(lone(glass(1), 1, 0.5, 9), 3, 1);
  scene.walls.push_back(glass(1));
  scene.walls[1].upper = true;
  scene.walls[1].position = 5;
  const double truth = relative_error(solve(scene).force, solve(cut_at(scene, 20, 1)).force);
  EXPECT_NEAR(Solver(scene).estimate().cutoff / truth, 1, 0.3);
}

} // namespace wall_analysis
