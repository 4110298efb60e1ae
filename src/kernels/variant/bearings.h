/* How a contact sees each axis of a sphere's caps, and the amplitudes and torques that follow.
 * kernels/cap_table.h has the layout. */
#ifndef PS_BEARINGS_H
#define PS_BEARINGS_H

#include "kernels/variant/frames.h"
#include "kernels/variant/quads.h"

/* The caps of one side of a batch. */
typedef struct {
  const ps_cap_lookup *lookup;
  unsigned row[LANES]; /* among the axes */
  lane size, axis_count;
  lane x[3], y[3], z[3]; /* its frame, whose z points at the contact */
} capped_side;

typedef struct {
  lane size; /* 0 for a sphere that has fewer axes */
  phase tilt, azimuth;
  lane_of_ints interval; /* among those of all profiles */
  lane within, rate;     /* the interval, and that with the tilt */
} bearing;

PS_INLINE lane dot_lanes(const lane a[3], const lane b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

PS_INLINE void find_side(const ps_cap_lookup *lookup, const unsigned *sphere, const lane axis[3],
                         real facing, frame axes, capped_side *side) {
  lane quad[PS_QUAD];
  side->lookup = lookup;
  for (int l = 0; l < LANES; l++) side->row[l] = sphere[l] * (unsigned)(lookup->axis_count + 1);
  gather_quad(lookup->axes, side->row, quad);
  side->size = quad[0];
  side->axis_count = quad[1];
  across_in_lab(axes, all(1), all(0), side->x);
  across_in_lab(axes, all(0), all(1), side->y);
  for (int d = 0; d < 3; d++) side->z[d] = facing * axis[d];
}

PS_INLINE bearing bearing_of(const capped_side *side, int axis) {
  const int angles = side->lookup->layout->angles;
  lane quad[PS_QUAD];
  gather_quad((const real *)side->lookup->axes + PS_QUAD * (axis + 1), side->row, quad);
  const lane x = dot_lanes(quad, side->x);
  const lane y = dot_lanes(quad, side->y);
  const lane across = x * x + y * y;
  const lane pole = all(TINY * TINY); /* there any azimuth serves */
  const lane inverse = inverse_sqrt(maximum(across, pole));
  const phase tilt = {dot_lanes(quad, side->z), across * inverse};

  const lane inverse_root = inverse_sqrt(1 + tilt.sin);
  const lane position = (1 - tilt.cos * inverse_root) * (real)(angles / 2.0);
  const lane_of_ints interval =
      __builtin_convertvector(minimum(maximum(position, all(0)), all(angles - 1)), lane_of_ints);
  return (bearing){where_below(all(axis), side->axis_count, side->size, all(0)),
                   tilt,
                   {where_below(pole, across, x * inverse, all(1)),
                    where_below(pole, across, y * inverse, all(0))},
                   interval + angles * __builtin_convertvector(quad[3], lane_of_ints),
                   position - __builtin_convertvector(interval, lane),
                   (1 + tilt.sin) * inverse_root * (real)(angles / 4.0)};
}

PS_INLINE phase add_phases(phase a, phase b) {
  return (phase){a.cos * b.cos - a.sin * b.sin, a.sin * b.cos + a.cos * b.sin};
}

enum { MODE_ROOM = PS_MOST_CAP_MODES + PS_QUAD };

/* Times the size of the caps. The slopes are within the interval. */
PS_INLINE void read_amplitudes(bool with_slope, const capped_side *side, const bearing *at,
                               lane *values, lane *slopes) {
  const int quads = ps_mode_quads(side->lookup->layout);
  table_place place;
  place.corners = 1;
  spread(at->within, place.within);
  spread(at->size, place.weight[0]);
  *(lane_of_ints *)place.row[0] = at->interval * (quads * PS_CUBIC);
  for (int k = 0; k < quads; k++) {
    const quad found =
        read_quad(with_slope, (const real *)side->lookup->amplitudes + k * PS_CUBIC, &place);
    for (int part = 0; part < PS_QUAD; part++) {
      values[k * PS_QUAD + part] = found.value[part];
      if (with_slope) slopes[k * PS_QUAD + part] = found.slope[part];
    }
  }
}

/* Adds to the amplitudes of each mode, for cos and sin of its order. */
PS_INLINE void add_amplitudes(const ps_cap_layout *layout, const bearing *at, const lane *values,
                              phase *amplitudes) {
  phase turned = {at->tilt.sin * at->azimuth.cos, at->tilt.sin * at->azimuth.sin};
  int k = 0;
  for (; k < layout->modes[0]; k++) amplitudes[k].cos += values[k];
  for (int m = 1; m < layout->orders; m++, turned = add_phases(turned, at->azimuth))
    for (const int end = k + layout->modes[m]; k < end; k++) {
      amplitudes[k].cos += values[k] * turned.cos;
      amplitudes[k].sin += values[k] * turned.sin;
    }
}

/* Of the energy, as an axis tilts away from the contact, and as it moves around it. */
typedef struct {
  lane tilting, circling;
} axis_slopes;

/* The fields are the energy's slopes with the amplitudes. */
PS_INLINE axis_slopes slopes_of_modes(const ps_cap_layout *layout, const bearing *at,
                                      const lane *values, const lane *slopes, const phase *fields) {
  lane of_order_zero = {0};
  lane by_slopes = {0};
  lane by_values = {0};
  lane circling = {0};
  phase turned = at->azimuth;
  int k = 0;
  for (; k < layout->modes[0]; k++) of_order_zero += slopes[k] * fields[k].cos;
  for (int m = 1; m < layout->orders; m++, turned = add_phases(turned, at->azimuth))
    for (const int end = k + layout->modes[m]; k < end; k++) {
      const lane along = fields[k].cos * turned.cos + fields[k].sin * turned.sin;
      by_slopes += slopes[k] * along;
      by_values += values[k] * along;
      circling += (real)m * values[k] * (fields[k].sin * turned.cos - fields[k].cos * turned.sin);
    }
  return (axis_slopes){
      at->rate * (of_order_zero + at->tilt.sin * by_slopes) + at->tilt.cos * by_values, circling};
}

/* Adds the rate at which the energy grows as the axis rotates about x, y and z of its own frame. */
PS_INLINE void add_axis_spin(const bearing *at, axis_slopes of, lane spin[3]) {
  const lane circling = of.circling * at->tilt.cos;
  spin[0] -= of.tilting * at->azimuth.sin + circling * at->azimuth.cos;
  spin[1] += of.tilting * at->azimuth.cos - circling * at->azimuth.sin;
  spin[2] += of.circling * at->tilt.sin;
}

#endif
