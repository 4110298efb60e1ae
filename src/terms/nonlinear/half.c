#include "terms/nonlinear/half.h"

#include "math/rows.h"
#include "math/vector3.h"
#include "terms/nonlinear/interior.h"

#include <string.h>

static const ps_half_grid *grid_of(const ps_half *half) { return &half->grid->half[half->side]; }

static int unknown_at(const ps_half *half, int level, int arc) {
  return half->surface + level * half->arcs + arc;
}

/* ---- The equations ---- */

/* The gradient at a node draws on the nodes of its arc and of its level. */
static void add_gradient_square(ps_half *half, int i, int j) {
  const ps_half_grid *grid = grid_of(half);
  const ps_grid_node *node = &grid->node[i][j];
  const double *by_level = grid->slope[i];
  const double *by_arc = half->grid->slope[j];
  const double along = node->volume * (ps_square(node->per_level) + ps_square(node->skew));
  const double mixed = node->volume * node->skew * node->per_arc;
  const double across = node->volume * ps_square(node->per_arc);
  for (int k = 0; k < grid->levels.count; k++) {
    double *column = half->stiffness + unknown_at(half, k, j) * half->size;
    for (int m = 0; m < grid->levels.count; m++)
      column[unknown_at(half, m, j)] += along * by_level[k] * by_level[m];
    ps_add_scaled((size_t)half->arcs, mixed * by_level[k], by_arc, column + unknown_at(half, i, 0));
  }
  for (int l = 0; l < half->arcs; l++) {
    double *column = half->stiffness + unknown_at(half, i, l) * half->size;
    for (int m = 0; m < grid->levels.count; m++)
      column[unknown_at(half, m, j)] += mixed * by_arc[l] * by_level[m];
    ps_add_scaled((size_t)half->arcs, across * by_arc[l], by_arc, column + unknown_at(half, i, 0));
  }
}

static ps_lone_potential lone_potential(const ps_half *half, const ps_lone_body *lone,
                                        double height) {
  return half->is_linear ? ps_far_potential_at(lone, height) : ps_lone_potential_at(lone, height);
}

/* While the stiffness is the interior's alone. */
static void find_load(ps_half *half) {
  const ps_half_grid *grid = grid_of(half);
  memset(half->load, 0, sizeof half->load);
  for (int j = 0; j < half->arcs; j++) {
    const ps_lone_potential other = half->lone[0][j][1];
    const int at = unknown_at(half, 0, j);
    ps_add_scaled((size_t)half->size, other.value, half->stiffness + at * half->size, half->load);
    half->load[at] += grid->area[j] * other.slope * grid->node[0][j].outward[1][0];
  }
}

polsphere_status ps_set_up_half(ps_runtime *runtime, const ps_solved_body *other, ps_half *half) {
  const ps_half_grid *grid = grid_of(half);
  const ps_boundary boundary = half->own->body.boundary;
  half->arcs = half->grid->arcs.count;
  half->surface = boundary.shell_thickness > 0 ? half->arcs : 0;
  half->size = unknown_at(half, grid->levels.count, 0);
  const size_t entries = (size_t)half->size * (size_t)half->size;
  PS_RESERVE(&runtime->pool, half->stiffness, entries);
  PS_TRY(ps_check_memory(runtime));
  memset(half->stiffness, 0, entries * sizeof *half->stiffness);
  for (int i = 0; i < grid->levels.count; i++)
    for (int j = 0; j < half->arcs; j++) {
      half->lone[i][j][0] = lone_potential(half, &half->own->lone, grid->node[i][j].height[0]);
      half->lone[i][j][1] = lone_potential(half, &other->lone, grid->node[i][j].height[1]);
    }
  if (!ps_add_interior(half->grid, half->side, boundary, half->own->lone.radius, half->size,
                       half->stiffness))
    return POLSPHERE_NOT_CONVERGED;
  find_load(half);
  for (int i = 0; i < grid->levels.count; i++)
    for (int j = 0; j < half->arcs; j++) add_gradient_square(half, i, j);
  return POLSPHERE_OK;
}

/* What the ions have beyond those of the two lone bodies. */
static ps_ions excess_ions(const ps_half *half, int i, int j) {
  const double own = half->lone[i][j][0].value;
  const double other = half->lone[i][j][1].value;
  const double rest = half->rest[unknown_at(half, i, j)];
  if (half->is_linear) return (ps_ions){own * other + (own + other + rest / 2) * rest, rest, 1};
  const ps_valence valence = half->own->body.charging.valence;
  const ps_ions added = ps_change_of_ions(valence, own, other + rest);
  const ps_ions alone = ps_ions_at(valence, other);
  return (ps_ions){added.pressure - alone.pressure, added.source - alone.source, added.screening};
}

/* What the core's charge gains as its potential changes from that of the lone body. */
static ps_charge_state answer_of_core(const ps_half *half, double change) {
  const ps_real_body *body = &half->own->body;
  const ps_lone_body *lone = &half->own->lone;
  if (half->is_linear || !ps_has_groups(&body->charging) || fabs(change) < 1e-5) {
    const double regulation = half->is_linear ? body->boundary.regulation : lone->regulation;
    const double capacitance = fmin(regulation / ps_area_ratio(body), PS_HOLDING);
    return (ps_charge_state){-capacitance * change, capacitance};
  }
  const double alone = lone->zeta + ps_shell_drop(body) * lone->density;
  ps_charge_state found = ps_charge_of_groups(&body->charging, alone + change, 0);
  found.density -= ps_charge_of_groups(&body->charging, alone, 0).density;
  return found;
}

static void add_surface_charges(const ps_half *half, double *matrix, double *right) {
  const double layer = half->own->body.boundary.layer * (1 + 1 / half->own->lone.radius);
  for (int j = 0; j < half->arcs; j++) {
    const double area = grid_of(half)->area[j];
    const int outer = unknown_at(half, 0, j);
    const double change = half->lone[0][j][1].value + half->rest[outer];
    const ps_charge_state core = answer_of_core(half, outer == j ? change : half->rest[j]);
    right[j] += area * core.density;
    matrix[j * half->size + j] += area * core.capacitance;
    right[outer] -= area * layer * change;
    matrix[outer * half->size + outer] += area * layer;
  }
}

void ps_linearize_half(const ps_half *half, double *matrix, double *right) {
  const ps_half_grid *grid = grid_of(half);
  const size_t size = (size_t)half->size;
  memcpy(matrix, half->stiffness, size * size * sizeof *matrix);
  for (size_t k = 0; k < size; k++)
    right[k] = -half->load[k] - ps_dot_rows(size, half->stiffness + k * size, half->rest);
  for (int i = 0; i < grid->levels.count; i++)
    for (int j = 0; j < half->arcs; j++) {
      const ps_ions ions = excess_ions(half, i, j);
      const int at = unknown_at(half, i, j);
      right[at] -= grid->node[i][j].volume * ions.source;
      matrix[at * half->size + at] += grid->node[i][j].volume * ions.screening;
    }
  add_surface_charges(half, matrix, right);
}

/* ---- The force ---- */

static void find_gradient_of_rest(const ps_half *half, int i, int j, double gradient[2]) {
  const ps_half_grid *grid = grid_of(half);
  const ps_grid_node *node = &grid->node[i][j];
  double by_level = 0;
  for (int k = 0; k < grid->levels.count; k++)
    by_level += grid->slope[i][k] * half->rest[unknown_at(half, k, j)];
  const double by_arc =
      ps_dot_rows((size_t)half->arcs, half->grid->slope[j], half->rest + unknown_at(half, i, 0));
  gradient[0] = node->per_level * by_level;
  gradient[1] = node->skew * by_level + node->per_arc * by_arc;
}

/* The momentum that Maxwell's stress of the product of two fields carries across a surface. */
static double field_flux(const double a[2], const double b[2], const double normal[2],
                         const double axis[2]) {
  return ps_dot_rows(2, a, b) * ps_dot_rows(2, normal, axis) -
         ps_dot_rows(2, a, normal) * ps_dot_rows(2, b, axis) -
         ps_dot_rows(2, b, normal) * ps_dot_rows(2, a, axis);
}

/* The stress of each lone body makes no force, and is left out. */
static double flux_at(const ps_half *half, int i, int j) {
  const ps_grid_node *node = &grid_of(half)->node[i][j];
  const double normal[2] = {-node->per_level, -node->skew};
  double own[2];
  double other[2];
  double rest[2];
  ps_scale(2, half->lone[i][j][0].slope, node->outward[0], own);
  ps_scale(2, half->lone[i][j][1].slope, node->outward[1], other);
  find_gradient_of_rest(half, i, j, rest);
  const double partner[2] = {own[0] + other[0] + rest[0] / 2, own[1] + other[1] + rest[1] / 2};
  return node->volume * (excess_ions(half, i, j).pressure * ps_dot_rows(2, normal, node->axis) +
                         field_flux(own, other, normal, node->axis) +
                         field_flux(rest, partner, normal, node->axis));
}

/* Every level encloses the body, and so gives the force. Their mean is better than any one, if
 * those near the surface count little, where large stresses cancel. */
double ps_force_in_half(const ps_half *half) {
  const ps_nodes *levels = &grid_of(half)->levels;
  double force = 0;
  double whole = 0;
  for (int i = 0; i < levels->count; i++) {
    const double share = pow(levels->place[i], 10);
    for (int j = 0; j < half->arcs; j++) force += share * flux_at(half, i, j);
    whole += share * levels->weight[i];
  }
  return 2 * PS_PI * force / whole;
}
