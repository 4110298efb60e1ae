#include "terms/wall/contact_term.h"

#include "math/scalar.h"
#include "terms/degrees.h"
#include "terms/wall/contacts.h"

#include <stdlib.h>

typedef struct {
  ps_wall_contacts contacts;
  const ps_plan *plan;
} wall_contact_term;

typedef struct {
  const wall_contact_term *term;
  ps_buffers *buffers;
  ps_pass_request request;
  phase quarter_turn[PS_MAX_DEGREE + 1]; /* brings y to x */
} pass;

/* ---- The wall's frame, whose z points into the solvent ---- */

static bool has_frame_of_lab(const polsphere_wall *wall) { return wall->axis == 2 && !wall->upper; }

static void flip_z(int n, double *expansion) {
  for (int m = 1 - n; m < n; m += 2) expansion[m] = -expansion[m];
}

static void swap_in_place(const pass *job, int n, double *expansion) {
  double copy[2 * PS_MAX_DEGREE + 1];
  memcpy(copy, expansion - n, (2 * (size_t)n + 1) * sizeof *copy);
  swap_axes(n, job->term->plan->tables, copy + n, expansion);
}

static void enter_frame(const pass *job, const polsphere_wall *wall, int degree, double *moments) {
  for (int n = 1; n <= degree; n++) {
    double *of_degree = moments + ps_index(n, 0);
    if (wall->axis == 1) turn(n, job->quarter_turn, false, of_degree, of_degree);
    if (wall->axis != 2) swap_in_place(job, n, of_degree);
    if (wall->upper) flip_z(n, of_degree);
  }
}

static void leave_frame(const pass *job, const polsphere_wall *wall, int degree, double *field) {
  for (int n = 1; n <= degree; n++) {
    double *of_degree = field + ps_index(n, 0);
    if (wall->upper) flip_z(n, of_degree);
    if (wall->axis != 2) swap_in_place(job, n, of_degree);
    if (wall->axis == 1) turn(n, job->quarter_turn, true, of_degree, of_degree);
  }
}

/* ---- A pass ---- */

PS_BY_DEGREE void couple_order(int degree, int m, const double *triangle, const double *moments,
                               double *field) {
#pragma GCC unroll 4
  for (int high = abs(m); high <= degree; high++) {
    const double moment = moments[ps_index(high, m)];
    double sum = 0;
#pragma GCC unroll 4
    for (int low = abs(m); low < high; low++, triangle++) {
      sum += *triangle * moments[ps_index(low, m)];
      field[ps_index(low, m)] += *triangle * moment;
    }
    field[ps_index(high, m)] = sum + *triangle++ * moment;
  }
}

PS_BY_DEGREE void couple(int degree, const ps_wall_contact *contact, const double *entries,
                         const double *moments, double *field) {
  const ps_contact_layout layout = contact->tables->layout;
  for (int k = 0; k < ps_size(degree); k++) field[k] = 0;
#pragma GCC unroll 4
  for (int m = 0; m <= degree; m++) {
    if (m > layout.orders) break;
    const double *triangle = entries + contact->start + ps_wall_coupling(layout, m);
    couple_order(degree, m, triangle, moments, field);
    if (m > 0) couple_order(degree, -m, triangle, moments, field);
  }
}

PS_BY_DEGREE void apply_contact(int degree, const pass *job, const ps_wall_contact *contact,
                                ps_slice slice) {
  const ps_buffers *buffers = job->buffers;
  const ps_format format = buffers->format;
  const polsphere_wall *wall = &job->term->plan->walls->wall[contact->at->wall];
  const size_t i = contact->at->sphere;
  const size_t size = (size_t)ps_size(degree);
  double moments[PS_MAX_SIZE];
  double field[PS_MAX_SIZE];
  ps_load_reals(format.single, buffers->moments[0] + i * ps_row_bytes(buffers, buffers->stride),
                size, format.length_unit, moments);
  if (degree > 0 && !has_frame_of_lab(wall)) enter_frame(job, wall, degree, moments);
  if (ps_yields_force(job->request.kind)) {
    couple(degree, contact, job->term->contacts.slopes, moments, field);
    const double force = -0.5 * ps_facing(wall) * ps_dot_rows(size, moments, field);
    ps_add_real(format.single, ps_thread_row(buffers, buffers->force, slice.thread, i),
                (size_t)wall->axis, force);
    slice.sums[contact->at->wall] -= force;
  }
  if (!ps_yields_field(job->request)) return;
  couple(degree, contact, job->term->contacts.values, moments, field);
  if (degree > 0 && !has_frame_of_lab(wall)) leave_frame(job, wall, degree, field);
  ps_add_reals(format.single, ps_thread_row(buffers, buffers->incident, slice.thread, i), size, 1,
               field);
}

/* A near sweep leaves out a contact where it leaves out the mirror image. */
static void apply_slice(void *state, ps_slice slice) {
  const pass *job = state;
  const double widest_gap = job->request.near_only ? job->term->plan->law.near_gap / 2 : INFINITY;
  for (size_t k = slice.begin; k < slice.end; k++) {
    const ps_wall_contact *contact = &job->term->contacts.list[k];
    if (contact->at->gap < widest_gap)
      PS_FOR_DEGREE(contact->degree, apply_contact, job, contact, slice);
  }
}

/* Under contacts every pass is on one set of moments. */
static polsphere_status apply_wall_contacts(void *state, ps_buffers *buffers,
                                            ps_pass_request request) {
  pass job = {.term = state, .buffers = buffers, .request = request};
  fill_phases(buffers->spheres->degree, 0, 1, job.quarter_turn);
  ps_sum_over(buffers->runtime, job.term->contacts.count, apply_slice, &job, buffers->wall_force,
              PS_MAX_WALLS);
  return POLSPHERE_OK;
}

static polsphere_status load_wall_contacts(void *state, ps_configuration *configuration) {
  wall_contact_term *term = state;
  term->plan = configuration->plan;
  return ps_find_wall_contacts(configuration->runtime, term->plan, configuration->spheres,
                               configuration->near_walls, &term->contacts);
}

static bool has_wall_contacts(const ps_plan *plan) { return plan->walls && plan->summary.contact; }

const ps_term ps_term_of_wall_contacts = {sizeof(wall_contact_term), has_wall_contacts,
                                          load_wall_contacts, .apply = apply_wall_contacts};
