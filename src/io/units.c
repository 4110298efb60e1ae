#include "io/units.h"

#include "io/word.h"

const ps_units *ps_find_units(const char *name) {
  static const ps_units styles[] = {
      {"real", 1, 1, 0.0019872067, 332.06371, 23.060549},
      {"metal", 1, 1, 8.617343e-5, 14.399645, 1},
      {"si", 1e-10, 1.6021765e-19, 1.3806504e-23, 8.9876e9, 1},
      {"cgs", 1e-8, 4.8032044e-10, 1.3806504e-16, 1, 1},
      {"electron", 1.88972612, 1, 3.16681534e-6, 1, 1.94469051e-10},
      {"micro", 1e-4, 1.6021765e-7, 1.3806504e-8, 8.987556e6, 1},
      {"nano", 0.1, 1, 0.013806504, 230.7078669, 1},
      {"md", 0.1, 1, 0.00831446262, 138.935457644, 1},
      {"lj", 1, 1, 0, 1, 1},
  };
  for (int k = 0; k < PS_COUNT_OF(styles); k++)
    if (ps_same_word(name, styles[k].name)) return &styles[k];
  return NULL;
}
