#include "pair_polsphere.h"

#include "input/coefficients.h"
#include "input/restrictions.h"
#include "messages/citation.h"
#include "messages/errors.h"
#include "restart/dielectric.h"
#include "restart/framing.h"

#include "atom.h"
#include "compute.h"
#include "force.h"
#include "memory.h"
#include "modify.h"
#include "neighbor.h"
#include "update.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace LAMMPS_NS::Polsphere {
namespace {

void add_vectors(double **sums, const double *terms, size_t count) {
  double *sum = flat(sums);
  for (size_t k = 0; k < 3 * count; k++) sum[k] += terms[k];
}

} // namespace

PairPolsphere::PairPolsphere(LAMMPS *lmp)
    : HostPair(lmp), id_(compose("polsphere_internal_{}", instance_me)), handle_(lmp), input_(lmp),
      view_(lmp, *this, id_, input_, handle_, host()), reporter_(lmp, input_, view_, handle_),
      electrolyte_(lmp, input_, handle_), auto_cutoff_(lmp, input_, handle_) {
  single_enable = 0;
  no_virial_fdotr_compute = 1;
  centroidstressflag = CENTROID_NOTAVAIL;
  // hybrid would build a second list with one cutoff for all types, where it can share its own.
  trim_flag = 0;
  // Lets a kspace style get as far as extract(), which refuses it with the reason.
  ewaldflag = pppmflag = msmflag = 1;
  pvector = order_energy_.data();
  remind_to_cite(lmp);
}

PairPolsphere::~PairPolsphere() {
  if (modify && modify->get_fix_by_id(id_)) modify->delete_fix(id_);
  if (!allocated) return;
  memory->destroy(setflag);
  memory->destroy(cutsq);
}

PairPolsphere &PairPolsphere::find(LAMMPS *lmp, const std::string &compute_style, int instance) {
  const auto match = [lmp](int number) { return lmp->force->pair_match(STYLE, 1, number); };
  if (!match(1))
    fail(lmp, compose("compute {} needs pair_style polsphere, alone or in a hybrid style",
                      compute_style));
  auto *pair = dynamic_cast<PairPolsphere *>(match(instance));
  if (!pair && instance == 0)
    fail(lmp, compose("pair_style polsphere appears more than once; give the number of the "
                      "instance, as in compute ID group {} 1",
                      compute_style));
  // LAMMPS gives a style that appears once for any number.
  if (!pair || (instance > 1 && pair == match(1)))
    fail(lmp, compose("compute {} names instance {} of pair_style polsphere, and there are fewer; "
                      "use a lower number",
                      compute_style, instance));
  return *pair;
}

std::vector<const PairPolsphere *> PairPolsphere::instances(LAMMPS *lmp) {
  std::vector<const PairPolsphere *> found;
  for (int number = 1;; number++) {
    const auto *pair = dynamic_cast<PairPolsphere *>(lmp->force->pair_match(STYLE, 1, number));
    if (!pair || (number > 1 && pair == found[0])) return found;
    found.push_back(pair);
  }
}

void PairPolsphere::allocate() {
  if (allocated) return;
  const int size = atom->ntypes + 1;
  input_.types.resize(size);
  memory->create(setflag, size, size, "pair:setflag");
  memory->create(cutsq, size, size, "pair:cutsq");
  std::fill_n(setflag[0], size * size, 0);
  std::fill_n(cutsq[0], size * size, 0.0);
  allocated = 1;
}

// Throws a Refusal, and then keeps the old settings.
void PairPolsphere::adopt(const TypedStyle &style) {
  handle_.require(polsphere_configure(handle_.get(), &style.settings));
  input_.style = style;
  nextra = style.settings.order;
  order_energy_.fill(0);
  input_.revision++;
}

void PairPolsphere::settings(int count, char **words) {
  together(lmp, [&] { adopt(parse_style(handle_, {words, words + count})); });
}

void PairPolsphere::coeff(int count, char **words) {
  allocate();
  const bool hybrid = force->pair != this;
  const auto named = apply_coefficients(lmp, handle_, {words, words + count}, hybrid, input_.types);
  // hybrid takes every flag within the line's range for a pair that the line names.
  if (hybrid) std::fill_n(setflag[0], input_.types.size() * input_.types.size(), 0);
  for (const auto &[i, j] : named) {
    setflag[i][j] = 1;
    input_.assigned.enlist(i, j);
  }
  input_.revision++;
}

void PairPolsphere::init_style() {
  if (std::isinf(input_.style.settings.cutoff) && !input_.style.auto_cutoff)
    fail(lmp, "the pair_style command failed; repeat it with valid settings");
  check_kspace(lmp);
  check_longrange(lmp, input_.style.settings);
  if (input_.style.settings.longrange) transform().require();
  check_computes(lmp);
  check_atom_style(lmp, input_.types);
  if (!modify->get_fix_by_id(id_)) modify->add_fix(id_ + " all " + FixHistory::STYLE);
  fix().serve(view_);
  fix().clock().pair_initialized();
  input_.assigned.clear();
  electrolyte_.follow_dielectric();
  view_.follow_walls();
  applied_field_.check(view_.walls().any());
  auto_cutoff_.choose();
  view_.initialize();
  neighbor->add_request(this);
}

double PairPolsphere::init_one(int i, int j) {
  input_.assigned.enlist(i, j);
  return view_.request_range(i, j);
}

void *PairPolsphere::extract(const char *name, int &dimension) {
  if (std::strcmp(name, "cut_coul") == 0) check_kspace(lmp);
  if (std::strcmp(name, "kappa") != 0) return nullptr;
  check_kappa_may_vary(lmp);
  electrolyte_.check_kappa_is_typed();
  dimension = 0;
  return &input_.style.settings.kappa;
}

void PairPolsphere::add_tally_callback(Compute *compute) {
  refuse_pairwise_compute(lmp, compute->style,
                          "use compute pe/atom or stress/atom, or tally the other styles of a "
                          "hybrid by pair_modify pair polsphere compute/tally no");
}

// hybrid stores only its styles' settings, so the types travel with those.
void PairPolsphere::write_restart_settings(FILE *file) {
  SavedStyle saved{input_.style, input_.assigned.enlisted(input_.types)};
  saved.style.settings.dielectric = force->dielectric;
  write_record(file, saved);
}

void PairPolsphere::read_restart_settings(FILE *file) {
  const SavedStyle saved = read_record(lmp, file);
  allocate();
  together(lmp, [&] { adopt(saved.style); });
  input_.types = saved.types;
  // write_restart ... noinit may come before LAMMPS names the pairs.
  for (int type = 1; type <= atom->ntypes; type++)
    if (saved.types[type].kind != Description::Kind::OMITTED) input_.assigned.enlist(type, type);
  restore_dielectric(lmp, saved.style.settings.dielectric);
}

void PairPolsphere::write_restart(FILE *file) { write_restart_settings(file); }

void PairPolsphere::read_restart(FILE *file) {
  read_restart_settings(file);
  for (int i = 1; i <= atom->ntypes; i++)
    for (int j = i; j <= atom->ntypes; j++)
      setflag[i][j] = input_.types[i].kind != Description::Kind::OMITTED;
}

FixHistory &PairPolsphere::fix() {
  auto *fix = dynamic_cast<FixHistory *>(modify->get_fix_by_id(id_));
  if (!fix) fail(lmp, "the pair style has not been set up; run with pre yes");
  return *fix;
}

// Every rank must ask for the same arrays, also one that has never had atoms to allocate them for.
polsphere_output PairPolsphere::output(bool observing) {
  const size_t numbers = 3 * static_cast<size_t>(atom->nlocal);
  polsphere_output output{};
  output.force = room_for(force_, numbers);
  if (view_.plan().oriented && atom->torque_flag) output.torque = room_for(torque_, numbers);
  if (eflag_global) output.energy = &eng_coul;
  if (eflag_global && nextra > 0) output.order_energy = order_energy_.data();
  if (vflag_global) output.virial = virial;
  if (eflag_atom) output.sphere_energy = numbers > 0 ? eatom : output.force;
  if (vflag_atom) output.sphere_virial = numbers > 0 ? flat(vatom) : output.force;
  if (!observing) view_.walls().ask_for_results(view_.settings(), output);
  return output;
}

// Those who only observe, such as compute fep, put the forces back afterwards, but not the torques.
void PairPolsphere::add_forces(const polsphere_output &output, bool observing) {
  add_vectors(atom->f, output.force, atom->nlocal);
  if (output.torque && !observing) add_vectors(atom->torque, output.torque, atom->nlocal);
}

void PairPolsphere::compute(int eflag, int vflag) {
  ev_init(eflag, vflag);
  FixHistory &history = fix();
  const Step step = history.clock().advance(eflag, vflag);
  electrolyte_.follow_dielectric();
  polsphere_system system = view_.for_forces(step == Step::NEXT);
  // dynamical_matrix and third_order have a setup, but no end that a fix would hear of.
  if (update->setupflag && !history.in_run()) view_.end_run();
  if (!history.clock().observing() || !history.in_run()) {
    applied_field_.evaluate();
    view_.walls().evaluate();
  }
  applied_field_.apply_to(system);
  system.history = history.rows(view_.plan().history_width);
  system.next_step = step == Step::NEXT;
  system.tol_suffices = !may_be_differenced(step);
  system.stage = history.clock().stage_of(step);
  input_basis_.ensure({input_.revision, view_.walls().edition(), force->dielectric},
                      [&] { system.starts_anew = true; });

  reporter_.echo_input();
  auto_cutoff_.report();
  reporter_.before_forces(system);
  material_log_.before_forces();

  const polsphere_output results = output(history.clock().observing());
  handle_.check(polsphere_compute(handle_.get(), &system, &results));
  report_ = polsphere_last_report(handle_.get());
  if (report_.checked) checked_step_ = update->ntimestep;
  view_.mark_computed(report_);
  add_forces(results, history.clock().observing());
  if (step != Step::TRIAL) reporter_.after_forces();
}

void PairPolsphere::analyze(const std::vector<polsphere_column> &columns, double *table) {
  if (!compute_flag || !force->pair->compute_flag)
    fail(lmp, "compute polsphere/atom needs the style's forces; use pair_modify compute yes");
  const bool in_run = modify->get_fix_by_id(id_) && fix().in_run();
  electrolyte_.follow_dielectric();
  polsphere_system system = view_.for_analysis(!in_run);
  applied_field_.apply_to(system);
  system.stage = POLSPHERE_STAGE_HOLD;
  handle_.check(polsphere_analyze(handle_.get(), &system, static_cast<int>(columns.size()),
                                  columns.data(), table));
}

double PairPolsphere::memory_usage() {
  const size_t own = view_.bytes() + transform().bytes() + applied_field_.bytes() +
                     bytes_of(force_) + bytes_of(torque_);
  return Pair::memory_usage() + static_cast<double>(own + polsphere_memory(handle_.get()));
}

} // namespace LAMMPS_NS::Polsphere
