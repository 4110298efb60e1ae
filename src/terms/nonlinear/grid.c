#include "terms/nonlinear/grid.h"

#include "math/vector3.h"

/* Past this height above a surface, or this much more gap beside the axis, the rest is faint. */
static const double far_height = 3;
static const double far_gap = 6;

/* A coordinate that is linear in x up to `inner`, logarithmic up to `outer`, and finite at
 * infinity. */
typedef struct {
  double inner, outer;
} stretch;

static double stretched(stretch by, double x) {
  return log1p((by.outer - by.inner) / by.inner / (by.outer / x + 1));
}

static double unstretched(stretch by, double coordinate) {
  return expm1(coordinate) / (1 / by.inner - exp(coordinate) / by.outer);
}

static double stretch_rate(stretch by, double x) {
  return (by.outer - by.inner) / ((by.inner + x) * (by.outer + x));
}

/* Eta is positive on a half's own sphere. */
typedef struct {
  double focus;
  double radius[2], eta[2]; /* of the own sphere and the other, in size */
  stretch of_arcs;          /* of cot^2(theta / 2) */
  stretch of_levels;        /* of the way along an arc */
} geometry;

typedef struct {
  double theta, per_place;
} arc;

static arc arc_at(const geometry *of, double place) {
  const double span = stretched(of->of_arcs, INFINITY);
  const double square = unstretched(of->of_arcs, place * span);
  return (arc){2 * atan(1 / sqrt(square)),
               -span / (stretch_rate(of->of_arcs, square) * sqrt(square) * (1 + square))};
}

typedef struct {
  double depth, per_place; /* how far eta is below that of the own sphere */
} level;

/* The coordinates' lengths are the focus over this. */
static double compression(double eta, double theta) {
  return 2 * (ps_square(sinh(eta / 2)) + ps_square(sin(theta / 2)));
}

/* An arc is part of a circle, and turns by twice these angles from the plane between the foci. */
static level level_at(const geometry *of, double theta, double place) {
  const double tangent = tan(theta / 2);
  const double own = atan(tanh(of->eta[0] / 2) / tangent);
  const double other = atan(tanh(of->eta[1] / 2) / tangent);
  const double way_per_angle = 2 * of->focus / sin(theta);
  const double span = stretched(of->of_levels, way_per_angle * (own + other) / 2);
  const double way = unstretched(of->of_levels, place * span);
  const double turned = way / way_per_angle;
  const double depth =
      2 * atanh(tangent * sin(turned) /
                (cos(own) * cos(own - turned) - ps_square(tangent) * sin(own) * sin(own - turned)));
  return (level){depth, span / stretch_rate(of->of_levels, way) *
                            compression(of->eta[0] - depth, theta) / of->focus};
}

static void measure_heights(const geometry *of, double theta, double depth, ps_grid_node *node) {
  const double eta = of->eta[0] - depth;
  const double squeeze = compression(eta, theta);
  for (int side = 0; side < 2; side++) {
    const double from_surface = side == 0 ? depth : eta + of->eta[1];
    const double radius = of->radius[side];
    const double lift = sinh(from_surface) / squeeze;
    const double beyond = 2 * of->focus * radius * lift; /* r^2 - a^2 */
    const double distance = sqrt(radius * radius + beyond);
    node->height[side] = beyond / (distance + radius);
    node->outward[side][0] =
        radius / distance * ((side == 0 ? -1 : 1) * cosh(from_surface) - lift * sinh(eta));
    node->outward[side][1] = -radius / distance * lift * sin(theta);
  }
}

/* The volume is still without the weights of the rules. */
static ps_grid_node node_at(const geometry *of, double along, double across) {
  const double nudge = 1e-4 * fmin(across, 1 - across);
  const arc on = arc_at(of, across);
  const level at = level_at(of, on.theta, along);
  const double drift = (level_at(of, arc_at(of, across + nudge).theta, along).depth -
                        level_at(of, arc_at(of, across - nudge).theta, along).depth) /
                       (2 * nudge);
  const double eta = of->eta[0] - at.depth;
  const double squeeze = compression(eta, on.theta);
  const double length = of->focus / squeeze;
  ps_grid_node node = {
      .volume = -pow(length, 3) * sin(on.theta) * at.per_place * on.per_place,
      .per_level = -1 / (length * at.per_place),
      .skew = -drift / (length * at.per_place * on.per_place),
      .per_arc = 1 / (length * on.per_place),
      .axis = {2 * (ps_square(sin(on.theta / 2)) - ps_square(sinh(eta / 2)) * cos(on.theta)) /
                   squeeze,
               -sinh(eta) * sin(on.theta) / squeeze}};
  measure_heights(of, on.theta, at.depth, &node);
  return node;
}

static void lay_half(const geometry *of, const ps_nodes *arcs, ps_half_grid *half) {
  const double folds = stretched(of->of_levels, INFINITY);
  ps_lobatto_nodes((int)fmin(8 + 1.25 * folds, PS_MOST_LEVELS), &half->levels);
  ps_differentiate_nodes(&half->levels, half->slope);
  for (int j = 0; j < arcs->count; j++) {
    for (int i = 0; i < half->levels.count; i++) {
      half->node[i][j] = node_at(of, half->levels.place[i], arcs->place[j]);
      half->node[i][j].volume *= half->levels.weight[i] * arcs->weight[j];
    }
    half->area[j] = -half->node[0][j].volume * half->node[0][j].per_level / half->levels.weight[0];
  }
}

/* The square of the distance from the axis that the arcs must resolve. A good conductor carries the
 * potential far along its surface, but what lies past a thousand times the area changes nothing. */
static double reach_square(const ps_grid_body bodies[2]) {
  const double curvature = (1 / bodies[0].radius + 1 / bodies[1].radius) / 2;
  const double of_salt = far_gap / curvature + ps_square(far_height);
  double spread = 0;
  for (int side = 0; side < 2; side++)
    spread = fmax(spread, fmin(bodies[side].permittivity, bodies[side].radius));
  return of_salt + fmin(ps_square(spread), 1e3 * of_salt);
}

void ps_lay_grid(const ps_grid_body bodies[2], double gap, ps_grid *grid) {
  const double distance = gap + bodies[0].radius + bodies[1].radius;
  const double focus = sqrt(gap * (gap + 2 * bodies[0].radius) * (gap + 2 * bodies[1].radius) *
                            (2 * distance - gap)) /
                       (2 * distance);
  const stretch of_arcs = {1, 2 + reach_square(bodies) / ps_square(focus)};
  ps_gauss_nodes((int)fmin(10 + 1.5 * stretched(of_arcs, INFINITY), PS_MOST_NODES), &grid->arcs);
  ps_differentiate_nodes(&grid->arcs, grid->slope);
  for (int side = 0; side < 2; side++) {
    const double own = bodies[side].radius;
    const double other = bodies[1 - side].radius;
    const geometry of = {focus,
                         {own, other},
                         {asinh(focus / own), asinh(focus / other)},
                         of_arcs,
                         {1 / (bodies[side].steepness + 1 / own + 2 / far_height), far_height}};
    lay_half(&of, &grid->arcs, &grid->half[side]);
  }
}
