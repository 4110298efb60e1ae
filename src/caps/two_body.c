#include "caps/two_body.h"

#include "contact/gap_samples.h"
#include "math/dense.h"
#include "math/rows.h"

#include <string.h>

/* One profile at one point near an edge. */
typedef struct {
  int profile, point;
  double angle;
} edge_view;

/* The sources of a side are the moments, the modes, and then its views of the edges. */
typedef struct {
  ps_cap_encounter encounter;
  const ps_cap_basis *basis;
  ps_gap_samples samples;
  int family[2], view_count[2];
  edge_view *views[2];
  double *missed[2]; /* [gaps][2][views] by the modes: values and slopes */

  int moments, modes, first_mode, first_quad; /* of the order in hand */
  double of_order, of_all_orders;             /* the edges' energies, summed in size */
  double *per_degree;                         /* [top + 1][PS_ANGLES_AT_ONCE] */
  double *at_points;
} workspace;

/* ---- Sources ---- */

static polsphere_status list_views(workspace *work, int side) {
  const ps_cap_basis *basis = work->basis;
  ps_pool *pool = &work->encounter.runtime.pool;
  const int first = basis->first_profile[work->family[side]];
  const int end = basis->first_profile[work->family[side] + 1];
  const int points = (int)ps_points_of(basis);
  PS_RESERVE(pool, work->views[side], (size_t)((end - first) * points));
  PS_TRY(ps_check_memory(&work->encounter.runtime));
  for (int k = first * points; k < end * points; k++)
    if (basis->nearness[k] > 0)
      work->views[side][work->view_count[side]++] =
          (edge_view){k / points, k % points, ps_angle_of_point(basis->layout.angles, k % points)};
  PS_RESERVE(pool, work->missed[side], (size_t)(2 * work->samples.count * work->view_count[side]));
  return ps_check_memory(&work->encounter.runtime);
}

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

static double sine_factor(const workspace *work, const edge_view *view) {
  return work->encounter.m > 0 ? sin(view->angle) : 1;
}

/* Takes some views of one profile, and returns how many. */
static int emit_views(workspace *work, int side, int first) {
  const ps_cap_encounter *encounter = &work->encounter;
  const ps_reflector *reflector = &encounter->reflector[side];
  const ps_cap_modes *modes = &work->basis->modes[work->family[side]];
  const edge_view *views = work->views[side] + first;
  const int m = encounter->m;
  const int waves = encounter->waves.count;
  double angles[PS_ANGLES_AT_ONCE];
  int count = 0;
  for (; count < PS_ANGLES_AT_ONCE && first + count < work->view_count[side] &&
         views[count].profile == views[0].profile;
       count++)
    angles[count] = views[count].angle;

  const int own_profile = views[0].profile - work->basis->first_profile[work->family[side]];
  const double *weights = modes->weights + own_profile * (modes->top + 1);
  double *potentials = work->per_degree + PS_ANGLES_AT_ONCE * (modes->top + 1);
  for (int n = m; n <= modes->top; n++) potentials[n] = weights[n] * encounter->potentials[side][n];
  ps_weigh_harmonics(m, modes->top, potentials, count, angles, work->per_degree);
  double *emission = reflector->emission + (work->moments + work->modes + first) * waves;
  ps_add_outer_products(waves, count, modes->top - m + 1, reflector->of_potentials,
                        work->per_degree, emission);
  for (int k = 0; k < count; k++, emission += waves)
    ps_scale((size_t)waves, sine_factor(work, &views[k]), emission, emission);
  return count;
}

static void emit(workspace *work, int side) {
  const ps_cap_modes *modes = &work->basis->modes[work->family[side]];
  const int m = work->encounter.m;
  work->encounter.crossing.sources[side] = work->moments + work->modes + work->view_count[side];
  if (!work->encounter.potentials[side] || m > modes->top) return;
  if (work->modes > 0 && m < modes->orders) emit_modes(work, side);
  for (int done = 0; done < work->view_count[side];) done += emit_views(work, side, done);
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

static size_t place_of(const workspace *work, int sample, int block) {
  return (size_t)sample * work->samples.entries + (size_t)block * PS_QUAD;
}

static void store_quads(workspace *work, int sample) {
  size_t at = place_of(work, sample, work->first_quad);
  for (int high = work->moments; high < work->moments + work->modes; high++)
    for (int low = 0; low <= high; low++)
      for (int part = 0; part < PS_QUAD; part++, at++) {
        const entry found =
            couple(work, work->samples.gaps[sample], (source){ps_low_side(part), low},
                   (source){ps_high_side(part), high});
        work->samples.values[at] = found.value;
        work->samples.slopes[at] = found.slope;
      }
}

/* Twice the energy of one view with its own image, as the stored quads give it. */
static entry by_modes(const workspace *work, int sample, int side, const edge_view *view) {
  const double sine = sine_factor(work, view);
  double amplitude[PS_MOST_MODES_OF_ORDER];
  entry sum = {0, 0};
  size_t at = place_of(work, sample, work->first_quad) + (size_t)side;
  for (int high = 0; high < work->modes; high++) {
    amplitude[high] =
        sine * ps_samples_of(work->basis, view->profile, work->first_mode + high)[view->point];
    at += PS_QUAD * (size_t)work->moments;
    for (int low = 0; low <= high; low++, at += PS_QUAD) {
      const double product = (low < high ? 2 : 1) * amplitude[low] * amplitude[high];
      sum.value += product * work->samples.values[at];
      sum.slope += product * work->samples.slopes[at];
    }
  }
  return sum;
}

static void add_missed(workspace *work, int sample, int side) {
  const int count = work->view_count[side];
  for (int k = 0; k < count; k++) {
    const source view = {side, work->moments + work->modes + k};
    const entry exact = couple(work, work->samples.gaps[sample], view, view);
    const entry blurred = by_modes(work, sample, side, &work->views[side][k]);
    work->missed[side][2 * sample * count + k] += (exact.value - blurred.value) / 2;
    work->missed[side][(2 * sample + 1) * count + k] += (exact.slope - blurred.slope) / 2;
    work->of_order += fabs(exact.value);
  }
}

/* Turns what the modes miss of each view into the blocks of one side. */
static void fit_edges(const workspace *work, int side, const double *missed, double *blocks) {
  const ps_cap_basis *basis = work->basis;
  const size_t points = ps_points_of(basis);
  for (int k = 0; k < work->view_count[side]; k++) {
    const size_t at =
        (size_t)work->views[side][k].profile * points + (size_t)work->views[side][k].point;
    work->at_points[at] = basis->nearness[at] * missed[k];
  }
  const int angles = basis->layout.angles;
  const int *first = &basis->first_profile[work->family[side]];
  for (int k = first[0] * angles; k < first[1] * angles; k++)
    if (basis->edge_block[k] > 0)
      ps_fit_interval(work->at_points + (size_t)(k / angles) * points, k % angles,
                      blocks + basis->edge_block[k] * PS_QUAD);
}

static void store_edges(const workspace *work, int side) {
  const ps_cap_layout *layout = &work->basis->layout;
  const int solved = work->encounter.is_symmetric ? 0 : side;
  for (int k = 0; k < 2 * work->samples.count && work->view_count[solved] > 0; k++)
    fit_edges(work, solved, work->missed[solved] + k * work->view_count[solved],
              (k % 2 == 0 ? work->samples.values : work->samples.slopes) +
                  place_of(work, k / 2, layout->quads + side * layout->edge_blocks));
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
  const int most_views = (int)fmax(work->view_count[0], work->view_count[1]);
  PS_TRY(ps_take_order(m, work->moments + work->modes + most_views, encounter));
  for (int side = 0; side < 2; side++) emit(work, side);
  for (int sample = 0; sample < work->samples.count; sample++) {
    if (ps_has_failed(encounter->runtime.fault) || !ps_cross(work->samples.gaps[sample], encounter))
      break;
    store_quads(work, sample);
    for (int side = 0; side < 2; side++) add_missed(work, sample, side);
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
  PS_RESERVE(&encounter->runtime.pool, work->at_points,
             (size_t)basis->first_profile[design->family_count] * ps_points_of(basis));
  PS_TRY(ps_check_memory(&encounter->runtime));
  for (int side = 0; side < 2 - encounter->is_symmetric; side++)
    if (encounter->potentials[side]) PS_TRY(list_views(work, side));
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
  polsphere_status status = ps_open_encounter(solved, key, at_wall, &work.encounter);
  if (status == POLSPHERE_OK) {
    ps_choose_gaps(axis, work.encounter.pair.kappa, ps_touching_distance(&work.encounter),
                   PS_QUAD * (size_t)ps_cap_blocks(&basis->layout), numbers, &work.samples);
    status = solve_orders(&work);
  }
  ps_pool_free(&work.encounter.runtime.pool);
  return status;
}
