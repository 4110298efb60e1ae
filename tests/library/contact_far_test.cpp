// What comes from far away must meet a sphere's true response, however the contacts have split it.
#include <gtest/gtest.h>

#include "library/support/errors.h"

namespace contact_far {

using testing::Message;

Scene charged_and_neutral(double kappa, double accuracy, const Material &neutral, double gap) {
  return dimer(converging(solvent(kappa, 0), accuracy), {1, 1, {2}}, {1, 0, neutral}, gap);
}

double repulsion(Solver &solver, const Scene &scene) {
  solver.host.load(scene);
  return dot(solver.compute().force[1], oblique);
}

// The next term, that of the quadrupole, is about 3 / r^2 of this one.
TEST(DistantPair, AnInducedDipoleAttractsAsTheFifthPower) {
  for (const double ratio : {0.03, 2.5, conductor})
    for (const double accuracy : {0.0, 1e-2}) {
      const Material neutral{ratio * solvent(0, 0).settings.dielectric};
      Solver solver(charged_and_neutral(0, accuracy, neutral, 1));
      for (const double r : {20.0, 50.0, 100.0, 300.0, 1000.0}) {
        const Scene scene = charged_and_neutral(0, accuracy, neutral, r - 2);
        const double polarizability = 1 - 3 / (ratio + 2);
        const double law = -2 * scene.solvent_coulomb() * polarizability / std::pow(r, 5);
        EXPECT_NEAR(repulsion(solver, scene) / law, 1, 4 / (r * r) + 1e-4)
            << "eps " << ratio << " accuracy " << accuracy << " r " << r;
      }
    }
}

// Among many charges the tables end early, and the collective dipole is all that is left.
TEST(DistantPair, TheLawHoldsAmongManyCharges) {
  const double r = 300;
  Scene scene = charged_and_neutral(0, 1e-2, {conductor}, r - 2);
  for (int k = 1; k <= 20; k++) scene.spheres.push_back({{0, 0, 1e5 * k}, 1, 1e-9, 1});
  EXPECT_NEAR(dot(solve(scene).force[1], oblique) * std::pow(r, 5) / scene.solvent_coulomb(), -2,
              1e-3);
}

TEST(DistantPair, ANeutralClusterFeelsOneChargeInSalt) {
  Scene scene = converging(cluster({{800}}, 14, 1), 1e-2).with(&Settings::kappa, 1);
  for (Sphere &sphere : scene.spheres) sphere.charge = 0;
  scene.add({16, 0, 0}, 1, 1000, {2});
  const Scene plain = scene.with(&Settings::nmax, 16).with(&Settings::accuracy, 0);
  EXPECT_LT(relative_error(solve(scene).force, solve(plain).force), 1e-2);
}

TEST(DistantPair, ANeutralSphereFeelsItsImageInAnySalt) {
  for (const double kappa : {1e-3, 0.1, 1.0, 10.0})
    for (const double accuracy : {0.0, 1e-2}) {
      const Material neutral{200};
      Solver solver(charged_and_neutral(kappa, accuracy, neutral, 1));
      for (const double scaled_gap : {1.0, 3.0, 8.0, 20.0}) {
        const Scene scene =
            charged_and_neutral(kappa, accuracy, neutral, scaled_gap / (kappa + 0.5));
        const Scene plain = scene.with(&Settings::nmax, 32).with(&Settings::accuracy, 0);
        EXPECT_NEAR(repulsion(solver, scene) / dot(solve(plain).force[1], oblique), 1, 1e-3)
            << "kappa " << kappa << " accuracy " << accuracy << " gap " << scaled_gap;
      }
    }
}

TEST(DistantPair, SoDoesOneBesideADipole) {
  Scene scene = dimer(converging(solvent(1, 0), 0), {1, 0, dipolar(2)}, {1, 0, {200}}, 9);
  scene.spheres[0].dipole = {0.3, -1, 0.4};
  EXPECT_LT(relative_error(solve(scene).force, solve(scene.with(&Settings::nmax, 24)).force), 1e-3);
}

TEST(FewSpheres, GetRangesOnceTheyHaveBecomeMany) {
  const Scene many =
      converging(cluster(of_radius(0.5, {{2}}), 40, 1), 1e-2).with(&Settings::tol, 1e-6);
  Scene few = many;
  few.spheres.resize(2);
  Solver solver(few);
  EXPECT_FALSE(solver.compute().report.outgrown);
  solver.host.load(many);
  EXPECT_TRUE(solver.compute().report.outgrown);
  const Result planned_anew = solver.compute();
  EXPECT_FALSE(planned_anew.report.outgrown);
  EXPECT_LT(difference(planned_anew, solve(many)), 1e-5);
}

#ifdef POLSPHERE_HAVE_FFT
constexpr double volume_fraction = 0.25;

Scene like_charges(double kappa, double permittivity, double accuracy) {
  Scene scene = converging(liquid({.materials = {{permittivity}},
                                   .kappa = kappa,
                                   .cutoff = 3,
                                   .volume_fraction = volume_fraction,
                                   .smallest_gap = 0.04,
                                   .mixed_signs = false}),
                           accuracy);
  scene.settings.longrange = true;
  scene.settings.tol = 1e-8;
  return scene;
}

// The ions that cancel the spheres' charge fill only the solvent, which fixes the mean potential.
double energy_in_mean_potential(const Scene &scene) {
  double charge = 0;
  for (const Sphere &sphere : scene.spheres) charge += sphere.charge;
  const double solvent_volume = scene.size() * 4 * M_PI / 3 * (1 / volume_fraction - 1);
  const double potential = 4 * M_PI * scene.solvent_coulomb() * charge /
                           (std::pow(scene.settings.kappa, 2) * solvent_volume);
  return charge * potential / 2;
}

TEST(UniformPotential, ItsLimitIsThatOfANeutralBox) {
  for (const double permittivity : {2.0, 80.0, conductor})
    for (const double kappa : {1e-2, 1e-4, 2e-6}) {
      const Scene scene = like_charges(kappa, permittivity, 1e-2);
      EXPECT_NEAR(solve(scene).energy / energy_in_mean_potential(scene), 1,
                  10 * kappa * kappa + 1e-5)
          << "eps " << permittivity << " kappa " << kappa;
    }
}

TEST(UniformPotential, LeavesTheForcesWithinTheirAccuracy) {
  for (const double kappa : {0.3, 0.03, 2e-6}) {
    SCOPED_TRACE(Message() << "kappa " << kappa);
    const Field plain = solve(like_charges(kappa, 2, 1e-3).with(&Settings::nmax, 18)).force;
    EXPECT_LT(relative_error(solve(like_charges(kappa, 2, 0)).force, plain), 3e-3);
    EXPECT_LT(relative_error(solve(like_charges(kappa, 2, 1e-2)).force, plain), 1e-2);
  }
}

// Each small fall is interpolated, and each large one needs new tables.
TEST(UniformPotential, TablesFollowAFallingKappa) {
  Solver solver(like_charges(0.3, 2, 1e-2));
  solver.compute();
  for (const double kappa : {0.25, 0.0102, 2e-3, 1e-4, 0.85e-4}) {
    const Scene scene = like_charges(kappa, 2, 1e-2);
    solver.check(polsphere_configure(solver.handle(), &scene.settings));
    EXPECT_LT(relative_error(solver.compute().force, solve(scene).force), 1e-3) << kappa;
  }
}
#endif

} // namespace contact_far
