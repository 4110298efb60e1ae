#include "terms/mesh/slab/layout.h"

#include "terms/mesh/choice.h"
#include "terms/mesh/transform.h"

/* ---- What has no answer ---- */

static polsphere_status check_neutral(const ps_configuration *configuration, double area) {
  const ps_plan *plan = configuration->plan;
  if (plan->is_screened || ps_conductor_count(plan->walls) > 0) return POLSPHERE_OK;
  enum { CHARGE, SQUARES, SUMS };
  double sums[SUMS + 1] = {0};
  for (size_t i = 0; i < configuration->spheres->owned; i++) {
    sums[CHARGE] += ps_source(configuration->spheres, i)[0];
    sums[SQUARES] += ps_square(ps_source(configuration->spheres, i)[0]);
  }
  PS_TRY(ps_reduce(configuration->runtime, sums, SUMS, POLSPHERE_SUM));
  double net = sums[CHARGE];
  for (int k = 0; k < ps_wall_count(plan); k++) {
    net += area * plan->walls->wall[k].sigma;
    sums[SQUARES] += ps_square(area * plan->walls->wall[k].sigma);
  }
  if (fabs(net) <= 1e-5 * sqrt(sums[SQUARES])) return POLSPHERE_OK;
  return ps_refuse(configuration->runtime->fault,
                   "the slab has the net charge %.8g, whose field never ends without salt or a "
                   "metal wall; add one of them or counterions, or give the walls sigma %.10g in "
                   "all",
                   net, -sums[CHARGE] / area);
}

/* ---- The window ---- */

static polsphere_status measure_window(const ps_configuration *configuration, int axis,
                                       ps_window *tight) {
  const ps_spheres *spheres = configuration->spheres;
  enum { DEPTH, HEIGHT, RADIUS, MAXIMA };
  double most[MAXIMA + 1] = {-INFINITY, -INFINITY, configuration->plan->radii.largest};
  for (size_t i = 0; i < spheres->owned; i++) {
    if (spheres->radius[i] < 0) continue;
    const double height = spheres->position[3 * i + (size_t)axis];
    if (-height > most[DEPTH]) most[DEPTH] = -height;
    if (height > most[HEIGHT]) most[HEIGHT] = height;
    if (spheres->radius[i] > most[RADIUS]) most[RADIUS] = spheres->radius[i];
  }
  PS_TRY(ps_reduce(configuration->runtime, most, MAXIMA, POLSPHERE_MAX));
  const double anywhere =
      configuration->plan->walls ? configuration->plan->walls->wall[0].position : 0;
  *tight = isinf(most[HEIGHT]) ? (ps_window){anywhere, anywhere, most[RADIUS]}
                               : (ps_window){-most[DEPTH], most[HEIGHT], most[RADIUS]};
  return POLSPHERE_OK;
}

/* Another window may mean another mesh, and with it a small step in the energy. */
static bool serves(ps_window kept, ps_window tight, const ps_plan *plan, double spacing) {
  for (int k = 0; k < ps_wall_count(plan); k++) {
    const polsphere_wall *wall = &plan->walls->wall[k];
    if (wall->upper ? kept.high > wall->position : kept.low < wall->position) return false;
  }
  return kept.low <= tight.low && tight.high <= kept.high && tight.widest <= kept.widest &&
         ps_thickness_of(kept) <= 1.5 * ps_thickness_of(tight) + 3 * spacing;
}

/* The choice of the splitting rests on the density, which the thickness of a thin slab hardly
 * sets. */
static bool has_outgrown(ps_window now, const ps_plan *plan) {
  const double least = plan->law.cutoff + 2 * now.widest;
  const double change = (ps_thickness_of(now) + least) / (ps_thickness_of(plan->window) + least);
  return change > 2 || change < 0.5;
}

/* ---- The mesh ---- */

static polsphere_status gather_images(const ps_configuration *configuration,
                                      ps_slab_layout *layout) {
  const ps_plan *plan = configuration->plan;
  ps_slab *slab = &layout->slab;
  slab->walls.count = 0;
  slab->image_count = 0;
  if (!plan->walls) return POLSPHERE_OK;
  slab->walls = *plan->walls;
  for (int k = 0; k < slab->walls.count; k++) slab->boundary[k] = plan->surfaces.walls[k].boundary;
  slab->images =
      PS_RESERVE(&configuration->runtime->pool, layout->near_images, configuration->image_count);
  PS_TRY(ps_check_memory(configuration->runtime));
  for (size_t k = 0; k < configuration->image_count; k++)
    if (ps_is_near_image(slab->window, plan->walls, plan->law.cutoff,
                         configuration->images[k].mirroring))
      layout->near_images[slab->image_count++] = configuration->images[k];
  return POLSPHERE_OK;
}

/* Turns the edges so that the open one is where the transform leaves whole rows of waves. */
static void turn_box(const polsphere_box *given, ps_ewald *ewald, ps_slab_layout *layout) {
  ps_planes *planes = &layout->slab.planes;
  const int open = ps_open_edge(given);
  const int size[3] = {ewald->size[0], ewald->size[1], ewald->size[2]};
  planes->count = size[open];
  planes->spacing = ewald->normal_spacing;
  planes->origin = (1 - 0.5 * ewald->order - ewald->shift) * planes->spacing;
  const polsphere_box padded = ps_box_of_height(given, planes->count * planes->spacing);
  for (int d = 0; d < 3; d++) {
    const int edge = (planes->edge + d) % 3;
    memcpy(layout->box.cell[edge], padded.cell[(open + d) % 3], sizeof padded.cell[0]);
    ewald->size[edge] = size[(open + d) % 3];
  }
}

static polsphere_status size_mesh(const ps_configuration *configuration, ps_window window,
                                  ps_ewald *ewald) {
  const ps_plan *plan = configuration->plan;
  const double height = ps_padded_height(window, plan->walls, plan->law.cutoff, ewald);
  if (ps_size_mesh(configuration->system->box, height, plan->sphere_count, ewald))
    return POLSPHERE_OK;
  return ps_refuse(configuration->runtime->fault,
                   "the spheres have spread over %g across the slab, for which longrange needs "
                   "more than its limit of %.3g mesh points; hold them together by walls or their "
                   "weight, or use a longer cutoff",
                   ps_thickness_of(window), ps_most_mesh_points(plan->sphere_count));
}

polsphere_status ps_lay_out_slab(const ps_configuration *configuration, ps_ewald *ewald,
                                 ps_slab_layout *layout) {
  const ps_plan *plan = configuration->plan;
  const polsphere_box *given = configuration->system->box;
  ps_slab *slab = &layout->slab;
  slab->axis = ps_slab_axis(given);
  slab->kappa = plan->law.kappa;
  slab->splitting = ewald->splitting;
  slab->area = ps_slab_area(given);
  slab->is_screened = plan->is_screened;
  slab->has_copies = !ewald->is_tail_only;

  ps_window tight;
  PS_TRY(measure_window(configuration, slab->axis, &tight));
  PS_TRY(check_neutral(configuration, slab->area));
  if (slab->planes.count == 0 || !serves(slab->window, tight, plan, ewald->normal_spacing))
    slab->window = ps_widen_window(tight, plan->walls, ewald->normal_spacing);
  layout->outgrown = has_outgrown(tight, plan);
  PS_TRY(gather_images(configuration, layout));
  PS_TRY(size_mesh(configuration, slab->window, ewald));
  slab->planes.edge = ps_edge_of_whole_rows(configuration->runtime);
  turn_box(given, ewald, layout);
  if (slab->planes.sign != 0) return POLSPHERE_OK;
  return ps_find_sign_of_transform(configuration->runtime, ewald->size, &slab->planes.sign);
}
