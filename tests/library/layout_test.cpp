// What a compiled program relies on: the layout of every public struct, and every constant.
//
// After a change of the header, raise POLSPHERE_ABI_VERSION there and `pinned_abi` here, once for
// each release. Then add a line to a table for each new member or constant.
#include "polsphere.h"

#include <gmock/gmock.h>

#include <fstream>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace layout {

constexpr int pinned_abi = 3;

const char *const advice = "\nThis breaks compiled programs. Unless that was done since the last "
                           "release, raise POLSPHERE_ABI_VERSION; then update this test's tables.";

struct Pin {
  std::string name;
  long found, pinned;
};

struct Anything {
  template <class T> operator T() const;
};

// A new member may hide in the padding, and change no size or offset. So members are counted too,
// as the most initialisers that the struct takes.
template <class T, size_t... k> size_t count_members(std::index_sequence<k...>, long) {
  return sizeof...(k);
}

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#pragma GCC diagnostic ignored "-Wmissing-braces" // of a member that is a matrix
template <class T, size_t... k, class = decltype(T{{(void(k), Anything())}..., {Anything()}})>
size_t count_members(std::index_sequence<k...>, int) {
  return count_members<T>(std::make_index_sequence<sizeof...(k) + 1>(), 0);
}
#pragma GCC diagnostic pop

struct Member {
  Pin offset, size;
};

struct Struct {
  Pin size;
  size_t member_count;
  std::vector<Member> members;
};

// clang-format off
#define MEMBER(name, offset, size) \
  {{#name, offsetof(T, name), offset}, {#name, sizeof(T::name), size}}
#define STRUCT(name, size, ...) [] { \
    using T = name; \
    const size_t count = count_members<T>(std::index_sequence<>(), 0); \
    return Struct{{#name, sizeof(T), size}, count, {__VA_ARGS__}}; \
  }()
#define CONSTANT(name, value) {#name, name, value}

// In bytes, on 64-bit systems: STRUCT(name, size, MEMBER(name, offset, size), ...).
// NOLINTBEGIN(bugprone-sizeof-expression): the size of a pointer is what is meant
const std::vector<Struct> structs = {
    STRUCT(polsphere_settings, 152,
           MEMBER(coulomb, 0, 8),
           MEMBER(dielectric, 8, 8),
           MEMBER(kappa, 16, 8),
           MEMBER(cutoff, 24, 8),
           MEMBER(smooth, 32, 8),
           MEMBER(order, 40, 4),
           MEMBER(nmax, 44, 4),
           MEMBER(maxradius, 48, 8),
           MEMBER(accuracy, 56, 8),
           MEMBER(tol, 64, 8),
           MEMBER(maxiter, 72, 4),
           MEMBER(sweeps, 76, 4),
           MEMBER(warm, 80, 1),
           MEMBER(mixed, 81, 1),
           MEMBER(direct, 82, 1),
           MEMBER(isa, 84, 4),
           MEMBER(threads, 88, 4),
           MEMBER(contact, 92, 4),
           MEMBER(thermal_energy, 96, 8),
           MEMBER(elementary_charge, 104, 8),
           MEMBER(longrange, 112, 1),
           MEMBER(efield, 113, 1),
           MEMBER(nonlinear, 116, 4),
           MEMBER(valence, 120, 8),
           MEMBER(has_pH, 128, 1),
           MEMBER(pH, 136, 8),
           MEMBER(accuracy_off, 144, 1),
           MEMBER(auto_cutoff, 145, 1),
           MEMBER(estimate, 146, 1)),
    STRUCT(polsphere_point, 32,
           MEMBER(position, 0, 24),
           MEMBER(charge, 24, 8)),
    STRUCT(polsphere_cap, 48,
           MEMBER(charge, 0, 8),
           MEMBER(half_angle, 8, 8),
           MEMBER(axis, 16, 24),
           MEMBER(zeta, 40, 8)),
    STRUCT(polsphere_group, 24,
           MEMBER(density, 0, 8),
           MEMBER(pK, 8, 8),
           MEMBER(is_base, 16, 1)),
    STRUCT(polsphere_chemistry, 320,
           MEMBER(has_p, 0, 1),
           MEMBER(p, 8, 8),
           MEMBER(group_count, 16, 4),
           MEMBER(groups, 24, 288),
           MEMBER(stern, 312, 8)),
    STRUCT(polsphere_lone_sphere, 32,
           MEMBER(zeta, 0, 8),
           MEMBER(bare, 8, 8),
           MEMBER(effective, 16, 8),
           MEMBER(p, 24, 8)),
    STRUCT(polsphere_material, 472,
           MEMBER(permittivity, 0, 8),
           MEMBER(has_radius, 8, 1),
           MEMBER(radius, 16, 8),
           MEMBER(has_charge, 24, 1),
           MEMBER(charge, 32, 8),
           MEMBER(has_potential, 40, 1),
           MEMBER(potential, 48, 8),
           MEMBER(regulation, 56, 8),
           MEMBER(has_dipole, 64, 1),
           MEMBER(point_count, 68, 4),
           MEMBER(points, 72, 8),
           MEMBER(cap_count, 80, 4),
           MEMBER(caps, 88, 8),
           MEMBER(shell_thickness, 96, 8),
           MEMBER(shell_permittivity, 104, 8),
           MEMBER(has_zeta, 112, 1),
           MEMBER(has_bare, 113, 1),
           MEMBER(zeta, 120, 8),
           MEMBER(bare, 128, 8),
           MEMBER(has_confine, 136, 1),
           MEMBER(confine, 144, 8),
           MEMBER(chemistry, 152, 320)),
    STRUCT(polsphere_confinement, 56,
           MEMBER(moved, 0, 4),
           MEMBER(dipole_before, 8, 24),
           MEMBER(dipole_after, 32, 24)),
    STRUCT(polsphere_reading, 16,
           MEMBER(units, 0, 8),
           MEMBER(search_path, 8, 8)),
    STRUCT(polsphere_wall, 408,
           MEMBER(axis, 0, 4),
           MEMBER(upper, 4, 1),
           MEMBER(position, 8, 8),
           MEMBER(permittivity, 16, 8),
           MEMBER(sigma, 24, 8),
           MEMBER(regulation, 32, 8),
           MEMBER(has_potential, 40, 1),
           MEMBER(has_zeta, 41, 1),
           MEMBER(potential, 48, 8),
           MEMBER(zeta, 56, 8),
           MEMBER(has_bare, 64, 1),
           MEMBER(bare, 72, 8),
           MEMBER(chemistry, 80, 320),
           MEMBER(varies, 400, 1)),
    STRUCT(polsphere_rows, 16,
           MEMBER(data, 0, 8),
           MEMBER(width, 8, 4),
           MEMBER(single, 12, 1)),
    STRUCT(polsphere_block, 48,
           MEMBER(size, 0, 12),
           MEMBER(first, 12, 12),
           MEMBER(count, 24, 12),
           MEMBER(values, 40, 8)),
    STRUCT(polsphere_host, 56,
           MEMBER(context, 0, 8),
           MEMBER(owners_to_ghosts, 8, 8),
           MEMBER(ghosts_to_owners, 16, 8),
           MEMBER(reduce, 24, 8),
           MEMBER(name, 32, 8),
           MEMBER(points_to_waves, 40, 8),
           MEMBER(waves_to_points, 48, 8)),
    STRUCT(polsphere_box, 80,
           MEMBER(cell, 0, 72),
           MEMBER(periodic, 72, 3),
           MEMBER(grows, 75, 1)),
    STRUCT(polsphere_pairs, 56,
           MEMBER(count, 0, 8),
           MEMBER(first, 8, 8),
           MEMBER(second, 16, 8),
           MEMBER(weight, 24, 8),
           MEMBER(covered_radius, 32, 8),
           MEMBER(unchanged, 40, 1),
           MEMBER(share, 48, 8)),
    STRUCT(polsphere_system, 128,
           MEMBER(owned, 0, 4),
           MEMBER(ghosts, 4, 4),
           MEMBER(position, 8, 8),
           MEMBER(material, 16, 8),
           MEMBER(radius, 24, 8),
           MEMBER(charge, 32, 8),
           MEMBER(quaternion, 40, 8),
           MEMBER(dipole, 48, 8),
           MEMBER(pairs, 56, 8),
           MEMBER(history, 64, 8),
           MEMBER(next_step, 72, 1),
           MEMBER(tol_suffices, 73, 1),
           MEMBER(box, 80, 8),
           MEMBER(efield, 88, 24),
           MEMBER(unwrapped, 112, 8),
           MEMBER(stage, 120, 4),
           MEMBER(starts_anew, 124, 1)),
    STRUCT(polsphere_cutoff, 32,
           MEMBER(cutoff, 0, 8),
           MEMBER(smooth, 8, 8),
           MEMBER(gap, 16, 8),
           MEMBER(covers_all, 24, 1)),
    STRUCT(polsphere_plan, 112,
           MEMBER(nmax, 0, 4),
           MEMBER(nmax_wanted, 4, 4),
           MEMBER(smallest_radius, 8, 8),
           MEMBER(largest_radius, 16, 8),
           MEMBER(isa, 24, 4),
           MEMBER(history_width, 28, 4),
           MEMBER(oriented, 32, 1),
           MEMBER(pattern_loss, 40, 8),
           MEMBER(pattern_material, 48, 4),
           MEMBER(cutoff_loss, 56, 8),
           MEMBER(contact, 64, 1),
           MEMBER(pairwise, 65, 1),
           MEMBER(degrees, 72, 8),
           MEMBER(splitting, 80, 8),
           MEMBER(mesh, 88, 12),
           MEMBER(mesh_order, 100, 4),
           MEMBER(mesh_degree, 104, 4),
           MEMBER(nonlinear, 108, 1),
           MEMBER(solved_caps, 109, 1)),
    STRUCT(polsphere_output, 72,
           MEMBER(force, 0, 8),
           MEMBER(torque, 8, 8),
           MEMBER(energy, 16, 8),
           MEMBER(order_energy, 24, 8),
           MEMBER(virial, 32, 8),
           MEMBER(sphere_energy, 40, 8),
           MEMBER(sphere_virial, 48, 8),
           MEMBER(wall_force, 56, 8),
           MEMBER(wall_charge, 64, 8)),
    STRUCT(polsphere_report, 72,
           MEMBER(sweeps, 0, 4),
           MEMBER(residual, 8, 8),
           MEMBER(smallest_gap, 16, 8),
           MEMBER(overlaps, 24, 8),
           MEMBER(direct, 32, 1),
           MEMBER(outgrown, 33, 1),
           MEMBER(nmax, 36, 4),
           MEMBER(checked_error, 40, 8),
           MEMBER(net_charge, 48, 8),
           MEMBER(wall_gap, 56, 8),
           MEMBER(checked, 64, 1),
           MEMBER(replanned, 65, 1),
           MEMBER(short_cutoff, 66, 1)),
    STRUCT(polsphere_column, 8,
           MEMBER(quantity, 0, 4),
           MEMBER(order, 4, 4)),
    STRUCT(polsphere_estimate, 72,
           MEMBER(degree, 0, 8),
           MEMBER(order, 8, 8),
           MEMBER(cutoff, 16, 8),
           MEMBER(better_nmax, 24, 4),
           MEMBER(melted, 28, 1),
           MEMBER(valid, 29, 1),
           MEMBER(better_accuracy, 32, 8),
           MEMBER(better_cutoff, 40, 8),
           MEMBER(cost, 48, 8),
           MEMBER(mesh, 56, 8),
           MEMBER(nonlinear, 64, 8)),
    STRUCT(polsphere_style, 208,
           MEMBER(settings, 0, 152),
           MEMBER(temperature, 152, 8),
           MEMBER(molar, 160, 8),
           MEMBER(efield, 168, 24),
           MEMBER(efield_word, 192, 12),
           MEMBER(auto_cutoff, 204, 1),
           MEMBER(auto_smooth, 205, 1),
           MEMBER(estimate, 206, 1)),
    STRUCT(polsphere_medium, 24,
           MEMBER(units, 0, 8),
           MEMBER(dielectric, 8, 8),
           MEMBER(coulomb, 16, 8)),
    STRUCT(polsphere_context, 56,
           MEMBER(style, 0, 8),
           MEMBER(units, 8, 8),
           MEMBER(box, 16, 8),
           MEMBER(types, 24, 8),
           MEMBER(step, 32, 8),
           MEMBER(edition, 40, 8),
           MEMBER(dlvo_is_meant, 48, 1)),
    STRUCT(polsphere_note, 513,
           MEMBER(is_warning, 0, 1),
           MEMBER(text, 1, 512)),
    STRUCT(polsphere_advice, 24,
           MEMBER(count, 0, 4),
           MEMBER(notes, 8, 8),
           MEMBER(wants_estimate, 16, 1)),
    STRUCT(polsphere_sphere, 104,
           MEMBER(position, 0, 24),
           MEMBER(material, 24, 4),
           MEMBER(radius, 32, 8),
           MEMBER(charge, 40, 8),
           MEMBER(quaternion, 48, 32),
           MEMBER(dipole, 80, 24)),
    STRUCT(polsphere_trial, 16,
           MEMBER(change, 0, 8),
           MEMBER(smallest_gap, 8, 8)),
    STRUCT(polsphere_state, 40,
           MEMBER(count, 0, 4),
           MEMBER(spheres, 8, 8),
           MEMBER(energy, 16, 8),
           MEMBER(cutoff, 24, 8),
           MEMBER(solves, 32, 8)),
};
// NOLINTEND(bugprone-sizeof-expression)

const std::vector<Pin> constants = {
    CONSTANT(POLSPHERE_ABI_VERSION, pinned_abi),
    CONSTANT(POLSPHERE_ORDER_INF, 0),
    CONSTANT(POLSPHERE_NMAX_AUTO, -1),
    CONSTANT(POLSPHERE_MAX_ORDER, 100),
    CONSTANT(POLSPHERE_MAX_NMAX, 64),
    CONSTANT(POLSPHERE_MAX_SWEEPS, 100000),
    CONSTANT(POLSPHERE_MAX_WITHOUT_PAIRS, 10000),
    CONSTANT(POLSPHERE_MAX_HISTORY_WIDTH, 17000),
    CONSTANT(POLSPHERE_MAX_VALENCE, 4),
    CONSTANT(POLSPHERE_MAX_GROUPS, 12),
    CONSTANT(POLSPHERE_OK, 0),
    CONSTANT(POLSPHERE_BAD_INPUT, 1),
    CONSTANT(POLSPHERE_NOT_CONVERGED, 2),
    CONSTANT(POLSPHERE_FAILED_ELSEWHERE, 3),
    CONSTANT(POLSPHERE_OUT_OF_MEMORY, 4),
    CONSTANT(POLSPHERE_INTERRUPTED, 5),
    CONSTANT(POLSPHERE_ISA_AUTO, 0),
    CONSTANT(POLSPHERE_ISA_PORTABLE, 1),
    CONSTANT(POLSPHERE_ISA_AVX2, 2),
    CONSTANT(POLSPHERE_ISA_AVX512, 3),
    CONSTANT(POLSPHERE_ISA_COUNT, 4),
    CONSTANT(POLSPHERE_CONTACT_AUTO, 0),
    CONSTANT(POLSPHERE_CONTACT_YES, 1),
    CONSTANT(POLSPHERE_CONTACT_NO, 2),
    CONSTANT(POLSPHERE_NONLINEAR_AUTO, 0),
    CONSTANT(POLSPHERE_NONLINEAR_YES, 1),
    CONSTANT(POLSPHERE_NONLINEAR_NO, 2),
    CONSTANT(POLSPHERE_STAGE_AUTO, 0),
    CONSTANT(POLSPHERE_STAGE_START, 1),
    CONSTANT(POLSPHERE_STAGE_STEP, 2),
    CONSTANT(POLSPHERE_STAGE_START_HOLD, 3),
    CONSTANT(POLSPHERE_STAGE_HOLD, 4),
    CONSTANT(POLSPHERE_SUM, 0),
    CONSTANT(POLSPHERE_MAX, 1),
    CONSTANT(POLSPHERE_POTENTIAL, 0),
    CONSTANT(POLSPHERE_CHARGE, 1),
    CONSTANT(POLSPHERE_DIPOLE, 2),
    CONSTANT(POLSPHERE_FORCE, 3),
    CONSTANT(POLSPHERE_MAXWELL, 4),
    CONSTANT(POLSPHERE_OSMOTIC, 5),
    CONSTANT(POLSPHERE_AT_SETUP, 0),
    CONSTANT(POLSPHERE_AT_PLAN, 1),
    CONSTANT(POLSPHERE_AT_STEP, 2),
    CONSTANT(POLSPHERE_AT_ESTIMATE, 3),
};
// clang-format on

// The header's structs, and its names that start with POLSPHERE_.
std::set<std::string> declared_names() {
  std::ifstream header(POLSPHERE_SOURCE_DIR "/include/polsphere.h");
  std::set<std::string> names;
  bool in_struct = false;
  for (std::string line; std::getline(header, line);) {
    if (line == "typedef struct {") in_struct = true;
    if (line[0] == '}' && std::exchange(in_struct, false))
      names.insert(line.substr(2, line.find(';') - 2));
    for (size_t at = 0; (at = line.find("POLSPHERE_", at)) != std::string::npos; at++)
      names.insert(line.substr(
          at, line.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_", at) - at));
  }
  return names;
}

TEST(Layout, StructsAreThoseOfTheAbiNumber) {
  if (sizeof(void *) != 8) GTEST_SKIP() << "the layouts are pinned for 64-bit systems";
  for (const auto &[size, member_count, members] : structs) {
    SCOPED_TRACE(size.name);
    EXPECT_EQ(size.found, size.pinned) << advice;
    EXPECT_EQ(member_count, members.size()) << advice;
    for (const Member &member : members) {
      EXPECT_EQ(member.offset.found, member.offset.pinned) << member.offset.name << advice;
      EXPECT_EQ(member.size.found, member.size.pinned) << member.size.name << advice;
    }
  }
}

TEST(Layout, ConstantsAreThoseOfTheAbiNumber) {
  for (const Pin &constant : constants)
    EXPECT_EQ(constant.found, constant.pinned) << constant.name << advice;
}

TEST(Layout, EveryStructAndConstantOfTheHeaderIsPinned) {
  std::set<std::string> known = {"POLSPHERE_H", "POLSPHERE_API", "POLSPHERE_STATIC",
                                 "POLSPHERE_VERSION", "POLSPHERE_ISA"};
  for (const Struct &each : structs) known.insert(each.size.name);
  for (const Pin &constant : constants) known.insert(constant.name);
  EXPECT_THAT(declared_names(), testing::ContainerEq(known)) << "Add it to this test's tables.";
}

#undef MEMBER
#undef STRUCT
#undef CONSTANT

} // namespace layout
