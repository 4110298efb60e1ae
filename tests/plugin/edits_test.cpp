// Atoms, ghosts and exclusions that change with no new neighbour list. Each result is held against
// that of a LAMMPS with no past, which reads the same atoms from a data file.
#include "systems.h"

namespace {

const std::string moving = "fix move all nve\n";
// A single sweep cannot hide a stale start.
const std::string one_sweep = "sweeps 1 tol 1e-10 estimate no";
const std::string columns = "compute columns all polsphere/atom potential force inf\n";
const std::string column_sum = "variable weighted atom id*(c_columns[1]+c_columns[2])\n"
                               "compute sum all reduce sum v_weighted\n";

struct Setting {
  std::string name;
  Suspension system;
  std::string before, after; // the keywords of pair_style go in between

  [[nodiscard]] std::string style(const std::string &keywords) const {
    return before + keywords + "\n" + after;
  }
};

const Suspension plain_atoms = suspension_of("atomic");
const std::string sole_style = "pair_style polsphere 1 2.5 nmax 4 ";
const Words equal_sizes = {"0.025 radius 1 charge 3", "40 radius 1 charge -2",
                           "inf radius 1 charge 1"};
const Words one_small = {equal_sizes[0], equal_sizes[1], "inf radius 0.2 charge 1"};
const Setting usual = {"usual", {}, sole_style, coefficients(plain_materials)};

// Each asks something else of the list when an atom of type 3 takes type 1.
const std::vector<Setting> type_settings = {
    {"equal", plain_atoms, sole_style, coefficients(equal_sizes)},
    {"longer", plain_atoms, sole_style, coefficients(one_small)},
    {"idle", plain_atoms, sole_style, coefficients({equal_sizes[0], equal_sizes[1], "NULL"})},
    {"excluded", plain_atoms, sole_style,
     coefficients(equal_sizes) + "neigh_modify exclude type 2 3\n"},
    {"skipped", plain_atoms, "pair_style hybrid/overlay zero 5 polsphere 1 2.5 nmax 4 ",
     "pair_coeff * * zero\npair_coeff 1*2 1*2 polsphere 2 radius 1 charge 3\n"}};

// Atom 3 is of type 3, and lies on one rank alone.
const std::string relabel = "variable first atom 1\nfix relabel all set 4 0 atom 3 type v_first\n";

class Edits : public OnRanks {
protected:
  static void expect_fresh_forces(const Outcome &out, const std::string &name) {
    EXPECT_TRUE(agree(state(out, name), state(out, name + "_fresh"), 1e-7)) << name;
  }

  // The commands follow the pair style, and end in a run.
  static std::string and_afresh(const Setting &setting, const std::string &name,
                                const std::string &commands, const std::string &lasting = "") {
    return setting.system.create() + setting.style(one_sweep) + moving + commands + measure(name) +
           setting.system.measure_afresh(name + "_fresh", setting.style(exact) + lasting);
  }
};
RUN_ON_ONE_AND_TWO_RANKS(Edits);

TEST_P(Edits, TypesThatAFixSetsActOnTheNextStep) {
  std::string script;
  for (const Setting &setting : type_settings)
    script += and_afresh(setting, setting.name, relabel + "run 5 post no\n");
  script += and_afresh(type_settings[1], "respa",
                       relabel + "run_style respa 2 2 pair 1\nrun 5 post no\n");
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  for (const Setting &setting : type_settings) expect_fresh_forces(out, setting.name);
  expect_fresh_forces(out, "respa");
}

TEST_P(Edits, ColumnsFollowTheTypesWithinTheStepAndAfterTheRun) {
  std::string script;
  for (const Setting &setting : type_settings) {
    const std::string start = setting.system.create() + setting.style(exact) + columns + relabel;
    script += start + column_sum + "fix sum all ave/time 4 1 4 c_sum\nrun 4 post no\n" +
              print("within", "f_sum") + start + "run 4 post no\n" +
              print_atoms("after", "c_columns[*]") +
              setting.system.measure_afresh("unused", setting.style(exact) + columns + column_sum +
                                                          "thermo_style custom c_sum pe "
                                                          "c_virial[*]\nthermo_modify norm no\n") +
              print("sum", "c_sum") + print_atoms("fresh", "c_columns[*]");
  }
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("within"), out.values("sum"), 1e-9));
  EXPECT_TRUE(agree(out.values("after"), out.values("fresh"), 1e-9));
}

TEST_P(Edits, ASphereMayTakeTheTypeOfSmallerOnes) {
  const std::string sizes = "set type 2 diameter 0.4\n";
  const std::string by_fix = "variable small atom 2\nfix relabel all set 4 1 atom 1 type v_small\n"
                             "run 5 post no\n";
  const Outcome out =
      run(and_afresh(usual, "fix", sizes + by_fix) +
          and_afresh(usual, "multi", sizes + "neighbor 0.3 multi\n" + by_fix) +
          and_afresh(usual, "command",
                     sizes + "run 2 post no\nset atom 1 type 2\nrun 1 pre no post no\n"));
  ASSERT_TRUE(succeeded(out));
  for (const std::string name : {"fix", "multi", "command"}) expect_fresh_forces(out, name);
}

// LAMMPS refuses to exclude a dynamic group, but lets an excluded one become dynamic.
TEST_P(Edits, ExclusionsFollowADynamicGroup) {
  const std::string dynamic = "variable chosen atom id==5+9*(step>2)\n"
                              "group chosen dynamic all var chosen every 1\nrun 4 post no\n";
  std::string script;
  for (const std::string others : {"all", "second"}) {
    const std::string exclude =
        "group second type 2\nneigh_modify exclude group chosen " + others + "\n";
    script += and_afresh(usual, others, "group chosen id 5\n" + exclude + dynamic,
                         "group chosen id 14\n" + exclude);
  }
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  expect_fresh_forces(out, "all");
  expect_fresh_forces(out, "second");
}

TEST_P(Edits, SwapsInMoleculesChangeTypesToo) {
  Setting molecules = type_settings[0];
  molecules.system.atom_style = "full";
  const Outcome out =
      run(and_afresh(molecules, "swap",
                     "variable own atom id\nset group all mol v_own\nset group all charge 0\n"
                     "fix mc all mol/swap 1 6 1 2 17 0.3 ke no\nrun 3 post no\n" +
                         print("accepted", "f_mc[2]/f_mc[1]")));
  ASSERT_TRUE(succeeded(out));
  EXPECT_GT(out.value("accepted"), 0);
  EXPECT_LT(out.value("accepted"), 1) << "the trials saw the old types";
  expect_fresh_forces(out, "swap");
}

// The heat has every move rejected, and the atoms sorted anew in between.
TEST_P(Edits, ColumnsReturnWithTheAtomsThatFixHmcRestores) {
  const std::string open = "change_box all x delta -9 9 y delta -9 9 z delta -9 9 boundary f f f\n";
  for (const std::string &box : {std::string(), open}) {
    const Outcome out =
        run(Suspension().create() + box + "atom_modify sort 1 1.5\n" + over_core(one_sweep) +
            columns + column_sum + "timestep 0.1\nfix move all nve/limit 0.4\n" +
            "fix hybrid all hmc 3 5 1\nfix heat all langevin 400 400 1 7\n" +
            trace("sum", "c_sum", 3) + "run 9 post no\n" + print("accepted", "f_hybrid[1]"));
    ASSERT_TRUE(succeeded(out));
    EXPECT_EQ(out.value("accepted"), 0);
    const Numbers sum = out.values("sum");
    EXPECT_TRUE(agree(sum, Numbers(4, sum.at(0)), 1e-9)) << box;
  }
}

// The fix sizes its buffer at the setup, and the salt then raises the degree from 19 to 40. Only
// valgrind is sure to see an overflow.
TEST_P(Edits, FixHmcHasRoomForAHistoryThatWidens) {
  const Outcome out = run(dimer(2.04) + moving + R"(
pair_style polsphere 1e-3 2 contact no accuracy off estimate no
pair_coeff * * 2 radius 1 charge 1
variable salt equal ternary(step<2,1e-3,100)
fix more all adapt 1 pair polsphere kappa * * v_salt
fix hybrid all hmc 2 5 1
run 4 post no
)");
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.lines_with("from step 2: contact no, degree 40").size(), 1U);
}

// No atom changes its index here, but the history that returns with them is of another time.
TEST_P(Edits, TheStepAfterARejectedHybridMoveIsSolvedInFull) {
  const Outcome out =
      run(dimer(2.1) + polsphere(one_sweep, two_materials) + moving +
          "run 3 post no\nreset_timestep 0\n"
          "timestep 0.002\nfix hybrid all hmc 3 5 0.001\nfix heat all langevin 9 9 0.1 7\n"
          "compute solver all polsphere\nthermo 1\n" +
          trace("residual", "c_solver[2]") + "run 4 post no\n" + print("accepted", "f_hybrid[1]"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.value("accepted"), 0);
  const Numbers residual = out.values("residual");
  EXPECT_GT(residual.at(3), 1e-8) << "a single sweep should not have converged";
  EXPECT_LE(residual.at(4), 1e-10);
}

TEST_P(Edits, AMendedListKeepsTheContactsOfAGranularCore) {
  Suspension dense;
  dense.spacing = 1.9;
  const std::string start =
      dense.create() + "comm_modify vel yes\npair_style hybrid/overlay granular polsphere 1 1.5 " +
      "order 1 estimate no\npair_coeff * * granular hooke 200 0 tangential linear_history 100 0 9\n"
      "pair_coeff 1*2 1*2 polsphere 2\nfix move all nve/sphere\n" +
      relabel;
  const Outcome out =
      run(start + "run 7 post no\n" + measure("plain") + start + columns +
          "dump each all custom 4 columns c_columns[*]\nrun 7 post no\n" + measure("watched"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "watched"), state(out, "plain"), 1e-10));
}

const std::vector<Case> between_runs = {
    {"tiled", "comm_style tiled\n"},
    {"resized", "change_box all x scale 0.9 y scale 1.4 remap\n"},
    {"displaced", "displace_atoms all random 0.2 0.2 0.2 7\nrun 0 pre no post no\n"},
    {"retyped", "set atom 1 type 2\n"},
    {"deleted", "group some id 3:20:4\ndelete_atoms group some\n"},
    {"created", "create_atoms 2 single 2.7 2.7 2.7\nset atom 28 charge 2\n"},
    {"written", "write_restart saved\n"}};

TEST_P(Edits, ARunWithoutSetupFollowsTheCommandsBeforeIt) {
  std::vector<Case> changes = between_runs;
  changes.insert(changes.end(),
                 {{"velocities", "comm_modify vel yes\n"},
                  {"cutoff", "comm_modify cutoff 7\n"},
                  {"balanced", "balance 0.5 shift xyz 5 1\n"},
                  {"bisected", "comm_style tiled\nbalance 0.5 rcb\n"},
                  {"periodic", "run 2 pre no post no every 1 \"write_restart saved\"\n"}});
  std::string script;
  for (const Case &change : changes)
    script += and_afresh(usual, change.name,
                         "run 3 post no\n" + change.commands + "run 1 pre no post no\n");
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  for (const Case &change : changes) expect_fresh_forces(out, change.name);
}

TEST_P(Edits, ARunWithoutSetupKeepsTheOldExclusionsAndSaysSo) {
  const std::string exclude = "group one id 5\nneigh_modify exclude group one all\n";
  const Outcome out =
      run(and_afresh(usual, "old", "run 2 post no\n" + exclude + "run 1 pre no post no\n"));
  ASSERT_TRUE(warned_once(out, {"exclusions", "pre yes"}));
  expect_fresh_forces(out, "old");
}

TEST(Setups, AnotherKindOfListNeedsOne) {
  const std::string ran = Suspension().create() + polsphere(exact) + "run 1 post no\n";
  EXPECT_TRUE(refused(run_lammps(ran + "neighbor 0.3 multi\nrun 1 pre no\n", {2}),
                      {"neighbor style", "pre yes"}));
  EXPECT_TRUE(refused(run_lammps(ran + "newton off on\nrun 1 pre no\n"), {"newton", "pre yes"}));
}

TEST(Setups, ColumnsAskForOneOnceACommandHasOutdatedTheList) {
  std::vector<Case> changes = between_runs;
  changes.push_back({"excluded", "neigh_modify exclude type 1 2\n"});
  const Scratch folder;
  folder.write("start", Suspension().create() + polsphere(exact) + columns + "run 1 post no\n");
  std::string program = "session = start('start')\n";
  for (const Case &change : changes) {
    folder.write(change.name, change.commands + print_atoms("columns", "c_columns[1]"));
    program += "session.file('start')\ntry:\n    session.file('" + change.name +
               "')\nexcept Exception:\n    pass\n";
  }
  const Outcome out = run_python(folder, program);
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.lines_with("put run 0 before it").size(), changes.size()) << out.log;
}

// The library leaves the old count of ghosts, which then reaches past LAMMPS's arrays.
TEST(Setups, FollowAtomsCreatedThroughTheLibrary) {
  const Scratch folder;
  folder.write("start", "region box block 0 60 0 60 0 60\ncreate_box 2 box\nmass * 1\n"
                        "create_atoms 1 single 1 1 1\ncreate_atoms 1 single 3.2 1 1\n"
                        "comm_modify cutoff 545\n" +
                            probes + polsphere(exact, {equal_sizes[0], "NULL"}) +
                            "neigh_modify exclude type 2 2\n" + evaluate("before"));
  folder.write("again", "comm_modify cutoff 0\nrun 0 post no\n" + print("after", "pe"));
  const Outcome out = run_python(folder, R"(
session = start('start')
count = session.extract_setting('nmax') - 10
places = [(0.3719 * k * k) % 60 for k in range(3 * count)]
session.create_atoms(count, None, [2] * count, places)
session.file('again')
)");
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("after"), out.values("before.energy"), 1e-10));
}

TEST_P(Edits, ColumnsUseTheStylesOwnSpecialWeights) {
  const Outcome out =
      run(dimer(2.2, "bond") + "bond_style zero\nbond_coeff *\nspecial_bonds lj/coul 0.1 1 1\n" +
          "pair_style hybrid/overlay zero 3 polsphere 1 2.5 " + exact +
          "\npair_coeff * * zero\npair_coeff * * polsphere 2 radius 1 charge 3\n"
          "pair_modify pair polsphere special coul 0.7 1 1\ncreate_bonds single/bond 1 1 2\n" +
          columns + "run 0 post no\ndielectric 3\n" + print_atoms("column", "c_columns[2]") +
          "run 0 post no\n" + print_atoms("force", "fx"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("column"), out.values("force"), 1e-9));
}

TEST_P(Edits, TheHistoryOutlivesASmallDisplacement) {
  const std::string solve = "run 0 post no\n" + print("sweeps", "c_solver[1]");
  const Outcome out = run(Suspension().create() + "atom_modify sort 0 0\n" +
                          polsphere("tol 1e-11 estimate no") + "compute solver all polsphere\n" +
                          solve + "displace_atoms all random 1e-7 1e-7 1e-7 3\n" + solve);
  ASSERT_TRUE(succeeded(out));
  const Numbers sweeps = out.values("sweeps");
  EXPECT_LT(sweeps.at(1), 0.7 * sweeps.at(0));
}

} // namespace
