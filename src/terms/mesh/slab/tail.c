#include "terms/mesh/slab/tail.h"

ps_tail ps_tail_of(const ps_plan *plan, double spacing) {
  const double kappa = plan->settings.kappa;
  ps_tail tail = {kappa, 0, 2 * plan->radii.largest, spacing};
  for (int k = 0; k < ps_wall_count(plan) && plan->is_screened; k++) {
    const ps_boundary wall = ps_boundary_of_wall(&plan->settings, &plan->walls->wall[k]);
    if (!ps_is_held(wall))
      tail.strength =
          fmax(tail.strength, 2 * wall.permittivity / ps_square(kappa + wall.regulation));
  }
  return tail;
}

/* Nearer than its own length a wall of high permittivity screens as a metal does. */
static double energy_at(const ps_tail *tail, double distance) {
  return fmin(tail->strength / pow(distance, 3), 2 / distance);
}

/* The whole plane beyond the cutoff pushes a sphere from the wall. */
double ps_lost_tail(const ps_tail *tail, double cutoff) {
  const double reach = tail->contact + cutoff;
  const double potential = 2 * PS_PI * ps_square(reach / tail->spacing) * energy_at(tail, reach);
  const double near = tail->contact + 1 / tail->kappa;
  return tail->strength > 0 ? potential * near : 0;
}

/* In a dilute layer it is all of the force along the wall, however weak. */
bool ps_needs_mesh_for_tail(const ps_tail *tail, double cutoff, double allowed) {
  if (tail->strength == 0 || tail->kappa * tail->contact > 2 * PS_MOST_KAPPA_A_OF_TAILS)
    return false;
  const double gap = fmax(tail->spacing - tail->contact, 0);
  const double along =
      3 * energy_at(tail, fmax(tail->spacing, tail->contact + cutoff)) / tail->kappa;
  return fmax(ps_lost_tail(tail, cutoff), along * exp(tail->kappa * gap)) > allowed / 3;
}

/* An image that is set back by s spreads along the wall as exp(-kappa r^2 / 2 s). It must either
 * have died at the cutoff, or be smooth on the mesh. Across the wall the planes must follow the
 * salt's decay. Such images carry under a tenth of the force. */
void ps_resolve_tail(const ps_tail *tail, double cutoff, double allowed, ps_ewald *ewald) {
  const double decays = fmax(log(0.1 / allowed), 3);
  const double along = sqrt(cutoff * (cutoff + 2 * tail->contact));
  const double wavenumber = 2 * decays / along;
  const double leak = exp(-decays / (ewald->order - 1 - ewald->degree / 2.0));
  ewald->spacing = fmin(ewald->spacing, 2 / wavenumber);
  ewald->normal_spacing = fmin(ewald->spacing, 2 * PS_PI * leak / tail->kappa);
  ewald->deepest_image = fmax(cutoff, decays / (hypot(wavenumber, tail->kappa) - tail->kappa));
}
