/* The warnings and the lines of the log that every host has in common. */
#include "api/handle.h"

static polsphere_status check_occasion(polsphere *handle, const polsphere_system *system,
                                       polsphere_occasion occasion) {
  if ((unsigned)occasion > POLSPHERE_AT_ESTIMATE)
    return ps_refuse(&handle->fault, "occasion is %d; use a polsphere_occasion", occasion);
  if (occasion == POLSPHERE_AT_PLAN) return ps_begin_call(handle, system, false);
  if (occasion == POLSPHERE_AT_SETUP || handle->planned) return POLSPHERE_OK;
  return ps_refuse(&handle->fault,
                   "there is no step or estimate to advise on; make that call first");
}

polsphere_status polsphere_advise(polsphere *handle, const polsphere_system *system,
                                  const polsphere_context *context, polsphere_occasion occasion) {
  PS_TRY(ps_require(handle, context, "context"));
  PS_TRY(ps_require(handle, context->style, "the context's style"));
  PS_TRY(check_occasion(handle, system, occasion));
  ps_consultation on = {.adviser = &handle->adviser,
                        .runtime = &handle->runtime,
                        .plan = &handle->plan,
                        .context = context};
  if (context->box) on.box = *context->box;
  PS_TRY(ps_require_units(context->units, &on.units, &handle->fault));
  if (occasion == POLSPHERE_AT_SETUP) ps_advise_on_setup(&on, handle->planned);
  if (occasion == POLSPHERE_AT_PLAN) PS_TRY(ps_advise_on_plan(&on, system));
  if (occasion == POLSPHERE_AT_STEP) PS_TRY(ps_advise_on_step(&on, &handle->solver.answer.report));
  if (occasion == POLSPHERE_AT_STEP) ps_advise_on_finding(&on, &handle->control.finding);
  if (occasion == POLSPHERE_AT_ESTIMATE) ps_advise_on_estimate(&on, &handle->control.finding);
  return handle->fault.status;
}

polsphere_advice polsphere_last_advice(const polsphere *handle) {
  if (!handle) return (polsphere_advice){0};
  const ps_adviser *adviser = &handle->adviser;
  return (polsphere_advice){adviser->notes.count, adviser->notes.list, adviser->wants_estimate};
}
