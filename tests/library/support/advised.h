// A solver that is asked for its advice.
#pragma once

#include <string>

#include "library/support/solver.h"

class Advised {
public:
  explicit Advised(const Scene &scene, std::array<bool, 3> periodic = {}) : solver(scene) {
    style.settings = scene.settings;
    style.estimate = true;
    for (int d = 0; d < 3; d++) {
      box_.cell[d][d] = 9;
      box_.periodic[d] = periodic.at(d);
    }
  }

  // All notes, a line each.
  std::string at(polsphere_occasion occasion) {
    const polsphere_system system = solver.host.system();
    solver.plan();
    if (occasion >= POLSPHERE_AT_STEP) solver.compute();
    if (occasion == POLSPHERE_AT_ESTIMATE) solver.estimate();
    solver.check(polsphere_advise(solver.handle(), &system, &context, occasion));
    const polsphere_advice advice = polsphere_last_advice(solver.handle());
    std::string lines;
    for (int k = 0; k < advice.count; k++) lines += advice.notes[k].text + std::string("\n");
    return lines;
  }

  Solver solver;
  polsphere_style style{};
  polsphere_context context{&style, "lj", &box_, nullptr, 7, 0, false};

private:
  polsphere_box box_{};
};
