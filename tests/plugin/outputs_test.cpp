// Tallies, the style's own computes, and LAMMPS commands that ask more of a pair style.
#include "systems.h"

#include <cmath>

namespace {

class Outputs : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Outputs);

const std::string per_atom_tallies = R"(
compute energy all pe/atom
compute stress all stress/atom NULL virial
compute sums all reduce sum c_energy c_stress[*]
thermo_style custom step pe c_virial[*] c_sums[*]
thermo_modify norm no
)";

TEST_P(Outputs, PerAtomEnergiesAndStressesSumToTheTotals) {
  std::string script;
  for (const std::string newton : {"on", "off"})
    for (const std::string &interaction :
         {polsphere("order 1", sized_materials), polsphere("order 2", sized_materials),
          polsphere("order 3", patterned_materials), polsphere("sweeps 1", sized_materials),
          over_core(exact, patterned_materials)}) {
      Suspension system = suspension_of("ellipsoid");
      system.settings = "newton " + newton + "\n";
      script += system.create() + interaction + per_atom_tallies +
                "fix move all nve/asphere\nrun 2 post no\n" + measure("total") +
                print("energy", "c_sums[1]") +
                print("virial", "-c_sums[2]/vol -c_sums[3]/vol -c_sums[4]/vol -c_sums[5]/vol "
                                "-c_sums[6]/vol -c_sums[7]/vol") +
                print_atoms(newton, "c_energy c_stress[*]");
    }
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("energy"), state(out, "total").energy, 1e-11));
  EXPECT_TRUE(agree(out.values("virial"), state(out, "total").virial, 1e-11));
  EXPECT_TRUE(agree(out.values("off"), out.values("on"), 1e-6));
}

TEST_P(Outputs, ComputePairHoldsTheEnergyOfEachOrder) {
  const std::string system = Suspension().create();
  std::string script = system + polsphere("order 3") +
                       "compute orders all pair polsphere\nthermo_style custom step c_orders[*]\n"
                       "run 0 post no\n" +
                       print("sums", "c_orders[1] c_orders[1]+c_orders[2] sum(c_orders)") + system;
  for (const std::string order : {"1", "2", "3"})
    script += polsphere("order " + order) + "run 0 post no\n" + print("truncated", "pe");
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("sums"), out.values("truncated"), 1e-11));
}

// lj units divide extensive output by the number of atoms, so this also shows it to be intensive.
TEST_P(Outputs, ComputePolsphereReportsTheSolveAndTheGaps) {
  const std::string report =
      "compute solver all polsphere\nfix seen all ave/time 1 1 1 c_solver[*]\n"
      "thermo_style custom step c_solver[*]\nthermo_modify norm yes\n"
      "fix move all nve\nrun 3 post no\n";
  const std::string vector = "c_solver[1] c_solver[2] c_solver[3] c_solver[4]";
  const std::string still = "fix hold all setforce 0 0 0\n";
  const Outcome out =
      run(Suspension().create() + polsphere("sweeps 3") + report + print("fixed", vector) +
          dimer(2.15) + polsphere("tol 1e-8 warm no", two_materials) + still + report +
          print("apart", vector) + dimer(1.5) + polsphere("order 2", two_materials) + still +
          report + print("overlapping", vector));
  ASSERT_TRUE(succeeded(out));
  const Numbers fixed = out.values("fixed");
  const Numbers apart = out.values("apart");
  const Numbers overlapping = out.values("overlapping");
  EXPECT_EQ(fixed[0], 3);
  EXPECT_TRUE(fixed[1] > 0 && fixed[1] < 1e-2) << fixed[1];
  EXPECT_GT(apart[0], 2);
  EXPECT_LE(apart[1], 1e-8);
  EXPECT_TRUE(agree({apart[2], apart[3]}, {0.25, 0}, 1e-12));
  EXPECT_TRUE(agree({overlapping[2], overlapping[3]}, {-0.4, 1}, 1e-12));
}

TEST_P(Outputs, ForceColumnsAreTheTermsAndTheirParts) {
  const Outcome out = run(suspension_of("ellipsoid").create() +
                          polsphere("order 2 tol 1e-11", patterned_materials) + R"(
compute terms all polsphere/atom force 1 force 2 maxwell 2 osmotic 2 force inf
variable sum atom c_terms[2]+c_terms[5]
variable parts atom c_terms[8]+c_terms[11]
run 0 post no
)" + print_atoms("force", "fy") +
                          print_atoms("sum", "v_sum") + print_atoms("term", "c_terms[5]") +
                          print_atoms("parts", "v_parts") + print_atoms("osmotic", "c_terms[11]") +
                          print_atoms("full", "c_terms[13] c_terms[14] c_terms[15]") +
                          polsphere(exact, patterned_materials) + evaluate("converged"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("sum"), out.values("force"), 1e-10));
  EXPECT_TRUE(agree(out.values("parts"), out.values("term"), 1e-10));
  EXPECT_GT(rms_error(out.values("osmotic"), out.values("term")), 0.1);
  EXPECT_TRUE(agree(out.values("full"), state(out, "converged").force, 1e-8));
}

// A regulating sphere, which a neutral point ion at a gap of 0.5 probes without disturbing it.
TEST_P(Outputs, PotentialAndChargeColumnsMatchALoneSphere) {
  const Outcome out =
      run(dimer(1.5) + "dielectric 2\n" +
          polsphere(exact, {"5 radius 1 charge 3 regulation 0.1", "1 radius 0 charge 0"}) +
          "compute columns all polsphere/atom potential charge\n"
          "compute single all polsphere/atom potential\nrun 0 post no\n" +
          print_atoms("columns", "c_columns[*]") + print_atoms("single", "c_single"));
  ASSERT_TRUE(succeeded(out));
  const double capacitance = 2 * (1 + 1); // eps a (1 + kappa a)
  const double surface = 3 / (capacitance + 4 * M_PI * 0.1);
  const double probed = surface * std::exp(-0.5) / 1.5;
  EXPECT_TRUE(agree(out.values("columns"), {surface, capacitance * surface, probed, 0}, 1e-10));
  EXPECT_TRUE(agree(out.values("single"), {surface, probed}, 1e-10));
}

// Without salt, a charge q at a distance R induces -q a^3 / R^2 in a neutral conductor.
TEST_P(Outputs, TheDipoleColumnMatchesAConductorAndStaysInItsGroup) {
  const std::string report = "run 0 post no\n" + print_atoms("dipoles", "c_dipole[*]");
  const std::string system = dimer(2) + "pair_style polsphere 0 5 " + exact + "\n" +
                             coefficients({"inf radius 1 charge 0", "1 radius 0 charge 3"}) +
                             "group ion type 2\n";
  const Outcome out = run(system + "compute dipole all polsphere/atom dipole\n" + report + system +
                          "compute dipole ion polsphere/atom dipole\n" + report);
  ASSERT_TRUE(succeeded(out));
  Numbers expected(12, 0);
  expected[0] = -3.0 / 4;
  EXPECT_TRUE(agree(out.values("dipoles"), expected, 1e-10));
}

TEST_P(Outputs, AnalysisLeavesTheTrajectoryAlone) {
  const std::string system = Suspension().create() + "fix move all nve\n";
  const Outcome out = run(system + polsphere("sweeps 1 estimate no") + "run 6 post no\n" +
                          measure("plain") + system + polsphere("sweeps 1") +
                          "compute columns all polsphere/atom potential force 3\n"
                          "dump each all custom 1 columns c_columns[*]\nrun 6 post no\n" +
                          measure("watched"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "watched"), state(out, "plain"), 1e-12));
}

TEST(OtherCommands, ThatNeedPairwiseForcesAreRefused) {
  const std::vector<Case> commands = {
      {"group/group", "compute it all group/group all\n"},
      {"pair/local", "compute it all pair/local eng\n"},
      {"pe/tally", "compute it all pe/tally all\n"},
      {"centroid/stress/atom", "compute it all centroid/stress/atom NULL virial\n"},
      {"pair_write", "pair_write 1 2 10 r 2 4 table KEY\n"}};
  for (const Case &command : commands)
    EXPECT_TRUE(
        refused(run_lammps(Suspension().create() + over_core("") + command.commands + "run 0\n"),
                {command.name}));
}

TEST(OtherCommands, KspaceIsRefused) {
  const std::string kspace = "kspace_style ewald 1e-3\nrun 0\n";
  const std::string beside = "pair_style hybrid/overlay coul/long 3 polsphere 1 2.5\n"
                             "pair_coeff * * coul/long\npair_coeff * * polsphere 2\n";
  EXPECT_TRUE(refused(run_lammps(Suspension().create() + beside + kspace), {"kspace"}));
}

TEST_P(Outputs, RespaGivesTheForcesOfAFreshSolve) {
  const Suspension system;
  const std::vector<Case> levels = {
      {"outer", "pair 2"}, {"inner", "pair 1"}, {"split", "hybrid 1 2"}};
  std::string script;
  for (const Case &level : levels)
    script += system.create() + over_core("tol 1e-10") + "run_style respa 2 2 " + level.commands +
              "\nfix move all nve\nrun 3 post no\n" + measure(level.name) +
              system.measure_afresh(level.name + "_fresh", over_core(exact));
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  for (const Case &level : levels)
    EXPECT_TRUE(agree(state(out, level.name), state(out, level.name + "_fresh"), 1e-7))
        << level.name;
}

TEST_P(Outputs, AnAppliedFieldWarnsOnce) {
  EXPECT_TRUE(warned_once(run(Suspension().create() + polsphere("") +
                              "fix field all efield 1 0 0\nrun 1 post no\nrun 1 post no\n"),
                          {"efield", "polariz"}));
}

} // namespace
