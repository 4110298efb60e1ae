// LAMMPS's box, as the library's.
#pragma once

#include "polsphere.h"

#include "pointers.h"

namespace LAMMPS_NS::Polsphere {

polsphere_box present_box(LAMMPS *lmp);

// The least distance between two opposite periodic faces; infinite in an open box.
double thinnest_period(LAMMPS *lmp);

} // namespace LAMMPS_NS::Polsphere
