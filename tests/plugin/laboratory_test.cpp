// zeta, bare, shell and confine in LAMMPS: their units, and what the log says of them.
#include "systems.h"

#include <cmath>

namespace {

class Laboratory : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Laboratory);

// A sphere of 10 micrometres with a Debye length of 1 nm, at 50 mV or with Grahame's charge for it.
TEST(LaboratoryUnits, EveryStyleGivesGouyAndChapmansCharge) {
  const double bjerrum = 56.0459 / 80; // in nm, at 298.15 K
  const double zeta = 50 / 25.6926;
  const double charge_per_potential = 1e4 * (1 + 1e4) / bjerrum;
  struct Style {
    std::string name;
    double nanometre, e;
  };
  for (const auto &[name, nm, e] : std::vector<Style>{{"real", 10, 1},
                                                      {"metal", 10, 1},
                                                      {"si", 1e-9, 1.602177e-19},
                                                      {"cgs", 1e-7, 4.803205e-10},
                                                      {"electron", 18.89726, 1},
                                                      {"micro", 1e-3, 1.602177e-7},
                                                      {"nano", 1, 1}}) {
    const std::string radius = " radius " + text(1e4 * nm);
    const std::string edge = " 0 " + text(1e5 * nm);
    const double bare = 2 * std::sinh(zeta / 2) * charge_per_potential * e;
    const Outcome out = run_lammps(
        "units " + name + "\nboundary f f f\nregion box block" + edge + edge + edge +
        "\ncreate_box 2 box\nmass * 1\ncreate_atoms 1 single 0 0 0\ncreate_atoms 2 single " +
        text(5e4 * nm) + " 0 0\ndielectric 80\npair_style polsphere " + text(1 / nm) + " " +
        text(5 * nm) + " nmax 0 estimate no\n" +
        coefficients({"2 zeta 50mV" + radius, "2 bare " + text(bare) + radius}) +
        "compute q all polsphere/atom charge\nrun 0\n" + print_atoms("charge", "c_q"));
    ASSERT_TRUE(succeeded(out));
    const double expected = 4 * std::tanh(zeta / 4) * charge_per_potential * e;
    EXPECT_TRUE(agree(out.values("charge"), {expected, expected}, 1e-4)) << name;
  }
}

std::string latex_in_water(const std::string &salt, const std::string &surface) {
  return R"(clear
units real
boundary f f f
region box block -3000 3000 -3000 3000 -600 3000
create_box 1 box
mass 1 1
create_atoms 1 single -550 0 0
create_atoms 1 single 550 0 0
dielectric 78.4
pair_style polsphere )" +
         salt + "\npair_coeff * * 2.5 radius 500 " + surface + "\n";
}

TEST_P(Laboratory, NumbersAsPeopleTypeThem) {
  std::string script;
  for (const auto &[salt, zeta] : {std::pair{"1mM", "-40mV"},
                                   {"1 mM", "−40 mV"},
                                   {"1000µM", "–40mV"},
                                   {"1000\u00A0μM", "−40\u00A0mV"},
                                   {"1e6nM", "-4e1mV"}})
    script += latex_in_water(salt + std::string(" auto order 1 estimate no"),
                             "zeta " + std::string(zeta)) +
              "run 0 post no\n" + print("energy", "pe");
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("energy"), Numbers(5, out.values("energy")[0]), 1e-12));
  EXPECT_TRUE(out.lines_with("WARNING: polsphere").empty());
}

TEST_P(Laboratory, PotentialsAreEchoedInMillivoltsAndSlipsAreDoubted) {
  const Outcome out = run(latex_in_water("1mM auto temperature 25", "zeta -40") +
                          "fix glass all wall/polsphere zlo EDGE 4 zeta -50mV\nrun 0\nrun 0\n");
  EXPECT_TRUE(warned_once(out, {"type 1: zeta -40 has no unit", "write -40mV"}));
  EXPECT_TRUE(warned_once(out, {"temperature 25 is in kelvin", "298.15"}));
  EXPECT_EQ(out.lines_with("polsphere: type 1 has zeta -40 (-1734.6 mV)").size(), 1U);
  EXPECT_EQ(out.lines_with("polsphere: wall zlo at -600, eps 4, zeta -1.15303 (-50 mV)").size(),
            2U);
}

TEST(LaboratoryWords, AMangledCharacterDoesNotCostPythonTheMessage) {
  const Scratch folder;
  folder.write("in.script",
               latex_in_water("1mM auto", "zeta -40mV") + "compute q all polsphere/atom größe\n");
  const Outcome out = run_python(folder, "try:\n  start('in.script')\nexcept Exception as error:\n"
                                         "  print('caught', 'unknown column' in str(error))\n");
  EXPECT_EQ(out.lines_with("caught True").size(), 1U) << out.log;
}

// At so low a potential, the charge is zeta a (1 + kappa a).
TEST_P(Laboratory, TheLogGivesEffectiveChargesOnceAndAgainWhenTheyChange) {
  const Outcome out = run(dimer(4, "hybrid sphere charge") + "set atom 2 type 1 diameter 4\n" +
                          polsphere(exact, {"2 zeta 0.001", "2 bare 0.002 radius 3"}) +
                          "run 0\nrun 0\nset atom 2 diameter 1\nrun 0\n");
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(
      out.lines_with("effective charge"),
      (Words{
          "polsphere: type 1 has the effective charge 0.00075 at radius 0.5, to 0.006 at radius 2",
          "polsphere: type 2 has the effective charge 0.002 at radius 3",
          "polsphere: type 1 has the effective charge 0.00075 at radius 0.5"}));
}

TEST_P(Laboratory, ConfinedChargesActWhereTheyWereMovedTo) {
  const Scratch folder;
  const std::string inner = "ATOM 2 O ION 1 0.0 0.0 -0.25 -1.0 1.5\n";
  folder.write("wide.pqr", "ATOM 1 N ION 1 0.0 0.0 1.5 2.0 1.5\n" + inner);
  folder.write("moved.pqr", "ATOM 1 N ION 1 0.0 0.0 0.5 2.0 1.5\n" + inner);
  const auto with = [](const std::string &keywords) {
    return dimer(2.5, "hybrid sphere dipole") + "set group all dipole 1 2 2\n" +
           polsphere(exact,
                     {"2 radius 1 shell 0.2 5 origin 0 0 0 " + keywords, sized_materials[1]});
  };
  const Outcome out = folder.run(with("pqr wide.pqr confine 0.3") + evaluate("confined") +
                                     with("pqr moved.pqr") + evaluate("moved"),
                                 {GetParam()});
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "confined"), state(out, "moved"), 1e-12));
  EXPECT_EQ(out.lines_with("confine moved"),
            Words{"polsphere: confine moved 1 of the 2 point charges of type 1; their dipole "
                  "changed by 2, from a length of 3.25 to 1.25"});
}

} // namespace
