/* The settings in words. */
#include "api/handle.h"
#include "io/style_words.h"

static const double room_temperature = 298.15;

polsphere_status polsphere_parse_style(polsphere *handle, int count, const char *const *words,
                                       polsphere_style *style) {
  PS_TRY(ps_require(handle, count <= 0 ? handle : (const void *)words, "words"));
  PS_TRY(ps_require(handle, style, "style"));
  return ps_parse_style(&(ps_words){.list = words, .count = count}, style, &handle->fault);
}

polsphere_status polsphere_complete_style(polsphere *handle, const polsphere_style *style,
                                          const polsphere_medium *medium,
                                          polsphere_settings *settings, double *field_unit) {
  PS_TRY(ps_require(handle, style, "style"));
  PS_TRY(ps_require(handle, medium, "medium"));
  PS_TRY(ps_require(handle, settings, "settings"));
  PS_TRY(ps_require(handle, medium->units, "units"));
  const ps_units *units = ps_find_units(medium->units);
  const double usual = units && ps_is_physical(units) ? room_temperature : 1;
  polsphere_settings whole = style->settings;
  PS_TRY(polsphere_use_units(handle, medium->units,
                             style->temperature != 0 ? style->temperature : usual, &whole,
                             field_unit));
  whole.dielectric = medium->dielectric;
  whole.auto_cutoff = style->auto_cutoff;
  whole.estimate = style->estimate;
  if (medium->coulomb != 0) whole.coulomb = medium->coulomb;
  if (style->molar != 0)
    PS_TRY(polsphere_salt_kappa(handle, &whole, medium->units, style->molar, &whole.kappa));
  PS_TRY(ps_check_settings(&whole, &handle->fault));
  *settings = whole;
  return POLSPHERE_OK;
}
