/* The lane-generic mathematics, for one double at a time. */
#ifndef PS_SCALAR_H
#define PS_SCALAR_H

typedef double real;
typedef double lane;
#define PS_INLINE static inline
#define UNROLLED
#define CONSTANT_DEGREE 0

#include "math/harmonics.h"
#include "math/smoothstep.h"

#endif
