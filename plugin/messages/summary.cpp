#include "messages/summary.h"

#include "atoms/walls.h"
#include "messages/errors.h"

#include <cmath>

namespace LAMMPS_NS::Polsphere {
namespace {

std::string method(const polsphere_settings &settings) {
  if (settings.order != POLSPHERE_ORDER_INF) return compose("order {}", settings.order);
  if (settings.sweeps > 0) return compose("order inf, sweeps {}", settings.sweeps);
  return compose("order inf, tol {:g}, warm {}", settings.tol, settings.warm ? "yes" : "no");
}

std::string degree(const polsphere_settings &settings, const polsphere_plan &plan) {
  std::string text = compose("nmax {}", plan.nmax);
  if (settings.nmax == POLSPHERE_NMAX_AUTO) text += " (auto)";
  if (settings.accuracy > 0)
    text += compose(", accuracy {:g}, precision {}", settings.accuracy,
                    settings.mixed ? "mixed" : "double");
  return text;
}

} // namespace

std::string describe_mesh(const polsphere_settings &settings, const polsphere_plan &plan) {
  if (!settings.longrange) return "";
  if (plan.splitting == 0) return "longrange needs no mesh, as the cutoff alone keeps the accuracy";
  return compose("longrange splitting {:.4g}, mesh {} x {} x {}, order {}, degree {}",
                 plan.splitting, plan.mesh[0], plan.mesh[1], plan.mesh[2], plan.mesh_order,
                 plan.mesh_degree);
}

void summarize_plan(LAMMPS *lmp, const polsphere_settings &settings, const polsphere_plan &plan,
                    const std::string &degrees) {
  inform(lmp, method(settings) + ", " + degree(settings, plan));
  inform(lmp, degrees);
  inform(lmp, compose("kappa a from {:.4g} to {:.4g}, cutoff {:g}, smooth {:g}, dielectric {:g}",
                      settings.kappa * plan.smallest_radius, settings.kappa * plan.largest_radius,
                      settings.cutoff, settings.smooth, settings.dielectric));
  inform(lmp, compose("instruction set {}, {} thread{} a rank", polsphere_isa_name(plan.isa),
                      settings.threads, settings.threads == 1 ? "" : "s"));
}

} // namespace LAMMPS_NS::Polsphere
