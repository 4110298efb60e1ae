/* polsphere: many-body electrostatic forces between polarizable spheres in an electrolyte.
 *
 * Create a handle, give it settings and materials, and call polsphere_compute() for each
 * configuration. Any consistent units serve. A handle belongs to one thread at a time, and handles
 * share nothing. Settings carry the names of the pair_style keywords.
 *
 * Source code stays compatible if it zero-initialises every struct, or starts from its defaults:
 * later releases add members only at the end. Compiled code does not, so the library's SONAME
 * changes whenever a layout does, and a program must then be compiled again.
 *
 * Arguments are not kept after a call returns, and may be NULL only where that is said. A call that
 * returns a status gives POLSPHERE_OK, or a failure that polsphere_message() explains; its outputs
 * then mean nothing. Every process of a parallel host must make the calls marked "Collective".
 */
#ifndef POLSPHERE_H
#define POLSPHERE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__) && !defined(POLSPHERE_STATIC)
#define POLSPHERE_API __attribute__((visibility("default")))
#else
#define POLSPHERE_API
#endif

#define POLSPHERE_VERSION "1.2.0"

/* The N of libpolsphere.so.N. It rises when a struct's layout or a constant's value changes. */
#define POLSPHERE_ABI_VERSION 3

enum {
  POLSPHERE_ORDER_INF = 0,
  POLSPHERE_NMAX_AUTO = -1,
  POLSPHERE_MAX_ORDER = 100,
  POLSPHERE_MAX_NMAX = 64,
  POLSPHERE_MAX_SWEEPS = 100000, /* for both sweeps and maxiter */
  POLSPHERE_MAX_HISTORY_WIDTH = 17000,
  POLSPHERE_MAX_WITHOUT_PAIRS = 10000, /* spheres without pairs, if the cutoff is infinite */
  POLSPHERE_MAX_VALENCE = 4,
  POLSPHERE_MAX_GROUPS = 12, /* kinds of ionizable group on one surface */
};

/* Returns the POLSPHERE_VERSION of the library that is loaded, a constant string. */
POLSPHERE_API const char *polsphere_version(void);

/* ---- The handle ---- */

typedef struct polsphere polsphere;

/* A bad sphere or pair, or a solve that fails, ends a collective call on every process. Two
 * failures return on their own process alone, and the host must abort the others: OUT_OF_MEMORY,
 * and BAD_INPUT for a malformed call (a NULL argument, a negative count, a bad column, efield or
 * box, or missing positions, pairs or callbacks). */
typedef enum {
  POLSPHERE_OK,
  POLSPHERE_BAD_INPUT,
  POLSPHERE_NOT_CONVERGED,
  POLSPHERE_FAILED_ELSEWHERE, /* another process holds the message */
  POLSPHERE_OUT_OF_MEMORY,    /* the other processes may be left waiting: abort them */
  POLSPHERE_INTERRUPTED,      /* by the callback of polsphere_set_interrupt() */
} polsphere_status;

/* Returns a handle with default settings and no materials or host, or NULL if memory ran out. */
POLSPHERE_API polsphere *polsphere_create(void);

/* Frees `handle` and all that belongs to it. NULL does no harm. */
POLSPHERE_API void polsphere_destroy(polsphere *handle);

/* Returns the cause and the cure of a failure on `handle`, which stays usable after one. The text
 * belongs to the handle, and its next call that returns a status replaces it: by "" on success.
 * For NULL, the text says that polsphere_create() failed. */
POLSPHERE_API const char *polsphere_message(const polsphere *handle);

/* Returns the bytes of `handle` and its working arrays, without its materials; 0 for NULL. */
POLSPHERE_API size_t polsphere_memory(const polsphere *handle);

/* Lets the caller end a long call, which then returns INTERRUPTED and leaves the handle usable.
 *   handle       keeps both pointers
 *   is_wanted    is asked about 20 times a second, on the calling thread; NULL asks nobody. It must
 *                not use the handle. A host with reduce is never interrupted
 *   context      its argument */
POLSPHERE_API void polsphere_set_interrupt(polsphere *handle, bool (*is_wanted)(void *context),
                                           void *context);

/* Ends the OpenMP threads that wait for the calling thread; the next call starts new ones. Call it
 * before fork(), or the child would wait for ever for threads that it has not inherited. */
POLSPHERE_API void polsphere_release_threads(void);

/* ---- Settings ---- */

typedef enum {
  POLSPHERE_ISA_AUTO,
  POLSPHERE_ISA_PORTABLE,
  POLSPHERE_ISA_AVX2,
  POLSPHERE_ISA_AVX512,
  POLSPHERE_ISA_COUNT,
} polsphere_isa;

/* Returns the name of the instruction set `isa`, a constant string: "auto", "portable", "avx2",
 * "avx512", or "unknown" for any other value. */
POLSPHERE_API const char *polsphere_isa_name(polsphere_isa isa);

/* Returns whether this build can run `isa` on this processor. AUTO and PORTABLE always can. */
POLSPHERE_API bool polsphere_isa_available(polsphere_isa isa);

typedef enum {
  POLSPHERE_CONTACT_AUTO, /* yes under order inf with nmax auto or nonlinear yes, else no */
  POLSPHERE_CONTACT_YES,  /* nmax is then the degree of what is left to the many-body solve */
  POLSPHERE_CONTACT_NO,
} polsphere_contact;

/* Whether pairs of spheres, and a sphere at a wall, follow the nonlinear Poisson-Boltzmann
 * equation. That needs salt, order inf and contacts. A pair does so if each of its two has zeta,
 * bare or ionizable groups, or has no charge. */
typedef enum {
  POLSPHERE_NONLINEAR_AUTO, /* wherever it can */
  POLSPHERE_NONLINEAR_YES,  /* and a surface past its limits is refused */
  POLSPHERE_NONLINEAR_NO,
} polsphere_nonlinear;

typedef struct {
  double coulomb;            /* 1 / (4 pi eps0) in your units; default 1 */
  double dielectric;         /* the solvent's relative permittivity; default 1 */
  double kappa;              /* inverse Debye length, >= 0; default 0 */
  double cutoff;             /* largest gap between surfaces; default INFINITY */
  double smooth;             /* width of the cutoff's switch, 0 to cutoff; default 0 */
  int order;                 /* screening orders to sum; default POLSPHERE_ORDER_INF */
  int nmax;                  /* highest multipole degree; default POLSPHERE_NMAX_AUTO */
  double maxradius;          /* a radius to plan for, beyond those present; default 0 */
  double accuracy;           /* the RMS force error to allow, 1e-8 to 0.1; default 0, none given */
  double tol;                /* relative residual of a solve; default 1e-6 */
  int maxiter;               /* sweeps allowed to a solve; default 200 */
  int sweeps;                /* a fixed number in place of tol; default 0, off */
  bool warm;                 /* start from earlier solutions; default true; order L ignores it */
  bool mixed;                /* allow single precision where its rounding is hidden; default true */
  bool direct;               /* solve by LU, for a small system in one process; default false */
  polsphere_isa isa;         /* default POLSPHERE_ISA_AUTO */
  int threads;               /* OpenMP threads; default 1 */
  polsphere_contact contact; /* solve close pairs exactly; default POLSPHERE_CONTACT_AUTO */
  double thermal_energy;     /* kT of the electrolyte; default 1, as which 0 counts too */
  double elementary_charge;  /* likewise */
  bool longrange;            /* sum over all images of a periodic box or a slab; default false */
  bool efield;               /* every system brings a uniform applied field; default false */
  polsphere_nonlinear nonlinear; /* default POLSPHERE_NONLINEAR_AUTO */
  int valence[2]; /* of the salt's cations and anions; default 1, as which 0 counts too */
  bool has_pH;    /* ionizable groups need it; default false */
  double pH;
  /* `accuracy off`: every pair has the whole degree, and the plan never changes. Default false, so
   * that order inf with nmax auto keeps an accuracy of 3e-3 if none is given. */
  bool accuracy_off;
  /* The cutoff is polsphere_choose_cutoff()'s, so the accuracy covers it; default false. */
  bool auto_cutoff;
  bool estimate; /* polsphere_compute() keeps the whole estimate up to date; default false */
} polsphere_settings;

/* Returns the defaults named above. Start from them: settings that are all zero are refused. */
POLSPHERE_API polsphere_settings polsphere_default_settings(void);

/* Checks and copies settings. Cheap; the history survives while the degree stays the same.
 *   handle    takes the settings
 *   settings  the same on every process
 * Returns BAD_INPUT for a value out of range or two that conflict, and then keeps the old ones. */
POLSPHERE_API polsphere_status polsphere_configure(polsphere *handle,
                                                   const polsphere_settings *settings);

/* Fills in the constants of one of LAMMPS's unit styles, with the values that LAMMPS has.
 *   handle       takes the message
 *   units        "real", "metal", "si", "cgs", "electron", "micro", "nano" or "lj"; or "md", which
 *                is nm, e and kJ/mol
 *   temperature  of the electrolyte, in kelvin; in "lj" it is kT
 *   settings     take coulomb, thermal_energy and elementary_charge; the rest stays
 *   field_unit   the force per charge in a unit field of fix efield, a result; may be NULL
 * Returns BAD_INPUT for other units or a temperature that is not positive. */
POLSPHERE_API polsphere_status polsphere_use_units(polsphere *handle, const char *units,
                                                   double temperature, polsphere_settings *settings,
                                                   double *field_unit);

/* Returns the distance at which two elementary charges have the energy kT, from the `coulomb`,
 * `dielectric`, `thermal_energy` and `elementary_charge` of `settings`; 0 for NULL. */
POLSPHERE_API double polsphere_bjerrum_length(const polsphere_settings *settings);

/* Gives the inverse Debye length of a salt.
 *   handle    takes the message
 *   settings  give the Bjerrum length and the valence
 *   units     theirs, as for polsphere_use_units(), but not "lj"
 *   molar     its concentration in mol/L, 0 to 100, which for a 1:1 salt is the ionic strength
 *   kappa     the result
 * Returns BAD_INPUT for bad settings, other units or a concentration out of range. */
POLSPHERE_API polsphere_status polsphere_salt_kappa(polsphere *handle,
                                                    const polsphere_settings *settings,
                                                    const char *units, double molar, double *kappa);

/* ---- Settings in words ---- */

/* What the words of pair_style say. */
typedef struct {
  polsphere_settings settings; /* without units, solvent and threads; an auto cutoff is infinite */
  double temperature;          /* 0 is 298.15 K, or 1 in "lj" */
  double molar;                /* of the salt; unless it is 0, kappa follows from it */
  double efield[3];            /* in the units of fix efield */
  int efield_word[3];          /* the index of a word v_name that stands for the number, or 0 */
  bool auto_cutoff, auto_smooth; /* polsphere_choose_cutoff() is to give them */
  bool estimate;
} polsphere_style;

/* Reads and checks the words of a pair_style command. The default of isa is the environment
 * variable POLSPHERE_ISA.
 *   handle  takes the message
 *   count   the number of words
 *   words   [count] "kappa cutoff [keyword value ...]"
 *   style   the result, which a failure leaves alone
 * Returns BAD_INPUT for bad words, or settings that conflict. */
POLSPHERE_API polsphere_status polsphere_parse_style(polsphere *handle, int count,
                                                     const char *const *words,
                                                     polsphere_style *style);

/* What LAMMPS gives by other commands. */
typedef struct {
  const char *units; /* as for polsphere_use_units() */
  double dielectric;
  double coulomb; /* 0 is that of the units */
} polsphere_medium;

/* Completes a style's settings with the constants of the units, kT and the kappa of its salt.
 *   handle      takes the message
 *   style       as parsed; the cutoff, smooth and kappa of its settings may have changed since
 *   medium      the units and the solvent
 *   settings    the result, for polsphere_configure()
 *   field_unit  as for polsphere_use_units(); may be NULL
 * Returns BAD_INPUT for bad units, a bad solvent, or a concentration in "lj". */
POLSPHERE_API polsphere_status polsphere_complete_style(polsphere *handle,
                                                        const polsphere_style *style,
                                                        const polsphere_medium *medium,
                                                        polsphere_settings *settings,
                                                        double *field_unit);

/* Returns whether `word` is a finite number, as every reader here takes one, and stores it in
 * `value`. Pasted minus signs and spaces are allowed, and the locale does not matter. */
POLSPHERE_API bool polsphere_parse_number(const char *word, double *value);

/* Puts a question mark for each byte of `text` that is no part of a whole UTF-8 character. The
 * library's own messages have been through this. */
POLSPHERE_API void polsphere_mend_text(char *text);

/* ---- Materials ---- */

typedef struct {
  double position[3]; /* in the body frame, from the sphere's centre */
  double charge;
} polsphere_point;

typedef struct {
  double charge;
  double half_angle; /* in degrees, above 0 and up to 180 */
  double axis[3];    /* in the body frame, of any length */
  /* Adds the charge density of a flat surface at this zeta potential: the effective one, whose
   * linear field is the same far away. It needs salt. */
  double zeta;
} polsphere_cap;

typedef struct {
  double density; /* groups for each area */
  double pK;      /* of the protonated form */
  bool is_base;   /* it takes the charge +e; an acid takes -e */
} polsphere_group;

/* How a surface's charge answers its potential, in an experimenter's terms. */
typedef struct {
  bool has_p; /* beside zeta or bare, in place of a regulation */
  double p; /* the lone surface's regulation parameter: 1 is a fixed charge, 0 a fixed potential */
  int group_count; /* they stand in place of a charge */
  polsphere_group groups[POLSPHERE_MAX_GROUPS];
  double stern; /* the capacitance between the groups and the diffuse layer; 0 is an infinite one */
} polsphere_chemistry;

/* What a kind of sphere is made of. A charge, points and caps add up, and any of them replaces the
 * sphere's own charge. */
typedef struct {
  double permittivity; /* relative; INFINITY is an isolated conductor */
  bool has_radius;     /* if false, each sphere brings its own */
  double radius;       /* 0 is a point ion */
  bool has_charge;
  double charge; /* spread evenly over the surface */
  bool has_potential;
  double potential;  /* the surface is held at it */
  double regulation; /* C of sigma = sigma0 - C psi */
  bool has_dipole;   /* the sphere's dipole vector is a point dipole at its centre */
  int point_count;
  const polsphere_point *points;
  int cap_count;
  const polsphere_cap *caps;
  /* The outermost part of the radius is a layer without ions; 0 is none. The permittivity, charges,
   * regulation and potential above are then the core's. */
  double shell_thickness, shell_permittivity;
  /* Either replaces the sphere's own charge by that of polsphere_effective_charge(). */
  bool has_zeta, has_bare;
  double zeta, bare; /* a lone sphere's potential on its outer surface; its true charge */
  bool has_confine;
  double confine; /* points less deep than this in the core move inward to it; needs a radius */
  polsphere_chemistry chemistry; /* under a shell, the core's */
} polsphere_material;

/* Checks a material without setting it.
 *   handle    takes the message
 *   material  the one to check
 * Returns BAD_INPUT if polsphere_set_materials() would refuse it. */
POLSPHERE_API polsphere_status polsphere_check_material(polsphere *handle,
                                                        const polsphere_material *material);

/* Checks and copies materials, with their points and caps, in place of all earlier ones.
 *   handle     takes the materials
 *   count      how many there are, 0 or more
 *   materials  [count] the same on every process; a sphere names one by its index
 * Returns BAD_INPUT or OUT_OF_MEMORY, and then keeps the old ones. */
POLSPHERE_API polsphere_status polsphere_set_materials(polsphere *handle, int count,
                                                       const polsphere_material *materials);

/* Solves the nonlinear Poisson-Boltzmann equation of a lone sphere.
 *   handle    has the settings of the salt and the solvent
 *   material  has zeta, bare or ionizable groups
 *   radius    of the sphere; ignored if the material has its own
 *   charge    the result: the charge whose linear field is the same far away
 * Returns BAD_INPUT for a bad material or radius, or a material with none of those. */
POLSPHERE_API polsphere_status polsphere_effective_charge(polsphere *handle,
                                                          const polsphere_material *material,
                                                          double radius, double *charge);

/* A lone sphere under the nonlinear equation. */
typedef struct {
  double zeta;            /* the potential of its outer surface */
  double bare, effective; /* its true charge, and that of polsphere_effective_charge() */
  double p;               /* its regulation parameter */
} polsphere_lone_sphere;

/* As polsphere_effective_charge(), with the whole state as the result. */
POLSPHERE_API polsphere_status polsphere_solve_lone_sphere(polsphere *handle,
                                                           const polsphere_material *material,
                                                           double radius,
                                                           polsphere_lone_sphere *state);

/* What `confine` does to a material's point charges. Dipoles are in the body frame. */
typedef struct {
  int moved;
  double dipole_before[3], dipole_after[3];
} polsphere_confinement;

/* Tells what polsphere_set_materials() would do to its copy of the point charges.
 *   handle       takes the message
 *   material     any; without confine, nothing moves
 *   confinement  the result
 * Returns BAD_INPUT for a bad material. */
POLSPHERE_API polsphere_status polsphere_measure_confinement(polsphere *handle,
                                                             const polsphere_material *material,
                                                             polsphere_confinement *confinement);

/* How text becomes a material. */
typedef struct {
  const char *units;       /* as for polsphere_use_units() */
  const char *search_path; /* folders to try after the working one, joined by ':'; may be NULL */
} polsphere_reading;

/* Makes a checked material from the words of a pair_coeff command.
 *   handle    owns the material's points and caps, until its next call of this or the next function
 *   reading   the units of the words and of the result, and where to look for a PQR file
 *   count     the number of words
 *   words     [count] "eps [keyword value ...]"
 *   material  the result, for polsphere_set_materials()
 * Returns BAD_INPUT for bad words or a bad or missing PQR file, or OUT_OF_MEMORY. */
POLSPHERE_API polsphere_status polsphere_parse_material(polsphere *handle,
                                                        const polsphere_reading *reading, int count,
                                                        const char *const *words,
                                                        polsphere_material *material);

/* Makes a checked material from an entry of a material file.
 *   handle    owns the material's points and caps, as in polsphere_parse_material()
 *   reading   the units to convert to, and where to look for the file
 *   file      its path
 *   name      the entry's name
 *   material  the result, for polsphere_set_materials()
 * Returns BAD_INPUT for a bad or missing file or entry, or OUT_OF_MEMORY. */
POLSPHERE_API polsphere_status polsphere_read_material(polsphere *handle,
                                                       const polsphere_reading *reading,
                                                       const char *file, const char *name,
                                                       polsphere_material *material);

/* Changes a material by more words, each of which replaces what the material says of that. Any of
 * charge, potential, zeta, bare, acid and base replaces them all, and so do the two regulations.
 *   handle    owns the points and caps that the words give, as in polsphere_parse_material()
 *   reading   the units of the words and of the material, and where to look for a PQR file
 *   count     the number of words
 *   words     [count] "[eps value] [keyword value ...]"
 *   material  the one to change, and the checked result; a failure leaves its members alone
 * Returns BAD_INPUT for bad words or a bad result, or OUT_OF_MEMORY. */
POLSPHERE_API polsphere_status polsphere_amend_material(polsphere *handle,
                                                        const polsphere_reading *reading, int count,
                                                        const char *const *words,
                                                        polsphere_material *material);

/* ---- Walls ---- */

/* The flat face of a half-space without ions, at right angles to an axis. */
typedef struct {
  int axis;   /* 0, 1 or 2, for x, y or z */
  bool upper; /* the solvent lies below the wall, and not above it */
  double position;
  double permittivity; /* relative; INFINITY is a metal, grounded unless it has a potential */
  double sigma;        /* charge per area */
  double regulation;   /* C of sigma = sigma0 - C psi */
  bool has_potential, has_zeta;
  double potential; /* the wall is held at it */
  double zeta;      /* in place of sigma: that of a lone wall under the nonlinear equation */
  bool has_bare;
  double bare; /* likewise: its true charge per area */
  polsphere_chemistry chemistry;
  bool varies; /* its sigma or potential does, so it counts as charged even where that is 0 */
} polsphere_wall;

/* Checks and copies walls, in place of all earlier ones. Cheap if only their positions, or the
 * values of sigma and potential, change.
 *   handle  takes the walls
 *   count   0, 1, or 2 for a lower and an upper one on the same axis
 *   walls   [count] the same on every process
 * Returns BAD_INPUT for a bad wall or walls that meet, and then keeps the old ones. What conflicts
 * with the settings or the box is refused by the next call that takes a system. */
POLSPHERE_API polsphere_status polsphere_set_walls(polsphere *handle, int count,
                                                   const polsphere_wall *walls);

/* Makes a checked wall from the words of a fix wall/polsphere command.
 *   handle   takes the message
 *   reading  the units of the words and of the result
 *   count    the number of words
 *   words    [count] "face position eps [keyword value ...]", where the face is xlo to zhi
 *   wall     the result, for polsphere_set_walls()
 * Returns BAD_INPUT for bad words. */
POLSPHERE_API polsphere_status polsphere_parse_wall(polsphere *handle,
                                                    const polsphere_reading *reading, int count,
                                                    const char *const *words, polsphere_wall *wall);

/* ---- The host: only for ghosts or several processes ---- */

/* A row for each sphere, owned ones first, then ghosts. */
typedef struct {
  void *data;
  int width;   /* numbers in a row; even if single */
  bool single; /* the numbers are floats, not doubles */
} polsphere_rows;

typedef enum { POLSPHERE_SUM, POLSPHERE_MAX } polsphere_reduction;

/* A block of a periodic mesh, or of its Fourier transform. Index 0 runs fastest. */
typedef struct {
  int size[3];            /* of the whole mesh; even products of 2, 3 and 5 */
  int first[3], count[3]; /* of the block */
  double *values;         /* one for each point; for each wave, a real and an imaginary part */
} polsphere_block;

typedef struct {
  void *context;
  /* Copies each owner's row to its ghosts. Needed if there are ghosts. */
  void (*owners_to_ghosts)(void *context, polsphere_rows rows);
  /* Adds each ghost's row to its owner's. Needed with reduce. */
  void (*ghosts_to_owners)(void *context, polsphere_rows rows);
  /* Combines values over all processes, in place. NULL says that there is only one, whose ghosts
   * are then periodic images and cost no exchange. */
  void (*reduce)(void *context, double *values, int count, polsphere_reduction how);
  /* Optional: how messages call an owned sphere, such as "atom 17". */
  void (*name)(void *context, int sphere, char *text, size_t size);
  /* Both are needed for longrange with reduce, and are collective. The first adds up the blocks of
   * points of all processes, which may overlap, be empty, or wrap around the mesh many times. It
   * transforms the sum, and describes this process's share of the waves, whose values belong to the
   * host. For a slab that share must be whole rows along the first edge. It returns false if it
   * cannot, on every process. */
  bool (*points_to_waves)(void *context, const polsphere_block *points, polsphere_block *waves);
  /* Transforms the waves back, as the library has changed them, and fills the same block of points
   * again. Neither transform divides by the size of the mesh. */
  void (*waves_to_points)(void *context, const polsphere_block *points);
} polsphere_host;

/* Sets the callbacks through which later calls reach ghosts and other processes.
 *   handle  takes a copy of the struct; the context must last as long as it is in use
 *   host    NULL goes back to one process without ghosts */
POLSPHERE_API void polsphere_set_host(polsphere *handle, const polsphere_host *host);

/* ---- A configuration ---- */

/* The space that the spheres may fill. All zero is an open system without walls. */
typedef struct {
  double cell[3][3]; /* the three edges; the last is zero in two dimensions */
  bool periodic[3];  /* along each edge */
  bool grows;        /* the spheres may spread beyond the cell */
} polsphere_box;

/* Every pair within the cutoff, once over all processes; pairs beyond it do no harm. */
typedef struct {
  size_t count;
  const int *first;     /* [count] owned spheres */
  const int *second;    /* [count] owned spheres or ghosts */
  const double *weight; /* [count] or NULL: scales the coupling. List a pair twice at 0.5 each */
  const double *covered_radius; /* [materials] or NULL: a larger sphere is an error */
  bool unchanged; /* the last polsphere_compute() had these pairs, spheres and materials */
  /* [count] or NULL for 1. Under longrange or with walls, the weight that a pair would have if no
   * bond scaled it. A pair of weight 0 must then be listed too, since the mesh or the images couple
   * it. Under longrange a scaled pair must be listed at any distance, also beyond the cutoff. */
  const double *share;
} polsphere_pairs;

/* What a call is part of. That decides whether it may change the plan to keep the accuracy. */
typedef enum {
  POLSPHERE_STAGE_AUTO,  /* STEP under next_step, HOLD under tol_suffices, and otherwise START */
  POLSPHERE_STAGE_START, /* chooses a plan for new input, and otherwise only tightens it */
  POLSPHERE_STAGE_STEP,  /* of dynamics; may tighten or loosen it */
  POLSPHERE_STAGE_START_HOLD, /* as START, with a margin for the calls that will hold the plan */
  POLSPHERE_STAGE_HOLD, /* keeps it, as a minimizer or Monte Carlo needs; new input starts anew */
} polsphere_stage;

/* The arrays are only borrowed for a call. Those that no material needs may be NULL. */
typedef struct {
  int owned, ghosts;
  const double *position;       /* [owned + ghosts][3] */
  const int *material;          /* [owned] negative takes no part; NULL is material 0 for all */
  const double *radius;         /* [owned] */
  const double *charge;         /* [owned] */
  const double *quaternion;     /* [owned][4] w, x, y, z, from body to lab; all zero is none */
  const double *dipole;         /* [owned][3] also the body's z axis where there is no quaternion */
  const polsphere_pairs *pairs; /* NULL: the library finds them, in one process */
  /* [owned][history_width] A host that reorders or moves spheres carries these rows with them, and
   * zeroes that of a new one. NULL: the handle keeps them. */
  double *history;
  /* This is the timestep after the last call's. If false, the solve runs to tol. Must agree on all
   * processes. */
  bool next_step;
  /* After a tiny move, a call that is no timestep solves the change to rounding, so that finite
   * differences of its forces are true. This says that nobody takes any, as in a minimizer or a
   * Monte Carlo move, and saves those sweeps. Must agree on all processes. */
  bool tol_suffices;
  /* NULL is an open system. With longrange it is needed. Without pairs and ghosts it gives the
   * images, and the positions may lie in any of them. */
  const polsphere_box *box;
  double efield[3];        /* a force per charge; in the solvent, were there no spheres */
  const double *unwrapped; /* [owned][3] for the energy in that field; NULL takes the positions */
  /* Both must agree on all processes. New settings, surfaces or sizes always start anew. */
  polsphere_stage stage;
  bool starts_anew; /* the plan is chosen as if no call had come before */
} polsphere_system;

typedef struct {
  double cutoff, smooth; /* for the settings */
  double gap;            /* the widest between neighbours that was allowed for; 0 with covers_all */
  bool covers_all;       /* no pair is cut off, unless the system outgrows cutoff - smooth */
} polsphere_cutoff;

/* Collective. Chooses the shortest cutoff that keeps the accuracy, also after the spheres have
 * spread or gathered. The settings' own is returned if it serves and is at most 30% longer.
 *   handle       has the settings and materials; neither they nor its plan change
 *   system       the spheres; no ghosts, pairs or quaternions are needed
 *   box          the same on every process
 *   keep_smooth  the settings' smooth is to stay
 *   chosen       the result, the same on every process
 * Returns BAD_INPUT for a bad sphere or box, or a periodic box with neither salt nor longrange;
 * FAILED_ELSEWHERE or OUT_OF_MEMORY. */
POLSPHERE_API polsphere_status polsphere_choose_cutoff(polsphere *handle,
                                                       const polsphere_system *system,
                                                       const polsphere_box *box, bool keep_smooth,
                                                       polsphere_cutoff *chosen);

/* What the settings and the spheres lead to. */
typedef struct {
  int nmax;
  int nmax_wanted; /* what auto asked for, which may be past the limit; else nmax */
  double smallest_radius, largest_radius;
  polsphere_isa isa;
  int history_width;    /* 0 for order L and without warm */
  bool oriented;        /* some material has a pattern or a dipole, and so feels torques */
  double pattern_loss;  /* the largest share of a pattern's surface potential above nmax */
  int pattern_material; /* the material that loses it */
  double cutoff_loss;   /* the share of a pair's energy, integrated over space, that is cut off */
  bool contact;         /* close pairs are solved exactly */
  bool pairwise;        /* and nothing is left to solve: a step is one pass over the pairs */
  const int *degrees;   /* [materials] each one's own; lasts until the next plan */
  /* The long-range sum. All are 0 without it, or if the cutoff alone keeps the accuracy. */
  double splitting; /* Ewald's alpha, an inverse length */
  int mesh[3];      /* points along each edge */
  int mesh_order;   /* points along each edge that a sphere is spread over */
  int mesh_degree;  /* the highest of the moments on the mesh */
  bool nonlinear;   /* some pairs follow the nonlinear equation */
  bool solved_caps; /* the solved pairs take the caps of some material, which then need no degree */
} polsphere_plan;

/* Collective. Fixes the degree and the ranges from the spheres' radii. Every call that takes a
 * system does so after a change of settings or materials; call this to learn the plan, or to plan
 * for new radii.
 *   handle  has the settings and materials, and keeps the plan
 *   system  only its counts, materials, radii and box are read, which charges are 0, and in a slab
 *           the positions if it has any
 *   plan    the result; may be NULL
 * Returns BAD_INPUT for a sphere with a bad material or radius, FAILED_ELSEWHERE or
 * OUT_OF_MEMORY. */
POLSPHERE_API polsphere_status polsphere_prepare(polsphere *handle, const polsphere_system *system,
                                                 polsphere_plan *plan);

/* Each array is overwritten, and may be NULL if unwanted; the same ones on every process. Totals
 * are this process's share. A virial is xx, yy, zz, xy, xz, yz of the sum of r F over pairs.
 * Walls add only to the parts that lie along them. */
typedef struct {
  double *force;         /* [owned][3] */
  double *torque;        /* [owned][3] */
  double *energy;        /* [1] */
  double *order_energy;  /* [order], for order L */
  double *virial;        /* [6] */
  double *sphere_energy; /* [owned] */
  double *sphere_virial; /* [owned][6] */
  double *wall_force;    /* [walls] that of the spheres on each, along its axis */
  /* [walls] on each metal one, and 0 on the others. It is what the spheres draw, and where the box
   * is periodic along the wall also what its area holds without them. */
  double *wall_charge;
} polsphere_output;

/* Collective. Solves for the polarization, and gives forces, torques, energies and virials.
 *   handle  has the settings and materials, and keeps the report
 *   system  the spheres; their history is read and updated
 *   output  the arrays to fill
 * Returns BAD_INPUT for a bad sphere or pair or a system too large for direct; NOT_CONVERGED if the
 * solve misses tol, is singular, or its series overflows; FAILED_ELSEWHERE or OUT_OF_MEMORY. */
POLSPHERE_API polsphere_status polsphere_compute(polsphere *handle, const polsphere_system *system,
                                                 const polsphere_output *output);

/* About the last polsphere_compute(). */
typedef struct {
  int sweeps;          /* the force pass is not counted */
  double residual;     /* 0 for order L, which solves nothing */
  double smallest_gap; /* on this process; at most the cutoff */
  double overlaps;     /* overlapping pairs on all processes, by their weights */
  bool direct;         /* the direct solve was used */
  /* The plan no longer suits the radii, the box or the width of the history. The next call plans
   * again, unless the host carries the history: it should then call polsphere_prepare(). */
  bool outgrown;
  int nmax; /* the highest degree that was used */
  /* The RMS error of the forces, or of the torques if that is larger, as last measured; or 0. It
   * includes that of the cutoff under auto_cutoff or longrange. */
  double checked_error;
  double net_charge; /* under longrange without salt, what the uniform background cancels */
  double wall_gap;   /* the smallest from a sphere to a wall, on this process; at most the cutoff */
  bool checked;      /* this call has measured the error */
  bool replanned;    /* and changed the plan for it; polsphere_prepare() tells the new one */
  bool short_cutoff; /* under auto_cutoff: polsphere_choose_cutoff() would now give a longer one */
} polsphere_report;

/* Returns the report of the last polsphere_compute() on `handle`, which is complete only if that
 * call succeeded. All zero before the first, and for NULL. */
POLSPHERE_API polsphere_report polsphere_last_report(const polsphere *handle);

/* ---- Monte Carlo: changes of one or two spheres, at a cost that does not grow with their number
 *
 * The handle keeps a copy of the spheres. Each polsphere_try_...() gives the change of the energy,
 * and replaces the trial before it; polsphere_accept() makes the last one happen. New settings,
 * materials or walls take effect at the next trial, which then solves the whole system first. */

/* One row of a system's arrays. What its material does not need is not read. */
typedef struct {
  double position[3];
  int material;
  double radius, charge;
  double quaternion[4], dipole[3];
} polsphere_sphere;

typedef struct {
  /* Infinite if a centre would be behind a wall or a gap within the hard core. Such a trial costs
   * next to nothing, and cannot be accepted. */
  double change;
  double smallest_gap; /* from a changed sphere to another or to a wall; at most the cutoff */
} polsphere_trial;

/* Copies the spheres, and solves them. Under auto_cutoff the library lengthens the settings' cutoff
 * where the energy needs that.
 *   handle     has the settings, with order inf or 1 and no longrange, and no host with reduce
 *   system     the spheres, their box and the field; without ghosts or pairs
 *   hard_core  the smallest gap allowed, to a wall too; below the cutoff. -INFINITY is none
 * Returns BAD_INPUT for other settings or a gap within the core, or a failure of
 * polsphere_compute(). The handle then has no spheres. */
POLSPHERE_API polsphere_status polsphere_start_moves(polsphere *handle,
                                                     const polsphere_system *system,
                                                     double hard_core);

/* Each of these six returns BAD_INPUT for a bad index or sphere, or a failure of
 * polsphere_compute(). The spheres stay as they were. */

/* The position may lie in any periodic image. In an applied field it must not be wrapped. */
POLSPHERE_API polsphere_status polsphere_try_move(polsphere *handle, int index,
                                                  const double position[3], polsphere_trial *trial);

/* Gives a sphere a new quaternion[4] and dipole[3]; NULL keeps either. */
POLSPHERE_API polsphere_status polsphere_try_turn(polsphere *handle, int index,
                                                  const double *quaternion, const double *dipole,
                                                  polsphere_trial *trial);

/* Two spheres exchange their positions. */
POLSPHERE_API polsphere_status polsphere_try_swap(polsphere *handle, int first, int second,
                                                  polsphere_trial *trial);

/* Any change of one sphere, such as a move and a turn at once, or a new radius or material. */
POLSPHERE_API polsphere_status polsphere_try_replace(polsphere *handle, int index,
                                                     const polsphere_sphere *sphere,
                                                     polsphere_trial *trial);

/* The new sphere comes last. */
POLSPHERE_API polsphere_status polsphere_try_insert(polsphere *handle,
                                                    const polsphere_sphere *sphere,
                                                    polsphere_trial *trial);

/* The last sphere takes the index of the removed one. */
POLSPHERE_API polsphere_status polsphere_try_remove(polsphere *handle, int index,
                                                    polsphere_trial *trial);

/* Makes the last trial happen. Returns BAD_INPUT if there is none, if it has failed, was infinite
 * or is accepted already, or if the settings, materials or walls have changed since. */
POLSPHERE_API polsphere_status polsphere_accept(polsphere *handle);

typedef struct {
  int count;
  const polsphere_sphere *spheres; /* [count] they last until the next trial or start */
  /* That of the start plus the accepted changes. It jumps only where the plan or the input does. */
  double energy;
  double cutoff;
  /* Counts the solves of the whole system, after which polsphere_last_report() and the advice
   * AT_STEP are new. One comes with every `count` accepted trials, or 64 if that is more. */
  long long solves;
} polsphere_state;

/* Returns the spheres that the moves on `handle` have led to; all zero if none, and for NULL. */
POLSPHERE_API polsphere_state polsphere_last_state(const polsphere *handle);

/* ---- Analysis: each call solves afresh and leaves the history alone ---- */

typedef enum {
  POLSPHERE_POTENTIAL, /* 1 number: the surface mean; for a point ion, that of the others */
  POLSPHERE_CHARGE,    /* 1: net, as regulated */
  POLSPHERE_DIPOLE,    /* 3: of the fixed charge and the polarization relative to the solvent */
  POLSPHERE_FORCE,     /* 3: the single term of an order, or the whole for POLSPHERE_ORDER_INF */
  POLSPHERE_MAXWELL,   /* 3: that term's Maxwell part, with the force of any switch */
  POLSPHERE_OSMOTIC,   /* 3: its osmotic part */
} polsphere_quantity;

typedef struct {
  polsphere_quantity quantity;
  int order; /* for the three forces; the others follow the settings */
} polsphere_column;

/* Returns how many numbers `quantity` has for each sphere: 1 or 3, or 0 if it is unknown. */
POLSPHERE_API int polsphere_quantity_width(polsphere_quantity quantity);

/* Collective. Tabulates quantities for each owned sphere; zeros for one that takes no part.
 *   handle   has the settings and materials
 *   system   the spheres
 *   count    the number of columns, at least 1
 *   columns  [count] the same on every process
 *   table    [owned][sum of the columns' widths] the result
 * Returns BAD_INPUT for a bad column, or a failure of polsphere_compute(). */
POLSPHERE_API polsphere_status polsphere_analyze(polsphere *handle, const polsphere_system *system,
                                                 int count, const polsphere_column *columns,
                                                 double *table);

/* Gives the potential at any points, inside spheres or out. A point exactly on a point charge or
 * dipole gets the potential of everything else.
 *   handle     has the settings and materials
 *   system     the spheres, all in this process. A periodic box repeats them; without one, ghosts
 *              count as sources too
 *   count      the number of points
 *   points     [count][3] their positions
 *   potential  [count] the result, in energy per charge
 * Returns BAD_INPUT for a point that is not finite or a host with reduce, or a failure of
 * polsphere_compute(). */
POLSPHERE_API polsphere_status polsphere_potential(polsphere *handle,
                                                   const polsphere_system *system, size_t count,
                                                   const double *points, double *potential);

/* RMS force errors, as fractions of the RMS force. */
typedef struct {
  double degree; /* from nmax, accuracy and what the sweeps leave */
  double order;
  double cutoff;
  int better_nmax;        /* a degree expected to bring the first below 5%; may be past the limit */
  bool melted;            /* the forces cancel, as on a lattice, so a shaken copy was measured */
  bool valid;             /* false if there was no force to compare with */
  double better_accuracy; /* with contacts, one expected to bring the first within the aim; or 0 */
  double
      better_cutoff; /* one expected to bring the third within the aim; 0 if none needs to or can */
  double cost;       /* of another such estimate, roughly, in timesteps */
  double mesh;       /* under longrange: from the mesh and the cutoff, whose own part is then 0 */
  /* Against the nonlinear equation, where the others are against the model in use: that of the
   * many-body part, and of pairs that stay linear. 0 without zeta, bare or ionizable groups. */
  double nonlinear;
} polsphere_estimate;

/* Collective. Measures the forces that polsphere_compute() would give against tighter settings.
 *   handle    has the settings to judge, and the materials; its plan changes as in that call
 *   system    the spheres; no pairs are needed if the ghosts surround them
 *   periodic  the ghosts continue without end; implied by a periodic box
 *   estimate  the result, the same on every process
 * Returns BAD_INPUT for a bad sphere, FAILED_ELSEWHERE or OUT_OF_MEMORY. A solve that does not
 * converge is no failure: the estimate is then not valid. */
POLSPHERE_API polsphere_status polsphere_estimate_error(polsphere *handle,
                                                        const polsphere_system *system,
                                                        bool periodic,
                                                        polsphere_estimate *estimate);

/* Returns the last estimate on `handle`, from that call or from polsphere_compute(). All zero
 * before the first, and for NULL. */
POLSPHERE_API polsphere_estimate polsphere_last_estimate(const polsphere *handle);

/* ---- Advice: the library words it, and the host prints it ---- */

typedef enum {
  POLSPHERE_AT_SETUP,    /* the electrolyte; once there is a plan, the surfaces and walls too */
  POLSPHERE_AT_PLAN,     /* the degrees and the cutoff, after polsphere_prepare() */
  POLSPHERE_AT_STEP,     /* after polsphere_compute(), with what it has measured; cheap */
  POLSPHERE_AT_ESTIMATE, /* after polsphere_estimate_error() */
} polsphere_occasion;

/* What the user has given, so that advice names that and can be followed. */
typedef struct {
  const polsphere_style *style;
  const char *units;
  const polsphere_box *box; /* NULL is an open system */
  const int *types;         /* [materials] to call each "type N"; NULL calls it "material k" */
  long long step;     /* negative if calls are no steps of a run: AT_STEP then warns each time */
  long long edition;  /* the plan is judged anew when this changes, as it should with the input */
  bool dlvo_is_meant; /* order 1 is a model of its own, and what it leaves out is no error */
} polsphere_context;

/* Collective. Leaves the notes that are due, for polsphere_last_advice(). The handle remembers its
 * warnings, and repeats one only for a new edition, other settings or an error that has doubled.
 *   handle    has the settings, and what the occasion is about
 *   system    the spheres; only AT_PLAN needs them, and otherwise this may be NULL
 *   context   the same on every process
 *   occasion  likewise
 * Returns BAD_INPUT for a malformed call, or OUT_OF_MEMORY. */
POLSPHERE_API polsphere_status polsphere_advise(polsphere *handle, const polsphere_system *system,
                                                const polsphere_context *context,
                                                polsphere_occasion occasion);

typedef struct {
  bool is_warning; /* if not, it is a line for the log */
  char text[512];
} polsphere_note;

typedef struct {
  int count;
  const polsphere_note *notes; /* [count] they last as long as the handle's message */
  bool wants_estimate; /* AT_STEP: conductors have come to touch, and nothing measures the error */
} polsphere_advice;

/* Returns the notes of the last call on `handle` that returned a status; none for NULL. Beside
 * polsphere_advise(), the readers of materials and walls leave some. */
POLSPHERE_API polsphere_advice polsphere_last_advice(const polsphere *handle);

#ifdef __cplusplus
}
#endif

#endif
