// What cannot go with this style, refused with the reason. Every check is the same on all ranks.
#pragma once

#include "input/description.h"

#include "pointers.h"

#include <string>

namespace LAMMPS_NS::Polsphere {

// The atoms must bring what the descriptions leave out.
void check_atom_style(LAMMPS *lmp, const Descriptions &types);
// A weight would scale the solved pair, where special_bonds means to scale its coupling.
polsphere_contact contact_beside_bonds(LAMMPS *lmp, const polsphere_settings &typed,
                                       double fractional_weight);
void check_computes(LAMMPS *lmp);
void check_kspace(LAMMPS *lmp);
void check_longrange(LAMMPS *lmp, const polsphere_settings &settings);
void check_strains_beside_mesh(LAMMPS *lmp);
void check_kappa_may_vary(LAMMPS *lmp);

[[noreturn]] void refuse_pairwise_compute(LAMMPS *lmp, const std::string &style,
                                          const std::string &cure);

} // namespace LAMMPS_NS::Polsphere
