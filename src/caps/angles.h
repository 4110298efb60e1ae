/* The grid of angles between a cap's axis and a contact, and functions on it. */
#ifndef PS_CAP_ANGLES_H
#define PS_CAP_ANGLES_H

#include <stddef.h>

/* The points go on past both poles, so that each has a central difference. */
enum { PS_ANGLE_MARGIN = 3, PS_ANGLES_AT_ONCE = 32 };

static inline int ps_point_count(int intervals) { return intervals + 1 + 2 * PS_ANGLE_MARGIN; }

/* In radians. Interval k starts at point k + PS_ANGLE_MARGIN. */
double ps_angle_of_point(int intervals, int point);

/* Fills values[top - m + 1][count] with weight[n] Y_nm at azimuth 0, from n = m on. Above order 0
 * they are over the sine of the angle. */
void ps_weigh_harmonics(int m, int top, const double *weight, int count, const double *angles,
                        double *values);

/* The powers of the cubic in an interval, from a function's values at all points. */
void ps_fit_interval(const double *values, int interval, double cubic[4]);

#endif
