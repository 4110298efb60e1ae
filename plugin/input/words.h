// The whole numbers in the words of the computes and the fix. Each parser throws a Refusal that
// says what is allowed.
#pragma once

#include <string>

namespace LAMMPS_NS::Polsphere {

// The word is empty if the command ended before it.
int parse_order(const std::string &what, const std::string &word);

// Which of a hybrid's polsphere styles a compute is about, from 1; 0 if the word is no number.
int parse_instance(const std::string &word);

} // namespace LAMMPS_NS::Polsphere
