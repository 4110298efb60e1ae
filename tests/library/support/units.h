// The same problem in other units.
#pragma once

#include "library/support/scene.h"

// What the tests' unit of each quantity measures in the new ones.
struct Units {
  double length, charge, energy;

  Scene convert(Scene scene) const;
  // Back to the tests' units: the totals, forces and torques.
  Result restore(Result result) const;
};

// A colloid of 100 nm with tens of elementary charges, in metres, coulombs and joules.
inline constexpr Units si_units{1e-7, 3e-18, 4e-19};
