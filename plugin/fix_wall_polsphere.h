// fix wall/polsphere: names the walls. Every pair style polsphere computes their forces.
#pragma once

#include "atoms/walls.h"

namespace LAMMPS_NS::Polsphere {

class FixWallPolsphere : public WallOwner {
public:
  static constexpr const char *STYLE = "wall/polsphere";

  FixWallPolsphere(LAMMPS *lmp, int count, char **words);

  int setmask() override { return 0; }
  void init() override;
  double compute_vector(int index) override;
  double compute_array(int index, int column) override;

private:
  template <typename Share> double sum_over_styles(const Share &share);
};

} // namespace LAMMPS_NS::Polsphere
