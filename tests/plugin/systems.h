// The small systems that the tests share, and the states that they compare.
#pragma once

#include "support/lammps.h"

// Spheres of three types, of radius 0.8 to 1 and of both signs, on a shaken lattice in lj units.
// They do not overlap, and their IDs and velocities do not depend on the number of ranks.
struct Suspension {
  std::string atom_style = "hybrid sphere charge";
  std::string settings; // commands that precede the box, such as newton or boundary

  int dimension = 3;
  int cells = 3;
  double spacing = 2.7;
  double tilt = 0; // of a triclinic box, as a fraction of the spacing

  // Starts with clear, so that one script can try several systems.
  [[nodiscard]] std::string create() const;
  // Rebuilds the current configuration in a LAMMPS with no past, and measures it under that name.
  [[nodiscard]] std::string measure_afresh(const std::string &name,
                                           const std::string &interaction) const;
};

Suspension suspension_of(const std::string &atom_style);

// Atoms of types 1 and 2 on the x axis of an open box, one on each of two ranks.
std::string dimer(double distance, const std::string &atom_style = "atomic");

// For types 1 to 3.
inline const Words plain_materials = {"0.025", "40", "inf"};
inline const Words sized_materials = {"0.025 radius 1 charge 3", "40 radius 0.9 charge -2",
                                      "inf radius 0.8 charge -1"};
inline const Words patterned_materials = {"0.025 radius 1 cap 3 60 0 0 1 cap -2 45 0 0 -1",
                                          "40 radius 0.9 charge -1 cap 2 90 0 0 1",
                                          "inf radius 0.8 charge -1"};

inline const Words two_materials = {sized_materials[0], sized_materials[1]};

// Keywords of a solve that is converged and has no history.
inline const std::string exact = "tol 1e-11 warm no estimate no";

// The pair_coeff line of each type, with the style's name in between under hybrid.
std::string coefficients(const Words &materials, const std::string &style = "");
// kappa 1 and gaps up to 2.5, alone or over a core that keeps the spheres apart. The degree is a
// plain 4 unless the keywords name another: it is cheap, and the same whatever the spheres' past.
std::string polsphere(const std::string &keywords, const Words &materials = plain_materials);
std::string over_core(const std::string &keywords, const Words &materials = plain_materials);

// Under longrange without salt, and the keywords that converge it.
std::string summed(const std::string &keywords, const Words &materials = plain_materials);
inline const std::string tight = "accuracy 1e-6 precision double " + exact;

// Takes the mean charge off each atom.
inline const std::string neutralized =
    "variable mean equal charge(all)/count(all)\n"
    "variable neutral atom q-${mean}\nset group all charge v_neutral\n";

// Makes the runs that follow tally what measure() prints. Both systems above include it.
inline const std::string probes = "compute virial all pressure NULL virial\n"
                                  "thermo_style custom step pe c_virial[*]\n"
                                  "thermo_modify norm no\n";

struct State {
  Numbers energy, virial, force;
};

// Reports the state that the last run left, or that of a new run of no steps.
std::string measure(const std::string &name, const std::string &group = "all");
std::string evaluate(const std::string &name, const std::string &group = "all");
// Evaluates "total", and reports the sums of the atoms' own shares as "energy" and "virial".
std::string sum_over_atoms();
State state(const Outcome &outcome, const std::string &name);
State operator+(State first, const State &second);
testing::AssertionResult agree(const State &found, const State &expected, double tolerance);

// Like print(), on every so many steps of the runs that follow.
std::string trace(const std::string &name, const std::string &formulas, int every = 1);

Numbers scaled(Numbers numbers, double factor);
double mean(const Numbers &numbers);
// The 2-norm of the difference, over that of the expected numbers.
double rms_error(const Numbers &found, const Numbers &expected);

// A suite whose tests run on one rank and on two.
class OnRanks : public testing::TestWithParam<int> {
protected:
  static Outcome run(const std::string &script) { return run_lammps(script, {GetParam()}); }
};

#define RUN_ON_ONE_AND_TWO_RANKS(suite)                                                            \
  INSTANTIATE_TEST_SUITE_P(Ranks, suite, testing::Values(1, 2), testing::PrintToStringParamName())

// One row of a table of script fragments.
struct Case {
  std::string name, commands;
};
