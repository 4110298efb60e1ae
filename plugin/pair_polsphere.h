// pair_style polsphere.
#pragma once

#include "atoms/applied_field.h"
#include "atoms/auto_cutoff.h"
#include "atoms/fix_history.h"
#include "atoms/host.h"
#include "atoms/library_view.h"
#include "input/electrolyte.h"
#include "input/style_input.h"
#include "messages/handle.h"
#include "messages/material_log.h"
#include "messages/reporter.h"

#include <array>
#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

class PairPolsphere : public HostPair {
public:
  static constexpr const char *STYLE = "polsphere";

  explicit PairPolsphere(LAMMPS *lmp);
  ~PairPolsphere() override;

  // The style that a compute reports on. The instance counts from 1, or is 0 for the only one.
  static PairPolsphere &find(LAMMPS *lmp, const std::string &compute_style, int instance);
  static std::vector<const PairPolsphere *> instances(LAMMPS *lmp);

  void settings(int count, char **words) override;
  void coeff(int count, char **words) override;
  void init_style() override;
  double init_one(int i, int j) override;
  void reinit() override {} // compute() notices the kappa of fix adapt by itself
  void *extract(const char *name, int &dimension) override;
  void add_tally_callback(Compute *compute) override;

  void write_restart(FILE *file) override;
  void read_restart(FILE *file) override;
  void write_restart_settings(FILE *file) override;
  void read_restart_settings(FILE *file) override;

  void compute(int eflag, int vflag) override;
  double memory_usage() override;

  [[nodiscard]] const polsphere_report &report() const { return report_; }
  [[nodiscard]] bool estimates() const { return input_.style.estimate; }
  [[nodiscard]] polsphere_estimate estimate() const {
    return polsphere_last_estimate(handle_.get());
  }
  [[nodiscard]] bigint checked_step() const { return checked_step_; }
  [[nodiscard]] const Walls &walls() const { return view_.walls(); }
  // Collective. Fills a row for each owned atom.
  void analyze(const std::vector<polsphere_column> &columns, double *table);

private:
  void allocate();
  void adopt(const TypedStyle &style);

  FixHistory &fix();
  polsphere_output output(bool observing);
  void add_forces(const polsphere_output &output, bool observing);

  std::string id_; // of the internal fix
  Handle handle_;
  StyleInput input_;
  LibraryView view_;
  Reporter reporter_;
  MaterialLog material_log_{lmp, input_, view_, handle_};
  AppliedField applied_field_{lmp, input_};
  Electrolyte electrolyte_;
  AutoCutoff auto_cutoff_;

  polsphere_report report_{};
  bigint checked_step_ = 0; // at which the error was last measured
  Basis<bigint, bigint, double> input_basis_;
  std::vector<double> force_, torque_;
  // Never shorter than the vector of a compute pair that was defined under another order.
  std::array<double, POLSPHERE_MAX_ORDER> order_energy_{};
};

} // namespace LAMMPS_NS::Polsphere
