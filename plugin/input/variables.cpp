#include "input/variables.h"

#include "messages/errors.h"

#include "input.h"
#include "modify.h"
#include "update.h"
#include "variable.h"

namespace LAMMPS_NS::Polsphere {

void require_variable(LAMMPS *lmp, const std::string &keyword, const std::string &name) {
  const int index = lmp->input->variable->find(name.c_str());
  if (index < 0 || !lmp->input->variable->equalstyle(index))
    fail(lmp, compose("{0} uses the variable {1}, which {2}; define it by variable {1} equal",
                      keyword, name, index < 0 ? "does not exist" : "is not equal-style"));
}

// Indices move when a variable is deleted, which a run with pre no would not hear of.
double evaluate_variable(LAMMPS *lmp, const std::string &keyword, const std::string &name) {
  require_variable(lmp, keyword, name);
  Variable &variables = *lmp->input->variable;
  lmp->modify->clearstep_compute();
  const double value = variables.compute_equal(variables.find(name.c_str()));
  lmp->modify->addstep_compute(lmp->update->ntimestep + 1);
  return value;
}

} // namespace LAMMPS_NS::Polsphere
