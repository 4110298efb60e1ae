/* The layer that lets a body of the linear model reflect a neighbour's field as the real one does,
 * whose crowded counterions absorb much of it. */
#ifndef PS_NONLINEAR_LAYER_H
#define PS_NONLINEAR_LAYER_H

#include "model/body.h"
#include "terms/nonlinear/memo.h"

/* Takes the body's stand-in, and gives it the layer with which two of them have the true force at a
 * gap of two Debye lengths. */
polsphere_status ps_fit_layer(ps_memo *memo, ps_fault *fault, ps_real_body body, double kappa,
                              ps_boundary *stand_in);

#endif
