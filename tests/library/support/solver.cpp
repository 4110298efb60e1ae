#include "library/support/solver.h"

polsphere_material lend(const Material &material) {
  polsphere_material lent{};
  lent.permittivity = material.permittivity;
  lent.has_radius = material.radius.has_value();
  lent.radius = material.radius.value_or(0);
  lent.has_charge = material.charge.has_value();
  lent.charge = material.charge.value_or(0);
  lent.has_potential = material.potential.has_value();
  lent.potential = material.potential.value_or(0);
  lent.regulation = material.regulation;
  lent.has_dipole = material.has_dipole;
  lent.point_count = static_cast<int>(material.points.size());
  lent.points = material.points.data();
  lent.cap_count = static_cast<int>(material.caps.size());
  lent.caps = material.caps.data();
  lent.shell_thickness = material.shell_thickness;
  lent.shell_permittivity = material.shell_permittivity;
  lent.has_zeta = material.zeta.has_value();
  lent.zeta = material.zeta.value_or(0);
  lent.has_bare = material.bare.has_value();
  lent.bare = material.bare.value_or(0);
  lent.has_confine = material.confine.has_value();
  lent.confine = material.confine.value_or(0);
  lent.chemistry = material.chemistry;
  return lent;
}

namespace {

template <class Row> double *numbers(std::vector<Row> &rows) {
  return reinterpret_cast<double *>(rows.data());
}

} // namespace

Solver::Solver(const Scene &scene, Mode mode) : host(mode) {
  const polsphere_host callbacks = host.callbacks();
  polsphere_set_host(handle(), &callbacks);
  load(scene);
}

void Solver::check(polsphere_status status) {
  if (status != POLSPHERE_OK) throw Failure(status, polsphere_message(handle()));
}

void Solver::load(const Scene &scene) {
  check(polsphere_configure(handle(), &scene.settings));
  order_ = scene.settings.order;
  periodic_ = scene.cell.has_value();
  std::vector<polsphere_material> materials;
  materials.reserve(scene.materials.size());
  for (const Material &material : scene.materials) materials.push_back(lend(material));
  check(polsphere_set_materials(handle(), static_cast<int>(materials.size()), materials.data()));
  check(polsphere_set_walls(handle(), static_cast<int>(scene.walls.size()), scene.walls.data()));
  host.load(scene);
}

Result Solver::compute(const polsphere_system &system) {
  // Every output starts as NaN, which shows whatever the library fails to overwrite.
  const std::size_t count = system.owned;
  Result result;
  result.energy = NAN;
  result.virial.fill(NAN);
  result.force = result.torque = Field(count, {NAN, NAN, NAN});
  result.order_energy.assign(order_, NAN);
  result.sphere_energy.assign(count, NAN);
  result.sphere_virial.assign(count, result.virial);
  const polsphere_output output{
      numbers(result.force),         numbers(result.torque),   &result.energy,
      result.order_energy.data(),    result.virial.data(),     result.sphere_energy.data(),
      numbers(result.sphere_virial), result.wall_force.data(), result.wall_charge.data()};
  check(polsphere_compute(handle(), &system, &output));
  result.report = polsphere_last_report(handle());
  return result;
}

Result Solver::step(const Scene &moved) {
  host.advance(moved);
  polsphere_system system = host.system();
  system.next_step = true;
  return compute(system);
}

polsphere_plan Solver::plan() {
  const polsphere_system system = host.system();
  polsphere_plan plan{};
  check(polsphere_prepare(handle(), &system, &plan));
  return plan;
}

std::vector<double> Solver::table(const std::vector<polsphere_column> &columns) {
  const polsphere_system system = host.system();
  std::size_t width = 0;
  for (const polsphere_column &column : columns) width += polsphere_quantity_width(column.quantity);
  std::vector<double> table(width * system.owned, NAN);
  check(polsphere_analyze(handle(), &system, static_cast<int>(columns.size()), columns.data(),
                          table.data()));
  return table;
}

Field Solver::vectors(polsphere_quantity quantity, int order) {
  const std::vector<double> flat = table({{quantity, order}});
  Field field;
  for (std::size_t k = 0; k < flat.size(); k += 3)
    field.push_back({flat[k], flat[k + 1], flat[k + 2]});
  return field;
}

std::vector<double> Solver::potential(const Field &points) {
  const polsphere_system system = host.system();
  std::vector<double> values(points.size(), NAN);
  check(polsphere_potential(handle(), &system, points.size(),
                            reinterpret_cast<const double *>(points.data()), values.data()));
  return values;
}

polsphere_estimate Solver::estimate() {
  const polsphere_system system = host.system();
  polsphere_estimate estimate{};
  check(polsphere_estimate_error(handle(), &system, periodic_, &estimate));
  return estimate;
}

std::vector<polsphere_isa> instruction_sets() {
  std::vector<polsphere_isa> available;
  for (int k = POLSPHERE_ISA_PORTABLE; k < POLSPHERE_ISA_COUNT; k++)
    if (const auto isa = static_cast<polsphere_isa>(k); polsphere_isa_available(isa))
      available.push_back(isa);
  return available;
}
