#include "contact/solved_pairs.h"

#include "contact/gap_samples.h"
#include "contact/split.h"
#include "math/rows.h"

#include <string.h>

struct ps_solved {
  struct ps_solved *next;
  ps_solved_key key;
  bool filled; /* perhaps with zeros, if a fault was waiting for the next reduction */
  bool sound;
  double numbers[];
};

void ps_adopt_design(ps_solved_pairs *solved, ps_fault *fault, const ps_contact_design *design) {
  ps_pool_free(&solved->runtime.pool);
  *solved = (ps_solved_pairs){
      .runtime = {.fault = fault},
      .design = *design,
      .axis = ps_make_gap_axis(design->intervals, design->reach, design->image_reach)};
}

/* Lagrange's weights for the steps from `first` on. */
static ps_interpolation interpolate_from(int first, int width, double step) {
  if (fabs(step - rint(step)) < 1e-9) return (ps_interpolation){(int)rint(step), 1, {1}};
  ps_interpolation found = {first, width, {0}};
  for (int k = 0; k < width; k++) {
    found.weight[k] = 1;
    for (int other = 0; other < width; other++)
      if (other != k) found.weight[k] *= (step - first - other) / (k - other);
  }
  return found;
}

ps_interpolation ps_interpolate(double step, int width) {
  return interpolate_from((int)floor(step) + 1 - width / 2, width, step);
}

static ps_interpolation interpolate_kappa(const ps_contact_design *design, double kappa) {
  return interpolate_from(
      -1, 3, kappa == design->kappa ? 0 : (kappa - design->kappa) / design->kappa_step);
}

static struct ps_solved *recall(struct ps_solved *list, ps_solved_key wanted) {
  while (list && memcmp(&list->key, &wanted, sizeof wanted) != 0) list = list->next;
  return list;
}

polsphere_status ps_recall_or_find(ps_solved_pairs *solved, ps_shelf shelf, ps_solved_key wanted,
                                   size_t count, const double **numbers) {
  const ps_fault *fault = solved->runtime.fault;
  struct ps_solved *entry = recall(*shelf.list, wanted);
  if (!entry) {
    entry = ps_reserve(&solved->runtime.pool, NULL, sizeof *entry + count * sizeof(double), 1);
    PS_TRY(ps_check_memory(&solved->runtime));
    *entry = (struct ps_solved){.next = *shelf.list, .key = wanted};
    *shelf.list = entry;
  }
  *numbers = entry->numbers;
  if (entry->sound || (entry->filled && fault->status != POLSPHERE_OK)) return POLSPHERE_OK;
  entry->filled = false;
  memset(entry->numbers, 0, count * sizeof(double));
  PS_TRY(shelf.find(shelf.context, wanted, entry->numbers));
  entry->filled = true;
  entry->sound = fault->status == POLSPHERE_OK;
  return POLSPHERE_OK;
}

static double kappa_of(const ps_contact_design *design, ps_solved_key at) {
  return design->kappa + at.kappa_step * design->kappa_step;
}

static double radius_of(const ps_contact_design *design, ps_size_node at) {
  return design->families[at.family].anchor * exp(at.step * design->families[at.family].spacing);
}

static polsphere_status find_split(void *context, ps_solved_key at, double *private_part) {
  const ps_solved_pairs *solved = context;
  const ps_contact_design *design = &solved->design;
  const ps_family *family = &design->families[at.side[0].family];
  if (family->collective_degree < 0) return POLSPHERE_OK;
  const ps_surroundings around = {kappa_of(design, at),       design->cutoff,
                                  design->smallest_neighbour, design->largest_neighbour,
                                  family->boundary,           radius_of(design, at.side[0]),
                                  design->packed != 0};
  return ps_split_response(solved->runtime.fault, &around, family->collective_degree, private_part);
}

static polsphere_status split_of(ps_solved_pairs *solved, ps_size_node at, int kappa_step,
                                 const double **private_part) {
  return ps_recall_or_find(solved, (ps_shelf){&solved->splits, find_split, solved},
                           (ps_solved_key){{at, at}, .kappa_step = kappa_step}, PS_MAX_DEGREE,
                           private_part);
}

polsphere_status ps_private_part_at(ps_solved_pairs *solved, double kappa, ps_size_point size,
                                    double *private_part) {
  const size_t count = (size_t)solved->design.families[size.family].collective_degree + 1;
  const ps_interpolation salt = interpolate_kappa(&solved->design, kappa);
  const ps_interpolation radius = ps_interpolate(size.step, PS_WIDEST_STENCIL);
  memset(private_part, 0, count * sizeof *private_part);
  for (int s = 0; s < salt.count; s++)
    for (int k = 0; k < radius.count; k++) {
      const double *found = NULL;
      PS_TRY(
          split_of(solved, (ps_size_node){size.family, radius.first + k}, salt.first + s, &found));
      ps_add_scaled(count, salt.weight[s] * radius.weight[k], found, private_part);
    }
  return POLSPHERE_OK;
}

size_t ps_pair_numbers(const ps_contact_design *design, int first_family, int second_family) {
  return 2 * (size_t)(design->intervals + 1) * PS_QUAD *
         (size_t)ps_quad_count(ps_layout_of(design, first_family, second_family));
}

polsphere_status ps_describe_pair(ps_solved_pairs *solved, ps_solved_key at, ps_two_body *pair) {
  const ps_contact_design *design = &solved->design;
  *pair = (ps_two_body){.kappa = kappa_of(design, at),
                        .bessel_scale = design->bessel_scale,
                        .layout = ps_layout_of(design, at.side[0].family, at.side[1].family),
                        .finest_gap = design->finest_gap,
                        .most_waves = design->most_waves};
  for (int side = 0; side < 2; side++) {
    const ps_family *family = &design->families[at.side[side].family];
    /* Degree 1 is there for the dipoles of an analysis. */
    const int degree = (int)fmin(fmax(family->degree, 1), pair->layout.degree);
    pair->body[side] = (ps_body){family->boundary, radius_of(design, at.side[side]), degree,
                                 family->collective_degree, NULL};
    PS_TRY(split_of(solved, at.side[side], at.kappa_step, &pair->body[side].private_part));
  }
  return POLSPHERE_OK;
}

static polsphere_status find_pair(void *context, ps_solved_key at, double *numbers) {
  ps_solved_pairs *solved = context;
  ps_two_body pair;
  PS_TRY(ps_describe_pair(solved, at, &pair));
  const size_t entries = PS_QUAD * (size_t)ps_quad_count(pair.layout);
  ps_gap_samples samples;
  ps_choose_gaps(solved->axis, pair.kappa, ps_contact_distance(&pair), entries, numbers, &samples);
  PS_TRY(ps_solve_two_body(solved->runtime.fault, &pair, samples.count, samples.gaps,
                           samples.values, samples.slopes));
  ps_finish_samples(&samples, PS_QUAD);
  return POLSPHERE_OK;
}

void ps_blend_pair(const ps_contact_design *design, double kappa, const ps_size_point sizes[2],
                   ps_blend *blend) {
  const ps_interpolation salt = interpolate_kappa(design, kappa);
  const ps_interpolation along[2] = {ps_interpolate(sizes[0].step, PS_WIDEST_STENCIL),
                                     ps_interpolate(sizes[1].step, PS_WIDEST_STENCIL)};
  blend->count = 0;
  for (int s = 0; s < salt.count; s++)
    for (int i = 0; i < along[0].count; i++)
      for (int j = 0; j < along[1].count; j++) {
        const ps_size_node node[2] = {{sizes[0].family, along[0].first + i},
                                      {sizes[1].family, along[1].first + j}};
        const bool exchanged = node[0].family != node[1].family ? node[0].family > node[1].family
                                                                : node[0].step > node[1].step;
        blend->parts[blend->count++] =
            (ps_ingredient){{{node[exchanged], node[!exchanged]}, .kappa_step = salt.first + s},
                            salt.weight[s] * along[0].weight[i] * along[1].weight[j],
                            exchanged};
      }
}

void ps_blend_wall(const ps_contact_design *design, double kappa, ps_size_point size, int wall,
                   ps_blend *blend) {
  const ps_interpolation salt = interpolate_kappa(design, kappa);
  const ps_interpolation radius = ps_interpolate(size.step, PS_WIDEST_STENCIL);
  if (ps_same_boundary(design->walls[wall], design->walls[0])) wall = 0;
  blend->count = 0;
  for (int s = 0; s < salt.count; s++)
    for (int k = 0; k < radius.count; k++) {
      const ps_size_node sphere = {size.family, radius.first + k};
      blend->parts[blend->count++] = (ps_ingredient){{{sphere, sphere}, salt.first + s, wall},
                                                     .weight = salt.weight[s] * radius.weight[k]};
    }
}

void ps_add_quads(const ps_ingredient *part, size_t count, const double *numbers, double *sum) {
  for (size_t k = 0; k < count; k += 2) {
    sum[k] += part->weight * numbers[k + part->exchanged];
    sum[k + 1] += part->weight * numbers[k + !part->exchanged];
  }
}

polsphere_status ps_pair_at(ps_solved_pairs *solved, double kappa, const ps_size_point sizes[2],
                            double *numbers) {
  const size_t count = ps_pair_numbers(&solved->design, sizes[0].family, sizes[1].family);
  ps_blend blend;
  ps_blend_pair(&solved->design, kappa, sizes, &blend);
  memset(numbers, 0, count * sizeof *numbers);
  for (const ps_ingredient *part = blend.parts; part < blend.parts + blend.count; part++) {
    const double *found = NULL;
    PS_TRY(ps_recall_or_find(solved, (ps_shelf){&solved->pairs, find_pair, solved}, part->key,
                             count, &found));
    ps_add_quads(part, count, found, numbers);
  }
  return POLSPHERE_OK;
}

/* The lone energy comes first, and then the table. */
static polsphere_status find_wall(void *context, ps_solved_key at, double *numbers) {
  ps_solved_pairs *solved = context;
  ps_two_body pair;
  PS_TRY(ps_describe_pair(solved, at, &pair));
  pair.layout.degree = pair.body[0].degree;
  ps_gap_samples samples;
  ps_choose_gaps(solved->axis, pair.kappa, ps_contact_distance(&pair), ps_wall_entries(pair.layout),
                 numbers + 1, &samples);
  PS_TRY(ps_solve_at_wall(solved->runtime.fault, &pair, solved->design.walls[at.wall], &samples,
                          numbers));
  ps_finish_samples(&samples, 0);
  return POLSPHERE_OK;
}

polsphere_status ps_wall_tables_at(ps_solved_pairs *solved, double kappa, ps_size_point size,
                                   int wall, ps_wall_tables *tables) {
  const ps_contact_design *design = &solved->design;
  ps_blend blend;
  ps_blend_wall(design, kappa, size, wall, &blend);
  *tables = (ps_wall_tables){
      .layout = {(int)fmax(design->families[size.family].degree, 1), design->orders},
      .axis = solved->axis,
      .count = blend.count};
  const size_t count = 1 + 2 * (size_t)(design->intervals + 1) * ps_wall_entries(tables->layout);
  for (int k = 0; k < blend.count; k++) {
    const double *found = NULL;
    PS_TRY(ps_recall_or_find(solved, (ps_shelf){&solved->walls, find_wall, solved},
                             blend.parts[k].key, count, &found));
    tables->weight[k] = blend.parts[k].weight;
    tables->lone_energy += tables->weight[k] * found[0];
    tables->numbers[k] = found + 1;
  }
  return POLSPHERE_OK;
}
