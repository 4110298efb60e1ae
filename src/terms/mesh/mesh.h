/* The smooth potential of all spheres and their images, by way of a mesh. */
#ifndef PS_MESH_MESH_H
#define PS_MESH_MESH_H

#include "terms/mesh/polynomials.h"
#include "terms/mesh/slab/columns.h"
#include "terms/mesh/splines.h"

/* In the host's units. */
typedef struct {
  size_t count;
  const double *position; /* [count][3] */
  const double *radius;   /* [count] negative takes no part */
  const polsphere_box *box;
  double kappa;
  bool is_screened;
  const ps_footprint_kernels *kernels;
} ps_mesh_spheres;

typedef struct {
  ps_runtime *runtime;
  ps_mesh_spheres spheres;
  int degree;
  ps_wave_space space;
  ps_splines splines;
  ps_polynomials along_edges; /* each derivative in those along the mesh's own axes */

  polsphere_block points; /* around this process's spheres; each thread has a copy */
  int (*corner)[3];       /* [spheres] the first point of each one's footprint */
  double *weights;        /* [spheres][ps_weight_count()] */

  ps_transform transform;
  ps_influence influence;
  const ps_slab *slab;   /* NULL in a periodic box. The caller sets it before loading */
  ps_columns columns[2]; /* with the walls, and without */
  double mean;           /* of the potential, where the points leave it out */
} ps_mesh;

/* Takes up the positions, which last until the next call. */
polsphere_status ps_load_mesh(ps_runtime *runtime, const ps_ewald *ewald, ps_mesh_spheres spheres,
                              ps_mesh *mesh);

/* Gives the polynomial of one sphere. */
typedef void ps_polynomial_source(const void *context, size_t sphere, double *polynomial);

typedef struct {
  ps_polynomial_source *source;
  const void *context;
  int part;           /* as for ps_apply_influence() */
  double *virial;     /* [6] or NULL: gains this process's share of that of the waves */
  double *wall_force; /* [walls] or NULL: likewise, over the host's unit of length */
  bool is_direct;     /* leaves out the walls */
} ps_convolution;

/* Collective. Leaves the potential on the points. */
polsphere_status ps_convolve(ps_mesh *mesh, ps_convolution wanted);

/* Its derivatives at a sphere that takes part, up to one more than the mesh's degree. */
void ps_read_mesh(const ps_mesh *mesh, size_t sphere, int degree, double *derivatives);

#endif
