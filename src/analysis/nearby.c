#include "analysis/nearby.h"

#include "cell/bins.h"
#include "cell/sites.h"

enum { POINTS_A_VISIT = 4096 }; /* so that the caller may interrupt in between */

typedef struct {
  const ps_spheres *spheres;
  ps_sites sites; /* only their tiling, unless it is periodic */
  size_t count;
  const double *position;
  double *reach;
  signed char *tier;
  ps_tiers tiers;
} sources;

static size_t owner_of(const sources *all, size_t j) {
  return all->sites.tiling.count > 0 ? ps_owner_of(&all->sites, j) : (size_t)all->spheres->owner[j];
}

static polsphere_status find_sources(ps_analysis *analysis, sources *all) {
  const ps_spheres *spheres = &analysis->side.solver.H.spheres;
  *all = (sources){.spheres = spheres, .count = spheres->all, .position = spheres->position};
  PS_TRY(ps_make_tiling(analysis->system->box, analysis->side.runtime.fault, &all->sites.tiling));
  if (all->sites.tiling.count == 0) return POLSPHERE_OK;
  PS_TRY(ps_lay_out_sites(&analysis->side.runtime, analysis->plan, analysis->system,
                          (ps_site_request){.surrounds = true}, &all->sites));
  all->count = all->sites.all;
  all->position = all->sites.position;
  return POLSPHERE_OK;
}

static polsphere_status sort_sources(ps_runtime *runtime, double cutoff, sources *all) {
  PS_RESERVE(&runtime->pool, all->reach, all->count);
  PS_RESERVE(&runtime->pool, all->tier, all->count);
  PS_TRY(ps_check_memory(runtime));
  for (size_t j = 0; j < all->count; j++) {
    const double radius = all->spheres->radius[owner_of(all, j)];
    all->reach[j] = radius < 0 ? 0 : (1 + 1e-9) * (radius + ps_tame_cutoff(cutoff));
  }
  all->tiers = ps_sort_into_tiers(all->count, all->reach, all->tier);
  return POLSPHERE_OK;
}

static polsphere_status bring_points_home(ps_runtime *runtime, const ps_tiling *tiling,
                                          ps_points *points) {
  if (tiling->count == 0) return POLSPHERE_OK;
  double *home = ps_reserve(&runtime->pool, NULL, 3 * points->count, sizeof *home);
  PS_TRY(ps_check_memory(runtime));
  for (size_t k = 0; k < points->count; k++) {
    const double *x = points->position + 3 * k;
    const double cells = ps_cells_from_home(tiling, x);
    if (cells > PS_FARTHEST_CELL)
      return ps_refuse(runtime->fault,
                       "point %zu is %g cells from the origin, and the limit is %g; wrap it into "
                       "the box",
                       k, cells, PS_FARTHEST_CELL);
    ps_bring_home(tiling, x, home + 3 * k);
  }
  points->position = home;
  return POLSPHERE_OK;
}

polsphere_status ps_visit_nearby(ps_analysis *analysis, size_t count, const double *points,
                                 ps_visitor *visit, void *context) {
  ps_runtime *runtime = &analysis->side.runtime;
  sources all;
  ps_points targets = {.count = count, .position = points};
  PS_TRY(find_sources(analysis, &all));
  PS_TRY(sort_sources(runtime, analysis->plan->law.cutoff, &all));
  PS_TRY(bring_points_home(runtime, &all.sites.tiling, &targets));
  ps_bins bins = {0};
  for (int tier = 0; tier < PS_TIERS; tier++) {
    if (all.tiers.reach[tier] == 0) continue;
    PS_TRY(ps_fill_bins(runtime, targets, all.tiers.reach[tier], &bins));
    for (size_t j = 0; j < all.count; j++) {
      const double *centre = all.position + 3 * j;
      const size_t near = all.tier[j] == tier ? ps_find_near(&bins, centre, all.reach[j]) : 0;
      for (size_t done = 0; done < near; done += POINTS_A_VISIT) {
        const size_t some = near - done < POINTS_A_VISIT ? near - done : POINTS_A_VISIT;
        PS_TRY(ps_check_interrupt(runtime->fault));
        visit(context,
              &(ps_nearby){owner_of(&all, j), centre, some, bins.found + done, targets.position});
      }
    }
  }
  return POLSPHERE_OK;
}
