// The control of the error, as a script sees it.
#include "systems.h"

#include <cmath>

namespace {

class Control : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Control);

const Words unlike = {"40 radius 1 charge 6", "40 radius 1 charge -6"};
const std::string with_figure =
    "compute solve all polsphere\nthermo_style custom step pe c_virial[*] c_solve\n";
const std::string high_degree = "nmax 24 tol 1e-6 estimate no";

// 54 spheres of both signs, near the sites of a bcc lattice with these gaps.
std::string salt(double gap) {
  return "clear\natom_modify map array\nlattice bcc " +
         text(2 / std::pow((2 + gap) * 2 / std::sqrt(3), 3)) +
         "\nregion box block 0 3 0 3 0 3\ncreate_box 2 box\ncreate_atoms 1 box basis 2 2\nmass * "
         "1\n"
         "displace_atoms all random 0.03 0.03 0.03 5 units box\n" +
         probes;
}

std::string screened(const std::string &keywords, const Words &materials = unlike) {
  return "pair_style polsphere 1 2.5 " + keywords + "\n" + coefficients(materials);
}

// Takes gaps of 1.2 down to 0.18, and rests for 20 steps.
const std::string squeezed =
    "fix squeeze all deform 1 x scale 0.68 y scale 0.68 z scale 0.68 remap x\n"
    "run 150 post no\nunfix squeeze\nrun 20 post no\n";

double error_of(const Outcome &out, const std::string &name) {
  return rms_error(state(out, name).force, state(out, "converged").force);
}

TEST_P(Control, FollowsACompressionAndTellsItsErrorToThermo) {
  for (const auto &[keywords, aim] : {std::pair{"sweeps 2 accuracy 1e-2", 1e-2}, {"", 3e-3}}) {
    const Outcome out =
        run(salt(1.2) + screened(keywords) + with_figure + squeezed + print("told", "c_solve") +
            measure("run") + screened(high_degree) + evaluate("converged"));
    ASSERT_TRUE(succeeded(out));
    EXPECT_FALSE(out.lines_with("the plan is tightened at step").empty());
    EXPECT_EQ(out.lines_with("above the aim"), Words{});
    EXPECT_LT(error_of(out, "run"), aim);
    EXPECT_NEAR(out.value("told"), error_of(out, "run"), aim / 2);
  }
}

TEST_P(Control, RepeatsBitForBit) {
  const std::string script =
      salt(1.2) + screened("sweeps 2 accuracy 1e-2") + squeezed + measure("end");
  const Outcome first = run(script);
  const Outcome second = run(script);
  EXPECT_EQ(state(first, "end").force, state(second, "end").force);
  EXPECT_EQ(first.lines_with("the plan is"), second.lines_with("the plan is"));
}

TEST_P(Control, AnswersAFieldWithinTwentySteps) {
  const std::string long_range = "pair_style polsphere 0 auto longrange yes efield 0 0 v_field ";
  const std::string metal = "\npair_coeff * * inf radius 1 charge 0\n";
  const Outcome out = run(salt(0.25) + "variable field equal step>4\n" + long_range +
                          "sweeps 2 accuracy 1e-2" + metal + "run 25 post no\n" + measure("run") +
                          long_range + "accuracy 3e-4 estimate no" + metal + evaluate("converged"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_LT(error_of(out, "run"), 1e-2);
}

// The crystal is pressed until the cores stop it.
TEST_P(Control, AMinimizationKeepsItsPlanAndIsToldWhenThatFallsShort) {
  const auto over_cores = [](const std::string &keywords) {
    return "pair_style hybrid/overlay harmonic/cut polsphere 1 2.5 " + keywords +
           "\npair_coeff * * harmonic/cut 300 2.05\npair_coeff * * polsphere 1\n" +
           coefficients({"40 radius 1 charge 0.1", "40 radius 1 charge 0.2"}, "polsphere");
  };
  const std::string shrink =
      "fix press all box/relax iso 0.5 vmax 0.005\nminimize 0 1e-4 120 200\n";
  const std::string start = salt(0.9) + over_cores("accuracy 3e-3") + shrink;
  const Outcome once = run(start);
  EXPECT_EQ(once.lines_with("the plan is"), Words{});
  EXPECT_FALSE(once.lines_with("begin it again from here").empty());

  const Outcome twice = run(start + "minimize 0 1e-4 25 50\n");
  ASSERT_TRUE(succeeded(twice));
  EXPECT_EQ(twice.lines_with("begin it again from here"),
            once.lines_with("begin it again from here"));
}

TEST_P(Control, MonteCarloKeepsItsPlan) {
  const Outcome out = run(
      salt(1.2) + screened("accuracy 1e-2") +
      "fix mc all atom/swap 10 1 31 1e-9 types 1 2 ke no\n" +
      "fix squeeze all deform 1 x scale 0.68 y scale 0.68 z scale 0.68 remap x\nrun 150 post no\n");
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.lines_with("the plan is"), Words{});
}

// Nothing polarizes, so Ewald's sum is exact. In the middle, where it starts, that force vanishes.
TEST_P(Control, TheMeshGivesALargeChargeNoForceOnItself) {
  const Outcome out = run(
      "atom_style charge\natom_modify map array\nregion box block 0 16 0 16 0 16\ncreate_box 2 "
      "box\nmass * 1\n"
      "region outside sphere 8 8 8 3.7 side out\ncreate_atoms 1 single 8 8 8\n"
      "create_atoms 2 random 150 11 outside overlap 0.9 maxtry 999\nset type 1 charge 150\nset "
      "type 2 charge -1\n" +
      probes + "pair_style polsphere 0 auto longrange yes accuracy 1e-2\n" +
      coefficients({"1 radius 3", "1 radius 0"}) +
      "run 0 post no\ngroup colloid id 1\ndisplace_atoms colloid move 0.2 0.25 0.15 units box\n" +
      evaluate("mesh") +
      "pair_style coul/long 7\npair_coeff * *\npair_modify table 0\nkspace_style ewald 1e-7\n" +
      evaluate("converged"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_LT(error_of(out, "mesh"), 1e-2);
}

TEST_P(Control, AShortCutoffIsSeenOnAPerfectLattice) {
  const std::string crystal = "lattice bcc 0.002\nregion box block 0 3 0 3 0 3\ncreate_box 1 "
                              "box\ncreate_atoms 1 box\nmass 1 1\n";
  EXPECT_TRUE(warned_once(
      run(crystal +
          "pair_style polsphere 0.5 7.5\npair_coeff * * 0.03 radius 1 charge 40\nrun 0\n"),
      {"the cutoff of 7.5", "use cutoff auto"}));
}

TEST_P(Control, AccuracyOffOutlastsARestart) {
  const Scratch folder;
  const Outcome out = folder.run(salt(0.5) + screened("accuracy off") + evaluate("off") +
                                     "write_restart off\n" + screened("") + evaluate("on") +
                                     "clear\nread_restart off\n" + probes + evaluate("read"),
                                 {GetParam()});
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "read"), state(out, "off"), 1e-9));
  EXPECT_GT(rms_error(state(out, "on").force, state(out, "off").force), 1e-4);
}

} // namespace
