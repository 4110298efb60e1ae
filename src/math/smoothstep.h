/* The step that every switch uses: from 0 at t = 0 to 1 at t = 1, with two continuous derivatives.
 * Lane-generic, like harmonics.h. */
#ifndef PS_SMOOTHSTEP_H
#define PS_SMOOTHSTEP_H

PS_INLINE lane smoothstep(lane t) { return t * t * t * (10 + t * (6 * t - 15)); }

PS_INLINE lane smoothstep_slope(lane t) {
  const lane hump = t * (1 - t);
  return 30 * hump * hump;
}

PS_INLINE lane smoothstep_integral(lane t) { return t * t * t * t * ((real)2.5 + t * (t - 3)); }

#endif
