#include "terms/mesh/slab/tail.h"

#include "terms/mesh/slab/window.h"

/* On a mesh a sphere is a point charge of exp(kappa a). Past these it would leave the range of a
 * float, or swamp the smaller spheres in rounding. */
static const double most_kappa_a = 60;
static const double widest_spread = 12;

ps_tail ps_tail_of(const ps_plan *plan, double spacing) {
  const double kappa = plan->settings.kappa;
  ps_tail tail = {.kappa = kappa,
                  .contact = 2 * plan->radii.largest,
                  .spacing = spacing,
                  .is_monolayer = ps_thickness_of(plan->window) < spacing,
                  .fits_mesh =
                      kappa * plan->radii.largest <= most_kappa_a &&
                      kappa * (plan->radii.largest - fabs(plan->radii.smallest)) <= widest_spread};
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

/* In a dilute monolayer it is all of the force along the wall, however weak. */
bool ps_needs_mesh_for_tail(const ps_tail *tail, double cutoff, double allowed) {
  if (tail->strength == 0 || !tail->fits_mesh) return false;
  const double gap = tail->is_monolayer ? fmax(tail->spacing - tail->contact, 0) : 0;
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
  ewald->deepest_image = decays / (hypot(wavenumber, tail->kappa) - tail->kappa);
}
