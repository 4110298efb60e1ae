#include "library/reference/reference.h"

#include <algorithm>

namespace reference {
namespace {

// The paper's equations need some salt; this much changes nothing above rounding.
constexpr double trace_of_salt = 1e-13;

struct Switch {
  double value, slope;
};

Switch cutoff_switch(const Settings &settings, double gap) {
  if (gap >= settings.cutoff) return {0, 0};
  if (gap <= settings.cutoff - settings.smooth) return {1, 0};
  const double u = 1 - (settings.cutoff - gap) / settings.smooth;
  return {1 - 10 * std::pow(u, 3) + 15 * std::pow(u, 4) - 6 * std::pow(u, 5),
          -30 * std::pow(u * (1 - u), 2) / settings.smooth};
}

Expansion scaled(double factor, Expansion expansion) {
  for (Complex &coefficient : expansion) coefficient *= factor;
  return expansion;
}

double overlap(const Expansion &a, const Expansion &b) {
  Complex sum = 0;
  for (std::size_t k = 0; k < a.size(); k++) sum += std::conj(a[k]) * b[k];
  return sum.real();
}

// Re(G' iJ incident), with J the angular momentum matrices.
Vec3 twist(const Waves &waves, int nmax) {
  Complex raised = 0, lowered = 0, level = 0;
  for (int n = 1; n <= nmax; n++)
    for (int m = -n; m <= n; m++) {
      const auto product = [&](int to) {
        return std::conj(waves.outgoing[index(n, to)]) * waves.incident[index(n, m)];
      };
      level += 1.0 * m * product(m);
      if (m < n) raised += std::sqrt((n - m) * (n + m + 1)) * product(m + 1);
      if (m > -n) lowered += std::sqrt((n + m) * (n - m + 1)) * product(m - 1);
    }
  return {-(raised + lowered).imag() / 2, (raised - lowered).real() / 2, -level.imag()};
}

} // namespace

Solution::Solution(const Scene &scene)
    : nmax_(scene.settings.nmax), kappa_(std::max(scene.settings.kappa, trace_of_salt)),
      energy_unit_(1 / (4 * pi * scene.solvent_coulomb() * kappa_)) {
  for (int i = 0; i < scene.size(); i++) surfaces_.emplace_back(scene, i, kappa_);
  const Translation translation(nmax_);
  const int far = scene.cell ? 3 : 0;
  const auto [a, b, c] = scene.cell.value_or(std::array<Vec3, 3>{});
  for (int u = -far; u <= far; u++)
    for (int v = -far; v <= far; v++)
      for (int w = -far; w <= far; w++) link(scene, translation, u * a + v * b + w * c);
}

void Solution::link(const Scene &scene, const Translation &translation, Vec3 shift) {
  for (int i = 0; i < scene.size(); i++)
    for (int j = 0; j < scene.size(); j++) {
      if (i == j && length(shift) == 0) continue;
      const Vec3 offset = scene.spheres[j].position + shift - scene.spheres[i].position;
      const auto [value, slope] =
          cutoff_switch(scene.settings, length(offset) - scene.radius(i) - scene.radius(j));
      const double weight = scene.weight != nullptr ? scene.weight(i, j) : 1;
      if (value != 0)
        links_.push_back(
            {i, j, offset, weight * value, weight * slope, translation.matrix(kappa_, offset)});
    }
}

Solution::State Solution::isolated() const {
  State state;
  for (const Surface &surface : surfaces_)
    state.push_back({surface.bare, Expansion(surface.bare.size())});
  return state;
}

// The field that arrives from the previous outgoing waves, and the waves that it induces.
Solution::State Solution::respond_to(const State &previous) const {
  State next = isolated();
  for (const Link &link : links_) {
    const Expansion field = link.matrix * previous[link.source].outgoing;
    for (std::size_t k = 0; k < field.size(); k++)
      next[link.target].incident[k] += link.strength * field[k];
  }
  for (std::size_t i = 0; i < next.size(); i++)
    for (std::size_t k = 0; k < next[i].incident.size(); k++)
      next[i].outgoing[k] = surfaces_[i].response[k] * next[i].incident[k];
  return next;
}

std::vector<Solution::State> Solution::series(int highest) const {
  std::vector<State> orders{isolated()};
  for (int order = 1; order <= highest; order++) orders.push_back(respond_to(orders.back()));
  return orders;
}

const Solution::State &Solution::converged() const {
  if (!converged_.empty()) return converged_;
  // The unknowns are potentials on the surfaces, which are of one size at every degree.
  const std::size_t block = terms(nmax_), size = block * surfaces_.size();
  std::vector<Expansion> matrix(size, Expansion(size));
  Expansion right(size);
  for (std::size_t k = 0; k < size; k++) {
    const Surface &surface = surfaces_[k / block];
    matrix[k][k] = 1;
    right[k] = surface.scale[k % block] * surface.bare[k % block];
  }
  for (const Link &link : links_) {
    const Surface &target = surfaces_[link.target], &source = surfaces_[link.source];
    for (std::size_t row = 0; row < block; row++)
      for (std::size_t column = 0; column < block; column++)
        matrix[link.target * block + row][link.source * block + column] -=
            link.strength * target.scale[row] * target.response[row] *
            (link.matrix[row][column] / source.scale[column]);
  }
  const Expansion unknowns = solve_dense(matrix, right);

  State state = isolated();
  for (std::size_t k = 0; k < size; k++)
    state[k / block].outgoing[k % block] = unknowns[k] / surfaces_[k / block].scale[k % block];
  converged_ = respond_to(state);
  for (std::size_t i = 0; i < state.size(); i++) converged_[i].outgoing = state[i].outgoing;
  return converged_;
}

// Of the fixed charges, in the field that a state has arriving.
double Solution::energy(const State &sources) const {
  double sum = 0;
  for (std::size_t i = 0; i < surfaces_.size(); i++)
    sum += overlap(surfaces_[i].bare, sources[i].incident);
  return energy_unit_ / 2 * sum;
}

// Link by link, as the virial needs. Neither of a sphere's two waves exerts a force alone, so only
// their cross terms are taken.
void Solution::add_forces(const State &targets, const State &sources, Result &result) const {
  for (const Link &link : links_) {
    const Surface &surface = surfaces_[link.target];
    const Expansion field = link.matrix * sources[link.source].outgoing, nothing(field.size());
    const Waves own{targets[link.target].outgoing, nothing};
    const Waves arriving{nothing, scaled(link.strength, field)};
    const ForceParts one = surface.force(own, arriving), other = surface.force(arriving, own);
    const Vec3 force =
        one.maxwell + one.osmotic + other.maxwell + other.osmotic +
        energy_unit_ * link.growth * overlap(own.outgoing, field) * unit(link.offset);
    result.force[link.target] += force;
    result.torque[link.target] += -energy_unit_ * twist({own.outgoing, arriving.incident}, nmax_);
    for (std::size_t k = 0; k < result.virial.size(); k++)
      result.virial[k] -= link.offset[virial_axes[k][0]] * force[virial_axes[k][1]] / 2;
  }
}

Result Solution::sum(int order) const {
  Result result;
  result.force = result.torque = Field(surfaces_.size());
  if (order == all_orders) {
    result.energy = energy(converged());
    add_forces(converged(), converged(), result);
    return result;
  }
  const std::vector<State> orders = series(order);
  for (int l = 1; l <= order; l++) {
    result.energy += result.order_energy.emplace_back(energy(orders[l]));
    for (int k = 0; k < l; k++) add_forces(orders[k], orders[l - 1 - k], result);
  }
  return result;
}

Solution::Parts Solution::parts(int order) const {
  const std::vector<State> orders =
      order == all_orders ? std::vector<State>{converged()} : series(order);
  Parts parts{Field(surfaces_.size()), Field(surfaces_.size())};
  for (std::size_t i = 0; i < surfaces_.size(); i++)
    for (std::size_t k = 0; k < orders.size(); k++) {
      const ForceParts term = surfaces_[i].force(orders[k][i], orders[orders.size() - 1 - k][i]);
      parts.maxwell[i] += term.maxwell;
      parts.osmotic[i] += term.osmotic;
    }
  return parts;
}

std::vector<double> Solution::mean_potentials() const {
  std::vector<double> means;
  for (std::size_t i = 0; i < surfaces_.size(); i++)
    means.push_back(surfaces_[i].mean_potential(converged()[i]));
  return means;
}

} // namespace reference
