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
                  .least_height = fabs(plan->radii.smallest),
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

/* What a wall induces lies within an angle of 1 / sqrt(kappa a), and all of it feeds the tail. */
static double share_above(const ps_tail *tail, int degree) {
  return degree < 0 ? 1 : exp(-1.5 * ps_square(degree + 1) / (tail->kappa * tail->contact));
}

/* The whole plane beyond the cutoff pushes a sphere from the wall. */
double ps_lost_tail(const ps_tail *tail, double cutoff, int degree) {
  const double reach = tail->contact + cutoff;
  const double potential = 2 * PS_PI * ps_square(reach / tail->spacing) * energy_at(tail, reach);
  const double near = tail->contact + 1 / tail->kappa;
  return tail->strength > 0 ? potential * near * share_above(tail, degree) : 0;
}

/* In a dilute monolayer it is all of the force along the wall, however weak. */
bool ps_needs_mesh_for_tail(const ps_tail *tail, double cutoff, double allowed) {
  if (tail->strength == 0 || !tail->fits_mesh) return false;
  const double gap = tail->is_monolayer ? fmax(tail->spacing - tail->contact, 0) : 0;
  const double along =
      3 * energy_at(tail, fmax(tail->spacing, tail->contact + cutoff)) / tail->kappa;
  return fmax(ps_lost_tail(tail, cutoff, -1), along * exp(tail->kappa * gap)) > allowed / 3;
}

/* An image at the depth s spreads along the wall as exp(-kappa r^2 / 2 s). It must either have died
 * at the cutoff, or be smooth on the mesh. The mesh takes over as early as it can, since a smooth
 * part would bring the others onto it as charges of exp(kappa s), which drown the rest. */
static void resolve_along_wall(const ps_tail *tail, double cutoff, double decays, ps_ewald *ewald) {
  const double along = sqrt(cutoff * (cutoff + 2 * tail->contact));
  ewald->spacing = fmin(ewald->spacing, along / decays);
  const double smooth_from = decays / (hypot(2 / ewald->spacing, tail->kappa) - tail->kappa);
  ewald->deepest_image = fmax(smooth_from - tail->least_height, 0);
}

/* The planes must follow the salt's decay. They also cut off the waves of a smooth part, which must
 * have fallen by as much more as the deepest image is stronger. */
static void resolve_across_wall(double kappa, double decays, ps_ewald *ewald) {
  const double leak = exp(-decays / (ewald->order - 1 - ewald->degree / 2.0));
  const double further =
      ewald->is_tail_only ? 0 : 2 * ewald->splitting * sqrt(kappa * ewald->deepest_image);
  ewald->normal_spacing =
      fmin(2 * PS_PI * leak / kappa, PS_PI / hypot(PS_PI / ewald->spacing, further));
}

/* The images behind the mirror carry between a tenth of the force and all of it. */
void ps_resolve_tail(const ps_tail *tail, double cutoff, double allowed, ps_ewald *ewald) {
  const double share = fmin(fmax(ps_lost_tail(tail, cutoff, -1), 0.1), 1);
  const double decays = fmax(log(share / allowed), 3);
  resolve_along_wall(tail, cutoff, decays, ewald);
  resolve_across_wall(tail->kappa, decays, ewald);
}
