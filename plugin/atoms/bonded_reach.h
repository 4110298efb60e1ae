// The mesh couples bonded spheres in full, and only a pair of the neighbour list can undo that. So
// the list must reach every pair that special_bonds scales.
#pragma once

#include "atoms/pair_list.h"
#include "input/description.h"

namespace LAMMPS_NS::Polsphere {

// Its calls are collective. A sphere takes part if its entry in `materials` is not negative.
class BondedReach : protected Pointers {
public:
  // The arguments must outlive it.
  BondedReach(LAMMPS *lmp, const Descriptions &types, const std::vector<int> &materials,
              const SpecialWeights &weights)
      : Pointers(lmp), types_(types), materials_(materials), weights_(weights) {}

  // One that serves after the chains have straightened too; 0 if no pair is scaled.
  [[nodiscard]] double least_cutoff() const;
  // After a new list. Fails if that lacks a scaled pair.
  void require_listed(double cutoff) const;

private:
  // One atom's call to a partner that is up to three bonds away.
  struct Call {
    tagint from, to;
    int bonds_apart;
    double position[3];
    double radius; // negative if it takes no part
  };
  struct Pair {
    const Call &call;
    double distance, contact;
    bool is_scaled;
  };

  [[nodiscard]] double radius_of(int i) const;
  template <typename Visit> void visit_pairs(const Visit &visit) const;

  const Descriptions &types_;
  const std::vector<int> &materials_;
  const SpecialWeights &weights_;
};

} // namespace LAMMPS_NS::Polsphere
