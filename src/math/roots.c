/* False position, in the Illinois form: an end that stays counts half as much each time. */
#include "math/roots.h"

#include <math.h>

double ps_find_root(ps_rising *function, void *context, double low, double high, double tolerance) {
  enum { MOST_STEPS = 300 };
  double below = function(context, low);
  if (below >= 0) return low;
  double above = function(context, high);
  if (above <= 0) return high;
  int last_side = 0;
  for (int step = 0; step < MOST_STEPS && high - low > tolerance * fabs(low); step++) {
    double x = low + (high - low) * (below / (below - above));
    if (!(x > low && x < high)) x = (low + high) / 2;
    const double value = function(context, x);
    if (value == 0) return x;
    const int side = value < 0 ? -1 : 1;
    if (side == last_side) *(side < 0 ? &above : &below) /= 2;
    *(side < 0 ? &low : &high) = x;
    *(side < 0 ? &below : &above) = value;
    last_side = side;
  }
  return low;
}
