// How far the neighbour list must reach: LAMMPS counts from centres, and the cutoff from surfaces.
#pragma once

#include "input/description.h"

#include "pointers.h"

#include <vector>

namespace LAMMPS_NS::Polsphere {

// The atom must be of a sphere's type.
double radius_of_atom(const Atom &atoms, const Descriptions &types, int i);

// Collective. The largest radius of each type, or a negative number if it has no sphere.
std::vector<double> largest_present(LAMMPS *lmp, const Descriptions &types);

class ListRange : protected Pointers {
public:
  using Pointers::Pointers;

  // Collective. Fixes the largest radius of each type until the next survey.
  void survey(const Descriptions &types, const polsphere_settings &settings);

  // The distance that LAMMPS is to list for a pair of spheres' types.
  double request(int i, int j);

  // Collective. Lets the next list cover spheres that have taken the type of smaller ones, where
  // the ghosts and the bins allow it. Returns whether any range has grown.
  bool widen(const Descriptions &types);

  // Collective. The largest radius that the list covers for each member. Fails if a change before
  // run ... pre no has outgrown the list.
  [[nodiscard]] std::vector<double> covered(const Descriptions &types,
                                            const std::vector<int> &members, double cutoff) const;

private:
  [[nodiscard]] bool atoms_may_change() const;
  [[nodiscard]] double copies_within(double distance) const;
  void check_size(const Descriptions &types) const;
  void check_collections(const Descriptions &types) const;
  void lengthen_list();

  double cutoff_ = 0;
  std::vector<double> radius_; // by type
  std::vector<bool> listed_;
};

} // namespace LAMMPS_NS::Polsphere
