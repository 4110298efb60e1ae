/* Does a host's work for a lone process that lends no pairs: it completes the caller's system with
 * periodic images as ghosts and with a pair list, and copies rows to those ghosts. */
#ifndef PS_CELL_H
#define PS_CELL_H

#include "cell/search.h"

/* It starts as all zeros, and its arrays belong to the runtime's pool. */
typedef struct {
  polsphere_system system; /* the completed one */
  polsphere_host host;     /* the one to use with it */

  const polsphere_host *caller;
  polsphere_box box; /* that the sites were laid out in, if it is periodic */
  ps_sites sites;
  ps_found_pairs found;
  polsphere_pairs pairs;
  bool listed; /* the last timestep had these pairs */
} ps_cell;

static inline bool ps_lacks_neighbours(const ps_runtime *runtime, const polsphere_system *system) {
  return !system->pairs && system->ghosts == 0 && ps_is_alone(runtime);
}

/* Each of these fills the cell's system, and makes the cell's host that of the runtime. */

/* Keeps the pairs of the last such call while they serve. */
polsphere_status ps_complete_step(ps_cell *cell, ps_runtime *runtime, const ps_plan *plan,
                                  const polsphere_system *system);

/* For a single use. If the system ends in probes, only their pairs with the others are listed. */
polsphere_status ps_complete_once(ps_cell *cell, ps_runtime *runtime, const ps_plan *plan,
                                  const polsphere_system *system, size_t probes);

#endif
