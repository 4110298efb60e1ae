#include "terms/caps/pass.h"

#include "caps/tables.h"
#include "model/material.h"
#include "terms/wall/near.h"

typedef struct {
  ps_cap_pass *pass;
  ps_buffers *buffers;
  ps_pass_kind kind;
  ps_cap_lookup lookup;
} passing;

static size_t width_of_axes(const ps_cap_pass *pass) {
  return PS_QUAD * ((size_t)pass->axis_count + 1);
}

/* ---- Orientations ---- */

static void turn_axes(const ps_configuration *configuration, size_t i, double per_charge,
                      double *row) {
  const ps_plan *plan = configuration->plan;
  const ps_spheres *spheres = configuration->spheres;
  const int material = spheres->material[i];
  const ps_sorted_caps *caps = plan->patterns[material].sorted_caps;
  const int first_profile = plan->contacts->caps->basis.first_profile[plan->roles[material].family];
  ps_axes body = {.x = {0}};
  if (caps->are_about_z)
    ps_find_body_z(configuration->system, i, body.z);
  else
    body = ps_body_axes(configuration->system, i);
  row[0] = per_charge * spheres->kinds[spheres->kind[i]].size_of_caps;
  row[1] = caps->count;
  for (const struct ps_cap_axis *axis = caps->axes; axis < caps->axes + caps->count; axis++) {
    const double *own = axis->direction;
    row += PS_QUAD;
    for (int d = 0; d < 3; d++)
      row[d] = own[0] * body.x[d] + own[1] * body.y[d] + own[2] * body.z[d];
    row[3] = first_profile + axis->profile;
  }
}

static void store_axes(void *job, ps_slice slice) {
  const ps_cap_pass *pass = ((passing *)job)->pass;
  const ps_buffers *buffers = ((passing *)job)->buffers;
  const size_t width = width_of_axes(pass);
  double row[PS_QUAD * (PS_MAX_AXES + 1)];
  for (size_t i = slice.begin; i < slice.end; i++) {
    memset(row, 0, width * sizeof *row);
    if (ps_has_solved_caps(pass->configuration->plan, buffers->spheres->material[i]))
      turn_axes(pass->configuration, i, buffers->per_charge, row);
    ps_store_reals(buffers->format.single, pass->axes + i * ps_row_bytes(buffers, width), width, 1,
                   row);
  }
}

static int most_axes(const ps_plan *plan) {
  int most = 0;
  for (int k = 0; k < plan->material_count; k++)
    if (plan->roles[k].solves_caps) most = (int)fmax(most, plan->patterns[k].sorted_caps->count);
  return most;
}

/* ---- Walls ---- */

/* The wall's field crosses the gap once, and an image twice. */
static ps_cap_approach approach_of(const ps_buffers *buffers, const ps_law *law,
                                   const ps_near_wall *at, double amplitude) {
  const double unit = buffers->format.length_unit;
  const double radius = buffers->spheres->radius[at->sphere];
  const double per_length = law->kappa + 1 / radius;
  const double distance = radius + at->gap;
  ps_cap_approach found = {PS_QUAD * (unsigned)at->sphere, at->gap * per_length,
                           unit * per_length * at->gap_slope,
                           .wall_moment = buffers->per_charge * amplitude * radius};
  for (int k = 0; k < 2; k++) {
    const int crossings = 2 - k;
    const ps_switch cut = ps_switch_at(law, crossings * fmax(at->gap, 0));
    found.strength[k] = unit * cut.value * exp(-crossings * law->kappa * at->gap) / distance;
    found.log_slope[k] = unit * (crossings * cut.log_slope -
                                 at->gap_slope * (crossings * law->kappa + 1 / distance));
  }
  return found;
}

static polsphere_status list_approaches(ps_cap_pass *pass, const ps_buffers *buffers) {
  const ps_plan *plan = pass->configuration->plan;
  const ps_near_walls *near = pass->configuration->near_walls;
  const ps_wall_potentials potentials = ps_wall_potentials_in(plan);
  for (int k = 0; k < plan->walls->count; k++) {
    PS_RESERVE(&buffers->runtime->pool, pass->approaches[k], near->count);
    pass->approach_count[k] = 0;
  }
  PS_TRY(ps_check_memory(buffers->runtime));
  for (const ps_near_wall *at = near->list; at < near->list + near->count; at++)
    if (ps_has_solved_caps(plan, buffers->spheres->material[at->sphere]))
      pass->approaches[at->wall][pass->approach_count[at->wall]++] =
          approach_of(buffers, &plan->law, at, potentials.amplitude[at->wall]);
  return POLSPHERE_OK;
}

polsphere_status ps_open_cap_pass(ps_cap_pass *pass, ps_buffers *buffers) {
  const ps_plan *plan = pass->configuration->plan;
  pass->axis_count = most_axes(plan);
  PS_RESERVE(&buffers->runtime->pool, pass->axes,
             buffers->rows * width_of_axes(pass) * sizeof(double));
  ps_reserve_sums(buffers, &pass->torque, PS_QUAD);
  PS_TRY(ps_check_memory(buffers->runtime));
  ps_for_each(buffers->runtime, buffers->spheres->owned, store_axes,
              &(passing){pass, .buffers = buffers});
  ps_fill_ghosts(buffers->runtime,
                 (polsphere_rows){pass->axes, (int)width_of_axes(pass), buffers->format.single});
  return plan->walls ? list_approaches(pass, buffers) : POLSPHERE_OK;
}

/* ---- The pass ---- */

static ps_cap_lookup lookup_of(const ps_cap_pass *pass, bool single, const ps_cap_table_set *set) {
  const ps_plan *plan = pass->configuration->plan;
  const ps_cap_tables *caps = plan->contacts->caps;
  const ps_contact_lookup *of_moments = pass->configuration->contacts;
  int widest = 1;
  for (int k = 0; k < plan->class_count; k++)
    widest = (int)fmax(widest, of_moments[k].stencil_width[1]);
  return (ps_cap_lookup){&caps->basis.layout,
                         {.axis = caps->axis,
                          .values = single ? (const void *)set->single_values : set->values,
                          .start = set->start,
                          .slots = of_moments->slots,
                          .stencils = of_moments->stencils,
                          .stencil_width = {widest, widest}},
                         single ? (const void *)caps->basis.single_amplitudes
                                : caps->basis.amplitudes,
                         caps->basis.edge_block,
                         pass->axes,
                         .axis_count = pass->axis_count};
}

static ps_pass kernel_pass(const passing *job, ps_slice slice, ps_cap_lookup *lookup) {
  ps_pass pass = ps_pass_of_moments(job->pass->configuration->pairs, job->buffers,
                                    (ps_pass_request){.kind = job->kind}, slice);
  *lookup = job->lookup;
  lookup->torque = ps_thread_row(job->buffers, job->pass->torque, slice.thread, 0);
  pass.caps = lookup;
  return pass;
}

static ps_kernel *kernel_of(const passing *job) {
  return ps_cap_kernel_for(job->pass->configuration->plan->summary.isa,
                           job->buffers->format.single);
}

static bool meets_caps(const ps_plan *plan, int first_class, int second_class) {
  return first_class != PS_ION_CLASS && second_class != PS_ION_CLASS &&
         (plan->classes[first_class].solves_caps || plan->classes[second_class].solves_caps);
}

static void run_pairs(void *state, ps_slice slice) {
  const passing *job = state;
  ps_cap_lookup lookup;
  ps_run_groups(job->pass->configuration->pairs, job->buffers, slice.thread, kernel_of(job),
                kernel_pass(job, slice, &lookup), meets_caps);
}

static void run_wall(void *state, ps_slice slice) {
  const passing *job = state;
  ps_cap_lookup lookup;
  ps_pass pass = kernel_pass(job, slice, &lookup);
  const int degree = (int)fmin(job->buffers->spheres->degree, lookup.layout->degree);
  pass.law = &(ps_law){.degree = degree, .unlimited_degree = degree};
  ps_run_chunks(kernel_of(job), pass, degree, job->buffers->runtime->fault, slice);
}

void ps_run_cap_pass(ps_cap_pass *pass, ps_buffers *buffers, ps_pass_kind kind) {
  const ps_plan *plan = pass->configuration->plan;
  const ps_cap_tables *caps = plan->contacts->caps;
  const bool single = buffers->format.single;
  passing job = {pass, buffers, kind, lookup_of(pass, single, &caps->of_pairs)};
  ps_place_padding_site(pass->configuration->pairs, buffers);
  ps_sum_over(buffers->runtime, pass->configuration->pairs->sorted.chunks, run_pairs, &job,
              buffers->virial, 6);
  for (int k = 0; k < ps_wall_count(plan); k++) {
    job.lookup = lookup_of(pass, single, &caps->at_walls[k]);
    job.lookup.approaches = pass->approaches[k];
    job.lookup.approach_count = pass->approach_count[k];
    job.lookup.to_wall[plan->walls->wall[k].axis] = -ps_facing(&plan->walls->wall[k]);
    ps_for_each(buffers->runtime, (pass->approach_count[k] + PS_CHUNK - 1) / PS_CHUNK, run_wall,
                &job);
  }
}
