#include "atoms/library_view.h"

#include "atoms/bonded_reach.h"
#include "atoms/bonds.h"
#include "atoms/box.h"
#include "atoms/hidden_coupling.h"
#include "atoms/relisting.h"
#include "input/restrictions.h"
#include "messages/errors.h"

#include "comm.h"
#include "error.h"
#include "force.h"
#include "neighbor.h"
#include "update.h"

#include <algorithm>

namespace LAMMPS_NS::Polsphere {

LibraryView::LibraryView(LAMMPS *lmp, const Pair &pair, const std::string &id,
                         const StyleInput &input, const Handle &handle, polsphere_host host)
    : Pointers(lmp), pair_(pair), input_(input), handle_(handle), host_(host), range_(lmp),
      pause_(lmp), labels_(lmp), spheres_(lmp, id), pairs_(lmp) {
  polsphere_set_host(handle_.get(), &host_);
}

void LibraryView::initialize() {
  setups_++;
  starts_++;
  neighbor_style_ = neighbor->style;
  newton_ = force->newton_pair;
  spheres_.init();
  range_.survey(input_.types, input_.style.settings);
}

double LibraryView::request_range(int i, int j) {
  return input_.types[i].is_sphere() && input_.types[j].is_sphere() ? range_.request(i, j) : 0;
}

void LibraryView::resume_run() {
  if (neighbor->style != neighbor_style_ || force->newton_pair != newton_)
    fail(lmp, compose("the {} has changed since the neighbor list was set up; run with pre yes",
                      force->newton_pair != newton_ ? "newton setting" : "neighbor style"));
  if (exclusions_basis_.holds(setups_) && !(Exclusions(lmp) == exclusions_))
    warn(lmp, "this run keeps the exclusions of the last setup; run with pre yes for a new "
              "neigh_modify exclude to take effect");
  starts_++;
  range_.widen(input_.types);
  redo_communication_setup(lmp);
}

// LAMMPS counts its builds from each setup, and from each frame of a rerun.
LibraryView::ListBasis::Values LibraryView::list_inputs() const {
  return {setups_, fix_setups_, neighbor->ncalls};
}

// The last three change without a word to the pair style, and so does kappa under fix adapt.
LibraryView::PlanInputs LibraryView::plan_inputs() const {
  return {input_.revision,
          starts_,
          outgrown_plans_,
          walls_.edition(),
          input_.style.settings.kappa,
          force->dielectric,
          force->qqr2e,
          comm->nthreads};
}

Edit LibraryView::edit_here() const {
  return labels_basis_.holds(list_inputs()) ? labels_.compare(*pair_.list) : Edit::NONE;
}

bool LibraryView::atoms_edited() {
  if (largest_edit(lmp, edit_here()) == Edit::NONE) return false;
  if (range_.widen(input_.types)) starts_++;
  return true;
}

// hybrid swaps in a style's own special weights only while it asks for the style's forces.
polsphere_system LibraryView::for_forces(bool plain_step) {
  std::copy_n(force->special_coul, weights_.size(), weights_.begin());
  return bring_up_to_date(plain_step);
}

polsphere_system LibraryView::for_analysis(bool between_runs) {
  const auto require = [this](bool condition) {
    fail_if_any(lmp, condition ? ""
                               : "compute polsphere/atom needs the neighbor list of the present "
                                 "atoms, and they have changed since the last forces; put run 0 "
                                 "before it");
  };
  require(exclusions_basis_.holds(setups_) && !(between_runs && pause_.disturbed(*pair_.list)));
  require(relabel_ghosts(lmp, host_));
  // Fixes such as deform and set move atoms at the end of a step, and leave the ghosts behind.
  if (!between_runs) comm->forward_comm();
  return bring_up_to_date(false);
}

void LibraryView::mark_computed(const polsphere_report &report) {
  pairs_.mark_computed();
  if (report.outgrown || report.replanned) outgrown_plans_++;
  if (report.replanned)
    plan_basis_.ensure({plan_inputs(), fractional_weight_}, [this] { make_plan(); });
}

polsphere_system LibraryView::bring_up_to_date(bool plain_step) {
  follow_walls();
  exclusions_basis_.ensure(setups_, [this] { exclusions_ = Exclusions(lmp); });
  members_basis_.ensure({input_.revision, starts_}, [this] { enrol_types(); });
  if (labels_basis_.holds(list_inputs())) follow_edits(plain_step);
  if (has_hidden_coupling()) list_bonded_pairs(lmp);
  labels_basis_.ensure(list_inputs(), [this] { copy_labels(); });
  pairs_basis_.ensure({copies_, plan_inputs(), weights_}, [this] {
    spheres_.classify(exclusions_.hidden_groups());
    if (has_hidden_coupling()) refuse_partial_exclusions(lmp, exclusions_, spheres_, longrange());
    pairs_.flatten(*pair_.list, weights_, has_hidden_coupling());
    fractional_weight_ = Polsphere::fractional_weight(lmp, spheres_, weights_);
  });
  plan_basis_.ensure({plan_inputs(), fractional_weight_}, [this] { make_plan(); });
  if (plan_.splitting > 0)
    reach_basis_.ensure({copies_, weights_}, [this] { check_beside_mesh(); });
  polsphere_system system = spheres_in_box();
  system.pairs = pairs_.pairs();
  return system;
}

void LibraryView::check_beside_mesh() const {
  check_strains_beside_mesh(lmp);
  if (!bonds_scale_pairs(lmp, spheres_, weights_)) return;
  BondedReach(lmp, input_.types, spheres_.materials(), weights_).require_listed(settings_.cutoff);
}

polsphere_system LibraryView::spheres_in_box() {
  polsphere_system system = spheres_.system();

  box_ = present_box(lmp);
  system.box = &box_;
  return system;
}

void LibraryView::follow_edits(bool plain_step) {
  const Edit edit = plain_step ? edit_here() : largest_edit(lmp, edit_here());
  if (edit == Edit::NONE) return;
  // The other ranks know nothing of it, so only an abort can end them.
  if (plain_step)
    error->one(FLERR, compose("polsphere: a fix has changed types, groups or the order of "
                              "atoms in step {} with no new neighbor list; use neigh_modify "
                              "every 1 delay 0 check no",
                              update->ntimestep));
  if (edit > Edit::TYPES) {
    fail_if_any(lmp, relabel_ghosts(lmp, host_)
                         ? ""
                         : "forces were asked for after atoms were added, removed or reordered, "
                           "and their ghosts are outdated; put run 0 before it");
    relist_in_place(lmp, edit);
  }
  makeshift_.ensure(list_inputs(), [] {});
  if (labels_basis_.holds(list_inputs())) copy_labels();
}

void LibraryView::copy_labels() {
  labels_.copy(exclusions_);
  copies_++;
}

void LibraryView::enrol_types() {
  const Descriptions &types = input_.types;
  check_atom_style(lmp, types);
  members_ = input_.assigned.members(types, exclusions_);
  pairs_.set_covered(range_.covered(types, members_, input_.style.settings.cutoff));
  spheres_.set_members(types, members_, exclusions_);
  std::vector<polsphere_material> materials(members_.size());
  for (size_t k = 0; k < members_.size(); k++) materials[k] = types[members_[k]].material();
  together(lmp, [&] {
    handle_.require(polsphere_set_materials(handle_.get(), static_cast<int>(materials.size()),
                                            materials.data()));
  });
}

void LibraryView::make_plan() {
  check_longrange(lmp, input_.style.settings);
  together(lmp, [&] { settings_ = complete_settings(lmp, handle_, input_.style); });
  settings_.contact = contact_beside_bonds(lmp, settings_, fractional_weight_);
  together(lmp, [&] { handle_.require(polsphere_configure(handle_.get(), &settings_)); });
  const polsphere_system spheres = spheres_in_box();
  handle_.check(polsphere_prepare(handle_.get(), &spheres, &plan_));
  plans_++;
}

size_t LibraryView::bytes() const {
  return spheres_.bytes() + pairs_.bytes() + labels_.bytes() + pause_.bytes();
}

} // namespace LAMMPS_NS::Polsphere
