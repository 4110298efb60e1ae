/* What a user should know of a result that may mislead. Each warning names its cause, and a cure
 * that the given settings and box allow. Each occasion has a file of its own. */
#ifndef PS_ADVISER_H
#define PS_ADVISER_H

#include "accuracy/control.h"
#include "advice/notes.h"
#include "io/units.h"
#include "plan/surfaces.h"

typedef enum {
  PS_VACUUM,
  PS_COLD,
  PS_OVERLAP,
  PS_WALL_OVERLAP,
  PS_NET_CHARGE,
  PS_DIRECT_SOLVE,
  /* These are raised again for a new edition of the input. */
  PS_SHORT_CUTOFF,
  PS_CONDUCTORS_TOUCH,
  PS_UNMEASURED,
  PS_DEGREE_LIMIT,
  PS_MANY_KINDS,
  PS_LOST_PATTERN,
  PS_UNSOLVED_CAPS,
  PS_OBSTACLE,
  PS_PACKED_IONS,
  PS_CROWDED,
  PS_LINEAR_PAIR,
  PS_TOPICS,
} ps_topic;

typedef enum {
  PS_DEGREE_PART,
  PS_ORDER_PART,
  PS_CUTOFF_PART,
  PS_MESH_PART,
  PS_LINEAR_PART,
  PS_CORRECTION_PART,
  PS_HELD_PART,
  PS_PARTS
} ps_part;

/* What has been said. It starts as all zeros. */
typedef struct {
  ps_notes notes; /* of the last call */
  bool wants_estimate;
  bool raised[PS_TOPICS];
  long long edition;
  uint64_t logged_surfaces, logged_equation; /* hashes of their lines */
  bool conductors_touch;                     /* at the last step */

  long last_finding; /* by its number */
  polsphere_estimate logged;
  double warned_share[PS_PARTS]; /* of the estimate, in each part's last warning */
  polsphere_settings warned_for;
  bool cutoff_is_known; /* the plan's warning stands for that of the next estimate */
} ps_adviser;

/* One call for advice. */
typedef struct {
  ps_adviser *adviser;
  ps_runtime *runtime;
  const ps_plan *plan;
  const polsphere_context *context;
  const ps_units *units;
  polsphere_box box;
} ps_consultation;

/* True the first time alone. */
static inline bool ps_raises(const ps_consultation *on, ps_topic topic) {
  const bool is_new = !on->adviser->raised[topic];
  on->adviser->raised[topic] = true;
  return is_new;
}

/* Empty for calls that are no steps of a run. */
static inline ps_phrase ps_at_step(const ps_consultation *on) {
  return on->context->step < 0 ? (ps_phrase){""} : ps_say(" at step %lld", on->context->step);
}

static inline ps_phrase ps_name_material(const ps_consultation *on, int material) {
  const int *types = on->context->types;
  return ps_say("%s %d", types ? "type" : "material", types ? types[material] : material);
}

static inline ps_phrase ps_name_surface(const ps_consultation *on, int surface) {
  const polsphere_wall *wall = ps_wall_of_surface(on->plan, surface);
  if (!wall) return ps_name_material(on, surface);
  return ps_say("wall %c%s", 'x' + wall->axis, wall->upper ? "hi" : "lo");
}

/* Whether the kT and e of the settings are meant, and no mere defaults of reduced units. */
static inline bool ps_knows_temperature(const ps_consultation *on) {
  return ps_is_physical(on->units) || on->context->style->temperature != 0;
}

void ps_advise_on_setup(const ps_consultation *on, bool has_plan);
void ps_advise_on_estimate(const ps_consultation *on, const ps_finding *finding);

/* Says what a step has measured, unless that has been said. */
void ps_advise_on_finding(const ps_consultation *on, const ps_finding *finding);

/* Both are collective. */
polsphere_status ps_advise_on_plan(const ps_consultation *on, const polsphere_system *system);
polsphere_status ps_advise_on_step(const ps_consultation *on, const polsphere_report *report);

#endif
