// Two equal plates under the Poisson-Boltzmann equation, in Debye lengths and kT / e.
#pragma once

#include <functional>

namespace plates {

struct Salt {
  double cations = 1, anions = 1;

  double pressure(double potential) const;
  // Grahame's equation: the charge density of a lone plate.
  double density(double potential) const;
};

// Of a function that rises.
double bisect(const std::function<double(double)> &function, double low, double high);

// The charge density that a plate has at a potential; it must not rise.
using Charging = std::function<double(double)>;

// The work for each area to bring them to this gap from far away.
double energy(Salt salt, const Charging &charging, double gap);

} // namespace plates
