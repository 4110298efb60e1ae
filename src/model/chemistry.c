#include "model/chemistry.h"

#include "model/input_ranges.h"

static const char *keyword_of(const polsphere_group *group) {
  return group->is_base ? "base" : "acid";
}

static polsphere_status check_groups(const polsphere_chemistry *chemistry, ps_fault *fault) {
  if (!ps_within(chemistry->group_count, 0, POLSPHERE_MAX_GROUPS))
    return ps_refuse(fault, "there are %d kinds of acid and base; give 0 to %d",
                     chemistry->group_count, POLSPHERE_MAX_GROUPS);
  for (int k = 0; k < chemistry->group_count; k++) {
    const polsphere_group *group = &chemistry->groups[k];
    if (!ps_within(group->density, 1e-30, 1e30))
      return ps_refuse(fault, "the density of %s is %g; it must be positive, 1e-30 to 1e30",
                       keyword_of(group), group->density);
    if (!ps_within(group->pK, -PS_LARGEST_PH, PS_LARGEST_PH))
      return ps_refuse(fault, "the pK of %s is %g; it must be from %d to %d", keyword_of(group),
                       group->pK, -PS_LARGEST_PH, PS_LARGEST_PH);
  }
  if (chemistry->stern != 0 && !ps_within(chemistry->stern, 1e-30, PS_LARGEST_INPUT))
    return ps_refuse(fault, "stern is %g; it must be a positive capacitance, 1e-30 to %g",
                     chemistry->stern, PS_LARGEST_INPUT);
  if (chemistry->stern != 0 && chemistry->group_count == 0)
    return ps_refuse(fault, "stern lies between ionizable groups and the diffuse layer, and there "
                            "are none; add acid or base, or remove stern");
  return POLSPHERE_OK;
}

static polsphere_status check_p(const polsphere_chemistry *chemistry, ps_beside_chemistry beside,
                                ps_fault *fault) {
  if (!ps_within(chemistry->p, 0, 1))
    return ps_refuse(
        fault, "regulation/p is %g; it must be from 0, a fixed potential, to 1, a fixed charge",
        chemistry->p);
  if (beside.has_regulation)
    return ps_refuse(fault, "regulation and regulation/p say the same in two ways; keep one");
  if (beside.is_real) return POLSPHERE_OK;
  return ps_refuse(fault,
                   "regulation/p describes a lone surface with a given zeta or bare; add one "
                   "of those, or give the capacitance with regulation");
}

polsphere_status ps_check_chemistry(const polsphere_chemistry *chemistry,
                                    ps_beside_chemistry beside, ps_fault *fault) {
  PS_TRY(check_groups(chemistry, fault));
  const char *rival = beside.charge           ? beside.charge
                      : beside.has_regulation ? "regulation"
                      : chemistry->has_p      ? "regulation/p"
                                              : NULL;
  if (chemistry->group_count > 0 && rival)
    return ps_refuse(fault, "%s sets the whole charge, and how it regulates; remove %s or %s",
                     keyword_of(chemistry->groups), rival, keyword_of(chemistry->groups));
  return chemistry->has_p ? check_p(chemistry, beside, fault) : POLSPHERE_OK;
}

polsphere_status ps_check_acidity(const polsphere_settings *settings,
                                  const polsphere_chemistry *chemistry, ps_fault *fault) {
  if (chemistry->group_count == 0 || settings->has_pH) return POLSPHERE_OK;
  return ps_refuse(
      fault,
      "a surface has %s, whose charge depends on the pH, and none is given; add one to "
      "the pair style's or the solver's settings, as in pH 7",
      keyword_of(chemistry->groups));
}
