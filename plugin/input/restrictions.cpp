#include "input/restrictions.h"

#include "atoms/fixes.h"
#include "messages/errors.h"

#include "atom.h"
#include "compute.h"
#include "domain.h"
#include "force.h"
#include "modify.h"

namespace LAMMPS_NS::Polsphere {
namespace {

// What the type lacks and the cure, or null.
const char *lack(const Atom &atoms, const Description &type) {
  const polsphere_material &numbers = type.numbers;
  if (!numbers.has_radius && !atoms.radius_flag)
    return "no radius; add radius to its pair_coeff, or use atom_style hybrid sphere charge";
  if (!numbers.has_charge && !numbers.has_potential && !type.has_pattern() &&
      !type.has_effective_charge() && !atoms.q_flag)
    return "no charge; add charge to its pair_coeff, or use atom_style hybrid sphere charge";
  if (numbers.has_dipole && !atoms.mu_flag)
    return "dipole yes, but its atoms have no mu; use atom_style hybrid sphere dipole";
  if (type.has_pattern() && !atoms.ellipsoid_flag && !atoms.quat_flag && !atoms.mu_flag)
    return "a charge pattern, but its atoms have no orientation; use atom_style ellipsoid, or "
           "hybrid sphere dipole for a pattern that is symmetric about z";
  return nullptr;
}

} // namespace

void check_atom_style(LAMMPS *lmp, const Descriptions &types) {
  for (size_t type = 1; type < types.size(); type++) {
    const char *lacking = types[type].is_sphere() ? lack(*lmp->atom, types[type]) : nullptr;
    if (lacking) fail(lmp, compose("type {} has {}", type, lacking));
  }
}

polsphere_contact contact_beside_bonds(LAMMPS *lmp, const polsphere_settings &typed,
                                       double fractional_weight) {
  if (fractional_weight == 0) return typed.contact;
  const std::string keyword = typed.contact == POLSPHERE_CONTACT_YES ? "contact" : "nonlinear";
  if (typed.contact == POLSPHERE_CONTACT_YES || typed.nonlinear == POLSPHERE_NONLINEAR_YES)
    fail(lmp, compose("{0} yes cannot take the special_bonds coul weight {1:g}, since a close pair "
                      "is solved at its full coupling; use weights of 0 and 1, or {0} no",
                      keyword, fractional_weight));
  return POLSPHERE_CONTACT_NO;
}

void refuse_pairwise_compute(LAMMPS *lmp, const std::string &style, const std::string &cure) {
  fail(lmp, compose("compute {} is not supported: it needs a force that is a sum over "
                    "independent pairs, and polarization is many-body; {}",
                    style, cure));
}

void check_computes(LAMMPS *lmp) {
  for (const Compute *compute : lmp->modify->get_compute_list()) {
    const std::string style = compute->style;
    if (style == "group/group" || style == "pair/local")
      refuse_pairwise_compute(lmp, style, "use compute pe/atom or polsphere/atom");
    if (style == "centroid/stress/atom")
      refuse_pairwise_compute(lmp, style, "use compute stress/atom");
  }
}

void check_strains_beside_mesh(LAMMPS *lmp) {
  const auto refuse = [lmp](const char *command, const char *cure) {
    fail(lmp,
         compose("longrange yes cannot take {}, which strains the atoms but not the box and its "
                 "mesh; {}",
                 command, cure));
  };
  if (any_foreign_fix(lmp,
                      [](const Fix &fix) { return !std::strcmp(fix.style, "numdiff/virial"); }))
    refuse("fix numdiff/virial", "use compute pressure, which has the exact virial");
  if (!lmp->modify->get_compute_by_style("^born/matrix").empty())
    refuse("compute born/matrix", "take differences of the pressure under change_box ... remap");
}

// compute fep would take the one number for a table, and extract() cannot tell who is asking.
void check_kappa_may_vary(LAMMPS *lmp) {
  if (!lmp->modify->get_compute_by_style("^fep$").empty())
    fail(lmp, "kappa cannot vary while a compute fep exists, which needs a value for each pair of "
              "types; remove the compute and use fix adapt, or rerun at another kappa");
}

void check_kspace(LAMMPS *lmp) {
  if (lmp->force->kspace)
    fail(lmp, compose("kspace_style {} is not supported: it would add the unscreened "
                      "long-range field of the same charges, which polarizes no sphere; use "
                      "kspace_style none, and longrange yes in pair_style polsphere",
                      lmp->force->kspace_style));
}

void check_longrange(LAMMPS *lmp, const polsphere_settings &settings) {
  if (settings.longrange && lmp->domain->dimension == 2)
    fail(lmp, "longrange yes cannot take dimension 2, since its mesh pushes spheres out of their "
              "plane; use dimension 3 with boundary p p f and fix planeforce, or longrange no");
}

} // namespace LAMMPS_NS::Polsphere
