#include "atoms/fix_history.h"

#include "messages/errors.h"

#include "atom.h"
#include "update.h"

#include <algorithm>

namespace LAMMPS_NS::Polsphere {

FixHistory::FixHistory(LAMMPS *lmp, int count, char **words)
    : Fix(lmp, count, words), clock_(lmp), history_(lmp) {
  create_attribute = 1;
  // fix hmc sizes its buffer at a setup, and a later plan may have wider rows.
  maxexchange = 1 + POLSPHERE_MAX_HISTORY_WIDTH;
  force_reneighbor = 1;
  next_reneighbor = NEVER;
}

FixHistory::~FixHistory() { release_atoms(); }

int FixHistory::setmask() {
  using namespace FixConst;
  return POST_INTEGRATE | POST_INTEGRATE_RESPA | PRE_FORCE | PRE_FORCE_RESPA | MIN_PRE_FORCE |
         PRE_REVERSE | MIN_PRE_REVERSE;
}

// Commands such as write_data initialize the fixes too, with no run to follow.
void FixHistory::init() {
  if (!view_)
    fail(lmp, compose("fix {} has the style {}, which is for pair_style polsphere's own use; "
                      "remove it",
                      id, STYLE));
  clock_.fixes_initialized();
  view_->note_fixes_initialized();
  find_editors();
  seen_step_ = next_reneighbor = NEVER;
  if (update->whichflag != 0)
    follow_atoms();
  else
    release_atoms();
}

void FixHistory::setup(int /*vflag*/) { seen_step_ = update->ntimestep; }

// Fixes that act at the end of a step, such as set and hmc; dynamic groups; and users' own code.
void FixHistory::find_editors() {
  editor_periods_.clear();
  for (int k = 0; Fix *fix = modify->get_fix_by_index(k); k++) {
    const std::string kind = fix->style;
    if (kind == "external" || kind == "python/move")
      editor_periods_.push_back(1);
    else if (kind == "GROUP" || kind == "python/invoke" ||
             (modify->get_fix_mask(fix) & FixConst::END_OF_STEP))
      editor_periods_.push_back(std::max(1, fix->nevery));
  }
}

// Whether the ranks need to compare notes. In a plain step they do not.
bool FixHistory::atoms_were_exposed() const {
  const bigint last_step = update->ntimestep - 1;
  return !clock_.on_trajectory() ||
         std::any_of(editor_periods_.begin(), editor_periods_.end(),
                     [=](int period) { return last_step % period == 0; });
}

// The last chance to have LAMMPS build a list for this step. respa comes here at each level.
void FixHistory::post_integrate() {
  if (seen_step_ == update->ntimestep) return;
  if (needs_new_list()) next_reneighbor = update->ntimestep;
  seen_step_ = update->ntimestep;
}

bool FixHistory::needs_new_list() {
  if (seen_step_ == NEVER) { // a step with no setup before it: run ... pre no
    view_->resume_run();
    clock_.run_resumed();
    follow_atoms();
    return true;
  }
  const bool edited = view_->list_is_makeshift() || (atoms_were_exposed() && view_->atoms_edited());
  if (edited) clock_.atoms_edited();
  return edited;
}

// replicate refuses to work while any fix follows the atoms, so this one does only during a run.
void FixHistory::post_run() {
  seen_step_ = next_reneighbor = NEVER;
  if (!following_) return;
  history_.remember_atoms();
  view_->end_run();
  release_atoms();
}

// An error ends a run with no post_run(), and the commands of run ... every come after one.
bool FixHistory::in_run() const { return following_ && update->whichflag != 0; }

void FixHistory::follow_atoms() {
  if (following_) return;
  history_.drop_rows_of_other_atoms();
  // add_callback() takes its caller for a fix under construction, and so for the last one.
  atom->add_callback(Atom::GROW);
  int index = 0;
  while (modify->get_fix_by_index(index) != this) index++;
  atom->extra_grow[atom->nextra_grow - 1] = index;
  following_ = true;
}

void FixHistory::release_atoms() {
  if (!following_) return;
  atom->delete_callback(id, Atom::GROW);
  following_ = false;
}

// dynamical_matrix and third_order ask for forces outside a run.
double *FixHistory::rows(int width) {
  if (!following_) history_.drop_rows_of_other_atoms();
  return history_.rows(width);
}

int FixHistory::unpack_exchange(int i, double *buffer) {
  view_->note_arrival();
  return history_.unpack(i, buffer);
}

} // namespace LAMMPS_NS::Polsphere
