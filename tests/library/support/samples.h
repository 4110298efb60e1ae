// Seeded systems to test on. Radii are about 1.
#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "library/support/scene.h"

// The standard's distributions differ between its implementations; these do not.
class Random {
public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high);
  double normal();
  Vec3 normal_vector() { return {normal(), normal(), normal()}; }
  Vec3 direction() { return unit(normal_vector()); }
  Field field(int count);
  Quaternion orientation() { return rotation(3 * normal_vector()); }

private:
  std::mt19937_64 engine_;
};

// Units and a solvent in which no constant is 1, and a tight tolerance.
Scene solvent(double kappa, int nmax);

// Under `nmax auto`, which brings contacts.
Scene converging(const Scene &scene, double accuracy);

// Without contacts, at the degree that a series would choose for itself.
Scene truncated(const Scene &scene);

// Under longrange, with a switch over the last 30% of the cutoff.
Scene summed(Scene scene, double kappa, double cutoff, double accuracy);

inline polsphere_cap cap(double charge, double half_angle, Vec3 axis) {
  return {charge, half_angle, {axis.x, axis.y, axis.z}, 0};
}

Material held_at(double potential);
Material regulated(double permittivity, double constant);
Material point_ion();
Material janus(double permittivity);  // opposite hemispheres about z
Material patchy(double permittivity); // small caps in no symmetry, over an even charge
Material cloud(double permittivity);  // point charges within 0.55 of the centre
Material dipolar(double permittivity);

// Dielectrics above and below the solvent, a conductor and a point ion.
std::vector<Material> uniform_materials();
// Those, the other surfaces, and each kind of pattern.
std::vector<Material> all_materials();

// Those of them that keep their charge, as a box without salt needs.
std::vector<Material> insulators();

// Point ions stay what they are.
std::vector<Material> of_radius(double radius, std::vector<Material> materials);

// A compact heap of unequal spheres that take the materials in turn. A negative gap lets them
// overlap by that much.
Scene cluster(const std::vector<Material> &materials, int count, int seed,
              double smallest_gap = 0.1);

// A cluster in a sheared periodic box, which is smaller than the reach of its smooth cutoff: each
// sphere meets images of itself.
Scene crystal(const std::vector<Material> &materials, int count, int seed);

// A lower wall across z, without a charge.
polsphere_wall floor_at(double position, double permittivity);

// A coupling of 0, 0.4 or 1 for each pair.
double some_weight(int i, int j);

// Two spheres along an oblique line, the first at the origin.
struct Body {
  double radius, charge;
  Material material;
};
Scene dimer(Scene empty, const Body &first, const Body &second, double gap);

// A periodic suspension in a solvent of permittivity 80. Where sizes differ, every fourth sphere
// has radius 1 and the rest are smaller.
struct Suspension {
  std::vector<Material> materials{{2}};
  double kappa = 1;
  double cutoff = 4;
  double volume_fraction = 0.3;
  double smallest_gap = 0.03;
  double size_ratio = 1;
  bool mixed_signs = true;
  int cells = 2; // of four spheres, along each edge
  int seed = 1;
};
Scene lattice(const Suspension &suspension);
// At random places, overlapping freely.
Scene gas(const Suspension &suspension);
// Hard spheres, relaxed by Monte Carlo moves.
Scene liquid(const Suspension &suspension);

enum class Motion { smooth, brownian };

// The timesteps that follow a periodic scene, whose spheres move and spin under a soft core alone.
std::vector<Scene> trajectory(Scene scene, Motion motion, int steps);
