/* The root of a rising function. */
#ifndef PS_ROOTS_H
#define PS_ROOTS_H

/* It may return INFINITY above its root. */
typedef double ps_rising(void *context, double x);

/* Within this share of the root, and not above it. An end is returned if the root lies past it. */
double ps_find_root(ps_rising *function, void *context, double low, double high, double tolerance);

#endif
