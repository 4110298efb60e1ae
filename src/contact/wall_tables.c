#include "contact/wall_tables.h"

typedef struct {
  const ps_wall_tables *tables;
  size_t entries;
  ps_gap_weights cubic;
  double *values, *slopes;
} reading;

/* Sets the entries from the first table, or adds those of a later one. */
static inline void read_table(const reading *at, int table, size_t first, size_t count,
                              ps_sloped factor) {
  const double *rows[4];
  ps_sloped weight[4];
  for (int term = 0; term < 4; term++) {
    rows[term] = at->tables->numbers[table] + at->cubic.row[term] * at->entries;
    weight[term] =
        ps_sloped_product((ps_sloped){at->cubic.value[term], at->cubic.slope[term]}, factor);
  }
#pragma omp simd
  for (size_t e = first; e < first + count; e++) {
    at->values[e] = (table > 0 ? at->values[e] : 0) + weight[0].value * rows[0][e] +
                    weight[1].value * rows[1][e] + weight[2].value * rows[2][e] +
                    weight[3].value * rows[3][e];
    at->slopes[e] = (table > 0 ? at->slopes[e] : 0) + weight[0].slope * rows[0][e] +
                    weight[1].slope * rows[1][e] + weight[2].slope * rows[2][e] +
                    weight[3].slope * rows[3][e];
  }
}

static inline void read_entries(const reading *at, size_t first, size_t count, ps_sloped factor) {
  for (int k = 0; k < at->tables->count; k++)
    read_table(at, k, first, count,
               ps_sloped_product(factor, (ps_sloped){at->tables->weight[k], 0}));
}

void ps_read_wall_tables(const ps_wall_tables *tables, int degree, ps_gap_place at,
                         ps_wall_factors factors, double *values, double *slopes) {
  const ps_contact_layout layout = tables->layout;
  const reading job = {tables, ps_wall_entries(layout), ps_weigh_samples(tables->axis, at), values,
                       slopes};
  read_entries(&job, PS_WALL_ENERGY, 1, ps_sloped_product(factors.field, factors.field));
  read_entries(&job, PS_WALL_SOURCE, (size_t)degree + 1,
               ps_sloped_product(factors.field, factors.image));
  const size_t coupling = ps_wall_coupling(layout, 0);
  read_entries(&job, coupling, degree == 0 ? 1 : job.entries - coupling,
               ps_sloped_product(factors.image, factors.image));
}
