// The nonlinear equation in LAMMPS: on ranks, under hybrid and fix adapt, and in the log.
#include "systems.h"

namespace {

class Nonlinear : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Nonlinear);

// The third takes the atoms' own charges.
const Words real_materials = {"0.025 radius 1 zeta 2.5", "40 radius 0.9 acid 1 6 stern 0.5",
                              "inf radius 0.8"};
const std::string real = "nonlinear yes pH 7 ";
const std::string half_are_neutral =
    "set type 3 charge 0\ngroup odd id 1:1000:2\nset group odd charge 1\n";

TEST(NonlinearRanks, AgreeOnForcesAndTalliesWithNewtonOnOrOff) {
  const auto script = [](const std::string &newton) {
    Suspension system;
    system.settings = "newton " + newton + "\n";
    return system.create() + half_are_neutral + polsphere(real + exact, real_materials) +
           "compute each all pe/atom\ncompute sum all reduce sum c_each\n"
           "thermo_style custom step pe c_virial[*] c_sum\nthermo_modify norm no\n" +
           evaluate("state") + print("sum", "c_sum");
  };
  const Outcome alone = run_lammps(script("on"));
  ASSERT_TRUE(succeeded(alone));
  for (const std::string newton : {"on", "off"}) {
    const Outcome shared = run_lammps(script(newton), {2});
    ASSERT_TRUE(succeeded(shared));
    EXPECT_TRUE(agree(state(shared, "state"), state(alone, "state"), 1e-9)) << newton;
    EXPECT_TRUE(agree(shared.values("sum"), alone.values("state.energy"), 1e-9)) << newton;
  }
}

TEST_P(Nonlinear, ConservesEnergyUnderHybrid) {
  const Outcome out =
      run(Suspension().create() + half_are_neutral +
          over_core(real + "tol 1e-9 estimate no", real_materials) +
          "fix move all nve\ntimestep 0.001\nthermo_style custom step etotal\n" +
          trace("total", "etotal", 20) + trace("kinetic", "ke", 20) + "run 200 post no\n");
  ASSERT_TRUE(succeeded(out));
  const Numbers total = out.values("total");
  const Numbers kinetic = out.values("kinetic");
  for (const double energy : total)
    EXPECT_NEAR(energy, total[0], 2e-4 * std::abs(kinetic.back() - kinetic[0]));
}

std::string silica_in(const std::string &salt, const std::string &keywords = "") {
  return "clear\nunits nano\nboundary f f f\nregion box block -99 99 -99 99 -60 99\n"
         "create_box 1 box\nmass 1 1\ncreate_atoms 1 single -52 0 0\ncreate_atoms 1 single 52 0 0\n"
         "neighbor 0 nsq\ndielectric 78.4\n" +
         probes + "pair_style polsphere " + salt + " 120 pH 6.5 accuracy 1e-3 " + keywords +
         "\npair_coeff * * 3.9 radius 50 acid 8/nm2 7.5 stern 2.9F/m2\n";
}

TEST_P(Nonlinear, SilicaFollowsASaltRampAtAWall) {
  const std::string glass =
      "fix glass all wall/polsphere zlo EDGE 4 acid 8/nm2 7.5 stern 2.9F/m2\n";
  const Outcome out = run(silica_in("0.1") + glass +
                          "variable k equal ramp(0.1,0.137)\n"
                          "fix salt all adapt 1 pair polsphere kappa * * v_k\nrun 20 post no\n" +
                          measure("ramped") + silica_in("0.137") + glass + evaluate("fresh"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "ramped"), state(out, "fresh"), 1e-3));
}

// By Grahame's equation and mass action, flat silica in 1 mM at pH 6.5 has -71.90 mV.
TEST_P(Nonlinear, TheLogDescribesEachSurfaceAndThePairs) {
  const Outcome out = run(silica_in("1mM") + "fix glass all wall/polsphere zlo EDGE 4 acid 8/nm2 "
                                             "7.5 stern 2.9F/m2 zhi EDGE 4 sigma 1e-3\nrun 0\n");
  ASSERT_TRUE(succeeded(out));
  for (const char *line :
       {"type 1 alone, at radius 50: zeta -", "type 1 has the effective charge -",
        "wall zlo alone: zeta -71.9", "but those with wall zhi stay linear", "%, nonlinear 0."})
    EXPECT_EQ(out.lines_with(line).size(), 1U) << line << out.log;
}

TEST_P(Nonlinear, ALinearRunIsToldHowFarOffItIs) {
  const Outcome out =
      run(silica_in("1mM", "nonlinear no") +
          "pair_coeff * * 2.5 radius 50 zeta -50mV\ncompute error all polsphere estimate\n"
          "thermo_style custom step c_error[6]\nrun 0\n" +
          print("error", "c_error[6]"));
  EXPECT_GT(out.value("error"), 0.3);
  EXPECT_TRUE(
      warned_once(out, {"type 1 and type 1 stay linear", "too strong", "remove nonlinear no"}));
}

TEST_P(Nonlinear, ARampPastTheLimitGoesOnWithAWarning) {
  const Outcome out = run(silica_in("0.0024", "estimate no") +
                          "variable k equal ramp(0.0024,0.0016)\n"
                          "fix salt all adapt 1 pair polsphere kappa * * v_k\nrun 4 post no\n");
  EXPECT_TRUE(warned_once(out, {"type 1 has kappa a = 0.0", "stay linear"}));
}

TEST_P(Nonlinear, ABondThatScalesAPairKeepsAllLinear) {
  const auto bonded = [](const std::string &keywords) {
    return "atom_style full\nregion box block -9 9 -9 9 -9 9\n"
           "create_box 1 box bond/types 1 extra/bond/per/atom 1 extra/special/per/atom 1\nmass 1 "
           "1\n"
           "create_atoms 1 single -1.2 0 0\ncreate_atoms 1 single 1.2 0 0\nbond_style zero\n"
           "bond_coeff 1\nspecial_bonds coul 0.5 1 1\ncreate_bonds single/bond 1 1 2\n"
           "pair_style polsphere 3 3 " +
           keywords + "\npair_coeff * * 0.03 radius 1 zeta 2\nrun 0\n";
  };
  EXPECT_TRUE(warned_once(run(bonded("")), {"special_bonds scales some pair", "stay linear"}));
  EXPECT_TRUE(refused(run(bonded("nonlinear yes")), {"nonlinear yes", "weight 0.5"}));
}

TEST(NonlinearMesh, CutoffAutoCoversTheCorrectionAndAShortOneIsDoubted) {
  const auto with = [](const std::string &reach) {
    Suspension system;
    system.spacing = 4;
    return system.create() + "neigh_modify one 9000\npair_style polsphere 0.2 " + reach +
           "\npair_coeff * * 0.025 radius 1 zeta 2\n" + evaluate("state");
  };
  const Outcome plain = run_lammps(with("45 accuracy 1e-3 estimate no"));
  const Outcome meshed = run_lammps(with("auto longrange yes accuracy 3e-3 estimate no"));
  ASSERT_TRUE(succeeded(meshed));
  EXPECT_LT(rms_error(meshed.values("state.force"), plain.values("state.force")), 3e-3);
  EXPECT_TRUE(warned_once(run_lammps(with("1.5 longrange yes accuracy 3e-3")),
                          {"holds none of the nonlinear", "cutoff auto"}));
}

} // namespace
