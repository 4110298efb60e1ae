/* Modified spherical Bessel functions as ratios, which neither overflow nor need x > 0. */
#ifndef PS_BESSEL_H
#define PS_BESSEL_H

/* ratio[n] = x k_n+1(x) / k_n(x), for n = 0 to degree */
void ps_outgoing_ratios(int degree, double x, double *ratio);

/* ratio[n] = x i_n+1(x) / i_n(x), for n = 0 to degree */
void ps_regular_ratios(int degree, double x, double *ratio);

#endif
