#include "input/words.h"

#include "messages/errors.h"
#include "polsphere.h"

#include <cmath>

namespace LAMMPS_NS::Polsphere {
namespace {

int parse_count(const std::string &what, const std::string &word, int most, const char *beside) {
  double number = 0;
  if (polsphere_parse_number(word.c_str(), &number) && number == std::floor(number) &&
      number >= 1 && number <= most)
    return static_cast<int>(number);
  throw Refusal(compose("{} is {}; it must be an integer from 1 to {}{}", what,
                        word.empty() ? "missing its value" : word, most, beside));
}

} // namespace

int parse_order(const std::string &what, const std::string &word) {
  return word == "inf" ? POLSPHERE_ORDER_INF
                       : parse_count(what, word, POLSPHERE_MAX_ORDER, ", or inf");
}

int parse_instance(const std::string &word) {
  constexpr int MOST = 1000;
  double number = 0;
  if (!polsphere_parse_number(word.c_str(), &number)) return 0;
  return parse_count("the instance of the pair style", word, MOST, "");
}

} // namespace LAMMPS_NS::Polsphere
