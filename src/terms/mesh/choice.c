#include "terms/mesh/choice.h"

#include "math/vector3.h"
#include "terms/mesh/slab/window.h"

enum { HALVINGS = 10 };

double ps_most_mesh_points(double spheres) { return fmin(fmax(4096 * spheres, 1 << 21), 1 << 29); }

static bool has_small_factors(int size) {
  for (int prime = 2; prime <= 5; prime++)
    while (size % prime == 0) size /= prime;
  return size == 1;
}

bool ps_size_mesh(const polsphere_box *box, double height, double spheres, ps_ewald *ewald) {
  double points = 1;
  for (int d = 0; d < 3; d++) {
    const double least = fmax(box->periodic[d] ? ps_length(box->cell[d]) / ewald->spacing
                                               : height / ewald->normal_spacing,
                              4);
    if (!(least * points <= ps_most_mesh_points(spheres))) return false;
    int *size = &ewald->size[d];
    for (*size = 2 * (int)ceil(least / 2); !has_small_factors(*size);) *size += 2;
    points *= *size;
  }
  return points <= ps_most_mesh_points(spheres);
}

/* ---- Costs, as measured on one core ---- */

static bool is_slab(const ps_mesh_demands *demands) { return ps_periodic_count(demands->box) == 2; }

/* The neighbours of a slab's sphere, over those that it would have in the bulk. Each image that
 * takes part gives back some of what the slab's faces cut off. */
static double share_of_neighbours(const ps_mesh_demands *demands, double reach) {
  const ps_slab_demands *slab = &demands->slab;
  const double height = ps_length(demands->box->cell[ps_open_edge(demands->box)]);
  const double direct = 1 / hypot(1, reach / (0.75 * height));
  if (!slab->walls) return direct;
  const double mirrored = slab->walls->count == 1
                              ? direct / (1 + 2 * height / reach)
                              : (1 - direct) * fmin(height / ps_slit_width(slab->walls), 1);
  return direct + (slab->has_setbacks ? 5 : 1.3) * mirrored;
}

static double cost_of_pairs(const ps_mesh_demands *demands, double each) {
  const ps_error_model *model = &demands->model;
  const double reach = demands->mean_contact + model->cutoff;
  return demands->spheres * 2 * PS_PI / 3 * pow(reach / model->unit, 3) * each *
         (is_slab(demands) ? share_of_neighbours(demands, reach) : 1);
}

static double cost_of(const ps_mesh_demands *demands, const ps_ewald *ewald) {
  const int degree = ewald->degree < demands->model.top ? ewald->degree : demands->model.top;
  const int products = PS_MONOMIALS(degree) * PS_MONOMIALS(degree);
  const double each_pair =
      ps_pair_cost(degree > demands->pair_degree ? degree : demands->pair_degree) + 6 +
      products * (degree > 2 ? 1.5 : 0.2);
  const double each_sphere = 100 + 4 * products + 0.55 * (degree + 1.3) * pow(ewald->order, 3);
  const double points = (double)ewald->size[0] * ewald->size[1] * ewald->size[2];
  return cost_of_pairs(demands, each_pair) + demands->spheres * each_sphere +
         2.2 * points * log2(points);
}

/* ---- The search ---- */

/* The choice for this order and spacing, as far as a slab allows that. */
static ps_mesh_choice complete(const ps_mesh_demands *demands, ps_ewald ewald, double error) {
  const ps_slab_demands *slab = &demands->slab;
  const double cutoff = demands->model.cutoff;
  double height = 0;
  if (is_slab(demands)) {
    ewald.normal_spacing = ewald.spacing;
    if (slab->has_setbacks)
      ps_resolve_tail(&slab->tail, cutoff - demands->model.smooth / 2, demands->allowed, &ewald);
    height = ps_padded_height(ps_widen_window(slab->window, slab->walls, ewald.normal_spacing),
                              slab->walls, cutoff, &ewald);
  }
  if (!ps_size_mesh(demands->box, height, demands->spheres, &ewald))
    return (ps_mesh_choice){.error = INFINITY, .cost = INFINITY};
  return (ps_mesh_choice){ewald, error, cost_of(demands, &ewald)};
}

static int lowest_order(int degree) { return degree + 4 - degree % 2; }

typedef double error_model(const ps_error_model *model, const ps_ewald *ewald);

/* Moves a member of `ewald` from where the error is allowed toward `bad`, as far as it stays so. */
static void find_limit(error_model *error, const ps_error_model *model, double allowed, double bad,
                       ps_ewald *ewald, double *member) {
  double good = *member;
  for (int halving = 0; halving < HALVINGS; halving++) {
    *member = sqrt(good * bad);
    *(error(model, ewald) <= allowed ? &good : &bad) = *member;
  }
  *member = good;
}

/* What the truncation leaves of the squared error is shared evenly by the pairs and the mesh. */
static ps_mesh_choice choose_for_degree(const ps_mesh_demands *demands, int degree,
                                        double truncation) {
  const ps_error_model *model = &demands->model;
  const double whole = ps_square(demands->allowed);
  const double allowed = fmax(whole - truncation, 0.3 * whole) / 2;
  double least_reach = INFINITY;
  for (int k = 0; k < model->count; k++)
    least_reach = fmin(least_reach, model->encounters[k].contact * model->unit + model->cutoff);
  least_reach -= 0.9 * model->smooth;

  ps_ewald ewald = {.splitting = 8 / least_reach + sqrt(model->kappa / model->unit / least_reach),
                    .degree = degree};
  find_limit(ps_remainder_error, model, allowed, ewald.splitting / 50, &ewald, &ewald.splitting);
  ps_mesh_choice best = {.error = INFINITY, .cost = INFINITY};
  for (ewald.order = lowest_order(degree); ewald.order <= PS_MAX_MESH_ORDER; ewald.order += 2) {
    ewald.spacing = 0.02 / ewald.splitting;
    if (!(ps_aliasing_error(model, &ewald) <= allowed)) continue;
    find_limit(ps_aliasing_error, model, allowed, 2 / ewald.splitting, &ewald, &ewald.spacing);
    const ps_mesh_choice found = complete(demands, ewald, sqrt(truncation + 2 * allowed));
    if (found.cost < best.cost) best = found;
  }
  return best;
}

/* Salt alone may do. It is left to do so, too, where it is within a few Debye lengths of that and
 * the mesh would have to cancel the vast point charge that stands for a sphere. */
static ps_mesh_choice choose_none(const ps_mesh_demands *demands) {
  const ps_error_model *model = &demands->model;
  if (model->kappa * model->cutoff < 2 * model->unit)
    return (ps_mesh_choice){.error = INFINITY, .cost = INFINITY};
  /* The mean field of all that is cut off adds no force, but it does add energy. */
  const double decays = model->kappa / model->unit * (model->cutoff - model->smooth / 2);
  const double error = fmax(sqrt(ps_truncation_error(model, -1)), (1 + decays) * exp(-decays));
  return (ps_mesh_choice){.error = error,
                          .cost = cost_of_pairs(demands, ps_pair_cost(demands->pair_degree))};
}

/* The lowest that carries enough of the walls' tail, or the highest there is. */
static int degree_for_tail(const ps_mesh_demands *demands, int lowest) {
  int degree = lowest;
  while (degree < PS_MAX_MESH_DEGREE &&
         ps_lost_tail(&demands->slab.tail, demands->model.cutoff, degree) > demands->allowed)
    degree++;
  return degree;
}

/* Where the salt leaves nothing else for it, a mesh may still carry the walls' tail. At this
 * splitting the smooth part is lost in underflow. */
static ps_mesh_choice add_tail(const ps_mesh_demands *demands, ps_mesh_choice none) {
  const ps_tail *tail = &demands->slab.tail;
  if (isinf(none.error) || !ps_needs_mesh_for_tail(tail, demands->model.cutoff, demands->allowed))
    return none;
  const int degree = degree_for_tail(demands, 2);
  const ps_ewald ewald = {.splitting = tail->kappa / 50,
                          .degree = degree,
                          .order = lowest_order(degree),
                          .spacing = INFINITY,
                          .is_tail_only = true};
  const ps_mesh_choice found = complete(demands, ewald, none.error);
  return isfinite(found.cost) ? found : none;
}

static bool is_better(const ps_mesh_demands *demands, ps_mesh_choice one, ps_mesh_choice other) {
  const double enough = 1.01 * demands->allowed;
  return one.error <= enough && other.error <= enough
             ? one.cost < other.cost
             : one.error < 0.7 * other.error || one.error <= enough;
}

/* Dipoles are always on the mesh, since no cutoff sums their coupling to charges. */
ps_mesh_choice ps_choose_mesh(const ps_mesh_demands *demands) {
  ps_mesh_choice best = add_tail(demands, choose_none(demands));
  if (best.error <= demands->allowed) return best;
  for (int degree = degree_for_tail(demands, 1); degree <= PS_MAX_MESH_DEGREE; degree++) {
    const double truncation = ps_truncation_error(&demands->model, degree);
    const double share = truncation / ps_square(demands->allowed);
    if (share > 0.7 && degree < PS_MAX_MESH_DEGREE) continue;
    const ps_mesh_choice found = choose_for_degree(demands, degree, truncation);
    if (is_better(demands, found, best)) best = found;
    if (share < 0.7) break;
  }
  return best;
}
