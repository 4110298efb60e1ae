/* The modes of the grid's own Laplacian on the surface stand for the harmonics. Each has a degree,
 * which need not be whole, and the body answers it as it would that harmonic. */
#include "terms/nonlinear/interior.h"

#include "math/dense.h"
#include "math/rows.h"
#include "math/vector3.h"

typedef struct {
  double vector[PS_MOST_NODES * PS_MOST_NODES]; /* of potentials times the root of the area */
  double wavenumber_square[PS_MOST_NODES];
} modes;

/* A conductor would magnify the slightest share of the uniform mode in the others. */
static void purify_uniform_mode(int count, const double *area, modes *found) {
  double whole = 0;
  for (int j = 0; j < count; j++) whole += area[j];
  for (int j = 0; j < count; j++) found->vector[j] = sqrt(area[j] / whole);
  found->wavenumber_square[0] = 0;
  for (double *mode = found->vector + count; mode < found->vector + count * count; mode += count)
    ps_add_scaled((size_t)count, -ps_dot_rows((size_t)count, mode, found->vector), found->vector,
                  mode);
}

static bool find_modes(const ps_grid *grid, const ps_half_grid *half, modes *found) {
  const int count = grid->arcs.count;
  for (int j = 0; j < count; j++)
    for (int l = 0; l < count; l++) {
      double sum = 0;
      for (int m = 0; m < count; m++)
        sum += half->area[m] * ps_square(half->node[0][m].per_arc) * grid->slope[m][j] *
               grid->slope[m][l];
      found->vector[j * count + l] = sum / sqrt(half->area[j] * half->area[l]);
    }
  if (!ps_find_modes(count, found->vector, found->wavenumber_square)) return false;
  purify_uniform_mode(count, half->area, found);
  return true;
}

/* Capacitances for each area of the outer surface, between its faces: the core's, and the outer. */
typedef struct {
  double between[2][2];
} answer;

static answer answer_degree(ps_boundary boundary, double radius, double n) {
  const double core = radius - boundary.shell_thickness;
  const double per_area = core / (radius * radius);
  const double inside = n > 0 ? fmin(n * boundary.permittivity * per_area, PS_HOLDING) : 0;
  if (boundary.shell_thickness == 0) return (answer){{{inside}}};
  const ps_shell shell = ps_shell_of(boundary, radius, n);
  const double conductance = fmin(shell.permittivity / shell.lost, PS_HOLDING * radius);
  const double across = -conductance * (2 * n + 1) * shell.inward * per_area;
  return (answer){{{inside + conductance * (n + 1 + n * shell.round_trip) * per_area, across},
                   {across, conductance * (n + (n + 1) * shell.round_trip) / radius}}};
}

bool ps_add_interior(const ps_grid *grid, int side, ps_boundary boundary, double radius, int size,
                     double *matrix) {
  const ps_half_grid *half = &grid->half[side];
  const int count = grid->arcs.count;
  const int ends = boundary.shell_thickness > 0 ? 2 * count : count;
  modes found;
  if (!find_modes(grid, half, &found)) return false;
  for (int k = 0; k < count; k++) {
    const double degree = sqrt(0.25 + radius * radius * fmax(found.wavenumber_square[k], 0)) - 0.5;
    const answer to_mode = answer_degree(boundary, radius, degree);
    double charges[PS_MOST_NODES];
    for (int j = 0; j < count; j++) charges[j] = found.vector[k * count + j] * sqrt(half->area[j]);
    for (int column = 0; column < ends; column++)
      for (int row = 0; row < ends; row += count)
        ps_add_scaled((size_t)count,
                      to_mode.between[column / count][row / count] * charges[column % count],
                      charges, matrix + column * size + row);
  }
  return true;
}
