// longrange yes, against LAMMPS's own Ewald sums and against finite differences.
#include "systems.h"

#include <algorithm>
#include <cmath>

namespace {

class LongRange : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(LongRange);

const std::string core = "pair_modify shift yes\npair_coeff * * lj/cut 1 2.2\n";

// Eight spheres in a box that is shorter than twice the range of their pairs.
Suspension small_box(double tilt = 0, const std::string &atom_style = "hybrid sphere charge") {
  Suspension system = suspension_of(atom_style);
  system.cells = 2;
  system.tilt = tilt;
  return system;
}

std::string summed_over_core(const std::string &arguments) {
  const Words materials = {"0.025 radius 1", "0.025 radius 1", "40 radius 1"};
  return "pair_style hybrid/overlay lj/cut $(2.2*2^(1/6)) polsphere " + arguments +
         " longrange yes\n" + core + "pair_coeff * * polsphere 1\n" +
         coefficients(materials, "polsphere");
}

// Spheres of the solvent's permittivity do not polarize.
std::string against_ewald(const std::string &material = "1") {
  return summed(tight, {material, material, material}) + evaluate("found") +
         "pair_style coul/long 6\npair_coeff * *\npair_modify table 0\n"
         "kspace_style ewald 1e-9\n" +
         evaluate("ewald");
}

testing::AssertionResult matches_ewald(const Outcome &out) {
  if (!succeeded(out)) return succeeded(out);
  return agree(state(out, "found"), state(out, "ewald"), 2e-5);
}

// The chain 1-2-4-8, of which each atom also meets images of the others.
std::string bonded(const std::string &newton, const std::string &weights) {
  Suspension system = small_box(0, "hybrid sphere full");
  system.settings = "newton " + newton + "\n";
  system.spacing = 3.2;
  std::string script = system.create();
  const std::string box = "create_box 3 box";
  script.insert(script.find(box) + box.size(),
                " bond/types 1 extra/bond/per/atom 2 extra/special/per/atom 6");
  return script + neutralized +
         "set atom 1 x 2.1 y 2 z 2\nset atom 2 x 4.3 y 2 z 2.1\nset atom 4 x 4.4 y 4.2 z 2\n"
         "set atom 8 x 4.2 y 4.3 z 4.3\nbond_style zero\nbond_coeff *\nspecial_bonds lj/coul " +
         weights +
         "\ncreate_bonds single/bond 1 1 2\ncreate_bonds single/bond 1 2 4\n"
         "create_bonds single/bond 1 4 8\n";
}

TEST_P(LongRange, ChargesMatchEwaldInATriclinicBox) {
  const Outcome out = run(small_box(0.3).create() + neutralized + against_ewald());
  EXPECT_TRUE(matches_ewald(out));
  EXPECT_EQ(out.lines_with("polsphere: longrange splitting").size(), 1U);
  EXPECT_TRUE(out.lines_with("WARNING: polsphere").empty());
}

TEST_P(LongRange, BondedPairsMatchEwald) {
  EXPECT_TRUE(matches_ewald(run(bonded("on", "0 0 0") + against_ewald())));
  EXPECT_TRUE(matches_ewald(run(bonded("off", "0 0.5 1") + against_ewald())));
}

// A straight chain of three bonds, whose atoms lie on both ranks.
std::string chain(double bond, const std::string &settings = "") {
  std::string script = "clear\natom_style full\natom_modify map yes\n" + settings + R"(
region box block 0 24 0 24 0 24
create_box 1 box bond/types 1 extra/bond/per/atom 2 extra/special/per/atom 6
mass 1 1
bond_style zero
bond_coeff *
)" + probes;
  for (int k = 0; k < 4; k++)
    script += "create_atoms 1 single " + text(12 + (k - 1.4) * bond) + " 1 1\nset atom " +
              std::to_string(k + 1) + (k < 2 ? " charge 1\n" : " charge -1\n");
  return script + "create_bonds single/bond 1 1 2\ncreate_bonds single/bond 1 2 3\n"
                  "create_bonds single/bond 1 3 4\n";
}

std::string ions(const std::string &cutoff) {
  return "pair_style polsphere 0 " + cutoff + " longrange yes accuracy 1e-7 " + exact +
         "\npair_coeff * * 1 radius 0\n";
}

const std::string by_ewald =
    "pair_style coul/long 11\npair_coeff * *\npair_modify table 0\nkspace_style ewald 1e-11\n";

// The ends of the chain lie in the switch, and then in the skin beyond the cutoff.
TEST_P(LongRange, ABondsWeightHoldsAtAnyListedDistance) {
  for (const auto &[bond, settings] : {std::pair{1.8, "special_bonds coul 0 0 0\n"},
                                       {1.9, "special_bonds coul 0 0.3 0.6\nnewton off\n"},
                                       {3.0, "special_bonds coul 0 0.5 0.2\nneighbor 4 bin\n"}}) {
    const Outcome out =
        run(chain(bond, settings) + ions("6") + evaluate("found") + by_ewald + evaluate("ewald"));
    ASSERT_TRUE(succeeded(out));
    EXPECT_TRUE(agree(state(out, "found"), state(out, "ewald"), 1e-3)) << settings;
  }
}

TEST_P(LongRange, CutoffAutoReachesEveryBondedPair) {
  const Outcome out =
      run(chain(3.5) + "pair_style polsphere 0 auto longrange yes smooth 1\n" +
          "pair_coeff * * 1 radius 0\ncreate_atoms 1 random 3000 1 NULL\n" +
          "set atom 5*3004 charge 1e-9\n" + evaluate("found") + by_ewald + evaluate("ewald"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "found").energy, state(out, "ewald").energy, 0.02));
}

TEST_P(LongRange, ABondedPairBeyondTheListStopsTheRun) {
  const Words words = {"atoms 1 and 4", "1-4 pair", "give a cutoff above"};
  EXPECT_TRUE(refused(run(chain(3) + ions("6") + "run 0\n"), words));
  const std::string pulled = "group end id 4\nfix pull end move linear 1 0 0\ntimestep 0.1\n";
  const Outcome out =
      run(chain(1.5) + ions("6") + pulled + "run 10\n" + print("step", "step") + "run 30\n");
  EXPECT_TRUE(refused(out, words));
  EXPECT_EQ(out.value("step"), 10);
  EXPECT_TRUE(succeeded(run(chain(3, "special_bonds coul 0 0 1\n") + ions("6") + "run 0\n")));
}

TEST_P(LongRange, CutoffAutoFitsTiledCommunication) {
  const auto in_long_box = [](const std::string &style, const std::string &arguments) {
    return "clear\natom_style charge\natom_modify map yes\ncomm_style " + style + R"(
region box prism 0 10 0 10 0 200 3 0 0
create_box 2 box
mass * 1
create_atoms 1 random 40 1 NULL overlap 2
create_atoms 2 random 40 2 NULL overlap 2
pair_style polsphere )" +
           arguments + R"(
pair_coeff 1 1 5 radius 0.7 charge 1
pair_coeff 2 2 5 radius 0.7 charge -1
)" + probes +
           evaluate(style);
  };
  const std::string arguments = "0 auto longrange yes";
  const Outcome out = run(in_long_box("brick", arguments) + in_long_box("tiled", arguments));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "tiled"), state(out, "brick"), 1e-3));
  EXPECT_TRUE(refused(run(in_long_box("tiled", "0.2 auto")), {"cutoff auto", "comm_style brick"}));
}

TEST_P(LongRange, ATraceOfSaltGivesTheMeanPotentialOfANeutralBox) {
  const double kappa = 1e-5;
  const Outcome out =
      run(small_box().create() + "pair_style polsphere " + text(kappa) +
          " auto longrange yes accuracy 1e-2\npair_coeff * * 0.03 radius 1 charge 1\n" +
          evaluate("found") + print("volume", "vol"));
  ASSERT_TRUE(succeeded(out));
  const double solvent = out.value("volume") - 8 * 4 * M_PI / 3;
  EXPECT_TRUE(agree(state(out, "found").energy, {2 * M_PI * 64 / (kappa * kappa * solvent)}, 1e-5));
}

TEST_P(LongRange, ChargesMatchPppm) {
  const Outcome out = run(
      small_box(0.3).create() + neutralized + summed(tight, {"1", "1", "1"}) + evaluate("found") +
      "pair_style coul/long 6\npair_coeff * *\npair_modify table 0\nkspace_style pppm 1e-8\n" +
      evaluate("pppm"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "found"), state(out, "pppm"), 2e-5));
}

// The background's pressure is left out, as LAMMPS's sums omit it.
TEST(LongRangeSum, PointIonsWithANetChargeGetABackground) {
  const Outcome out = run_lammps(small_box().create() + neutralized + "set atom 1 charge 1\n" +
                                 against_ewald("1 radius 0"));
  EXPECT_TRUE(warned_once(out, {"polsphere", "not charge neutral", "background"}));
  EXPECT_TRUE(agree(state(out, "found").energy, state(out, "ewald").energy, 2e-5));
  EXPECT_TRUE(agree(state(out, "found").force, state(out, "ewald").force, 2e-5));
}

void expect_dipoles_to_match(const std::string &kspace, int ranks) {
  const std::string material = "1 dipole yes";
  const Outcome out =
      run_lammps(small_box(0, "hybrid sphere dipole").create() + "set group all charge 0\n" +
                     summed(tight, {material, material, material}) + evaluate("found") +
                     print_atoms("torque", "tqx tqy tqz") +
                     "pair_style lj/cut/dipole/long 6\npair_coeff * * 0 1\n" + kspace +
                     evaluate("kspace") + print_atoms("expected", "tqx tqy tqz"),
                 {ranks});
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "found").energy, state(out, "kspace").energy, 2e-5));
  EXPECT_TRUE(agree(state(out, "found").force, state(out, "kspace").force, 2e-5));
  EXPECT_TRUE(agree(out.values("torque"), out.values("expected"), 2e-5));
}

TEST_P(LongRange, DipolesMatchEwald) {
  expect_dipoles_to_match("kspace_style ewald/disp 1e-9\nkspace_modify gewald 0.7\n", GetParam());
}

TEST_P(LongRange, DipolesMatchPppm) {
  expect_dipoles_to_match(
      "kspace_style pppm/dipole 1e-6\nkspace_modify gewald 0.7 mesh 32 32 32 order 7\n",
      GetParam());
}

TEST(LongRangeSum, RanksThreadsAndNewtonDoNotMatter) {
  Suspension system = small_box(0.3);
  const auto solve = [&](const Launch &launch) {
    return state(run_lammps(system.create() + summed(tight) + evaluate("now"), launch), "now");
  };
  const State expected = solve({});
  EXPECT_TRUE(agree(solve({1, 2}), expected, 1e-9));
  EXPECT_TRUE(agree(solve({2}), expected, 1e-9));
  system.settings = "newton off\n";
  EXPECT_TRUE(agree(solve({2}), expected, 1e-9));
}

TEST_P(LongRange, AtomsSumToTheTotals) {
  const Outcome out = run(small_box(0.3).create() + summed(tight) + sum_over_atoms());
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("energy"), state(out, "total").energy, 1e-9));
  EXPECT_TRUE(agree(out.values("virial"), state(out, "total").virial, 1e-9));
}

// The spheres follow the box, so the work of the stress is the change of the energy.
TEST_P(LongRange, TheStressUnderDeformIsTheSlopeOfTheEnergy) {
  const std::string work = "pe lx xy c_virial[1]*ly*lz c_virial[4]*lx*lz";
  for (const std::string strain : {"x delta 0 0.002", "xy delta 0.002"}) {
    Suspension system = small_box();
    const Outcome out =
        run(system.create() + "change_box all triclinic\n" + summed(tight) + "run 0\n" +
            print("before", work) + "fix strain all deform 1 " + strain + " remap x\nrun 2\n" +
            "unfix strain\nrun 0\n" + print("after", work));
    ASSERT_TRUE(succeeded(out));
    const Numbers before = out.values("before"), after = out.values("after");
    const int k = strain[1] == 'y' ? 2 : 1;
    const double slope = (after[0] - before[0]) / (after[k] - before[k]);
    EXPECT_TRUE(agree({-(before[k + 2] + after[k + 2]) / 2}, {slope}, 1e-3)) << strain;
  }
}

TEST_P(LongRange, TheSumFollowsTheBoxOfABarostat) {
  const Suspension system = small_box(0.1);
  const std::string forces = summed_over_core("0 4 nmax 2 " + tight);
  const Outcome out =
      run(system.create() + forces + print("volume", "vol") +
          "timestep 0.004\nfix move all npt temp 0.3 0.3 1 tri -0.5 -0.5 1\nrun 30\n" +
          print("volume", "vol") + measure("found") + system.measure_afresh("fresh", forces));
  ASSERT_TRUE(succeeded(out));
  EXPECT_GT(std::abs(out.values("volume")[1] / out.values("volume")[0] - 1), 0.01);
  EXPECT_TRUE(agree(state(out, "found"), state(out, "fresh"), 2e-5));
}

// Neutral spheres feel only the dipoles of the field, whose stress the barostat then acts on. Its
// conserved energy shows whether that stress is the slope of the energy.
TEST_P(LongRange, AFieldWorksUnderABarostat) {
  const Suspension system = small_box();
  const std::string forces = summed_over_core("0 4 nmax 2 efield 0 0.3 0.6 " + tight);
  const Outcome out =
      run(system.create() + "set group all charge 0\n" + forces +
          "timestep 0.002\nfix move all npt temp 0.3 0.3 1 aniso 0 0 0.5\n" +
          "thermo_style custom step pe econserve c_virial[*]\nthermo_modify norm no\nrun 0\n" +
          print("before", "ecoul econserve") + "run 60\n" + print("after", "ecoul econserve") +
          measure("found") + system.measure_afresh("fresh", forces));
  ASSERT_TRUE(succeeded(out));
  const Numbers before = out.values("before"), after = out.values("after");
  EXPECT_LT(std::abs(after[1] - before[1]), 0.01 * std::abs(after[0] - before[0]));
  EXPECT_TRUE(agree(state(out, "found"), state(out, "fresh"), 2e-5));
}

// The error of velocity Verlet falls as the square of the timestep. There is no core, whose kink at
// its cutoff would spoil that.
TEST(LongRangeSum, EnergyIsConserved) {
  std::string script;
  for (const int steps : {10, 20})
    script += small_box().create() + summed("tol 1e-10 estimate no") +
              "thermo_style custom etotal\nfix move all nve\ntimestep " + text(0.1 / steps) +
              "\nrun 0\n" + print("total", "etotal") + "run " + std::to_string(steps) + "\n" +
              print("total", "etotal");
  const Outcome out = run_lammps(script);
  ASSERT_TRUE(succeeded(out));
  const Numbers total = out.values("total");
  EXPECT_NEAR((total[1] - total[0]) / (total[3] - total[2]), 4, 0.5);
}

TEST_P(LongRange, FastTimestepsKeepTheirAccuracy) {
  const Outcome out =
      run(small_box().create() + neutralized + summed_over_core("0 auto sweeps 2 accuracy 1e-2") +
          "compute error all polsphere estimate\nfix move all nve\ntimestep 0.002\nrun 20\n" +
          print("mesh", "c_error[5]") + measure("found") + "uncompute error\n" +
          summed_over_core("0 4 nmax 10 estimate no") + evaluate("tight") +
          "pair_style lj/cut $(2.2*2^(1/6))\npair_coeff * * 1 2.2\n" + evaluate("core"));
  ASSERT_TRUE(succeeded(out));
  const Numbers without_core = scaled(state(out, "core").force, -1);
  const auto electric = [&](const std::string &name) {
    Numbers force = state(out, name).force;
    std::transform(force.begin(), force.end(), without_core.begin(), force.begin(), std::plus());
    return force;
  };
  EXPECT_LT(rms_error(electric("found"), electric("tight")), 1e-2);
  EXPECT_FALSE(out.lines_with("polsphere: contact yes").empty());
  EXPECT_GT(out.value("mesh"), 0);
  EXPECT_LT(out.value("mesh"), 1e-2);
}

TEST(LongRangeSum, ARestartKeepsIt) {
  const Outcome out =
      run_lammps(small_box().create() + summed(tight) + evaluate("before") +
                 "write_restart saved\nclear\nread_restart saved\n" + probes + evaluate("after"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "after"), state(out, "before"), 1e-9));
}

TEST(LongRangeSum, AHiddenGroupActsAsIfDeleted) {
  const Outcome out = run_lammps(small_box().create() + summed(tight) +
                                 "group gone id 4 5\ngroup rest subtract all gone\n"
                                 "neigh_modify exclude group gone all\n" +
                                 evaluate("hidden", "rest") +
                                 "delete_atoms group gone compress no\n" + evaluate("deleted"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "hidden"), state(out, "deleted"), 1e-9));
}

TEST(LongRangeSum, RefusesWhatHasNoAnswer) {
  const std::string plain = small_box().create() + summed(exact);
  Suspension flat = small_box();
  flat.dimension = 2;
  const std::vector<std::pair<std::string, Words>> cases = {
      {flat.create() + summed(exact), {"longrange", "dimension 2"}},
      {plain + "change_box all boundary p f f\n", {"longrange", "a wire"}},
      {plain + "pair_coeff 3 3 inf potential 1\n", {"potential", "salt"}},
      {plain + "fix strain all numdiff/virial 1 1e-5\n", {"numdiff/virial", "compute pressure"}},
      {plain + "compute born all born/matrix numdiff 1e-5 virial\n", {"born/matrix", "change_box"}},
      {plain + "kspace_style ewald 1e-4\n", {"kspace_style ewald", "longrange yes"}},
      {plain + "neigh_modify exclude type 1 2\n", {"exclude type 1 2", "mesh"}},
      {plain + "group few id 1 2\nneigh_modify exclude group few few\n", {"exclude group", "mesh"}},
      {bonded("on", "1 1 1") + summed(exact) + "neigh_modify exclude molecule/intra all\n",
       {"exclude molecule", "mesh"}},
      {plain + "pair_style polsphere 0 4 longrange on\n", {"longrange", "yes or no"}}};
  for (const auto &[script, words] : cases)
    EXPECT_TRUE(refused(run_lammps(script + "run 0\n"), words)) << words[0];
}

} // namespace
