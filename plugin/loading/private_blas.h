// LAMMPS makes the symbols of all that a plugin links global. SciPy has the same names in an
// OpenBLAS of its own, and would get ours, with its one thread. So ours is opened in private.
#pragma once

#include <string>

namespace LAMMPS_NS::Polsphere {

// Returns why that failed, or nothing. A build with the system's BLAS has nothing to open.
std::string open_private_blas();

} // namespace LAMMPS_NS::Polsphere
