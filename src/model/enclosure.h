/* What the walls, the box and the settings mean together: whether the sum has an answer. */
#ifndef PS_ENCLOSURE_H
#define PS_ENCLOSURE_H

#include "model/box.h"
#include "model/wall.h"

/* Whether the salt screens the mean field of a periodic box or a slab. Past this Debye length the
 * mean potential would swamp all else in rounding. The walls may be NULL. */
bool ps_screens_box(double kappa, const ps_walls *walls, const polsphere_box *box);

/* The same for any sum. The box may be NULL too. */
bool ps_is_screened(const polsphere_settings *settings, const ps_walls *walls,
                    const polsphere_box *box);

/* Refuses what has no answer, or needs a sum that the settings lack. The box may be NULL. */
polsphere_status ps_check_walls_beside(const ps_walls *walls, const polsphere_settings *settings,
                                       const polsphere_box *box, ps_fault *fault);

#endif
