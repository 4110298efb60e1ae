/* Splits and two-body solutions at the nodes of a design. Each is found when first asked for. */
#ifndef PS_SOLVED_PAIRS_H
#define PS_SOLVED_PAIRS_H

#include "contact/design.h"
#include "contact/wall_tables.h"

typedef struct {
  ps_runtime runtime;
  ps_contact_design design;
  ps_gap_axis axis;
  struct ps_solved *splits, *pairs, *walls;
} ps_solved_pairs;

/* Forgets everything that was found for another design. */
void ps_adopt_design(ps_solved_pairs *solved, ps_fault *fault, const ps_contact_design *design);

/* A radius of a family, in steps of its spacing from its anchor. */
typedef struct {
  int family;
  double step;
} ps_size_point;

/* A value between whole steps, as a weighted sum of those at consecutive ones. */
typedef struct {
  int first, count;
  double weight[PS_WIDEST_STENCIL];
} ps_interpolation;

/* By a polynomial through `width` steps, or one if it lies on it. */
ps_interpolation ps_interpolate(double step, int width);

/* ---- What is solved, and how a wanted table is made of that ---- */

typedef struct {
  int family, step;
} ps_size_node;

typedef struct {
  ps_size_node side[2]; /* a split, and a sphere at a wall, have the same one twice */
  int kappa_step, wall;
} ps_solved_key;

polsphere_status ps_describe_pair(ps_solved_pairs *solved, ps_solved_key at, ps_two_body *pair);

/* The solutions of one kind, and how to find another, whose numbers start as zeros. */
typedef struct {
  struct ps_solved **list;
  polsphere_status (*find)(void *context, ps_solved_key wanted, double *numbers);
  void *context;
} ps_shelf;

/* The numbers last until the design changes. */
polsphere_status ps_recall_or_find(ps_solved_pairs *solved, ps_shelf shelf, ps_solved_key wanted,
                                   size_t count, const double **numbers);

typedef struct {
  ps_solved_key key;
  double weight;
  bool exchanged; /* a pair is solved one way round, and this one is wanted the other way */
} ps_ingredient;

typedef struct {
  int count;
  ps_ingredient parts[3 * PS_WIDEST_STENCIL * PS_WIDEST_STENCIL];
} ps_blend;

void ps_blend_pair(const ps_contact_design *design, double kappa, const ps_size_point sizes[2],
                   ps_blend *blend);
void ps_blend_wall(const ps_contact_design *design, double kappa, ps_size_point size, int wall,
                   ps_blend *blend);

/* Adds `count` numbers that are whole quads. An exchange swaps their parts in twos. */
void ps_add_quads(const ps_ingredient *part, size_t count, const double *numbers, double *sum);

/* ---- The tables of the moments ---- */

/* Fills private_part[0 to the family's collective degree]. */
polsphere_status ps_private_part_at(ps_solved_pairs *solved, double kappa, ps_size_point size,
                                    double *private_part);

/* The numbers of a pair: [2][intervals + 1][quads][PS_QUAD], values and then slopes by place. */
size_t ps_pair_numbers(const ps_contact_design *design, int first_family, int second_family);

polsphere_status ps_pair_at(ps_solved_pairs *solved, double kappa, const ps_size_point sizes[2],
                            double *numbers);

polsphere_status ps_wall_tables_at(ps_solved_pairs *solved, double kappa, ps_size_point size,
                                   int wall, ps_wall_tables *tables);

#endif
