/* A dielectric wall has no ions, so through it two charges in salt still feel each other as 1 /
 * r^3. Lengths are the host's. */
#ifndef PS_SLAB_TAIL_H
#define PS_SLAB_TAIL_H

#include "plan/plan.h"

typedef struct {
  double kappa;
  double strength; /* r^3 times the energy of two unit charges on the wall; 0 if there is no tail */
  double contact;  /* of the largest spheres */
  double least_height; /* of a centre above the wall */
  double spacing;      /* between neighbours along the wall */
  bool is_monolayer, fits_mesh;
} ps_tail;

/* In the slab that the plan has surveyed. */
ps_tail ps_tail_of(const ps_plan *plan, double spacing);

/* Its force from beyond the cutoff on a sphere at the wall, over that of the sphere's own image,
 * beside a mesh of this degree. That is -1 if there is none. */
double ps_lost_tail(const ps_tail *tail, double cutoff, int degree);

/* Whether it counts, and a mesh can carry it. */
bool ps_needs_mesh_for_tail(const ps_tail *tail, double cutoff, double allowed);

/* Narrows the spacings until the mesh can take over from the images that are set back farthest. */
void ps_resolve_tail(const ps_tail *tail, double cutoff, double allowed, ps_ewald *ewald);

#endif
