// The log lines that say what will run, and how well.
#pragma once

#include "polsphere.h"

#include "pointers.h"

#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

void summarize_plan(LAMMPS *lmp, const polsphere_settings &settings, const polsphere_plan &plan,
                    const std::string &degrees);
// Empty without longrange.
std::string describe_mesh(const polsphere_settings &settings, const polsphere_plan &plan);

} // namespace LAMMPS_NS::Polsphere
