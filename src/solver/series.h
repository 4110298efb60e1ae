/* `order L`: the paper's series, term by term. */
#ifndef PS_SERIES_H
#define PS_SERIES_H

#include "solver/problem.h"

typedef struct {
  double *fields; /* [owned][terms][size] the incident field of each term, Lambda^(k) */
  int terms;
} ps_series;

typedef struct {
  int order;
  bool next_step;
  bool every_field; /* keep the last term's field too, which the forces do not need */
} ps_series_request;

/* Collective. */
polsphere_status ps_sum_series(ps_problem *problem, ps_series_request request, ps_series *series);

static inline double *ps_term_field(const ps_problem *problem, const ps_series *series, size_t i,
                                    int term) {
  return series->fields +
         (i * (size_t)series->terms + (size_t)term) * (size_t)problem->spheres.size;
}

/* The sum of a sphere's first `terms` fields. */
void ps_sum_fields(const ps_problem *problem, const ps_series *series, size_t i, int terms,
                   double *sum);

#endif
