#include "plan/surfaces.h"

#include "model/stand_in.h"

bool ps_has_real_surface(const ps_plan *plan) {
  bool found = false;
  for (int k = 0; k < ps_surface_count(plan); k++) found |= ps_is_real_surface(plan, k);
  return found;
}

polsphere_status ps_leave_linear(ps_runtime *runtime, ps_plan *plan) {
  ps_surfaces *surfaces = &plan->surfaces;
  surfaces->corrects = false;
  for (int k = 0; k < ps_wall_count(plan); k++)
    surfaces->walls[k] = ps_stand_in_for_wall(&plan->settings, &plan->walls->wall[k]);
  for (int k = 0; k < plan->material_count; k++) {
    const polsphere_material *material = &plan->materials[k];
    if (!ps_has_effective_charge(material)) continue;
    PS_TRY(ps_check_acidity(&plan->settings, &material->chemistry, runtime->fault));
    PS_RESERVE(&runtime->pool, surfaces->boundary, (size_t)plan->material_count);
    PS_TRY(ps_check_memory(runtime));
    surfaces->boundary[k] =
        ps_stand_in_for_sphere(&plan->settings, material, ps_middle_radius(plan->roles[k].radii));
  }
  return POLSPHERE_OK;
}
