/* The arrays that the terms of H read and add to: moments go in, and fields and forces come out.
 *
 * They hold floats or doubles, a copy for each thread, and rows for the ghosts. None of that shows
 * through the functions here, which deal in doubles and owned spheres.
 */
#ifndef PS_BUFFERS_H
#define PS_BUFFERS_H

#include "spheres/spheres.h"
#include "terms/reals.h"

/* Floats stay in range by counting in a typical length and moment. */
typedef struct {
  bool single;
  double length_unit, charge_unit;
} ps_format;

/* Rows for every thread, which are all zero between uses. */
typedef struct {
  char *data;
  size_t width;
} ps_accumulator;

typedef struct {
  ps_runtime *runtime;
  const ps_spheres *spheres;
  ps_format format;
  double per_charge, field_unit; /* follow from it */
  size_t rows, stride;

  char *sites; /* [all + 1][PS_QUAD] position and radius; the last is for padding */
  char *moments[2], *monopoles;
  bool holds_monopoles;

  ps_accumulator incident, force, sphere_virial;
  double virial[6], wall_force[PS_MAX_WALLS];
  bool wants_virial, wants_sphere_virial, holds_forces;
  bool holds_energies; /* in the last number of each force */
} ps_buffers;

/* Makes room for the loaded spheres and the wanted outputs, and fills in the sites. */
polsphere_status ps_open_buffers(ps_buffers *buffers, ps_format format,
                                 const polsphere_output *wanted);

/* Makes room for moments[1]. */
polsphere_status ps_open_second_slot(ps_buffers *buffers);

void ps_store_site(ps_buffers *buffers, size_t i, const double position[3], double radius);

static inline size_t ps_row_bytes(const ps_buffers *buffers, size_t width) {
  return width * ps_real_size(buffers->format.single);
}

static inline char *ps_thread_row(const ps_buffers *buffers, ps_accumulator sums, int thread,
                                  size_t i) {
  return sums.data + ((size_t)thread * buffers->rows + i) * ps_row_bytes(buffers, sums.width);
}

/* Sets a sphere's moments to `fixed` times its fixed ones, plus the induced ones unless NULL. */
static inline void ps_store_moments(ps_buffers *buffers, int slot, size_t i, double fixed,
                                    const double *induced) {
  const ps_spheres *spheres = buffers->spheres;
  const bool single = buffers->format.single;
  char *row = buffers->moments[slot] + i * ps_row_bytes(buffers, buffers->stride);
  const size_t stored = induced ? ps_size_of(spheres, i) : 0;
  const size_t with_source = fixed != 0 ? ps_source_size_of(spheres, i) : 0;
  if (stored < spheres->size) ps_clear_quads(single, row, buffers->stride);
  if (stored > with_source) ps_store_reals(single, row, stored, buffers->per_charge, induced);
  for (size_t k = 0; k < with_source; k++)
    ps_store_real(single, row, k,
                  buffers->per_charge *
                      (fixed * ps_source(spheres, i)[k] + (induced ? induced[k] : 0)));
}

/* Collective. Both complete what a pass reads, on the ghosts too. */
void ps_send_moments(ps_buffers *buffers, int slot);
void ps_send_monopoles(ps_buffers *buffers);

/* For sums that a term keeps itself. The caller checks the memory. */
void ps_reserve_sums(const ps_buffers *buffers, ps_accumulator *sums, size_t width);
void ps_clear_sums(const ps_buffers *buffers, ps_accumulator sums);

/* Collective. Leaves everything in the first thread's rows of the owned spheres. */
void ps_collect_sums(ps_buffers *buffers, ps_accumulator sums);

/* Collective. Gathers what threads and ghosts received. Every field must then be drained. */
void ps_collect_fields(ps_buffers *buffers);

/* Reads a sphere's field, and leaves its row zero for the next pass. */
static inline void ps_drain_row(ps_buffers *buffers, size_t i, double *field) {
  const bool single = buffers->format.single;
  char *row = ps_thread_row(buffers, buffers->incident, 0, i);
  ps_load_reals(single, row, ps_size_of(buffers->spheres, i), buffers->field_unit, field);
  ps_clear_quads(single, row, buffers->stride);
}

/* In the buffers' own units. */
static inline void ps_add_to_row(ps_buffers *buffers, ps_accumulator sums, size_t i, double scale,
                                 const double *values) {
  ps_add_reals(buffers->format.single, ps_thread_row(buffers, sums, 0, i), sums.width, scale,
               values);
}

/* Adds a force on row[0] and its opposite on row[1]. `apart` points from the first to the other. */
void ps_add_pair_force(ps_buffers *buffers, const size_t row[2], const double apart[3],
                       const double on_first[3]);

void ps_clear_forces(ps_buffers *buffers);

/* Of the forces and the virials so far. */
void ps_negate_sums(ps_buffers *buffers);

/* Collective. Adds the forces and virials to the output, times the unit of energy.
 * The energies that came with the forces are added to energy[owned] without that unit, unless it is
 * NULL. */
void ps_drain_forces(ps_buffers *buffers, double energy_unit, int walls,
                     const polsphere_output *output, double *energy);

#endif
