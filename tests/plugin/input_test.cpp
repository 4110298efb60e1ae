// What the user is told: errors that name the cause and the cure, warnings, and the log at setup.
#include "systems.h"

#include <cmath>

namespace {

struct Mistake {
  std::string words;
  Words named;
};

void expect_refusals(const std::string &before, const std::vector<Mistake> &mistakes,
                     const Launch &launch = {}) {
  for (const Mistake &mistake : mistakes)
    EXPECT_TRUE(refused(run_lammps(before + mistake.words + "\nrun 1\n", launch), mistake.named))
        << mistake.words;
}

TEST(BadInput, PairStyleArguments) {
  expect_refusals(dimer(3) + "pair_style polsphere ",
                  {
                      {"1", {"cutoff"}},
                      {"-1 2", {"kappa", "-1"}},
                      {"nan 2", {"kappa", "nan"}},
                      {"1 -2", {"cutoff", "-2"}},
                      {"1 inf", {"cutoff", "inf"}},
                      {"1 2 odrer 2", {"odrer", "order"}},
                      {"1 2 order", {"order"}},
                      {"1 2 order 0", {"order", "0", "inf"}},
                      {"1 2 order 2.5", {"order", "2.5"}},
                      {"1 2 order 99999999999", {"order", "99999999999", "100"}},
                      {"1 2 nmax -1", {"nmax", "-1", "auto"}},
                      {"1 2 nmax 100000", {"nmax", "100000", "64"}},
                      {"1 2 smooth 3", {"smooth", "3", "cutoff"}},
                      {"1 2 maxradius -1", {"maxradius", "-1"}},
                      {"1 2 accuracy 2", {"accuracy", "2", "0.1"}},
                      {"1 2 tol 0", {"tol", "0"}},
                      {"1 2 maxiter 0", {"maxiter", "0"}},
                      {"1 2 sweeps -2", {"sweeps", "-2"}},
                      {"1 2 warm maybe", {"warm", "maybe", "yes"}},
                      {"1 2 order 2 warm yes", {"warm", "sweeps"}},
                      {"1 2 sweeps 2 order 2", {"order", "sweeps"}},
                      {"1 2 isa neon", {"isa", "neon", "portable"}},
                      {"1 2 precision half", {"precision", "half", "mixed"}},
                  });
}

TEST(BadInput, PairCoeffArguments) {
  expect_refusals(dimer(3) + "pair_style polsphere 1 2\npair_coeff ",
                  {
                      {"* *", {"eps"}},
                      {"* * -2", {"eps", "-2"}},
                      {"* * nan", {"eps", "nan"}},
                      {"1 2 2 radius 1", {"1", "2", "type"}},
                      {"* * 2 raduis 1", {"raduis", "radius"}},
                      {"* * 2 radius -1", {"radius", "-1"}},
                      {"* * 2 charge 1e999", {"charge", "1e999"}},
                      {"* * 2 cap 1 90 0 0", {"cap"}},
                      {"* * 2 potential 25mV", {"mV", "lj"}},
                      {"* * 2 potential 1 charge 1", {"potential", "charge"}},
                      {"* * inf regulation 1", {"conductor", "regulation"}},
                      {"* * NULL radius 1", {"NULL"}},
                      {"* * 2 charge 1", {"radius", "type 1"}},
                      {"* * 2 radius 1", {"charge", "type 1"}},
                      {"* * 2 radius 1 charge 1 dipole yes", {"dipole", "type 1"}},
                  });
}

TEST(BadInput, Computes) {
  expect_refusals(
      dimer(3) + polsphere("", two_materials),
      {
          {"compute it all polsphere sweeps", {"sweeps"}},
          {"compute it all polsphere/atom", {"potential"}},
          {"compute it all polsphere/atom voltage", {"voltage", "potential"}},
          {"compute it all polsphere/atom force", {"force"}},
          {"compute it all polsphere/atom maxwell 0", {"maxwell", "0", "inf"}},
          {"variable change equal 0.1\ncompute it all fep 1 pair polsphere kappa * * v_change",
           {"kappa", "fep"}},
          {"compute it all polsphere/atom charge\nrun 0\ndisplace_atoms all move 1 0 0\nwrite_dump "
           "all custom stale c_it",
           {"polsphere/atom", "run 0"}},
          {"compute it all polsphere\npair_style zero 3\npair_coeff * *", {"pair", "polsphere"}},
      });
}

// LAMMPS would run out of memory, or write past the end of a neighbour list.
TEST(BadInput, ACutoffThatIsTooLongForTheBox) {
  expect_refusals(Suspension().create() + polsphere(""),
                  {{"pair_style polsphere 0 100", {"cutoff", "100"}},
                   {"pair_style polsphere 0 1e9", {"cutoff", "1e+09"}}});
}

// The second atom alone is at fault, and the second of two ranks owns it.
TEST(BadInput, SeenByOneRankNamesItsAtomAndStopsAll) {
  const std::string system =
      dimer(3, "charge") + "group second id 2\nset group all charge 1\n" +
      "variable huge atom 1e300\nvariable endless atom v_huge*v_huge*step\n" +
      polsphere("", {"2 radius 1", "2 radius 1"});
  for (const int ranks : {1, 2})
    expect_refusals(
        system,
        {{"run 1\nset atom 2 charge v_endless", {"atom 2", "charge"}},
         {"neigh_modify once yes\nfix fly second move variable v_endless NULL NULL NULL NULL NULL",
          {"atom 2", "position"}}},
        {ranks});
}

TEST(Warnings, ACutoffThatDropsMuchOfTheInteraction) {
  const auto with = [](const std::string &kappa_and_cutoff) {
    return run_lammps(Suspension().create() + "pair_style polsphere " + kappa_and_cutoff +
                      "\npair_coeff * * 2\nrun 0 post no\nrun 0 post no\n");
  };
  EXPECT_TRUE(warned_once(with("1 0.8"), {"cutoff"}));
  EXPECT_TRUE(warned_once(with("0 4"), {"cutoff", "long-range"}));
  EXPECT_EQ(with("2 5").lines_with("WARNING: polsphere"), Words{});
}

TEST(Warnings, AnAutomaticDegreePastTheLimit) {
  EXPECT_TRUE(
      warned_once(run_lammps(dimer(1.901) + "pair_style polsphere 1000 0.01 order 2 estimate no\n" +
                             coefficients(two_materials) + "run 0 post no\n"),
                  {"nmax", "64"}));
}

TEST(Log, SaysWhatWillRun) {
  const Outcome out = run_lammps(dimer(3) + "pair_style polsphere 4 2 order 3 isa portable\n" +
                                 coefficients(two_materials) + "run 0 post no\n");
  for (const std::string fact : {"order 3", "nmax 8", "kappa a from 3.6 to 4", "portable"})
    EXPECT_FALSE(out.lines_with(fact).empty()) << fact;
}

const std::string estimate_label = "estimated force error";

TEST(Estimate, IsLoggedOnceAfterEachChangeUnlessTurnedOff) {
  const auto count = [](const std::string &commands) {
    return run_lammps(Suspension().create() + commands).lines_with(estimate_label).size();
  };
  const std::string runs = "run 1 post no\nrun 1 post no\n";
  EXPECT_EQ(count(polsphere("") + runs), 1);
  EXPECT_EQ(count(polsphere("") + runs + polsphere("nmax 5") + runs + "pair_coeff 1 1 3\n" + runs),
            3);
  EXPECT_EQ(count(polsphere("estimate no") + runs), 0);
}

// The number that follows a word, in the first line that holds the label.
double number_after(const Outcome &out, const std::string &label, const std::string &word) {
  const std::string line = out.lines_with(label).at(0);
  return std::stod(line.substr(line.rfind(word + " ") + word.size()));
}

TEST(Estimate, IsWithinAFactorOfThreeOfTheTrueErrors) {
  const auto style = [](const std::string &settings) {
    return "pair_style polsphere 1 " + settings + "\npair_coeff 1 1 40 radius 1 charge 3\n" +
           "pair_coeff 2 2 40 radius 1 charge -3\n";
  };
  const std::string rough = style("2 order 2 nmax 2");
  const std::vector<Case> tighter = {{"degree", "2 order 2 nmax 10"},
                                     {"order", "2 order inf nmax 2"},
                                     {"cutoff", "6 order 2 nmax 2"}};
  const std::string lattice = "lattice bcc 0.05\nregion box block 0 4 0 4 0 4\ncreate_box 2 box\n"
                              "create_atoms 1 box basis 2 2\nmass * 1\n" +
                              probes;
  const std::string melt = "pair_style lj/cut 2.3\npair_coeff * * 1 2.05\nfix move all nve\n"
                           "velocity all create 1 5 loop geom\nrun 2000 post no\n";
  std::string script = lattice + melt + rough + evaluate("rough");
  for (const Case &part : tighter)
    script += style(part.commands + " estimate no") + evaluate(part.name);

  const Outcome liquid = run_lammps(script);
  ASSERT_TRUE(succeeded(liquid));
  for (const Outcome &out : {liquid, run_lammps(script, {2})})
    for (const Case &part : tighter) {
      const double truth = rms_error(state(liquid, "rough").force, state(liquid, part.name).force);
      const double estimate = number_after(out, estimate_label, part.name) / 100;
      EXPECT_LT(std::abs(std::log(estimate / truth)), std::log(3))
          << out.lines_with(estimate_label).at(0) << ", but the " << part.name << " leaves "
          << truth;
    }
}

TEST(Estimate, WarnsOfALowDegreeAndNamesOneThatCuresIt) {
  const auto with = [](const std::string &nmax) {
    return run_lammps(
        dimer(1.13) +
        polsphere("nmax " + nmax, {"40 radius 1 charge 1", "40 radius 0.1 charge 1"}) +
        evaluate("state"));
  };
  const Outcome low = with("4");
  ASSERT_TRUE(warned_once(low, {"degree", "nmax"}));
  const Outcome cured = with(text(number_after(low, "WARNING: polsphere: the degree", "nmax")));
  EXPECT_TRUE(cured.lines_with("WARNING: polsphere: the degree").empty());
  EXPECT_LT(rms_error(state(cured, "state").force, state(with("64 estimate no"), "state").force),
            0.1);
}

} // namespace
