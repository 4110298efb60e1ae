/* The cheapest splitting and mesh that keep an accuracy. Lengths are the host's. */
#ifndef PS_MESH_CHOICE_H
#define PS_MESH_CHOICE_H

#include "terms/mesh/errors.h"
#include "terms/mesh/slab/tail.h"

/* What a slab adds to the demands. */
typedef struct {
  const ps_walls *walls; /* or NULL */
  ps_window window;
  bool has_setbacks; /* some wall's reflection depends on the wave */
  ps_tail tail;
} ps_slab_demands;

typedef struct {
  ps_error_model model;
  const polsphere_box *box;
  double spheres, mean_contact;
  double allowed;  /* RMS force error */
  int pair_degree; /* that most pairs within the cutoff would have without a mesh */
  ps_slab_demands slab;
} ps_mesh_demands;

typedef struct {
  ps_ewald ewald;
  double error; /* RMS, by the model. Above what was allowed if the cutoff is too short for that */
  double cost;  /* of a sweep, roughly in nanoseconds; infinite if no mesh of any size would do */
} ps_mesh_choice;

ps_mesh_choice ps_choose_mesh(const ps_mesh_demands *demands);

/* Sets the size from the spacing; across a slab, for this height. False if that makes more points
 * than so many spheres may have. */
bool ps_size_mesh(const polsphere_box *box, double height, double spheres, ps_ewald *ewald);

double ps_most_mesh_points(double spheres);

#endif
