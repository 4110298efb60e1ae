#include "model/enclosure.h"

#include "model/settings.h"

bool ps_screens_box(double kappa, const ps_walls *walls, const polsphere_box *box) {
  const double width = walls && walls->count == 2 ? ps_slit_width(walls) : INFINITY;
  const double size =
      ps_slab_axis(box) < 0 ? cbrt(ps_box_volume(box)) : fmin(sqrt(ps_slab_area(box)), width);
  return kappa * size > 1e-5;
}

bool ps_is_screened(const polsphere_settings *settings, const ps_walls *walls,
                    const polsphere_box *box) {
  return settings->longrange && box ? ps_screens_box(settings->kappa, walls, box)
                                    : ps_has_salt(settings);
}

static polsphere_status check_in_box(int axis, const polsphere_box *box, ps_fault *fault) {
  for (int edge = 0; edge < 3; edge++)
    if (box->periodic[edge] && box->cell[edge][axis] != 0)
      return ps_refuse(fault,
                       "the box is periodic along an edge that leads %g across the wall in %c; "
                       "make it periodic only along the wall",
                       box->cell[edge][axis], 'x' + axis);
  return POLSPHERE_OK;
}

static polsphere_status check_without_salt(const ps_walls *walls,
                                           const polsphere_settings *settings, ps_fault *fault) {
  const char *slab = "use longrange yes in a box that is periodic along the wall";
  for (const polsphere_wall *wall = walls->wall; wall < walls->wall + walls->count; wall++)
    if (ps_is_real_wall(wall))
      return ps_refuse(fault,
                       "a wall's zeta, bare, acid or base needs a double layer, and there is none "
                       "at kappa %g; give it sigma or a potential, or add salt",
                       settings->kappa);
  if (settings->efield && ps_conductor_count(walls) == 2)
    return ps_refuse(fault, "two walls of metal or with regulation cannot take efield, since their "
                            "potentials set the field; remove efield, and give each a potential");
  if (settings->longrange) return POLSPHERE_OK;
  if (walls->count == 2)
    return ps_refuse(fault, "a slit at kappa %g has images without end; %s, or add salt",
                     settings->kappa, slab);
  if (ps_any_is_charged(walls) && ps_conductor_count(walls) == 0)
    return ps_refuse(fault, "a charged wall has a field without end at kappa %g; %s, or add salt",
                     settings->kappa, slab);
  return POLSPHERE_OK;
}

polsphere_status ps_check_walls_beside(const ps_walls *walls, const polsphere_settings *settings,
                                       const polsphere_box *box, ps_fault *fault) {
  for (int k = 0; k < walls->count; k++)
    PS_TRY(ps_check_acidity(settings, &walls->wall[k].chemistry, fault));
  if (box) PS_TRY(check_in_box(walls->wall[0].axis, box, fault));
  return ps_is_screened(settings, walls, box) ? POLSPHERE_OK
                                              : check_without_salt(walls, settings, fault);
}
