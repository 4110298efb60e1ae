/* When the error must be measured again. A measurement costs tens of steps, so every few steps a
 * few sums over the spheres tell whether the system is still like one that was measured. */
#ifndef PS_WATCH_H
#define PS_WATCH_H

#include "accuracy/crowding.h"
#include "accuracy/measure.h"

/* None depends on the scale of the charges, since the error does not either. */
typedef enum {
  PS_FORCE_SIGN,  /* over the sources */
  PS_TORQUE_SIGN, /* over the force, as are the next three */
  PS_INDUCED_SIGN,
  PS_CROWDING_SIGN, /* from here on only a rise matters */
  PS_RESIDUAL_SIGN,
  PS_TAIL_SIGN, /* the screening at the cutoff */
  PS_SIGNS,
} ps_sign;

/* Brief measurements between the others, where a few spheres carry the error. */
typedef struct {
  double most_error;       /* that one may find; infinite if none is made */
  double crowding, change; /* the sign at the last look, and its path since the last measurement */
  long next_call;          /* at the earliest */
} ps_leap_guard;

/* It starts as all zeros. */
typedef struct {
  double low[PS_SIGNS], high[PS_SIGNS]; /* between these, the last measurement holds */
  double least_force;                   /* over the sources; below it the forces cancel */
  double error;                         /* that the last measurement left */
  long calls, interval;                 /* since then, and until the next at the latest */
  bool was_timed;                       /* no sign had called for it */
  ps_leap_guard leap;
  ps_crowding crowding;
} ps_watch;

/* Collective. Counts a call. Calls that follow no course are each looked at. */
polsphere_status ps_is_measurement_due(ps_watch *watch, const ps_taken_step *step,
                                       bool follows_course, bool *due);

/* Sets the time of the next one, from what this has found before any change of plan. */
void ps_note_measurement(ps_watch *watch, const ps_errors *errors, bool is_first);

/* Collective, once the plan is settled. The error may rise by the factor `room`. What earlier
 * measurements allowed is forgotten if this is a new start. */
polsphere_status ps_resume_watch(ps_watch *watch, const ps_taken_step *step,
                                 const ps_errors *errors, double room, bool is_new);

#endif
