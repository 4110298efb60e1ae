/* The layout of the tables that correct the coupling of close pairs.
 *
 * In a pair's frame the correction joins equal orders m. For each order it is a symmetric matrix
 * over both spheres' degrees, stored as one quad for each two degrees low <= high. The quads of an
 * order run by `high`, so a pair that needs a lower degree reads only their beginning.
 *
 * Each entry is a cubic in the place of the gap, interval by interval. A table is thus
 * [intervals + 2][quads][4 powers][PS_QUAD]: before the first interval comes its tangent, for
 * overlaps, and after the last comes zero.
 */
#ifndef PS_CONTACT_TABLE_H
#define PS_CONTACT_TABLE_H

enum {
  PS_QUAD = 4, /* rows are read and written four numbers at a time */
  PS_CUBIC = 4 * PS_QUAD,
  PS_WIDEST_STENCIL = 4,
};

/* The sides of a quad's parts: 0 with 0, 1 with 1, 0 with 1, and 1 with 0. */
static inline int ps_low_side(int part) { return part % 2; }
static inline int ps_high_side(int part) { return part < 2 ? part : 3 - part; }

typedef struct {
  int degree, orders; /* the highest of each */
} ps_contact_layout;

static inline int ps_top_order(ps_contact_layout layout) {
  return layout.orders < layout.degree ? layout.orders : layout.degree;
}

static inline int ps_first_quad(ps_contact_layout layout, int m) {
  const int all = layout.degree + 1;
  const int rest = all - m;
  return (all * (all + 1) * (all + 2) - rest * (rest + 1) * (rest + 2)) / 6;
}

static inline int ps_quad_count(ps_contact_layout layout) {
  return ps_first_quad(layout, ps_top_order(layout) + 1);
}

/* A pair's scaled gap is x = gap (kappa + 1 / contact distance). Its place rises evenly with the
 * eighth root of x + PS_GAP_OFFSET, nearly a logarithm, from 0 at contact to `intervals` at
 * `reach`.
 */
#define PS_GAP_OFFSET 1e-4
#define PS_FADING 0.3 /* the share of its reach over which a table fades to zero */
typedef struct {
  int intervals;
  double reach;
  double near_reach; /* the end of an interval; past it only the first quad is not zero */
  double first_root, places_per_root;
} ps_gap_axis;

/* A sphere's radius as a weighted sum of those that have tables. Unused weights are 0. */
typedef struct {
  int slot[PS_WIDEST_STENCIL];
  float weight[PS_WIDEST_STENCIL];
} ps_stencil;

/* What a pass needs to look up the pairs of two classes. */
typedef struct {
  ps_contact_layout layout;
  ps_gap_axis axis;
  const void *values;
  const unsigned *start; /* [slots][slots] of each table in the values */
  int slots;
  const ps_stencil *stencils; /* [rows] */
  int stencil_width[2];
} ps_contact_lookup;

#endif
