/* The choice of a cutoff, which leaves the handle's own plan alone. */
#include "accuracy/cutoff.h"
#include "api/handle.h"

polsphere_status polsphere_choose_cutoff(polsphere *handle, const polsphere_system *system,
                                         const polsphere_box *box, bool keep_smooth,
                                         polsphere_cutoff *chosen) {
  PS_TRY(ps_check_counts(handle, system));
  if (system->owned > 0) PS_TRY(ps_require(handle, system->position, "position"));
  PS_TRY(ps_require(handle, box, "box"));
  PS_TRY(ps_require(handle, chosen, "chosen"));
  const ps_cutoff_wishes wishes = {.keep_smooth = keep_smooth,
                                   .least =
                                       ps_least_cutoff(&handle->control, &handle->plan.settings)};
  return ps_choose_cutoff(&handle->runtime, &handle->plan, system, box, wishes, chosen);
}
