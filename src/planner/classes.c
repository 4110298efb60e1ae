#include "planner/classes.h"

enum { BANDS = 3 };

/* A band of sizes spans this ratio, but the last holds all that is smaller. */
static const double band_ratio = 2.5;

static int band_of(const ps_plan *plan, const ps_role *role) {
  if (!ps_is_by_size(plan) || role->radii.largest == 0) return 0;
  return (int)fmin(log(plan->radii.largest / role->radii.largest) / log(band_ratio), BANDS - 1);
}

/* False if that makes too many. */
static bool sort_by(ps_plan *plan, bool by_degree) {
  int bands[PS_MAX_CLASSES] = {0};
  plan->classes[PS_ION_CLASS] = (ps_class){0};
  plan->class_count = 1;
  for (ps_role *role = plan->roles; role < plan->roles + plan->material_count; role++) {
    /* A plan of one degree is never outgrown, so its ions must be free to become spheres. */
    if (ps_is_by_size(plan) && role->radii.largest == 0 && plan->radii.largest > 0) continue;
    const int band = band_of(plan, role);
    int k = 1;
    while (k < plan->class_count &&
           (bands[k] != band || (by_degree && plan->classes[k].degree != role->degree)))
      k++;
    if (k == PS_MAX_CLASSES) return false;
    if (k == plan->class_count)
      plan->classes[plan->class_count++] = (ps_class){.radii = ps_no_radii()};
    bands[k] = band;
    plan->classes[k] = (ps_class){ps_joint_radii(plan->classes[k].radii, role->radii),
                                  (int)fmax(plan->classes[k].degree, role->degree),
                                  plan->classes[k].solves_caps || role->solves_caps};
    role->size_class = k;
  }
  return true;
}

void ps_sort_into_classes(ps_plan *plan) {
  if (!sort_by(plan, true)) sort_by(plan, false);
}
