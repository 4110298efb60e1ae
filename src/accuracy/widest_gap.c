#include "accuracy/widest_gap.h"

#include "math/vector3.h"
#include "model/box.h"
#include "model/stand_in.h"

/* ---- Where neighbours may sit ---- */

/* In kT. A weaker bond holds nothing together, and a weaker repulsion keeps nothing apart. */
static const double least_energy = 0.3;

/* A core or a brush from another pair style is taken to keep a gap of up to this share of the
 * contact distance, and of up to so many Debye lengths. */
static const double core_share = 0.1;
static const double core_decays = 5;

/* Spheres this many Debye lengths beyond the expected gap are a gas whose force heat hides. */
static const double gas_decays = 4;

/* So few spheres in an open box cost nothing, and are wanted for their force at any distance. */
static const double few_spheres = 32;

static double gap_at_energy(const ps_census *census, double kappa, double energy) {
  double near = 0;
  double far = fmin(census->strength / energy, 1e3 / kappa);
  for (int halving = 0; halving < 60; halving++) {
    const double middle = (near + far) / 2;
    *(ps_pair_energy(census, kappa, middle) > energy ? &near : &far) = middle;
  }
  return far;
}

/* Spheres that repel strongly keep the mean spacing. Their forces then cancel, down to what thermal
 * motion leaves: that of an energy sqrt(kT U). What is cut off starts to cancel too. */
static double thermal_energy(const polsphere_settings *settings, const ps_census *census,
                             const polsphere_box *box) {
  const double kT = settings->thermal_energy;
  if (census->count == 0) return least_energy * kT;
  const double spread = fmax(ps_mean_spacing(box, census->count) - census->contact, 0);
  const double caged = ps_pair_energy(census, settings->kappa, spread);
  const double uncancelled = fmax(fmin(caged, sqrt(kT * caged)), caged / 10);
  return fmax(uncancelled, least_energy * kT);
}

/* The wider of the gap to be expected and the present one. A gas passes through every gap between
 * them, and must be served from where its force begins to count. */
static double allow_for_present(double expected, double present, double kappa,
                                const ps_census *census, const polsphere_box *box) {
  const bool few = !ps_is_periodic(box) && census->count <= few_spheres;
  if (!isfinite(present)) return expected;
  return fmax(expected, few ? present : fmin(present, expected + gas_decays / kappa));
}

static double expected_pair_gap(const polsphere_settings *settings, const ps_census *census,
                                const polsphere_box *box) {
  const double kappa = settings->kappa;
  const double debye = 1 / kappa;
  if (census->count == 0) return core_decays * debye; /* charges may yet arrive */
  const double core = fmin(core_share * census->contact, core_decays * debye);
  return fmax(core, gap_at_energy(census, kappa, thermal_energy(settings, census, box)));
}

/* ---- Where spheres may sit above a wall ---- */

/* The energies of a typical sphere that touches the more strongly charged wall. */
typedef struct {
  double direct;  /* of its own charge; falls as exp(-kappa gap) */
  double induced; /* at most, of what the wall induces in it; falls twice as fast */
} wall_energies;

static wall_energies energies_at_wall(const ps_plan *plan, const ps_census *census) {
  ps_linear_wall linear[PS_MAX_WALLS];
  for (int k = 0; k < plan->walls->count; k++)
    linear[k] = ps_stand_in_for_wall(&plan->settings, &plan->walls->wall[k]);
  const ps_wall_potentials walls = ps_find_wall_potentials(&plan->settings, plan->walls, linear);
  const double potential = fmax(fabs(walls.amplitude[0]), fabs(walls.amplitude[1]));
  const double unit = ps_energy_unit(plan);
  return (wall_energies){potential * sqrt(unit * census->strength),
                         unit * ps_square(potential) * census->contact / 4};
}

static double wall_energy(wall_energies touching, double kappa, double gap) {
  return touching.direct * exp(-kappa * gap) + touching.induced * exp(-2 * kappa * gap);
}

static double wall_gap_at_energy(wall_energies touching, double kappa, double energy) {
  const double ratio = fmax(touching.direct / energy, sqrt(touching.induced / energy));
  return log(fmax(ratio, 1)) / kappa;
}

/* The present gaps to the charged wall and to a sphere's own image. A force that is weaker than the
 * strongest may lose more of itself, so its gap counts as that much narrower. */
typedef struct {
  double wall, image;
} present_gaps;

static present_gaps present_wall_gaps(const ps_plan *plan, const ps_census *census) {
  const double kappa = plan->settings.kappa;
  const double gap = census->wall_gap;
  const double of_wall = wall_energy(energies_at_wall(plan, census), kappa, gap);
  const double of_image = ps_pair_energy(census, kappa, 2 * gap);
  const double strongest =
      fmax(ps_pair_energy(census, kappa, census->gap), fmax(of_wall, of_image));
  return (present_gaps){of_wall > 0 ? gap + log(of_wall / strongest) / kappa : 0,
                        of_image > 0 ? 2 * gap + log(of_image / strongest) / kappa : 0};
}

/* A run may bring a sphere anywhere, but its image is no stronger than a neighbour. */
static double widest_wall_gap(const ps_plan *plan, const ps_census *census,
                              const polsphere_box *box, double pair_gap) {
  const double kappa = plan->settings.kappa;
  const double thermal = wall_gap_at_energy(energies_at_wall(plan, census), kappa,
                                            thermal_energy(&plan->settings, census, box));
  const double room = plan->walls->count > 1 ? ps_slit_width(plan->walls) : INFINITY;
  const double expected = fmax(pair_gap, fmin(thermal, room));
  const present_gaps present = present_wall_gaps(plan, census);
  return fmax(allow_for_present(expected, present.wall, kappa, census, box),
              allow_for_present(expected, present.image, kappa, census, box));
}

double ps_widest_gap(const ps_plan *plan, const ps_census *census, const polsphere_box *box) {
  const double expected = expected_pair_gap(&plan->settings, census, box);
  const double of_pairs =
      allow_for_present(expected, census->gap, plan->settings.kappa, census, box);
  return plan->walls ? fmax(of_pairs, widest_wall_gap(plan, census, box, expected)) : of_pairs;
}
