// Walls across z, and the spheres between them.
#pragma once

#include "library/support/samples.h"

polsphere_wall ceiling_at(double position, double permittivity);
polsphere_wall charged(polsphere_wall wall, double sigma, double regulation = 0);
// The same face and place, but a metal at that potential.
polsphere_wall electrode(polsphere_wall wall, double potential);

// Puts the walls at this gap from the outermost spheres.
Scene between(Scene scene, std::vector<polsphere_wall> walls, double gap);

// Replaces the first wall, a metal, by each sphere's image, which has the opposite charges.
Scene with_mirror_spheres(Scene scene);

// A crystal() that is periodic in x and y alone, under longrange.
Scene slab_of(Scene crystal, double kappa, double cutoff, double accuracy);

// Takes the mean charge off each sphere whose charge is its own.
Scene neutralized(Scene scene);
