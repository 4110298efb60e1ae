/* What makes the chemistry of a sphere's or a wall's surface valid. */
#ifndef PS_CHEMISTRY_H
#define PS_CHEMISTRY_H

#include "base/fault.h"

/* What else the surface has been given. */
typedef struct {
  const char *charge; /* the keyword of anything else that charges it, or NULL */
  bool is_real;       /* that is zeta or bare */
  bool has_regulation;
} ps_beside_chemistry;

polsphere_status ps_check_chemistry(const polsphere_chemistry *chemistry,
                                    ps_beside_chemistry beside, ps_fault *fault);

/* Refuses groups without a pH. */
polsphere_status ps_check_acidity(const polsphere_settings *settings,
                                  const polsphere_chemistry *chemistry, ps_fault *fault);

static inline bool ps_is_responsive(const polsphere_chemistry *chemistry) {
  return chemistry->group_count > 0 || (chemistry->has_p && chemistry->p < 1);
}

#endif
