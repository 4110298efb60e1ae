// What the pair style does for a script's commands, up to the start of a run.
#include "pair_polsphere.h"

#include "coefficients.h"
#include "dielectric.h"
#include "errors.h"
#include "restart.h"
#include "restrictions.h"

#include "atom.h"
#include "compute.h"
#include "force.h"
#include "memory.h"
#include "modify.h"
#include "neighbor.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace LAMMPS_NS::Polsphere {

PairPolsphere::PairPolsphere(LAMMPS *lmp)
    : HostPair(lmp), id_(fmt::format("polsphere_internal_{}", instance_me)), handle_(lmp),
      roster_(lmp), reach_(lmp), spheres_(lmp, id_), pairs_(lmp), clock_(lmp), warnings_(lmp) {
  single_enable = 0;
  no_virial_fdotr_compute = 1;
  centroidstressflag = CENTROID_NOTAVAIL;
  // hybrid would build a second list with one cutoff for all types, where it can share its own.
  trim_flag = 0;
  // Lets a kspace style get as far as extract(), which refuses it with the reason.
  ewaldflag = pppmflag = msmflag = 1;
  pvector = order_energy_.data();
  const polsphere_host callbacks = host();
  polsphere_set_host(handle_.get(), &callbacks);
}

PairPolsphere::~PairPolsphere() {
  if (modify && modify->get_fix_by_id(id_)) modify->delete_fix(id_);
  if (!allocated) return;
  memory->destroy(setflag);
  memory->destroy(cutsq);
}

PairPolsphere &PairPolsphere::find(LAMMPS *lmp, const std::string &compute_style) {
  auto *pair = dynamic_cast<PairPolsphere *>(lmp->force->pair_match(STYLE, 1));
  if (!pair)
    fail(lmp, fmt::format("compute {} needs pair_style polsphere, alone or once in a hybrid style",
                          compute_style));
  return *pair;
}

void PairPolsphere::allocate() {
  if (allocated) return;
  const int size = atom->ntypes + 1;
  types_.resize(size);
  memory->create(setflag, size, size, "pair:setflag");
  memory->create(cutsq, size, size, "pair:cutsq");
  std::fill_n(setflag[0], size * size, 0);
  std::fill_n(cutsq[0], size * size, 0.0);
  allocated = 1;
}

void PairPolsphere::note_change() {
  needs_enrolment_ = needs_summary_ = needs_estimate_ = true;
  warnings_.reconsider_plan();
}

// Throws a Refusal, and then keeps the old settings.
void PairPolsphere::adopt(const Settings &settings) {
  handle_.require(polsphere_configure(handle_.get(), &settings.library));
  settings_ = settings;
  nextra = settings.library.order;
  order_energy_.fill(0);
  note_change();
}

void PairPolsphere::settings(int count, char **words) {
  together(lmp, [&] { adopt(parse_settings({words, words + count})); });
}

void PairPolsphere::coeff(int count, char **words) {
  allocate();
  const bool hybrid = force->pair != this;
  const auto named = apply_coefficients(lmp, handle_, {words, words + count}, hybrid, types_);
  // hybrid takes every flag within the line's range for a pair that the line names.
  if (hybrid) std::fill_n(setflag[0], types_.size() * types_.size(), 0);
  for (const auto &[i, j] : named) {
    setflag[i][j] = 1;
    roster_.enlist(i, j);
  }
  note_change();
}

void PairPolsphere::init_style() {
  if (std::isinf(settings_.library.cutoff))
    fail(lmp, "the pair_style command failed; repeat it with valid settings");
  check_kspace(lmp);
  check_computes(lmp);
  check_atom_style(lmp, types_);
  if (!modify->get_fix_by_id(id_)) modify->add_fix(id_ + " all " + FixHistory::STYLE);
  spheres_.init();
  roster_.clear();
  reach_.survey(types_, settings_.library);
  neighbor->add_request(this);
  awaits_forces_ = needs_enrolment_ = needs_summary_ = true;
}

double PairPolsphere::init_one(int i, int j) {
  roster_.enlist(i, j);
  return types_[i].is_sphere() && types_[j].is_sphere() ? reach_.request(i, j) : 0;
}

void *PairPolsphere::extract(const char *name, int &dimension) {
  if (std::strcmp(name, "cut_coul") == 0) check_kspace(lmp);
  if (std::strcmp(name, "kappa") != 0) return nullptr;
  check_kappa_may_vary(lmp);
  dimension = 0;
  return &settings_.library.kappa;
}

void PairPolsphere::add_tally_callback(Compute *compute) {
  refuse_pairwise_compute(lmp, compute->style,
                          "use compute pe/atom or stress/atom, or tally the other styles of a "
                          "hybrid by pair_modify pair polsphere compute/tally no");
}

// hybrid stores only its styles' settings, so the types travel with those.
void PairPolsphere::write_restart_settings(FILE *file) {
  Record record{settings_, roster_.enlisted(types_)};
  record.settings.library.dielectric = force->dielectric;
  write_record(file, record);
}

void PairPolsphere::read_restart_settings(FILE *file) {
  const Record record = read_record(lmp, file);
  allocate();
  together(lmp, [&] { adopt(record.settings); });
  types_ = record.types;
  restore_dielectric(lmp, record.settings.library.dielectric);
}

void PairPolsphere::write_restart(FILE *file) { write_restart_settings(file); }

void PairPolsphere::read_restart(FILE *file) {
  read_restart_settings(file);
  for (int i = 1; i <= atom->ntypes; i++)
    for (int j = i; j <= atom->ntypes; j++)
      setflag[i][j] = types_[i].kind != Description::Kind::OMITTED;
}

} // namespace LAMMPS_NS::Polsphere
