// compute polsphere: how the last solve went, or the latest estimate of the force error.
#pragma once

#include "compute.h"

#include <array>

namespace LAMMPS_NS::Polsphere {

class ComputePolsphere : public Compute {
public:
  static constexpr const char *STYLE = "polsphere";

  ComputePolsphere(LAMMPS *lmp, int count, char **words);

  void init() override;
  double compute_scalar() override;
  void compute_vector() override;

private:
  int instance_ = 0;
  bool of_errors_ = false;
  std::array<double, 6> values_{};
};

} // namespace LAMMPS_NS::Polsphere
