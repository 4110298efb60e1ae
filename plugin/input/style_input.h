// All that the script, or a restart file, has told the pair style.
#pragma once

#include "atoms/assigned_types.h"
#include "input/description.h"
#include "input/style.h"

namespace LAMMPS_NS::Polsphere {

struct StyleInput {
  explicit StyleInput(LAMMPS *lmp) : assigned(lmp) {}

  TypedStyle style;
  Descriptions types;
  AssignedTypes assigned;
  bigint revision = 0; // counts the commands that have changed the above
};

} // namespace LAMMPS_NS::Polsphere
