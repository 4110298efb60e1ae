/* What makes settings valid. */
#ifndef PS_SETTINGS_H
#define PS_SETTINGS_H

#include "base/fault.h"

polsphere_status ps_check_settings(const polsphere_settings *settings, ps_fault *fault);

#endif
