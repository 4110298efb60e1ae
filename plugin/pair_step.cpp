// What the pair style does when LAMMPS asks for forces, or a compute for columns.
#include "pair_polsphere.h"

#include "dielectric.h"
#include "errors.h"
#include "restrictions.h"
#include "summary.h"

#include "atom.h"
#include "comm.h"
#include "force.h"
#include "modify.h"
#include "neighbor.h"

namespace LAMMPS_NS::Polsphere {
namespace {

void add_vectors(double **sums, const double *terms, size_t count) {
  double *sum = flat(sums);
  for (size_t k = 0; k < 3 * count; k++) sum[k] += terms[k];
}

} // namespace

FixHistory &PairPolsphere::history() {
  auto *fix = dynamic_cast<FixHistory *>(modify->get_fix_by_id(id_));
  if (!fix) fail(lmp, "the pair style has not been set up; run with pre yes");
  return *fix;
}

void PairPolsphere::enrol_types() {
  check_atom_style(lmp, types_);
  members_ = roster_.members(types_);
  pairs_.set_covered(reach_.covered(types_, members_, settings_.library.cutoff));
  spheres_.set_members(types_, members_);
  std::vector<polsphere_material> materials(members_.size());
  for (size_t k = 0; k < members_.size(); k++) materials[k] = types_[members_[k]].material();
  together(lmp, [&] {
    handle_.require(polsphere_set_materials(handle_.get(), static_cast<int>(materials.size()),
                                            materials.data()));
  });
}

// These change without a word to the pair style.
bool PairPolsphere::plan_outdated() const {
  const polsphere_settings &library = settings_.library;
  return library.kappa != planned_kappa_ || library.dielectric != force->dielectric ||
         library.coulomb != force->qqr2e || library.threads != comm->nthreads;
}

void PairPolsphere::make_plan() {
  polsphere_settings &library = settings_.library;
  if (library.dielectric != force->dielectric) needs_summary_ = needs_estimate_ = true;
  library.dielectric = force->dielectric;
  library.coulomb = force->qqr2e;
  library.threads = comm->nthreads;
  together(lmp, [&] { handle_.require(polsphere_configure(handle_.get(), &library)); });
  const polsphere_system spheres = spheres_.system();
  handle_.check(polsphere_prepare(handle_.get(), &spheres, &plan_));
  planned_kappa_ = library.kappa;
  warnings_.about_plan(library, plan_, spheres_, members_);
}

// Brings the library's view up to date. A plain step of a run finds nothing to do.
void PairPolsphere::refresh(bool new_atoms) {
  const bool replan = needs_enrolment_ || plan_outdated();
  if (needs_enrolment_) enrol_types();
  if (replan || new_atoms || pairs_.outdated()) {
    spheres_.classify();
    pairs_.flatten(*list);
  }
  if (replan) make_plan();
  needs_enrolment_ = false;
}

polsphere_system PairPolsphere::system() {
  polsphere_system system = spheres_.system();
  system.pairs = pairs_.pairs();
  return system;
}

// Every rank must ask for the same arrays, also one that has never had atoms to allocate them for.
polsphere_output PairPolsphere::output() {
  const size_t numbers = 3 * static_cast<size_t>(atom->nlocal);
  polsphere_output output{};
  output.force = room_for(force_, numbers);
  if (plan_.oriented && atom->torque_flag) output.torque = room_for(torque_, numbers);
  if (eflag_global) output.energy = &eng_coul;
  if (eflag_global && nextra > 0) output.order_energy = order_energy_.data();
  if (vflag_global) output.virial = virial;
  if (eflag_atom) output.sphere_energy = numbers > 0 ? eatom : output.force;
  if (vflag_atom) output.sphere_virial = numbers > 0 ? flat(vatom) : output.force;
  return output;
}

void PairPolsphere::add_forces(const polsphere_output &output) {
  add_vectors(atom->f, output.force, atom->nlocal);
  if (output.torque) add_vectors(atom->torque, output.torque, atom->nlocal);
}

void PairPolsphere::compute(int eflag, int vflag) {
  ev_init(eflag, vflag);
  FixHistory &fix = history();
  if (fix.take_resumption()) needs_enrolment_ = true;
  const Step step = clock_.advance(eflag, vflag, needs_enrolment_);
  // An older fix atom/swap keeps the list, though hybrid has chosen its pairs by their former
  // types.
  if (step == Step::TRIAL && list->iskip && !pairs_.outdated()) neighbor->build(0);
  refresh(step != Step::NEXT);
  awaits_forces_ = false;
  if (needs_summary_) {
    log_plan(lmp, settings_.library, plan_);
    compare_dielectric(lmp);
    warnings_.about_script(spheres_);
    needs_summary_ = false;
  }

  polsphere_system spheres = system();
  spheres.history = fix.rows(plan_.history_width);
  spheres.next_step = step == Step::NEXT;
  const polsphere_output results = output();
  handle_.check(polsphere_compute(handle_.get(), &spheres, &results));
  pairs_.mark_computed();
  add_forces(results);
  report_ = polsphere_last_report(handle_.get());

  if (step == Step::TRIAL) return;
  warnings_.about_step(report_);
  if (needs_estimate_ && settings_.estimate) estimate_error(spheres);
}

void PairPolsphere::estimate_error(const polsphere_system &system) {
  needs_estimate_ = false;
  polsphere_estimate estimate{};
  if (!handle_.succeeded(
          polsphere_estimate_error(handle_.get(), &system, spheres_.periodic(), &estimate))) {
    inform(lmp, "no error estimate, as its tighter solve failed");
    return;
  }
  log_estimate(lmp, estimate);
  warnings_.about_estimate(estimate, plan_);
}

void PairPolsphere::analyze(const std::vector<polsphere_column> &columns, double *table) {
  if (!compute_flag || !force->pair->compute_flag)
    fail(lmp, "compute polsphere/atom needs the style's forces; use pair_modify compute yes");
  const bool stale = awaits_forces_ || history().atoms_disturbed() ||
                     (!pairs_.outdated() && !spheres_.same_count());
  fail_if_any(lmp, stale ? "compute polsphere/atom needs the neighbor list of the present atoms, "
                           "and they have changed since the last forces; put run 0 before it"
                         : "");
  refresh(false);
  const polsphere_system spheres = system();
  handle_.check(polsphere_analyze(handle_.get(), &spheres, static_cast<int>(columns.size()),
                                  columns.data(), table));
}

double PairPolsphere::memory_usage() {
  const size_t own = spheres_.bytes() + pairs_.bytes() + bytes_of(force_) + bytes_of(torque_);
  return Pair::memory_usage() + static_cast<double>(own + polsphere_memory(handle_.get()));
}

} // namespace LAMMPS_NS::Polsphere
