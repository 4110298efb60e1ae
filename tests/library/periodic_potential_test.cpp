// The potential at points under longrange, against sums that use no mesh.
#include <gtest/gtest.h>

#include "library/support/boxed.h"
#include "library/support/errors.h"

namespace periodic_potential_test {

class PeriodicPotential : public testing::Test {
#ifndef POLSPHERE_HAVE_FFT
  void SetUp() override { GTEST_SKIP() << "this build has no Fourier transform"; }
#endif
};

// Ewald's sum, term by term, for neutral point charges in a cube. One at the point is left out.
double ewald_potential(const Scene &scene, double edge, Vec3 point) {
  const double alpha = 2 / edge;
  double sum = 0;
  for (const Sphere &ion : scene.spheres)
    for (int n = 0; n < 9 * 9 * 9; n++) {
      const int u = n % 9 - 4, v = n / 9 % 9 - 4, w = n / 81 - 4;
      const Vec3 whole{1.0 * u, 1.0 * v, 1.0 * w}, apart = point - ion.position;
      const double r = length(apart + edge * whole);
      sum += ion.charge * (r > 0 ? std::erfc(alpha * r) / r : -2 * alpha / std::sqrt(pi));
      const Vec3 k = 2 * pi / edge * whole;
      if (length(k) > 0)
        sum += ion.charge * 4 * pi / std::pow(edge, 3) * std::cos(dot(k, apart)) *
               std::exp(-dot(k, k) / (4 * alpha * alpha)) / dot(k, k);
    }
  return scene.solvent_coulomb() * sum;
}

TEST_F(PeriodicPotential, OfIonsWithoutSaltIsEwaldsSum) {
  const double edge = 6;
  Scene scene = solvent(0, 0).with(&Settings::longrange, true).with(&Settings::accuracy, 1e-6);
  scene.settings.cutoff = 5;
  scene.materials = {point_ion()};
  scene.cell = {{{edge, 0, 0}, {0, edge, 0}, {0, 0, edge}}};
  Random random(1);
  for (const double charge : {1, 2, -3, 1, -1})
    scene.spheres.push_back({random.normal_vector(), 0, charge});
  // More than one batch of probes, of which a few are compared.
  Field points = random.field(5000);
  points[0] = scene.spheres[2].position;
  const std::vector<double> all = Boxed(scene).potential(points);
  std::vector<double> found, expected;
  for (std::size_t k = 0; k < points.size(); k += 249) {
    found.push_back(all[k]);
    expected.push_back(ewald_potential(scene, edge, points[k]));
  }
  EXPECT_LT(difference(found, expected), 1e-5);
}

TEST_F(PeriodicPotential, OfPolarizedSpheresInSaltIsThatOfALongCutoff) {
  for (const int order : {all_orders, 2}) {
    Scene direct =
        crystal({{40}, {2}, point_ion(), dipolar(3)}, 5, 2).with(&Settings::order, order);
    direct.settings.nmax = 2;
    direct.settings.cutoff = 35;
    direct.settings.smooth = 0;
    Random random(2);
    Field points = 3 * random.field(20);
    for (const Sphere &sphere : direct.spheres) points.push_back(sphere.position + 0.4 * oblique);
    const std::vector<double> expected = Boxed(direct).potential(points);
    const Scene cut = direct.with(&Settings::cutoff, 5).with(&Settings::smooth, 1);
    ASSERT_GT(difference(Boxed(cut).potential(points), expected), 1e-2);
    const Scene meshed = cut.with(&Settings::longrange, true);
    Boxed boxed(meshed);
    EXPECT_LT(difference(boxed.potential(points), expected), 1e-4);

    Solver hosted(meshed);
    polsphere_system lent = hosted.host.system();
    lent.box = boxed.system.box;
    std::vector<double> found(points.size());
    hosted.check(
        polsphere_potential(hosted.handle(), &lent, points.size(), &points[0].x, found.data()));
    EXPECT_LT(difference(found, expected), 1e-4);
  }
}

TEST_F(PeriodicPotential, KeepsTheAccuracyWithContacts) {
  Scene scene = converging(crystal({{40}, {2}}, 3, 1), 1e-3).with(&Settings::smooth, 1);
  scene.settings.kappa = 0.8;
  const Field points = 3 * Random(3).field(20);
  const std::vector<double> expected = Boxed(scene.with(&Settings::cutoff, 15)).potential(points);
  ASSERT_GT(difference(Boxed(scene).potential(points), expected), 1e-2);
  const Scene meshed = scene.with(&Settings::longrange, true);
  EXPECT_LT(difference(Boxed(meshed).potential(points), expected), 1e-3);
}

} // namespace periodic_potential_test
