// An internal fix. It carries the history with the atoms, and tells the pair style's LibraryView
// and clock of the stages of a run, which LAMMPS tells only to fixes.
#pragma once

#include "atoms/fixes.h"
#include "atoms/history.h"
#include "atoms/library_view.h"
#include "atoms/step_clock.h"

#include <vector>

namespace LAMMPS_NS::Polsphere {

class FixHistory : public Fix {
public:
  static constexpr const char *STYLE = OWN_FIX_STYLE;

  FixHistory(LAMMPS *lmp, int count, char **words);
  ~FixHistory() override;

  // The view must outlive the fix.
  void serve(LibraryView &view) { view_ = &view; }
  StepClock &clock() { return clock_; }
  double *rows(int width);
  [[nodiscard]] bool in_run() const;

  int setmask() override;
  void init() override;
  void setup(int vflag) override;
  void post_integrate() override;
  void post_integrate_respa(int /*level*/, int /*loop*/) override { post_integrate(); }
  void post_run() override;

  void setup_pre_force(int /*vflag*/) override { clock_.forces_begin(); }
  void setup_pre_force_respa(int /*vflag*/, int /*level*/) override { clock_.forces_begin(); }
  void pre_force(int /*vflag*/) override { clock_.forces_begin(); }
  void pre_force_respa(int /*vflag*/, int /*level*/, int /*loop*/) override {
    clock_.forces_begin();
  }
  void min_pre_force(int /*vflag*/) override { clock_.forces_begin(); }
  void setup_pre_reverse(int /*eflag*/, int /*vflag*/) override { clock_.forces_end(); }
  void pre_reverse(int /*eflag*/, int /*vflag*/) override { clock_.forces_end(); }
  void min_pre_reverse(int /*eflag*/, int /*vflag*/) override { clock_.forces_end(); }

  void copy_arrays(int from, int to, int /*deleted*/) override { history_.copy(from, to); }
  void set_arrays(int i) override { history_.clear(i); }
  int pack_exchange(int i, double *buffer) override { return history_.pack(i, buffer); }
  int unpack_exchange(int i, double *buffer) override;
  double memory_usage() override { return static_cast<double>(history_.bytes()); }

private:
  static constexpr bigint NEVER = -1;

  void follow_atoms();
  void release_atoms();
  void find_editors();
  bool needs_new_list();
  [[nodiscard]] bool atoms_were_exposed() const;

  LibraryView *view_ = nullptr;
  StepClock clock_;
  History history_;
  std::vector<int> editor_periods_; // in steps, of the fixes that may edit atoms unannounced
  bigint seen_step_ = NEVER;        // the last of this run, or its setup
  bool following_ = false;
};

} // namespace LAMMPS_NS::Polsphere
