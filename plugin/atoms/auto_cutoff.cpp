#include "atoms/auto_cutoff.h"

#include "atoms/arrays.h"
#include "atoms/bonded_reach.h"
#include "atoms/box.h"
#include "atoms/fixes.h"
#include "atoms/list_range.h"
#include "messages/errors.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "force.h"
#include "neighbor.h"
#include "update.h"

#include <algorithm>
#include <cmath>

namespace LAMMPS_NS::Polsphere {

namespace {

// So that a small change of the system leaves the cutoff, and with it the tables, as they are.
double to_two_digits(double length, double (*round)(double)) {
  const double unit = std::pow(10, std::floor(std::log10(length)) - 1);
  return round(length / unit) * unit;
}

} // namespace

// hybrid has not yet said which types take part, so all that are described do. Returns the material
// of each atom.
std::vector<int> AutoCutoff::lend_materials() const {
  std::vector<polsphere_material> materials;
  std::vector<int> of_type(atom->ntypes + 1, -1);
  for (size_t type = 1; type < input_.types.size(); type++) {
    if (!input_.types[type].is_sphere()) continue;
    of_type[type] = static_cast<int>(materials.size());
    materials.push_back(input_.types[type].material());
  }
  together(lmp, [&] {
    const polsphere_settings settings = complete_settings(lmp, handle_, input_.style);
    handle_.require(polsphere_configure(handle_.get(), &settings));
    handle_.require(polsphere_set_materials(handle_.get(), static_cast<int>(materials.size()),
                                            materials.data()));
  });
  std::vector<int> of_atom(atom->nlocal);
  for (int i = 0; i < atom->nlocal; i++) of_atom[i] = of_type[atom->type[i]];
  return of_atom;
}

// Beside a mesh any cutoff is right, and only the cost differs.
void AutoCutoff::move_to(double cutoff) {
  if (input_.style.auto_smooth) chosen_.smooth *= cutoff / chosen_.cutoff;
  chosen_.cutoff = cutoff;
}

// No style of a hybrid may scale a pair that special_bonds leaves whole.
void AutoCutoff::cover_bonds(const std::vector<int> &materials) {
  SpecialWeights weights{};
  std::copy_n(force->special_coul, weights.size(), weights.begin());
  const double least = BondedReach(lmp, input_.types, materials, weights).least_cutoff();
  if (chosen_.cutoff < least) move_to(to_two_digits(least, std::ceil));
}

// The fastest cutoff for a box that is nearly empty would overflow the list once it has filled.
void AutoCutoff::leave_room_to_fill() {
  constexpr double RADII = 12; // within which a dense packing has some 700 listed neighbours
  const bool inserts = any_foreign_fix(lmp, [](const Fix &fix) {
    return utils::strmatch(fix.style, "^deposit") || utils::strmatch(fix.style, "^pour") ||
           utils::strmatch(fix.style, "^g[ce]mc") ||
           utils::strmatch(fix.style, "^charge/regulation");
  });
  const double typed_smooth = input_.style.auto_smooth ? 0 : chosen_.smooth;
  const double radius = largest_radius();
  const double longest =
      std::max(radius > 0 ? RADII * radius : thinnest_period(lmp) / 2, typed_smooth);
  if (inserts && chosen_.cutoff > longest) move_to(to_two_digits(longest, std::ceil));
}

// comm_style tiled takes ghosts from at most one box length away.
void AutoCutoff::fit_tiles() {
  constexpr double ROOM_TO_SHRINK = 0.9;
  const double beside_gap = 2 * largest_radius() + neighbor->skin;
  const double thickness = thinnest_period(lmp);
  if (chosen_.cutoff + beside_gap <= thickness) return;
  const double longest = ROOM_TO_SHRINK * thickness - beside_gap;
  const double typed_smooth = input_.style.auto_smooth ? 0 : chosen_.smooth;
  if (!input_.style.settings.longrange || longest <= typed_smooth)
    fail(lmp,
         compose("cutoff auto needs {:g}, and so ghosts up to {:.4g} away, but comm_style tiled "
                 "reaches only one box length of {:.4g}; use comm_style brick, or a larger box",
                 chosen_.cutoff, chosen_.cutoff + beside_gap, thickness));
  move_to(std::max(to_two_digits(longest, std::floor), typed_smooth));
}

double AutoCutoff::largest_radius() const {
  const std::vector<double> present = largest_present(lmp, input_.types);
  double largest =
      std::max(input_.style.settings.maxradius, *std::max_element(present.begin(), present.end()));
  for (const Description &type : input_.types)
    if (type.is_sphere() && type.numbers.has_radius)
      largest = std::max(largest, type.numbers.radius);
  return largest;
}

void AutoCutoff::choose() {
  if (!input_.style.auto_cutoff) return;
  polsphere_settings &library = input_.style.settings;
  // write_restart and write_data initialize too, and a run with pre no may follow them.
  if (update->whichflag == 0 && std::isfinite(library.cutoff)) return;
  const std::vector<int> materials = lend_materials();
  std::vector<double> dipoles;
  for (int i = 0; i < atom->nlocal && atom->mu_flag; i++)
    dipoles.insert(dipoles.end(), atom->mu[i], atom->mu[i] + 3);

  polsphere_system system{};
  system.owned = atom->nlocal;
  system.position = flat(atom->x);
  system.material = materials.data();
  if (atom->radius_flag) system.radius = atom->radius;
  if (atom->q_flag) system.charge = atom->q;
  if (atom->mu_flag) system.dipole = dipoles.data();
  const polsphere_box cell = present_box(lmp);
  handle_.check(
      polsphere_choose_cutoff(handle_.get(), &system, &cell, !input_.style.auto_smooth, &chosen_));
  if (library.longrange) leave_room_to_fill();
  if (library.longrange) cover_bonds(materials);
  if (comm->style == Comm::TILED) fit_tiles();
  library.cutoff = chosen_.cutoff;
  library.smooth = chosen_.smooth;
  kappa_ = library.kappa;
  choices_++;
}

std::string AutoCutoff::summary() const {
  if (input_.style.settings.longrange)
    return compose("cutoff auto is {:g}, beyond which the long-range sum acts", chosen_.cutoff);
  if (chosen_.covers_all)
    return compose("cutoff auto is {:g}, which covers the whole system", chosen_.cutoff);
  return compose("cutoff auto is {:g}, or {:.3g} Debye lengths, for neighbors at gaps up to {:.3g}",
                 chosen_.cutoff, kappa_ * chosen_.cutoff, chosen_.gap);
}

void AutoCutoff::report() {
  if (input_.style.auto_cutoff && choices_ > 0)
    logged_.ensure(choices_, [this] { inform(lmp, summary()); });
}

} // namespace LAMMPS_NS::Polsphere
