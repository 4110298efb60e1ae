#include "terms/nonlinear/term.h"

#include "terms/nonlinear/planning.h"
#include "terms/wall/near.h"

typedef struct {
  ps_configuration *configuration;
  ps_correction_lookup lookup;

  uint64_t generation; /* of the plan */
  struct ps_seated {
    ps_identity identity;
    int species;
    double step;
  } * seated;      /* [rows] */
  double *charged; /* [rows] 1 if a sphere's own charge keeps it linear */
  double *seat;    /* [rows] 0 for those that stay linear */
  bool shares_seat, has_spread;
  char *seats; /* the same for the kernels */
} nonlinear_term;

/* ---- Each sphere's seat among the slots ---- */

static polsphere_status reserve_rows(nonlinear_term *term, size_t rows) {
  const ps_configuration *configuration = term->configuration;
  ps_pool *pool = &configuration->runtime->pool;
  const size_t bytes_before = pool->bytes;
  PS_RESERVE(pool, term->seated, rows);
  PS_RESERVE(pool, term->charged, rows);
  PS_RESERVE(pool, term->seat, rows);
  PS_RESERVE(pool, term->seats, rows * PS_QUAD * sizeof(double));
  PS_TRY(ps_check_memory(configuration->runtime));
  const bool is_stale =
      pool->bytes != bytes_before || configuration->plan->generation != term->generation;
  for (size_t i = 0; is_stale && i < ps_capacity(term->seated) / sizeof *term->seated; i++)
    term->seated[i] = (struct ps_seated){{.material = -1}, .species = PS_LEFT_LINEAR};
  if (is_stale) memset(term->charged, 0, ps_capacity(term->charged));
  term->generation = configuration->plan->generation;
  return POLSPHERE_OK;
}

/* Collective. */
static void mark_charged_spheres(nonlinear_term *term) {
  const ps_configuration *configuration = term->configuration;
  const ps_spheres *spheres = configuration->spheres;
  for (size_t i = 0; i < spheres->owned; i++)
    term->charged[i] =
        spheres->material[i] >= 0 &&
        ps_takes_sphere_charge(&configuration->plan->materials[spheres->material[i]]) &&
        configuration->system->charge[i] != 0;
  ps_fill_ghosts(configuration->runtime, (polsphere_rows){term->charged, 1, false});
}

static int species_of_row(const nonlinear_term *term, size_t i) {
  return term->charged[i] == 0 ? term->seated[i].species : PS_LEFT_LINEAR;
}

static void cover_spheres(nonlinear_term *term, size_t rows) {
  const ps_plan *plan = term->configuration->plan;
  const ps_spheres *spheres = term->configuration->spheres;
  ps_corrections *tables = plan->surfaces.corrections;
  for (size_t i = 0; i < rows; i++) {
    const ps_identity sphere = {spheres->material[i], spheres->radius[i]};
    struct ps_seated *seated = &term->seated[i];
    if (!ps_same_identity(seated->identity, sphere)) {
      *seated = (struct ps_seated){sphere, ps_species_of(plan, sphere), 0};
      if (seated->species != PS_LEFT_LINEAR)
        seated->step = ps_step_of_radius(&tables->species[seated->species], sphere.radius);
    }
    const int species = species_of_row(term, i);
    if (species != PS_LEFT_LINEAR && !ps_is_covered(tables, species, seated->step))
      ps_cover_step(tables, species, seated->step);
  }
}

static void seat_spheres(nonlinear_term *term, size_t rows) {
  const ps_corrections *tables = term->configuration->plan->surfaces.corrections;
  term->shares_seat = true;
  term->has_spread = false;
  for (size_t i = 0; i < rows; i++) {
    const int species = species_of_row(term, i);
    const double seat = term->seat[i] =
        species == PS_LEFT_LINEAR ? 0 : ps_seat_of(tables, species, term->seated[i].step);
    term->has_spread |= seat != (int)seat;
    term->shares_seat &= seat == term->seat[0];
  }
}

static polsphere_status load_corrections(void *state, ps_configuration *configuration) {
  nonlinear_term *term = state;
  const ps_surfaces *surfaces = &configuration->plan->surfaces;
  const size_t rows = ps_row_count(configuration->runtime, configuration->spheres);
  term->configuration = configuration;
  PS_TRY(reserve_rows(term, rows));
  if (surfaces->reads_charges) mark_charged_spheres(term);
  cover_spheres(term, rows);
  PS_TRY(ps_complete_corrections(surfaces->corrections, configuration->runtime->fault));
  seat_spheres(term, rows);
  return POLSPHERE_OK;
}

/* ---- A pass ---- */

static void store_seats(nonlinear_term *term, const ps_buffers *buffers) {
  for (size_t i = 0; i < buffers->rows; i++) {
    const int slot = (int)term->seat[i];
    ps_store_real(buffers->format.single, term->seats, PS_QUAD * i, slot);
    ps_store_real(buffers->format.single, term->seats, PS_QUAD * i + 1, term->seat[i] - slot);
  }
}

static void lend_tables(nonlinear_term *term, const ps_buffers *buffers) {
  const ps_plan *plan = term->configuration->plan;
  const ps_corrections *tables = plan->surfaces.corrections;
  const bool is_one_table = term->shares_seat && !term->has_spread;
  const int slot = is_one_table && buffers->rows > 0 ? (int)term->seat[0] : 0;
  const size_t start = ps_table_start(tables, slot, slot);
  if (!is_one_table) store_seats(term, buffers);
  term->lookup = (ps_correction_lookup){
      .axis = tables->axis,
      .unit = ps_correction_unit(plan) / ps_square(buffers->field_unit),
      .values = buffers->format.single ? (const void *)(tables->single_values + start)
                                       : tables->values + start,
      .slots = tables->slots,
      .seats = is_one_table ? NULL : term->seats,
      .has_spread = term->has_spread};
  term->configuration->corrections = &term->lookup;
}

typedef struct {
  const nonlinear_term *term;
  const ps_buffers *buffers;
} passing;

static void correct_at_walls(void *job, ps_slice slice) {
  const nonlinear_term *term = ((passing *)job)->term;
  const ps_buffers *buffers = ((passing *)job)->buffers;
  const ps_plan *plan = term->configuration->plan;
  const ps_corrections *tables = plan->surfaces.corrections;
  const double unit = ps_correction_unit(plan) / ps_square(buffers->field_unit);
  for (size_t k = slice.begin; k < slice.end; k++) {
    const ps_near_wall *at = &term->configuration->near_walls->list[k];
    const int species = plan->surfaces.wall_species[at->wall];
    if (species == PS_LEFT_LINEAR || term->seat[at->sphere] == 0) continue;
    const polsphere_wall *wall = &plan->walls->wall[at->wall];
    const double seats[2] = {term->seat[at->sphere], ps_seat_of(tables, species, 0)};
    const ps_correction found = ps_read_correction(tables, seats, plan->law.kappa * at->gap);
    const ps_switch cut = ps_switch_at(&plan->law, fmax(at->gap, 0));
    const double strength = unit * buffers->spheres->radius[at->sphere] * ps_square(cut.value);
    double row[PS_QUAD] = {[PS_QUAD - 1] = strength * found.value / buffers->format.length_unit};
    row[wall->axis] =
        -ps_facing(wall) * strength *
        (found.slope * plan->law.kappa * at->gap_slope + 2 * found.value * cut.log_slope);
    ps_add_reals(buffers->format.single,
                 ps_thread_row(buffers, buffers->force, slice.thread, at->sphere), PS_QUAD, 1, row);
    slice.sums[at->wall] -= row[wall->axis];
  }
}

static polsphere_status apply_corrections(void *state, ps_buffers *buffers,
                                          ps_pass_request request) {
  nonlinear_term *term = state;
  term->configuration->corrections = NULL;
  if (!ps_yields_force(request.kind)) return POLSPHERE_OK;
  buffers->holds_energies = true;
  lend_tables(term, buffers);
  if (term->configuration->plan->walls)
    ps_sum_over(buffers->runtime, term->configuration->near_walls->count, correct_at_walls,
                &(passing){term, buffers}, buffers->wall_force, PS_MAX_WALLS);
  return POLSPHERE_OK;
}

static bool corrects_pairs(const ps_plan *plan) { return plan->summary.nonlinear; }

const ps_term ps_term_of_nonlinear_pairs = {sizeof(nonlinear_term), corrects_pairs,
                                            load_corrections, .apply = apply_corrections};
