#include "math/nodes.h"

#include "math/vector3.h"

#include <stdbool.h>

enum { NEWTON_STEPS = 6 };

typedef struct {
  double value, slope, bend;
} legendre;

/* For x inside -1 to 1. */
static legendre legendre_at(int degree, double x) {
  double below = 0;
  double value = 1;
  for (int n = 0; n < degree; n++) {
    const double above = ((2 * n + 1) * x * value - n * below) / (n + 1);
    below = value;
    value = above;
  }
  const double slope = degree * (below - x * value) / (1 - x * x);
  return (legendre){value, slope, (2 * x * slope - degree * (degree + 1) * value) / (1 - x * x)};
}

static void find_barycentric(ps_nodes *nodes) {
  for (int i = 0; i < nodes->count; i++) {
    nodes->barycentric[i] = 1;
    for (int k = 0; k < nodes->count; k++)
      if (k != i) nodes->barycentric[i] /= nodes->place[i] - nodes->place[k];
  }
}

void ps_gauss_nodes(int count, ps_nodes *nodes) {
  nodes->count = count;
  for (int k = 0; k < count; k++) {
    double x = -cos(PS_PI * (k + 0.75) / (count + 0.5));
    for (int step = 0; step < NEWTON_STEPS; step++) {
      const legendre P = legendre_at(count, x);
      x -= P.value / P.slope;
    }
    nodes->place[k] = (1 + x) / 2;
    nodes->weight[k] = 1 / ((1 - x * x) * ps_square(legendre_at(count, x).slope));
  }
  find_barycentric(nodes);
}

void ps_lobatto_nodes(int count, ps_nodes *nodes) {
  const int degree = count - 1;
  nodes->count = count;
  for (int k = 0; k <= degree; k++) {
    const bool inside = k > 0 && k < degree;
    double x = -cos(PS_PI * k / degree);
    for (int step = 0; step < NEWTON_STEPS && inside; step++) {
      const legendre P = legendre_at(degree, x);
      x -= P.slope / P.bend;
    }
    nodes->place[k] = (1 + x) / 2;
    nodes->weight[k] =
        1 / (count * degree * (inside ? ps_square(legendre_at(degree, x).value) : 1));
  }
  find_barycentric(nodes);
}

void ps_even_nodes(int count, ps_nodes *nodes) {
  *nodes = (ps_nodes){.count = count};
  for (int k = 0; k < count; k++) nodes->place[k] = k / (count - 1.0);
  find_barycentric(nodes);
}

void ps_shares_of_nodes(const ps_nodes *nodes, double x, double *share) {
  double sum = 0;
  for (int k = 0; k < nodes->count; k++) {
    const double way = x - nodes->place[k];
    sum += share[k] = nodes->barycentric[k] / (way == 0 ? 1e-100 : way);
  }
  for (int k = 0; k < nodes->count; k++) share[k] /= sum;
}

void ps_differentiate_nodes(const ps_nodes *nodes, double (*slope)[PS_MOST_NODES]) {
  for (int i = 0; i < nodes->count; i++) {
    slope[i][i] = 0;
    for (int k = 0; k < nodes->count; k++) {
      if (k == i) continue;
      slope[i][k] =
          nodes->barycentric[k] / nodes->barycentric[i] / (nodes->place[i] - nodes->place[k]);
      slope[i][i] -= slope[i][k];
    }
  }
}
