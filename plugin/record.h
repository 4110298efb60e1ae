// Settings and descriptions as bytes, for restart files and for broadcasts.
#pragma once

#include "description.h"
#include "settings.h"

#include <string>

namespace LAMMPS_NS::Polsphere {

struct Record {
  Settings settings;
  Descriptions types;
};

std::string encode(Descriptions types);
std::string encode(Record record);

// Both throw a Refusal if the bytes do not fit the layout.
Descriptions decode_descriptions(const std::string &bytes);
Record decode_record(const std::string &bytes);

[[noreturn]] void refuse_damaged(const std::string &symptom);

} // namespace LAMMPS_NS::Polsphere
