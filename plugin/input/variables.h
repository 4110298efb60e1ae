// The equal-style variables that stand for a number of the input.
#pragma once

#include "pointers.h"

#include <string>

namespace LAMMPS_NS::Polsphere {

// Collective. Fails if the variable that a keyword names is missing, or of another style.
void require_variable(LAMMPS *lmp, const std::string &keyword, const std::string &name);

// Collective. Not from within a compute: the variable may invoke others.
double evaluate_variable(LAMMPS *lmp, const std::string &keyword, const std::string &name);

} // namespace LAMMPS_NS::Polsphere
