#include "contact/wall_tables.h"

typedef struct {
  const ps_wall_tables *tables;
  size_t entries;
  ps_gap_weights cubic;
  double *values, *slopes;
} reading;

static inline void read_entries(const reading *at, size_t first, size_t count, ps_sloped factor) {
  for (size_t e = first; e < first + count; e++) {
    ps_sloped entry = {0, 0};
    for (int k = 0; k < at->tables->count; k++)
      for (int term = 0; term < 4; term++) {
        const double sample =
            at->tables->weight[k] * at->tables->numbers[k][at->cubic.row[term] * at->entries + e];
        entry.value += at->cubic.value[term] * sample;
        entry.slope += at->cubic.slope[term] * sample;
      }
    entry = ps_sloped_product(entry, factor);
    at->values[e] = entry.value;
    at->slopes[e] = entry.slope;
  }
}

void ps_read_wall_tables(const ps_wall_tables *tables, int degree, ps_gap_place at,
                         ps_wall_factors factors, double *values, double *slopes) {
  const ps_contact_layout layout = tables->layout;
  const reading job = {tables, ps_wall_entries(layout), ps_weigh_samples(tables->axis, at), values,
                       slopes};
  read_entries(&job, PS_WALL_ENERGY, 1, ps_sloped_product(factors.field, factors.field));
  read_entries(&job, PS_WALL_SOURCE, (size_t)degree + 1,
               ps_sloped_product(factors.field, factors.image));
  for (int m = 0; m <= degree && m <= layout.orders; m++)
    read_entries(&job, ps_wall_coupling(layout, m),
                 (size_t)((degree - m + 1) * (degree - m + 2) / 2),
                 ps_sloped_product(factors.image, factors.image));
}
