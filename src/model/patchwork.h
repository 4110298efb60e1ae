/* A material's caps, sorted by their axes. About each axis they make a profile of bands, whose
 * density jumps at the edges. The net charge, which is degree 0, is left out. */
#ifndef PS_PATCHWORK_H
#define PS_PATCHWORK_H

#include "polsphere.h"

enum { PS_MAX_AXES = 12, PS_MAX_PROFILES = 6, PS_MAX_EDGES = 8 };

/* All doubles, and zero where unused, so that two compare as bytes. */
typedef struct {
  double copies; /* the axes that have it */
  struct ps_edge {
    double angle; /* from the axis, in degrees */
    double jump;  /* toward the axis, as the charge of a whole sphere at that density */
  } edges[PS_MAX_EDGES];
} ps_profile;

/* What is left of the caps without their directions and their common size. */
typedef struct {
  ps_profile profiles[PS_MAX_PROFILES];
} ps_patchwork;

static inline int ps_profile_count(const ps_patchwork *patchwork) {
  int count = 0;
  while (count < PS_MAX_PROFILES && patchwork->profiles[count].copies > 0) count++;
  return count;
}

static inline int ps_edge_count(const ps_profile *profile) {
  int count = 0;
  while (count < PS_MAX_EDGES && profile->edges[count].jump != 0) count++;
  return count;
}

typedef struct {
  ps_patchwork patchwork;
  double size; /* that multiplies its jumps */
  bool are_about_z;
  int count;
  struct ps_cap_axis {
    double direction[3]; /* in the body frame */
    int profile;
  } axes[PS_MAX_AXES];
} ps_sorted_caps;

/* Of the area, for a cap of this half angle in degrees. */
double ps_share_of_sphere(double half_angle);

/* With these charges in place of their own. False if they have too many axes, profiles or edges. */
bool ps_sort_caps(int count, const polsphere_cap *caps, const double *charges,
                  ps_sorted_caps *sorted);

/* Fills weight[0 to degree], such that the charges expand as weight[n] Y_nm(axis). */
void ps_expand_profile(const ps_profile *profile, int degree, double *weight);

/* Adds such weights for one cap, from degree 1 on. */
void ps_add_cap_weights(double charge, double half_angle, int degree, double *weight);

#endif
