#include "terms/mesh/splines.h"

#include "math/rows.h"
#include "math/vector3.h"

/* From the splines over order - 1 points to those over `order`, by de Boor's recurrence. */
static void raise_order(int order, double coefficient[][PS_MAX_MESH_ORDER]) {
  for (int point = order - 1; point >= 0; point--)
    for (int power = order - 1; power >= 0; power--) {
      double sum = (point + 1) * coefficient[power][point];
      if (power > 0) sum -= coefficient[power - 1][point];
      if (point > 0) sum += (order - 1 - point) * coefficient[power][point - 1];
      if (point > 0 && power > 0) sum += coefficient[power - 1][point - 1];
      coefficient[power][point] = sum / (order - 1);
    }
}

void ps_make_splines(int order, int derivatives, ps_splines *splines) {
  *splines = (ps_splines){order, derivatives, {{{1}}}};
  for (int points = 2; points <= order; points++) raise_order(points, splines->coefficient[0]);
  for (int k = 1; k < derivatives; k++)
    for (int power = 1; power < order; power++)
      ps_scale((size_t)order, power, splines->coefficient[k - 1][power],
               splines->coefficient[k][power - 1]);
}

/* Hockney and Eastwood's, for a smooth part that has no aliases of its own. */
double ps_sharpening(int order, double phase) {
  enum { ALIASES = 8 };
  if (phase == 0) return 1;
  double all = 0;
  for (int alias = -ALIASES; alias <= ALIASES; alias++)
    all += pow(sin(phase / 2) / (phase / 2 + PS_PI * alias), 2 * order);
  return pow(sin(phase / 2) / (phase / 2), 2 * order) / (all * all);
}
