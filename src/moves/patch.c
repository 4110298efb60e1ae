#include "moves/patch.h"

#include <stdio.h>

static void copy_to_images(void *context, polsphere_rows rows) {
  const ps_patch *patch = context;
  const size_t bytes = (size_t)rows.width * ps_real_size(rows.single);
  char *data = rows.data;
  for (size_t j = 0; j < (size_t)patch->system.ghosts; j++)
    memcpy(data + (patch->count + j) * bytes, data + (size_t)patch->owner[j] * bytes, bytes);
}

static void name_member(void *context, int member, char *text, size_t size) {
  snprintf(text, size, "sphere %d", ((const ps_patch *)context)->members[member].sphere);
}

polsphere_status ps_open_patch(ps_patch *patch, ps_fault *fault, size_t spheres) {
  if (!patch->runtime.fault) {
    patch->host = (polsphere_host){patch, copy_to_images, .name = name_member};
    patch->runtime = (ps_runtime){.fault = fault, .host = &patch->host};
    ps_init_operator(&patch->H, &patch->runtime);
  }
  PS_EXTEND(&patch->runtime.pool, patch->member_of, spheres);
  return ps_set_threads(&patch->runtime, 1);
}

void ps_empty_patch(ps_patch *patch) {
  for (size_t k = 0; k < patch->count; k++) patch->member_of[patch->members[k].sphere] = 0;
  patch->count = patch->link_count = 0;
}

/* There must be room. */
static int admit(ps_patch *patch, int sphere) {
  if (patch->member_of[sphere] == 0) {
    patch->members[patch->count++] = (ps_member){sphere, false};
    patch->member_of[sphere] = (int)patch->count;
  }
  return patch->member_of[sphere] - 1;
}

polsphere_status ps_admit(ps_patch *patch, int sphere) {
  PS_EXTEND(&patch->runtime.pool, patch->members, patch->count + 1);
  PS_TRY(ps_check_memory(&patch->runtime));
  admit(patch, sphere);
  return POLSPHERE_OK;
}

polsphere_status ps_link_member(ps_patch *patch, ps_locator *locator, size_t member, double *gap) {
  ps_pool *pool = &patch->runtime.pool;
  const size_t found = ps_find_neighbours(locator, pool, patch->members[member].sphere, gap);
  PS_EXTEND(pool, patch->members, patch->count + found);
  PS_EXTEND(pool, patch->links, patch->link_count + found);
  PS_TRY(ps_check_memory(&patch->runtime));
  for (size_t k = 0; k < found; k++) {
    const ps_neighbour *near = &locator->found[k];
    const int other = admit(patch, near->sphere);
    const bool is_listed = other == (int)member ? near->sense < 0 : patch->members[other].is_linked;
    if (is_listed) continue;
    patch->links[patch->link_count++] = (ps_link){
        (int)member, other, near->sense != 0, {near->image[0], near->image[1], near->image[2]}};
  }
  patch->members[member].is_linked = true;
  return POLSPHERE_OK;
}

/* Each link to an image has a ghost of its own, which costs less than finding those that agree. */
static void write_pairs(ps_patch *patch, ps_links links) {
  size_t count = 0;
  int ghosts = 0;
  for (const ps_link *link = patch->links + links.begin; link < patch->links + links.end; link++) {
    const size_t ghost = patch->count + (size_t)ghosts;
    patch->ends[0][count] = link->first;
    patch->ends[1][count++] = link->is_image ? (int)ghost : link->second;
    if (!link->is_image) continue;
    memcpy(patch->arrays.position[ghost], link->image, sizeof link->image);
    patch->owner[ghosts++] = link->second;
  }
  patch->pairs =
      (polsphere_pairs){.count = count, .first = patch->ends[0], .second = patch->ends[1]};
  patch->system.pairs = &patch->pairs;
  patch->system.ghosts = ghosts;
}

polsphere_status ps_load_patch(ps_patch *patch, const ps_plan *plan,
                               const ps_population *population, const ps_locator *locator,
                               ps_links links) {
  ps_pool *pool = &patch->runtime.pool;
  const size_t pairs = links.end - links.begin;
  ps_extend_arrays(&patch->arrays, pool, patch->count, pairs);
  for (int side = 0; side < 2; side++) PS_EXTEND(pool, patch->ends[side], pairs);
  PS_EXTEND(pool, patch->owner, pairs);
  PS_TRY(ps_check_memory(&patch->runtime));
  for (size_t k = 0; k < patch->count; k++) {
    const int sphere = patch->members[k].sphere;
    ps_put_sphere(&patch->arrays, k, &population->spheres[sphere], locator->nodes[sphere].home);
  }
  patch->system = ps_empty_system(population);
  ps_lend_arrays(&patch->arrays, patch->count, &patch->system);
  write_pairs(patch, links);
  PS_TRY(ps_load_operator(&patch->H, plan, ps_degree_to_solve(plan), &patch->system,
                          &(polsphere_output){0}));
  return patch->runtime.fault->status;
}
