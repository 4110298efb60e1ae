#include "advice/input.h"

#include <math.h>

static const double most_usual_millivolts = 150;

/* The effective charge saturates, so even a potential of volts gives a plausible force. */
void ps_doubt_potential(ps_notes *notes, const ps_units *units, ps_bare_potential written,
                        double potential) {
  if (!written.keyword || !ps_is_physical(units)) return;
  const double millivolts = potential / ps_millivolt(units);
  if (fabs(millivolts) <= most_usual_millivolts) return;
  ps_warn(notes,
          "%s %g has no unit, so it is an energy per charge, and means %.5g mV; write %gmV if "
          "millivolts are meant, or %.5gmV to confirm it",
          written.keyword, written.value, millivolts, written.value, millivolts);
}

/* Files of structures without charges are easily taken for PQR files. */
void ps_doubt_points(ps_notes *notes, const polsphere_material *material) {
  for (int k = 0; k < material->point_count; k++)
    if (material->points[k].charge != 0) return;
  if (material->point_count > 0)
    ps_warn(notes, "every charge in the PQR file is zero; check that the file holds charges, or "
                   "remove pqr");
}
