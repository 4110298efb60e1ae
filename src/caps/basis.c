#include "caps/basis.h"

#include "contact/gap_samples.h"
#include "math/dense.h"
#include "math/scalar.h"
#include "math/vector3.h"

static polsphere_status choose_modes(ps_solved_pairs *solved, ps_cap_basis *basis) {
  const ps_contact_design *design = &solved->design;
  ps_cap_layout *layout = &basis->layout;
  *layout = (ps_cap_layout){.angles = design->caps.angles, .edge_blocks = 1};
  PS_RESERVE(&solved->runtime.pool, basis->modes, design->family_count);
  PS_TRY(ps_check_memory(&solved->runtime));
  for (int k = 0; k < (int)design->family_count; k++) {
    const ps_patchwork *patchwork = ps_patchwork_of(design, k);
    layout->degree = (int)fmax(layout->degree, design->families[k].table_degree);
    basis->first_profile[k + 1] =
        basis->first_profile[k] + (patchwork ? ps_profile_count(patchwork) : 0);
    if (!patchwork) continue;
    PS_TRY(ps_find_cap_modes(solved, k, &basis->modes[k]));
    basis->loss =
        fmax(basis->loss, ps_keep_modes(&basis->modes[k], design->caps.tolerance, layout));
  }
  for (int m = 0; m < layout->orders; m++) layout->quads += ps_quads_of_order(layout, m);
  /* What the modes miss of an edge ripples as their squares do. */
  for (size_t k = 0; k < design->family_count; k++)
    layout->angles = (int)fmax(layout->angles, 5 * ps_finest_degree(&basis->modes[k], layout));
  return POLSPHERE_OK;
}

/* ---- Amplitudes ---- */

static void sample_order(const ps_cap_basis *basis, const ps_cap_modes *modes, int m,
                         const double *weights, double *harmonics, double *samples) {
  const int points = (int)ps_points_of(basis);
  const int count = basis->layout.modes[m];
  for (int first = 0; first < points && count > 0; first += PS_ANGLES_AT_ONCE) {
    const int some = (int)fmin(points - first, PS_ANGLES_AT_ONCE);
    double angles[PS_ANGLES_AT_ONCE];
    double found[PS_MOST_MODES_OF_ORDER * PS_ANGLES_AT_ONCE];
    for (int k = 0; k < some; k++) angles[k] = ps_angle_of_point(basis->layout.angles, first + k);
    ps_weigh_harmonics(m, modes->top, weights, some, angles, harmonics);
    ps_multiply(some, count, modes->top - m + 1, 1, harmonics, modes->of_order[m].shapes, 0, found);
    for (int k = 0; k < some * count; k++) samples[k / some * points + first + k % some] = found[k];
  }
}

static void fit_amplitudes(ps_cap_basis *basis, int profile) {
  const ps_cap_layout *layout = &basis->layout;
  for (int interval = 0; interval < layout->angles; interval++)
    for (int mode = 0; mode < layout->mode_count; mode++) {
      const int quad =
          (profile * layout->angles + interval) * ps_mode_quads(layout) + mode / PS_QUAD;
      double cubic[4];
      ps_fit_interval(ps_samples_of(basis, profile, mode), interval, cubic);
      for (int power = 0; power < 4; power++)
        basis->amplitudes[quad * PS_CUBIC + power * PS_QUAD + mode % PS_QUAD] = cubic[power];
    }
}

/* ---- Edges ---- */

/* The angle within which an edge is seen: five widths of the widest disc that a neighbour sees. */
static double sight_of_edges(const ps_contact_design *design, int family) {
  const double radius = design->families[family].smallest;
  const double reduced =
      design->wall_count > 0 ? radius : 1 / (1 / radius + 1 / design->largest_neighbour);
  return (5 * sqrt(reduced / design->kappa) + 4 / design->kappa) / radius;
}

static double nearness_at(const ps_profile *profile, double sight, double angle) {
  double nearest = sight;
  for (int k = 0; k < ps_edge_count(profile); k++)
    nearest = fmin(nearest, fabs(acos(cos(angle)) - profile->edges[k].angle * PS_PI / 180));
  return smoothstep(fmin(4 * (1 - nearest / sight), 1));
}

/* Returns the next free block. */
static int mark_edges(ps_cap_basis *basis, int profile, const ps_profile *bands, double sight,
                      int block) {
  const int angles = basis->layout.angles;
  double *nearness = basis->nearness + (size_t)profile * ps_points_of(basis);
  for (int point = 0; point < ps_point_count(angles); point++)
    nearness[point] = nearness_at(bands, sight, ps_angle_of_point(angles, point));
  for (int interval = 0; interval < angles; interval++) {
    const bool is_near = nearness[interval] > 0 || nearness[interval + 2 * PS_ANGLE_MARGIN + 1] > 0;
    basis->edge_block[profile * angles + interval] = is_near ? block++ : 0;
  }
  return block;
}

/* ---- All profiles ---- */

static polsphere_status tabulate_family(ps_runtime *scratch, const ps_contact_design *design,
                                        int family, ps_cap_basis *basis) {
  const ps_cap_modes *modes = &basis->modes[family];
  const size_t length = (size_t)modes->top + 1;
  double *harmonics = ps_reserve(&scratch->pool, NULL, PS_ANGLES_AT_ONCE * length, sizeof(double));
  PS_TRY(ps_check_memory(scratch));
  int block = 1;
  for (int k = 0; k < ps_profile_count(ps_patchwork_of(design, family)); k++) {
    const int profile = basis->first_profile[family] + k;
    for (int m = 0, mode = 0; m < modes->orders; mode += basis->layout.modes[m++]) {
      PS_TRY(ps_check_interrupt(scratch->fault));
      sample_order(basis, modes, m, modes->weights + (size_t)k * length, harmonics,
                   ps_samples_of(basis, profile, mode));
    }
    fit_amplitudes(basis, profile);
    block = mark_edges(basis, profile, &ps_patchwork_of(design, family)->profiles[k],
                       sight_of_edges(design, family), block);
  }
  basis->layout.edge_blocks = (int)fmax(basis->layout.edge_blocks, block);
  return POLSPHERE_OK;
}

polsphere_status ps_find_cap_basis(ps_solved_pairs *solved, ps_cap_basis *basis) {
  const ps_contact_design *design = &solved->design;
  ps_pool *pool = &solved->runtime.pool;
  PS_TRY(choose_modes(solved, basis));
  const size_t profiles = (size_t)basis->first_profile[design->family_count];
  const size_t intervals = profiles * (size_t)basis->layout.angles;
  const size_t numbers = intervals * (size_t)ps_mode_quads(&basis->layout) * PS_CUBIC;
  PS_RESERVE(pool, basis->samples,
             profiles * (size_t)basis->layout.mode_count * ps_points_of(basis));
  PS_RESERVE(pool, basis->nearness, profiles * ps_points_of(basis));
  PS_RESERVE(pool, basis->edge_block, intervals);
  PS_RESERVE(pool, basis->amplitudes, numbers);
  PS_RESERVE(pool, basis->single_amplitudes, numbers);
  PS_TRY(ps_check_memory(&solved->runtime));

  ps_runtime scratch = {.fault = solved->runtime.fault};
  polsphere_status status = POLSPHERE_OK;
  for (int k = 0; k < (int)design->family_count && status == POLSPHERE_OK; k++)
    if (ps_patchwork_of(design, k)) status = tabulate_family(&scratch, design, k, basis);
  ps_pool_free(&scratch.pool);
  ps_round_table(numbers, basis->amplitudes, basis->single_amplitudes);
  return status;
}
