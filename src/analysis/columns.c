/* Quantities for each sphere: its potential, charge and dipole, and the parts of its force. */
#include "analysis/analysis.h"

#include "math/scalar.h"
#include "math/vector3.h"
#include "model/material.h"

#include <string.h>

int polsphere_quantity_width(polsphere_quantity quantity) {
  if ((unsigned)quantity > POLSPHERE_OSMOTIC) return 0;
  return quantity == POLSPHERE_POTENTIAL || quantity == POLSPHERE_CHARGE ? 1 : 3;
}

/* By Gauss's law, where the surface can exchange charge. */
static double net_charge(const ps_plan *plan, const ps_sphere_state *state, double source) {
  const ps_boundary boundary = ps_boundary_in(plan, state->identity.material);
  const ps_surface *surface = &state->surface[0];
  if (state->identity.radius == 0 || boundary.regulation + boundary.layer == 0)
    return source / surface->yield;
  return -state->identity.radius * (surface->outgoing_slope * state->outgoing[0] +
                                    surface->incident_slope * state->incident[0]);
}

/* Of the charge that would give the same outside potential in a sphere of plain solvent. */
static void find_dipole(const ps_sphere_state *state, double dipole[3]) {
  const ps_surface *surface = &state->surface[1];
  for (int m = -1; m <= 1; m++) {
    const int k = ps_index(1, m);
    dipole[ps_axis_of_order(m)] = ps_square(state->identity.radius) / sqrt(3) *
                                  (state->outgoing[k] * (1 - surface->outgoing_slope) +
                                   state->incident[k] * (1 - surface->incident_slope));
  }
}

static void describe_sphere(const ps_analysis *analysis, polsphere_quantity quantity, size_t i,
                            double *values) {
  const ps_operator *H = &analysis->side.solver.H;
  ps_sphere_state state;
  if (!ps_inspect_sphere(analysis, i, PS_ALL_TERMS, &state)) return;
  if (quantity == POLSPHERE_POTENTIAL)
    values[0] = ps_energy_unit(H->plan) * (state.outgoing[0] + state.incident[0]);
  else if (quantity == POLSPHERE_CHARGE)
    values[0] = net_charge(H->plan, &state, ps_fixed_moments(&H->spheres, i)[0]);
  else
    find_dipole(&state, values);
}

/* The surface potential of one term, in a frame whose z is the given axis. */
static bool potential_along(const ps_analysis *analysis, size_t i, int term, int axis,
                            double *potential) {
  const ps_operator *H = &analysis->side.solver.H;
  ps_sphere_state state;
  if (!ps_inspect_sphere(analysis, i, term, &state)) return false;
  for (size_t k = 0; k < H->spheres.size; k++) potential[k] = state.outgoing[k] + state.incident[k];
  if (axis == 2) return true;
  phase azimuth[PS_MAX_DEGREE + 1];
  phase tilt[PS_MAX_DEGREE + 1];
  fill_phases(H->spheres.degree, axis == 1, -(axis == 0), azimuth);
  fill_phases(H->spheres.degree, 0, 1, tilt);
  double spare[2 * PS_MAX_DEGREE + 1];
  for (int n = 1; n <= H->spheres.degree; n++)
    rotate_into(n, H->plan->tables, (frame){azimuth, tilt}, potential + ps_index(n, 0), spare + n,
                potential + ps_index(n, 0));
  return true;
}

/* The surface integral of the normal and the potentials of two terms, but for a factor. */
static double surface_product(const ps_analysis *analysis, size_t i, int axis, int first,
                              int second) {
  const ps_operator *H = &analysis->side.solver.H;
  double upper[PS_MAX_SIZE];
  double lower[PS_MAX_SIZE];
  if (!potential_along(analysis, i, first, axis, upper) ||
      !potential_along(analysis, i, second, axis, lower))
    return 0;
  double sum = 0;
  for (int n = 0; n < H->spheres.degree; n++)
    for (int m = -n; m <= n; m++)
      sum += H->plan->tables[ps_entry(PS_LADDER, n, m < 0 ? -m : m)] * upper[ps_index(n + 1, m)] *
             lower[ps_index(n, m)];
  return sum;
}

/* -eps kappa^2 / 2 times the surface integral of the squared potential and the normal. The first
 * order also holds what a wall's charge does to the lone sphere. */
static double osmotic_force(const ps_analysis *analysis, size_t i, int axis) {
  const ps_plan *plan = analysis->side.solver.H.plan;
  const int order = analysis->order;
  double sum = 0;
  if (order == POLSPHERE_ORDER_INF)
    sum = surface_product(analysis, i, axis, PS_ALL_TERMS, PS_ALL_TERMS);
  else
    for (int term = 0; term <= order; term++)
      sum += surface_product(analysis, i, axis, term, order - term);
  if (order == 1 && plan->walls)
    sum += surface_product(analysis, i, axis, 0, 0) -
           surface_product(analysis, i, axis, PS_ALONE, PS_ALONE);
  return -ps_energy_unit(plan) *
         ps_square(plan->settings.kappa * analysis->side.solver.H.spheres.radius[i]) * sum;
}

/* A term of the force is the difference of two partial sums, so it holds that of the switches. */
static polsphere_status add_force(ps_analysis *analysis, int order, ps_detail detail, double sign,
                                  double *values, size_t width) {
  PS_TRY(ps_solve_through(analysis, order, detail));
  for (size_t k = 0; k < 3 * (size_t)analysis->system->owned; k++)
    values[k / 3 * width + k % 3] += sign * analysis->force[k];
  return POLSPHERE_OK;
}

static polsphere_status fill_force(ps_analysis *analysis, polsphere_column column, double *values,
                                   size_t width) {
  const bool dlvo = ps_is_dlvo(analysis->plan, column.order);
  if (!dlvo && (column.quantity != POLSPHERE_FORCE || column.order > 1))
    PS_TRY(ps_check_surfaces(analysis, "a part or a higher order of the force"));
  if (column.quantity != POLSPHERE_OSMOTIC) {
    const ps_detail detail = dlvo                                  ? PS_TO_DIPOLES
                             : column.order != POLSPHERE_ORDER_INF ? PS_BY_ORDERS
                                                                   : PS_AS_PLANNED;
    if (column.order > 1) PS_TRY(add_force(analysis, column.order - 1, detail, -1, values, width));
    PS_TRY(add_force(analysis, column.order, detail, 1, values, width));
  }
  if (column.quantity == POLSPHERE_FORCE) return POLSPHERE_OK;
  PS_TRY(ps_solve_through(analysis, column.order, dlvo ? PS_TO_DIPOLES : PS_TO_EVERY_DEGREE));
  const double sign = column.quantity == POLSPHERE_OSMOTIC ? 1 : -1;
  for (size_t k = 0; k < 3 * (size_t)analysis->system->owned; k++)
    values[k / 3 * width + k % 3] += sign * osmotic_force(analysis, k / 3, (int)(k % 3));
  return POLSPHERE_OK;
}

static bool is_probe(const ps_spheres *spheres, size_t i) {
  return spheres->radius[i] == 0 && ps_source(spheres, i)[0] == 0;
}

/* The contacts are not planned for neutral point ions, which may sit right in a narrow gap. */
static polsphere_status refine_probes(ps_analysis *analysis, double *values, size_t width) {
  const ps_spheres *spheres = &analysis->side.solver.H.spheres;
  if (!analysis->plan->summary.contact) return POLSPHERE_OK;
  double probes[2] = {0};
  for (size_t i = 0; i < spheres->owned; i++) probes[0] += is_probe(spheres, i);
  PS_TRY(ps_reduce(&analysis->side.runtime, probes, 1, POLSPHERE_SUM));
  if (probes[0] == 0) return POLSPHERE_OK;
  PS_TRY(ps_check_surfaces(analysis, "the potential at a neutral point ion"));
  PS_TRY(ps_solve_through(analysis, POLSPHERE_ORDER_INF, PS_TO_EVERY_DEGREE));
  for (size_t i = 0; i < spheres->owned; i++)
    if (is_probe(spheres, i)) describe_sphere(analysis, POLSPHERE_POTENTIAL, i, values + i * width);
  return POLSPHERE_OK;
}

static polsphere_status fill_column(ps_analysis *analysis, polsphere_column column, double *values,
                                    size_t width) {
  if (column.quantity >= POLSPHERE_FORCE) return fill_force(analysis, column, values, width);
  PS_TRY(ps_solve_through(analysis, analysis->plan->settings.order, PS_AS_PLANNED));
  for (size_t i = 0; i < (size_t)analysis->system->owned; i++)
    describe_sphere(analysis, column.quantity, i, values + i * width);
  return column.quantity == POLSPHERE_POTENTIAL ? refine_probes(analysis, values, width)
                                                : POLSPHERE_OK;
}

static polsphere_status measure_table(int count, const polsphere_column *columns, ps_fault *fault,
                                      size_t *width) {
  if (count < 1 || !columns)
    return ps_refuse(fault, "there are %d columns; give an array of at least 1", count);
  for (const polsphere_column *column = columns; column < columns + count; column++) {
    if (polsphere_quantity_width(column->quantity) == 0)
      return ps_refuse(fault, "quantity %d is unknown; use a polsphere_quantity", column->quantity);
    if (column->quantity >= POLSPHERE_FORCE && !ps_within(column->order, 0, POLSPHERE_MAX_ORDER))
      return ps_refuse(fault, "the order of a force is %d; it must be from 1 to %d, or inf",
                       column->order, POLSPHERE_MAX_ORDER);
    *width += (size_t)polsphere_quantity_width(column->quantity);
  }
  return POLSPHERE_OK;
}

polsphere_status ps_fill_columns(ps_analysis *analysis, int count, const polsphere_column *columns,
                                 double *table) {
  size_t width = 0;
  PS_TRY(measure_table(count, columns, analysis->side.runtime.fault, &width));
  const size_t owned = (size_t)analysis->system->owned;
  if (owned > 0 && !table)
    return ps_refuse(analysis->side.runtime.fault, "table is NULL; pass one");
  double *values = owned > 0 ? table : &(double){0};
  memset(values, 0, owned * width * sizeof *values);
  for (int k = 0; k < count; k++) {
    PS_TRY(fill_column(analysis, columns[k], values, width));
    if (owned > 0) values += polsphere_quantity_width(columns[k].quantity);
  }
  return POLSPHERE_OK;
}
