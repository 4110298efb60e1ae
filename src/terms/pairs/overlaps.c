#include "terms/pairs/overlaps.h"

#include "math/rows.h"
#include "math/scalar.h"
#include "math/vector3.h"

typedef struct {
  const ps_pair_term *pairs;
  bool measured;   /* for this configuration */
  double count;    /* this process's overlapping pairs, by weight */
  double *damping; /* [rows] 1 / (1 + crowding) */
  double *pull;    /* [rows] the energy's slope with the crowding */
} overlap_term;

/* Of a sphere that another reaches to its centre. Shallow overlaps add next to none. */
static const double full_crowding = 8;

typedef struct {
  size_t index, row[2];
  double weight;
  double apart[3];              /* from the first to the second */
  double crowding[2], slope[2]; /* of each side, and with the distance */
} overlap;

/* A point ion answers no field, so it crowds nothing. */
static void weigh_overlap(const double radius[2], double depth, overlap *pair) {
  for (int side = 0; side < 2 && radius[0] > 0 && radius[1] > 0; side++) {
    const double t = fmin(depth / radius[side], 1);
    pair->crowding[side] = pair->weight * full_crowding * smoothstep(t);
    pair->slope[side] = -pair->weight * full_crowding * smoothstep_slope(t) / radius[side];
  }
}

/* Moves to the first overlapping pair from found->index on. Returns whether there is one. */
static bool find_overlap(const ps_pair_term *pairs, overlap *found) {
  const ps_pair_arrays *arrays = &pairs->sorted.arrays;
  const ps_spheres *spheres = pairs->configuration->spheres;
  for (size_t k = found->index; k < pairs->sorted.chunks * PS_CHUNK; k++) {
    if (pairs->proximity[k / PS_CHUNK] != PS_OVERLAPPING) {
      k += PS_CHUNK - 1 - k % PS_CHUNK;
      continue;
    }
    const size_t first = arrays->first[k] / PS_QUAD;
    const size_t second = arrays->second[k] / PS_QUAD;
    if (second == ps_padding_site(spheres)) continue;
    *found = (overlap){.index = k,
                       .row = {first, arrays->second_row[k] / PS_QUAD},
                       .weight = arrays->weight ? fabs(arrays->weight[k]) : 1};
    ps_subtract(3, spheres->position + 3 * second, spheres->position + 3 * first, found->apart);
    const double radius[2] = {spheres->radius[first], spheres->radius[second]};
    const double distance = ps_length(found->apart);
    if (!(distance < radius[0] + radius[1]) && distance != 0) continue;
    weigh_overlap(radius, radius[0] + radius[1] - distance, found);
    return true;
  }
  return false;
}

static polsphere_status load_overlaps(void *state, ps_configuration *configuration) {
  overlap_term *term = state;
  const size_t rows = ps_row_count(configuration->runtime, configuration->spheres);
  term->pairs = configuration->pairs;
  term->measured = false;
  configuration->damping = PS_RESERVE(&configuration->runtime->pool, term->damping, rows);
  PS_RESERVE(&configuration->runtime->pool, term->pull, rows);
  return ps_check_memory(configuration->runtime);
}

static polsphere_status measure_crowding(void *state, ps_buffers *buffers,
                                         ps_pass_request request) {
  overlap_term *term = state;
  if (term->measured || request.near_only) return POLSPHERE_OK;
  double *sum = term->damping;
  memset(sum, 0, buffers->rows * sizeof *sum);
  term->count = 0;
  for (overlap pair = {0}; find_overlap(term->pairs, &pair); pair.index++) {
    term->count += pair.weight;
    for (int side = 0; side < 2; side++) sum[pair.row[side]] += pair.crowding[side];
  }
  double anywhere[2] = {term->count};
  if (!ps_is_alone(buffers->runtime))
    PS_TRY(ps_reduce(buffers->runtime, anywhere, 1, POLSPHERE_MAX));
  if (anywhere[0] > 0) ps_fold_ghosts(buffers->runtime, (polsphere_rows){sum, 1, false});
  for (size_t i = 0; i < buffers->spheres->owned; i++) sum[i] = sum[i] > 0 ? 1 / (1 + sum[i]) : 1;
  term->measured = true;
  return POLSPHERE_OK;
}

static void count_overlaps(const void *state, ps_totals *totals) {
  totals->overlaps = ((const overlap_term *)state)->count;
}

static void add_overlap_forces(void *state, const ps_results *results) {
  overlap_term *overlaps = state;
  results->report->overlaps = results->totals->overlaps;
  if (results->totals->overlaps == 0) return;
  ps_buffers *buffers = results->buffers;
  double *pull = overlaps->pull;
  for (size_t i = 0; i < buffers->spheres->owned; i++)
    pull[i] = overlaps->damping[i] < 1 ? -0.5 * overlaps->damping[i] * results->polarization[i] : 0;
  ps_fill_ghosts(buffers->runtime, (polsphere_rows){pull, 1, false});
  for (overlap pair = {0}; find_overlap(overlaps->pairs, &pair); pair.index++) {
    const double slope = pull[pair.row[0]] * pair.slope[0] + pull[pair.row[1]] * pair.slope[1];
    double on_first[3];
    ps_direction(pair.apart, on_first);
    for (int d = 0; d < 3; d++) on_first[d] *= slope;
    ps_add_pair_force(buffers, pair.row, pair.apart, on_first);
  }
}

const ps_term ps_term_of_overlaps = {sizeof(overlap_term),    ps_is_always_used,
                                     load_overlaps,           .apply = measure_crowding,
                                     .count = count_overlaps, .finish = add_overlap_forces};
