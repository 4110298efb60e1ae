/* The lines of the log that tell a measured error, and a change of the plan. */
#ifndef PS_FINDING_H
#define PS_FINDING_H

#include "advice/adviser.h"

void ps_log_finding(const ps_consultation *on, const ps_finding *finding);

#endif
