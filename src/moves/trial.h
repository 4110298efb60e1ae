/* What the stages of a trial share. Energies lack their unit. */
#ifndef PS_TRIAL_H
#define PS_TRIAL_H

#include "moves/patch.h"
#include "moves/records.h"

enum { PS_MOST_MOVERS = 2 };

/* The spheres that a trial changes, which are the first members of its patch. */
typedef struct {
  size_t count;
  int sphere[PS_MOST_MOVERS];
  polsphere_sphere other[PS_MOST_MOVERS]; /* each as it is not now: after the change, or before */
  bool removes;                           /* its sphere, which then gives up its index too */
  bool is_made;
} ps_change;

/* It starts as all zeros. Its arrays are in the pool of the patch. */
typedef struct {
  const ps_plan *plan;
  ps_population *population;
  ps_locator locator;
  ps_records kept; /* [spheres + 1] */

  ps_change change;
  ps_patch patch;
  ps_records tried;          /* [members] */
  size_t recorded;           /* the members that have such a record */
  double outside_change;     /* of the energies that no record holds */
  double *fields, *energies; /* of a pass */
} ps_trial;

static inline ps_record_view ps_kept_record(const ps_trial *trial, size_t member) {
  return ps_view_record(&trial->kept, (size_t)trial->patch.members[member].sphere);
}

static inline ps_record_view ps_tried_record(const ps_trial *trial, size_t member) {
  return ps_view_record(&trial->tried, member);
}

/* Whether a mover becomes a sphere with another response, to which its moments mean nothing. */
static inline bool ps_changes_kind(const ps_trial *trial, size_t member) {
  if (member >= trial->change.count) return false;
  const polsphere_sphere *one = &trial->population->spheres[trial->change.sphere[member]];
  const polsphere_sphere *other = &trial->change.other[member];
  return one->material != other->material ||
         ps_radius_of(trial->plan, one) != ps_radius_of(trial->plan, other);
}

/* Makes the change in the population and the locator, or takes it back. */
void ps_make_change(ps_trial *trial, bool is_made);

/* Gives each new member a copy of its kept record. */
polsphere_status ps_record_members(ps_trial *trial);

/* Makes the change, and lists the movers' pairs. Lowers `gap` to the smallest of theirs. */
polsphere_status ps_begin_trial(ps_trial *trial, double *gap);

/* Brings the tried records up to date with the change, while no other sphere answers it. The
 * operator is left with the movers' new pairs. */
polsphere_status ps_exchange_pairs(ps_trial *trial);

/* Of the tried records against the kept ones, and of what they do not hold. */
double ps_change_of_energy(const ps_trial *trial);

#endif
