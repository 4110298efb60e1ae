// The style and the descriptions as bytes, for restart files and for broadcasts.
#pragma once

#include "input/description.h"
#include "input/style.h"

#include <cstdint>
#include <string>

namespace LAMMPS_NS::Polsphere {

// Of the restart record. Every earlier version is still read.
constexpr std::uint32_t FORMAT_VERSION = 3;

struct SavedStyle {
  TypedStyle style;
  Descriptions types;
};

std::string encode(Descriptions types);
std::string encode(SavedStyle saved);

// Both throw a Refusal if the bytes do not fit the layout.
Descriptions decode_descriptions(const std::string &bytes);
SavedStyle decode_saved_style(const std::string &bytes, std::uint32_t version);

[[noreturn]] void refuse_damaged(const std::string &symptom);

} // namespace LAMMPS_NS::Polsphere
