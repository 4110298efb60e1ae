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

enum { ABOVE_OWN, ALL_DEGREES }; /* the first are the degrees that the modes serve */

typedef struct {
  ps_cap_encounter encounter;
  double *spectrum[2]; /* [top + 1] of each side's surface potential, if it has caps */
} partner;

typedef struct {
  ps_solved_pairs *solved;
  ps_runtime runtime;
  int family;
  ps_cap_modes *modes;
  int partner_count, partners_of_a_radius;
  partner *partners; /* those of the middle radius come first, and give the basis */
  double widest_distance;
  double *emphasis[2]; /* [top + 1] as potentials, for ABOVE_OWN and ALL_DEGREES */

  int waves;
  double *incoming;   /* [waves][waves] C, of one radius of the family */
  double *basis;      /* the same size; S' times it is orthonormal, for the first radius */
  double *energy;     /* the same size; S' C S in that basis, summed over the radii */
  double *square[3];  /* the same size */
  double *per_degree; /* [top + 1][waves] */
  double *spectrum;   /* [top + 1] */
  double eigenvalues[PS_MOST_WAVES];
  double whole, of_modes; /* the importance of all degrees so far, and of this order's with modes */
  bool has_failed;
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
  const int degree = at->solved->design.families[at->family].fixed_degree;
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
    at->emphasis[ALL_DEGREES][n] = power[n] * (n * (n + 1.0) + torque / force);
    at->emphasis[ABOVE_OWN][n] = n > degree ? at->emphasis[ALL_DEGREES][n] : 0;
  }
  return POLSPHERE_OK;
}

/* ---- What the sphere may meet ---- */

/* The whole response sends waves, so the pair has no private part. */
static polsphere_status add_partner(search *at, double own_radius, int family, double radius,
                                    const ps_boundary *wall) {
  const ps_contact_design *design = &at->solved->design;
  const int families[2] = {at->family, family};
  partner *added = &at->partners[at->partner_count++];
  ps_two_body *pair = &added->encounter.pair;
  *pair = (ps_two_body){
      design->kappa, design->bessel_scale,
      .body = {{design->families[at->family].boundary, own_radius, .collective_degree = -1},
               {design->families[family].boundary, radius, .collective_degree = -1}},
      .finest_gap = design->finest_gap};
  added->encounter.wall = wall;
  PS_TRY(ps_open_encounter(at->solved, families, &added->encounter));
  for (int side = 0; side < 2; side++)
    PS_TRY(find_spectrum(&added->encounter, families[side], side, &added->spectrum[side]));
  at->widest_distance = fmax(at->widest_distance,
                             ps_contact_distance(pair) + 2 * samples[GAPS - 1].gap / pair->kappa);
  return POLSPHERE_OK;
}

static bool has_spread(const ps_family *family) { return family->smallest < family->anchor; }

static polsphere_status add_partners(search *at, double own_radius) {
  const ps_contact_design *design = &at->solved->design;
  for (int k = 1; k < (int)design->family_count; k++) {
    const ps_family *other = &design->families[k];
    PS_TRY(add_partner(at, own_radius, k, other->anchor, NULL));
    if (has_spread(other)) PS_TRY(add_partner(at, own_radius, k, other->smallest, NULL));
  }
  for (size_t k = 0; k < design->wall_count; k++)
    PS_TRY(add_partner(at, own_radius, at->family, own_radius, &design->walls[k]));
  return POLSPHERE_OK;
}

static polsphere_status gather_partners(search *at) {
  const ps_contact_design *design = &at->solved->design;
  const ps_family *own = &design->families[at->family];
  const double radii[] = {sqrt(own->smallest * own->anchor), own->smallest, own->anchor};
  const size_t count = has_spread(own) ? 3 : 1;
  PS_RESERVE(&at->runtime.pool, at->partners,
             count * (2 * design->family_count + design->wall_count));
  PS_TRY(ps_check_memory(&at->runtime));
  for (size_t k = 0; k < count; k++) {
    PS_TRY(add_partners(at, radii[k]));
    if (k == 0) at->partners_of_a_radius = at->partner_count;
  }
  return POLSPHERE_OK;
}

/* ---- One order ---- */

/* The mean product of the waves that two reflectors emit, from the degrees up to the given one. */
static void multiply_emissions(search *at, int m, const ps_reflector *first,
                               const ps_reflector *second, const double *spectrum, int top,
                               double *product) {
  const size_t waves = (size_t)at->waves;
  const int degrees = ps_moments_of_order(top, m);
  for (int k = 0; k < degrees; k++)
    ps_scale(waves, spectrum[m + k], first->of_potentials + k * waves, at->per_degree + k * waves);
  memset(product, 0, waves * waves * sizeof *product);
  ps_add_outer_products(at->waves, at->waves, degrees, at->per_degree, second->of_potentials,
                        product);
}

static void square_emission(search *at, const ps_cap_encounter *encounter, int side,
                            const double *spectrum, int top, double *square) {
  const ps_reflector *reflector = &encounter->reflector[side];
  multiply_emissions(at, encounter->m, reflector, reflector, spectrum, top, square);
}

/* The tables hold exactly what one axis has with its own image in a private response. In a very
 * thin layer the collective one adds next to nothing. */
static bool has_exact_image(const ps_contact_design *design, int family) {
  const bool is_very_thin = design->kappa * design->families[family].smallest >= PS_VERY_THIN;
  for (size_t k = 1; k < design->family_count && !is_very_thin; k++)
    if (design->families[k].collective_degree >= 0) return false;
  const ps_patchwork *caps = ps_patchwork_of(design, family);
  return caps && caps->profiles[0].copies + caps->profiles[1].copies == 1;
}

/* A uniform sphere or a wall is at a potential of 1. */
static void square_sources(search *at, const partner *with) {
  const ps_cap_encounter *encounter = &with->encounter;
  const ps_contact_design *design = encounter->design;
  square_emission(at, encounter, 0, with->spectrum[0],
                  has_exact_image(design, at->family) ? design->families[at->family].fixed_degree
                                                      : at->modes->top,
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
  PS_RESERVE(&at->runtime.pool, at->basis, waves * waves);
  PS_RESERVE(&at->runtime.pool, at->energy, waves * waves);
  PS_RESERVE(&at->runtime.pool, at->spectrum, degrees);
  PS_RESERVE(&at->runtime.pool, at->per_degree, waves * degrees);
  for (int k = 0; k < 3; k++) PS_RESERVE(&at->runtime.pool, at->square[k], waves * waves);
  return ps_check_memory(&at->runtime);
}

/* ---- The singular vectors ---- */

static const ps_cap_encounter *first_encounter(const search *at) {
  return &at->partners[0].encounter;
}

static bool find_basis(search *at) {
  const int waves = at->waves;
  square_emission(at, first_encounter(at), 0, at->emphasis[ABOVE_OWN], at->modes->top, at->basis);
  if (!ps_find_modes(waves, at->basis, at->eigenvalues)) return false;
  for (int k = 0; k < waves; k++) {
    const bool counts = at->eigenvalues[k] > 1e-13 * at->eigenvalues[waves - 1];
    ps_scale((size_t)waves, counts ? 1 / sqrt(at->eigenvalues[k]) : 0, at->basis + k * waves,
             at->basis + k * waves);
  }
  return true;
}

/* The same charges make another spectrum of potentials on another radius. */
static const double *emphasis_at(search *at, const ps_cap_encounter *own, int which, int power) {
  const double *first = first_encounter(at)->potentials[0];
  for (int n = 1; n <= at->modes->top; n++) {
    const double ratio = first[n] > 0 ? own->potentials[0][n] / first[n] : 0;
    at->spectrum[n] = at->emphasis[which][n] * (power == 2 ? ratio * ratio : ratio);
  }
  return at->spectrum;
}

static double importance_of(search *at, const ps_cap_encounter *own, int which) {
  square_emission(at, own, 0, emphasis_at(at, own, which, 2), at->modes->top, at->square[0]);
  return (own->m > 0 ? 2 : 1) *
         ps_dot_rows((size_t)at->waves * (size_t)at->waves, at->square[0], at->incoming);
}

/* Takes up the waves that come in to one radius. */
static void add_radius(search *at, const ps_cap_encounter *own) {
  const int waves = at->waves;
  double *const *square = at->square;
  at->whole += importance_of(at, own, ALL_DEGREES);
  at->of_modes += importance_of(at, own, ABOVE_OWN);
  if (own != first_encounter(at))
    multiply_emissions(at, own->m, &first_encounter(at)->reflector[0], &own->reflector[0],
                       emphasis_at(at, own, ABOVE_OWN, 1), at->modes->top, square[0]);
  ps_multiply_across(waves, waves, waves, at->basis, square[0], square[1]);
  ps_multiply(waves, waves, waves, 1, square[1], at->incoming, 0, square[2]);
  ps_add_outer_products(waves, waves, waves, square[2], square[1], at->energy);
}

static void store_modes(search *at, const ps_cap_encounter *own, struct ps_modes_of_order *order) {
  const int degrees = at->modes->top - own->m + 1;
  for (int mode = 0; mode < PS_MOST_MODES_OF_ORDER; mode++) {
    const int k = at->waves - 1 - mode;
    double *shape = order->shapes + mode * degrees;
    order->importance[mode] = (own->m > 0 ? 2 : 1) * at->eigenvalues[k];
    ps_multiply(at->waves, 1, at->waves, 1, at->basis, at->energy + k * at->waves, 0,
                at->per_degree);
    ps_multiply_across(degrees, 1, at->waves, own->reflector[0].of_potentials, at->per_degree,
                       shape);
    for (int n = own->m; n <= at->modes->top; n++) shape[n - own->m] *= own->potentials[0][n];
  }
}

static polsphere_status listen_to_all(search *at, int m) {
  for (int k = 0; k < at->partner_count; k++) {
    partner *with = &at->partners[k];
    ps_lay_waves_of_caps(at->widest_distance, false, m, &with->encounter);
    at->waves = with->encounter.waves.count;
    PS_TRY(reserve_squares(at));
    PS_TRY(ps_take_order(m, at->waves, &with->encounter));
    const int of_radius = k % at->partners_of_a_radius;
    if (k == 0) memset(at->energy, 0, ps_capacity(at->energy));
    if (k == 0) at->has_failed |= !find_basis(at);
    if (of_radius == 0) memset(at->incoming, 0, ps_capacity(at->incoming));
    listen_to(at, with);
    if (of_radius + 1 == at->partners_of_a_radius) add_radius(at, &with[-of_radius].encounter);
  }
  return POLSPHERE_OK;
}

static polsphere_status search_order(search *at, int m) {
  struct ps_modes_of_order *order = &at->modes->of_order[m];
  PS_RESERVE(&at->solved->runtime.pool, order->shapes,
             PS_MOST_MODES_OF_ORDER * (size_t)(at->modes->top - m + 1));
  PS_TRY(ps_check_memory(&at->solved->runtime));
  at->of_modes = 0;
  PS_TRY(listen_to_all(at, m));
  if (!at->has_failed && ps_find_modes(at->waves, at->energy, at->eigenvalues))
    store_modes(at, first_encounter(at), order);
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
    for (int n = 0; n <= design->families[at->family].fixed_degree; n++)
      modes->weights[k * length + n] = 0;
  }
  const double *potentials = at->partners[0].encounter.potentials[0];
  for (size_t n = 0; n < length; n++)
    modes->emphasis[n] = at->emphasis[ABOVE_OWN][n] > 1e-200
                             ? at->emphasis[ABOVE_OWN][n] / ps_square(potentials[n])
                             : 0;
  return POLSPHERE_OK;
}

static polsphere_status search_orders(search *at) {
  const ps_contact_design *design = &at->solved->design;
  ps_cap_modes *modes = at->modes;
  PS_TRY(gather_partners(at));
  PS_TRY(emphasize(at));
  PS_TRY(expand_caps(at));
  const int degree = design->families[at->family].fixed_degree;
  const double faintest = 0.005 * ps_square(design->caps.tolerance);
  modes->orders = 0;
  modes->all_importance = 0;
  for (int m = 0; m < PS_MOST_CAP_ORDERS && m <= modes->top; m++) {
    if (ps_has_failed(at->runtime.fault)) break;
    PS_TRY(search_order(at, m));
    modes->orders++;
    modes->all_importance += at->of_modes;
    if (m > degree && at->of_modes <= faintest * at->whole) break;
  }
  /* Both sides lose what is dropped, and the whole has counted the force and the torque. */
  const double per_whole = at->whole > 0 ? 4 / at->whole : 0;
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
  while (lost > tolerance * tolerance) {
    const int m = order_of_next_mode(modes, kept);
    if (m < 0 || (kept[m] == layout->modes[m] && layout->mode_count == PS_MOST_CAP_MODES)) break;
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
