// The examples of real surfaces, which use the Python package alone.
#include "examples/example.h"

#include <cmath>

namespace {

TEST_F(Example, AForceCurveGivesBackItsZetaAndPOnlyUnderTheNonlinearEquation) {
  ASSERT_NO_FATAL_FAILURE(run("force_curve"));
  EXPECT_NEAR(result("zeta (mV), nonlinear"), -55, 1);
  EXPECT_NEAR(result("p, nonlinear"), 0.45, 0.06);
  EXPECT_GT(std::abs(result("p, linear") - 0.45), 0.15);
}

TEST_F(Example, SaltRaisesTheChargeOfSilicaAndLowersItsZeta) {
  ASSERT_NO_FATAL_FAILURE(run("silica"));
  EXPECT_LT(result("charge (mC/m²) in 100mM at pH 7"), 2 * result("charge (mC/m²) in 1mM at pH 7"));
  EXPECT_GT(result("zeta (mV) in 100mM at pH 7"), 0.7 * result("zeta (mV) in 1mM at pH 7"));
  // Grahame's equation for a flat surface, which 100 mM makes of this sphere.
  EXPECT_NEAR(result("charge (mC/m²) in 100mM at pH 7") /
                  (37.1 * std::sinh(result("zeta (mV) in 100mM at pH 7") / 51.39)),
              1, 0.02);
}

TEST_F(Example, SaltDissolvesACrystalBehindABrushInOpenMM) {
  if (!succeeded(python({"-c", "import openmm"}))) GTEST_SKIP() << "OpenMM has no wheel here";
  ASSERT_NO_FATAL_FAILURE(run("brush_crystal"));
  EXPECT_GT(result("well at 2 mM (kT)"), 5 * result("well at 8 mM (kT)"));
  EXPECT_GT(result("neighbours at 2 mM"), 3);
  EXPECT_LT(result("neighbours at 8 mM"), 1.5);
}

TEST_F(Example, SwapsRelaxAPolydisperseLiquid) {
  ASSERT_NO_FATAL_FAILURE(run("swap_monte_carlo"));
  EXPECT_NEAR(result("sum of the changes over a whole solve, with swaps"), 1, 5e-3);
  EXPECT_GT(result("share of the swaps accepted"), 0.05);
  EXPECT_EQ(outcome.lines_with("Warning"), Words{});
}

} // namespace
