/* How a sphere's response is split into a collective part of low degree and a private rest.
 *
 * The private part answers one neighbour at a time, so the split loses what that part would pass
 * from one neighbour to another. The collective part is fitted to make this loss least, at the
 * angles that two neighbours can have. A sharp cut at its degree would ring over the whole surface.
 */
#ifndef PS_SPLIT_H
#define PS_SPLIT_H

#include "contact/neighbours.h"

/* Fills private_part[0 to degree] with the reflection that is left to the pairs. */
polsphere_status ps_split_response(ps_fault *fault, const ps_surroundings *around, int degree,
                                   double *private_part);

/* loss[p + 1] is the force that a split at degree p loses in the model, over the direct force, for
 * p from -1, where nothing is collective, to the given degree. */
polsphere_status ps_losses_of_splits(ps_fault *fault, const ps_surroundings *around, int degree,
                                     double *loss);

/* A scaled gap. Past it the salt has screened all, or only the degrees 0 and 1 are left, and the
 * far field has made those collective. */
#define PS_LONGEST_REACH 32.0

/* The scaled gap beyond which a neighbour's image in the private part is less than this share of
 * the direct force. The degree may be -1. */
polsphere_status ps_reach_of_split(ps_fault *fault, const ps_surroundings *around, int degree,
                                   double share, double *reach);

#endif
