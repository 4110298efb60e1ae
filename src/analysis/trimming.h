/* Cheaper plans for the timesteps of `sweeps N`, checked against the full plan as the run goes.
 *
 * The full plan must keep the accuracy in a jammed aggregate, and is several times too careful for
 * a liquid. No model can tell the two apart beforehand, but a measurement can. So timesteps use the
 * lightest of a ladder of plans whose force has been found within the accuracy. They check again
 * now and then, and whenever the force is much larger or smaller than any that was checked.
 */
#ifndef PS_TRIMMING_H
#define PS_TRIMMING_H

#include "plan/plan.h"
#include "planner/planner.h"

enum { PS_TRIM_LEVELS = 16 };

typedef struct {
  uint64_t choice_key; /* of the full plan that this is about */
  int level;           /* 0 is the full plan */
  ps_plan plans[PS_TRIM_LEVELS];

  bool interrupted;         /* by a call that was no timestep */
  bool in_use;              /* the last call had the trimmed plan */
  double last_force_square; /* of this process, in the last timestep */
  long steps, last_check, check_interval;
  long next_ascent, ascent_interval;
  double least_passed, largest_passed; /* of the squared forces that were checked */
  double error;                        /* that the last check left */
} ps_trimming;

/* Whether timesteps may be trimmed. Their force must be among the outputs. */
bool ps_may_trim(const ps_plan *full);

/* Takes a timestep under a plan, and leaves its force[owned][3]. It may be asked to repeat one. */
typedef polsphere_status ps_stepper(void *context, const ps_plan *plan);

typedef struct {
  ps_runtime *runtime;
  const ps_plan *full;
  const polsphere_system *system;
  ps_stepper *step;
  void *context;
  const double *force;
} ps_timestep;

/* Collective. */
polsphere_status ps_take_trimmed_step(ps_trimming *trimming, const ps_timestep *timestep);

/* Collective. A call that is no timestep gets the full plan, unless its force shows that it is
 * still at the last timestep, as the setup of a further run is. Minimizers and Monte Carlo moves
 * wander off unchecked, so they always get it. */
polsphere_status ps_take_other_call(ps_trimming *trimming, const ps_timestep *call);

size_t ps_trimming_bytes(const ps_trimming *trimming);
void ps_free_trimming(ps_trimming *trimming);

#endif
