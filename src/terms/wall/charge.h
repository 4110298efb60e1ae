/* The field of charged walls, which is an outside field. */
#ifndef PS_WALL_CHARGE_H
#define PS_WALL_CHARGE_H

#include "terms/wall/near.h"

extern const ps_term ps_term_of_wall_charge;

#endif
