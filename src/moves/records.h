/* What is kept of the solution for each sphere.
 *
 * Its moments are G = Gs + x. The field L = H G is exact for these moments, but they need not be
 * its answer: the residual T L - x may be anything small. The sphere's part of the energy,
 *
 *     (Gs + T L - x) . L / 2,
 *
 * adds up to the true energy but for terms of second order in the residuals.
 */
#ifndef PS_RECORDS_H
#define PS_RECORDS_H

#include "operator/operator.h"

typedef struct {
  size_t size, source_size;
  bool responds; /* if not, T is zero */
  double *rows;
} ps_records;

/* All but the induced moments and the energy are sums over the sphere's pairs. */
typedef struct {
  double *induced, *field;  /* [size] x and L */
  double *source, *outside; /* [source_size] Gs, and the outside fields that went into it */
  double *crowding;         /* by which overlaps weaken T */
  double *energy;
} ps_record_view;

static inline size_t ps_record_width(const ps_records *records) {
  return 2 * (records->size + records->source_size + 1);
}

static inline ps_record_view ps_view_record(const ps_records *records, size_t i) {
  double *row = records->rows + i * ps_record_width(records);
  double *source = row + 2 * records->size;
  double *crowding = source + 2 * records->source_size;
  return (ps_record_view){row,      row + records->size, source, source + records->source_size,
                          crowding, crowding + 1};
}

static inline void ps_copy_record(const ps_records *from, size_t i, ps_records *to, size_t j) {
  const size_t width = ps_record_width(from);
  memmove(to->rows + j * width, from->rows + i * width, width * sizeof *from->rows);
}

static inline void ps_clear_record(ps_records *records, size_t i) {
  const size_t width = ps_record_width(records);
  memset(records->rows + i * width, 0, width * sizeof *records->rows);
}

static inline double ps_damping_of(const ps_records *records, ps_record_view record) {
  return records->responds / (1 + *record.crowding);
}

/* Adds what the loaded pairs give to sphere i of the operator, or takes it away. The field is that
 * of a pass. */
void ps_add_to_record(const ps_operator *H, size_t i, const double *field, double sign,
                      ps_record_view record);

/* From the rest of the record, and the response of sphere i of the operator. */
void ps_update_energy(const ps_records *records, const ps_spheres *spheres, size_t i,
                      ps_record_view record);

/* Makes the records of all loaded spheres, and an empty one after them. The induced moments are
 * laid out as the operator's expansions are, or NULL if nothing responds. */
polsphere_status ps_take_records(ps_operator *H, const double *induced, ps_pool *pool,
                                 ps_records *records);

#endif
