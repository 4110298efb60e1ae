// Caps that the solved pairs take, beside the rest of LAMMPS.
#include "systems.h"

#include <algorithm>

namespace {

class Caps : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Caps);

// Janus, inverse patchy and uniform spheres at kappa a = 8, whose gaps are about a Debye length.
std::string patchy_liquid(const std::string &keywords, const std::string &settings = "") {
  Suspension system = suspension_of("hybrid sphere charge dipole");
  system.settings = settings;
  system.spacing = 2.5;
  return system.create() +
         "set group all dipole/random 5 1\n"
         "pair_style hybrid/overlay harmonic/cut polsphere 8 1 estimate no " +
         keywords + "\npair_coeff * * harmonic/cut 200 2.2\npair_coeff * * polsphere 1\n" +
         coefficients({"0.025 radius 1 cap 12 90 0 0 1 cap -12 90 0 0 -1",
                       "40 radius 1 charge -10 cap 6 40 0 0 1 cap 6 40 0 0 -1",
                       "0.025 radius 1 charge 8"},
                      "polsphere");
}

std::string with_torques(const std::string &name) {
  return measure(name) + print_atoms(name + ".torque", "tqx tqy tqz");
}

TEST_P(Caps, ForcesAndTorquesAreThoseOfAHighDegree) {
  const std::string alone = "pair_coeff * * harmonic/cut 0 2.2\nrun 0 post no\n";
  const Outcome out = run(patchy_liquid("accuracy 3e-3") + alone + with_torques("auto") +
                          patchy_liquid("nmax 26") + alone + with_torques("plain"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.lines_with("solved pairs take the caps").size(), 1);
  for (const std::string part : {".force", ".torque", ".energy", ".virial"})
    EXPECT_LT(rms_error(out.values("auto" + part), out.values("plain" + part)), 3e-3) << part;
}

TEST(Cap, RanksThreadsAndNewtonChangeNothing) {
  const auto moved = [](const std::string &newton, const Launch &launch) {
    return run_lammps(patchy_liquid("contact yes order 2 accuracy 1e-2 precision double",
                                    "newton " + newton + "\n") +
                          "fix move all nve/sphere update dipole\nrun 10 post no\n" +
                          with_torques("end"),
                      launch);
  };
  const Outcome alone = moved("on", {});
  for (const Outcome &other : {moved("on", {2}), moved("off", {2}), moved("off", {1, 2})}) {
    ASSERT_TRUE(succeeded(other));
    EXPECT_TRUE(agree(state(other, "end"), state(alone, "end"), 1e-8));
    EXPECT_TRUE(agree(other.values("end.torque"), alone.values("end.torque"), 1e-8));
  }
}

// Verlet's error in the energy falls fourfold with half the timestep, if the torque is its
// gradient.
TEST(Cap, NveWithRotationConservesEnergy) {
  const auto wobble = [](int steps) {
    const Outcome out =
        run_lammps(patchy_liquid("contact yes order 3 accuracy 1e-2 precision double") +
                   "compute spin all erotate/sphere\nthermo_style custom step etotal "
                   "c_spin\nthermo_modify norm no\n"
                   "fix move all nve/sphere update dipole/dlm\ntimestep " +
                   text(0.4 / steps) + "\n" + trace("total", "etotal+c_spin") + "run " +
                   std::to_string(steps) + " post no\n" + print("spin", "c_spin"));
    const Numbers total = out.values("total");
    const auto [least, most] = std::minmax_element(total.begin(), total.end());
    return (*most - *least) / out.value("spin");
  };
  const double coarse = wobble(100);
  EXPECT_LT(coarse, 0.05);

  EXPECT_LT(wobble(200), 0.35 * coarse);
}

TEST_P(Caps, InMillivoltsOnGlassOutlastARestart) {
  const std::string glass = "fix glass all wall/polsphere zlo 0 4 zeta -10mV\n";
  const std::string start = R"(units nano
atom_style hybrid sphere dipole
boundary f f f
region box block -300 300 -300 300 0 600
create_box 1 box
create_atoms 1 single -103 0 106
create_atoms 1 single 103 0 110
mass 1 1
set type 1 diameter 200 dipole/random 3 1
dielectric 78.4
pair_style polsphere 1mM 80 accuracy 1e-2 estimate no
pair_coeff * * 2.5 cap 15mV 70 0 0 1 cap -10mV 110 0 0 -1
write_restart saved
)";
  const std::string run_it = glass + probes + "run 0 post no\n";
  const Outcome out = run(start + run_it + with_torques("before") + "clear\nread_restart saved\n" +
                          run_it + with_torques("after"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.lines_with("solved pairs take the caps").size(), 2);
  EXPECT_TRUE(agree(state(out, "after"), state(out, "before"), 1e-9));
  EXPECT_TRUE(agree(out.values("after.torque"), out.values("before.torque"), 1e-9));
}

} // namespace
