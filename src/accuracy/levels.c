#include "accuracy/levels.h"

ps_cause ps_worst_cause(const ps_errors *errors, bool with_cutoff) {
  ps_cause worst = PS_SWEEPS;
  for (int cause = 1; cause < PS_LEVELS + with_cutoff; cause++)
    if (errors->of[cause] / ps_allotment_of(cause).share >
        errors->of[worst] / ps_allotment_of(worst).share)
      worst = cause;
  return worst;
}

/* An error falls by fits and starts, and a level too many costs the whole run, so they rise slowly.
 * That of the modes falls evenly, and each try takes new tables. */
bool ps_tighten(const ps_errors *errors, double room, ps_levels *levels) {
  const ps_cause cause = ps_worst_cause(errors, false);
  const ps_allotment allotment = ps_allotment_of(cause);
  if (errors->plan <= room || levels->of[cause] >= allotment.highest) return false;
  if (cause == PS_MODES && errors->modes_are_spent) return false;
  const double needed = log(errors->of[cause] / (allotment.share * room)) / log(allotment.step);
  const double steps = cause == PS_MODES ? fmax(ceil(needed), 1) : fmax(floor(0.7 * needed), 1);
  levels->of[cause] = (int)fmin(levels->of[cause] + steps, allotment.highest);
  return true;
}

int ps_loosest_level(const ps_plan *plan, const ps_errors *errors, ps_cause cause, double room) {
  const ps_allotment allotment = ps_allotment_of(cause);
  const int level = plan->levels.of[cause];
  const double others = ps_square(errors->plan) - ps_square(errors->of[cause]);
  const double growth = sqrt(fmax(ps_square(room) - fmax(others, 0), 0)) / errors->of[cause];
  if (!(growth > allotment.step) || (cause == PS_DEGREES && plan->summary.pairwise)) return level;
  const double steps = fmin(floor(log(growth) / log(allotment.step)), cause == PS_DEGREES ? 1 : 2);
  return (int)fmax(level - steps, allotment.lowest);
}

ps_levels ps_levels_for_holding(ps_levels levels) {
  const ps_levels least = {{[PS_RANGES] = 2, [PS_MODES] = 4, [PS_DEGREES] = 1}};
  for (int cause = 0; cause < PS_LEVELS; cause++)
    levels.of[cause] = (int)fmax(levels.of[cause], least.of[cause]);
  return levels;
}
