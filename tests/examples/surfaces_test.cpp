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

} // namespace
