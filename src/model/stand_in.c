#include "model/stand_in.h"

#include "math/vector3.h"
#include "model/chemistry.h"
#include "model/lone_sphere.h"

static ps_boundary regulated(ps_boundary given, const ps_real_body *body, double kappa) {
  ps_lone_body lone;
  ps_solve_lone_body(body, &lone);
  given.regulation = kappa * lone.regulation;
  if (ps_is_held(given)) given.permittivity = INFINITY;
  return given;
}

ps_boundary ps_stand_in_for_sphere(const polsphere_settings *settings,
                                   const polsphere_material *material, double radius) {
  const ps_boundary given = ps_boundary_of(settings, material);
  if (!ps_is_responsive(&material->chemistry) || radius <= material->shell_thickness) return given;
  const ps_real_body body = ps_body_of_sphere(settings, material, radius);
  return regulated(given, &body, ps_reducing_kappa(settings, radius));
}

/* Between ions of one valence, Gouy and Chapman's. */
static double far_potential(const ps_charging *charging) {
  const double valence = charging->valence.cations;
  if (charging->has_zeta == 0 || valence != charging->valence.anions)
    return ps_effective_potential(charging);
  return 4 / valence * tanh(valence * charging->zeta / 4);
}

ps_linear_wall ps_stand_in_for_wall(const polsphere_settings *settings,
                                    const polsphere_wall *wall) {
  const double per_energy_unit = settings->dielectric / settings->coulomb;
  ps_linear_wall linear = {ps_boundary_of_wall(settings, wall), 0};
  const ps_real_body body = ps_body_of_wall(settings, wall);
  if (ps_is_responsive(&wall->chemistry))
    linear.boundary = regulated(linear.boundary, &body, ps_reducing_kappa(settings, 1));
  if (ps_is_real_wall(wall))
    linear.real_potential =
        per_energy_unit * ps_thermal_voltage(settings) * far_potential(&body.charging);
  return linear;
}
