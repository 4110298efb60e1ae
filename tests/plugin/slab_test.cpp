// longrange in a slab, and walls as electrodes.
#include "systems.h"

#include <cmath>

namespace {

class Slab : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Slab);

const std::string wall_fix = "fix w all wall/polsphere ";
const std::string capacitor = wall_fix + "zlo 0 inf potential 0.5 zhi 5.4 inf potential -1\n";
const std::string glass_and_metal = wall_fix + "zlo 0 0.05 sigma 0.02 zhi 5.4 inf\n";

// Eight spheres in two layers, between z = 0 and 5.4.
Suspension layers(const std::string &settings = "") {
  Suspension system;
  system.cells = 2;
  system.settings = "boundary p p f\n" + settings;
  return system;
}

// On two ranks the box is cut along the plane, and then across it.
TEST_P(Slab, PointIonsMatchTheSlabCorrectionOfPppm) {
  const std::string ion = "1 radius 0";
  for (const std::string cut : {"processors * 1 1\n", "processors 1 1 *\n"}) {
    const Outcome out = run(layers(cut).create() + neutralized + summed(tight, {ion, ion, ion}) +
                            evaluate("found") +
                            "pair_style coul/long 5\npair_coeff * *\npair_modify table 0\n"
                            "kspace_style pppm 1e-7\nkspace_modify slab 4\n" +
                            evaluate("pppm"));
    ASSERT_TRUE(succeeded(out));
    EXPECT_TRUE(agree(state(out, "found").energy, state(out, "pppm").energy, 2e-5));
    EXPECT_TRUE(agree(state(out, "found").force, state(out, "pppm").force, 2e-5));
    EXPECT_TRUE(out.lines_with("WARNING: polsphere").empty());
  }
}

TEST(SlabSum, RanksThreadsNewtonAndARestartDoNotMatter) {
  const auto solve = [](const std::string &settings, const Launch &launch,
                        const std::string &commands = "") {
    const Outcome out =
        run_lammps(layers(settings).create() + "change_box all triclinic xy final 0.8 remap\n" +
                       summed(tight) + commands + glass_and_metal + evaluate("now") +
                       print("walls", "f_w[1] f_w[2] f_w[2][1] f_w[2][2]"),
                   launch);
    State found = state(out, "now");
    for (const double value : out.values("walls")) found.energy.push_back(value);
    return found;
  };
  const State expected = solve("", {});
  EXPECT_TRUE(agree(solve("", {1, 2}), expected, 1e-9));
  EXPECT_TRUE(agree(solve("processors 1 2 1\n", {2}), expected, 1e-9));
  EXPECT_TRUE(agree(solve("newton off\nprocessors 1 1 2\n", {2}), expected, 1e-9));
  EXPECT_TRUE(agree(solve("", {}, "write_restart saved\nclear\nread_restart saved\n" + probes),
                    expected, 1e-9));
}

// The mesh of several ranks has its whole rows along x, whichever axis the walls cut.
TEST_P(Slab, AnyAxisServes) {
  const auto across = [](const std::string &axis, const std::string &boundary) {
    const auto ion = [&](const std::string &first, const std::string &second,
                         const std::string &height) {
      const std::string place = axis == "x"   ? height + " " + first + " " + second
                                : axis == "y" ? second + " " + height + " " + first
                                              : first + " " + second + " " + height;
      return "create_atoms 1 single " + place + "\n";
    };
    return "clear\nboundary " + boundary + "\nregion box block 0 6 0 6 0 6\ncreate_box 1 box\n" +
           "mass 1 1\n" + ion("1", "2", "1.2") + ion("4", "2.5", "4.5") + probes +
           summed(tight, {"30 radius 1 charge 2"}) + wall_fix + axis + "lo 0 0.05 " + axis +
           "hi 6 inf potential 1\nrun 0 post no\n" + print(axis, "pe f_w[1] f_w[2] f_w[2][2]");
  };
  const Outcome out = run(across("x", "f p p") + across("y", "p f p") + across("z", "p p f"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("x"), out.values("z"), 1e-6));
  EXPECT_TRUE(agree(out.values("y"), out.values("z"), 1e-6));
}

TEST_P(Slab, AtomsSumToTheTotals) {
  const Outcome out = run(layers().create() + summed(tight) + capacitor + sum_over_atoms());
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("energy"), state(out, "total").energy, 1e-9));
  EXPECT_TRUE(agree(out.values("virial"), state(out, "total").virial, 1e-6));
}

// The barostat's conserved energy shows whether the stress is the slope of the energy. In two
// directions LAMMPS conserves it only without its MTK terms.
TEST_P(Slab, ACapacitorWorksUnderABarostat) {
  const Suspension system = layers();
  const std::string forces =
      "pair_style hybrid/overlay lj/cut $(2.2*2^(1/6)) polsphere 0 4 nmax 2 longrange yes " +
      tight + "\npair_modify shift yes\npair_coeff * * lj/cut 1 2.2\npair_coeff * * polsphere 1\n" +
      coefficients({"0.025 radius 1", "0.025 radius 1", "40 radius 1"}, "polsphere") + capacitor;
  const Outcome out = run(
      system.create() + forces + "timestep 0.002\n" +
      "fix move all npt temp 0.3 0.3 1 x 0 0 0.5 y 0 0 0.5 mtk no\n" +
      "thermo_style custom step pe econserve c_virial[*]\nthermo_modify norm no\nrun 0\n" +
      print("before", "ecoul econserve lx") + "run 40\n" + print("after", "ecoul econserve lx") +
      measure("found") + system.measure_afresh("fresh", forces));
  ASSERT_TRUE(succeeded(out));
  const Numbers before = out.values("before"), after = out.values("after");
  EXPECT_GT(std::abs(after[2] / before[2] - 1), 0.003);
  EXPECT_LT(std::abs(after[1] - before[1]), 0.003 * std::abs(after[0] - before[0]));
  EXPECT_TRUE(agree(state(out, "found"), state(out, "fresh"), 2e-5));
}

// An uncharged sphere of the solvent's permittivity leaves the gap as it is.
TEST_P(Slab, AnEmptyCapacitorHoldsItsChargeInCoulombs) {
  const Outcome out = run(R"(
units si
boundary p p f
region box block 0 2e-6 0 3e-6 0 1e-6
create_box 1 box
mass 1 1e-18
create_atoms 1 single 1e-6 1e-6 5e-7
neighbor 1e-7 bin
dielectric 40
pair_style polsphere 0 auto longrange yes
pair_coeff 1 1 40 radius 1e-7 charge 0
fix w all wall/polsphere zlo EDGE inf potential 2.5 zhi EDGE inf
run 0 post no
)" + print("charge", "f_w[1][2] f_w[2][2]"));
  ASSERT_TRUE(succeeded(out));
  const double charge = 8.8541878e-12 * 40 * 6e-12 / 1e-6 * 2.5;
  EXPECT_TRUE(agree(out.values("charge"), {charge, -charge}, 1e-5));
}

TEST_P(Slab, AVoltageAndAChargeFollowTheirVariables) {
  const auto walls = [](const std::string &sigma, const std::string &potential) {
    return wall_fix + "zlo 0 0.05 sigma " + sigma + " zhi 5.4 inf potential " + potential + "\n";
  };
  const Outcome out =
      run(layers().create() + "variable s equal 0.002*step\nvariable u equal sin(0.1*step)\n" +
          summed("sweeps 3 accuracy 1e-4 estimate no") + walls("v_s", "v_u") + "run 10 post no\n" +
          measure("varied") + print("varied", "f_w[2][2]") + summed(tight) +
          walls("0.02", text(std::sin(1))) + evaluate("fixed") + print("fixed", "f_w[2][2]"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "varied"), state(out, "fixed"), 1e-3));
  EXPECT_TRUE(agree(out.values("varied"), out.values("fixed"), 1e-3));
}

// The recipe for an alternating field in salt.
TEST_P(Slab, EachInstanceSeesItsOwnWalls) {
  const Words neutral = {"0.025 charge 0", "40 charge 0", "inf charge 0"};
  const std::string system = layers().create(), grounded = "zlo 0 inf zhi 5.4 inf";
  const std::string driven = "zlo 0 inf potential 3 zhi 5.4 inf";
  const Outcome out =
      run(system + polsphere(exact) + wall_fix + grounded + "\n" + evaluate("charges") + system +
          summed(exact, neutral) + wall_fix + driven + "\n" + evaluate("field") +
          print("alone", "f_w[1] f_w[1][2]") + system +
          "pair_style hybrid/overlay polsphere 1 2.5 nmax 4 " + exact +
          " polsphere 0 4 longrange yes nmax 2 " + exact +
          "\npair_coeff * * polsphere 1 1\npair_coeff * * polsphere 2 1\n" +
          coefficients(plain_materials, "polsphere 1") + coefficients(neutral, "polsphere 2") +
          "fix salt all wall/polsphere " + grounded + " instance 1\n" + wall_fix + driven +
          " instance 2\n" + evaluate("both") + print("second", "f_w[1] f_w[1][2]"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "both"), state(out, "charges") + state(out, "field"), 1e-9));
  EXPECT_TRUE(agree(out.values("second"), out.values("alone"), 1e-9));
}

TEST(SlabSum, ALatticeScalesTheWallsOnlyWhenAsked) {
  const std::string system = layers().create() + polsphere(exact) + "lattice sc 0.125\n";
  const auto place = [&](const std::string &name, const std::string &words) {
    return wall_fix + "zlo 0 4 zhi " + words + "\n" + evaluate(name);
  };
  const Outcome out = run_lammps(system + place("box", "6 inf units box") +
                                 place("lattice", "3 inf units lattice") + place("bare", "6 inf") +
                                 place("edge", "EDGE inf"));
  EXPECT_TRUE(warned_once(out, {"in lattice units"}));
  EXPECT_TRUE(warned_once(out, {"zhi is at 6", "for 12", "add units box or units lattice"}));
  EXPECT_TRUE(agree(state(out, "lattice"), state(out, "box"), 1e-9));
  EXPECT_TRUE(agree(state(out, "bare"), state(out, "box"), 1e-9));
}

TEST(SlabSum, RefusesWhatHasNoAnswer) {
  const std::string plain = layers().create() + summed(exact);
  const std::vector<std::pair<std::string, Words>> cases = {
      {plain, {"net charge", "counterions"}},
      {plain + wall_fix + "zlo 0 inf potential v_u\n", {"variable u", "does not exist"}},
      {plain + "variable u atom x\n" + wall_fix + "zlo 0 inf potential v_u\n", {"equal-style"}},
      {plain + "variable u equal 1\n" + wall_fix + "zlo v_u inf\n", {"v_u", "give a number"}},
      {plain + wall_fix + "zlo 0 inf instance 2\n", {"instance 2", "1 time"}},
      {plain + wall_fix + "zlo 0 inf instance first\n", {"instance is first"}},
      {plain + wall_fix + "zlo 0 inf units nm\n", {"units is nm", "box or lattice"}},
      {plain + capacitor + summed("efield 0 0 1"), {"efield", "potentials set the field"}},
      {plain + polsphere(exact) + wall_fix + "zlo 0 inf\nthermo_style custom f_w[1][2]\n",
       {"add potential 0"}}};
  for (const auto &[script, words] : cases)
    EXPECT_TRUE(refused(run_lammps(script + "run 0\n"), words)) << words[0];
}

} // namespace
