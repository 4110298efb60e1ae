/* What makes settings valid. */
#ifndef PS_SETTINGS_H
#define PS_SETTINGS_H

#include "model/ions.h"
#include "model/material.h"

polsphere_status ps_check_settings(const polsphere_settings *settings, ps_fault *fault);

static inline bool ps_has_salt(const polsphere_settings *settings) {
  return settings->kappa > 1 / PS_LARGEST_INPUT;
}

static inline ps_valence ps_valence_of(const polsphere_settings *settings) {
  return (ps_valence){fmax(settings->valence[0], 1), fmax(settings->valence[1], 1)};
}

#endif
