#include "accuracy/study.h"

#include "cell/ghost_pairs.h"
#include "planner/planner.h"
#include "solve/solver.h"

static polsphere_status solve(ps_side_solver *side, ps_plan plan, const ps_sample *sample,
                              double *force) {
  polsphere_pairs pairs;
  const polsphere_system system = {
      .owned = sample->count,
      .position = sample->position[0],
      .material = sample->material,
      .radius = sample->radius,
      .charge = sample->charge,
      .quaternion = sample->quaternion[0],
      .dipole = sample->dipole[0],
      .pairs = &pairs,
      .efield = {sample->efield[0], sample->efield[1], sample->efield[2]}};
  plan.ewald = (ps_ewald){0}; /* a sample has no images */
  plan.settings.direct = false;
  plan.settings.tol = 1e-5;
  plan.settings.maxiter = polsphere_default_settings().maxiter;
  PS_TRY(ps_pair_with_ghosts(&side->runtime, &plan, &system, &pairs));
  return ps_solve(&side->solver, &plan, ps_as_planned(&plan, NULL), &system,
                  &(polsphere_output){.force = force});
}

bool ps_study_forces(const ps_study *study, const ps_plan *plan, const polsphere_settings *settings,
                     double (*force)[3]) {
  ps_fault fault = {.interrupt = study->runtime->fault->interrupt};
  const ps_runtime alone = {
      .fault = &fault, .host = &(polsphere_host){0}, .threads = study->runtime->threads};
  ps_side_solver side;
  ps_plan derived = {0};
  polsphere_status status = ps_open_side_solver(&side, &alone);
  if (status == POLSPHERE_OK && settings)
    status = ps_derive_plan(&side.runtime, plan, settings, &derived);
  if (status == POLSPHERE_OK)
    status = solve(&side, settings ? derived : *plan, &study->sample, force[0]);
  ps_free_plan(&derived);
  return ps_close_side_solver(&side, status) == POLSPHERE_OK;
}
