// Exact results for special systems.
#pragma once

#include "library/reference/reference.h"

namespace reference {

// The paper's singly screened force on evenly charged dielectric spheres: that of DLVO theory.
Solution::Parts first_order_force(const Scene &scene);

// The terms of the doubly screened force that the paper writes out, those with n, L <= 1.
Solution::Parts second_order_force(const Scene &scene);

// For two spheres. A positive force drives them apart.
struct Interaction {
  double energy, force;
};

// A dielectric sphere and then a point ion, summed to degree settings.nmax.
Interaction sphere_and_ion(const Scene &scene);

// Two conductors without salt, each isolated or held at a potential, from the image-charge series
// for their capacitances.
Interaction two_conductors(const Scene &scene);

} // namespace reference
