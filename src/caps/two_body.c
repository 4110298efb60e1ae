#include "caps/two_body.h"

#include "caps/edges.h"
#include "contact/gap_samples.h"
#include "math/dense.h"
#include "math/rows.h"

/* The sources of a side are the moments, the modes, and then the solved views of its edges. Two
 * equal spheres need the views of only one. */
typedef struct {
  ps_cap_encounter encounter;
  const ps_cap_basis *basis;
  ps_gap_samples samples;
  int family[2];
  ps_cap_edges edges[2]; /* with a row of values and then one of slopes for each sample */

  int moments, modes, first_mode, first_quad; /* of the order in hand */
  double of_order, of_all_orders;             /* the views' energies, summed in size */
  double *per_degree;                         /* [top + 1][PS_ANGLES_AT_ONCE + 1] */
} workspace;

/* ---- Sources ---- */

static void emit_modes(workspace *work, int side) {
  const ps_cap_encounter *encounter = &work->encounter;
  const ps_reflector *reflector = &encounter->reflector[side];
  const ps_cap_modes *modes = &work->basis->modes[work->family[side]];
  const int m = encounter->m;
  const int degrees = modes->top - m + 1;
  const int waves = encounter->waves.count;
  for (int k = 0; k < work->modes * degrees; k++) {
    const int n = m + k % degrees;
    work->per_degree[k] =
        modes->of_order[m].shapes[k] * modes->emphasis[n] * encounter->potentials[side][n];
  }
  ps_multiply(waves, work->modes, degrees, 1, reflector->of_potentials, work->per_degree, 0,
              reflector->emission + work->moments * waves);
}

/* Takes some views of one profile, and returns how many. */
static int emit_views(workspace *work, int side, int first) {
  const ps_cap_encounter *encounter = &work->encounter;
  const ps_reflector *reflector = &encounter->reflector[side];
  const ps_cap_modes *modes = &work->basis->modes[work->family[side]];
  const ps_edge_view *views = work->edges[side].solved + first;
  const int m = encounter->m;
  const int waves = encounter->waves.count;
  double angles[PS_ANGLES_AT_ONCE];
  int count = 0;
  for (; count < PS_ANGLES_AT_ONCE && first + count < work->edges[side].solved_count &&
         views[count].profile == views[0].profile;
       count++)
    angles[count] = views[count].angle;

  const int own_profile = views[0].profile - work->edges[side].first_profile;
  const double *weights = modes->weights + own_profile * (modes->top + 1);
  double *potentials = work->per_degree + PS_ANGLES_AT_ONCE * (modes->top + 1);
  for (int n = m; n <= modes->top; n++) potentials[n] = weights[n] * encounter->potentials[side][n];
  ps_weigh_harmonics(m, modes->top, potentials, count, angles, work->per_degree);
  double *emission = reflector->emission + (work->moments + work->modes + first) * waves;
  ps_add_outer_products(waves, count, modes->top - m + 1, reflector->of_potentials,
                        work->per_degree, emission);
  for (int k = 0; k < count && m > 0; k++, emission += waves)
    ps_scale((size_t)waves, views[k].sine, emission, emission);
  return count;
}

static void emit(workspace *work, int side) {
  const ps_cap_modes *modes = &work->basis->modes[work->family[side]];
  const int m = work->encounter.m;
  work->encounter.crossing.sources[side] =
      work->moments + work->modes + work->edges[side].solved_count;
  if (!work->encounter.potentials[side] || m > modes->top) return;
  if (work->modes > 0 && m < modes->orders) emit_modes(work, side);
  for (int done = 0; done < work->edges[side].solved_count;) done += emit_views(work, side, done);
}

/* ---- Entries ---- */

typedef struct {
  int side, index;
} source;

typedef struct {
  double value, slope;
} entry;

static entry couple(const workspace *work, double gap, source a, source b) {
  const ps_cap_encounter *encounter = &work->encounter;
  const ps_crossing *crossing = &encounter->crossing;
  const double kappa = encounter->pair.kappa;
  const int i = (a.side * crossing->sources[0] + a.index) * crossing->used;
  const int j = (b.side * crossing->sources[0] + b.index) * crossing->used;
  const double *x = crossing->reflected[0];
  const double *y = crossing->reflected[1];
  const double value = ps_dot_rows((size_t)crossing->used, crossing->emitted[a.side] + i,
                                   crossing->reflected[1 - a.side] + j);
  double flux = 0;
#pragma omp simd reduction(+ : flux)
  for (int k = 0; k < crossing->used; k++)
    flux += (kappa + encounter->waves.excess[k]) * (x[i + k] * y[j + k] + y[i + k] * x[j + k]);
  const double distance = ps_touching_distance(encounter) + gap;
  const bool is_echo = a.side == b.side;
  const double scale = is_echo ? distance * exp(kappa * gap) : distance;
  return (entry){scale * value, scale * (value * ((1 + is_echo) * kappa + 1 / distance) - flux)};
}

static double *quads_of(const workspace *work, int row, int first) {
  return (row % 2 == 0 ? work->samples.values : work->samples.slopes) +
         (size_t)(row / 2) * work->samples.entries + (size_t)first * PS_QUAD;
}

static void store_quads(workspace *work, int sample) {
  double *value = quads_of(work, 2 * sample, work->first_quad);
  double *slope = quads_of(work, 2 * sample + 1, work->first_quad);
  for (int high = work->moments; high < work->moments + work->modes; high++)
    for (int low = 0; low <= high; low++)
      for (int part = 0; part < PS_QUAD; part++) {
        const entry found =
            couple(work, work->samples.gaps[sample], (source){ps_low_side(part), low},
                   (source){ps_high_side(part), high});
        *value++ = found.value;
        *slope++ = found.slope;
      }
}

static void add_edges(workspace *work, int sample, int side) {
  ps_cap_edges *edges = &work->edges[side];
  for (int k = 0; k < edges->solved_count; k++) {
    const source view = {side, work->moments + work->modes + k};
    const entry exact = couple(work, work->samples.gaps[sample], view, view);
    edges->exact[2 * sample * edges->solved_count + k] += exact.value / 2;
    edges->exact[(2 * sample + 1) * edges->solved_count + k] += exact.slope / 2;
    work->of_order += fabs(exact.value);
  }
  for (int row = 2 * sample; row < 2 * sample + 2 && work->modes > 0; row++) {
    const double *part = quads_of(work, row, work->first_quad) + side;
    double triangle[PS_MOST_MODES_OF_ORDER * (PS_MOST_MODES_OF_ORDER + 1) / 2];
    for (int high = 0, k = 0; high < work->modes; high++) {
      part += PS_QUAD * work->moments;
      for (int low = 0; low <= high; low++, part += PS_QUAD) triangle[k++] = *part;
    }
    ps_add_modes_to_edges(edges, (size_t)row, work->encounter.m, work->first_mode, triangle);
  }
}

static void store_edges(const workspace *work, int side) {
  const ps_cap_layout *layout = &work->basis->layout;
  const ps_cap_edges *edges = &work->edges[work->encounter.is_symmetric ? 0 : side];
  for (int row = 0; row < 2 * work->samples.count && edges->near_count > 0; row++)
    ps_fit_edges(edges, (size_t)row,
                 quads_of(work, row, layout->quads + side * layout->edge_blocks));
}

/* ---- Orders ---- */

static polsphere_status solve_order(workspace *work, int m) {
  ps_cap_encounter *encounter = &work->encounter;
  const ps_cap_layout *layout = &work->basis->layout;
  const double widest_gap = work->samples.gaps[work->samples.count - 1];
  work->moments = ps_moments_of_order(layout->degree, m);
  work->modes = m < layout->orders ? layout->modes[m] : 0;
  work->of_order = 0;
  ps_lay_waves_of_caps(ps_contact_distance(&encounter->pair) +
                           (encounter->wall ? 2 : 1) * widest_gap,
                       true, m, encounter);
  const int most_views = (int)fmax(work->edges[0].solved_count, work->edges[1].solved_count);
  PS_TRY(ps_take_order(m, work->moments + work->modes + most_views, encounter));
  for (int side = 0; side < 2; side++) emit(work, side);
  for (int sample = 0; sample < work->samples.count; sample++) {
    if (ps_has_failed(encounter->runtime.fault) || !ps_cross(work->samples.gaps[sample], encounter))
      break;
    store_quads(work, sample);
    for (int side = 0; side < 2; side++) add_edges(work, sample, side);
  }
  work->of_all_orders += work->of_order;
  work->first_mode += work->modes;
  if (m < layout->orders) work->first_quad += ps_quads_of_order(layout, m);
  return POLSPHERE_OK;
}

/* An edge's orders fall as 1 / m^2, until the gap cuts them off. */
static polsphere_status solve_orders(workspace *work) {
  ps_cap_encounter *encounter = &work->encounter;
  const ps_cap_basis *basis = work->basis;
  const ps_contact_design *design = encounter->design;
  const int top =
      (int)fmax(encounter->reflector[0].top_potential, encounter->reflector[1].top_potential);
  PS_RESERVE(&encounter->runtime.pool, work->per_degree,
             (PS_ANGLES_AT_ONCE + 1) * ((size_t)top + 1));
  PS_TRY(ps_check_memory(&encounter->runtime));
  for (int side = 0; side < 2 - encounter->is_symmetric; side++)
    if (encounter->potentials[side])
      PS_TRY(ps_open_edges(&encounter->runtime, design, basis, work->family[side],
                           2 * (size_t)work->samples.count, &work->edges[side]));
  for (int m = 0; m <= top && !ps_has_failed(encounter->runtime.fault); m++) {
    PS_TRY(solve_order(work, m));
    const bool is_faint = m * work->of_order <= 0.05 * design->caps.tolerance * work->of_all_orders;
    if (is_faint && m >= basis->layout.orders && m > basis->layout.degree) break;
  }
  for (int side = 0; side < 2; side++) store_edges(work, side);
  ps_finish_samples(&work->samples, 0);
  return POLSPHERE_OK;
}

polsphere_status ps_solve_caps(ps_solved_pairs *solved, const ps_cap_basis *basis, ps_gap_axis axis,
                               ps_solved_key key, bool at_wall, double *numbers) {
  workspace work = {.basis = basis, .family = {key.side[0].family, key.side[1].family}};
  work.encounter.wall = at_wall ? &solved->design.walls[key.wall] : NULL;
  work.encounter.is_symmetric =
      !at_wall && work.family[0] == work.family[1] && key.side[0].step == key.side[1].step;
  PS_TRY(ps_describe_pair(solved, key, &work.encounter.pair));
  polsphere_status status = ps_open_encounter(solved, work.family, &work.encounter);
  if (status == POLSPHERE_OK) {
    ps_choose_gaps(axis, work.encounter.pair.kappa, ps_touching_distance(&work.encounter),
                   ps_solved_cap_entries(&basis->layout), numbers, &work.samples);
    status = solve_orders(&work);
  }
  ps_pool_free(&work.encounter.runtime.pool);
  return status;
}
