// What pair_style has said. The library reads its words.
#pragma once

#include "messages/handle.h"

#include <array>
#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

// Under cutoff auto the settings hold the last one chosen, and under a concentration its kappa.
struct TypedStyle : polsphere_style {
  TypedStyle() : polsphere_style{polsphere_default_settings(), 0, 0, {}, {}, false, true, true} {}

  std::array<std::string, 3> efield_variable; // the names of those that replace a number
};

// All three throw a Refusal.
TypedStyle parse_style(const Handle &handle, const std::vector<const char *> &words);
polsphere_isa default_isa(const Handle &handle);
// With what comes from LAMMPS: units, dielectric and threads.
polsphere_settings complete_settings(LAMMPS *lmp, const Handle &handle, const TypedStyle &style);

} // namespace LAMMPS_NS::Polsphere
