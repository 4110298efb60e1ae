/* The loops over one sphere's moments are short, so the common degrees get code of their own. */
#ifndef PS_TERMS_DEGREES_H
#define PS_TERMS_DEGREES_H

/* Marks a function whose first argument is the degree, and those that it calls. */
#define PS_BY_DEGREE static inline __attribute__((always_inline))

#define PS_FOR_DEGREE(degree, function, ...)                                                       \
  ((degree) == 0   ? function(0, __VA_ARGS__)                                                      \
   : (degree) == 1 ? function(1, __VA_ARGS__)                                                      \
   : (degree) == 2 ? function(2, __VA_ARGS__)                                                      \
   : (degree) == 3 ? function(3, __VA_ARGS__)                                                      \
                   : function(degree, __VA_ARGS__))

#endif
