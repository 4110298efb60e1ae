/* All is done among the waves, of which there are far fewer than degrees. With S the emission of
 * the weighted degrees, and C the mean square of the waves that come in, the modes are the
 * eigenvectors of S' C S. */
#include "caps/modes.h"

#include "math/dense.h"
#include "math/rows.h"
#include "math/vector3.h"

#include <string.h>

/* In decay lengths. The ends count for little, so they gain modes only as the tolerance falls. */
static const struct {
  double gap, weight;
} samples[] = {{0.03, 0.02}, {0.2, 0.15}, {0.6, 0.35}, {1.5, 0.35}, {4, 0.1}, {10, 0.02}};
enum { GAPS = sizeof samples / sizeof *samples };

enum { MOST_PARTNERS = 2 * PS_MAX_FAMILIES + PS_MAX_WALLS };

typedef struct {
  ps_cap_encounter encounter;
  double *spectrum[2]; /* [top + 1] of each side's surface potential, if it has caps */
} partner;

typedef struct {
  ps_solved_pairs *solved;
  ps_runtime runtime;
  int family;
  ps_cap_modes *modes;
  int partner_count;
  partner *partners;
  double widest_distance;
  double
      *emphasis[2]; /* [top + 1] as potentials: of the degrees that the modes serve, and of all */

  int waves;
  double *incoming;   /* [waves][waves] C */
  double *square[3];  /* the same size */
  double *per_degree; /* [top + 1][waves] */
  double eigenvalues[PS_MOST_WAVES];
} search;

/* ---- Spectra ---- */

/* How much of degree n a neighbour sees. */
static double visibility(double kappa_a, int n) {
  return (2 * n + 1) * exp(-n * (double)n / (1 + kappa_a));
}

static double relative_radius(const ps_cap_encounter *encounter, int side) {
  return encounter->pair.body[side].radius / encounter->pair.body[0].radius;
}

/* Mean squares, for a visible potential of 1. The net charge is unknown, so it counts as much as
 * the strongest degree. */
static polsphere_status find_spectrum(ps_cap_encounter *encounter, int family, int side,
                                      double **spectrum) {
  if (!encounter->potentials[side]) return POLSPHERE_OK;
  const int top = encounter->reflector[side].top_potential;
  const ps_patchwork *patchwork = ps_patchwork_of(encounter->design, family);
  const double radius = encounter->pair.body[side].radius;
  double *power = PS_RESERVE(&encounter->runtime.pool, *spectrum, 2 * ((size_t)top + 1));
  PS_TRY(ps_check_memory(&encounter->runtime));
  double *weight = power + top + 1;
  for (int k = 0; k < ps_profile_count(patchwork); k++) {
    ps_expand_profile(&patchwork->profiles[k], top, weight);
    for (int n = 1; n <= top; n++)
      power[n] +=
          patchwork->profiles[k].copies * ps_square(weight[n] * encounter->potentials[side][n]);
  }
  double visible = 0;
  for (int n = top; n >= 0; n--) {
    power[0] = fmax(power[0], power[n]);
    visible += power[n] * visibility(encounter->pair.kappa * radius, n);
  }
  ps_scale((size_t)top + 1, ps_square(relative_radius(encounter, side)) / visible, power, power);
  return POLSPHERE_OK;
}

/* A degree's torque grows as n (n + 1). The force is given the weight of the mean degree's torque,
 * so that both are kept to one share. */
static polsphere_status emphasize(search *at) {
  const partner *any = &at->partners[0];
  const double *power = any->spectrum[0];
  const double kappa_a = any->encounter.pair.kappa * any->encounter.pair.body[0].radius;
  const int degree = at->solved->design.families[at->family].degree;
  const int top = at->modes->top;
  for (int k = 0; k < 2; k++) PS_RESERVE(&at->runtime.pool, at->emphasis[k], (size_t)top + 1);
  PS_TRY(ps_check_memory(&at->runtime));
  double force = 0;
  double torque = 0;
  for (int n = 1; n <= top; n++) {
    force += power[n] * visibility(kappa_a, n);
    torque += power[n] * visibility(kappa_a, n) * n * (n + 1);
  }
  for (int n = 1; n <= top; n++) {
    at->emphasis[1][n] = power[n] * (n * (n + 1.0) + torque / force);
    at->emphasis[0][n] = n > degree ? at->emphasis[1][n] : 0;
  }
  return POLSPHERE_OK;
}

/* ---- What the sphere may meet ---- */

static polsphere_status add_partner(search *at, ps_solved_key key, bool is_wall) {
  partner *added = &at->partners[at->partner_count++];
  PS_TRY(ps_open_encounter(at->solved, key, is_wall, &added->encounter));
  for (int side = 0; side < 2; side++)
    PS_TRY(find_spectrum(&added->encounter, key.side[side].family, side, &added->spectrum[side]));
  const ps_two_body *pair = &added->encounter.pair;
  at->widest_distance = fmax(at->widest_distance,
                             ps_contact_distance(pair) + 2 * samples[GAPS - 1].gap / pair->kappa);
  return POLSPHERE_OK;
}

static polsphere_status gather_partners(search *at) {
  const ps_contact_design *design = &at->solved->design;
  const ps_size_node own = {at->family, ps_smallest_step(&design->families[at->family]) / 2};
  PS_RESERVE(&at->runtime.pool, at->partners, MOST_PARTNERS);
  PS_TRY(ps_check_memory(&at->runtime));
  for (int k = 1; k < (int)design->family_count; k++) {
    const int smallest = ps_smallest_step(&design->families[k]);
    PS_TRY(add_partner(at, (ps_solved_key){.side = {own, {k, 0}}}, false));
    if (smallest < 0) PS_TRY(add_partner(at, (ps_solved_key){.side = {own, {k, smallest}}}, false));
  }
  for (int k = 0; k < (int)design->wall_count; k++)
    PS_TRY(add_partner(at, (ps_solved_key){{own, own}, .wall = k}, true));
  return POLSPHERE_OK;
}

/* ---- One order ---- */

/* The mean square of the waves that a side's degrees emit, up to the given one. */
static void square_emission(search *at, const ps_cap_encounter *encounter, int side,
                            const double *spectrum, int top, double *square) {
  const size_t waves = (size_t)at->waves;
  const double *emission = encounter->reflector[side].of_potentials;
  const int degrees = ps_moments_of_order(top, encounter->m);
  for (int k = 0; k < degrees; k++)
    ps_scale(waves, spectrum[encounter->m + k], emission + k * waves, at->per_degree + k * waves);
  memset(square, 0, waves * waves * sizeof *square);
  ps_add_outer_products(at->waves, at->waves, degrees, at->per_degree, emission, square);
}

/* The edges of one axis meet their own image exactly, so only its lower degrees count as a source.
 * A uniform sphere or a wall is at a potential of 1. */
static void square_sources(search *at, const partner *with) {
  const ps_cap_encounter *encounter = &with->encounter;
  const ps_contact_design *design = encounter->design;
  const ps_profile *profiles = ps_patchwork_of(design, at->family)->profiles;
  const bool has_one_axis = profiles[0].copies + profiles[1].copies == 1;
  square_emission(at, encounter, 0, with->spectrum[0],
                  has_one_axis ? design->families[at->family].degree : at->modes->top,
                  at->square[0]);
  if (with->spectrum[1]) {
    square_emission(at, encounter, 1, with->spectrum[1], encounter->reflector[1].top_potential,
                    at->square[1]);
    return;
  }
  memset(at->square[1], 0, (size_t)(at->waves * at->waves) * sizeof(double));
  if (encounter->m > 0) return;
  ps_scale((size_t)at->waves, relative_radius(encounter, 1), encounter->reflector[1].emission,
           at->per_degree);
  ps_add_outer_products(at->waves, at->waves, 1, at->per_degree, at->per_degree, at->square[1]);
}

/* Each wave of each side is a source, so the waves that reach side 0 are a matrix on those. */
static void add_incoming(search *at, const ps_cap_encounter *encounter, double gap, double weight) {
  const ps_crossing *crossing = &encounter->crossing;
  const int waves = at->waves;
  double *passage = at->square[2];
  for (int side = 0; side < 2; side++) {
    memset(passage, 0, (size_t)(waves * waves) * sizeof *passage);
    for (int k = 0; k < crossing->used; k++) {
      const double decay = exp(-encounter->waves.excess[k] * gap / 2);
      for (int source = 0; source < waves; source++)
        passage[source * waves + k] =
            decay * crossing->reflected[1][(side * waves + source) * crossing->used + k];
    }
    ps_multiply(waves, waves, waves, weight, passage, at->square[side], 0, at->per_degree);
    ps_add_outer_products(waves, waves, waves, at->per_degree, passage, at->incoming);
  }
}

static void listen_to(search *at, partner *with) {
  ps_cap_encounter *encounter = &with->encounter;
  const int waves = at->waves;
  square_sources(at, with);
  for (int side = 0; side < 2; side++) {
    double *emission = encounter->reflector[side].emission;
    for (int k = 0; k < waves * waves; k++) emission[k] = k / waves == k % waves;
    encounter->crossing.sources[side] = waves;
  }
  const double length = 1 / (encounter->pair.kappa + 1 / ps_touching_distance(encounter));
  for (int k = 0; k < GAPS; k++)
    if (ps_cross(length * samples[k].gap, encounter))
      add_incoming(at, encounter, length * samples[k].gap, samples[k].weight);
}

static polsphere_status reserve_squares(search *at) {
  const ps_contact_design *design = &at->solved->design;
  const size_t waves = (size_t)at->waves;
  size_t degrees = waves;
  for (int k = 1; k < (int)design->family_count; k++)
    degrees = (size_t)fmax((double)degrees, ps_top_of_caps(design, k) + 1);
  PS_RESERVE(&at->runtime.pool, at->incoming, waves * waves);
  PS_RESERVE(&at->runtime.pool, at->per_degree, waves * degrees);
  for (int k = 0; k < 3; k++) PS_RESERVE(&at->runtime.pool, at->square[k], waves * waves);
  return ps_check_memory(&at->runtime);
}

static double trace_with_incoming(const search *at, const double *square) {
  return ps_dot_rows((size_t)(at->waves * at->waves), square, at->incoming);
}

/* With S S' = R R', the eigenvectors of R' C R are those wanted, in the basis S' R / |R|^2. Leaves
 * the waves whose products with S they are in `incoming`, and their eigenvalues, both rising. */
static bool diagonalize(search *at, double *root) {
  const int waves = at->waves;
  double *vectors = at->square[1];
  if (!ps_find_modes(waves, root, at->eigenvalues)) return false;
  double *inverse = at->square[2];
  for (int k = 0; k < waves; k++) {
    const bool counts = at->eigenvalues[k] > 1e-13 * at->eigenvalues[waves - 1];
    const double size = counts ? sqrt(at->eigenvalues[k]) : 0;
    ps_scale((size_t)waves, counts ? 1 / size : 0, root + k * waves, inverse + k * waves);
    ps_scale((size_t)waves, size, root + k * waves, root + k * waves);
  }
  ps_multiply(waves, waves, waves, 1, at->incoming, root, 0, at->per_degree);
  ps_multiply_across(waves, waves, waves, root, at->per_degree, vectors);
  if (!ps_find_modes(waves, vectors, at->eigenvalues)) return false;
  ps_multiply(waves, waves, waves, 1, inverse, vectors, 0, at->incoming);
  return true;
}

static void store_modes(search *at, const ps_cap_encounter *own, struct ps_modes_of_order *order) {
  const int degrees = at->modes->top - own->m + 1;
  for (int mode = 0; mode < PS_MOST_MODES_OF_ORDER; mode++) {
    const int k = at->waves - 1 - mode;
    double *shape = order->shapes + mode * degrees;
    order->importance[mode] = (own->m > 0 ? 2 : 1) * at->eigenvalues[k];
    ps_multiply_across(degrees, 1, at->waves, own->reflector[0].of_potentials,
                       at->incoming + k * at->waves, shape);
    for (int n = own->m; n <= at->modes->top; n++) shape[n - own->m] *= own->potentials[0][n];
  }
}

/* Adds the importance of all its degrees to the whole, and gives that of those with modes. */
static polsphere_status search_order(search *at, int m, double *whole, double *of_modes) {
  for (partner *with = at->partners; with < at->partners + at->partner_count; with++) {
    ps_lay_waves_of_caps(at->widest_distance, false, m, &with->encounter);
    at->waves = with->encounter.waves.count;
    PS_TRY(reserve_squares(at));
    if (with == at->partners) memset(at->incoming, 0, ps_capacity(at->incoming));
    PS_TRY(ps_take_order(m, at->waves, &with->encounter));
    listen_to(at, with);
  }
  const ps_cap_encounter *own = &at->partners[0].encounter;
  struct ps_modes_of_order *order = &at->modes->of_order[m];
  square_emission(at, own, 0, at->emphasis[1], at->modes->top, at->square[0]);
  *whole += (m > 0 ? 2 : 1) * trace_with_incoming(at, at->square[0]);
  square_emission(at, own, 0, at->emphasis[0], at->modes->top, at->square[0]);
  *of_modes = (m > 0 ? 2 : 1) * trace_with_incoming(at, at->square[0]);

  PS_RESERVE(&at->solved->runtime.pool, order->shapes,
             PS_MOST_MODES_OF_ORDER * (size_t)(at->modes->top - m + 1));
  PS_TRY(ps_check_memory(&at->solved->runtime));
  if (diagonalize(at, at->square[0]))
    store_modes(at, own, order);
  else
    ps_fail(at->runtime.fault, POLSPHERE_NOT_CONVERGED,
            "the modes of order %d of some caps cannot be found; use contact no", m);
  return POLSPHERE_OK;
}

/* ---- All orders ---- */

static polsphere_status expand_caps(search *at) {
  const ps_contact_design *design = &at->solved->design;
  const ps_patchwork *patchwork = ps_patchwork_of(design, at->family);
  ps_cap_modes *modes = at->modes;
  const size_t length = (size_t)modes->top + 1;
  PS_RESERVE(&at->solved->runtime.pool, modes->weights, PS_MAX_PROFILES * length);
  PS_RESERVE(&at->solved->runtime.pool, modes->emphasis, length);
  PS_TRY(ps_check_memory(&at->solved->runtime));
  for (int k = 0; k < ps_profile_count(patchwork); k++) {
    ps_expand_profile(&patchwork->profiles[k], modes->top, modes->weights + k * length);
    for (int n = 0; n <= design->families[at->family].degree; n++)
      modes->weights[k * length + n] = 0;
  }
  const double *potentials = at->partners[0].encounter.potentials[0];
  for (size_t n = 0; n < length; n++)
    modes->emphasis[n] =
        at->emphasis[0][n] > 1e-200 ? at->emphasis[0][n] / ps_square(potentials[n]) : 0;
  return POLSPHERE_OK;
}

static polsphere_status search_orders(search *at) {
  const ps_contact_design *design = &at->solved->design;
  ps_cap_modes *modes = at->modes;
  PS_TRY(gather_partners(at));
  PS_TRY(emphasize(at));
  PS_TRY(expand_caps(at));
  const int degree = design->families[at->family].degree;
  const double faintest = 0.005 * ps_square(design->caps.tolerance);
  double whole = 0;
  modes->orders = 0;
  modes->all_importance = 0;
  for (int m = 0; m < PS_MOST_CAP_ORDERS && m <= modes->top; m++) {
    double of_modes = 0;
    if (ps_has_failed(at->runtime.fault)) break;
    PS_TRY(search_order(at, m, &whole, &of_modes));
    modes->orders++;
    modes->all_importance += of_modes;
    if (m > degree && of_modes <= faintest * whole) break;
  }
  /* Both sides lose what is dropped, and the whole has counted the force and the torque. */
  const double per_whole = whole > 0 ? 4 / whole : 0;
  modes->all_importance *= per_whole;
  for (int m = 0; m < modes->orders; m++)
    ps_scale(PS_MOST_MODES_OF_ORDER, per_whole, modes->of_order[m].importance,
             modes->of_order[m].importance);
  return POLSPHERE_OK;
}

polsphere_status ps_find_cap_modes(ps_solved_pairs *solved, int family, ps_cap_modes *modes) {
  search at = {solved, {.fault = solved->runtime.fault}, family, .modes = modes};
  modes->top = ps_top_of_caps(&solved->design, family);
  const polsphere_status status = search_orders(&at);
  for (int k = 0; k < at.partner_count; k++) ps_pool_free(&at.partners[k].encounter.runtime.pool);
  ps_pool_free(&at.runtime.pool);
  return status;
}

/* Negative if none is left. */
static int order_of_next_mode(const ps_cap_modes *modes, const int *kept) {
  int best = -1;
  double gain = 0;
  for (int m = 0; m < modes->orders; m++) {
    if (kept[m] == PS_MOST_MODES_OF_ORDER || modes->of_order[m].importance[kept[m]] <= gain)
      continue;
    gain = modes->of_order[m].importance[kept[m]];
    best = m;
  }
  return best;
}

double ps_keep_modes(const ps_cap_modes *modes, double tolerance, ps_cap_layout *layout) {
  int kept[PS_MOST_CAP_ORDERS] = {0};
  double lost = modes->all_importance;
  while (lost > tolerance * tolerance && layout->mode_count < PS_MOST_CAP_MODES) {
    const int m = order_of_next_mode(modes, kept);
    if (m < 0) break;
    lost -= modes->of_order[m].importance[kept[m]++];
    if (kept[m] <= layout->modes[m]) continue;
    layout->modes[m]++;
    layout->mode_count++;
    if (m >= layout->orders) layout->orders = m + 1;
  }
  return sqrt(fmax(lost, 0));
}

double ps_finest_degree(const ps_cap_modes *modes, const ps_cap_layout *layout) {
  double finest = 0;
  for (int m = 0; m < modes->orders; m++)
    for (int mode = 0; mode < layout->modes[m]; mode++) {
      const double *shape = modes->of_order[m].shapes + mode * (modes->top - m + 1) - m;
      double square = 0;
      for (int n = m; n <= modes->top; n++) square += modes->emphasis[n] * ps_square(n * shape[n]);
      finest = fmax(finest, sqrt(square));
    }
  return finest;
}
