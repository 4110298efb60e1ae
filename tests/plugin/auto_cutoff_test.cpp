// cutoff auto, against the force under a far longer cutoff.
#include "systems.h"

#include <cmath>

namespace {

class AutoCutoff : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(AutoCutoff);

// The log's cutoffs, or its widths of the switch, setup after setup.
Numbers reach_in(const Outcome &out, const std::string &setting = "cutoff") {
  Numbers found;
  for (const std::string &line : out.lines_with("kappa a from"))
    found.push_back(std::stod(line.substr(line.find(setting) + setting.size())));
  return found;
}

// Spheres of radius 1 in lj units, where kT is 1.
struct Crystal {
  std::string name;
  double kappa, spacing, shake;
  std::string first, second; // the charges of the two sublattices
  std::string boundary = "p p p";

  [[nodiscard]] std::string create() const {
    return "clear\natom_style hybrid sphere dipole\nboundary " + boundary + "\nlattice bcc " +
           text(2 / std::pow(spacing * 2 / std::sqrt(3), 3)) +
           "\nregion box block -0.25 2.75 -0.25 2.75 -0.25 2.75\ncreate_box 2 box\nmass * 1\n"
           "create_atoms 1 box basis 2 2\nset group all dipole/random 5 1\n"
           "displace_atoms all random " +
           text(shake) + " " + text(shake) + " " + text(shake) + " 7 units box\n" + probes;
  }
  [[nodiscard]] std::string style(const std::string &cutoff, const std::string &more = "") const {
    return "pair_style polsphere " + text(kappa) + " " + cutoff + " nmax 1 estimate no " + more +
           "\n" + coefficients({"0.03 radius 1 " + first, "0.03 radius 1 " + second});
  }
};

const Crystal deionised{"deionised", 0.4, 9, 0.4, "charge 50", "charge 50"};
const Crystal ionic{"ionic", 15, 2.3, 0.02, "charge 600", "charge -600", "s s s"};

// Without an accuracy every pair has the whole degree, so the cutoff leaves the only error.
constexpr double CUTOFFS_SHARE = 1.5e-3;

double error_of_cutoff(const Outcome &out, const std::string &system, const std::string &cutoff) {
  return rms_error(state(out, system + cutoff).force, state(out, system + "long").force);
}

TEST_P(AutoCutoff, KeepsItsShareOfTheAccuracyWhereHalfOfItWouldNot) {
  const std::vector<Crystal> crystals = {deionised,
                                         ionic,
                                         {"dense", 2, 2.4, 0.1, "charge 5", "charge 5"},
                                         {"weak", 3, 3.2, 0.1, "charge 0.1", "charge 0.1"},
                                         {"patchy", 2, 3, 0.2, "cap 9 60 0 0 1", "charge 0"}};
  std::string choosing;
  for (const Crystal &each : crystals) choosing += each.create() + each.style("auto") + "run 0\n";
  const Numbers cutoffs = reach_in(run(choosing));
  std::string measuring;
  for (size_t k = 0; k < crystals.size(); k++) {
    const Crystal &each = crystals[k];
    measuring += each.create() + each.style("auto") + evaluate(each.name + "auto") +
                 each.style(text(cutoffs.at(k) / 2)) + evaluate(each.name + "half") +
                 each.style(text(2 * cutoffs[k])) + evaluate(each.name + "long");
  }
  const Outcome out = run(measuring);
  for (const Crystal &each : crystals) {
    EXPECT_LT(error_of_cutoff(out, each.name, "auto"), CUTOFFS_SHARE) << each.name;
    EXPECT_GT(error_of_cutoff(out, each.name, "half"), CUTOFFS_SHARE) << each.name;
  }
}

// Like charges raise the mean potential, to which a small permittivity or a held one answers.
TEST(AutoCutoffOfALiquid, KeepsItsShareWhereDoubleLayersAreThick) {
  for (const std::string surface : {"0.03 radius 1 charge 20", "1 radius 1 potential 10"}) {
    const auto at = [&](const std::string &cutoff) {
      return "pair_style polsphere 0.15 " + cutoff + " nmax 2 estimate no\npair_coeff * * " +
             surface + "\n" + evaluate("liquid" + cutoff);
    };
    const Outcome out =
        run_lammps("region box block 0 22 0 22 0 22\ncreate_box 1 box\nmass 1 1\ncreate_atoms 1 "
                   "random 24 8 NULL overlap 4.5 maxtry 999\nneigh_modify one 20000 page 200000\n" +
                   probes + at("auto") + at("100"));
    EXPECT_LT(rms_error(state(out, "liquidauto").force, state(out, "liquid100").force),
              CUTOFFS_SHARE)
        << surface;
  }
}

TEST(AutoCutoffOfAnEmptyBox, LeavesRoomInTheListForWhatIsInserted) {
  const Outcome out = run_lammps(
      "region box block 0 11 0 11 0 11\ncreate_box 2 box\nmass * 1\n"
      "pair_style polsphere 0 auto longrange yes accuracy 1e-3\n" +
      coefficients({"3 radius 0.4 charge 2", "3 radius 0.4 charge -2"}) +
      "fix cations all deposit 70 1 1 21 region box near 1.1 attempt 99\n"
      "fix anions all deposit 70 2 1 22 region box near 1.1 attempt 99\nrun 72 post no\n" +
      print("count", "atoms"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.value("count"), 140);
}

// Of the reach that was chosen at the start, in a later state.
double error_of_reach(const Outcome &start, const Crystal &later, const std::string &long_cutoff) {
  const std::string chosen =
      later.style(text(reach_in(start).at(0)), "smooth " + text(reach_in(start, "smooth").at(0)));
  const Outcome out = run_lammps(later.create() + chosen + evaluate("auto") +
                                 later.style(long_cutoff) + evaluate("long"));
  return error_of_cutoff(out, "", "auto");
}

TEST(AutoCutoffOfAGas, ServesTheCrystalThatItWillForm) {
  Crystal gas = ionic;
  gas.spacing = 8;
  const Outcome start = run_lammps(gas.create() + gas.style("auto") + "run 0\n");
  ASSERT_TRUE(succeeded(start));
  EXPECT_LT(reach_in(start).at(0), gas.spacing / 4);
  EXPECT_LT(error_of_reach(start, ionic, "3"), CUTOFFS_SHARE);
}

// Two of these spheres have 30 kT at contact, and a hundredth of kT at a gap of 0.39.
TEST(AutoCutoffOfAGas, ServesItsFirstFaintEncounters) {
  const Crystal gas{"", 20, 3, 0, "charge 163", "charge 163"};
  const Outcome start = run_lammps(gas.create() + gas.style("auto") + "run 0\n");
  ASSERT_TRUE(succeeded(start));
  const Crystal meeting{"", 20, 2.48, 0.07, gas.first, gas.second};
  EXPECT_LT(error_of_reach(start, meeting, "2"), CUTOFFS_SHARE);
}

// Among many spheres, one pair comes close while the others still pass through the switch.
TEST_P(AutoCutoff, NeedsNoWarningWhileADiluteLatticeMelts) {
  const Outcome out =
      run("lattice sc 0.0477\nregion box block 0 18 0 18 0 18\ncreate_box 1 box\nmass 1 1\n"
          "create_atoms 1 box\npair_style polsphere 20 auto\n"
          "pair_coeff * * 0.03 radius 1 charge 163\ntimestep 2e-5\n"
          "fix move all brownian 1 7 gamma_t 1\nrun 800\n" +
          print("energy", "pe"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_GT(out.value("energy"), 0.01) << "the spheres have not met";
  EXPECT_EQ(out.lines_with("WARNING"), Words{});
}

TEST(AutoCutoffOnRanks, IsTheSameAlsoUnderHybrid) {
  const Crystal weak{"", 3, 3.6, 0.4, "charge 0.1", "charge 0.1"};
  const Outcome one = run_lammps(weak.create() + weak.style("auto") + "run 0\n");
  const Outcome two =
      run_lammps(weak.create() + "pair_style hybrid/overlay zero 1 polsphere 3 auto nmax 1 "
                                 "\npair_coeff * * zero\n"
                                 "pair_coeff * * polsphere 0.03 radius 1 charge 0.1\nrun 0\n",
                 {2});
  ASSERT_TRUE(succeeded(two));
  ASSERT_EQ(one.lines_with("cutoff auto is").size(), 1U);
  EXPECT_EQ(one.lines_with("cutoff auto is"), two.lines_with("cutoff auto is"));
}

TEST_P(AutoCutoff, LastsWhileItServesAlsoThroughARestart) {
  const auto scale = [](const std::string &by) {
    return "change_box all x scale " + by + " y scale " + by + " z scale " + by + " remap\nrun 0\n";
  };
  const Outcome out = run(deionised.create() + deionised.style("auto", "smooth 3") + "run 0\n" +
                          scale("0.8") + "write_restart saved\nclear\nread_restart saved\nrun 0\n" +
                          scale("2") + "pair_coeff * * 0.03 radius 1 charge 1\n" + scale("0.3"));
  ASSERT_TRUE(succeeded(out));
  const Numbers cutoff = reach_in(out);
  ASSERT_EQ(cutoff.size(), 5U);
  EXPECT_EQ(cutoff[1], cutoff[0]);
  EXPECT_EQ(cutoff[2], cutoff[0]);
  EXPECT_GT(cutoff[3], cutoff[0]);
  EXPECT_LT(cutoff[4], cutoff[0]);
  EXPECT_EQ(reach_in(out, "smooth"), Numbers(5, 3));
}

const std::string two_ions = "pair_coeff * * 1 radius 0 charge 1\n";

TEST_P(AutoCutoff, WithoutSaltCoversAnOpenSystemAndWarnsWhenThatOutgrowsIt) {
  const Outcome out = run(
      "boundary s s s\nregion box block -900 900 -900 900 -900 900\ncreate_box 1 box\nmass 1 1\n"
      "create_atoms 1 single -1 -1 -1\ncreate_atoms 1 single 1 1 1\n"
      "pair_style polsphere 0 auto\n" +
      two_ions + probes + "group second id 2\nfix away second move linear 500 0 0\nrun 2\n" +
      print("energy", "pe") + "run 40\n");
  EXPECT_NEAR(out.value("energy"), 1 / std::hypot(7, 2, 2), 1e-12);
  EXPECT_TRUE(warned_once(out, {"cutoff auto", "too short", "start a new run"}));
}

TEST(AutoCutoffOfADimer, ReachesAnyDistance) {
  const Outcome out = run_lammps(dimer(3) + "pair_style polsphere 10 auto\n" + two_ions +
                                 "run 0\n" + print("energy", "pe"));
  EXPECT_NEAR(out.value("energy") / (std::exp(-30) / 3), 1, 1e-9);
}

TEST(AutoCutoffLimits, AreTold) {
  EXPECT_TRUE(refused(
      run_lammps(deionised.create() + "pair_style polsphere 0 auto\n" + two_ions + "run 0\n", {2}),
      {"periodic", "longrange yes"}));
  EXPECT_TRUE(warned_once(run_lammps(deionised.create() + deionised.style("auto") +
                                     "variable k equal 0.4-0.25*(step>4)\n"
                                     "fix vary all adapt 1 pair polsphere kappa * * v_k\nrun 25\n"),
                          {"cutoff auto", "too short"}));
}

} // namespace
