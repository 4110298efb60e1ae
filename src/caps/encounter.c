/* The first wave is the uniform one, which carries a wall's charge. It is no part of the rule, so
 * side 1 sends none of it back. */
#include "caps/encounter.h"

#include "math/rows.h"
#include "math/vector3.h"

#include <string.h>

int ps_top_of_caps(const ps_contact_design *design, int family) {
  const ps_family *of = &design->families[family];
  return of->patchwork > 0 ? of->fixed_degree + (int)ceil(design->caps.wavenumber * of->anchor) : 0;
}

polsphere_status ps_open_encounter(const ps_solved_pairs *solved, const int families[2],
                                   ps_cap_encounter *encounter) {
  const ps_contact_design *design = encounter->design = &solved->design;
  ps_pool *pool = &encounter->runtime.pool;
  encounter->runtime.fault = solved->runtime.fault;
  PS_RESERVE(pool, encounter->waves.excess, PS_MOST_WAVES);
  PS_RESERVE(pool, encounter->waves.weight, PS_MOST_WAVES);
  for (int side = 0; side < (encounter->wall ? 1 : 2); side++) {
    const ps_body *body = &encounter->pair.body[side];
    const int top = ps_top_of_caps(design, families[side]);
    if (top == 0) continue;
    encounter->reflector[side].top_potential = top;
    if (!PS_RESERVE(pool, encounter->potentials[side], (size_t)top + 1)) break;
    ps_potentials_of_charges(body->boundary, encounter->pair.kappa, body->radius, top,
                             encounter->potentials[side]);
    double *potentials = encounter->potentials[side];
    ps_scale((size_t)top + 1, 1 / potentials[1], potentials, potentials);
  }
  return ps_check_memory(&encounter->runtime);
}

static double steepest_wave_of_caps(const ps_contact_design *design) {
  return hypot(design->caps.wavenumber, design->kappa) - design->kappa;
}

/* Near contact the low orders gather in a narrow patch, and the high ones do not. */
void ps_lay_waves_of_caps(double distance, bool with_reflections, int m,
                          ps_cap_encounter *encounter) {
  const ps_two_body *pair = &encounter->pair;
  const double spacing = encounter->waves.spacing = ps_wave_spacing(distance);
  double count = sqrt(steepest_wave_of_caps(encounter->design)) / spacing + 4;
  if (with_reflections)
    count =
        fmax(count, fmin(sqrt(ps_steepest_wave(pair, 0)) / spacing, pair->most_waves / (m + 1.0)));
  ps_lay_graded_waves(&encounter->waves, (int)fmin(count, PS_MOST_EVEN_WAVES));
}

static void describe_wall(ps_cap_encounter *encounter) {
  const ps_waves *waves = &encounter->waves;
  ps_reflector *wall = &encounter->reflector[1];
  memset(wall->reflection, 0, (size_t)(waves->count * waves->count) * sizeof(double));
  for (int k = 1; k < waves->count; k++)
    wall->reflection[k * waves->count + k] =
        ps_wall_reflection(*encounter->wall, encounter->pair.kappa, waves->excess[k]);
  if (encounter->m == 0)
    wall->emission[0] = 1 / (encounter->pair.body[0].radius * sqrt(waves->weight[0]));
}

static int degrees_of_caps(const ps_cap_encounter *encounter, int side) {
  return encounter->potentials[side]
             ? ps_moments_of_order(encounter->reflector[side].top_potential, encounter->m)
             : 0;
}

static polsphere_status describe_second_sphere(ps_cap_encounter *encounter) {
  const ps_reflector *first = &encounter->reflector[0];
  ps_reflector *second = &encounter->reflector[1];
  const size_t count = (size_t)encounter->waves.count;
  const size_t moments = (size_t)ps_moments_of_order(encounter->pair.body[1].degree, encounter->m);
  const size_t degrees = (size_t)degrees_of_caps(encounter, 1);
  if (encounter->is_symmetric) {
    memcpy(second->reflection, first->reflection, count * count * sizeof(double));
    memcpy(second->emission, first->emission, count * moments * sizeof(double));
    memcpy(second->of_potentials, first->of_potentials, count * degrees * sizeof(double));
  } else {
    PS_TRY(ps_describe_reflector(&encounter->runtime, &encounter->pair, 1, encounter->m,
                                 &encounter->waves, second));
  }
  for (size_t k = 0; k < count; k++) second->reflection[k] = second->reflection[k * count] = 0;
  for (size_t k = 0; k < moments; k++) second->emission[k * count] = 0;
  for (size_t k = 0; k < degrees; k++) second->of_potentials[k * count] = 0;
  return POLSPHERE_OK;
}

polsphere_status ps_take_order(int m, int most_sources, ps_cap_encounter *encounter) {
  ps_runtime *runtime = &encounter->runtime;
  const size_t count = (size_t)encounter->waves.count;
  const size_t sources = (size_t)fmax(most_sources, encounter->pair.layout.degree + 1);
  encounter->m = m;
  for (int side = 0; side < 2; side++) {
    ps_reflector *reflector = &encounter->reflector[side];
    PS_RESERVE(&runtime->pool, reflector->reflection, count * count);
    PS_RESERVE(&runtime->pool, reflector->emission, count * sources);
    if (encounter->potentials[side])
      PS_RESERVE(&runtime->pool, reflector->of_potentials,
                 count * (size_t)degrees_of_caps(encounter, side));
    PS_TRY(ps_check_memory(runtime));
    memset(reflector->emission, 0, count * sources * sizeof(double));
  }
  PS_TRY(ps_reserve_crossing(runtime, count, 2 * sources, &encounter->crossing));
  PS_TRY(ps_describe_reflector(runtime, &encounter->pair, 0, m, &encounter->waves,
                               &encounter->reflector[0]));
  if (!encounter->wall) return describe_second_sphere(encounter);
  describe_wall(encounter);
  return POLSPHERE_OK;
}

bool ps_cross(double gap, ps_cap_encounter *encounter) {
  const ps_two_body *pair = &encounter->pair;
  ps_crossing *crossing = &encounter->crossing;
  const double across_gap = (14 + 2 * pair->layout.degree) / gap;
  const double steepest =
      fmax(ps_steepest_wave(pair, gap), fmin(steepest_wave_of_caps(encounter->design), across_gap));
  crossing->used = ps_waves_up_to(&encounter->waves, steepest);
  if (!ps_cross_gap(pair->kappa, &encounter->waves, encounter->reflector, gap, crossing)) {
    ps_fail(encounter->runtime.fault, POLSPHERE_NOT_CONVERGED,
            "the equations of a sphere of radius %g with caps are singular at a gap of %g; use "
            "contact no",
            pair->body[0].radius, gap);
    return false;
  }
  for (int side = 0; side < 2; side++)
    ps_add_scaled((size_t)crossing->used * (size_t)ps_all_sources(crossing), 1,
                  crossing->emitted[side], crossing->reflected[side]);
  return true;
}
