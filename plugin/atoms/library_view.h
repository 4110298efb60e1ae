// Keeps the library's view of the system equal to LAMMPS's present state, by the rule of basis.h.
// Every call that is not const is collective, so all ranks keep or renew the same things.
#pragma once

#include "atoms/assigned_types.h"
#include "atoms/basis.h"
#include "atoms/labels.h"
#include "atoms/list_range.h"
#include "atoms/pair_list.h"
#include "atoms/pause.h"
#include "atoms/spheres.h"
#include "atoms/walls.h"
#include "input/style_input.h"
#include "messages/handle.h"

#include "pair.h"

#include <string>
#include <vector>

namespace LAMMPS_NS::Polsphere {

class LibraryView : protected Pointers {
public:
  // The pair style, the input and the handle must outlive it. The ID is that of the style's fix.
  LibraryView(LAMMPS *lmp, const Pair &pair, const std::string &id, const StyleInput &input,
              const Handle &handle, polsphere_host host);

  // ---- What LAMMPS does ----

  // Before anything asks the handle about a system.
  void follow_walls() { walls_.follow_fixes(); }
  void initialize();
  double request_range(int i, int j);
  // rerun does so for each frame, and leaves the pair style out.
  void note_fixes_initialized() { fix_setups_++; }
  void end_run() { pause_.begin(); }
  // On the first step of run ... pre no. A new list must follow.
  void resume_run();
  void note_arrival() { labels_.note_arrival(); } // on one rank alone
  // Before LAMMPS decides on a new list. Costs a reduction.
  [[nodiscard]] bool atoms_edited();
  // The list was mended in the middle of a step, and LAMMPS should build a proper one.
  [[nodiscard]] bool list_is_makeshift() const { return makeshift_.holds(list_inputs()); }

  // ---- The library's view ----

  // A plain step follows one on which nothing could edit the atoms, or atoms_edited() said no. It
  // is verified on each rank alone, with no message.
  polsphere_system for_forces(bool plain_step);
  polsphere_system for_analysis(bool between_runs);
  void mark_computed(const polsphere_report &report);
  Walls &walls() { return walls_; }

  [[nodiscard]] const polsphere_settings &settings() const { return settings_; }
  [[nodiscard]] const polsphere_plan &plan() const { return plan_; }
  [[nodiscard]] const Spheres &spheres() const { return spheres_; }
  [[nodiscard]] const Walls &walls() const { return walls_; }
  [[nodiscard]] const std::vector<int> &members() const { return members_; }
  [[nodiscard]] const SpecialWeights &weights() const { return weights_; }
  // One that is neither 0 nor 1 and acts on some sphere, or else 0.
  [[nodiscard]] double fractional_weight() const { return fractional_weight_; }

  // These count the initializations, and the plans made.
  [[nodiscard]] bigint setups() const { return setups_; }
  [[nodiscard]] bigint plans() const { return plans_; }
  [[nodiscard]] size_t bytes() const;

private:
  using Count = bigint;
  using ListBasis = Basis<Count, Count, Count>;
  using PlanInputs = std::tuple<Count, Count, Count, Count, double, double, double, int>;

  [[nodiscard]] ListBasis::Values list_inputs() const;
  [[nodiscard]] PlanInputs plan_inputs() const;
  [[nodiscard]] Edit edit_here() const;
  [[nodiscard]] bool longrange() const { return input_.style.settings.longrange; }
  [[nodiscard]] bool has_hidden_coupling() const { return longrange() || walls_.any(); }

  polsphere_system bring_up_to_date(bool plain_step);
  polsphere_system spheres_in_box();
  void follow_edits(bool plain_step);
  void copy_labels();
  void enrol_types();
  void make_plan();
  void check_beside_mesh() const;

  const Pair &pair_;
  const StyleInput &input_;
  const Handle &handle_;
  polsphere_host host_;

  Count setups_ = 0, fix_setups_ = 0;
  Count starts_ = 0; // of runs, with or without a setup, and of wider ranges within one
  Count copies_ = 0; // of the labels
  Count plans_ = 0;
  Count outgrown_plans_ = 0;

  ListRange range_;
  int neighbor_style_ = 0, newton_ = 0; // as of the setup
  Pause pause_;
  Walls walls_{lmp, pair_, handle_};

  Basis<Count> exclusions_basis_;
  Exclusions exclusions_;

  Basis<Count, Count> members_basis_;
  std::vector<int> members_;

  ListBasis labels_basis_, makeshift_;
  Labels labels_;

  Basis<Count, PlanInputs, SpecialWeights> pairs_basis_;
  SpecialWeights weights_{};
  double fractional_weight_ = 0;
  Spheres spheres_;
  PairList pairs_;
  polsphere_box box_{};

  Basis<PlanInputs, double> plan_basis_;
  polsphere_settings settings_{};
  polsphere_plan plan_{};
  Basis<Count, SpecialWeights> reach_basis_;
};

} // namespace LAMMPS_NS::Polsphere
