#include "terms/wall/reflections.h"

#include "math/vector3.h"
#include "model/material.h"
#include "terms/mesh/multipoles.h"
#include "terms/wall/fit.h"
#include "terms/wall/images.h"
#include "terms/wall/near.h"

typedef struct {
  ps_mirroring mirroring;
  ps_images images;
  int near_images; /* the first of them; a mesh has all of the others' low degrees */
  ps_pair_term pairs;
  double *switched; /* [sorted pairs] each one's share, times the cutoff's switch */
  char *energies;   /* [sorted pairs] */
} ps_chain;

typedef struct {
  const ps_pair_term *direct;
  ps_image_sites images;
  int chain_count;
  ps_chain *chains[PS_MAX_CHAINS];
  ps_wall_image *lent;
  ps_multipoles multipoles;

  /* What the chains' pairs are loaded from. */
  ps_configuration configuration;
  polsphere_system system;
  polsphere_pairs list;
  int *ends[2];
  double *shares;
} ps_wall_term;

/* ---- The chains ---- */

/* Degree n has waves that decay over about 1 / n of the way to the image. An ion may come as close
 * as it likes, but sees little change below the lengths of the salt and of the regulation. */
static ps_reflections reflections_of(const ps_plan *plan, int chain) {
  const ps_walls *walls = plan->walls;
  ps_reflections found = {.kappa = plan->law.kappa};
  double rate = found.kappa + 1 / PS_LARGEST_INPUT;
  for (int bounce = 0; bounce < ps_chain_length(walls, chain); bounce++) {
    const int k = ps_wall_of_bounce(walls, chain, bounce);
    found.boundary[k] = plan->surfaces.walls[k].boundary;
    if (found.bounces[k]++ == 0 && !ps_is_held(found.boundary[k]))
      rate += ps_wall_regulation(found.boundary[k], found.kappa);
  }
  const double widest_gap =
      fmin(plan->settings.cutoff, found.kappa > 0 ? 20 / found.kappa : 1e3 / rate);
  found.farthest = 2 * plan->radii.largest + widest_gap;
  found.nearest = plan->radii.smallest > 0 ? plan->radii.smallest / (plan->summary.nmax + 3)
                                           : fmin(0.003 / rate, 0.01 * found.farthest);
  return found;
}

/* A longer chain is weaker, and may be cruder. */
static double allowed_error(const ps_plan *plan, int chain) {
  const double allowed = 0.6 * ps_tolerance(plan, PS_MESH);
  const int crossings = ps_chain_length(plan->walls, chain) - 1;
  if (crossings == 0) return allowed;
  return allowed * exp(fmin(0.7 * plan->law.kappa * crossings * ps_slit_width(plan->walls), 30));
}

/* Past 35 Debye lengths an image is lost in rounding. */
static polsphere_status count_chains(const ps_configuration *real, int *count) {
  const ps_plan *plan = real->plan;
  *count = 1;
  if (plan->walls->count == 1) return POLSPHERE_OK;
  const double width = ps_slit_width(plan->walls);
  const double reach = fmin(plan->law.cutoff, 35 / plan->law.kappa);
  const double longest = floor((reach + 2.5 * plan->radii.largest) / width) + 1;
  if (2 * longest > PS_MAX_CHAINS)
    return ps_refuse(
        real->runtime->fault,
        "a slit of width %g has %.3g reflections within a reach of %g, and the limit is "
        "%d; shorten the cutoff, add salt, or widen the slit",
        width, longest, reach, PS_MAX_CHAINS / 2);
  *count = 2 * (int)longest;
  return POLSPHERE_OK;
}

/* ---- Their pairs ---- */

static void consider_pair(ps_wall_term *term, int first, int second, double share) {
  const ps_image_sites *images = &term->images;
  if (first < 0 || second < 0) return;
  const size_t image = ps_image_site(images, (size_t)second);
  if (ps_gap_between(&images->spheres, (size_t)first, image) >=
      images->real->plan->law.cutoff + images->skin)
    return;
  term->ends[0][term->list.count] = first;
  term->ends[1][term->list.count] = (int)image;
  term->shares[term->list.count++] = share;
}

/* By symmetry one sphere and the other's image stand for the reverse too, so a sphere and its own
 * image count half. */
static polsphere_status list_pairs(ps_wall_term *term) {
  const ps_image_sites *images = &term->images;
  const ps_spheres *real = images->real->spheres;
  const ps_pair_arrays *direct = &term->direct->sorted.arrays;
  const size_t slots = term->direct->sorted.chunks * PS_CHUNK;
  ps_pool *pool = &images->real->runtime->pool;
  for (int side = 0; side < 2; side++) PS_RESERVE(pool, term->ends[side], slots + images->members);
  PS_RESERVE(pool, term->shares, slots + images->members);
  PS_TRY(ps_check_memory(images->real->runtime));
  term->list = (polsphere_pairs){.first = term->ends[0],
                                 .second = term->ends[1],
                                 .weight = term->shares,
                                 .share = term->shares};
  for (size_t k = 0; k < images->owned; k++) consider_pair(term, (int)k, (int)k, 0.5);
  for (size_t k = 0; k < slots; k++)
    if (direct->second[k] / PS_QUAD != ps_padding_site(real))
      consider_pair(term, images->member[direct->first[k] / PS_QUAD],
                    images->member[direct->second[k] / PS_QUAD],
                    direct->share ? direct->share[k] : 1);
  return POLSPHERE_OK;
}

static size_t slots_of(const ps_chain *chain) { return chain->pairs.sorted.chunks * PS_CHUNK; }

/* With the images at the mirror. Nothing for the padding. */
static void find_switches(const ps_wall_term *term, ps_chain *chain) {
  const ps_pair_arrays *pairs = &chain->pairs.sorted.arrays;
  const ps_spheres *sites = &term->images.spheres;
  const ps_law *law = &term->configuration.plan->law;
  for (size_t k = 0; k < slots_of(chain); k++) {
    const size_t image = pairs->second[k] / PS_QUAD;
    chain->switched[k] =
        image == ps_padding_site(sites)
            ? 0
            : pairs->share[k] *
                  ps_switch_at(law, ps_gap_between(sites, pairs->first[k] / PS_QUAD, image)).value;
  }
}

static polsphere_status load_chain(ps_wall_term *term, int number, ps_chain *chain) {
  const ps_plan *plan = term->configuration.plan;
  ps_runtime *runtime = term->configuration.runtime;
  const ps_reflections reflections = reflections_of(plan, number);
  ps_fit_images(&reflections, allowed_error(plan, number), &chain->images);
  chain->near_images = chain->images.count;
  while (ps_has_mesh(plan) && chain->near_images > 0 &&
         chain->images.setback[chain->near_images - 1] > plan->ewald.deepest_image)
    chain->near_images--;
  chain->pairs.is_image = true;
  chain->mirroring = ps_mirroring_of(plan->walls, number);
  ps_place_images(&term->images, chain->mirroring);
  if (!term->images.spheres.listed_as_before) PS_TRY(list_pairs(term));
  PS_TRY(ps_term_of_pairs.load(&chain->pairs, &term->configuration));

  chain->pairs.energies = NULL;
  if (chain->images.count < 2) return POLSPHERE_OK;
  PS_RESERVE(&runtime->pool, chain->switched, slots_of(chain));
  chain->pairs.energies =
      PS_RESERVE(&runtime->pool, chain->energies, slots_of(chain) * sizeof(double));
  PS_TRY(ps_check_memory(runtime));
  find_switches(term, chain);
  return POLSPHERE_OK;
}

/* The mesh adds the smooth part of these images too, and so it is taken out of their pairs. */
static polsphere_status share_with_mesh(ps_wall_term *term, ps_configuration *real) {
  real->images =
      PS_RESERVE(&real->runtime->pool, term->lent, (size_t)term->chain_count * PS_MAX_IMAGES);
  PS_TRY(ps_check_memory(real->runtime));
  for (int k = 0; k < term->chain_count; k++) {
    const ps_chain *chain = term->chains[k];
    for (int image = 0; image < chain->near_images; image++)
      term->lent[real->image_count++] = (ps_wall_image){
          chain->mirroring, chain->images.setback[image], chain->images.weight[image]};
  }
  const ps_plan *plan = real->plan;
  PS_TRY(ps_load_multipoles(
      &term->configuration,
      plan->law.cutoff + 2 * real->spheres->widest + plan->ewald.deepest_image, &term->multipoles));
  real->smooth_part = term->configuration.smooth_part;
  return POLSPHERE_OK;
}

static polsphere_status load_walls(void *state, ps_configuration *real) {
  ps_wall_term *term = state;
  PS_TRY(ps_check_walls_beside(real->plan->walls, &real->plan->settings, real->system->box,
                               real->runtime->fault));
  PS_TRY(count_chains(real, &term->chain_count));
  PS_TRY(ps_load_image_sites(real, &term->images));
  term->direct = real->pairs;
  term->system.pairs = &term->list;
  term->configuration =
      (ps_configuration){real->runtime, real->plan, &term->images.spheres, .system = &term->system};
  for (int k = 0; k < term->chain_count; k++) {
    if (!PS_RESERVE(&real->runtime->pool, term->chains[k], 1))
      return ps_check_memory(real->runtime);
    PS_TRY(load_chain(term, k, term->chains[k]));
    PS_TRY(ps_check_interrupt(real->runtime->fault));
  }
  return ps_has_mesh(real->plan) ? share_with_mesh(term, real) : POLSPHERE_OK;
}

/* ---- A pass ---- */

static void take_up_image(ps_wall_term *term, ps_chain *chain, int image, double sign) {
  const ps_pair_arrays *pairs = &chain->pairs.sorted.arrays;
  chain->pairs.setback = chain->images.setback[image];
  chain->pairs.faintness = -log(fmin(fmax(fabs(chain->images.weight[image]), 1e-6), 1));
  ps_set_back_images(&term->images, chain->mirroring, chain->pairs.setback);
  ps_place_padding_site(&chain->pairs, &term->images.buffers);
  ps_scale(slots_of(chain), sign * chain->images.weight[image],
           image > 0 ? chain->switched : pairs->share, pairs->weight);
}

static void take_out_smooth_part(ps_wall_term *term, ps_chain *chain, ps_pass_request request) {
  ps_moment_set sets[2];
  const int count = ps_sets_for(&term->multipoles, &term->images.buffers, request, sets);
  for (ps_moment_set *set = sets; set < sets + count; set++) {
    ps_store_polynomials(set);
    for (int image = 0; image < chain->near_images; image++) {
      take_up_image(term, chain, image, 1);
      ps_take_out_of_pairs(set, &chain->pairs);
    }
    ps_add_fields_of_pairs(set);
  }
}

static polsphere_status apply_image(ps_wall_term *term, ps_chain *chain, int image, bool takes_back,
                                    ps_pass_request request) {
  PS_TRY(ps_check_interrupt(term->configuration.runtime->fault));
  take_up_image(term, chain, image, takes_back ? -1 : 1);
  chain->pairs.stops_at_mesh = takes_back;
  return ps_term_of_pairs.apply(&chain->pairs, &term->images.buffers, request);
}

/* The mirror image comes last, when the others have left their energies. */
static polsphere_status apply_chain(ps_wall_term *term, ps_chain *chain, ps_pass_request request) {
  const ps_plan *plan = term->configuration.plan;
  if (chain->pairs.energies && ps_yields_force(request.kind))
    memset(chain->pairs.energies, 0, ps_row_bytes(&term->images.buffers, slots_of(chain)));
  if (ps_has_smooth_part(plan)) take_out_smooth_part(term, chain, request);
  const bool exceeds_mesh = term->images.spheres.degree > plan->ewald.degree && !request.near_only;
  for (int image = (exceeds_mesh ? chain->images.count : chain->near_images) - 1; image >= 0;
       image--) {
    if (image >= chain->near_images) PS_TRY(apply_image(term, chain, image, true, request));
    PS_TRY(apply_image(term, chain, image, false, request));
  }
  return POLSPHERE_OK;
}

static polsphere_status apply_walls(void *state, ps_buffers *buffers, ps_pass_request request) {
  ps_wall_term *term = state;
  for (int k = 0; k < term->chain_count; k++) {
    ps_chain *chain = term->chains[k];
    if (slots_of(chain) == 0 || chain->near_images == 0) continue;
    PS_TRY(ps_reflect_moments(&term->images, chain->mirroring, buffers, request));
    PS_TRY(apply_chain(term, chain, request));
    ps_reflect_results(&term->images, chain->mirroring, buffers, request);
  }
  return POLSPHERE_OK;
}

const ps_term ps_term_of_reflections = {sizeof(ps_wall_term), ps_has_walls, load_walls,
                                        .apply = apply_walls};
