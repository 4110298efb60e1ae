/* The probes join the spheres in a second operator, which is applied once to the solved moments. */
#include "analysis/probes.h"

#include "cell/cell.h"

typedef struct {
  const ps_analysis *solved;
  ps_side_solver sweep;
  ps_cell cell;
  ps_plan plan;            /* the solved one, with a last material for the probes */
  polsphere_system system; /* the solved spheres, then the probes */
  double *position;
  size_t spheres, room, probes;
  size_t *point; /* [probes] where each stands */
} probing;

/* A copy of an array, unless that is NULL, with zeros for `extra` more elements. */
static void *extended(ps_pool *pool, const void *array, size_t count, size_t extra, size_t size) {
  void *copy = ps_reserve(pool, NULL, count + extra, size);
  if (copy && array) memcpy(copy, array, count * size);
  return copy;
}

static polsphere_status extend_plan(probing *at) {
  ps_pool *pool = &at->sweep.runtime.pool;
  ps_plan *plan = &at->plan;
  *plan = *at->solved->side.solver.H.plan;
  const size_t count = (size_t)plan->material_count++;
  polsphere_material *materials = extended(pool, plan->materials, count, 1, sizeof *materials);
  plan->roles = extended(pool, plan->roles, count, 1, sizeof *plan->roles);
  PS_TRY(ps_check_memory(&at->sweep.runtime));
  materials[count] =
      (polsphere_material){.permittivity = 1, .has_radius = true, .has_charge = true};
  plan->materials = materials;
  plan->summary.nonlinear = false; /* it adds no field */
  return POLSPHERE_OK;
}

static polsphere_status extend_system(probing *at) {
  ps_pool *pool = &at->sweep.runtime.pool;
  const polsphere_system *given = at->solved->system;
  const size_t count = at->spheres;
  int *material = extended(pool, given->material, count, at->room, sizeof *material);
  at->position = extended(pool, given->position, count, at->room, sizeof(double[3]));
  at->system = (polsphere_system){
      .position = at->position,
      .material = material,
      .radius = extended(pool, given->radius, count, at->room, sizeof(double)),
      .charge = extended(pool, given->charge, count, at->room, sizeof(double)),
      .quaternion = extended(pool, given->quaternion, count, at->room, sizeof(double[4])),
      .dipole = extended(pool, given->dipole, count, at->room, sizeof(double[3])),
      .box = given->box};
  PS_RESERVE(pool, at->point, at->room);
  PS_TRY(ps_check_memory(&at->sweep.runtime));
  for (size_t k = 0; k < at->room; k++) material[count + k] = at->plan.material_count - 1;
  return POLSPHERE_OK;
}

static void put_solved_moments(probing *at) {
  ps_sphere_state state;
  for (size_t i = 0; i < at->spheres + at->probes; i++) {
    const bool radiates = i < at->spheres && ps_inspect_sphere(at->solved, i, PS_ALL_TERMS, &state);
    ps_put_moments(&at->sweep.solver.H, i, 0, radiates ? state.moments : NULL);
  }
}

static void drain_probes(probing *at, double *potential) {
  const ps_plan *plan = &at->plan;
  ps_surface ion;
  ps_describe_surface(&plan->settings, plan->summary.nmax,
                      ps_boundary_in(plan, plan->material_count - 1), 0, 0, &ion);
  double field[PS_MAX_SIZE];
  for (size_t i = 0; i < at->spheres + at->probes; i++) {
    ps_drain_field(&at->sweep.solver.H, i, field);
    if (i >= at->spheres)
      potential[at->point[i - at->spheres]] =
          ps_energy_unit(plan) * ion.incident_potential * field[0];
  }
}

static polsphere_status sweep_probes(probing *at, double *potential) {
  ps_operator *H = &at->sweep.solver.H;
  at->system.owned = (int)(at->spheres + at->probes);
  at->sweep.runtime.host = at->solved->side.runtime.host;
  PS_TRY(ps_complete_once(&at->cell, &at->sweep.runtime, &at->plan, &at->system, at->probes));
  PS_TRY(ps_load_operator(H, &at->plan, at->plan.summary.nmax, &at->cell.system,
                          &(polsphere_output){0}));
  PS_TRY(ps_begin_passes(H, PS_EXACT_PASSES));
  put_solved_moments(at);
  PS_TRY(ps_apply(H, (ps_pass_request){.kind = PS_SWEEP}));
  drain_probes(at, potential);
  at->probes = 0;
  return at->sweep.runtime.fault->status;
}

static polsphere_status probe_in_batches(probing *at, size_t count, const double *points,
                                         const unsigned *holder, double *potential) {
  PS_TRY(extend_plan(at));
  PS_TRY(extend_system(at));
  for (size_t k = 0; k < count; k++) {
    if (holder[k] != 0) continue;
    memcpy(at->position + 3 * (at->spheres + at->probes), points + 3 * k, sizeof(double[3]));
    at->point[at->probes++] = k;
    if (at->probes == at->room) PS_TRY(sweep_probes(at, potential));
  }
  return at->probes > 0 ? sweep_probes(at, potential) : POLSPHERE_OK;
}

polsphere_status ps_probe_potential(const ps_analysis *solved, size_t count, const double *points,
                                    const unsigned *holder, double *potential) {
  /* Batches bound the memory. With as many probes as spheres, the sweep's fixed cost is hidden. */
  enum { SMALLEST_BATCH = 4096 };
  const size_t spheres = solved->side.solver.H.spheres.owned;
  probing at = {.solved = solved,
                .spheres = spheres,
                .room = spheres > SMALLEST_BATCH ? spheres : SMALLEST_BATCH};
  PS_TRY(ps_open_side_solver(&at.sweep, &solved->side.runtime));
  return ps_close_side_solver(&at.sweep, probe_in_batches(&at, count, points, holder, potential));
}
