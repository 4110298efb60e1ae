#include "model/uniform_field.h"

#include "math/rows.h"
#include "math/vector3.h"

/* A wall with regulation acts as a metal that lies a little behind it. */
static double plane_of(const polsphere_settings *settings, const polsphere_wall *conductor) {
  return conductor->position -
         ps_facing(conductor) / ps_boundary_of_wall(settings, conductor).regulation;
}

ps_uniform_field ps_field_of_unit_potential(const polsphere_settings *settings,
                                            const ps_walls *walls, int wall) {
  if (ps_conductor_count(walls) == 1) return (ps_uniform_field){.offset = 1};
  const double own = plane_of(settings, &walls->wall[wall]);
  const double other = plane_of(settings, &walls->wall[1 - wall]);
  ps_uniform_field unit = {.offset = other / (other - own)};
  unit.field[walls->wall[wall].axis] = 1 / (other - own);
  return unit;
}

/* A sheet of charge sends half of its field each way, or all of it to a conductor. */
static void add_sheet(const polsphere_wall *wall, bool faces_conductor, ps_uniform_field *sum) {
  const double field = (faces_conductor ? 4 : 2) * PS_PI * wall->sigma * ps_facing(wall);
  sum->field[wall->axis] += field;
  sum->offset += field * wall->position;
}

/* Brings a conductor to its potential, and leaves the other as it is. */
static void add_conductor(const polsphere_settings *settings, const ps_walls *walls, int k,
                          ps_uniform_field *sum) {
  const polsphere_wall *wall = &walls->wall[k];
  const ps_linear_wall linear = {ps_boundary_of_wall(settings, wall), 0};
  const double present = sum->offset - sum->field[wall->axis] * plane_of(settings, wall);
  const double rise = ps_lone_wall_potential(settings, wall, linear) - present;
  const ps_uniform_field unit = ps_field_of_unit_potential(settings, walls, k);
  sum->offset += rise * unit.offset;
  ps_add_scaled(3, rise, unit.field, sum->field);
}

ps_uniform_field ps_find_uniform_field(const polsphere_settings *settings, const ps_walls *walls,
                                       const double applied[3]) {
  ps_uniform_field sum = {0};
  ps_scale(3, settings->dielectric / settings->coulomb, applied, sum.field);
  for (int k = 0; walls && k < walls->count; k++)
    if (!ps_conducts(&walls->wall[k]))
      add_sheet(&walls->wall[k], ps_conductor_count(walls) > 0, &sum);
  for (int k = 0; walls && k < walls->count; k++)
    if (ps_conducts(&walls->wall[k])) add_conductor(settings, walls, k, &sum);
  return sum;
}
