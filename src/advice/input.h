/* Doubts about a material or a wall that has just been read. */
#ifndef PS_ADVICE_INPUT_H
#define PS_ADVICE_INPUT_H

#include "advice/notes.h"
#include "io/phrase.h"

/* The potential is what the bare number has become in these units. */
void ps_doubt_potential(ps_notes *notes, const ps_units *units, ps_bare_potential written,
                        double potential);

void ps_doubt_points(ps_notes *notes, const polsphere_material *material);

#endif
