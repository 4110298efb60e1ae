// Whatever came before, the warm solvers give what a solve with no past gives.
#include "systems.h"

namespace {

// A single sweep cannot hide a stale start: it would leave an error of a percent or so.
const std::vector<Case> solvers = {{"converged", "tol 1e-10"}, {"fixed", "sweeps 1 tol 1e-10"}};

const std::string build_history = "fix move all nve\nrun 4 post no\n";

struct Workflow {
  std::string name, commands;
  // What the commands do to the interaction, to repeat for the fresh solve.
  std::string lasting{};
};

class History : public OnRanks {
protected:
  using Interaction = std::string (*)(const std::string &, const Words &);

  static Outcome expect_fresh(const std::vector<Workflow> &workflows, const Suspension &system = {},
                              const Words &materials = plain_materials,
                              Interaction interaction = polsphere) {
    std::string script;
    for (const Workflow &workflow : workflows)
      for (const Case &solver : solvers) {
        const std::string name = workflow.name + "_" + solver.name;
        script += system.create() + "variable solver string '" + solver.commands + "'\n" +
                  interaction(solver.commands, materials) + build_history + workflow.commands +
                  measure(name) +
                  system.measure_afresh(name + "_fresh",
                                        interaction(exact, materials) + workflow.lasting);
      }
    Outcome out = run(script);
    EXPECT_TRUE(succeeded(out));
    for (const Workflow &workflow : workflows)
      for (const Case &solver : solvers) {
        const std::string name = workflow.name + "_" + solver.name;
        EXPECT_TRUE(agree(state(out, name), state(out, name + "_fresh"), 1e-7)) << name;
      }
    return out;
  }
};
RUN_ON_ONE_AND_TWO_RANKS(History);

std::vector<Workflow> followed_by(std::vector<Workflow> workflows, const std::string &commands) {
  for (Workflow &workflow : workflows) workflow.commands += commands;
  return workflows;
}

Workflow setting(const std::string &name, const std::string &commands) {
  return {name, commands, commands};
}

// These need no longer neighbour lists, so LAMMPS lets them precede a run without setup.
const std::vector<Workflow> light_changes = {
    {"displaced", "displace_atoms all random 0.1 0.1 0.1 7\n"},
    {"recharged", "set atom 5 charge -4\n"},
    {"shrunk", "set atom 5 diameter 1\n"},
    {"retyped", "set atom 1 type 2\n"},
    setting("solvent", "dielectric 3\n"),
    setting("material", "pair_coeff 2 2 0.5\n"),
};

TEST_P(History, FollowsChangesBetweenRuns) {
  expect_fresh(followed_by(light_changes, "run 0 post no\n"));
}

TEST_P(History, FollowsChangesBeforeARunWithoutSetup) {
  expect_fresh(followed_by(light_changes, "neigh_modify check no\nrun 1 pre no post no\n"));
}

TEST_P(History, FollowsNewAtomsAndBoxes) {
  expect_fresh(followed_by(
      {{"created", "create_atoms 2 single 2.7 2.7 2.7\nset atom 28 charge 2\n"},
       {"deleted", "group some id 3:20:4\ndelete_atoms group some\n"},
       {"replaced", "group one id 27\ndelete_atoms group one\n"
                    "create_atoms 1 single 5.4 5.4 5.4\nset atom 27 charge 3\n"},
       {"grown",
        "change_box all x scale 1.5 y scale 1.5 z scale 1.5 remap\nset atom 5 diameter 4.6\n"},
       {"replicated", "replicate 2 1 1\n"},
       {"sheared", "change_box all triclinic xy final 0.8 x scale 1.1 remap\n"},
       {"rewound", "displace_atoms all random 0.1 0.1 0.1 7\nreset_timestep 0\n"},
       {"next_step", "displace_atoms all random 0.1 0.1 0.1 7\nreset_timestep 5\n"}},
      "run 0 post no\n"));
}

TEST_P(History, FollowsARepeatedPairStyle) {
  const std::string wider = "pair_style polsphere 0.7 3.5 nmax 6 ";
  const std::string detour = polsphere("order 2 nmax 2 smooth 0 accuracy 1e-2") + "run 2 post no\n";
  const std::string elsewhere = "pair_style zero 3\npair_coeff * *\nrun 2 post no\n";
  expect_fresh(followed_by({{"wider", wider + "${solver}\n" + coefficients(plain_materials),
                             wider + exact + "\n" + coefficients(plain_materials)},
                            {"defaults_return", detour + polsphere("${solver}")},
                            {"other_style", elsewhere + polsphere("${solver}")}},
                           "run 0 post no\n"));
}

TEST_P(History, IsNoObstacleToMinimizers) {
  const std::string minimize = "minimize 0 0 4 12\n";
  expect_fresh({{"cg", "min_style cg\n" + minimize},
                {"fire", "min_style fire\n" + minimize},
                {"relax", "fix relax all box/relax aniso 0.1 vmax 0.01\n" + minimize}},
               {}, plain_materials, over_core);
}

TEST_P(History, IsIgnoredByARerunOfDistantFrames) {
  std::string frames = "shell rm -f frames\n";
  for (const std::string step : {"5", "6", "7"}) // numbered as if they continued the run
    frames += "displace_atoms all random 0.05 0.05 0.05 " + step + "\nreset_timestep " + step +
              "\nwrite_dump all custom frames id x y z modify append yes\n";
  expect_fresh({{"rerun", frames + "rerun frames dump x y z\n"}});
}

// No atom changes its rank or its place in the arrays, so only the list tells the frames apart.
TEST(Rerun, FindsThePairsOfEachFrame) {
  const std::string frame = "write_dump all custom frames id x y z modify append yes\n";
  const Outcome out =
      run_lammps(dimer(12) + "pair_style polsphere 0 5\npair_coeff * * 1 radius 0 charge 1\n" +
                 frame + "change_box all x scale 0.25 remap\nreset_timestep 1\n" + frame +
                 "rerun frames dump x y z\n" + print("energy", "pe"));
  EXPECT_NEAR(out.value("energy"), 1.0 / 3, 1e-6);
}

TEST_P(History, SurvivesAtomsThatStandStill) {
  expect_fresh({{"still", "unfix move\nrun 20 post no\n"}});
}

TEST_P(History, SurvivesAtomsThatStartAndStop) {
  const Suspension system;
  const Outcome out = run(system.create() + polsphere("tol 1e-10") + R"(
group few id 1 2
variable speed equal 0.5*(step>8&&step<14)
fix jerk few move variable NULL NULL NULL v_speed v_speed v_speed
run 22 post no
)" + measure("warm") + system.measure_afresh("fresh", polsphere(exact)));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "warm"), state(out, "fresh"), 1e-7));
}

const Suspension bare = suspension_of("atomic");
const Words with_small_ions = {sized_materials[0], sized_materials[1], "2 radius 0.2 charge 1"};

TEST_P(History, FollowsDepositionAndEvaporation) {
  const Outcome out = expect_fresh(
      {{"deposit",
        "region all block 0 8 0 8 0 8\nfix rain all deposit 3 3 2 71 region all near 1.3 "
        "attempt 200\nrun 5 post no\n" +
            print("more", "atoms")},
       {"evaporate", "region all block 0 8 0 8 0 8\nfix dry all evaporate 2 2 all 71\n"
                     "run 4 post no\n" +
                         print("fewer", "atoms")}},
      bare, with_small_ions);
  EXPECT_EQ(out.value("more"), 30);
  EXPECT_EQ(out.value("fewer"), 23);
}

TEST_P(History, FollowsGrandCanonicalMoves) {
  const Outcome out = expect_fresh(
      {{"gcmc", "group ions type 3\nfix mc ions gcmc 1 6 2 3 29 1 -4 0.1 overlap_cutoff 1.2\n"
                "run 3 post no\n" +
                    print("tried", "f_mc[3]+f_mc[5]") + print("accepted", "f_mc[4]+f_mc[6]")}},
      bare, with_small_ions);
  EXPECT_GT(out.value("accepted"), 0);
  EXPECT_LT(out.value("accepted"), out.value("tried"));
}

TEST_P(History, SurvivesAnEmptyBox) {
  const Outcome out = expect_fresh(
      {{"refilled", "unfix move\ngroup most id > 2\ndelete_atoms group most\nset group all type 3\n"
                    "fix mc all gcmc 1 10 0 3 29 1 -100 0\nrun 2 post no\n" +
                        print("empty", "atoms pe") +
                        "unfix mc\nfix mc all gcmc 1 8 0 3 29 1 10 0\nrun 2 post no\n"}},
      bare, with_small_ions);
  EXPECT_EQ(out.values("empty"), Numbers(4, 0));
}

// LAMMPS keeps its neighbour list over a swap of types whose cutoffs are equal.
TEST_P(History, FollowsSwapsOfTypes) {
  for (const std::string radius : {"1", "0.7"}) {
    const Outcome out = expect_fresh(
        {{"swap", "fix mc all atom/swap 1 5 31 1 types 1 2 ke no\nrun 2 post no\n" +
                      print("accepted", "f_mc[2]/f_mc[1]")}},
        bare, {sized_materials[0], "40 charge -2 radius " + radius, sized_materials[2]});
    EXPECT_GT(out.value("accepted"), 0);
    EXPECT_LT(out.value("accepted"), 1);
  }
}

// The other style gives all types one cutoff, though the third is no sphere.
std::string beside_idle_type(const std::string &keywords, const Words &materials) {
  return "pair_style hybrid/overlay zero 5 polsphere 1 2.5 nmax 4 " + keywords +
         "\npair_coeff * * zero\npair_coeff * * polsphere NULL\n" +
         coefficients(materials, "polsphere");
}

TEST_P(History, FollowsSwapsWithATypeThatTakesNoPart) {
  const std::string swap = "fix mc all atom/swap 1 5 31 0.3 types 1 3 ke no\nrun 2 post no\n";
  const Outcome out = expect_fresh({{"swap", swap + print("accepted", "f_mc[2]")}}, bare,
                                   two_materials, beside_idle_type);
  EXPECT_GT(out.value("accepted"), 0);
}

// Insertions at one spot make the excess chemical potential the energy of one more sphere there.
TEST_P(History, GivesWidomInsertionsTheirExactEnergy) {
  const Outcome out = expect_fresh(
      {{"widom", "unfix move\nregion spot block 2.7 2.700000001 2.7 2.700000001 2.7 2.700000001\n"
                 "fix probe all widom 1 3 3 13 1 region spot\nrun 2 post no\n" +
                     print("excess", "f_probe[1]")}},
      bare, with_small_ions);
  const Outcome direct = run(
      bare.create() + polsphere(exact, with_small_ions) + build_history + print("without", "pe") +
      "create_atoms 3 single 2.7 2.7 2.7\nrun 0 post no\n" + print("with", "pe"));
  const double insertion = direct.value("with") - direct.value("without");
  const Numbers excess = out.values("excess");
  EXPECT_NEAR(excess.at(0), insertion, 1e-6);
  EXPECT_NEAR(excess.at(1), insertion, 1e-4); // a run of single sweeps led to these positions
}

} // namespace
