#include "terms/nonlinear/layer.h"

#include "base/hash.h"
#include "math/roots.h"
#include "terms/nonlinear/dimer.h"

/* In Debye lengths. A fit at 1 leaves about four times the error in a liquid. */
static const double fitted_gap = 2;

/* From about 75 mV on, no layer suffices. This one is as good as a held potential, whose force
 * between unlike surfaces would have no limit at contact. */
static const double thickest_layer = 30;

typedef struct {
  ps_fault *fault;
  ps_real_body real[2], linear[2];
  double true_force;
} fit;

static double layer_of(double share) { return share / (1 - share); }

static double shortfall(void *context, double share) {
  fit *of = context;
  double force = 0;
  of->linear[0].boundary.layer = of->linear[1].boundary.layer = layer_of(share);
  ps_solve_dimer(of->fault, of->linear, PS_LINEAR, 1, &fitted_gap, &force);
  return of->true_force - force;
}

static polsphere_status find_layer(void *context, double *layer) {
  fit *of = context;
  PS_TRY(ps_solve_dimer(of->fault, of->real, PS_NONLINEAR, 1, &fitted_gap, &of->true_force));
  *layer = layer_of(ps_find_root(shortfall, of, 0, thickest_layer / (1 + thickest_layer), 1e-4));
  return of->fault->status == POLSPHERE_OUT_OF_MEMORY ? of->fault->status : POLSPHERE_OK;
}

/* A capacitance on the outer surface follows kappa and the radius better as a part of the layer. */
static void move_regulation_to_layer(const ps_real_body *body, double kappa,
                                     ps_boundary *stand_in) {
  if (stand_in->shell_thickness > 0 || body->boundary.regulation > 0) return;
  stand_in->layer += stand_in->regulation / (kappa * (1 + 1 / body->charging.radius));
  stand_in->regulation = 0;
}

/* The fit is that of an insulator. The force between two conductors hardly depends on their layer,
 * but they answer a uniform potential just as insulators do. */
polsphere_status ps_fit_layer(ps_memo *memo, ps_fault *fault, ps_real_body body, double kappa,
                              ps_boundary *stand_in) {
  if (ps_is_held(*stand_in) && stand_in->shell_thickness == 0) return POLSPHERE_OK;
  ps_real_body linear = {body.charging, ps_reduced_boundary(*stand_in, kappa), .p = 1};
  body.boundary.permittivity = linear.boundary.permittivity = 0;
  fit of = {fault, {body, body}, {linear, linear}, 0};
  const uint64_t key = ps_hash_in(ps_hash_in(PS_FIRST_HASH, &body, sizeof body), &linear.boundary,
                                  sizeof linear.boundary);
  PS_TRY(ps_recall(memo, fault, (ps_question){key, 1, find_layer, &of}, &stand_in->layer));
  if (!ps_is_held(*stand_in)) move_regulation_to_layer(&body, kappa, stand_in);
  return POLSPHERE_OK;
}
