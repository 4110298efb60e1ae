#include "compute_polsphere.h"

#include "input/words.h"
#include "messages/errors.h"
#include "pair_polsphere.h"

#include "update.h"

namespace LAMMPS_NS::Polsphere {

ComputePolsphere::ComputePolsphere(LAMMPS *lmp, int count, char **words)
    : Compute(lmp, count, words) {
  together(lmp, [&] { instance_ = parse_instance(count > 3 ? words[3] : ""); });
  const int keyword = instance_ > 0 ? 4 : 3;
  of_errors_ = count > keyword && std::string(words[keyword]) == "estimate";
  if (const int used = of_errors_ ? keyword + 1 : keyword; count > used)
    fail(lmp,
         compose(
             "compute polsphere takes only an instance and the keyword estimate; remove {}, or use "
             "compute polsphere/atom",
             words[used]));
  if (igroup != 0)
    fail(lmp, compose("compute polsphere describes the whole solve; use the group all, not {}",
                      words[1]));
  scalar_flag = vector_flag = 1;
  size_vector = of_errors_ ? 6 : 4;
  extscalar = extvector = 0;
  vector = values_.data();
}

void ComputePolsphere::init() {
  const PairPolsphere &pair = PairPolsphere::find(lmp, STYLE, instance_);
  if (of_errors_ && !pair.estimates())
    fail(lmp, compose("compute {} reports the error estimate, which is off; remove estimate no "
                      "from pair_style, or uncompute it",
                      id));
}

double ComputePolsphere::compute_scalar() {
  invoked_scalar = update->ntimestep;
  return scalar = PairPolsphere::find(lmp, STYLE, instance_).report().checked_error;
}

void ComputePolsphere::compute_vector() {
  invoked_vector = update->ntimestep;
  const PairPolsphere &pair = PairPolsphere::find(lmp, STYLE, instance_);
  if (of_errors_) {
    const polsphere_estimate estimate = pair.estimate();
    values_ = {estimate.degree, estimate.order,
               estimate.cutoff, static_cast<double>(pair.checked_step()),
               estimate.mesh,   estimate.nonlinear};
    return;
  }
  const polsphere_report &report = pair.report();
  double smallest_gap = report.smallest_gap;
  MPI_Allreduce(MPI_IN_PLACE, &smallest_gap, 1, MPI_DOUBLE, MPI_MIN, world);
  values_ = {static_cast<double>(report.sweeps), report.residual, smallest_gap, report.overlaps};
}

} // namespace LAMMPS_NS::Polsphere
