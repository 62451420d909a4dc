#include "blanks/rating/root_form.h"

#include <algorithm>

namespace cradle {

RootForm generated_root_form(const RatedMesh& mesh, Member member, double normal_teeth) {
  // Lengths are in modules.
  const RatedMember& part = mesh.members[member];
  const double module = in_mm(mesh.module);
  const double teeth = normal_teeth;
  const double pressure = in_radians(mesh.effective_pressure_angle());
  // No blade is quite sharp, and a sharp one could leave a fillet of no radius.
  const double edge = std::max(in_mm(part.edge_radius), 0.02) / module;
  const double tool = in_mm(part.tool_addendum) / module;
  const double tool_land =
      kPi / 4 - part.thickness_shift - tool * tan(pressure) - edge * (1 - sin(pressure)) / cos(pressure);
  const double edge_height = edge - tool + part.profile_shift;
  // Fixed-point iteration finds the angle at which the tool cuts the point of the 30° tangent.
  double turn = kPi / 6;
  for (int count = 0; count < 100; ++count)
    turn = (2 * edge_height * tan(turn) - kPi + 2 * tool_land) / teeth + kPi / 3;

  const auto involute = [](double angle) { return tan(angle) - angle; };
  const double tip = teeth + 2 * in_mm(part.mean_addendum) / module;
  const double tip_pressure = std::acos(teeth * cos(pressure) / tip);
  const double half_tip =
      (kPi / 2 + 2 * (part.profile_shift * tan(pressure) + part.thickness_shift)) / teeth +
      involute(pressure) - involute(tip_pressure);
  const double load_angle = tip_pressure - half_tip;
  const double sunk = edge_height / cos(turn) - edge;
  return {.chord = mesh.module * (teeth * sin(kPi / 3 - turn) + std::sqrt(3.0) * sunk),
          .fillet_radius =
              mesh.module *
              (edge + 2 * square(edge_height) / (cos(turn) * (teeth * square(cos(turn)) - 2 * edge_height))),
          .bending_arm =
              mesh.module / 2.0 *
              ((cos(half_tip) - sin(half_tip) * tan(load_angle)) * tip - teeth * cos(kPi / 3 - turn) - sunk),
          .load_angle = radians(load_angle)};
}

RootForm rack_root_form(const RatedMesh& mesh, Member member) {
  return generated_root_form(mesh, member, 1e5);
}

}  // namespace cradle
