#include "model/wall.h"

#include "base/hash.h"
#include "math/vector3.h"
#include "model/settings.h"

static polsphere_status check_numbers(const polsphere_wall *wall, ps_fault *fault) {
  const struct {
    const char *name;
    double value;
  } numbers[] = {{"position", wall->position},
                 {"sigma", wall->sigma},
                 {"potential", wall->has_potential ? wall->potential : 0},
                 {"zeta", wall->has_zeta ? wall->zeta : 0},
                 {"bare", wall->has_bare ? wall->bare : 0}};
  for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
    if (!ps_is_moderate(numbers[k].value))
      return ps_refuse(fault, "a wall's %s is %g; it must be finite, at most %g in size",
                       numbers[k].name, numbers[k].value, PS_LARGEST_INPUT);
  if (!ps_within(wall->regulation, 0, PS_LARGEST_INPUT))
    return ps_refuse(fault, "a wall's regulation is %g; it must be 0 or positive, up to %g",
                     wall->regulation, PS_LARGEST_INPUT);
  if (!ps_within(wall->permittivity, 1e-30, 1e30) && wall->permittivity != INFINITY)
    return ps_refuse(fault, "a wall's eps is %g; it must be from 1e-30 to 1e30, or inf for a metal",
                     wall->permittivity);
  return POLSPHERE_OK;
}

static polsphere_status check_charge(const polsphere_wall *wall, ps_fault *fault) {
  const bool is_real = wall->has_zeta || wall->has_bare;
  const char *keyword = wall->has_zeta ? "zeta" : "bare";
  if (ps_is_metal(wall) && (wall->sigma != 0 || wall->regulation != 0 || ps_is_real_wall(wall)))
    return ps_refuse(fault,
                     "a wall of metal or with a potential draws its own charge, so it cannot take "
                     "sigma, zeta, bare, acid, base or regulation; give it a potential alone");
  if (is_real && wall->sigma != 0)
    return ps_refuse(fault, "a wall has both %s and sigma %g; give one", keyword, wall->sigma);
  if (wall->has_zeta && wall->has_bare)
    return ps_refuse(fault, "a wall has both zeta and bare %g; give one", wall->bare);
  if (wall->has_bare && wall->regulation > 0)
    return ps_refuse(fault, "a wall's bare is a fixed charge, and regulation would change it; give "
                            "regulation/p, or zeta in place of bare");
  const char *charge = is_real ? keyword : wall->sigma != 0 ? "sigma" : NULL;
  return ps_check_chemistry(&wall->chemistry,
                            (ps_beside_chemistry){charge, is_real, wall->regulation > 0}, fault);
}

polsphere_status ps_check_wall(const polsphere_wall *wall, ps_fault *fault) {
  if (!ps_within(wall->axis, 0, 2))
    return ps_refuse(fault, "a wall's axis is %d; it must be 0, 1 or 2", wall->axis);
  PS_TRY(check_numbers(wall, fault));
  return check_charge(wall, fault);
}

polsphere_status ps_check_walls(int count, const polsphere_wall *walls, ps_fault *fault) {
  if (!ps_within(count, 0, PS_MAX_WALLS))
    return ps_refuse(fault, "there are %d walls; give one, or two opposite ones", count);
  for (int k = 0; k < count; k++) PS_TRY(ps_check_wall(&walls[k], fault));
  if (count < 2) return POLSPHERE_OK;
  if (walls[0].axis != walls[1].axis)
    return ps_refuse(fault,
                     "the walls across %c and %c meet in a corner, whose images the library lacks; "
                     "give one wall, or two opposite ones",
                     'x' + walls[0].axis, 'x' + walls[1].axis);
  if (walls[0].upper == walls[1].upper)
    return ps_refuse(fault, "both walls face the same way; give a lower and an upper one");
  const double lower = walls[walls[0].upper].position;
  const double upper = walls[!walls[0].upper].position;
  if (upper - lower < PS_SMALLEST_LENGTH)
    return ps_refuse(fault, "the walls meet: the lower is at %g and the upper at %g; part them",
                     lower, upper);
  return POLSPHERE_OK;
}

static uint64_t hash_chemistry(uint64_t key, const polsphere_chemistry *chemistry) {
  const double numbers[] = {chemistry->has_p ? chemistry->p : 1, chemistry->stern};
  key = ps_hash_in(key, numbers, sizeof numbers);
  for (int k = 0; k < chemistry->group_count; k++) {
    const polsphere_group *group = &chemistry->groups[k];
    key =
        ps_hash_in(key, (double[]){group->density, group->pK, group->is_base}, 3 * sizeof(double));
  }
  return key;
}

uint64_t ps_hash_walls(const ps_walls *walls) {
  uint64_t key = PS_FIRST_HASH;
  for (const polsphere_wall *wall = walls->wall; wall < walls->wall + walls->count; wall++) {
    const double numbers[] = {wall->axis,
                              wall->upper,
                              wall->permittivity,
                              ps_is_charged(wall),
                              wall->regulation,
                              wall->has_potential,
                              wall->has_zeta ? wall->zeta : NAN,
                              wall->has_bare ? wall->bare : NAN};
    key = hash_chemistry(ps_hash_in(key, numbers, sizeof numbers), &wall->chemistry);
  }
  return key;
}

ps_boundary ps_boundary_of_wall(const polsphere_settings *settings, const polsphere_wall *wall) {
  return ps_boundary_of(settings, &(polsphere_material){.permittivity = wall->permittivity,
                                                        .has_potential = ps_is_metal(wall),
                                                        .regulation = wall->regulation});
}

double ps_wall_reflection(ps_boundary boundary, double kappa, double excess) {
  if (ps_is_held(boundary)) return -1;
  if (isinf(excess) || (kappa == 0 && boundary.regulation == 0))
    return (1 - boundary.permittivity) / (1 + boundary.permittivity);
  const double inside = boundary.permittivity * sqrt(excess * (excess + 2 * kappa)) +
                        ps_wall_regulation(boundary, kappa);
  return (kappa + excess - inside) / (kappa + excess + inside);
}

double ps_lone_wall_potential(const polsphere_settings *settings, const polsphere_wall *wall,
                              ps_linear_wall linear) {
  if (wall->has_potential) return wall->potential * settings->dielectric / settings->coulomb;
  if (wall->sigma == 0) return linear.real_potential;
  return 4 * PS_PI * wall->sigma / (settings->kappa + linear.boundary.regulation);
}

/* Each wall also sends back what reaches it from the other. */
ps_wall_potentials ps_reflect_potentials(double kappa, const ps_walls *walls,
                                         const ps_linear_wall *linear, const double *lone) {
  double echo[PS_MAX_WALLS] = {0};
  for (int k = 0; k < PS_MAX_WALLS && walls->count == 2; k++)
    echo[k] = exp(-kappa * ps_slit_width(walls)) * ps_wall_reflection(linear[k].boundary, kappa, 0);
  const double round_trip = echo[0] * echo[1];
  ps_wall_potentials found = {{0}, {0}};
  for (int k = 0; k < walls->count; k++) {
    found.amplitude[k] = (lone[k] + echo[k] * lone[1 - k]) / (1 - round_trip);
    found.widening[k] =
        -kappa * (echo[k] * lone[1 - k] + 2 * round_trip * found.amplitude[k]) / (1 - round_trip);
  }
  return found;
}

ps_wall_potentials ps_find_wall_potentials(const polsphere_settings *settings,
                                           const ps_walls *walls, const ps_linear_wall *linear) {
  double lone[PS_MAX_WALLS] = {0};
  for (int k = 0; k < walls->count; k++)
    lone[k] = ps_lone_wall_potential(settings, &walls->wall[k], linear[k]);
  return ps_reflect_potentials(settings->kappa, walls, linear, lone);
}

ps_mirroring ps_mirroring_of(const ps_walls *walls, int chain) {
  ps_mirroring found = {.sign = 1};
  for (int bounce = 0; bounce < ps_chain_length(walls, chain); bounce++) {
    found = (ps_mirroring){-found.sign, {-found.per_wall[0], -found.per_wall[1]}};
    found.per_wall[ps_wall_of_bounce(walls, chain, bounce)] += 2;
  }
  return found;
}

/* The last wall is the one whose part in the offset is positive. */
double ps_image_offset(const ps_walls *walls, ps_mirroring mirroring, double setback) {
  double offset = 0;
  for (int k = 0; k < walls->count; k++) {
    offset += mirroring.per_wall[k] * walls->wall[k].position;
    if (mirroring.per_wall[k] > 0) offset -= ps_facing(&walls->wall[k]) * setback;
  }
  return offset;
}
