/* A model of a sphere's neighbours in a dense liquid or an aggregate, and of the fields that they
 * put on it. It tells which degrees matter, before any position is known. */
#ifndef PS_NEIGHBOURS_H
#define PS_NEIGHBOURS_H

#include "base/runtime.h"
#include "model/surface.h"

/* A sphere, and what it may meet. */
typedef struct {
  double kappa, cutoff;
  double smallest, largest; /* of the neighbours' radii */
  ps_boundary boundary;
  double radius;
  bool packed; /* as in an aggregate, and not only a liquid */
} ps_surroundings;

enum { PS_SHELLS = 6, PS_SOURCES = 2 * PS_SHELLS, PS_MAX_SIZES = 3 };

/* The neighbours at one gap, each as a point charge some way under its surface. */
typedef struct {
  double count, distance;
  double
      *field; /* [top + 1] the sum over these times sqrt(2n + 1) P_n is the field on the sphere */
  double *slope; /* [top + 1] with the distance */
} ps_source_shell;

/* Those of one size. Every sphere has a surface potential of 1. */
typedef struct {
  double radius;
  int top; /* the degree past which all fields are negligible */
  ps_source_shell shell[PS_SOURCES];
  double *reflection;  /* [top + 1] the sphere's own */
  double *admittance;  /* [top + 1] its response over its reflection */
  double *outgoing;    /* [top + 1] its Bessel ratios */
  double force_square; /* the direct one, summed over the neighbours */
  double *storage;
} ps_neighbours;

/* The smallest, the largest and one between, or one size if they are alike. */
int ps_size_count(const ps_surroundings *around);

/* The arrays reach at least to least_top, and come from the runtime's pool. */
polsphere_status ps_model_neighbours(ps_runtime *runtime, const ps_surroundings *around, int size,
                                     int least_top, ps_neighbours *neighbours);

/* Makes the first two shells one neighbour at this gap: its own charge, and what polarization
 * gathers under its surface. Returns the direct force. */
double ps_move_first_shells(const ps_surroundings *around, double gap, ps_neighbours *neighbours);

/* Fills field[0 to degree] with that of all distant spheres together: a shell's, over its factor
 * sqrt(2n + 1). */
void ps_far_field(const ps_surroundings *around, const ps_neighbours *neighbours, int degree,
                  double *field);

#endif
