// Every example in its short form, from a copy outside the checkout.
#include "examples/example.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <sstream>

namespace {

namespace fs = std::filesystem;

const fs::path source = POLSPHERE_SOURCE_DIR;
const fs::path binaries = POLSPHERE_BINARY_DIR;
const double pi = std::acos(-1.0);

// In the paper's second and third examples, from a literal solver of its equations.
constexpr double like_charge_force = -7.748566117;
constexpr double opposite_charge_force = 0.1535686615;

TEST_F(Example, SuspensionLosesContactsToPolarization) {
  ASSERT_NO_FATAL_FAILURE(run("suspension"));
  const double polarized = result("peak of g(r) for opposite charges, polarized");
  EXPECT_GT(polarized, 2 * result("peak of g(r) for like charges, polarized"));
  EXPECT_LT(polarized, 0.9 * result("peak of g(r) for opposite charges, dlvo"));
  EXPECT_NE(file("polarized.lammpstrj").find("TIMESTEP\n1200\n"), std::string::npos);
  EXPECT_EQ(outcome.lines_with("WARNING"), Words{});
}

TEST_F(Example, ElectrorheologicalChainsGrowFasterWithFullPolarization) {
  ASSERT_NO_FATAL_FAILURE(run("electrorheological"));
  const double dipoles = result("neighbours at the end, dipoles");
  EXPECT_GT(dipoles, result("neighbours at the start, dipoles"));
  EXPECT_GT(result("neighbours at the end, polarized"), 1.3 * dipoles);
}

TEST_F(Example, CounterionsBindMoreStronglyToColloidsOfHighPermittivity) {
  ASSERT_NO_FATAL_FAILURE(run("salt_free"));
  const double low = result("energy of a colloid and its ion (kT), low");
  EXPECT_LT(low, -10);
  EXPECT_LT(result("energy of a colloid and its ion (kT), high"), 1.15 * low);
  EXPECT_EQ(outcome.lines_with("WARNING"), Words{});
}

TEST_F(Example, ChargeCloudsApproachTheFullForceOrderByOrder) {
  ASSERT_NO_FATAL_FAILURE(run("charge_clouds"));
  const auto error = [&](int order, const std::string &distance) {
    return result("relative error of order " + std::to_string(order) + " at " + distance + " A");
  };
  EXPECT_GT(error(1, "5.3"), 0.2);
  EXPECT_LT(error(4, "5.3"), error(1, "5.3") / 4);
  for (int order = 1; order < 4; order++) EXPECT_LT(error(order + 1, "10"), error(order, "10") / 2);
}

TEST_F(Example, LikeChargesAttractAsInThePaper) {
  ASSERT_NO_FATAL_FAILURE(run("like_charge_attraction"));
  Numbers found = {result("force at 36 A (kcal/mol/A)")};
  for (int order = 1; order <= 4; order++)
    found.push_back(result("order " + std::to_string(order) + " at 36 A (kcal/mol/A)"));
  EXPECT_TRUE(agree(
      found, {like_charge_force, 0.5381362376, -6.093068003, -5.975394997, -7.446822162}, 1e-6));
  EXPECT_NEAR(result("attraction ends at (A)"), 45, 1);
}

TEST_F(Example, OppositeChargesRepelAsInThePaperAndBothMapsAgree) {
  ASSERT_NO_FATAL_FAILURE(run("opposite_charge_repulsion"));
  EXPECT_NEAR(result("force at 36 A (kcal/mol/A)"), opposite_charge_force, 1e-6);
  EXPECT_NEAR(result("order 1 at 36 A (kcal/mol/A)"), -0.01343780056, 1e-7);
  EXPECT_NEAR(result("repulsion ends at (A)"), 44, 1);
  const double by_probes = result("potential at x = 40 A (kT/e)");
  const int whole_grid = 29 * 29;
  EXPECT_LT(result("points in the map"), whole_grid);

  add_to_plugin_folder(binaries / "potential_map");
  ASSERT_NO_FATAL_FAILURE(run("opposite_charge_repulsion"));
  EXPECT_EQ(result("points in the map"), whole_grid);
  EXPECT_TRUE(agree({result("potential at x = 40 A (kT/e)")}, {by_probes}, 2e-5));
}

TEST_F(Example, YukawaColloidAgreesWithOrderOne) {
  ASSERT_NO_FATAL_FAILURE(run("from_yukawa"));
  const double debye_length = result("Debye length (nm)");
  EXPECT_NEAR(debye_length, 0.304 / std::sqrt(0.001), 0.01);

  // LAMMPS's manual gives A = 2 pi a eps eps0 kappa psi^2, the limit of large kappa a. In SI:
  const double kappa_a = 200 / debye_length;
  const double limit = 2 * pi * 78.4 * 8.8541878e-12 * kappa_a * 0.025 * 0.025;
  EXPECT_NEAR(1e-12 * result("potential, prefactor A of yukawa/colloid (pN)") / limit,
              1 + 0.5 / kappa_a, 1e-4);

  // yukawa/colloid lacks a factor of about 1/r, which grows from 400 nm by the gap.
  for (const std::string surface : {"charge", "potential"}) {
    EXPECT_NEAR(result(surface + ", yukawa/colloid over order 1 near contact"),
                1 + 0.05 * debye_length / 400, 1e-4);
    EXPECT_NEAR(result(surface + ", yukawa/colloid over order 1 at 4 Debye lengths"),
                1 + 4.05 * debye_length / 400, 5e-3);
    EXPECT_LT(result(surface + ", yukawa against order 1, worst"), 1e-6);
  }
  // Derjaguin's approximation at fixed potential has the factor 1 / (1 + exp(-kappa gap)).
  EXPECT_NEAR(result("potential, all orders over order 1 near contact"), 1 / (1 + std::exp(-0.05)),
              0.03);
  EXPECT_GT(result("charge, all orders over order 1 near contact"), 3);
}

// Under DLVO a neutral colloid feels no force, and is beside a charged one only by chance.
TEST_F(Example, NeutralColloidsBindToChargedOnesOnlyIfTheyPolarize) {
  ASSERT_NO_FATAL_FAILURE(run("assembly"));
  EXPECT_LT(result("bound share in the highest run, dlvo"), 0.2);
  EXPECT_GT(result("bound share in the lowest run, polarized"), 0.4);
  EXPECT_NEAR(result("temperature (K), dlvo"), 298, 45);
  EXPECT_NEAR(result("temperature (K), polarized"), 298, 45);
}

TEST_F(Example, IonicCrystalHoldsBehindItsBrushUntilSaltDissolvesIt) {
  ASSERT_NO_FATAL_FAILURE(run("ionic_crystal"));
  EXPECT_GT(result("share of the bonds that is left, 3mM"), 0.9);
  EXPECT_LT(result("share of the bonds that is left, 8mM"), 0.3);
  // The two brushes are 20 nm thick together, and the bonds squeeze them a little.
  EXPECT_NEAR(result("smallest gap (nm), 3mM"), 16, 4);
  EXPECT_EQ(outcome.lines_with("WARNING"), Words{});

  // Two Gouy-Chapman layers of 50 mV, superposed across the starting gap. In nm and kT:
  const double gap = 19;
  const double bjerrum = 56.0459 / 78.4;
  const double kappa = std::sqrt(0.003) / 0.304;
  const double far_potential = 4 * std::tanh(50 / 25.693 / 4);
  const double bond = far_potential * far_potential * 105 * 97.5 / (bjerrum * (105 + 97.5 + gap)) *
                      std::exp(-kappa * gap);
  EXPECT_TRUE(agree({result("attraction of a bond at the start (kT), 3mM")}, {bond}, 0.05));
}

TEST_F(Example, DeionisedCrystalHoldsUntilSaltMeltsIt) {
  ASSERT_NO_FATAL_FAILURE(run("deionised"));
  EXPECT_GT(result("amplitude of the (110) reflections, deionised"), 0.6);
  EXPECT_NEAR(result("amplitude of the (110) reflections, salted"), 0, 0.2);
  EXPECT_EQ(outcome.lines_with("WARNING"), Words{});
}

TEST_F(Example, JanusParticlesTurnOppositeFacesTogether) {
  ASSERT_NO_FATAL_FAILURE(run("janus"));
  EXPECT_GT(result("share of contacts between opposite faces"), 0.9); // a half by chance
  EXPECT_LT(result("energy of a particle at the end (kT)"),
            result("energy of a particle at the start (kT)") - 0.5);
}

TEST_F(Example, InversePatchyColloidsStandOnAPoleAndMeetPoleToEquator) {
  ASSERT_NO_FATAL_FAILURE(run("inverse_patchy"));
  EXPECT_GT(result("share of those that stand on a pole"), 0.8); // under a quarter by chance
  EXPECT_LT(result("pair energy, pole to equator (kT)"), -1);
  EXPECT_GT(result("pair energy, pole to pole (kT)"),
            result("pair energy, equator to equator (kT)"));
  EXPECT_GT(result("pair energy, equator to equator (kT)"), 1);
}

TEST_F(Example, ProteinHasItsNetChargeAndAttractiveOrientations) {
  ASSERT_NO_FATAL_FAILURE(run("protein"));
  const double bjerrum = 560.459 / 78.4;
  const double screened_charge = 4 / (1 + 16 / 13.6);
  const double falloff = std::exp(-1 / 13.6);
  EXPECT_TRUE(agree({result("mean potential 1 A above the surface (kT/e)")},
                    {bjerrum * screened_charge * falloff / 17}, 0.01));

  // A sphere of low permittivity adds to DLVO's repulsion.
  const double dlvo = bjerrum * screened_charge * screened_charge * falloff / 33;
  const double uniform = result("uniform spheres at a gap of 1 A (kT)");
  EXPECT_GT(uniform, dlvo);
  EXPECT_LT(uniform, 1.5 * dlvo);
  EXPECT_LT(result("best orientation at 1 A (kT)"), 0);
}

TEST_F(Example, DimerPrintsSixDigitsOfThePapersForce) {
  outcome = scratch.execute({binaries / "dimer"});
  ASSERT_TRUE(succeeded(outcome));
  EXPECT_NEAR(std::stod(outcome.log), like_charge_force, 5e-6);
}

TEST_F(Example, MissingPluginIsReportedWithItsCure) {
  fs::remove_all(scratch.path("plugins"));
  outcome = python({"examples/janus/run.py", "--short", "--output", "my results"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.lines_with("make build").size(), 1U) << outcome.log;
}

TEST_F(Example, BenchmarkWritesAHeadlineWhoseWorstErrorIsWithinTheAccuracy) {
  outcome = python({source / "bench/run.py", "--quick", "--output", "my results", "screening"});
  ASSERT_TRUE(succeeded(outcome));
  std::string readme = file("README.md");
  std::replace(readme.begin(), readme.end(), '\n', ' ');
  const std::string lead = "error against the converged force is ";
  const double worst = std::stod(readme.substr(readme.find(lead) + lead.size()));
  EXPECT_GT(worst, 0);
  EXPECT_LE(worst, 1) << "percent";
  EXPECT_EQ(readme.find("| 100 |"), std::string::npos) << "a row of the full run is left";
}

TEST_F(Example, BenchmarkFindsThatBoundaryElementsConvergeToOurForce) {
  outcome = python({source / "bench/run.py", "--quick", "--output", "my results", "dielectric"});
  ASSERT_TRUE(succeeded(outcome));
  const std::string page = file("performance.md");
  const std::string table = page.substr(page.find("<!-- bench dielectric -->"));
  for (const std::string ratio : {"1/40", "40"}) {
    const auto error = [&](const std::string &elements) {
      std::ostringstream row;
      row << "| " << ratio << " | " << elements << " | ";
      return std::stod(table.substr(table.find(row.str())).substr(row.str().size()));
    };
    // Half the spacing, in a method of at least second order.
    EXPECT_LT(error("100"), error("25") / 4) << ratio;
    EXPECT_LT(error("100"), 0.01) << ratio;
  }
}

} // namespace
