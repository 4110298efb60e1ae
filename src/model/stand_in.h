/* What the linear model takes for a surface that is described by zeta, bare or groups: the lone
 * body's far field, and its capacitance. */
#ifndef PS_STAND_IN_H
#define PS_STAND_IN_H

#include "model/wall.h"

ps_boundary ps_stand_in_for_sphere(const polsphere_settings *settings,
                                   const polsphere_material *material, double radius);

/* For any wall. */
ps_linear_wall ps_stand_in_for_wall(const polsphere_settings *settings, const polsphere_wall *wall);

#endif
