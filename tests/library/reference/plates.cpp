#include "library/reference/plates.h"

#include <cmath>

namespace plates {

double Salt::pressure(double potential) const {
  return (std::expm1(-cations * potential) / cations + std::expm1(anions * potential) / anions) /
         (cations + anions);
}

double Salt::density(double potential) const {
  return std::copysign(std::sqrt(2 * pressure(potential)), potential);
}

double bisect(const std::function<double(double)> &function, double low, double high) {
  for (int step = 0; step < 60; step++) {
    const double middle = (low + high) / 2;
    (function(middle) > 0 ? high : low) = middle;
  }
  return (low + high) / 2;
}

namespace {

// By the first integral, field^2 / 2 = pressure(y) - pressure(middle), from the middle to a plate.
double gap_for(Salt salt, const Charging &charging, double middle) {
  const double sign = middle > 0 ? 1 : -1;
  const auto field = [&](double rise) {
    return std::sqrt(2 * (salt.pressure(middle + sign * rise) - salt.pressure(middle)));
  };
  const double rise =
      bisect([&](double by) { return field(by) - sign * charging(middle + sign * by); }, 0, 30);
  // With rise = |middle| (cosh t - 1), the integrand is nearly constant.
  const int steps = 400;
  const double span = std::acosh(1 + rise / std::abs(middle));
  double half = 0;
  for (int k = 0; k < steps; k++) {
    const double t = (k + 0.5) * span / steps;
    half += std::abs(middle) * std::sinh(t) / field(std::abs(middle) * (std::cosh(t) - 1));
  }
  return rise > 1e-9 ? 2 * half * span / steps : 0;
}

} // namespace

// The integral of the pressure over the gap, taken by parts as that of the gap over the pressure.
double energy(Salt salt, const Charging &charging, double gap) {
  const double sign = charging(0) > 0 ? 1 : -1;
  const double middle =
      sign * bisect([&](double y) { return gap - gap_for(salt, charging, sign * y); }, 1e-6, 15);
  const int steps = 400;
  double sum = 0;
  for (int k = 0; k < steps; k++) {
    const auto at = [&](double part) { return middle * std::pow((k + part) / steps, 2); };
    sum += (gap_for(salt, charging, at(0.5)) - gap) * (salt.pressure(at(1)) - salt.pressure(at(0)));
  }
  return sum;
}

} // namespace plates
