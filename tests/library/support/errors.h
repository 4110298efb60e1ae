// Measures of error: between two results, against finite differences, and against tighter settings.
#pragma once

#include <string>

#include "library/support/samples.h"
#include "library/support/solver.h"

// The largest relative difference in energy, orders, force, torque or virial; NaN if any is. The
// force's size is added to each divisor, since the others may vanish, so lengths should be near 1.
double difference(const Result &found, const Result &expected);

// The same for two lists of numbers, over the largest expected one.
double difference(const std::vector<double> &found, const std::vector<double> &expected);

// How far force, torque and virial are from the derivatives of the energy along random moves,
// random turns and the six strains, as a fraction of the force.
double gradient_error(const Scene &scene, Mode mode = Mode::one_process);

// The RMS force error that settings.accuracy causes, over the one that it promises at most.
class AccuracyGauge {
public:
  explicit AccuracyGauge(const Scene &scene);
  double share_of_promise(double accuracy) const;

private:
  Scene scene_;
  Field full_;
};

// Each as a fraction of the RMS force with that one setting converged.
struct TrueErrors {
  double degree, order, cutoff;
};
TrueErrors true_errors(const Scene &scene);

// The force error of a scene against a much higher degree.
double degree_error(const Scene &scene);

// Six Debye lengths, but few enough radii for a small box.
double ample_cutoff(double kappa);

std::string describe(const Suspension &suspension);
