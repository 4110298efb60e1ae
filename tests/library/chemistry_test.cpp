// A lone surface with groups, a regulation parameter or ions of a higher valence.
#include <gmock/gmock.h>

#include "library/reference/plates.h"
#include "library/support/real_surfaces.h"

namespace chemistry {

using namespace real;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr double flat = 1e6;

double density_of(const polsphere_lone_sphere &state, double kappa_a) {
  return state.bare / (4 * pi * std::pow(kappa_a / kappa, 2)) / unit_density();
}

TEST(LoneSurface, HasGrahamesChargeAndHisCapacitanceInAnySalt) {
  for (const auto &[cations, anions] : {std::pair{1, 1}, {2, 1}, {1, 2}, {2, 2}, {3, 1}})
    for (const double zeta : {-6.0, -1.5, 0.3, 4.0}) {
      SCOPED_TRACE(testing::Message() << cations << ":" << anions << " at " << zeta);
      const plates::Salt salt{1.0 * cations, 1.0 * anions};
      Material material = surface(zeta);
      material.regulation = 2 * unit_capacitance();
      const polsphere_lone_sphere state = alone({flat, material}, electrolyte(cations, anions));
      EXPECT_NEAR(density_of(state, flat) / salt.density(zeta), 1, 2e-4);
      const double diffuse = (salt.density(zeta + 1e-5) - salt.density(zeta - 1e-5)) / 2e-5;
      EXPECT_NEAR(state.p, diffuse / (diffuse + 2), 1e-4);
    }
}

// Grahame's solution of 1953 for a 2:1 salt, far from the surface.
TEST(LoneSurface, HasTheFarFieldOfADivalentSalt) {
  for (const double zeta : {-5.0, -1.0, 1.0, 5.0}) {
    const double root = std::sqrt((1 + 2 * std::exp(zeta)) / 3);
    const double expected = 6 * (root - 1) / (root + 1);
    const double linear = volt * flat / kappa * (1 + flat) / electrolyte().solvent_coulomb();
    EXPECT_NEAR(alone({flat, surface(zeta)}, electrolyte(2, 1)).effective / linear, expected,
                1e-4 * std::abs(expected));
  }
}

TEST(LoneSurface, OfGroupsMeetsGrahamesEquationAndMassAction) {
  const double sites = 300;
  for (const double stern : {0.0, 40.0})
    for (const double pK : {3.0, 6.0, 8.5})
      for (const double sign : {-1.0, 1.0}) {
        SCOPED_TRACE(testing::Message() << stern << " " << pK << " " << sign);
        const polsphere_lone_sphere state = alone({flat, ionizable(sign * sites, pK, stern)});
        const double density = density_of(state, flat);
        const double zeta = state.zeta / volt;
        const double at_groups = zeta + (stern > 0 ? density / stern : 0);
        const double share = 1 / (1 + std::pow(10, sign * (pH - pK)) * std::exp(sign * at_groups));
        EXPECT_NEAR(density / (2 * std::sinh(zeta / 2)), 1, 2e-4);
        EXPECT_NEAR(density / (sign * sites * share), 1, 1e-8);
        const double own = 1 / (1 / (sites * share * (1 - share)) + (stern > 0 ? 1 / stern : 0));
        EXPECT_NEAR(state.p, std::cosh(zeta / 2) / (std::cosh(zeta / 2) + own), 1e-4);
      }
}

TEST(LoneSurface, OfBothKindsOfGroupChangesSignAtItsIsoelectricPoint) {
  Material material = ionizable(-50, 4);
  material.chemistry.groups[material.chemistry.group_count++] =
      ionizable(50, 9).chemistry.groups[0];
  const auto zeta_at = [&](double acidity) {
    return alone({5, material}, electrolyte().with(&Settings::pH, acidity)).zeta / volt;
  };
  EXPECT_NEAR(zeta_at(6.5), 0, 1e-9);
  EXPECT_GT(zeta_at(4.5), 1);
  EXPECT_NEAR(zeta_at(8.5), -zeta_at(4.5), 1e-8);
}

// The groups sit on the core, behind the shell's own capacitance.
TEST(LoneSurface, OfGroupsUnderAShellHasThatForASternLayer) {
  const polsphere_lone_sphere shelled = alone({flat, coated(ionizable(-300, 6), 0.01, 0.2)});
  const polsphere_lone_sphere plain = alone({flat, ionizable(-300, 6, 0.2 / 0.01)});
  EXPECT_NEAR(shelled.zeta / plain.zeta, 1, 1e-6);
}

TEST(LoneSurface, GivenByItsZetaOrByItsChargeIsTheSame) {
  const Scene salt = electrolyte(2, 1);
  const polsphere_lone_sphere by_zeta = alone({0.7, surface(3.5, 0.3)}, salt);
  Material material = surface(0, 0.3);
  material.zeta.reset();
  material.bare = by_zeta.bare;
  const polsphere_lone_sphere by_charge = alone({0.7, material}, salt);
  EXPECT_NEAR(by_charge.zeta / volt, 3.5, 1e-9);
  EXPECT_NEAR(by_charge.effective / by_zeta.effective, 1, 1e-9);
  EXPECT_EQ(by_charge.p, 0.3);
}

TEST(Valence, CountsInTheIonicStrength) {
  const auto kappa_of = [](int cations, int anions, double molar) {
    const Scene salt = electrolyte(cations, anions);
    Solver solver(salt);
    double found = 0;
    solver.check(polsphere_salt_kappa(solver.handle(), &salt.settings, "real", molar, &found));
    return found;
  };
  EXPECT_DOUBLE_EQ(kappa_of(2, 1, 1e-3), kappa_of(1, 1, 3e-3));  // CaCl2
  EXPECT_DOUBLE_EQ(kappa_of(2, 2, 1e-3), kappa_of(1, 1, 4e-3));  // MgSO4
  EXPECT_DOUBLE_EQ(kappa_of(3, 2, 1e-3), kappa_of(1, 1, 15e-3)); // Al2(SO4)3
}

// The linear model takes the capacitance of the lone surface.
TEST(Chemistry, RegulatesInTheLinearModelToo) {
  const Scene linear = electrolyte().with(&Settings::nonlinear, POLSPHERE_NONLINEAR_NO);
  const Ball groups{1e4, ionizable(-300, 7, 40)};
  const polsphere_lone_sphere state = alone(groups);
  const double zeta = state.zeta / volt;
  Ball same{1e4, surface(zeta, 1, 1e-6)};
  same.material.regulation = std::cosh(zeta / 2) * (1 / state.p - 1) * unit_capacitance();
  const std::vector<double> expected = forces_at(two(same, same, 1, linear), {0.3, 1});
  EXPECT_LT(worst_ratio(forces_at(two(groups, groups, 1, linear), {0.3, 1}), expected), 1e-4);
  const Ball by_p{1e4, surface(zeta, state.p, 1e-6)};
  EXPECT_LT(worst_ratio(forces_at(two(by_p, by_p, 1, linear), {0.3, 1}), expected), 1e-4);
}

TEST(Chemistry, IsRefusedWithTheReason) {
  const auto refusal = [](const Material &material, const Scene &salt = electrolyte()) {
    return [=] { solve(two({3, material}, {3, material}, 1, salt)); };
  };
  const auto says = [](const char *text) { return ThrowsMessage<Failure>(HasSubstr(text)); };
  EXPECT_THAT(refusal(ionizable(-1, 7), electrolyte().with(&Settings::has_pH, false)),
              says("acid, whose charge depends on the pH"));
  EXPECT_THAT(refusal(surface(1, -0.1)), says("regulation/p is -0.1"));
  EXPECT_THAT(refusal(ionizable(1, NAN)), says("pK of base is nan"));
  EXPECT_THAT(refusal(surface(1), electrolyte(5, 1)), says("valence is 5 1"));
  EXPECT_THAT(refusal(surface(1), electrolyte().with(&Settings::pH, INFINITY)), says("pH is inf"));
  Material many = ionizable(-1, 7);
  many.chemistry.group_count = POLSPHERE_MAX_GROUPS + 1;
  EXPECT_THAT(refusal(many), says("give 0 to 12"));
}

} // namespace chemistry
