#include "accuracy/crowding.h"

#include "terms/pairs/term.h"

static double find_strengths(const ps_solver *solver, double *strength) {
  const ps_spheres *spheres = &solver->H.spheres;
  const bool iterates = ps_order_to_sum(solver->H.plan) == POLSPHERE_ORDER_INF;
  double sum = 0;
  for (size_t i = 0; i < spheres->owned; i++) {
    const double *weight = ps_weight(spheres, i);
    const double *guess = iterates ? ps_guess_of(&solver->full_solution.iteration, i) : NULL;
    const double induced =
        guess ? ps_weighted_dot(ps_size_of(spheres, i), weight, guess, guess) : 0;
    strength[i] = sqrt(induced + ps_cap_power(solver->H.plan, spheres, i) +
                       ps_weighted_dot(ps_source_size_of(spheres, i), weight, ps_source(spheres, i),
                                       ps_source(spheres, i)));
    sum += ps_square(induced);
  }
  return sum;
}

/* The field is that of the first degree that the plan leaves to the pairs. */
static void add_pair(ps_crowding *crowding, const ps_operator *H, size_t first, size_t second,
                     size_t row) {
  enum { DECAYS = 8 };
  const ps_spheres *spheres = &H->spheres;
  const double contact = spheres->radius[first] + spheres->radius[second];
  const double decay = 1 / (H->plan->law.kappa + (H->plan->summary.nmax + 2) / (contact / 2));
  const double square =
      ps_square_distance(spheres->position + 3 * first, spheres->position + 3 * second);
  if (!(square < ps_square(contact + DECAYS * decay))) return;
  const double fall = exp(-fmax(sqrt(square) - contact, 0) / decay);
  for (int side = 0; side < 2; side++) {
    const double field = fall * crowding->strength[side ? first : row];
    crowding->fields[side ? row : first][0] += field;
    crowding->fields[side ? row : first][1] += field * field;
  }
}

polsphere_status ps_add_up_crowding(ps_crowding *crowding, ps_runtime *runtime,
                                    const ps_solver *solver, double *of_triples,
                                    double *of_induced) {
  const ps_spheres *spheres = &solver->H.spheres;
  const ps_sorted_pairs *pairs = &solver->H.configuration.pairs->sorted;
  const size_t rows = ps_row_count(runtime, spheres);
  PS_RESERVE(&runtime->pool, crowding->strength, rows);
  PS_RESERVE(&runtime->pool, crowding->fields, rows);
  PS_TRY(ps_check_memory(runtime));
  *of_induced = find_strengths(solver, crowding->strength);
  ps_fill_ghosts(runtime, (polsphere_rows){crowding->strength, 1, false});

  memset(crowding->fields, 0, rows * sizeof *crowding->fields);
  for (size_t k = 0; k < pairs->chunks * PS_CHUNK; k++) {
    const size_t second = pairs->arrays.second[k] / PS_QUAD;
    if (second != ps_padding_site(spheres))
      add_pair(crowding, &solver->H, pairs->arrays.first[k] / PS_QUAD, second,
               pairs->arrays.second_row[k] / PS_QUAD);
  }
  ps_fold_ghosts(runtime, (polsphere_rows){crowding->fields, 2, false});
  *of_triples = 0;
  for (size_t i = 0; i < spheres->owned; i++)
    if (spheres->radius[i] > 0)
      *of_triples += ps_square(ps_square(crowding->fields[i][0]) - crowding->fields[i][1]);
  return POLSPHERE_OK;
}
