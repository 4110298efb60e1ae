// What spheres are made of: charge patterns and material files, in every atom and unit style.
#include "systems.h"

#include <cmath>
#include <filesystem>

namespace {

class Patterns : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Patterns);

// Three charges about (10, 20, 30), with no symmetry.
const std::string cloud = "ATOM 1 N LYS 1 10.4 20.1 30.0 2.0 1.5\n"
                          "ATOM 2 O GLU 2 9.8 20.3 30.2 -1.5 1.5\n"
                          "ATOM 3 O ASP 3 9.8 19.6 29.8 1.0 1.5\n";

Words with_first(const std::string &material) {
  return {material, sized_materials[1], sized_materials[2]};
}

TEST(NeutralPqrFile, DrawsOneWarningThatNamesItsTypes) {
  const Scratch folder;
  folder.write("neutral.pqr",
               "ATOM 1 C ALA 1 0.1 0 0 0.000 1.5\nATOM 2 O ALA 1 0 0.2 0 0.000 1.5\n");
  folder.write("dipole.pqr",
               "ATOM 1 C ALA 1 0.1 0 0 0.000 1.5\nATOM 2 O ALA 1 0 0.2 0 0.500 1.5\n");
  const Outcome out =
      folder.run(suspension_of("ellipsoid").create() + "pair_style polsphere 1 2.5 " + exact +
                     "\npair_coeff 1*2 1*2 2 radius 0.8 pqr neutral.pqr\n"
                     "pair_coeff 3 3 2 radius 0.8 pqr dipole.pqr\nrun 0 post no\nrun 0 post no\n",
                 {2});
  EXPECT_TRUE(warned_once(out, {"PQR"}));
  EXPECT_TRUE(warned_once(out, {"types 1 to 2", "is zero"}));
}

TEST(Pattern, DescriptionsOfOneChargeAgree) {
  const Scratch folder;
  folder.write("cloud.pqr", cloud);
  folder.write("centre.pqr", "ATOM 1 N LYS 1 4.0 5.0 6.0 1.0 1.5\n");
  const std::vector<Words> equivalents = {
      {"charge 3", "cap 3 180 1 2 3"},
      {"charge 3", "cap 1.5 90 1 1 0 cap 1.5 90 -2 -2 0"},
      {"charge 3", "pqr centre.pqr charge 0.5 cap 1.5 180 0 0 1"},
      {"pqr cloud.pqr", "pqr cloud.pqr origin 10 20 30"}};
  std::string script = suspension_of("hybrid ellipsoid charge").create();
  for (const Words &pair : equivalents)
    script += polsphere(exact, with_first("2 radius 1 " + pair[0])) + evaluate("first") +
              polsphere(exact, with_first("2 radius 1 " + pair[1])) + evaluate("second");
  const Outcome out = folder.run(script);
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "first"), state(out, "second"), 1e-9));
}

// A quarter turn about y takes the body's z axis to x; the length of mu counts only as a dipole.
TEST(Pattern, QuaternionsAndDipolesPointTheSameWay) {
  const Scratch folder;
  folder.write("close.pqr",
               "ATOM 1 N LYS 1 0 0 0.0001 15000 1\nATOM 2 O GLU 2 0 0 -0.0001 -15000 1\n");
  const std::string ellipsoids =
      suspension_of("ellipsoid").create() + "set group all quat 0 1 0 90\n";
  const std::string dipoles =
      suspension_of("hybrid sphere dipole").create() + "set group all dipole 3 0 0 charge 0\n";
  const auto report = [](const std::string &name) {
    return evaluate(name) + print_atoms(name, "tqx tqy tqz");
  };
  const Outcome out =
      folder.run(ellipsoids + polsphere(exact, patterned_materials) + report("quaternion") +
                 polsphere(exact, with_first("2 radius 1 pqr close.pqr")) + report("quaternion") +
                 dipoles + polsphere(exact, patterned_materials) + report("mu") +
                 polsphere(exact, with_first("2 radius 1 dipole yes")) + report("mu"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "mu"), state(out, "quaternion"), 1e-6));
  EXPECT_TRUE(agree(out.values("mu"), out.values("quaternion"), 1e-6));
}

TEST_P(Patterns, TorquesAreDerivativesOfTheEnergy) {
  const Scratch folder;
  folder.write("cloud.pqr", cloud);
  const double angle = 1e-4;
  std::string script = suspension_of("ellipsoid").create() + "group one id 1\n";
  for (const std::string keywords : {"order 1", "order 3", "tol 1e-12"}) {
    script += polsphere(keywords, with_first("2 radius 1 pqr cloud.pqr cap -1 40 1 0 0")) +
              "run 0 post no\n" + print_atoms("torque", "tqx tqy tqz", "one");
    for (const std::string axis : {"1 0 0", "0 1 0", "0 0 1"}) {
      const auto turn = [&](double radians) {
        return "displace_atoms one rotate $(x[1]) $(y[1]) $(z[1]) " + axis + " " +
               text(radians * 180 / M_PI) + "\nrun 0 post no\n";
      };
      script += turn(angle) + "variable ahead equal $(pe)\n" + turn(-2 * angle) +
                print("slope", "(pe-v_ahead)/" + text(2 * angle)) + turn(angle);
    }
  }
  const Outcome out = folder.run(script, {GetParam()});
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("torque"), out.values("slope"), 1e-6));
}

TEST_P(Patterns, ConserveAngularMomentum) {
  Suspension system = suspension_of("ellipsoid");
  system.settings = "boundary s s s\n";
  const Outcome out =
      run(system.create() + polsphere("tol 1e-11", patterned_materials) + R"(
fix move all nve/asphere
compute own all property/atom angmomx angmomy angmomz
compute spin all reduce sum c_own[*]
run 20 post no
)" + print("spin", "c_spin[1] c_spin[2] c_spin[3]") +
          print("orbit", "angmom(all,x) angmom(all,y) angmom(all,z)") + system.create() +
          print("start", "angmom(all,x) angmom(all,y) angmom(all,z)"));
  ASSERT_TRUE(succeeded(out));
  Numbers lost = out.values("start");
  for (size_t axis = 0; axis < 3; axis++) lost[axis] -= out.values("orbit")[axis];
  EXPECT_TRUE(agree(out.values("spin"), lost, 1e-8));
}

TEST_P(Patterns, ThatCannotBePlacedAreErrorsThatGiveTheCure) {
  const Scratch folder;
  folder.write("far.pqr", "ATOM 1 N LYS 1 0 0 1.25 1 1.5\n");
  const auto attempt = [&](const std::string &system, const std::string &material) {
    return folder.run(system + polsphere("", with_first(material)) + "run 0\n", {GetParam()});
  };
  const std::string janus = "2 radius 1 cap 1 90 1 0 0";
  const std::string far = "pqr far.pqr origin 0 0 0";
  const std::string dipoles = suspension_of("hybrid sphere dipole").create();
  EXPECT_TRUE(refused(attempt(Suspension().create(), janus), {"ellipsoid"}));
  EXPECT_TRUE(refused(attempt(dipoles, janus), {"symmetric", "ellipsoid"}));
  EXPECT_TRUE(refused(attempt(dipoles, "2 radius 1 " + far), {"radius", "1.25"}));
  EXPECT_TRUE(refused(attempt(dipoles, "2 " + far), {"radius", "1.25"}));
  EXPECT_TRUE(
      refused(attempt(suspension_of("ellipsoid").create() + "set atom 1 shape 0 0 0\n", janus),
              {"atom 1 "}));
}

TEST(Pattern, TooFineForTheDegreeIsAWarning) {
  const auto with = [](const std::string &keywords) {
    return run_lammps(suspension_of("ellipsoid").create() +
                      polsphere(keywords + " estimate no",
                                with_first("1 radius 1 cap 1 90 0 0 1 cap -1 90 0 0 -1")) +
                      "run 0 post no\nrun 0 post no\n");
  };
  EXPECT_TRUE(warned_once(with("nmax 0"), {"nmax", "pattern"}));
  EXPECT_TRUE(with("nmax 12").lines_with("pattern").empty());
}

// The files are found through LAMMPS_POTENTIALS, and are gone when the run restarts.
TEST_P(Patterns, MaterialFilesMatchCoefficientsAndAreNotNeededAfterARestart) {
  const Scratch folder;
  folder.write("library/shapes/cloud.pqr", cloud);
  folder.write("library/mine.polsphere", "# UNITS: lj FORMAT: 1\n"
                                         "metal inf radius 0.8 potential 0.5 # held\n"
                                         "protein 2 radius 1 &\n  pqr shapes/cloud.pqr\n");
  const std::string system = suspension_of("ellipsoid").create();
  const std::string style = "pair_style polsphere 1 2.5 nmax 4 " + exact + "\n";
  const Outcome before = folder.run(
      system +
          polsphere(exact, {"2 radius 1 pqr library/shapes/cloud.pqr", "NULL",
                            "inf radius 0.8 potential 0.5"}) +
          evaluate("typed") + system + "pair_style hybrid/overlay zero 3 polsphere 1 2.5 nmax 4 " +
          exact +
          "\npair_coeff * * zero\npair_coeff * * polsphere mine.polsphere protein NULL metal\n" +
          evaluate("hybrid") + system + style +
          "pair_coeff * * mine.polsphere protein NULL metal\n" + evaluate("read") +
          "write_restart saved\n",
      {GetParam(), 1, 120, {"LAMMPS_POTENTIALS=" + folder.path("library")}});
  ASSERT_TRUE(succeeded(before));
  EXPECT_TRUE(agree(state(before, "read"), state(before, "typed"), 1e-10));
  EXPECT_TRUE(agree(state(before, "hybrid"), state(before, "typed"), 1e-10));

  std::filesystem::remove_all(folder.path("library"));
  const Outcome after =
      folder.run("read_restart saved\n" + probes + evaluate("restarted"), {3 - GetParam()});
  ASSERT_TRUE(succeeded(after));
  EXPECT_TRUE(agree(state(after, "restarted"), state(before, "typed"), 1e-9));
}

// Only the first rank reads, so the other must learn of the failure.
TEST(MaterialFile, FaultsStopBothRanksWithTheFileAndLine) {
  const Scratch folder;
  folder.write("bad.pqr", cloud + "ATOM 4 O ASP 3 9.8 19.6 2x.8 1.0 1.5\n");
  folder.write("good.polsphere", "glass 4 radius 1 charge 1\n");
  folder.write("real.polsphere", "# UNITS: real\nglass 4 radius 1 charge 1\n");
  const std::vector<std::pair<std::string, Words>> faults = {
      {"2 radius 1 pqr bad.pqr", {"bad.pqr", "4", "2x.8"}},
      {"missing.polsphere a b c", {"missing.polsphere"}},
      {"good.polsphere glass gold glass", {"good.polsphere", "gold"}},
      {"good.polsphere glass glass", {"3"}},
      {"real.polsphere glass glass glass", {"real.polsphere", "lj"}}};
  for (const auto &[words, named] : faults)
    EXPECT_TRUE(refused(folder.run(suspension_of("ellipsoid").create() +
                                       "pair_style polsphere 1 2.5\npair_coeff * * " + words + "\n",
                                   {2}),
                        named));
}

TEST(AtomStyles, RadiusAndChargeComeFromTheAtomsUnlessTheTypeHasThem) {
  const std::string radii =
      "set type 1 diameter 2\nset type 2 diameter 1.8\nset type 3 diameter 1.6\n";
  const std::string charges = "set type 1 charge 3\nset type 2 charge -2\nset type 3 charge -1\n";
  const Words with_radius = {"0.025 radius 1", "40 radius 0.9", "inf radius 0.8"};
  const Words with_charge = {"0.025 charge 3", "40 charge -2", "inf charge -1"};
  const std::vector<Case> styles = {
      {"charge", charges + polsphere(exact, with_radius)},
      {"full", charges + polsphere(exact, with_radius)},
      {"sphere", radii + polsphere(exact, with_charge)},
      {"hybrid sphere charge", radii + charges + polsphere(exact)},
      {"hybrid charge sphere", polsphere(exact, sized_materials)},
      {"hybrid sphere dipole", radii + charges + polsphere(exact)},
      {"hybrid ellipsoid charge", charges + polsphere(exact, with_radius)}};
  std::string script =
      suspension_of("atomic").create() + polsphere(exact, sized_materials) + evaluate("atomic");
  for (size_t k = 0; k < styles.size(); k++)
    script +=
        suspension_of(styles[k].name).create() + styles[k].commands + evaluate(std::to_string(k));
  const Outcome out = run_lammps(script);
  ASSERT_TRUE(succeeded(out));
  for (size_t k = 0; k < styles.size(); k++)
    EXPECT_TRUE(agree(state(out, std::to_string(k)), state(out, "atomic"), 1e-10))
        << styles[k].name;
}

constexpr double coulomb = 8.9875517923e9; // 1 / (4 pi eps0) in SI
constexpr double e = 1.602176634e-19;
constexpr double angstrom = 1e-10;
constexpr double precision = 2e-5; // LAMMPS gives some of its constants to five digits

// In metres, joules and coulombs.
struct Units {
  std::string name;
  double length, energy, charge;
};

const std::vector<Units> physical_units = {
    {"real", angstrom, 4184 / 6.02214076e23, e},
    {"metal", angstrom, e, e},
    {"si", 1, 1, 1},
    {"cgs", 1e-2, 1e-7, 3.33564095198e-10},
    {"electron", 5.29177210903e-11, 4.3597447222071e-18, e},
    {"micro", 1e-6, 1e-15, 1e-12},
    {"nano", 1e-9, 1e-21, e},
};

// Two spheres of radius 10 angstrom, 3 apart, in water with a Debye length of 10 angstrom. The
// second has a charge of -5 e.
std::string pair_in_water(const Units &units, const std::string &keywords,
                          const std::string &first) {
  return "clear\nunits " + units.name + "\nvariable A equal " + text(angstrom / units.length) +
         "\nvariable e equal " + text(e / units.charge) + R"(
atom_style ellipsoid
atom_modify map array sort 0 0
boundary f f f
region box block $(-50*v_A) $(50*v_A) $(-50*v_A) $(50*v_A) $(-50*v_A) $(50*v_A)
create_box 2 box
create_atoms 1 single 0 0 0
create_atoms 2 single $(23*v_A) 0 0
set group all shape $A $A $A mass 1
neighbor $A nsq
dielectric 80
pair_style polsphere $(0.1/v_A) $(40*v_A) )" +
         keywords + "\npair_coeff 1 1 2 radius $(10*v_A) " + first +
         "\npair_coeff 2 2 2 radius $(10*v_A) charge $(-5*v_e)\n" + probes + "run 0 post no\n" +
         print(units.name, "pe*" + text(units.energy) + " fx[2]*" +
                               text(units.energy / units.length * angstrom));
}

// The energy, and the force times an angstrom, if the first sphere's surface is at that potential.
Numbers dlvo(double potential) {
  const double energy = potential * 10 / 23 * std::exp(-0.3) * -5 * e / (1 + 1);
  return {energy, energy * (0.1 + 1.0 / 23)};
}

template <class First>
Outcome in_all_units(const std::string &keywords, First first, const Scratch &folder = Scratch()) {
  std::string script;
  for (const Units &units : physical_units) script += pair_in_water(units, keywords, first(units));
  return folder.run(script);
}

void expect_in_all_units(const Outcome &out, const Numbers &expected) {
  ASSERT_TRUE(succeeded(out));
  for (const Units &units : physical_units)
    EXPECT_TRUE(agree(out.values(units.name), expected, precision)) << units.name;
}

TEST(UnitStyles, ChargesGiveTheDlvoForce) {
  expect_in_all_units(in_all_units("order 1", [](const Units &) { return "charge $(3*v_e)"; }),
                      dlvo(coulomb * 3 * e / (80 * 10 * angstrom * (1 + 1))));
}

TEST(UnitStyles, MillivoltsAndNativePotentialsGiveTheDlvoForce) {
  const auto native = [](const Units &units) {
    return "potential " + text(0.025 * units.charge / units.energy);
  };
  expect_in_all_units(in_all_units("order 1", native), dlvo(0.025));
  expect_in_all_units(in_all_units("order 1", [](const Units &) { return "potential 25mV"; }),
                      dlvo(0.025));
}

TEST(UnitStyles, PqrFilesAndRegulationGiveOneFullSolution) {
  const Scratch folder;
  folder.write("two.pqr",
               "ATOM 1 N LYS 1 6.0 1.0 0.0 2.0 1.5\nATOM 2 O GLU 2 -4.0 0.0 3.0 -1.0 1.5\n");
  const auto patterned = [](const Units &units) {
    const double capacitance = 0.3; // farad a square metre
    return "pqr two.pqr regulation " +
           text(capacitance * units.energy * std::pow(units.length / units.charge, 2));
  };
  const Outcome out = in_all_units(exact + " nmax 8", patterned, folder);
  expect_in_all_units(out, out.values("real"));
}

TEST(UnitStyles, ReducedUnitsHaveACoulombConstantOfOne) {
  const Outcome out =
      run_lammps(dimer(2.4) + "dielectric 2\n" + polsphere("order 1", two_materials) +
                 "run 0 post no\n" + print("energy", "pe"));
  EXPECT_NEAR(out.value("energy"), 3 * -2 * std::exp(-0.5) / (2 * 2.4 * (1 + 1) * (1 + 0.9)),
              1e-13);
}

} // namespace
