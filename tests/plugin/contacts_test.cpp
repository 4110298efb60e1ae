// Contacts and nmax auto, beside the rest of LAMMPS. No test depends on the degree that is chosen.
#include "systems.h"

#include <algorithm>
#include <cmath>

namespace {

class Contacts : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Contacts);

constexpr double default_aim = 3e-3;

// A plain truncation that has converged for the gaps of Suspension.
const std::string converged = "nmax 16 tol 1e-7 warm no estimate no";

// Under nmax auto, unless the keywords name a degree.
std::string chosen(const std::string &keywords, const Words &materials = plain_materials) {
  return polsphere("nmax auto " + keywords, materials);
}

std::string chosen_over_core(const std::string &keywords,
                             const Words &materials = plain_materials) {
  return over_core("nmax auto " + keywords, materials);
}

// A step is one pass for spheres of low permittivity with these thin double layers.
std::string thin_layers(const std::string &keywords) {
  return "pair_style polsphere 30 0.2 " + keywords + "\npair_coeff * * 0.025 radius 1 charge 30\n";
}

double force_error(const Outcome &out, const std::string &found, const std::string &expected) {
  return rms_error(out.values(found + ".force"), out.values(expected + ".force"));
}

bool logged(const Outcome &out, const std::string &text) { return !out.lines_with(text).empty(); }

TEST_P(Contacts, TheForceIsWithinTheAccuracyOfTheConvergedOne) {
  std::string script = Suspension().create();
  for (const Case &way : std::vector<Case>{{"converged", converged},
                                           {"default", "estimate no"},
                                           {"rough", "accuracy 1e-2 estimate no"},
                                           {"fine", "accuracy 1e-3 estimate no"},
                                           {"plain", "contact no estimate no"}})
    script += chosen(way.commands) + evaluate(way.name);
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  EXPECT_LT(force_error(out, "default", "converged"), default_aim);
  EXPECT_LT(force_error(out, "rough", "converged"), 1e-2);
  EXPECT_LT(force_error(out, "fine", "converged"), 1e-3);
  EXPECT_LT(force_error(out, "plain", "converged"), default_aim);
  EXPECT_EQ(out.lines_with("polsphere: contact yes, degree").size(), 3);
  EXPECT_EQ(out.lines_with("polsphere: contact no, degree").size(), 2);
}

TEST_P(Contacts, ALonePairIsExactAtAnyDegree) {
  const Outcome out =
      run(dimer(2.1) + polsphere("nmax 40 " + exact, two_materials) + evaluate("converged") +
          polsphere("nmax 1 " + exact, two_materials) + evaluate("plain") +
          polsphere("nmax 1 contact yes " + exact, two_materials) + evaluate("solved"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_GT(force_error(out, "plain", "converged"), 0.03);
  EXPECT_TRUE(agree(state(out, "solved"), state(out, "converged"), 1e-3));
}

TEST(Contact, RanksThreadsAndNewtonChangeNothing) {
  const auto moved = [](const std::string &newton, const Launch &launch) {
    Suspension system;
    system.settings = "newton " + newton + "\n";
    return state(
        run_lammps(system.create() +
                       chosen_over_core("accuracy 1e-2 tol 1e-11 precision double estimate no") +
                       "fix move all nve\nrun 10 post no\n" + measure("end"),
                   launch),
        "end");
  };
  const State alone = moved("on", {});
  EXPECT_TRUE(agree(moved("on", {2}), alone, 1e-8));
  EXPECT_TRUE(agree(moved("off", {}), alone, 1e-8));
  EXPECT_TRUE(agree(moved("off", {2}), alone, 1e-8));
  EXPECT_TRUE(agree(moved("on", {1, 2}), alone, 1e-8));
}

TEST_P(Contacts, HybridScaledScalesThem) {
  const Outcome out = run(Suspension().create() + chosen(exact) + evaluate("alone") +
                          "pair_style hybrid/scaled 0.5 polsphere 1 2.5 " + exact +
                          "\npair_coeff * * polsphere 1\n" +
                          coefficients(plain_materials, "polsphere") + evaluate("half"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "half") + state(out, "half"), state(out, "alone"), 1e-9));
}

TEST_P(Contacts, PerAtomComputesMatchAHighPlainDegree) {
  const std::vector<Case> columns = {{"energy", "c_energy"},
                                     {"stress", "c_stress[*]"},
                                     {"potential", "c_parts[1]"},
                                     {"dipole", "c_parts[2] c_parts[3] c_parts[4]"},
                                     {"force", "c_parts[5] c_parts[6] c_parts[7]"}};
  std::string script = Suspension().create() + chosen("") + R"(
compute energy all pe/atom
compute stress all stress/atom NULL pair
compute parts all polsphere/atom potential dipole force inf
compute sums all reduce sum c_energy c_stress[1]
thermo_style custom step c_sums[*]
)";
  for (const Case &way : std::vector<Case>{{"plain.", converged}, {"auto.", "estimate no"}}) {
    script += chosen(way.commands) + "run 0 post no\n";
    for (const Case &column : columns)
      script += print_atoms(way.name + column.name, column.commands);
  }
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  for (const Case &column : columns)
    EXPECT_LT(rms_error(out.values("auto." + column.name), out.values("plain." + column.name)),
              default_aim)
        << column.name;
}

TEST_P(Contacts, AOnePassStepReportsNoSolveButItsGaps) {
  const std::string report = "run 2 post no\n" + print("solve", "c_solve[1] c_solve[2]") +
                             print("gaps", "c_solve[3] c_solve[4]");
  const Outcome out = run(dimer(2.15) + thin_layers("sweeps 2 accuracy 1e-2") +
                          "compute solve all polsphere\nthermo_style custom step c_solve[*]\n" +
                          report + "set atom 2 x 1.49\n" + report);
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.lines_with("a step is one pass").size(), 2);
  EXPECT_EQ(out.values("solve"), Numbers(4, 0));
  EXPECT_TRUE(agree(out.values("gaps"), {0.15, 0, -0.01, 1}, 1e-6));
}

TEST_P(Contacts, KappaMayVaryALongWay) {
  for (const Case &ramp : std::vector<Case>{{"3", "ramp(0.5,3)"}, {"0.5", "ramp(3,0.5)"}}) {
    const Outcome out =
        run(Suspension().create() + chosen("estimate no", sized_materials) +
            "variable kappa equal " + ramp.commands +
            "\nfix vary all adapt 1 pair polsphere kappa * * v_kappa\nrun 12 post no\n" +
            measure("varied") + "unfix vary\npair_style polsphere " + ramp.name + " 2.5 " +
            converged + "\n" + coefficients(sized_materials) + evaluate("converged"));
    ASSERT_TRUE(succeeded(out));
    EXPECT_LT(force_error(out, "varied", "converged"), default_aim) << ramp.commands;
  }
}

// Type 1 changes its size fivefold, to or from that of the others.
TEST_P(Contacts, SpheresMayGrowAndShrinkALongWay) {
  const Words materials = {"40", "40 radius 1", "40 radius 1"};
  for (const std::string ramp : {"ramp(0.4,2)", "ramp(2,0.4)"}) {
    const Outcome out = run(suspension_of("hybrid sphere 1 charge").create() +
                            chosen("maxradius 1 accuracy 1e-2 estimate no", materials) +
                            "group varied type 1\nvariable diameter equal " + ramp +
                            "\nfix vary varied adapt 1 atom diameter v_diameter\nrun 16 post no\n" +
                            measure("varied") + "unfix vary\n" + polsphere(converged, materials) +
                            evaluate("converged"));
    ASSERT_TRUE(succeeded(out));
    EXPECT_LT(force_error(out, "varied", "converged"), 1e-2) << ramp;
  }
}

// With the first plan, the force would differ from a new run's by a share of the accuracy.
TEST_P(Contacts, AnOutgrownPlanIsReplacedWithinTheRun) {
  const std::string style = chosen("accuracy 1e-2 tol 1e-10 precision double estimate no",
                                   {"0.025", "0.025 radius 1", "0.025 radius 1"});
  const Outcome out = run(suspension_of("hybrid sphere 1 charge").create() + style + R"(
group varied type 1
variable diameter equal 2-1.4*(step>0)
fix vary varied adapt 1 atom diameter v_diameter
run 2 post no
)" + measure("shrunk") + "unfix vary\n" +
                          evaluate("fresh"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "shrunk"), state(out, "fresh"), 1e-8));
}

TEST_P(Contacts, NewDegreesWithinARunAreLoggedOnce) {
  const Outcome out =
      run(dimer(2.1) + chosen("accuracy 1e-2", Words(2, "0.025 radius 1 charge 1")) +
          "variable kappa equal 1+49*(step>1)\n"
          "fix vary all adapt 1 pair polsphere kappa * * v_kappa\nrun 5\n");
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.lines_with("polsphere: from step"), out.lines_with("a step is one pass"));
  EXPECT_EQ(out.lines_with("polsphere: from step 2: contact yes").size(), 1);
}

// Verlet's error in the energy falls fourfold with half the timestep, if the force is its gradient.
TEST_P(Contacts, NveConservesEnergyWhileThePlanLasts) {
  for (const std::string way : {"accuracy 1e-2 tol 1e-8", "accuracy 1e-2 contact yes order 3"}) {
    const auto wobble = [&](int steps) {
      const Outcome out =
          run(Suspension().create() + chosen_over_core(way + " precision double estimate no") +
              "thermo_style custom step etotal\nfix move all nve\ntimestep " + text(0.4 / steps) +
              "\n" + trace("energy", "etotal", steps / 20) + "run " + std::to_string(steps) +
              " post no\n");
      EXPECT_EQ(out.lines_with("the plan is"), Words{});
      const Numbers energy = out.values("energy");
      const auto [least, most] = std::minmax_element(energy.begin(), energy.end());
      return *most - *least;
    };
    EXPECT_NEAR(wobble(60) / wobble(120), 4, 0.5) << way;
  }
}

TEST_P(Contacts, MinimizeFindsTheGapOfAHighPlainDegree) {
  std::string script;
  for (const Case &way : std::vector<Case>{{"plain", "nmax 30"}, {"auto", ""}})
    script += dimer(2.3) + chosen_over_core(way.commands + " estimate no", two_materials) +
              "minimize 0 1e-7 200 2000\n" + print(way.name, "x[2]-x[1] pe") +
              print("left", "fmax");
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("auto"), out.values("plain"), 1e-4));
  EXPECT_LT(out.value("left"), 1e-5);
}

TEST_P(Contacts, TheDynamicalMatrixAtDefaultSettingsIsTheSlopeOfTheForce) {
  const Scratch folder;
  const std::string force = "run 0 post no\n" + print_atoms("force", "fx", "one");
  const Outcome out =
      folder.run(Suspension().create() + chosen("") +
                     "group one id 1\ndynamical_matrix one regular 1e-6 file matrix\n" +
                     polsphere(converged) + "displace_atoms one move 1e-3 0 0\n" + force +
                     "displace_atoms one move -2e-3 0 0\n" + force + print("mass", "mass(one)"),
                 {GetParam()});
  ASSERT_TRUE(succeeded(out));
  const Numbers forces = out.values("force");
  EXPECT_TRUE(agree({std::stod(folder.read("matrix")) * out.value("mass")},
                    {(forces.at(1) - forces.at(0)) / 2e-3}, 1e-2));
}

TEST_P(Contacts, ManyShortRunsFollowOneLongOne) {
  const std::string start =
      Suspension().create() +
      chosen_over_core("accuracy 1e-2 precision double tol 1e-10 estimate no") +
      "fix move all nve\n";
  const Outcome out =
      run(start + "run 40 post no\n" + measure("long") + start +
          "variable lap loop 40\nlabel lap\nrun 1 post no\nnext lap\njump SELF lap\n" +
          measure("short"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "short"), state(out, "long"), 1e-7));
}

// Spheres 1 and 2 are bonded, and a third lies beside them.
std::string bonded_trimer(const std::string &weights) {
  return dimer(2.2, "bond") + "create_atoms 2 single 0.5 2 0\nbond_style zero\nbond_coeff *\n" +
         "special_bonds lj 1 1 1 coul " + weights + "\npair_style zero 5\npair_coeff * *\n" +
         "create_bonds single/bond 1 1 2\n";
}

// The trimer has no partners two or three bonds apart, so their weights are not in use.
TEST_P(Contacts, TheyStayUnderWholeSpecialWeights) {
  for (const std::string weights : {"0 0.5 0.5", "1 1 0.5"}) {
    const Outcome out =
        run(bonded_trimer(weights) + chosen("estimate no", two_materials) + evaluate("auto") +
            polsphere("nmax 30 " + exact, two_materials) + evaluate("converged"));
    ASSERT_TRUE(succeeded(out));
    EXPECT_TRUE(logged(out, "polsphere: contact yes")) << weights;
    EXPECT_LT(force_error(out, "auto", "converged"), default_aim) << weights;
  }
}

TEST_P(Contacts, AFractionalSpecialWeightTurnsThemOffOrIsRefused) {
  const auto global = [](const std::string &keywords) {
    return bonded_trimer("0.5 1 1") + chosen(keywords, two_materials);
  };
  const auto own = [](const std::string &keywords) {
    return bonded_trimer("0.9 1 1") + chosen_over_core(keywords, two_materials) +
           "pair_modify pair polsphere special coul 0.5 1 1\n";
  };
  for (const auto &system : {+global, +own}) {
    const Outcome out =
        run(system(exact) + evaluate("auto") + system("contact no " + exact) + evaluate("no"));
    ASSERT_TRUE(succeeded(out));
    EXPECT_EQ(out.lines_with("contact no (special_bonds coul has the weight 0.5)").size(), 1);
    EXPECT_TRUE(agree(state(out, "auto"), state(out, "no"), 1e-12));
    EXPECT_TRUE(refused(run(system("contact yes") + "run 0\n"),
                        {"contact yes", "special_bonds", "0.5", "contact no"}));
  }
}

TEST(Contact, BadWordsAreRefused) {
  const auto with = [](const std::string &keywords) {
    return run_lammps(dimer(3) + chosen(keywords, two_materials));
  };
  EXPECT_TRUE(refused(with("contact maybe"), {"contact is maybe", "yes, no or auto"}));
  EXPECT_TRUE(refused(with("contact"), {"contact", "missing"}));
}

// Each type has a surface of its own, and the odd ones are point ions.
std::string many_kinds(int count, const std::string &keywords) {
  std::string script =
      "region box block 0 9 0 9 0 9\ncreate_box " + std::to_string(count) +
      " box\nmass * 1\ncreate_atoms 2 single 1 1 1\ncreate_atoms 4 single 4 1 1\n" +
      "pair_style polsphere 1 2.5 estimate no " + keywords + "\n";
  Words materials;
  for (int type = 1; type <= count; type++)
    materials.push_back(text(type) + (type % 2 == 0 ? " radius 1 charge 1" : " radius 0 charge 0"));
  return script + coefficients(materials) + "run 0 post no\n";
}

TEST(Contact, TheLogNamesTheTypesOfEachDegreeCompactly) {
  const Outcome out =
      run_lammps(Suspension().create() + polsphere("nmax 3 estimate no") + "run 0\nclear\n" +
                 many_kinds(4, "nmax 2") + "clear\n" + many_kinds(60, "nmax 2"));
  EXPECT_TRUE(logged(out, "polsphere: contact no, degree 3 for types 1-3"));
  EXPECT_TRUE(logged(out, "polsphere: contact no, degree 2 for types 2 4, 0 for types 1 3"));
  EXPECT_TRUE(logged(out, "polsphere: contact no, degree 2 for 30 types, 0 for 30 types"));
}

TEST(Contact, TooManyKindsTurnThemOffOrAreRefused) {
  EXPECT_TRUE(logged(run_lammps(many_kinds(100, "accuracy 0.1")), "contact no (too many kinds"));
  EXPECT_TRUE(refused(run_lammps(many_kinds(100, "contact yes")), {"kinds", "contact no"}));
}

TEST(Contact, ADegreePastTheLimitDrawsAWarning) {
  const Outcome out = run_lammps(
      dimer(1.01) + "pair_style polsphere 100 0.05 contact no estimate no\n" +
      coefficients({"0.025 radius 1 charge 9", "1 radius 0 charge -1"}) + "run 0\nrun 0\n");
  EXPECT_TRUE(warned_once(out, {"past the limit", "too weak"}));
}

// Three unlike spheres in a triangle, each pair at this gap.
std::string triangle(double gap, const std::string &eps, const std::string &keywords) {
  return dimer(2 + gap) + "create_atoms 1 single " + text(0.5 + gap / 2) + " " +
         text((1 + gap / 2) * std::sqrt(3)) + " 0\n" +
         chosen(keywords, {eps + " radius 1 charge 3", eps + " radius 1 charge -2"}) + "run 0\n";
}

TEST(Contact, APlainDegreeRisesUntilItKeepsTheAccuracy) {
  const Outcome out =
      run_lammps(triangle(0.01, "40", "contact no accuracy 1e-2") + measure("found") +
                 triangle(0.01, "40", "nmax 64 estimate no") + measure("converged"));
  EXPECT_EQ(out.lines_with("above the aim"), Words{});
  EXPECT_LT(force_error(out, "found", "converged"), 1e-2);
}

TEST(Contact, AnErrorAboveTheAimNamesAnAccuracyThatCuresIt) {
  const std::string fixed_plan = "contact no accuracy off";
  const Outcome out = run_lammps(triangle(0.01, "40", fixed_plan) + measure("rough"));
  ASSERT_TRUE(warned_once(out, {"above the aim of 0.3%", "use accuracy"}));
  const std::string warning = out.lines_with("use accuracy").at(0);
  EXPECT_EQ(warning.find("core"), std::string::npos);
  const double better = std::stod(warning.substr(warning.find("use accuracy") + 12));
  const Outcome cured =
      run_lammps(triangle(0.01, "40", "contact no accuracy " + text(better)) + measure("cured") +
                 triangle(0.01, "40", fixed_plan) + measure("rough") +
                 triangle(0.01, "40", "nmax 64 estimate no") + measure("converged"));
  EXPECT_LT(force_error(cured, "cured", "converged"), force_error(cured, "rough", "converged") / 2);
}

TEST(Contact, TouchingConductorsAreToldToKeepAGap) {
  EXPECT_TRUE(warned_once(run_lammps(triangle(1e-4, "inf", "")), {"above the aim", "keeps a gap"}));
  EXPECT_EQ(run_lammps(triangle(0.5, "inf", "")).lines_with("WARNING: polsphere"), Words{});
}

} // namespace
