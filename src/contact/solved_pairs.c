#include "contact/solved_pairs.h"

#include "contact/gap_samples.h"
#include "contact/split.h"
#include "math/rows.h"

#include <string.h>

typedef struct {
  int family, step;
} node;

typedef struct {
  node side[2]; /* a split, and a sphere at a wall, have the same one twice */
  int kappa_step, wall;
} key;

struct ps_solved {
  struct ps_solved *next;
  key key;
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

static struct ps_solved *recall(struct ps_solved *list, key wanted) {
  while (list && memcmp(&list->key, &wanted, sizeof wanted) != 0) list = list->next;
  return list;
}

typedef polsphere_status finder(ps_solved_pairs *solved, key wanted, double *numbers);

static polsphere_status recall_or_find(ps_solved_pairs *solved, struct ps_solved **list, key wanted,
                                       size_t count, finder *find, const double **numbers) {
  const ps_fault *fault = solved->runtime.fault;
  struct ps_solved *entry = recall(*list, wanted);
  if (!entry) {
    entry = ps_reserve(&solved->runtime.pool, NULL, sizeof *entry + count * sizeof(double), 1);
    PS_TRY(ps_check_memory(&solved->runtime));
    *entry = (struct ps_solved){.next = *list, .key = wanted};
    *list = entry;
  }
  *numbers = entry->numbers;
  if (entry->sound || (entry->filled && fault->status != POLSPHERE_OK)) return POLSPHERE_OK;
  entry->filled = false;
  memset(entry->numbers, 0, count * sizeof(double));
  PS_TRY(find(solved, wanted, entry->numbers));
  entry->filled = true;
  entry->sound = fault->status == POLSPHERE_OK;
  return POLSPHERE_OK;
}

static double kappa_of(const ps_contact_design *design, key at) {
  return design->kappa + at.kappa_step * design->kappa_step;
}

static double radius_of(const ps_contact_design *design, node at) {
  return design->families[at.family].anchor * exp(at.step * design->families[at.family].spacing);
}

static polsphere_status find_split(ps_solved_pairs *solved, key at, double *private_part) {
  const ps_contact_design *design = &solved->design;
  const ps_family *family = &design->families[at.side[0].family];
  if (family->collective_degree < 0) return POLSPHERE_OK;
  const ps_surroundings around = {kappa_of(design, at),       design->cutoff,
                                  design->smallest_neighbour, design->largest_neighbour,
                                  family->boundary,           radius_of(design, at.side[0]),
                                  design->packed != 0};
  return ps_split_response(solved->runtime.fault, &around, family->collective_degree, private_part);
}

static polsphere_status split_of(ps_solved_pairs *solved, node at, int kappa_step,
                                 const double **private_part) {
  return recall_or_find(solved, &solved->splits, (key){{at, at}, .kappa_step = kappa_step},
                        PS_MAX_DEGREE, find_split, private_part);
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
      PS_TRY(split_of(solved, (node){size.family, radius.first + k}, salt.first + s, &found));
      ps_add_scaled(count, salt.weight[s] * radius.weight[k], found, private_part);
    }
  return POLSPHERE_OK;
}

size_t ps_pair_numbers(const ps_contact_design *design, int first_family, int second_family) {
  return 2 * (size_t)(design->intervals + 1) * PS_QUAD *
         (size_t)ps_quad_count(ps_layout_of(design, first_family, second_family));
}

static polsphere_status describe_pair(ps_solved_pairs *solved, key at, ps_two_body *pair) {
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

static polsphere_status find_pair(ps_solved_pairs *solved, key at, double *numbers) {
  ps_two_body pair;
  PS_TRY(describe_pair(solved, at, &pair));
  const size_t entries = PS_QUAD * (size_t)ps_quad_count(pair.layout);
  ps_gap_samples samples;
  ps_choose_gaps(solved->axis, pair.kappa, ps_contact_distance(&pair), entries, numbers, &samples);
  PS_TRY(ps_solve_two_body(solved->runtime.fault, &pair, samples.count, samples.gaps,
                           samples.values, samples.slopes));
  ps_finish_samples(&samples, PS_QUAD);
  return POLSPHERE_OK;
}

/* A pair is solved one way round. The other way exchanges the parts of each quad in twos. */
static polsphere_status add_pair(ps_solved_pairs *solved, key at, double weight, double *sum) {
  const node first = at.side[0];
  const node second = at.side[1];
  const bool exchanged =
      first.family != second.family ? first.family > second.family : first.step > second.step;
  if (exchanged) at = (key){{second, first}, .kappa_step = at.kappa_step};
  const size_t count = ps_pair_numbers(&solved->design, first.family, second.family);
  const double *found = NULL;
  PS_TRY(recall_or_find(solved, &solved->pairs, at, count, find_pair, &found));
  for (size_t k = 0; k < count; k += 2) {
    sum[k] += weight * found[k + exchanged];
    sum[k + 1] += weight * found[k + !exchanged];
  }
  return POLSPHERE_OK;
}

polsphere_status ps_pair_at(ps_solved_pairs *solved, double kappa, const ps_size_point sizes[2],
                            double *numbers) {
  const ps_interpolation salt = interpolate_kappa(&solved->design, kappa);
  const ps_interpolation first = ps_interpolate(sizes[0].step, PS_WIDEST_STENCIL);
  const ps_interpolation second = ps_interpolate(sizes[1].step, PS_WIDEST_STENCIL);
  memset(numbers, 0,
         ps_pair_numbers(&solved->design, sizes[0].family, sizes[1].family) * sizeof *numbers);
  for (int s = 0; s < salt.count; s++)
    for (int i = 0; i < first.count; i++)
      for (int j = 0; j < second.count; j++) {
        const key at = {{{sizes[0].family, first.first + i}, {sizes[1].family, second.first + j}},
                        .kappa_step = salt.first + s};
        PS_TRY(add_pair(solved, at, salt.weight[s] * first.weight[i] * second.weight[j], numbers));
      }
  return POLSPHERE_OK;
}

/* The lone energy comes first, and then the table. */
static polsphere_status find_wall(ps_solved_pairs *solved, key at, double *numbers) {
  ps_two_body pair;
  PS_TRY(describe_pair(solved, at, &pair));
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
  const ps_interpolation salt = interpolate_kappa(design, kappa);
  const ps_interpolation radius = ps_interpolate(size.step, PS_WIDEST_STENCIL);
  if (ps_same_boundary(design->walls[wall], design->walls[0])) wall = 0;
  *tables = (ps_wall_tables){
      .layout = {(int)fmax(design->families[size.family].degree, 1), design->orders},
      .axis = solved->axis};
  const size_t count = 1 + 2 * (size_t)(design->intervals + 1) * ps_wall_entries(tables->layout);
  for (int s = 0; s < salt.count; s++)
    for (int k = 0; k < radius.count; k++, tables->count++) {
      const node sphere = {size.family, radius.first + k};
      const double *found = NULL;
      PS_TRY(recall_or_find(solved, &solved->walls, (key){{sphere, sphere}, salt.first + s, wall},
                            count, find_wall, &found));
      tables->weight[tables->count] = salt.weight[s] * radius.weight[k];
      tables->lone_energy += tables->weight[tables->count] * found[0];
      tables->numbers[tables->count] = found + 1;
    }
  return POLSPHERE_OK;
}
