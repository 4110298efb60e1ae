/* Which spheres there are: each one's material and radius, and the range of the radii. */
#ifndef PS_SURVEY_H
#define PS_SURVEY_H

#include "plan/plan.h"

/* A negative material takes no part; so does a faulty sphere, which is blamed. */
typedef struct {
  int material;
  double radius;
} ps_identity;

static inline bool ps_same_identity(ps_identity a, ps_identity b) {
  return a.material == b.material && a.radius == b.radius;
}

ps_identity ps_identify(ps_runtime *runtime, const ps_plan *plan, const polsphere_system *system,
                        int sphere);

/* Collective. Fills in the counts and the radii of the plan, and the radii of its roles. */
polsphere_status ps_survey_radii(ps_runtime *runtime, const polsphere_system *system,
                                 ps_plan *plan);

/* Whether a sphere is so unlike those surveyed that it may need other degrees. */
bool ps_has_outgrown(const ps_plan *plan, const polsphere_system *system, int i,
                     ps_identity sphere);

static inline ps_radii ps_joint_radii(ps_radii a, ps_radii b) {
  const double either = fmax(a.smallest_sphere, b.smallest_sphere);
  const double both = fmin(a.smallest_sphere, b.smallest_sphere);
  return (ps_radii){fmin(a.smallest, b.smallest), fmax(a.largest, b.largest),
                    both > 0 ? both : either};
}

static inline double ps_middle_radius(ps_radii radii) {
  return radii.smallest_sphere == radii.largest ? radii.largest
                                                : sqrt(radii.smallest_sphere * radii.largest);
}

/* Those of no spheres, which joins with any other. */
static inline ps_radii ps_no_radii(void) { return (ps_radii){INFINITY, -INFINITY, 0}; }

#endif
