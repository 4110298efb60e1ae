#include "caps/edges.h"

#include "math/nodes.h"

enum { STENCIL = 6 };

static int first_of_stencil(const ps_cap_edges *edges, int point) {
  const int last = ((int)ps_points_of(edges->basis) - 1) / edges->stride;
  const int centred = point / edges->stride + 1 - STENCIL / 2;
  return edges->stride * (int)fmax(0, fmin(centred, last + 1 - STENCIL));
}

static ps_edge_view view_of(const ps_cap_basis *basis, int profile, int point) {
  const double angle = ps_angle_of_point(basis->layout.angles, point);
  return (ps_edge_view){profile, point, angle, sin(angle)};
}

/* Stencils never move back as their point moves on, so each adds only what is new. */
static void list_views(ps_cap_edges *edges, int profile) {
  const ps_cap_basis *basis = edges->basis;
  const int points = (int)ps_points_of(basis);
  int unsolved = 0;
  for (int point = 0; point < points; point++) {
    if (basis->nearness[profile * points + point] == 0) continue;
    edges->near[edges->near_count++] = view_of(basis, profile, point);
    const int first = first_of_stencil(edges, point);
    for (unsolved = (int)fmax(unsolved, first); unsolved < first + STENCIL * edges->stride;
         unsolved += edges->stride)
      edges->solved[edges->solved_count++] = view_of(basis, profile, unsolved);
  }
}

polsphere_status ps_open_edges(ps_runtime *runtime, const ps_contact_design *design,
                               const ps_cap_basis *basis, int family, size_t rows,
                               ps_cap_edges *edges) {
  ps_pool *pool = &runtime->pool;
  *edges = (ps_cap_edges){basis, basis->first_profile[family], basis->first_profile[family + 1],
                          .stride = basis->layout.angles / design->caps.angles};
  const size_t most = (size_t)edges->end_profile * ps_points_of(basis);
  PS_RESERVE(pool, edges->solved, most);
  PS_RESERVE(pool, edges->near, most);
  for (int k = 0; k < 2; k++) PS_RESERVE(pool, edges->at_points[k], most);
  PS_TRY(ps_check_memory(runtime));
  for (int profile = edges->first_profile; profile < edges->end_profile; profile++)
    list_views(edges, profile);
  PS_RESERVE(pool, edges->exact, rows * (size_t)edges->solved_count);
  PS_RESERVE(pool, edges->by_modes, rows * (size_t)edges->near_count);
  return ps_check_memory(runtime);
}

void ps_add_modes_to_edges(ps_cap_edges *edges, size_t row, int m, int first_mode,
                           const double *triangle) {
  for (int k = 0; k < edges->near_count; k++) {
    const ps_edge_view *view = &edges->near[k];
    const double *entry = triangle;
    double amplitude[PS_MOST_MODES_OF_ORDER];
    double sum = 0;
    for (int high = 0; high < edges->basis->layout.modes[m]; high++) {
      amplitude[high] = ps_samples_of(edges->basis, view->profile, first_mode + high)[view->point];
      double field = 0;
      for (int low = 0; low < high; low++) field += *entry++ * amplitude[low];
      sum += amplitude[high] * (field + *entry++ * amplitude[high] / 2);
    }
    edges->by_modes[row * (size_t)edges->near_count + (size_t)k] +=
        m > 0 ? sum * view->sine * view->sine : sum;
  }
}

static size_t index_of(const ps_cap_edges *edges, const ps_edge_view *view) {
  return (size_t)view->profile * ps_points_of(edges->basis) + (size_t)view->point;
}

static double interpolate_exact(const ps_cap_edges *edges, const ps_nodes *nodes,
                                const ps_edge_view *view) {
  const int past_first = view->point - first_of_stencil(edges, view->point);
  const double *first = edges->at_points[0] + index_of(edges, view) - past_first;
  double share[STENCIL];
  ps_shares_of_nodes(nodes, past_first / (edges->stride * (STENCIL - 1.0)), share);
  double sum = 0;
  for (int k = 0; k < STENCIL; k++) sum += share[k] * first[k * edges->stride];
  return sum;
}

void ps_fit_edges(const ps_cap_edges *edges, size_t row, double *blocks) {
  const ps_cap_basis *basis = edges->basis;
  const double *exact = edges->exact + row * (size_t)edges->solved_count;
  const double *by_modes = edges->by_modes + row * (size_t)edges->near_count;
  double *missed = edges->at_points[1];
  ps_nodes nodes;
  ps_even_nodes(STENCIL, &nodes);
  for (int k = 0; k < edges->solved_count; k++)
    edges->at_points[0][index_of(edges, &edges->solved[k])] = exact[k];
  for (int k = 0; k < edges->near_count; k++) {
    const size_t at = index_of(edges, &edges->near[k]);
    missed[at] =
        basis->nearness[at] * (interpolate_exact(edges, &nodes, &edges->near[k]) - by_modes[k]);
  }
  const int angles = basis->layout.angles;
  for (int k = edges->first_profile * angles; k < edges->end_profile * angles; k++)
    if (basis->edge_block[k] > 0)
      ps_fit_interval(missed + (size_t)(k / angles) * ps_points_of(basis), k % angles,
                      blocks + basis->edge_block[k] * PS_QUAD);
}
