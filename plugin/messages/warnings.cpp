#include "messages/warnings.h"

#include "atoms/bonds.h"
#include "atoms/fixes.h"
#include "messages/errors.h"

#include "atom.h"
#include "modify.h"
#include "neighbor.h"

#include <algorithm>

namespace LAMMPS_NS::Polsphere {

void Warnings::say(Topic topic, const std::string &message) {
  if (!said_[topic]) warn(lmp, message);
  said_.set(topic);
}

bool Warnings::bodies_exclude_pairs() const {
  if (std::any_of(neighbor->ex_mol_intra, neighbor->ex_mol_intra + neighbor->nex_mol,
                  [](int intra) { return intra != 0; }))
    return true;
  bool within_group = false;
  for (int k = 0; k < neighbor->nex_group; k++)
    within_group = within_group || neighbor->ex1_group[k] == neighbor->ex2_group[k];
  return (within_group || neighbor->nex_type > 0) &&
         any_foreign_fix(lmp, [](const Fix &fix) { return fix.rigid_flag != 0; });
}

void Warnings::about_script(const Spheres &spheres, const SpecialWeights &weights, bool has_mesh) {
  const bool scaled = bonds_scale_pairs(lmp, spheres, weights);
  if (scaled && has_mesh && atom->molecular == Atom::TEMPLATE)
    say(UNCHECKED_BONDS,
        "longrange applies special_bonds only within the cutoff, and the bonds of atom_style "
        "template cannot be checked; give a cutoff above the widest gap of any bonded pair");
  if (scaled || bodies_exclude_pairs())
    say(EXCLUSIONS, "exclusions inside a molecule or rigid body also drop the polarization between "
                    "its spheres, which changes their force on others; to keep it, use "
                    "special_bonds coul 1 1 1 and no neigh_modify exclude");
}

void Warnings::about_fix_efield(const polsphere_settings &settings) {
  if (modify->get_fix_by_style("^efield").empty()) return;
  if (settings.efield)
    say(FIELD_TWICE,
        "the pair style's efield already pushes the charges and turns the dipoles, "
        "and fix efield would do so twice; remove the fix, unless it is another field");
  else
    say(FIELD, "fix efield pushes the atoms' charges, but does not polarize the spheres; without "
               "salt, use the pair style's keyword efield in its place");
}

} // namespace LAMMPS_NS::Polsphere
