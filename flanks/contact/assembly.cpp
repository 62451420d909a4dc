#include "flanks/contact/assembly.h"

namespace cradle {

Assembly::Assembly(const Blank& blank, const AssemblyErrors& errors)
    : ratio(static_cast<double>(blank.gear.teeth) / blank.pinion.teeth),
      mesh_angle(hand_sign(blank.pinion.hand) * in_radians(blank.offset_angle)),
      pinion_face(blank, Member::pinion) {
  const Angle shaft = blank.design.shaft_angle + errors.shaft_angle;
  pinion_axis = {sin(shaft), 0, cos(shaft)};
  pinion_y = -Vec3::UnitY();
  pinion_x = pinion_y.cross(pinion_axis);
  pinion_origin = Vec3(0, hand_sign(blank.pinion.hand) * in_mm(blank.design.offset + errors.offset),
                       -in_mm(errors.gear_axial)) +
                  in_mm(errors.pinion_axial) * pinion_axis;
}

std::optional<ConjugatePoint> Assembly::conjugate(const FlankPoint& gear_point) const {
  // The normal is square to the relative velocity where a cos(turn) + b sin(turn) + c = 0.
  const Vec3& normal = gear_point.normal;
  const Vec3 moment = gear_point.position.cross(normal);
  const Vec3 arm = pinion_origin.cross(pinion_axis);
  const double a = pinion_axis.head<2>().dot(moment.head<2>()) + arm.head<2>().dot(normal.head<2>());
  const double b = pinion_axis.dot(about_z(moment)) + arm.dot(about_z(normal));
  const double c = moment.z() * (1 / ratio + pinion_axis.z()) + arm.z() * normal.z();
  const double spread = std::acos(-c / std::hypot(a, b));
  if (!std::isfinite(spread)) return std::nullopt;

  // The other solution lies far round the gear from the pinion.
  const double in_mesh = mesh_angle - gear_point.angle;
  const double first = wrap_signed(std::atan2(b, a) + spread - in_mesh);
  const double second = wrap_signed(std::atan2(b, a) - spread - in_mesh);
  const double turn = in_mesh + (std::abs(first) < std::abs(second) ? first : second);

  const Vec3 position = pinion_from_mesh(turned(gear_point.position, turn) - pinion_origin);
  return ConjugatePoint{section_of(position), std::atan2(position.y(), position.x()) + ratio * turn,
                        turned(pinion_from_mesh(turned(-normal, turn)), ratio * turn), turn};
}

}  // namespace cradle
