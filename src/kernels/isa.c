/* The instruction sets. A new one takes a header in simd/, a row here and a line in the build. */
#include "kernels/footprint.h"

#define BOTH(pass, isa) pass##_##isa##_double, pass##_##isa##_single
#define DECLARE_KERNELS(isa)                                                                       \
  extern const ps_footprint_kernels ps_footprints_##isa##_double;                                  \
  ps_kernel BOTH(ps_run, isa), BOTH(ps_take_out, isa), BOTH(ps_run_caps, isa)
#define KERNELS(isa)                                                                               \
  {BOTH(ps_run, isa)}, {BOTH(ps_take_out, isa)}, {BOTH(ps_run_caps, isa)},                         \
      &ps_footprints_##isa##_double

DECLARE_KERNELS(portable);
static bool always(void) { return true; }

#ifdef PS_HAVE_X86_KERNELS
DECLARE_KERNELS(avx2);
static bool has_avx2(void) {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}
#endif

DECLARE_KERNELS(avx512);
#if defined(PS_HAVE_X86_KERNELS) && !defined(PS_EMULATE_AVX512)
static bool has_avx512(void) {
  return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512vl");
}
#endif

static const struct {
  bool (*available)(void);
  ps_kernel *pairs[2], *smooth[2], *caps[2]; /* in double and single precision */
  const ps_footprint_kernels *footprints;
} variants[POLSPHERE_ISA_COUNT] = {
    [POLSPHERE_ISA_AUTO] = {.available = always},
    [POLSPHERE_ISA_PORTABLE] = {always, KERNELS(portable)},
#ifdef PS_HAVE_X86_KERNELS
    [POLSPHERE_ISA_AVX2] = {has_avx2, KERNELS(avx2)},
#endif
#if defined(PS_EMULATE_AVX512)
    [POLSPHERE_ISA_AVX512] = {always, KERNELS(avx512)},
#elif defined(PS_HAVE_X86_KERNELS)
    [POLSPHERE_ISA_AVX512] = {has_avx512, KERNELS(avx512)},
#endif
};

static bool is_known(polsphere_isa isa) { return (unsigned)isa < POLSPHERE_ISA_COUNT; }

const char *polsphere_isa_name(polsphere_isa isa) {
  static const char *const names[POLSPHERE_ISA_COUNT] = {"auto", "portable", "avx2", "avx512"};
  return is_known(isa) ? names[isa] : "unknown";
}

bool polsphere_isa_available(polsphere_isa isa) {
  return is_known(isa) && variants[isa].available && variants[isa].available();
}

polsphere_isa ps_resolve_isa(polsphere_isa isa) {
  if (isa != POLSPHERE_ISA_AUTO) return isa;
  int best = POLSPHERE_ISA_COUNT - 1;
  while (!polsphere_isa_available((polsphere_isa)best)) best--;
  return (polsphere_isa)best;
}

ps_kernel *ps_kernel_for(polsphere_isa isa, bool single) { return variants[isa].pairs[single]; }

ps_kernel *ps_smooth_kernel_for(polsphere_isa isa, bool single) {
  return variants[isa].smooth[single];
}

ps_kernel *ps_cap_kernel_for(polsphere_isa isa, bool single) { return variants[isa].caps[single]; }

const ps_footprint_kernels *ps_footprint_kernels_for(polsphere_isa isa) {
  return variants[isa].footprints;
}
