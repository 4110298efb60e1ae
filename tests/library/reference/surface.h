// One sphere: its boundary condition, and the stress on it.
#pragma once

#include <vector>

#include "library/reference/expansion.h"
#include "library/support/scene.h"

namespace reference {

// What surrounds a sphere. Both run to degree nmax + 1, where the first is zero.
struct Waves {
  Expansion outgoing; // G
  Expansion incident; // the sum of H G over the others
};

struct ForceParts {
  Vec3 maxwell, osmotic;
};

class Surface {
public:
  Surface(const Scene &scene, int sphere, double kappa);

  // The boundary condition reads G = bare + response * incident, for each harmonic.
  Expansion bare;
  std::vector<double> response;

  // k_n(kappa a) for each harmonic: G times it is a potential on the surface.
  std::vector<double> scale;

  // The stress tensor integrated over the surface. It is a quadratic form, so that the terms of the
  // series come from two different sets of waves.
  ForceParts force(const Waves &left, const Waves &right) const;

  double mean_potential(const Waves &waves) const;

private:
  Complex value(const Waves &waves, int n, int m) const; // Psi
  Complex slope(const Waves &waves, int n, int m) const; // Xi

  int nmax_;
  double x_;                  // kappa a
  double solvent_;            // eps0 eps_sol
  std::vector<double> i_, k_; // at x
};

} // namespace reference
