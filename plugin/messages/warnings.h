// What in a LAMMPS script lets a run go on, but should be known. Each is said once. The library
// words the warnings that do not concern LAMMPS's own commands.
#pragma once

#include "atoms/pair_list.h"
#include "atoms/spheres.h"

#include "polsphere.h"

#include <bitset>
#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

// The about_ calls are collective.
class Warnings : protected Pointers {
public:
  using Pointers::Pointers;

  void about_script(const Spheres &spheres, const SpecialWeights &weights, bool has_mesh);
  void about_fix_efield(const polsphere_settings &settings);

private:
  enum Topic : unsigned char { EXCLUSIONS, UNCHECKED_BONDS, FIELD, FIELD_TWICE, TOPICS };

  void say(Topic topic, const std::string &message);
  [[nodiscard]] bool bodies_exclude_pairs() const;

  std::bitset<TOPICS> said_;
};

} // namespace LAMMPS_NS::Polsphere
