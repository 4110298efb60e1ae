#include "model/body.h"

#include "math/roots.h"
#include "math/vector3.h"
#include "model/settings.h"
#include "model/wall.h"

/* Any less salt would matter only above 250 kT / e, and would overflow the solve. */
static const double least_kappa_a = 1e-60;

double ps_reducing_kappa(const polsphere_settings *settings, double radius) {
  return fmax(settings->kappa, least_kappa_a / radius);
}

/* The reciprocals of the units. */
typedef struct {
  double length, capacitance, density;
} reduction;

static reduction reduction_of(const polsphere_settings *settings, double radius) {
  const double kappa = ps_reducing_kappa(settings, radius);
  const double capacitance = 4 * PS_PI * settings->coulomb / (settings->dielectric * kappa);
  return (reduction){kappa, capacitance, capacitance / ps_thermal_voltage(settings)};
}

double ps_shell_drop(const ps_real_body *body) {
  const ps_boundary boundary = body->boundary;
  if (boundary.shell_thickness == 0) return 0;
  return boundary.shell_thickness * sqrt(ps_area_ratio(body)) / boundary.shell_permittivity;
}

static void add_groups(const polsphere_settings *settings, const polsphere_chemistry *chemistry,
                       reduction per, ps_real_body *body) {
  ps_charging *charging = &body->charging;
  const double thinning = ps_area_ratio(body);
  for (int k = 0; k < chemistry->group_count; k++) {
    const polsphere_group *group = &chemistry->groups[k];
    charging->group[k].density = (group->is_base ? 1 : -1) * settings->elementary_charge *
                                 group->density * per.density / thinning;
    charging->group[k].midpoint = log(10) * (group->pK - settings->pH);
  }
  if (chemistry->stern > 0) charging->stern_drop = thinning / (chemistry->stern * per.capacitance);
  if (chemistry->group_count > 0) charging->shell_drop = ps_shell_drop(body);
}

static ps_real_body reduce(const polsphere_settings *settings, reduction per, ps_boundary boundary,
                           double radius, const polsphere_chemistry *chemistry) {
  ps_real_body body = {{.valence = ps_valence_of(settings), .radius = radius},
                       ps_reduced_boundary(boundary, per.length),
                       .p = chemistry->has_p ? chemistry->p : 1};
  add_groups(settings, chemistry, per, &body);
  return body;
}

static void give_zeta(const polsphere_settings *settings, double zeta, ps_charging *charging) {
  charging->has_zeta = 1;
  charging->zeta = zeta / ps_thermal_voltage(settings);
}

ps_real_body ps_body_of_sphere(const polsphere_settings *settings,
                               const polsphere_material *material, double radius) {
  const reduction per = reduction_of(settings, radius);
  ps_real_body body = reduce(settings, per, ps_boundary_of(settings, material), per.length * radius,
                             &material->chemistry);
  if (material->has_zeta) give_zeta(settings, material->zeta, &body.charging);
  if (material->has_bare)
    body.charging.fixed_density = per.density * material->bare / (4 * PS_PI * radius * radius);
  return body;
}

ps_real_body ps_body_of_wall(const polsphere_settings *settings, const polsphere_wall *wall) {
  const reduction per = reduction_of(settings, 1);
  ps_real_body body =
      reduce(settings, per, ps_boundary_of_wall(settings, wall), PS_FLAT, &wall->chemistry);
  if (wall->has_zeta) give_zeta(settings, wall->zeta, &body.charging);
  if (wall->has_bare) body.charging.fixed_density = per.density * wall->bare;
  return body;
}

/* By mass action, at the groups' own potential. */
static ps_charge_state dissociate(const ps_charging *charging, double potential) {
  ps_charge_state sum = {0, 0};
  for (int k = 0; k < POLSPHERE_MAX_GROUPS && charging->group[k].density != 0; k++) {
    const double density = charging->group[k].density;
    const double hindrance = (density > 0 ? 1 : -1) * (potential - charging->group[k].midpoint);
    const double charged = 1 / (1 + exp(hindrance));
    sum.density += density * charged;
    sum.capacitance += fabs(density) * charged / (1 + exp(-hindrance));
  }
  return sum;
}

typedef struct {
  const ps_charging *charging;
  double potential, drop;
} behind_layer;

static double excess_density(void *context, double density) {
  const behind_layer *at = context;
  return density - dissociate(at->charging, at->potential + at->drop * density).density;
}

ps_charge_state ps_charge_of_groups(const ps_charging *charging, double potential, double drop) {
  behind_layer at = {charging, potential, charging->stern_drop + drop};
  const ps_charge_state unhindered = dissociate(charging, potential);
  if (at.drop == 0) return unhindered;
  const double density = ps_find_root(excess_density, &at, fmin(unhindered.density, 0),
                                      fmax(unhindered.density, 0), 1e-14);
  const double own = dissociate(charging, potential + at.drop * density).capacitance;
  return (ps_charge_state){density, own / (1 + own * at.drop)};
}
