// The adviser names what the user gave, and its cures can be followed.
#include <gmock/gmock.h>

#include "library/support/advised.h"
#include "library/support/errors.h"

namespace advising {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

Scene short_ranged(double kappa, const Material &material = {2}) {
  return dimer(solvent(kappa, 2), {1, 1, material}, {1, 1, {2}}, 1).with(&Settings::cutoff, 2);
}

TEST(Advice, LongrangeIsAdvisedOnlyWhereItIsAllowed) {
  const std::array<bool, 3> bulk{true, true, true}, slab{true, true, false},
      wire{true, false, false};
  for (const double kappa : {0.0, 1e-3})
    EXPECT_THAT(Advised(short_ranged(kappa), bulk).at(POLSPHERE_AT_PLAN),
                HasSubstr("use longrange yes"));
  EXPECT_THAT(Advised(short_ranged(0.5), bulk).at(POLSPHERE_AT_PLAN), HasSubstr("use cutoff auto"));

  Scene on_floor = short_ranged(0);
  on_floor.walls = {floor_at(-5, 2)};
  for (const Scene &scene : {short_ranged(0), on_floor})
    EXPECT_THAT(Advised(scene, slab).at(POLSPHERE_AT_PLAN), HasSubstr("use longrange yes"));

  const auto only_salt = AllOf(HasSubstr("add salt"), Not(HasSubstr("longrange yes")));
  EXPECT_THAT(Advised(short_ranged(0), wire).at(POLSPHERE_AT_PLAN), only_salt);
  EXPECT_THAT(Advised(short_ranged(0, held_at(1)), bulk).at(POLSPHERE_AT_PLAN), only_salt);
  EXPECT_THAT(Advised(short_ranged(0).with(&Settings::efield, true), wire).at(POLSPHERE_AT_PLAN),
              AllOf(HasSubstr("an open box"), Not(HasSubstr("add salt"))));
}

TEST(Advice, CutoffAutoIsNotAdvisedToItsUser) {
  Advised advised(short_ranged(0.5), {true, true, true});
  advised.style.auto_cutoff = true;
  EXPECT_THAT(advised.at(POLSPHERE_AT_PLAN), HasSubstr("a longer cutoff in place of auto"));
}

TEST(Advice, ALostPatternIsBlamedOnTheSettingThatWasGiven) {
  Scene scene = dimer(solvent(30, 3), {1, 0, janus(2)}, {1, 1, {2}}, 1);
  EXPECT_THAT(Advised(scene).at(POLSPHERE_AT_PLAN),
              AllOf(HasSubstr("nmax 3 is too low"), HasSubstr("raise nmax")));
  // Under the control it is the measured error that counts.
  EXPECT_EQ(Advised(converging(scene, 0.1)).at(POLSPHERE_AT_PLAN), "");
  EXPECT_LT(relative_error(solve(converging(scene, 0.1)).force,
                           solve(scene.with(&Settings::nmax, 48)).force),
            0.1);
}

TEST(Advice, SolvedPairsAreOfferedToASeriesWhereTheyCureIt) {
  const auto at = [](double kappa) {
    return liquid({{{2}}, kappa, 4 / kappa, 0.3, 0.05})
        .with(&Settings::nmax, POLSPHERE_NMAX_AUTO)
        .with(&Settings::order, 1);
  };
  EXPECT_THAT(Advised(at(1)).at(POLSPHERE_AT_ESTIMATE),
              AllOf(HasSubstr("use order inf"), Not(HasSubstr("contact yes"))));
  EXPECT_THAT(Advised(at(4)).at(POLSPHERE_AT_ESTIMATE), HasSubstr("contact yes with order 3"));
  EXPECT_THAT(
      Advised(at(4).with(&Settings::contact, POLSPHERE_CONTACT_YES).with(&Settings::order, 3))
          .at(POLSPHERE_AT_ESTIMATE),
      Not(HasSubstr("leaves")));
}

TEST(Advice, TheDegreeThatIsNamedEndsTheWarning) {
  const Scene scene = dimer(solvent(1, 2), {1, 1, {conductor}}, {1, -1, {conductor}}, 0.05);
  const std::string warning = Advised(scene).at(POLSPHERE_AT_ESTIMATE);
  const size_t place = warning.find("use nmax ");
  ASSERT_NE(place, std::string::npos) << warning;
  const Scene better = scene.with(&Settings::nmax, std::stoi(warning.substr(place + 9)));
  EXPECT_EQ(Advised(better).at(POLSPHERE_AT_ESTIMATE), "");
}

TEST(Advice, AWarningIsRepeatedOnlyForANewEdition) {
  Advised advised(short_ranged(0), {true, true, true});
  EXPECT_NE(advised.at(POLSPHERE_AT_PLAN), "");
  EXPECT_EQ(advised.at(POLSPHERE_AT_PLAN), "");
  advised.context.edition++;
  EXPECT_NE(advised.at(POLSPHERE_AT_PLAN), "");
}

// The diffuse layer of a lone sphere has the capacitance eps (kappa + 1 / a).
TEST(Advice, RegulationIsEchoedInTheLaboratorysUnits) {
  const double farads = 0.05, kappa = 0.1, radius = 20, vacuum = 8.8541878e-12;
  Scene scene = solvent(kappa, 2);
  Advised advised(scene);
  advised.solver.check(
      polsphere_use_units(advised.solver.handle(), "nano", 298.15, &scene.settings, nullptr));
  scene.add({}, radius, 1,
            regulated(2, 1e-9 * farads / vacuum / (4 * M_PI * scene.settings.coulomb)));
  advised.solver.load(scene);
  advised.context.units = "nano";
  const double diffuse = 1e9 * vacuum * scene.settings.dielectric * (kappa + 1 / radius);
  const std::string lines = advised.at(POLSPHERE_AT_SETUP);
  const std::string lead = "(0.05 F/m2, linear p = ";
  ASSERT_THAT(lines, HasSubstr(lead));
  EXPECT_NEAR(std::stod(lines.substr(lines.find(lead) + lead.size())), diffuse / (diffuse + farads),
              1e-3);
}

TEST(Advice, AMalformedCallIsRefused) {
  Advised advised(short_ranged(1));
  const auto status = [&](const polsphere_context *context, polsphere_occasion occasion) {
    return polsphere_advise(advised.solver.handle(), nullptr, context, occasion);
  };
  EXPECT_EQ(status(nullptr, POLSPHERE_AT_SETUP), POLSPHERE_BAD_INPUT);
  EXPECT_EQ(status(&advised.context, POLSPHERE_AT_STEP), POLSPHERE_BAD_INPUT);
  EXPECT_EQ(status(&advised.context, POLSPHERE_AT_PLAN), POLSPHERE_BAD_INPUT);
  EXPECT_EQ(status(&advised.context, POLSPHERE_AT_SETUP), POLSPHERE_OK);
  advised.context.units = nullptr;
  EXPECT_EQ(status(&advised.context, POLSPHERE_AT_SETUP), POLSPHERE_BAD_INPUT);
  EXPECT_EQ(polsphere_last_advice(nullptr).count, 0);
}

} // namespace advising
