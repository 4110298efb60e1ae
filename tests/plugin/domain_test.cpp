// Boxes of every shape, their pressure, and the division of the work, which changes only rounding.
#include "systems.h"

#include <map>

namespace {

class Boxes : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Boxes);

// From an independent solver of the paper's equations. Each sphere feels its own images.
TEST_P(Boxes, SmallerThanTheCutoffMatchTheReference) {
  const State reference = {{-9.35553003659489},
                           scaled({-16.60867698894746, -4.804893121511699, -2.6949783685276314,
                                   -4.640977995456252, -0.740498212985579, -3.5885303296605775},
                                  68568.415 / (24 * 24 * 24)),
                           {0.8593581631797094, 0.9878183262248666, 0.4362111247750082,
                            -0.042271049559854376, -0.18159269855305382, 0.3904494341513839,
                            -0.8170871136198541, -0.8062256276718124, -0.8266605589263915}};
  std::string script;
  for (const std::string newton : {"on", "off"})
    script += "clear\nnewton " + newton + R"(
units real
region box block 0 24 0 24 0 24
create_box 3 box
mass * 1
create_atoms 1 single 18.4964 2.6157 22.7023
create_atoms 2 single 11.3541 14.1402 21.312
create_atoms 3 single 22.8417 11.6679 1.2826
dielectric 40
pair_style polsphere 0.1 30 nmax 3 tol 1e-12
pair_coeff 1 1 200 radius 4.421 charge 3.389
pair_coeff 2 2 200 radius 4.849 charge 4.712
pair_coeff 3 3 200 radius 5.438 charge -4.927
)" + probes + evaluate(newton);
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "on"), reference, 1e-9));
  EXPECT_TRUE(agree(state(out, "off"), reference, 1e-9));
}

// A shift by one whole edge describes the same lattice of images.
TEST_P(Boxes, TriclinicAndOrthogonalCellsOfOneLatticeAgree) {
  const Outcome out =
      run(Suspension().create() + polsphere(exact) + evaluate("orthogonal") +
          "change_box all triclinic xy final $(lx) yz final $(-ly)\n" + evaluate("triclinic"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "triclinic"), state(out, "orthogonal"), 1e-9));
}

TEST_P(Boxes, OpenOnesAreLikePeriodicOnesWithRoomToSpare) {
  const std::string widen = "change_box all x final 0 30 y final 0 15 z final 0 15";
  const Outcome out =
      run(Suspension().create() + polsphere(exact) + widen + "\n" + evaluate("periodic") +
          "change_box all boundary f f f\n" + evaluate("fixed") +
          "change_box all boundary s s m\n" + evaluate("shrunk"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "fixed"), state(out, "periodic"), 1e-9));
  EXPECT_TRUE(agree(state(out, "shrunk").force, state(out, "periodic").force, 1e-9));
}

TEST_P(Boxes, TwoDimensionsAreASingleLayerOfThree) {
  Suspension flat;
  flat.dimension = 2;
  Suspension slab;
  slab.settings = "boundary p p f\n"; // its thickness is 1, so the pressures are equal too
  const Outcome out = run(flat.create() + polsphere("tol 1e-10") +
                          "fix move all nve\nfix plane all enforce2d\nrun 5 post no\n" +
                          measure("flat") + slab.measure_afresh("slab", polsphere(exact)));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "flat"), state(out, "slab"), 1e-7));
}

TEST_P(Boxes, ThatChangeInARunKeepTheRightForces) {
  Suspension system;
  system.tilt = 1.49; // the shear below flips the box
  const std::vector<Case> fixes = {
      {"npt", "fix move all npt temp 1 1 0.5 tri 0.2 0.2 0.5\n"},
      {"deform", "fix move all nve\nfix shear all deform 5 xy erate 0.5 z erate -0.5\n"}};
  std::string script;
  for (const Case &fix : fixes)
    script += system.create() + over_core("tol 1e-10") + fix.commands + "run 12 post no\n" +
              measure(fix.name) + system.measure_afresh(fix.name + "_fresh", over_core(exact));
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  for (const Case &fix : fixes)
    EXPECT_TRUE(agree(state(out, fix.name), state(out, fix.name + "_fresh"), 1e-7)) << fix.name;
}

// The differences are trial energies inside a step, which fixed sweeps must converge too.
TEST(Pressure, AndForcesAreTheDerivativesOfTheEnergy) {
  Suspension system;
  system.cells = 2;
  system.tilt = 0.4;
  for (const std::string keywords :
       {"order 1", "order 3", "order 2 accuracy 1e-2 precision double", "sweeps 1 tol 1e-12"}) {
    const Outcome out = run_lammps(
        system.create() + polsphere(keywords) + evaluate("analytic") +
        "fix strain all numdiff/virial 1 1e-5\nfix shift all numdiff 1 1e-5\nrun 1 post no\n" +
        print("virial", "f_strain[1] f_strain[2] f_strain[3] f_strain[6] f_strain[5] f_strain[4]") +
        print_atoms("force", "f_shift[*]"));
    ASSERT_TRUE(succeeded(out));
    EXPECT_TRUE(agree(state(out, "analytic").virial, out.values("virial"), 1e-6)) << keywords;
    EXPECT_TRUE(agree(state(out, "analytic").force, out.values("force"), 1e-6)) << keywords;
  }
}

TEST_P(Boxes, ASingleSphereOrNoChargeMeansNoForce) {
  std::string script;
  for (const std::string keywords : {"order 2", "order inf", "sweeps 2"}) {
    const std::string steps = "fix move all nve\nrun 4 post no\n" + measure("nothing");
    script += Suspension().create() + "set group all charge 0\n" + polsphere(keywords) + steps +
              Suspension().create() + "group others id > 1\ndelete_atoms group others\n" +
              polsphere(keywords) + steps;
  }
  const Outcome out = run(script);
  ASSERT_TRUE(succeeded(out));
  const State nothing = state(out, "nothing");
  EXPECT_EQ(nothing.energy, Numbers(6, 0));
  EXPECT_EQ(nothing.virial, Numbers(36, 0));
  EXPECT_EQ(nothing.force, Numbers(3UL * 28 * 3, 0));
}

const std::vector<Case> methods = {
    {"dlvo", polsphere("order 1", sized_materials)},
    {"second", polsphere("order 2", sized_materials)},
    {"series", polsphere("order 4", patterned_materials)},
    {"converged", polsphere("tol 1e-11", patterned_materials)},
    {"fixed", polsphere("sweeps 1 tol 1e-11", sized_materials)},
    {"graded", polsphere("sweeps 2 tol 1e-11 accuracy 1e-2 precision double", patterned_materials)},
};

// The whole suspension drifts by a quarter of the box, so many atoms change rank. One that lost
// its history on the way would change the force of fixed sweeps by far more than rounding.
Outcome drift(const std::string &settings, const std::string &commands, const Launch &launch) {
  Suspension system = suspension_of("ellipsoid");
  system.settings = settings;
  std::string script;
  for (const Case &method : methods)
    script += system.create() + method.commands + commands +
              "velocity all set 50 50 50 sum yes\nfix move all nve/asphere\nrun 8 post no\n" +
              measure(method.name);
  return run_lammps(script, launch);
}

TEST(Parallel, SortingMigrationAndNewtonChangeNothing) {
  const std::string sorted = "atom_modify sort 1 1.5\n";
  const Outcome plain = drift("atom_modify sort 0 0\n", "", {});
  const std::map<std::string, Outcome> variants = {
      {"sorted", drift(sorted, "", {})},
      {"newton off", drift("newton off\n", "", {})},
      {"two ranks", drift("", "", {2})},
      {"two ranks, sorted, newton off", drift(sorted + "newton off\n", "", {2})},
      {"rebalanced", drift("", "comm_style tiled\nfix even all balance 2 0.9 rcb\n", {2})}};
  for (const auto &[variant, out] : variants) {
    ASSERT_TRUE(succeeded(out)) << variant;
    for (const Case &method : methods)
      EXPECT_TRUE(agree(state(out, method.name), state(plain, method.name), 1e-8))
          << variant << ", " << method.name;
  }
}

TEST(Parallel, ARankWithNoAtoms) {
  Suspension system;
  system.settings = "processors * 1 1\n";
  const std::string script = system.create() + "change_box all x final -4 40\n" +
                             polsphere("sweeps 2 tol 1e-11") + "fix move all nve\nrun 5 post no\n" +
                             measure("end");
  const Outcome out = run_lammps(script, {2});
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "end"), state(run_lammps(script), "end"), 1e-8));
}

// Such a sphere has more coefficients than LAMMPS's buffers were sized for, under hybrid above all.
TEST(Parallel, AHighDegree) {
  const std::string script =
      dimer(2.3) + over_core("nmax 24 tol 1e-11", two_materials) +
      "neigh_modify check no\nvelocity all set 30 0 0\nfix move all nve\nrun 8 post no\n" +
      measure("end");
  const Outcome out = run_lammps(script, {2});
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "end"), state(run_lammps(script), "end"), 1e-8));
}

// Large enough that both threads get work.
TEST(Parallel, TwoThreads) {
  Suspension system = suspension_of("ellipsoid");
  system.cells = 8;
  std::string script;
  for (const Case &method : methods)
    script += system.create() + method.commands + "fix move all nve/asphere\nrun 3 post no\n" +
              measure(method.name);
  const Outcome one = run_lammps(script);
  const Outcome two = run_lammps(script, {1, 2});
  ASSERT_TRUE(succeeded(two));
  EXPECT_FALSE(two.lines_with("2 threads").empty());
  for (const Case &method : methods)
    EXPECT_TRUE(agree(state(two, method.name), state(one, method.name), 1e-8)) << method.name;
}

TEST(Parallel, EachInstructionSetIsLoggedAndAgreesOrIsRefused) {
  const auto with = [](const std::string &isa) {
    return run_lammps(Suspension().create() + polsphere(exact + " isa " + isa) + evaluate("state"));
  };
  const State automatic = state(with("auto"), "state");
  for (const std::string isa : {"portable", "avx2", "avx512"}) {
    const Outcome out = with(isa);
    if (isa != "portable" && refused(out, {"isa", isa})) continue;
    ASSERT_TRUE(succeeded(out));
    EXPECT_FALSE(out.lines_with(isa).empty()) << isa;
    EXPECT_TRUE(agree(state(out, "state"), automatic, 1e-9)) << isa;
  }
}

} // namespace
