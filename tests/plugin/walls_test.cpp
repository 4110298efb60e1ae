// fix wall/polsphere.
#include "systems.h"

#include <cmath>
#include <sstream>

namespace {

class Walls : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Walls);

const std::string metal = "fix w all wall/polsphere zlo 0 inf\n";
const std::string charged_floor = "zlo 0 0.05 sigma 0.1 regulation 0.02";
const std::string electrode = "zhi 4.5 inf potential -0.3";
const std::string slit = "fix w all wall/polsphere " + charged_floor + " " + electrode + "\n";

// Four spheres between z = 0 and 4.5, in a tilted box that is periodic along the plane z = 0, with
// or without their mirror images of the opposite charge.
std::string layer(const std::string &settings = "", bool mirrored = false) {
  const std::vector<Numbers> spheres = {
      {1, 1, 1.2, 3}, {3.4, 1.5, 1.5, -2}, {5.2, 3.8, 1.1, 1.5}, {2.6, 4.2, 3.1, 2}};
  std::ostringstream lines;
  lines << "clear\natom_style charge\natom_modify map array\nboundary p p f\nprocessors * 1 1\n"
        << settings << "region box prism 0 6 0 6 -5 5 0.7 0 0\ncreate_box 3 box\nmass * 1\n";
  for (int k = 0; k < (mirrored ? 8 : 4); k++) {
    const Numbers &sphere = spheres[k % 4];
    const int side = k < 4 ? 1 : -1;
    lines << "create_atoms " << 1 + k % 4 % 3 << " single " << sphere[0] << " " << sphere[1] << " "
          << side * sphere[2] << "\nset atom " << k + 1 << " charge " << side * sphere[3] << "\n";
  }
  return lines.str() + "group real id 1:4\n" + probes;
}

const Words materials = {"0.025 radius 1", "40 radius 0.9", "inf radius 0.8"};
const std::string style = polsphere(exact, materials);

// The wall's system has half the energy, and half the stress along the wall.
testing::AssertionResult is_half_of(const State &found, const State &mirrored) {
  const auto along = [](const Numbers &virial) { return Numbers{virial[0], virial[1], virial[3]}; };
  return agree({found.energy, along(found.virial), found.force},
               {scaled(mirrored.energy, 0.5), scaled(along(mirrored.virial), 0.5), mirrored.force},
               1e-8);
}

TEST_P(Walls, AMetalActsAsMirrorSpheresWhateverTheSetup) {
  const std::vector<Case> cases = {
      {"fix_last", layer() + style + metal},
      {"fix_first", layer() + metal + "write_data early.data\n" + style},
      {"newton_off", layer("newton off\n") + style + metal},
      {"redefined", layer() + style + slit + "run 0 post no\n" + metal},
      {"resumed", layer() + style + slit + "run 0 post no\n" + metal + "run 1 pre no post no\n"},
      {"restarted", layer() + style + metal + "write_restart saved\nclear\nread_restart saved\n" +
                        probes + metal},
      {"hybrid", layer() + metal + "pair_style hybrid/overlay zero 1 polsphere 1 2.5 nmax 4 " +
                     exact + "\npair_coeff * * zero\npair_coeff * * polsphere 1\n" +
                     coefficients(materials, "polsphere")}};
  std::string script = layer("", true) + style + evaluate("mirrored", "real");
  for (const auto &[name, commands] : cases)
    script += commands + (name == "resumed" ? measure(name) : evaluate(name));
  const Outcome out = run_lammps(script, {GetParam(), /*threads=*/3 - GetParam()});
  ASSERT_TRUE(succeeded(out));
  for (const Case &each : cases)
    EXPECT_TRUE(is_half_of(state(out, each.name), state(out, "mirrored"))) << each.name;
  EXPECT_FALSE(out.lines_with("polsphere: wall zlo at 0, grounded metal").empty());
  EXPECT_TRUE(out.lines_with("overlaps a wall").empty());
}

TEST_P(Walls, FixesCountTogetherAndLeaveNoTrace) {
  const Outcome out = run(
      layer() + style + evaluate("none") + slit + evaluate("one") + print("one", "f_w[1] f_w[2]") +
      "unfix w\n" + evaluate("removed") + "fix top all wall/polsphere " + electrode +
      "\nfix floor all wall/polsphere " + charged_floor + "\n" + evaluate("two") +
      print("two", "f_floor[1] f_top[1]") + "unfix top\nunfix floor\n" +
      "fix w all wall/polsphere zlo -5 inf zhi 5 4 sigma 1\n" + evaluate("numbers") +
      "fix w all wall/polsphere zlo EDGE inf zhi EDGE 4 sigma 1\n" + evaluate("edges"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "removed"), state(out, "none"), 1e-9));
  EXPECT_TRUE(agree(state(out, "two"), state(out, "one"), 1e-9));
  EXPECT_TRUE(agree(out.values("two"), out.values("one"), 1e-9));
  EXPECT_TRUE(agree(state(out, "edges"), state(out, "numbers"), 1e-9));
}

TEST_P(Walls, TheVectorIsTheSlopeOfTheEnergyWithEachPosition) {
  const auto moved = [](double floor, double top) {
    return "fix w all wall/polsphere zlo " + text(floor) + " 0.05 sigma 0.1 regulation 0.02 zhi " +
           text(4.5 + top) + " inf potential -0.3\nrun 0 post no\n" + print("energy", "pe");
  };
  const double step = 1e-4;
  const Outcome out =
      run(layer() + style + slit + "run 0 post no\n" + print("force", "f_w[1] f_w[2]") +
          moved(-step, 0) + moved(step, 0) + moved(0, -step) + moved(0, step));
  ASSERT_TRUE(succeeded(out));
  const Numbers energy = out.values("energy");
  EXPECT_TRUE(agree(out.values("force"),
                    scaled({energy[0] - energy[1], energy[2] - energy[3]}, 0.5 / step), 1e-6));
}

TEST_P(Walls, TheVectorBalancesTheSpheresOnEveryStepAndOverTwoInstances) {
  const std::string two = "pair_style hybrid/overlay polsphere 1 2.5 nmax 3 sweeps 2 polsphere 2 2 "
                          "order 2\npair_coeff * * polsphere 1 0.025 radius 1\n"
                          "pair_coeff * * polsphere 2 40 radius 0.8\n";
  const Outcome out = run(
      layer() + two + slit + "fix move all nve\n" + "fix mean all ave/time 1 6 6 f_w[1] f_w[2]\n" +
      "variable total equal -fcm(all,z)\nfix total all ave/time 1 6 6 v_total\n" +
      "run 6 post no\n" + print("walls", "f_mean[1]+f_mean[2]") + print("spheres", "f_total"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("walls"), out.values("spheres"), 1e-9));
}

// Charges 2 and -3, 3 apart on the x axis, in spheres that do not polarize.
const std::string two_charges = "pair_coeff 1 1 1 radius 0.5 charge 2\n"
                                "pair_coeff 2 2 1 radius 0.5 charge -3\n";

TEST_P(Walls, BondedChargesKeepEachOthersImages) {
  const auto bonded = [](const std::string &newton, const std::string &weight) {
    std::string script = dimer(3, "bond");
    return script.insert(script.find("atom_style"), "newton " + newton + "\n") +
           "pair_style polsphere 0 8 nmax 2\n" + two_charges +
           "bond_style zero\nbond_coeff *\nspecial_bonds lj/coul " + weight +
           " 1 1\ncreate_bonds single/bond 1 1 2\nfix w all wall/polsphere yhi 2 3\n" +
           "run 0 post no\n" + print("energy", "ecoul");
  };
  const Outcome out = run(bonded("on", "0") + bonded("off", "0") + bonded("off", "0.5"));
  ASSERT_TRUE(succeeded(out));
  const double images = (1.0 - 3) / (1 + 3) * ((4.0 + 9) / 8 - 6.0 / 5), direct = -6.0 / 3;
  EXPECT_TRUE(agree(out.values("energy"), {images, images, images + 0.5 * direct}, 1e-9));
}

TEST(Wall, HoldsASphereWhereItsImageBalancesASpring) {
  const std::string plane = "dimension 2\nboundary f f p\natom_style charge\n"
                            "region box block 0 9 0 9 -0.5 0.5\ncreate_box 1 box\nmass 1 1\n"
                            "create_atoms 1 single 3 4 0\n";
  const Outcome out =
      run_lammps(plane + "pair_style polsphere 0 auto\npair_coeff 1 1 1 radius 0.5 charge 4\n" +
                 "fix w all wall/polsphere xlo EDGE inf\nfix spring all spring/self 2\n" +
                 "fix_modify spring energy yes\ncompute psi all polsphere/atom potential\n" +
                 "compute later all polsphere/atom potential\n" + "minimize 0 1e-7 200 2000\n" +
                 print_atoms("atom", "x c_psi") + print("force", "f_w[1]") + "unfix w\n" +
                 print_atoms("alone", "c_later"));
  ASSERT_TRUE(succeeded(out));
  const double x = out.values("atom")[0];
  EXPECT_NEAR(16 / (4 * x * x), 2 * (3 - x), 1e-6);
  EXPECT_NEAR(out.value("force"), 2 * (3 - x), 1e-6);
  EXPECT_NEAR(out.values("atom")[1], 4 / 0.5 - 4 / (2 * x), 1e-6);
  EXPECT_NEAR(out.value("alone"), 4 / 0.5, 1e-6);
}

TEST_P(Walls, WarnOnceOfAnOverlapAndNameAnAtomBehindThem) {
  const Outcome out = run(layer() + style + "fix w all wall/polsphere zlo 0.25 4\n" +
                          "set atom 1 z 1.4\nset atom 3 z 1\nrun 2 post no\nrun 1 post no\n");
  EXPECT_TRUE(warned_once(out, {"overlaps a wall by 0.05"}));
  EXPECT_TRUE(refused(run(layer() + style + metal + "set atom 3 z -0.1\nrun 0\n"),
                      {"atom 3", "behind the wall"}));
}

TEST(Wall, MonteCarloTrialsMustStayInFrontAndLeaveTheVectorAlone) {
  const std::string trials = layer() + over_core(exact, sized_materials) + metal +
                             "region front block 1 5 1 5 1.1 4\n" +
                             "fix trials all gcmc 1 10 0 1 123 1 -3 1 full_energy ";
  EXPECT_TRUE(refused(run_lammps(trials + "\nrun 5\n"), {"behind the wall"}));
  const Outcome out = run_lammps(trials + "region front\nrun 5 post no\n" +
                                 print("wall", "f_w[1]") + print("spheres", "-fcm(all,z)"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(out.values("wall"), out.values("spheres"), 1e-9));
}

TEST(Wall, ImagesBeyondTheCutoffDrawAWarning) {
  const std::string system =
      dimer(3) + "pair_style polsphere 0 4 estimate no\n" + two_charges + "run 0 post no\n";
  EXPECT_TRUE(warned_once(run_lammps(system + "fix w all wall/polsphere zhi 4 inf\nrun 0\n"),
                          {"cutoff of 4 drops"}));
  EXPECT_TRUE(run_lammps(system + "fix w all wall/polsphere zhi 1 inf\nrun 0\n")
                  .lines_with("drops")
                  .empty());
}

TEST(Wall, IsRefusedWithTheReason) {
  const std::string fix = "fix v all wall/polsphere ";
  const std::string open = dimer(3) + "fix w all wall/polsphere zlo -2 inf\n";
  const std::string no_salt = open + "pair_style polsphere 0 9\n" + two_charges;
  const std::vector<std::pair<std::string, Words>> cases = {
      {layer() + "fix w real wall/polsphere zlo 0 4\n", {"group all, not real"}},
      {layer() + fix + "\n", {"missing its face"}},
      {layer() + fix + "zlo 0 zhi 4 4\n", {"eps is missing"}},
      {layer() + fix + "zlo 3 4 zhi 2 4\n", {"the walls meet"}},
      {layer() + fix + "ylo 0 4\n", {"ylo", "not periodic in y"}},
      {layer() + style + metal + "change_box all boundary p p p\n", {"zlo", "not periodic in z"}},
      {layer("boundary f p f\n") + fix + "xlo 0 4\n", {"tilt xy of 0.7"}},
      {"dimension 2\nregion box block 0 1 0 1 -1 1\ncreate_box 1 box\n" + metal, {"dimension 2"}},
      {layer() + metal, {"needs pair_style polsphere", "unfix w"}},
      {layer() + style + metal + "neigh_modify exclude type 1 2\n", {"exclude type 1 2", "images"}},
      {layer() + metal + "pair_style hybrid/scaled 2 polsphere 1 2\n" +
           "pair_coeff * * polsphere 2 radius 1\n" + "thermo_style custom f_w[1]\n",
       {"hybrid/scaled"}},
      {no_salt + fix + "xlo -9 4\n", {"corner"}},
      {no_salt + fix + "zhi 2 4\n", {"slit", "add salt"}},
      {no_salt + "fix w all wall/polsphere zlo -2 4 sigma 1\n", {"charge", "add salt"}},
      {open + "pair_style polsphere 0 9 efield 1 0 1\n" + two_charges, {"efield", "in x", "short"}},
      {open + "pair_style polsphere 1 4 longrange yes\n" + two_charges, {"longrange", "open"}}};
  for (const auto &[script, words] : cases)
    EXPECT_TRUE(refused(run_lammps(script + "run 0\n"), words)) << words[0];
}

} // namespace
