// The error estimate in the course of runs.
#include "systems.h"

#include <cmath>

namespace {

class LaterEstimate : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(LaterEstimate);

const std::string watched = "compute error all polsphere estimate\n"
                            "thermo_style custom step pe c_virial[*] c_error[*]\n";

TEST_P(LaterEstimate, FollowsSpheresIntoTheSwitchAndWarnsOnce) {
  const Outcome out = run(dimer(3) + polsphere("", two_materials) + watched + "run 0 post no\n" +
                          print("start", "c_error[3]") +
                          "group second id 2\ndisplace_atoms second move 1.15 0 0 units box\n"
                          "run 6000 post no\n" +
                          print("end", "c_error[3] c_error[4]") + measure("cut") +
                          "uncompute error\nthermo_style custom step pe c_virial[*]\n"
                          "pair_style polsphere 1 4 nmax 4 estimate no\n" +
                          evaluate("uncut"));
  ASSERT_TRUE(warned_once(out, {"cutoff auto"}));
  const double truth = rms_error(state(out, "cut").force, state(out, "uncut").force);
  EXPECT_EQ(out.value("start"), 0);
  EXPECT_LT(std::abs(std::log(out.values("end").at(0) / truth)), std::log(2));
  EXPECT_GT(out.values("end").at(1), 6000 - 2048);
}

TEST(ShortRuns, AreNotEstimatedAgain) {
  const Outcome out = run_lammps(Suspension().create() + polsphere("") + watched +
                                 "run 40 post no every 2 NULL\n" + print("step", "c_error[4]"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.value("step"), 0);
}

TEST(Warnings, AnOrderThatLeavesALargeError) {
  EXPECT_TRUE(warned_once(
      run_lammps(dimer(2.1) +
                 polsphere("order 1", {"inf radius 1 charge 1", "inf radius 1 charge 5"}) +
                 "run 0 post no\n"),
      {"order 1", "use order inf"}));
}

} // namespace
