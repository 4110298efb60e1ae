// The examples with walls, in their short form.
#include "examples/example.h"

#include <cmath>

namespace {

// In nm, for a lone sphere of the example under its weight and the direct force alone. In units of
// the Debye length and of kT, the energy is A exp(-gap) + w gap. For a large A the Boltzmann mean
// is then log(A) - digamma(w).
double boltzmann_gap(double glass_volts) {
  const double kT = 1.380649e-23 * 298.15;
  const double A = 4 * std::acos(-1.0) * 8.854188e-12 * 78.4 * 500e-9 * 0.025 * glass_volts / kT;
  const double w = 0.05e-12 * 100e-9 / kT;
  return 100 * (std::log(A) - (std::lgamma(w + 1e-4) - std::lgamma(w - 1e-4)) / 2e-4);
}

TEST_F(Example, ImagesLiftSilicaOnlyFromNearlyNeutralGlass) {
  ASSERT_NO_FATAL_FAILURE(run("sediment"));
  EXPECT_NEAR(result("mean gap (nm) at -25 mV, without images"), boltzmann_gap(0.025), 25);
  EXPECT_NEAR(result("mean gap (nm) at -1 mV, without images"), boltzmann_gap(0.001), 25);
  EXPECT_NEAR(result("lift by the images (nm) at -25 mV"), 0, 3);
  EXPECT_GT(result("lift by the images (nm) at -1 mV"), 20);
  EXPECT_EQ(outcome.lines_with("WARNING"), Words{});
}

TEST_F(Example, ImagesDrawColloidsInOilToWater) {
  ASSERT_NO_FATAL_FAILURE(run("oil_water"));
  EXPECT_LT(result("share at the interface, without images"), 0.15);
  EXPECT_GT(result("share at the interface, with images"), 0.3);
  EXPECT_EQ(outcome.lines_with("WARNING"), Words{});
}

// Maxwell Garnett's formula holds for the spheres at random.
TEST_F(Example, ColumnsSpanACapacitorAndRaiseItsCapacitance) {
  ASSERT_NO_FATAL_FAILURE(run("capacitor"));
  const double strength = 0.1 * (0.08 - 1) / (0.08 + 2);
  EXPECT_NEAR(result("capacitance at the start"), 1 + 3 * strength / (1 - strength), 0.005);
  EXPECT_GT(result("capacitance at the end"), result("capacitance at the start") + 0.008);
  EXPECT_GT(result("share in spanning columns, at the end"), 0.6);
}

TEST_F(Example, AMonolayerCrystallisesAsTheFieldRises) {
  ASSERT_NO_FATAL_FAILURE(run("monolayer"));
  EXPECT_LT(result("order in a weak field"), 0.43);
  EXPECT_GT(result("order in a strong field"), 0.55);
  EXPECT_EQ(outcome.lines_with("WARNING"), Words{});
}

} // namespace
